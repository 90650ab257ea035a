package equilibrium

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/thermofit/thermofit/thermo/eos"
	"github.com/thermofit/thermofit/thermo/params"
)

func newFluid(t testing.TB, fluid string, values map[string]float64, names ...string) (*Solver, eos.Model) {
	t.Helper()
	store := params.Fixed(values)
	model, err := eos.New(store, fluid, names)
	if err != nil || len(store.Missing()) > 0 {
		t.Fatal(err, store.Missing())
	}
	return NewSolver(model), model
}

func lnFugacities(model eos.Model, P float64, x []float64, root eos.Phase) []float64 {
	lnF := make([]float64, len(x))
	model.LnPhi(P, x, root, lnF)
	for i := range x {
		lnF[i] += math.Log(x[i] * P)
	}
	return lnF
}

func TestSaturationHasEqualFugacitiesUpToTheCriticalPoint(t *testing.T) {
	for _, fluid := range []string{"pr", "srk"} {
		s, model := newFluid(t, fluid, nil, "propane")
		Tc, Pc, omega := model.Critical(0)
		for _, reduced := range []float64{0.2, 0.4, 0.7, 0.9, 0.99, 0.9999} {
			P, vLiquid, vVapor, ok := s.Saturation(reduced * Tc)
			one := []float64{1}
			if !ok || vLiquid >= vVapor || math.Abs(lnFugacities(model, P, one, eos.Liquid)[0]-lnFugacities(model, P, one, eos.Vapor)[0]) > 1e-11 {
				t.Errorf("%s at Tr = %g: P = %g, ok = %v", fluid, reduced, P, ok)
			}
			// The acentric factor's definition, which the m(ω) correlations follow to about 0.003.
			if reduced == 0.7 && math.Abs(-1-math.Log10(P/Pc)-omega) > 0.003 {
				t.Errorf("%s: P = %g does not give ω = %g", fluid, P, omega)
			}
		}
		if _, _, _, ok := s.Saturation(1.001 * Tc); ok {
			t.Errorf("%s has a vapour pressure above Tc", fluid)
		}
	}
}

func TestFlashBalancesAndNoPhaseLiesBelowItsTangentPlane(t *testing.T) {
	s, model := newFluid(t, "pr", nil, "methane", "ethane", "propane", "nitrogen", "n-hexane")
	random := rand.New(rand.NewPCG(1, 2))
	draw := func(mask []float64) []float64 {
		z := make([]float64, 5)
		for i := range z {
			z[i] = mask[i] * math.Pow(random.Float64(), 3)
		}
		normalize(z)
		return z
	}
	splits := 0
	for range 5000 {
		mask := []float64{3, 1, 1, 0.1 * float64(random.IntN(2)), float64(random.IntN(2))}
		z, T, P := draw(mask), 220+150*random.Float64(), 1e5*math.Pow(200, random.Float64())
		model.SetT(T)
		split, ok := s.Flash(P, z)
		if !ok {
			t.Fatalf("no flash at %v K, %v Pa, %v", T, P, z)
		}
		splits += len(split.Phases) - 1
		for i := range z {
			total := 0.0
			for _, phase := range split.Phases {
				total += phase.Fraction * phase.X[i]
				if z[i] > 0 && math.Abs(lnFugacities(model, P, phase.X, eos.Stable)[i]-split.LnF[i]) > 1e-10 {
					t.Fatalf("unequal fugacities at %v K, %v Pa, %v", T, P, z)
				}
			}
			if math.Abs(total-z[i]) > 1e-10 {
				t.Fatalf("no balance at %v K, %v Pa, %v", T, P, z)
			}
		}
		for range 20 {
			trial, distance := draw(mask), 0.0
			for i, lnF := range lnFugacities(model, P, trial, eos.Stable) {
				if trial[i] > 0 {
					distance += trial[i] * (lnF - split.LnF[i])
				}
			}
			if distance < -1e-9 {
				t.Fatalf("%v is more stable at %v K, %v Pa, %v", trial, T, P, z)
			}
		}
	}
	if splits < 1000 {
		t.Errorf("only %d feeds split", splits)
	}
}

// The flash, the hull and Newton's method from a poor hint are three independent routes to a tie line.
func TestFlashAndTieLinesAgree(t *testing.T) {
	for _, system := range []struct {
		a, b             string
		kij, T, low, top float64
	}{
		{"methane", "neopentane", 0, 212.59, 1e4, 9e6},
		{"methane", "neopentane", 0.02, 344, 6e5, 13e6},
		{"carbon-dioxide", "n-hexane", 0.12, 303.15, 2e4, 7.2e6},
		{"ethane", "hydrogen-sulfide", 0.09, 283.71, 1.3e6, 3.3e6},
		{"carbon-dioxide", "ethane", 0.13, 290, 3.4e6, 6e6},
	} {
		s, model := newFluid(t, "pr", map[string]float64{params.Path("kij", system.a, system.b, "k0"): system.kij}, system.a, system.b)
		model.SetT(system.T)
		found := 0
		for P := system.low; P < system.top; P += (system.top - system.low) / 700 {
			ties, _ := s.TieLines(P)
			ties = append([]Tie(nil), ties...)
			found += len(ties)
			for _, tie := range ties {
				middle := (tie.X[0] + tie.Y[0]) / 2
				split, ok := s.Flash(P, []float64{middle, 1 - middle})
				if math.Abs(tie.X[0]-tie.Y[0]) > 3e-3 && (!ok || len(split.Phases) != 2 || math.Abs(split.Phases[0].X[0]-tie.X[0]) > 1e-7) {
					t.Errorf("%v at %v Pa: tie line %v, but flash %+v", system, P, tie, split)
				}
				x, y := []float64{0.9 * tie.X[0], 1 - 0.9*tie.X[0]}, []float64{0, 0}
				if _, ok := s.TieLine(P, x, y); !ok || len(ties) == 1 && math.Abs(x[0]-tie.X[0])+math.Abs(y[0]-tie.Y[0]) > 1e-8 {
					t.Errorf("%v at %v Pa: tie line %v, but %v and %v from a hint", system, P, tie, x, y)
				}
			}
			for z := 0.005; z < 1 && len(ties) == 0; z += 0.01 {
				if split, ok := s.Flash(P, []float64{z, 1 - z}); !ok || len(split.Phases) != 1 {
					t.Errorf("%v at %v Pa: no tie line, but %v splits: %+v", system, P, z, split)
				}
			}
		}
		if found < 400 {
			t.Errorf("%v: only %d tie lines", system, found)
		}
	}
}

func TestFlashDoesNotAllocate(t *testing.T) {
	s, model := newFluid(t, "pr", nil, "methane", "ethane", "propane")
	model.SetT(260)
	z := []float64{0.6, 0.2, 0.2}
	if n := testing.AllocsPerRun(5, func() { s.Flash(4e6, z) }); n > 0 {
		t.Errorf("%v allocations", n)
	}
}

func BenchmarkFlash(b *testing.B) {
	s, model := newFluid(b, "pr", nil, "methane", "ethane", "propane")
	model.SetT(275)
	for name, z := range map[string][]float64{"vapour": {0.9, 0.07, 0.03}, "split": {0.6, 0.2, 0.2}} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				s.Flash(4e6, z)
			}
		})
	}
}
