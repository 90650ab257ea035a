package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/thermo/components"
)

// document is a ThermoML file, with its tie lines joined.
type document struct {
	source string // first author and year
	doi    string
	sets   []*dataSet
}

func readDocument(file, text string, coverage float64) (*document, error) {
	root, err := parseXML(file, text)
	if err != nil {
		return nil, err
	}
	citation := root.find("Citation")
	author, _, _ := strings.Cut(citation.value("sAuthor"), ",")
	doc := &document{source: strings.TrimSpace(author + " " + citation.value("yrPubYr")), doi: citation.value("sDOI")}
	names, families := nameCompounds(root), map[string][]*dataSet{}
	for i, e := range root.all("PureOrMixtureData") {
		if i >= maxDataSets || len(e.all("Variable"))+len(e.all("Constraint"))+len(e.all("Property")) > maxSeries {
			return nil, fault.At(file, e.line, "the document passes the limit of %d data sets, or of %d quantities in one", maxDataSets, maxSeries)
		}
		set := readSet(e, i+1, names, cmp.Or(coverage, defaultCoverage))
		family := set.family()
		if family == "" || !slices.ContainsFunc(families[family], func(earlier *dataSet) bool { return earlier.join(set) }) {
			doc.sets, families[family] = append(doc.sets, set), append(families[family], set)
		}
	}
	if len(doc.sets) == 0 {
		return nil, fault.At(file, 0, "the ThermoML document has no data on pure compounds or mixtures")
	}
	return doc, nil
}

func (set *dataSet) has(quantity string) bool {
	return slices.ContainsFunc(set.series, func(s series) bool { return s.quantity == quantity })
}

// kinds lists the kinds of data that a set can be, the likeliest first.
func (set *dataSet) kinds() []string {
	phases, pure := strings.Join(set.phases, "+"), len(set.components) == 1
	switch {
	case !slices.ContainsFunc(set.series, func(s series) bool { return s.property && s.quantity != "" }) || !set.has("T"):
	case set.has("hE"):
		return []string{"excess-enthalpy"}
	case set.has("rho"):
		if pure {
			return []string{"liquid-density"}
		}
	case set.has("a"):
		return []string{"water-activity"}
	case phases == "Gas+Liquid" && pure:
		return []string{"vapor-pressure"}
	case phases == "Gas+Liquid":
		return []string{"vle", "critical-scaling"}
	case strings.HasSuffix(phases, "Liquid mixture 1+Liquid mixture 2") && !strings.HasPrefix(phases, "Crystal"):
		return []string{"lle"}
	case phases == "Crystal+Liquid" && set.crystal == components.Water && !pure:
		return []string{"freezing-point", "solid"}
	case strings.HasPrefix(phases, "Crystal ") && !pure && slices.Contains(set.components, components.Water) && set.has("P"):
		return []string{"hydrate"}
	case solidPhases[phases] != "":
		return []string{"solid"}
	}
	return nil
}

var solidPhases = map[string]string{"Crystal+Liquid": "S-L", "Crystal+Gas": "S-V", "Crystal+Gas+Liquid": "S-L-V"}

func (set *dataSet) String() string {
	var headers []string
	for _, s := range set.series {
		headers = append(headers, s.header())
	}
	name := "set " + strconv.Itoa(set.numbers[0])
	for _, number := range set.numbers[1:] {
		name += "+" + strconv.Itoa(number)
	}
	if kinds := set.kinds(); len(kinds) > 0 {
		name += " (" + kinds[0] + ")"
	}
	return fmt.Sprintf("%s: %s; %s; %s of %s", name, strings.Join(set.components, " + "),
		strings.ToLower(strings.Join(set.phases, ", ")), count(len(set.lines), "point"), strings.Join(headers, ", "))
}

func count(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return strconv.Itoa(n) + " " + thing + "s"
}

func (d *document) citation() string {
	text := "ThermoML document, " + d.source
	if d.doi != "" {
		text += ", doi:" + d.doi
	}
	return text
}

func listSets(sets []*dataSet) []string {
	lines := make([]string, len(sets))
	for i, set := range sets {
		lines[i] = set.String()
	}
	return lines
}

// thermoMLFields reads the data set that the job asks for.
func (r *reader) thermoMLFields(text string) ([]*field, error) {
	doc, err := readDocument(r.File, text, r.opt.Coverage)
	if err != nil {
		return nil, err
	}
	if r.set, err = r.chooseSet(doc); err != nil {
		return nil, err
	}
	if err := r.checkSet(r.set); err != nil {
		return nil, err
	}
	r.note("%s", doc.citation())
	for _, set := range doc.sets {
		if set == r.set {
			r.note("read %s", set)
		} else {
			r.note("not read: %s", set)
		}
	}
	r.Lines, r.header.line, r.sheet = r.set.lines, r.set.lines[0], strconv.Itoa(r.set.numbers[0])
	fields := r.setFields(doc)
	return fields, r.applyMappings(fields)
}

func (r *reader) setFields(doc *document) []*field {
	var fields []*field
	add := func(header string, h heading, cells []string) {
		f := &field{Column: Column{Header: header, Cells: cells}, position: len(fields) + 1, stored: make([]bool, len(cells))}
		for i, cell := range cells {
			f.stored[i] = cell != ""
		}
		r.assign(f, header, h)
		fields = append(fields, f)
	}
	add("source", heading{}, slices.Repeat([]string{doc.source}, len(r.Lines)))
	if phases := solidPhases[strings.Join(r.set.phases, "+")]; phases != "" && r.opt.Kind == "solid" {
		add("phases", heading{}, slices.Repeat([]string{phases}, len(r.Lines)))
	}
	for _, s := range r.set.series {
		if add(s.header(), s.heading, s.values); s.shift != 0 {
			r.note("the document gives T as a difference from the freezing point of pure water, so %g K is added", s.shift)
		}
		if u := s.heading; u.quantity != "" && slices.ContainsFunc(s.sigmas, isFilled) {
			u.uncertainty = true
			add("u "+s.header(), u, s.sigmas)
		}
	}
	return fields
}

func (r *reader) chooseSet(doc *document) (*dataSet, error) {
	const choose = "Choose one by its number in the job's [[data]], as in sheet = \"%d\":\n%s"
	all := strings.Join(listSets(doc.sets), "\n")
	if r.opt.Sheet != "" {
		first, _, _ := strings.Cut(r.opt.Sheet, "+")
		number, _ := strconv.Atoi(strings.TrimSpace(first))
		if i := slices.IndexFunc(doc.sets, func(set *dataSet) bool { return slices.Contains(set.numbers, number) }); i >= 0 {
			return doc.sets[i], nil
		}
		return nil, r.jobFault("sheet", "%s has no data set %q", r.File, r.opt.Sheet).Fix(choose, 1, all)
	}
	var exact, possible []*dataSet
	for _, set := range doc.sets {
		if r.opt.Kind != "" && r.opt.Kind != formulaKind && !slices.Contains(set.kinds(), r.opt.Kind) {
			continue
		}
		switch unlisted := r.unlisted(set); {
		case len(unlisted) == 0:
			exact = append(exact, set)
		case !slices.ContainsFunc(unlisted, isKnown) && len(set.components) == len(r.opt.Components):
			possible = append(possible, set) // the job may have its own name for a compound
		}
	}
	if len(exact) == 0 && len(possible) == 1 {
		exact = possible
	}
	switch len(exact) {
	case 0:
		return nil, fault.At(r.File, 0, "no data set is %s", strings.TrimSuffix(r.opt.Kind+" data of "+strings.Join(r.opt.Components, " + "), " of ")).
			Fix(choose, doc.sets[0].numbers[0], all)
	case 1:
		return exact[0], nil
	}
	return nil, fault.At(r.File, 0, "%d data sets could be meant", len(exact)).Fix(choose, exact[0].numbers[0], strings.Join(listSets(exact), "\n"))
}

// unlisted returns the set's components that the job does not list, if it lists any.
// Water goes without saying in the kinds that always have it.
func (r *reader) unlisted(set *dataSet) []string {
	aqueous := slices.Contains([]string{"hydrate", "freezing-point", "water-activity"}, r.opt.Kind)
	unlisted := slices.DeleteFunc(slices.Clone(set.components), func(name string) bool {
		return len(r.opt.Components) == 0 || aqueous && name == components.Water ||
			slices.ContainsFunc(r.opt.Components, func(listed string) bool { return components.Canonical(listed) == name })
	})
	if len(unlisted) == 0 && len(set.components) < len(r.opt.Components) {
		return set.components
	}
	return unlisted
}

func (r *reader) checkSet(set *dataSet) error {
	if len(set.lines) == 0 {
		return fault.At(r.File, 0, "data set %d has no points", set.numbers[0])
	}
	if r.opt.Kind == formulaKind {
		return nil
	}
	for _, s := range set.conditions() {
		if s.quantity == "" {
			return fault.At(r.File, set.lines[0], "data set %d depends on %q, which no column of a table can express", set.numbers[0], s.title).
				Fix("Copy its points to a table that gives each component's fraction, or choose another set.")
		}
	}
	if r.opt.Kind != "" && !slices.Contains(set.kinds(), r.opt.Kind) && (r.opt.Kind != "hydrate" || !strings.HasPrefix(strings.Join(set.phases, ""), "Crystal")) {
		return r.jobFault("sheet", "data set %d of %s is not %s data", set.numbers[0], r.File, r.opt.Kind).Fix("It is %s", set)
	}
	if unlisted := r.unlisted(set); len(unlisted) > 0 {
		r.warn(set.lines[0], "data set %d is of %s, and the job lists %s", set.numbers[0], strings.Join(set.components, " + "), strings.Join(r.opt.Components, " + "))
	}
	return nil
}
