package export

import (
	"slices"
	"strings"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/thermo/params"
)

// part is a model within a set.
type part string

const (
	nrtlPart    part = "nrtl"
	fluidPart   part = "fluid"
	vaporPart   part = "vapor-pressure"
	hydratePart part = "hydrate"
)

var partNames = []string{string(nrtlPart), string(fluidPart), string(vaporPart), string(hydratePart)}

// partOf returns the part that a path belongs to, and "" if no target has a place for it.
func (s *set) partOf(path string) part {
	steps := strings.Split(path, ".")
	if len(steps) < 3 {
		return ""
	}
	switch steps[0] {
	case "nrtl":
		return nrtlPart
	case "kij", "ppr78", "cpa", "mathias-copeman":
		return fluidPart
	case "antoine", "dippr101":
		return vaporPart
	case "component":
		if slices.Contains([]string{"Tc", "Pc", "omega"}, steps[2]) && slices.Contains(s.fluidNames(), steps[1]) {
			return fluidPart
		}
	case "kihara", "langmuir":
		if slices.ContainsFunc(s.cages, func(c cageConstant) bool { return c.guest == steps[1] }) {
			return hydratePart
		}
	}
	return ""
}

// narrow describes the set, and reduces it to what the format holds.
func (w *writer) narrow() error {
	w.set = describe(w.fits[0])
	for _, step := range []func() error{w.describeCages, w.checkNames, w.chooseParts, w.refitTerms, w.reportCages, w.matchOmegas, w.nameComponents} {
		if err := step(); err != nil {
			return err
		}
	}
	w.completePairs()
	if w.pure != nil && w.cubic() == "PR" {
		w.note("the fit's Peng-Robinson equation has the rounded constants 0.45724 and 0.07780; a tool with the unrounded ones differs by 0.001 %% in a and 0.005 %% in b")
	}
	return nil
}

// offers reports whether the set has something for a part of the format.
func (w *writer) offers(p part) bool {
	switch p {
	case nrtlPart:
		return w.nrtl != nil
	case fluidPart:
		return slices.Contains(w.format.fluids, w.fluid) && (w.kij != nil || w.pure != nil && !w.format.pairsOnly)
	case vaporPart:
		return w.vapors != nil
	}
	return w.cages != nil
}

// interest ranks a part: 2 if any of it was fitted, 1 if it is more than pure-component constants and
// pairs that mix ideally, and otherwise 0.
func (s *set) interest(p part) (rank int) {
	for path := range s.fitted {
		if s.partOf(path) == p {
			return 2
		}
	}
	switch {
	case p == nrtlPart && slices.ContainsFunc(s.nrtl, func(n nrtlPair) bool { return n.tau != [2]series{} }),
		p == fluidPart && (s.fluid == "cpa" || slices.ContainsFunc(s.kij, func(k kijPair) bool { return k.exact != nil || k.k != series{} })),
		p == hydratePart:
		return 1
	}
	return 0
}

// chooseParts keeps the parts to export, and accounts for the rest.
func (w *writer) chooseParts() error {
	only := w.options.Only
	for _, name := range only {
		if !slices.Contains(partNames, name) {
			return refuse("--only %s: there is no such part; did you mean %s?", name, fault.Nearest(name, partNames)).Fix("the parts are %s", strings.Join(partNames, ", "))
		}
	}
	offered := slices.DeleteFunc(slices.Clone(w.format.parts), func(p part) bool { return !w.offers(p) })
	slices.SortStableFunc(offered, func(a, b part) int { return w.interest(b) - w.interest(a) })
	chosen := slices.DeleteFunc(slices.Clone(offered), func(p part) bool { return only != nil && !slices.Contains(only, string(p)) })
	switch {
	case len(chosen) < len(slices.Compact(slices.Sorted(slices.Values(only)))):
		return w.refuseAll("--only " + strings.Join(only, ",") + " asks for more than this set has for " + w.format.tool)
	case len(chosen) == 0:
		return w.refuseAll(w.format.tool + " has no place for this set's " + strings.Join(families(w.paths()), ", "))
	case only == nil && len(w.fitted) > 0 && w.interest(chosen[0]) == 0:
		return w.refuseAll(w.format.tool + " has no place for what was fitted: " + strings.Join(w.fittedAmong(w.paths()), ", "))
	case w.format.onePart:
		chosen = chosen[:1]
	}
	w.account(chosen, offered)
	w.parts = chosen
	if !slices.Contains(chosen, nrtlPart) {
		w.liquids, w.nrtl = nil, nil
	}
	if !slices.Contains(chosen, fluidPart) {
		w.pure, w.kij, w.bonds = nil, nil, nil
	}
	if !slices.Contains(chosen, vaporPart) {
		w.vapors = nil
	}
	if !slices.Contains(chosen, hydratePart) {
		w.cages = nil
	}
	return nil
}

func (w *writer) refuseAll(problem string) error {
	var holds []string
	for _, p := range w.format.parts {
		switch {
		case p == fluidPart && w.format.pairsOnly:
			holds = append(holds, "fluid (the kij of "+strings.Join(w.format.fluids, ", ")+")")
		case p == fluidPart:
			holds = append(holds, "fluid ("+strings.Join(w.format.fluids, ", ")+")")
		case p == hydratePart:
			holds = append(holds, "hydrate (Langmuir constants in "+strings.Join(w.format.structures, ", ")+"; not Chen-Guo)")
		default:
			holds = append(holds, string(p))
		}
	}
	return refuse("%s", problem).Fix("it takes %s\n--to json, csv and xlsx hold any set", strings.Join(holds, ", "))
}

// account lists the constants that go with the chosen parts, and warns of every other non-zero number.
func (w *writer) account(chosen, offered []part) {
	var left []string
	for _, path := range w.paths() {
		family, _, _ := strings.Cut(path, ".")
		n, p := w.numbers[path], w.partOf(path)
		switch {
		case slices.Contains(chosen, p) || n.Value == 0 && !w.fitted[path]:
		case p == vaporPart && slices.Contains(chosen, nrtlPart), family == "lattice" && slices.Contains(chosen, hydratePart):
			w.Constants = append(w.Constants, Constant{path, n.Value, n.Unit})
			if w.fitted[path] {
				left = append(left, path)
			}
		case slices.Contains(offered, p):
			w.warn("the set's %s part is left out: export it with --only %[1]s", p)
		case w.fitted[path] || family != "component" && (family != "cage" || !slices.Contains(chosen, hydratePart)):
			left = append(left, path)
		}
	}
	if fitted := w.fittedAmong(left); fitted != nil {
		w.warn("%s has no place for the fitted %s", w.format.tool, strings.Join(fitted, ", "))
	}
	if fixed := slices.DeleteFunc(left, func(path string) bool { return w.fitted[path] }); len(fixed) > 0 {
		w.warn("the exported numbers go with fixed ones that %s has no place for: %s", w.format.tool, strings.Join(families(fixed), ", "))
	}
}

func (s *set) fittedAmong(paths []string) (fitted []string) {
	for _, path := range paths {
		if s.fitted[path] {
			fitted = append(fitted, params.Quote(path))
		}
	}
	return fitted
}

// families abbreviates sorted paths, as "kihara.*".
func families(paths []string) (names []string) {
	for _, path := range paths {
		if family, _, dotted := strings.Cut(path, "."); dotted {
			path = family + ".*"
		}
		names = append(names, path)
	}
	return slices.Compact(names)
}

// completePairs deals with two components that met in no table of the job.
func (w *writer) completePairs() {
	outcome := "keeps its own values"
	if w.format.everyPair {
		outcome = "gets zeros"
	}
	for _, p := range everyPair(w.liquids) {
		if !slices.ContainsFunc(w.nrtl, func(n nrtlPair) bool { return n.pair == p }) {
			w.warn("the set has no NRTL parameters for %s, so %s %s", p, w.format.tool, outcome)
			if w.format.everyPair {
				w.nrtl = append(w.nrtl, nrtlPair{pair: p, alpha: [2]float64{usualAlpha, usualAlpha}})
			}
		}
	}
	for _, p := range everyPair(w.fluidNames()) {
		if !slices.ContainsFunc(w.kij, func(k kijPair) bool { return k.pair == p }) {
			w.warn("the set has no kij for %s, so %s %s", p, w.format.tool, outcome)
			if w.format.everyPair {
				w.kij = append(w.kij, kijPair{pair: p})
			}
		}
	}
}

// listCritical is for a format that has no room for the pure fluids' constants.
func (w *writer) listCritical() {
	for _, p := range w.pure {
		path := func(key string) string { return params.Path("component", p.name, key) }
		w.Constants = append(w.Constants, Constant{path("Tc"), p.Tc, "K"}, Constant{path("Pc"), p.Pc, "Pa"}, Constant{path("omega"), p.omega, ""})
		if fitted := w.fittedAmong([]string{path("Tc"), path("Pc"), path("omega")}); fitted != nil {
			w.warn("the file has no place for the fitted %s: enter that in %s yourself", strings.Join(fitted, ", "), w.format.tool)
		}
	}
}
