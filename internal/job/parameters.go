package job

import (
	"slices"
	"strings"

	"github.com/thermofit/thermofit/objective"
	"github.com/thermofit/thermofit/thermo/components"
	"github.com/thermofit/thermofit/thermo/params"
)

// entry is one path under [parameters].
type entry struct {
	objective.Parameter
	spelling  string
	node      node
	set       *set // that it comes from; nil for the job's own
	inherited *set // that gave a fitted parameter its start
}

// layer is what one file says about the models.
type layer struct {
	model   map[string]string
	entries []entry
}

var fitKeys = []string{"min", "max", "start", "log", "prior", "equals"}

func readLayer(root node, source string) layer {
	l := layer{model: readModel(root.get("model"))}
	for _, child := range root.get("parameters").children("[parameters]") {
		l.walk(child, nil, source)
	}
	slices.SortStableFunc(l.entries, func(a, b entry) int { return a.node.compare(b.node) })
	l.refuseRepeats()
	return l
}

func readModel(n node) map[string]string {
	n.allow("[model]", "fluid", "liquid", "vapor", "hydrate", "dissolved-gas")
	model := map[string]string{
		"fluid":   n.get("fluid").choice("pr", "srk", "ppr78", "psrk", "cpa"),
		"liquid":  n.get("liquid").choice("ideal", "nrtl", "unifac", "fluid"),
		"vapor":   n.get("vapor").choice("ideal", "fluid"),
		"hydrate": n.get("hydrate").choice("vdwp", "chen-guo", "cage-specific", "hielscher", "ballard-sloan"),
	}
	if dissolved := n.get("dissolved-gas"); dissolved.exists() {
		if model["dissolved-gas"] = "false"; dissolved.flag() {
			model["dissolved-gas"] = "true"
		}
	}
	return model
}

func (l *layer) walk(n node, parts []string, source string) {
	parts = append(slices.Clip(parts), strings.Split(n.key, ".")...)
	e := entry{spelling: params.Path(parts...), node: n}
	e.Path = components.CanonicalPath(parts)
	switch {
	case n.isText():
		e.Setting, e.Source = &params.Setting{Text: n.text()}, source
	case !n.isTable():
		e.Value, e.Source = n.number(), source
	case len(parts) == 3 && parts[0] == "component" && slices.Contains([]string{"unifac", "psrk", "ppr78"}, parts[2]):
		e.Setting, e.Source = &params.Setting{Counts: map[string]float64{}}, source
		for _, group := range n.children("") {
			e.Setting.Counts[group.key] = group.positive()
		}
	case isFit(n):
		e.Fit, e.Equals = readFit(n)
	default:
		for _, child := range n.children("") {
			l.walk(child, parts, source)
		}
		return
	}
	l.entries = append(l.entries, e)
}

// isFit tells a fitted parameter from a group of paths.
func isFit(n node) bool {
	children := n.children("")
	return len(children) == 0 || slices.ContainsFunc(children, func(child node) bool { return slices.Contains(fitKeys, child.key) })
}

func readFit(n node) (fit *objective.Fit, equals string) {
	n.allow("", fitKeys...)
	if tie := n.get("equals"); tie.exists() {
		if len(n.children("")) > 1 || strings.TrimSpace(tie.text()) == "" {
			n.fail(tie.fault("a tied parameter takes an expression in equals, and nothing else").Fix("put the bounds on the paths that it reads"))
		}
		return nil, tie.text()
	}
	fit = &objective.Fit{Min: n.get("min").optionalNumber(), Max: n.get("max").optionalNumber(), Start: n.get("start").optionalNumber(), Log: n.get("log").flag()}
	if prior := n.get("prior"); prior.exists() {
		const example = "prior = { mean = 3.1, sd = 0.2 }"
		prior.allow(example, "mean", "sd")
		if !prior.get("mean").exists() || !prior.get("sd").exists() {
			n.fail(prior.fault("a prior needs both mean and sd").Fix("write it like %s", example))
		}
		fit.Prior = &objective.Prior{Mean: prior.get("mean").number(), SD: prior.get("sd").positive()}
	}
	return fit, ""
}

// refuseRepeats finds a path given under two spellings, and a kij pair given in both orders.
func (l *layer) refuseRepeats() {
	seen, orders := map[string]entry{}, map[[2]string]entry{}
	for _, e := range l.entries {
		if parts := strings.Split(e.spelling, "."); len(parts) == 4 && parts[0] == "kij" {
			first, second := components.Canonical(parts[1]), components.Canonical(parts[2])
			if other, ok := orders[[2]string{second, first}]; ok && first != second {
				e.node.fail(e.node.fault("kij of %s and %s is given in both orders (also on line %d)", first, second, other.node.line()).
					Fix("it is symmetric: use one order"))
			}
			orders[[2]string{first, second}] = e
		}
		if other, ok := seen[e.Path]; ok {
			e.node.fail(e.node.fault("%s is the same parameter as %s on line %d", e.spelling, other.spelling, other.node.line()).Fix("remove one of them"))
		}
		seen[e.Path] = e
	}
}

// merge lays the job over its sets, later ones winning.
func (j *Job) merge(own layer) {
	model := map[string]string{}
	j.entries = map[string]entry{}
	var order []string
	lay := func(l layer) {
		for key, choice := range l.model {
			if choice != "" {
				model[key] = choice
			}
		}
		for _, e := range l.entries {
			if below, ok := j.entries[e.Path]; ok && e.Fit != nil && below.Setting == nil {
				e.Value, e.Source, e.inherited = below.Value, below.Source, below.set
			}
			j.entries[e.Path], order = e, append(order, e.Path)
		}
	}
	for _, s := range flatten(j.includes) {
		lay(s.layer)
	}
	lay(own)

	// The job's own paths come first, in its order.
	listed := map[string]bool{}
	for _, path := range slices.Concat(order[len(order)-len(own.entries):], order) {
		if !listed[path] {
			listed[path], j.Parameters = true, append(j.Parameters, j.entries[path].Parameter)
		}
	}
	j.Model.Fluid, j.Model.Liquid, j.Model.Vapor, j.Model.Hydrate = model["fluid"], model["liquid"], model["vapor"], model["hydrate"]
	j.Model.DissolvedGas = model["dissolved-gas"] != "false"
}
