package hydrate

import (
	"math"
	"testing"

	"github.com/thermofit/thermofit/thermo/eos"
	"github.com/thermofit/thermofit/thermo/equilibrium"
	"github.com/thermofit/thermofit/thermo/params"
)

func (s setup) fluidState(t *testing.T, T, P float64) state {
	t.Helper()
	solver, point := s.solver(t, params.Fixed(s.given), Pressure), s.point(T, P)
	if !solver.fluids.calculate(T, P, &point, solver.values) {
		t.Fatalf("%v has no fluids at %g K and %g Pa", s.system, T, P)
	}
	return solver.values
}

func (s setup) flash(t *testing.T, T, P float64, names []string, z ...float64) *equilibrium.Split {
	t.Helper()
	model, err := eos.New(params.Fixed(s.given), s.model.Fluid, names)
	if err != nil {
		t.Fatal(err)
	}
	model.SetT(T)
	split, ok := equilibrium.NewSolver(model).Flash(P, z)
	if !ok {
		t.Fatalf("no flash of %v", names)
	}
	return split
}

func TestExcessPromoterAgreesWithAFlash(t *testing.T) {
	for _, P := range []float64{1e4, 1e6, 2e7} {
		got := methylcyclohexane.fluidState(t, 280, P)
		split := methylcyclohexane.flash(t, 280, P, []string{"methane", "methylcyclohexane"}, 0.7, 0.3)
		for i, lnF := range split.LnF {
			if len(split.Phases) != 2 || !near(got[i], math.Exp(lnF), 1e-9) { // both converge below this
				t.Errorf("%g Pa: f = %.12g, by flash %.12g", P, got[i], math.Exp(lnF))
			}
		}
	}
}

// A flash of everything together has water in the gas by the equation of state, not by Dalton's law.
func TestWetGasAgreesWithAFlash(t *testing.T) {
	for _, c := range []struct {
		gas       string
		P, within float64 // 0.1 % in a fugacity is about 0.01 K
	}{{"propane", 2e5, 2e-4}, {"methane", 5e6, 3e-4}, {"carbon-dioxide", 2e6, 5e-4}} {
		const T = 277
		s := gases("chen-guo", c.gas, 1).cpa()
		got, split := s.fluidState(t, T, c.P), s.flash(t, T, c.P, []string{c.gas, "water"}, 0.5, 0.5)
		lnWater := split.LnF[1] - s.flash(t, T, c.P, []string{"water"}, 1).LnF[0]
		if !near(got[0], math.Exp(split.LnF[0]), c.within) || !near(*got.lnWater(), lnWater, c.within) {
			t.Errorf("%s: f and ln a_w are %v, by flash %g and %g", c.gas, got, math.Exp(split.LnF[0]), lnWater)
		}
	}
}

// The IAPWS guideline's own form gives these at 298.15 K; the table's form follows it within 0.01 %.
func TestHenryConstants(t *testing.T) {
	for name, want := range map[string]float64{"methane": 3947.97e6, "carbon-dioxide": 165.645e6, "nitrogen": 8559.98e6} {
		if got := 1 / dissolvedByHenry(readHenry(params.Fixed(nil), []guest{{name: name}}), 298.15, 0, []float64{1}); !near(got, want, 1e-4) {
			t.Errorf("%s: %g Pa, want %g", name, got, want)
		}
	}
}
