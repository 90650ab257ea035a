package eos

import (
	_ "embed"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/components"
	"github.com/thermofit/thermofit/thermo/internal/constants"
	"github.com/thermofit/thermofit/thermo/params"
)

//go:embed cpa-pure.csv
var cpaPureText string

var cpaPureTable = constants.New(cpaPureText, 1)

// scheme counts a molecule's sites. A hydrogen bonds with a lone pair, and an "either" site with any.
type scheme struct {
	name                         string
	hydrogens, lonePairs, either float64
}

var schemes = []scheme{
	{name: "inert"}, {"1A", 0, 0, 1}, {"2B", 1, 1, 0}, {"3B", 1, 2, 0}, {"4C", 2, 2, 0},
	{"solvating", 0, 1, 0}, {"solvating-2", 0, 2, 0},
}

func (s scheme) selfAssociates() bool { return s.hydrogens+s.either > 0 }

func (s scheme) hasSites() bool { return s.lonePairs+s.either > 0 }

// cpaComponent is what CPA knows of a pure compound.
type cpaComponent struct {
	name          string
	scheme        scheme
	epsilon, beta *params.Param // nil unless it self-associates
	physical      interface {
		at(T float64) (rootA, b float64)
		critical() (Tc, Pc, omega float64)
	}
}

// newCPAComponent reads cpa.NAME.*. A gas, or a compound that the table lacks, follows its critical
// constants unless it self-associates or one of a0, b and c1 is given.
func newCPAComponent(store *params.Store, name string, mixture []string) (cpaComponent, error) {
	row := cpaPureTable.Find(name)
	c := cpaComponent{name: name}
	var err error
	if c.scheme, err = readScheme(store, row, name, mixture); err != nil {
		return c, err
	}
	read := func(key, unit string, plausible, possible params.Range, log bool) *params.Param {
		return store.Number(params.Spec{Path: params.Path("cpa", name, key), Unit: unit, Default: row.Default(key), Plausible: plausible, Possible: possible, Log: log})
	}
	if !c.scheme.selfAssociates() && !hasAny(store, name, "a0", "b", "c1") && (!row.Exists() || row.Text("gas") != "") {
		c.physical = newMathiasCopeman(store, "cpa", name)
		return c, nil
	}
	tabled := tabledCritical(name)
	f := fittedSRK{
		a0: read("a0", "Pa m6/mol2", params.Range{Min: 0.02, Max: 20}, params.Range{Min: 1e-4, Max: 1e3}, true),
		b:  read("b", "m3/mol", params.Range{Min: 1e-5, Max: 4e-4}, params.Range{Min: 1e-6, Max: 5e-3}, true),
		c1: read("c1", "", params.Range{Min: 0, Max: 2.5}, params.Range{}, false),
		Critical: components.Critical{
			Tc: readInstead(store, tabled.Tc, row.Default("Tc")), Pc: readIfGiven(store, tabled.Pc), Omega: readIfGiven(store, tabled.Omega),
		},
	}
	f.decorrelate()
	f.checkTc(store, row, name)
	c.physical = f
	if c.scheme.selfAssociates() {
		c.epsilon = read("epsilon", "J/mol", plausibleEpsilon, possibleEpsilon, false)
		c.beta = read("beta", "", plausibleBeta, possibleBeta, true)
	}
	return c, nil
}

var (
	plausibleEpsilon, possibleEpsilon = params.Range{Min: 2000, Max: 45000}, params.Range{Min: 0, Max: 2e5}
	plausibleBeta, possibleBeta       = params.Range{Min: 1e-4, Max: 1}, params.Range{Min: 0, Max: 10}
)

func hasAny(store *params.Store, name string, keys ...string) bool {
	return slices.ContainsFunc(keys, func(key string) bool { return store.Has(params.Path("cpa", name, key)) })
}

// readScheme reads cpa.NAME.scheme. An inert compound turns solvating when a cross beta is given,
// and has no default when an epsilon or beta of its own is.
func readScheme(store *params.Store, row constants.Row, name string, mixture []string) (scheme, error) {
	fallback := params.Setting{Path: params.Path("cpa", name, "scheme"), Text: "inert", Source: "default"}
	if row.Exists() {
		fallback.Text = row.Text("scheme")
	}
	if fallback.Text == "inert" && !store.Has(fallback.Path) {
		switch {
		case hasAny(store, name, "epsilon", "beta"):
			fallback.Text, fallback.Source = "2B", ""
		case slices.ContainsFunc(mixture, func(other string) bool { return store.Has(params.Path(cpaPairPath(name, other), "beta")) }):
			fallback.Text = "solvating"
		case components.MixesWithWater(name) || strings.HasSuffix(name, "ol"):
			store.Warn("CPA has no parameters for %s, so it forms no hydrogen bonds; give %s and its parameters", name, fallback.Path)
		}
	}
	const choices = `"inert", "1A", "2B", "3B", "4C", "solvating" or "solvating-2"`
	text := store.Setting(fallback, choices).Text
	for _, s := range schemes {
		if strings.EqualFold(s.name, text) {
			return s, nil
		}
	}
	return scheme{}, &params.Error{Path: fallback.Path, Problem: fmt.Sprintf("%q is not an association scheme", text), Remedy: "choose " + choices}
}

// fittedSRK is a = a0 [1 + c1 (1 - √(T/Tc))]², with a0, b and c1 fitted to the saturated liquid.
type fittedSRK struct {
	components.Critical
	a0, b, c1 *params.Param
}

// decorrelate searches in a0/(R Tc b), which is 4.93 for plain SRK and less for a compound that associates.
func (f fittedSRK) decorrelate() {
	scale := func() float64 { return thermo.R * f.Tc.Value * f.b.Value }
	f.a0.Search = &params.Search{
		Range:     params.Range{Min: 0.8, Max: 6.5},
		ToValue:   func(reduced float64) float64 { return reduced * scale() },
		FromValue: func(a0 float64) float64 { return a0 / scale() },
	}
}

// checkTc warns when the table's a0 and c1 meet a Tc, perhaps from another model's set, that is not their own.
func (f fittedSRK) checkTc(store *params.Store, row constants.Row, name string) {
	const slack = 0.005
	if Tc := row.Number("Tc"); row.Exists() && !hasAny(store, name, "a0", "c1") && !f.Tc.Varies && math.Abs(f.Tc.Value/Tc-1) > slack {
		store.Warn("the built-in CPA parameters of %s go with Tc = %g K, but %s is %g K", name, Tc, f.Tc.Path, f.Tc.Value)
	}
}

func (f fittedSRK) at(T float64) (rootA, b float64) {
	return math.Sqrt(f.a0.Value) * math.Abs(1+f.c1.Value*(1-math.Sqrt(T/f.Tc.Value))), f.b.Value
}

func (f fittedSRK) critical() (Tc, Pc, omega float64) {
	Tc, Pc, omega = f.Tc.Value, f.Pc.Value, f.Omega.Value
	if math.IsNaN(Pc) {
		Pc = soaveRedlichKwong.omegaB * thermo.R * Tc / f.b.Value
	}
	if math.IsNaN(omega) {
		omega = roughOmega(f.c1.Value)
	}
	return Tc, Pc, omega
}
