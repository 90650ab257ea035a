package gashydrates

import (
	"math"
	"testing"

	"github.com/thermofit/thermofit/internal/fittest"
)

// The figures are those of an independent NumPy implementation, with its own refit of methane: SRK for the gas,
// CPA for the water's activity, Illbeigi's reference properties, and no dissolved gas.
func TestInhibitorsAgreeWithAnIndependentImplementation(t *testing.T) {
	const start = `
[model]
fluid = "cpa"
dissolved-gas = false
[parameters]
kihara.methane = { sigma = 3.3025, epsilon = 153.81 }
mathias-copeman.methane.c1 = 0.49795 # Soave's
`
	const activities = `
[[data]]
file = "$DATA/water-propylene-glycol-activity.csv"
kind = "water-activity"
loss = "absolute"
`
	const freezing = `weight = 100 # 0.01 in activity is about 1 K
[[data]]
file = "$OUTSIDE/freezing-point/water-propylene-glycol.csv"
kind = "freezing-point"
loss = "absolute"
`
	for _, c := range []struct {
		inhibitor, fitted string
		want              float64
	}{
		{"propylene-glycol", "kij.water.propylene-glycol.k0 = {}" + activities, 1.23},
		{"propylene-glycol", "kij.water.propylene-glycol = { k0 = {}, k1 = {} }" + activities + freezing, 0.67},
		{"glycerol", "kij.water.glycerol.k0 = -0.087", 0.65},
	} {
		fit := fittest.Run(t, start+c.fitted+chapoyTable(c.inhibitor)+`structure = "sI"`).Fits[0]
		if got := meanDeviation(t, fit, "methane-"+c.inhibitor); math.Abs(got-c.want) > 0.02 { // two decimals, from a kij of three
			t.Errorf("%s: mean |ΔT| = %.3f K, want %g", c.inhibitor, got, c.want)
		}
	}
}

func TestExamples(t *testing.T) {
	glycol := fittest.Example(t, "propylene-glycol").Fits[0]
	if kij := fittest.Value(t, glycol, "kij.water.propylene-glycol.k0"); math.Abs(kij+0.1035) > 3e-4 { // the paper rounds water's parameters
		t.Errorf("kij = %g, want the -0.1035 of an independent NumPy implementation", kij)
	}
	// Neither may do worse than that implementation.
	if got := meanDeviation(t, glycol, "hydrate"); got > 1.23 {
		t.Errorf("propylene glycol: %.3f K", got)
	}
	if got := meanDeviation(t, fittest.Example(t, "glycerol").Fits[0], "hydrate"); got > 0.65 {
		t.Errorf("glycerol: %.3f K", got)
	}
}
