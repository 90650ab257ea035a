package equilibrium

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/thermofit/thermofit/thermo/params"
)

// In random binaries, the hull misses no split that a flash finds, and noisy hints lead back to its tie lines.
func TestRandomBinaries(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	names := []string{"methane", "ethane", "propane", "n-hexane", "n-decane", "carbon-dioxide", "nitrogen", "hydrogen-sulfide"}
	noisy := func(x [2]float64) []float64 {
		return binary(1 / (1 + x[1]/x[0]*math.Exp(0.1*random.NormFloat64())))
	}
	checked := 0
	for range 12000 {
		a, b, kij := names[random.IntN(8)], names[random.IntN(8)], 0.15*random.Float64()-0.03
		if a >= b {
			continue
		}
		s, model := newFluid(t, "pr", map[string]float64{params.Path("kij", a, b, "k0"): kij}, a, b)
		first, _, _ := model.Critical(0)
		second, _, _ := model.Critical(1)
		T, P := max(first, second)*(0.5+0.5*random.Float64()), 1e5*math.Pow(300, math.Sqrt(random.Float64()))
		s.SetT(T)
		ties, _ := s.TieLines(P)
		for z := 0.03; z < 1 && len(ties) == 0; z += 0.094 {
			if split, ok := s.Flash(P, binary(z)); !ok || len(split.Phases) > 1 {
				t.Errorf("%s + %s, kij %v, %v K, %v Pa: no tie line, but %v splits", a, b, kij, T, P, z)
			}
		}
		for _, tie := range slices.Clone(ties) {
			if tie.Liquids {
				continue
			}
			checked++
			x, y := noisy(tie.X), noisy(tie.Y)
			if _, ok := s.TieLine(P, x, y); !ok || len(ties) == 1 && math.Abs(x[0]-tie.X[0])+math.Abs(y[0]-tie.Y[0]) > 1e-11 {
				t.Errorf("%s + %s, kij %v, %v K, %v Pa: %v, but %v and %v from hints", a, b, kij, T, P, tie, x, y)
			}
			hint := P * math.Exp(0.1*random.NormFloat64())
			for _, state := range []State{{T, hint, tie.X[:], noisy(tie.Y)}, {T, hint, tie.X[:], binary(nan)}, {T, nan, tie.X[:], binary(nan)}} {
				if _, ok := s.Bubble(&state, Pressure); !ok || math.Abs(state.P/P-1) > 1e-9 {
					t.Errorf("%s + %s, kij %v, %v K, %v Pa: %v, but the bubble point is %v, %v", a, b, kij, T, P, tie, state, ok)
				}
			}
		}
	}
	if checked < 1500 {
		t.Errorf("only %d tie lines", checked)
	}
}
