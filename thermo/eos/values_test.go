package eos

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/thermofit/thermofit/thermo/params"
)

func checkClose(t *testing.T, what string, got, want, relative float64) {
	t.Helper()
	if !(math.Abs(got/want-1) <= relative) {
		t.Errorf("%s = %.10g, want %.10g", what, got, want)
	}
}

// The example of PRMIX in the thermo library, whose Ωa and Ωb have more digits: they differ by 5e-5,
// which a cold liquid's fugacity magnifies some five times.
func TestPengRobinsonAgreesWithThermo(t *testing.T) {
	model := mustBuild(t, params.Fixed(map[string]float64{
		"component.nitrogen.Tc": 126.1, "component.nitrogen.Pc": 33.94e5, "component.nitrogen.omega": 0.04,
		"component.methane.Tc": 190.6, "component.methane.Pc": 46.04e5, "component.methane.omega": 0.011,
	}), "pr", "nitrogen", "methane")
	for phase, want := range map[Phase][3]float64{Liquid: {3.6257362939e-05, 793860.83821, 73468.552253}, Vapor: {0.00070066592313, 436530.92470, 358114.63827}} {
		v, lnPhi := state{115, 1e6, []float64{0.5, 0.5}, phase}.solve(t, model)
		checkClose(t, "v", v, want[0], 1e-4)
		checkClose(t, "f of nitrogen", 5e5*math.Exp(lnPhi[0]), want[1], 5e-4)
		checkClose(t, "f of methane", 5e5*math.Exp(lnPhi[1]), want[2], 5e-4)
	}
}

// The example of PSRK in the thermo library, whose q1 differs in the sixth digit.
func TestPSRKAgreesWithThermo(t *testing.T) {
	model := mustBuild(t, params.Fixed(map[string]float64{
		"mathias-copeman.carbon-dioxide.c1": 0.8252, "mathias-copeman.carbon-dioxide.c2": 0.2515, "mathias-copeman.carbon-dioxide.c3": -1.7039,
		"mathias-copeman.n-hexane.c1": 1.1061, "mathias-copeman.n-hexane.c2": -1.4411, "mathias-copeman.n-hexane.c3": 2.9173,
	}), "psrk", "carbon-dioxide", "n-hexane")
	for phase, want := range map[Phase]float64{Liquid: 0.000110889753959, Vapor: 0.00197520225546} {
		v, _ := state{313, 1e6, []float64{0.5, 0.5}, phase}.solve(t, model)
		checkClose(t, "v", v, want, 2e-6)
	}
}

func TestPPR78Kij(t *testing.T) {
	model := mustBuild(t, params.Fixed(nil), "ppr78", "methane", "carbon-dioxide").(*ppr78)
	model.SetT(280)
	// An independent calculation gives three digits.
	checkClose(t, "kij", 1-model.aij[1]/(model.rootA[0]*model.rootA[1]), 0.107, 5e-3)
}

// Henry's constants in MPa of IAPWS G7-04, which the built-in kij were fitted to within 3.2 %.
func TestCPAHenryConstants(t *testing.T) {
	for gas, want := range map[string][2]float64{
		"methane": {2611, 3948}, "ethane": {1552, 2985}, "nitrogen": {6063, 8560}, "carbon-dioxide": {90.92, 165.6}, "hydrogen-sulfide": {32.56, 53.99},
	} {
		model := mustBuild(t, params.Fixed(nil), "cpa", gas, "water")
		for i, T := range []float64{278.15, 298.15} {
			_, lnPhi := state{T, 1e4, []float64{0, 1}, Liquid}.solve(t, model)
			checkClose(t, gas, math.Exp(lnPhi[0])*1e-2, want[i], 0.035)
		}
	}
}

// At its normal boiling point (REFPROP) a liquid's fugacity is its
// vapour's, within the 2 % or so that CPA fits vapour pressures to.
func TestCPABoilingPoints(t *testing.T) {
	for name, T := range map[string]float64{"water": 373.124, "methane": 111.667, "ethane": 184.569} {
		model := mustBuild(t, params.Fixed(nil), "cpa", name)
		_, liquid := state{T, 101325, []float64{1}, Liquid}.solve(t, model)
		_, vapor := state{T, 101325, []float64{1}, Vapor}.solve(t, model)
		if liquid[0] == vapor[0] {
			t.Errorf("%s has one root", name)
		}
		checkClose(t, name, math.Exp(liquid[0]), math.Exp(vapor[0]), 0.03)
	}
}

// The NIST WebBook has 560 K, to the nearest ten.
func TestCPAGlycerolBoilsWithItsBuiltInTc(t *testing.T) {
	model := mustBuild(t, params.Fixed(nil), "cpa", "glycerol")
	for T, liquid := range map[float64]bool{555: true, 565: false} {
		if v, _ := (state{T, 101325, []float64{1}, Stable}).solve(t, model); v < 1e-3 != liquid {
			t.Errorf("v = %g m3/mol at %g K", v, T)
		}
	}
}

func TestCPAWarnings(t *testing.T) {
	store := params.Fixed(map[string]float64{"component.propylene-glycol.Tc": 676.4})
	mustBuild(t, store, "cpa", "acetone", "propylene-glycol")
	for _, want := range []string{"no parameters for acetone", "go with Tc = 626 K", "no kij is given"} {
		if !slices.ContainsFunc(store.Warnings(), func(w string) bool { return strings.Contains(w, want) }) {
			t.Errorf("no warning %q in %q", want, store.Warnings())
		}
	}
}
