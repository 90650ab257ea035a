package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/thermo/components"
)

// dataSet is one PureOrMixtureData of a ThermoML document, or several that were joined.
type dataSet struct {
	numbers    []int // in the document's order, from 1
	components []string
	phases     []string // sorted
	crystal    string   // the component of a pure solid phase
	series     []series
	lines      []int
}

// series is one variable, constraint or property of a data set.
type series struct {
	heading
	title    string // in the document's words
	property bool   // measured, not set
	shift    float64
	values   []string
	sigmas   []string // standard uncertainties
}

// compoundNames gives a canonical name for each key by which a document refers to a compound.
type compoundNames map[string]string

var compoundKeys = []string{"nOrgNum", "nCASRNum", "nCompIndex"}

func nameCompounds(root *element) compoundNames {
	names := compoundNames{}
	for _, compound := range root.all("Compound") {
		var spellings []string
		for _, name := range append(compound.all("sCommonName"), compound.all("sIUPACName")...) {
			spellings = append(spellings, name.text)
		}
		if cas := compound.value("nCASRNum"); len(cas) > 3 {
			spellings = append(spellings, cas[:len(cas)-3]+"-"+cas[len(cas)-3:len(cas)-1]+"-"+cas[len(cas)-1:])
		}
		spellings = append(spellings, "compound "+compound.value(compoundKeys...))
		name := components.Canonical(spellings[max(slices.IndexFunc(spellings, isKnown), 0)])
		for _, key := range compoundKeys {
			names[key+compound.value(key)] = name
		}
	}
	return names
}

func (n compoundNames) of(e *element) string {
	if key := e.find(compoundKeys...); key != nil {
		return n[key.name+key.text]
	}
	return ""
}

// readSet takes in one PureOrMixtureData. Expanded uncertainties that state no factor are divided by coverage.
func readSet(e *element, number int, names compoundNames, coverage float64) *dataSet {
	set := &dataSet{numbers: []int{number}}
	for _, component := range e.all("Component") {
		set.components = append(set.components, names.of(component))
	}
	for _, phase := range e.all("PhaseID") {
		if set.phases = append(set.phases, phase.value("ePhase")); phase.value("ePhase") == "Crystal" {
			set.crystal = names.of(phase)
		}
	}
	slices.Sort(set.phases)
	points := e.all("NumValues")
	for _, point := range points {
		set.lines = append(set.lines, point.line)
	}
	for _, v := range e.all("Variable") {
		s := set.describe(typeName(v.find("VariableType")), v.value("eVarPhase"), names.of(v.find("VariableID")))
		s.collect(points, v, "VariableValue", "nVarNumber", "nVarValue", coverage)
		set.series = append(set.series, s)
	}
	for _, c := range e.all("Constraint") {
		s := set.describe(typeName(c.find("ConstraintType")), c.value("eConstraintPhase"), names.of(c.find("ConstraintID")))
		s.values = slices.Repeat([]string{c.value("nConstraintValue")}, len(points))
		s.sigmas = slices.Repeat([]string{standardUncertainty(c, c, coverage)}, len(points))
		set.series = append(set.series, s)
	}
	for _, p := range e.all("Property") {
		s := set.describe(p.value("ePropName"), p.value("ePropPhase"), names.of(p.find("Property-MethodID")))
		s.property = true
		set.present(&s, p)
		s.collect(points, p, "PropertyValue", "nPropNumber", "nPropValue", coverage)
		if strings.HasPrefix(s.title, "Normal boiling temperature") {
			normal := set.describe("Pressure, Pa", "", "")
			normal.values, normal.sigmas = slices.Repeat([]string{"101325"}, len(points)), make([]string, len(points))
			set.series = append(set.series, normal)
		}
		set.series = append(set.series, s)
	}
	return set
}

func typeName(e *element) string {
	if e == nil || len(e.children) == 0 {
		return ""
	}
	return e.children[0].text
}

// thermoMLQuantities gives the quantity by ThermoML's name for it, less the unit.
var thermoMLQuantities = map[string]string{
	"Temperature": "T", "Boiling temperature at pressure P": "T", "Normal boiling temperature": "T",
	"Solid-liquid equilibrium temperature": "T", "Liquid-liquid equilibrium temperature": "T",
	"Pressure": "P", "Vapor or sublimation pressure": "P",
	"Mole fraction": "x", "Mass fraction": "w", "Molality": "m", "(Relative) activity": "a",
	"Excess molar enthalpy (molar enthalpy of mixing)": "hE", "Mass density": "rho",
}

// describe returns an empty series, which is a label unless it is one of the quantities that a fit can use.
func (set *dataSet) describe(title, phase, component string) series {
	name, unitName, _ := strings.Cut(title, ", ")
	quantity := thermoMLQuantities[name]
	liquid := phase == "" || phase == "Liquid" || phase == "Liquid mixture 1" || strings.HasPrefix(phase, "Solution")
	switch {
	case quantity == "x" && phase == "Gas":
		quantity = "y"
	case quantity == "x" && phase == "Liquid mixture 2":
		quantity = "xx"
	case quantity != "T" && quantity != "P" && !liquid, hasComponent(quantity) && component == "":
		quantity = ""
	}
	if unit, ok := ParseUnit(quantity, unitName); ok {
		if !hasComponent(quantity) {
			component = ""
		}
		return series{title: title, heading: heading{quantity: quantity, component: component, unit: unit, hasUnit: true}}
	}
	if detail := strings.TrimSpace(component + " " + strings.ToLower(phase)); detail != "" {
		title += " (" + detail + ")"
	}
	return series{title: title}
}

// present allows for a property that is given as a difference or a ratio. Only the depression of
// water's freezing point has a reference that is known here.
func (set *dataSet) present(s *series, property *element) {
	presentation := property.value("ePresentation")
	switch {
	case presentation == "" || strings.HasPrefix(presentation, "Direct value"):
	case s.quantity == "T" && set.crystal == components.Water && strings.HasSuffix(presentation, "X-X(REF)") &&
		strings.HasPrefix(property.value("eRefStateType"), "Pure solvent at the temperature of the same phase equilibrium"):
		s.shift = icePoint
	default:
		s.heading, s.title = heading{}, s.title+" as "+presentation
	}
}

func (s *series) collect(points []*element, declaration *element, valueTag, numberTag, numberOf string, coverage float64) {
	s.values, s.sigmas = make([]string, len(points)), make([]string, len(points))
	number := declaration.value(numberTag)
	for i, point := range points {
		for _, entry := range point.children {
			if entry.name != valueTag || entry.value(numberTag) != number {
				continue
			}
			s.values[i], s.sigmas[i] = entry.value(numberOf), standardUncertainty(entry, declaration, coverage)
			if value, err := strconv.ParseFloat(s.values[i], 64); err == nil && s.shift != 0 {
				s.values[i] = strconv.FormatFloat(value+s.shift, 'g', 12, 64)
			}
		}
	}
}

// standardUncertainty prefers the combined uncertainty, which includes that of the variables.
func standardUncertainty(entry, declaration *element, coverage float64) string {
	stated := entry.find("nCombStdUncertValue", "nCombExpandUncertValue", "nStdUncertValue", "nExpandUncertValue")
	if stated == nil {
		return ""
	}
	value, err := strconv.ParseFloat(stated.text, 64)
	if err != nil || !strings.Contains(stated.name, "Expand") {
		return stated.text
	}
	factor, _ := strconv.ParseFloat(declaration.value(strings.Replace(stated.name, "ExpandUncertValue", "CoverageFactor", 1)), 64)
	return strconv.FormatFloat(value/cmp.Or(factor, coverage), 'g', 12, 64)
}

func (s series) header() string {
	if s.quantity == "" {
		return s.title
	}
	return Column{Quantity: s.quantity, Component: s.component, Unit: s.unit}.Standard()
}

// conditions returns the variables and constraints, in the order of their headers.
func (set *dataSet) conditions() []series {
	found := slices.DeleteFunc(slices.Clone(set.series), func(s series) bool { return s.property })
	slices.SortFunc(found, func(a, b series) int { return strings.Compare(a.header(), b.header()) })
	return found
}

// family is equal for sets that may hold parts of the same tie lines, and empty for a set that cannot.
func (set *dataSet) family() string {
	conditions := set.conditions()
	if len(set.phases) < 2 || len(conditions) == 0 || slices.ContainsFunc(set.series, func(s series) bool { return s.quantity == "" || s.quantity == "rho" }) {
		return ""
	}
	parts := append(slices.Sorted(slices.Values(set.components)), set.phases...)
	for _, s := range conditions {
		parts = append(parts, s.header())
	}
	return strings.Join(append(parts, set.crystal), "\n")
}

// keys identifies each point by its conditions, and by its turn among the points that repeat them.
func (set *dataSet) keys() []string {
	keys, turns := make([]string, len(set.lines)), map[string]int{}
	conditions := set.conditions()
	for i := range keys {
		for _, s := range conditions {
			value, _ := strconv.ParseFloat(s.values[i], 64)
			keys[i] += strconv.FormatFloat(value, 'g', -1, 64) + " "
		}
		turns[keys[i]]++
		keys[i] += strconv.Itoa(turns[keys[i]])
	}
	return keys
}

// join adds the properties of a set of the same family, if they are new and share a point with it.
// A point that only one of them has is kept, with the other's properties missing.
func (set *dataSet) join(other *dataSet) bool {
	position := func(s series) int {
		return slices.IndexFunc(set.series, func(own series) bool { return own.header() == s.header() })
	}
	if slices.ContainsFunc(other.series, func(s series) bool { return s.property && position(s) >= 0 }) {
		return false
	}
	rowOf := map[string]int{}
	for i, key := range set.keys() {
		rowOf[key] = i
	}
	keys := other.keys()
	if !slices.ContainsFunc(keys, func(key string) bool { _, shared := rowOf[key]; return shared }) {
		return false
	}
	for i, key := range keys {
		if _, shared := rowOf[key]; !shared {
			rowOf[key], set.lines = len(set.lines), append(set.lines, other.lines[i])
		}
	}
	for _, s := range other.series {
		if position(s) < 0 {
			s.values, s.sigmas = nil, nil
			set.series = append(set.series, s)
		}
	}
	for j := range set.series {
		s := &set.series[j]
		s.values = append(s.values, make([]string, len(set.lines)-len(s.values))...)
		s.sigmas = append(s.sigmas, make([]string, len(set.lines)-len(s.sigmas))...)
	}
	for _, s := range other.series {
		own := set.series[position(s)]
		for i, key := range keys {
			row := rowOf[key]
			own.values[row], own.sigmas[row] = cmp.Or(own.values[row], s.values[i]), cmp.Or(own.sigmas[row], s.sigmas[i])
		}
	}
	set.numbers = append(set.numbers, other.numbers...)
	return true
}
