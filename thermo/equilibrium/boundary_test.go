package equilibrium

import (
	"math"
	"slices"
	"testing"

	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/eos"
	"github.com/thermofit/thermofit/thermo/params"
)

var nan = math.NaN()

func binary(x1 float64) []float64 { return []float64{x1, 1 - x1} }

func newModel(t testing.TB, model thermo.Model, values map[string]float64, names ...string) *Solver {
	t.Helper()
	store := params.Fixed(values)
	s, err := New(store, model, names, store.Temperatures.Range)
	if err != nil || len(store.Missing()) > 0 {
		t.Fatal(err, store.Missing())
	}
	return s
}

// Every tie line that the hull finds is a bubble point and a dew point, with good, poor or no hints.
func TestBubbleAndDewPointsLieOnTheTieLines(t *testing.T) {
	pr := thermo.Model{Fluid: "pr", Liquid: "fluid"}
	nrtl := map[string]float64{"nrtl.ethanol.water.b": -67, "nrtl.water.ethanol.b": 720}
	for _, system := range []struct {
		model        thermo.Model
		values       map[string]float64
		a, b         string
		T, low, high float64
	}{
		{pr, nil, "methane", "neopentane", 212.59, 1e4, 9e6},
		{pr, nil, "methane", "neopentane", 298, 2e5, 14e6},
		{pr, nil, "methane", "neopentane", 425, 2.8e6, 5e6},
		{pr, nil, "methane", "n-decane", 320, 1e3, 40e6},
		{pr, map[string]float64{"kij.ethane.hydrogen-sulfide.k0": 0.09}, "ethane", "hydrogen-sulfide", 283.71, 1.3e6, 3.3e6},
		{thermo.Model{Fluid: "psrk", Liquid: "fluid"}, nil, "carbon-dioxide", "n-hexane", 353, 1e5, 12e6},
		{thermo.Model{Fluid: "cpa", Liquid: "fluid"}, nil, "methane", "water", 298, 1e4, 100e6},
		{thermo.Model{Fluid: "cpa", Liquid: "fluid"}, nil, "carbon-dioxide", "water", 288, 1e4, 21e6},
		{thermo.Model{Liquid: "nrtl", Vapor: "ideal"}, nrtl, "ethanol", "water", 350, 4e4, 1e5},
		{thermo.Model{Liquid: "nrtl", Vapor: "fluid", Fluid: "pr"}, nrtl, "ethanol", "water", 360, 6e4, 1.5e5},
	} {
		s, found := newModel(t, system.model, system.values, system.a, system.b), 0
		for k := range 150 {
			P := system.low + (system.high-system.low)*float64(k)/150
			s.SetT(system.T)
			ties, _ := s.TieLines(P)
			for _, tie := range slices.Clone(ties) {
				found++
				check := func(what string, state State, solve func(*State, Unknown) (float64, bool), unknown Unknown) {
					s.SetT(system.T)
					// The tie line is itself good to about 1e-9 near a critical point, and a steep curve magnifies that.
					if _, ok := solve(&state, unknown); !ok || math.Abs(state.P/P-1)+math.Abs(state.T/system.T-1) > 1e-7 || math.Abs(state.X[0]-tie.X[0])+math.Abs(state.Y[0]-tie.Y[0]) > 1e-7 {
						t.Errorf("%s + %s, %s: want %v at %v K and %v Pa, got %v, %v", system.a, system.b, what, tie, system.T, P, state, ok)
					}
				}
				x, y := tie.X[:], tie.Y[:]
				for _, hint := range []float64{nan, 0.7 * P, 1.02 * P, 2 * P} {
					check("bubble P", State{system.T, hint, slices.Clone(x), binary(nan)}, s.Bubble, Pressure)
				}
				if P < 0.5*system.high || s.fluid == nil {
					check("bubble T", State{system.T * 1.002, P, slices.Clone(x), binary(nan)}, s.Bubble, Temperature)
				}
				if P < 0.1*system.high && system.b != "water" || s.fluid == nil {
					check("bubble T without a hint", State{nan, P, slices.Clone(x), binary(nan)}, s.Bubble, Temperature)
					check("dew T without a hint", State{nan, P, binary(nan), slices.Clone(y)}, s.Dew, Temperature)
				}
				check("dew P", State{system.T, P * 1.0005, binary(nan), slices.Clone(y)}, s.Dew, Pressure)
			}
		}
		if found < 70 {
			t.Errorf("%s + %s: only %d tie lines", system.a, system.b, found)
		}
	}
}

func TestNoBubblePointBeyondTheCriticalComposition(t *testing.T) {
	s, _ := newFluid(t, "pr", nil, "methane", "neopentane")
	s.SetT(298)
	previous := 0.0
	for _, x := range []float64{0.83, 0.88, 0.93, 0.99} {
		for _, hint := range []float64{nan, 3e6, 13e6, 20e6} {
			state := State{298, hint, binary(x), binary(nan)}
			gap, ok := s.Bubble(&state, Pressure)
			if ok || gap < previous {
				t.Errorf("x = %v, hint %v: %v with gap %v after %v", x, hint, state, gap, previous)
			}
			if hint == 20e6 {
				previous = gap * 1.1
			}
		}
	}
}

func TestTieLineGapShrinksTowardsTheCriticalPressure(t *testing.T) {
	s, _ := newFluid(t, "pr", nil, "methane", "neopentane")
	s.SetT(298)
	previous := math.Inf(1)
	for _, P := range []float64{40e6, 20e6, 16e6, 14.5e6, 14e6} {
		gap, ok := s.TieLine(P, binary(0.75), binary(0.81))
		if ok || !(gap > 0 && gap < previous) {
			t.Errorf("%v Pa: gap %v after %v, solved %v", P, gap, previous, ok)
		}
		previous = gap
	}
}

func TestManyComponentBubbleAndDewPointsBoundTheFlash(t *testing.T) {
	s, _ := newFluid(t, "srk", nil, "methane", "ethane", "nitrogen", "propane", "n-hexane")
	z := []float64{0.4, 0.2, 0, 0.25, 0.15}
	for T := 180.0; T < 350; T += 10 {
		s.SetT(T)
		bubble, dew := State{T, nan, z, make([]float64, 5)}, State{T, nan, make([]float64, 5), z}
		_, okBubble := s.Bubble(&bubble, Pressure)
		_, okDew := s.Dew(&dew, Pressure)
		if !okBubble || !okDew {
			t.Fatalf("%v K: bubble %v, dew %v", T, okBubble, okDew)
		}
		for _, probe := range []struct {
			P      float64
			phases int
			first  eos.Phase
		}{{bubble.P * 1.0001, 1, eos.Liquid}, {bubble.P * 0.9999, 2, eos.Liquid}, {dew.P * 1.0001, 2, eos.Liquid}, {dew.P * 0.9999, 1, eos.Vapor}} {
			if split, ok := s.Flash(probe.P, z); !ok || len(split.Phases) != probe.phases || split.Phases[0].Kind != probe.first {
				t.Errorf("%v K, %v Pa: %+v", T, probe.P, split)
			}
		}
	}
}
