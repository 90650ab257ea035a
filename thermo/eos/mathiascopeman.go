package eos

import (
	_ "embed"
	"math"

	"github.com/thermofit/thermofit/thermo/components"
	"github.com/thermofit/thermofit/thermo/internal/constants"
	"github.com/thermofit/thermofit/thermo/params"
)

//go:embed mathiascopeman.csv
var mathiasCopemanText string

var mathiasCopemanTable = constants.New(mathiasCopemanText, 2)

// mathiasCopeman is a pure component of SRK with √α = 1 + c1 s + c2 s² + c3 s³, s = 1 - √(T/Tc),
// and c1 alone above Tc (Chapoy et al. 2014, equations 10 and 11). Without coefficients it is Soave's.
type mathiasCopeman struct {
	components.Critical
	c1, c2, c3 *params.Param
}

// poorAlpha is the deviation in vapour pressure, in per cent, above which built-in coefficients get a warning.
const poorAlpha = 4

// newMathiasCopeman reads mathias-copeman.NAME.*, by default those that go with fluid.
// The published coefficients belong together, so they serve only when none is given.
func newMathiasCopeman(store *params.Store, fluid, name string) mathiasCopeman {
	row, prefix := mathiasCopemanTable.Find(fluid, name), params.Path("mathias-copeman", name)
	given := store.Has(prefix)
	if !given && !row.Exists() {
		return mathiasCopeman{Critical: components.CriticalConstants(store, name)}
	}
	store.Cite("Mathias and Copeman 1983, Fluid Phase Equilib. 13:91 (alpha function)")
	if !given && row.Number("error") > poorAlpha {
		store.Warn("the built-in Mathias-Copeman coefficients of %s miss its vapour pressure by up to %g %%", name, row.Number("error"))
	}
	coefficient := func(key string, low, high float64) *params.Param {
		fallback := row.Default(key)
		if given && key != "c1" {
			fallback = params.Default{Source: "default"}
		}
		return store.Number(params.Spec{Path: params.Path(prefix, key), Default: fallback, Plausible: params.Range{Min: low, Max: high}})
	}
	tabled := tabledCritical(name)
	return mathiasCopeman{
		Critical: components.Critical{
			Tc:    readInstead(store, tabled.Tc, row.Default("Tc")),
			Pc:    readInstead(store, tabled.Pc, row.Default("Pc")),
			Omega: readIfGiven(store, tabled.Omega),
		},
		c1: coefficient("c1", -0.5, 3.5), c2: coefficient("c2", -10, 10), c3: coefficient("c3", -15, 15),
	}
}

// tabledCritical returns the table's constants, NaN for a compound that it lacks, without reading them.
func tabledCritical(name string) components.Critical {
	return components.CriticalConstants(params.Fixed(nil), name)
}

// readInstead reads a constant, by default the value that a model's parameters were fitted with.
func readInstead(store *params.Store, tabled *params.Param, fallback params.Default) *params.Param {
	spec := tabled.Spec
	if fallback.Source != "" {
		spec.Default = fallback
	}
	return store.Number(spec)
}

// readIfGiven is for a constant that only starts solvers, so that nobody has to give it.
func readIfGiven(store *params.Store, tabled *params.Param) *params.Param {
	if store.Has(tabled.Path) {
		return store.Number(tabled.Spec)
	}
	return tabled
}

func (m mathiasCopeman) at(T float64) (rootA, b float64) {
	s := 1 - math.Sqrt(T/m.Tc.Value)
	var slope float64
	switch {
	case m.c1 == nil:
		slope = soaveRedlichKwong.m(m.Omega.Value)
	case s < 0:
		slope = m.c1.Value
	default:
		slope = m.c1.Value + s*(m.c2.Value+s*m.c3.Value)
	}
	return soaveRedlichKwong.pure(m.Tc.Value, m.Pc.Value, 1+slope*s)
}

func (m mathiasCopeman) critical() (Tc, Pc, omega float64) {
	if omega = m.Omega.Value; math.IsNaN(omega) && m.c1 != nil {
		omega = roughOmega(m.c1.Value)
	}
	return m.Tc.Value, m.Pc.Value, omega
}

// roughOmega inverts Soave's m(ω) along its chord from ω = 0 to 1.
func roughOmega(m float64) float64 {
	low, high := soaveRedlichKwong.m(0), soaveRedlichKwong.m(1)
	return (m - low) / (high - low)
}
