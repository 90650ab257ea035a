package export

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/objective"
	"github.com/thermofit/thermofit/thermo/components"
	"github.com/thermofit/thermofit/thermo/params"
)

// set describes a fit's parameters as the formats need them. Everything is SI.
type set struct {
	fit      *fitting.Fit
	model    map[string]string // [model]
	numbers  map[string]objective.Number
	settings map[string]params.Setting
	fitted   map[string]bool // or tied, by path
	measured params.Range    // the temperatures of the fit

	liquids []string // the components of NRTL
	nrtl    []nrtlPair

	fluid string // empty when no equation of state was used
	pure  []pureFluid
	kij   []kijPair
	bonds []bond

	vapors []vaporPressure
	cages  []cageConstant
}

func describe(fit *fitting.Fit) *set {
	s := &set{
		fit: fit, model: map[string]string{}, numbers: map[string]objective.Number{},
		settings: map[string]params.Setting{}, fitted: fittedPaths(fit), measured: temperatures(fit, ""),
	}
	saved := fit.Set()
	for _, choice := range saved.Model {
		s.model[choice[0]] = choice[1]
	}
	for _, n := range saved.Numbers {
		s.numbers[n.Path] = n
	}
	for _, setting := range saved.Settings {
		s.settings[setting.Path] = setting
	}
	s.describeNRTL()
	s.describeFluid()
	s.describeVapors()
	return s
}

func fittedPaths(fit *fitting.Fit) map[string]bool {
	paths := map[string]bool{}
	for _, p := range fit.Result.Parameters {
		paths[p.Value.Path] = true
	}
	for _, p := range fit.Result.Tied {
		paths[p.Value.Path] = true
	}
	return paths
}

// temperatures returns the span of T over a fit's tables of one kind, or of any for "".
func temperatures(fit *fitting.Fit, kind string) (span params.Range) {
	for table, data := range fit.Problem.Definition().Data {
		switch T := fit.Ranges(table).Get("T"); {
		case T == nil || data.Kind == "formula" || kind != "" && data.Kind != kind:
		case span == params.Range{}:
			span = *T
		default:
			span = params.Range{Min: min(span.Min, T.Min), Max: max(span.Max, T.Max)}
		}
	}
	return span
}

func (s *set) has(parts ...string) bool {
	_, ok := s.numbers[params.Path(parts...)]
	return ok
}

// value returns the number at a path, and 0 if the set has none.
func (s *set) value(parts ...string) float64 { return s.numbers[params.Path(parts...)].Value }

func (s *set) paths() []string { return slices.Sorted(maps.Keys(s.numbers)) }

// owners returns the components in the paths FAMILY.I.KEY or FAMILY.I.J.KEY, in alphabetical order.
func (s *set) owners(family, key string) (owners [][]string) {
	for _, path := range s.paths() {
		if parts := strings.Split(path, "."); len(parts) > 2 && parts[0] == family && parts[len(parts)-1] == key {
			owners = append(owners, parts[1:len(parts)-1])
		}
	}
	return owners
}

// store returns the set for the models to read.
func (s *set) store() *params.Store {
	numbers := map[string]params.Given{}
	for path, n := range s.numbers {
		numbers[path] = params.Given{Value: n.Value, Source: n.Source}
	}
	return params.NewStore(numbers, s.settings)
}

// given returns what the job says of a path, be it read or not.
func (s *set) given(parts ...string) *objective.Parameter {
	all := s.fit.Job.Parameters
	if i := slices.IndexFunc(all, func(p objective.Parameter) bool { return p.Path == params.Path(parts...) }); i >= 0 {
		return &all[i]
	}
	return nil
}

// molarMass is in g/mol.
func (s *set) molarMass(name string) (M float64, known bool) {
	if p := s.given("component", name, "M"); p != nil && !s.has(p.Path) {
		return p.Value, true
	}
	M = components.MolarMass(s.store(), name).Value
	return M, !math.IsNaN(M)
}

// pair is two components in alphabetical order.
type pair [2]string

func (p pair) String() string { return p[0] + " + " + p[1] }

// everyPair returns the pairs of sorted names.
func everyPair(names []string) (pairs []pair) {
	for i, first := range names {
		for _, second := range names[i+1:] {
			pairs = append(pairs, pair{first, second})
		}
	}
	return pairs
}

// vaporPressure is ln(P/Pa) = C1 + C2/(T + C3) + C4 T + C5 ln T + C6 T^C7, which holds both Antoine's
// equation and DIPPR 101.
type vaporPressure struct {
	name string
	c    [7]float64
}

func (s *set) describeVapors() {
	for _, owner := range s.owners("antoine", "A") {
		at := func(key string) float64 { return s.value("antoine", owner[0], key) }
		s.vapors = append(s.vapors, vaporPressure{owner[0], [7]float64{at("A"), -at("B"), at("C")}})
	}
	for _, owner := range s.owners("dippr101", "C1") {
		at := func(key string) float64 { return s.value("dippr101", owner[0], key) }
		s.vapors = append(s.vapors, vaporPressure{owner[0], [7]float64{at("C1"), at("C2"), 0, 0, at("C3"), at("C4"), at("C5")}})
	}
}
