//go:build thermo

package export

import (
	"encoding/json"
	"fmt"
	"math"
	"os/exec"
	"strings"
	"testing"

	"github.com/thermofit/thermofit/thermo/activity"
)

// inThermo runs an export's load line in the real thermo, which python3 must be able to import, and evaluates an expression.
func inThermo(t *testing.T, e *Export, expression string) (values []float64) {
	t.Helper()
	var complaints strings.Builder
	python := exec.Command("python3", "-c", e.Load[0]+"; import json; print(json.dumps("+expression+"))")
	python.Stderr = &complaints
	printed, err := python.Output()
	if err == nil {
		err = json.Unmarshal(printed, &values)
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, complaints.String())
	}
	return values
}

func TestNRTLInThermo(t *testing.T) {
	for name, head := range map[string]string{"a and b": exampleNRTL, "every term": `[parameters]
nrtl.ethanol.water = { a = -0.5, b = 200, c = -2e4, d = -0.05, e = -1e-3, alpha = 0.25, alpha-slope = -5e-4 }
nrtl.water.ethanol = { a = 2, b = -100, c = 1e4, d = 0.02, e = 5e-4, alpha = 0.4, alpha-slope = 1e-3 }`} {
		run := solution(t, head, "ethanol")
		got := inThermo(t, save(t, run, Options{Format: "thermo"}),
			"[g for T in (300, 350, 375) for x in (0.01, 0.3, 0.9) for g in model.to_T_xs(T, [x, 1 - x]).gammas()]")
		model, err := activity.New(storeOf(run), "nrtl", []string{"ethanol", "water"})
		if err != nil {
			t.Fatal(err)
		}
		lnGamma, largest := make([]float64, 2), 0.0
		for _, T := range []float64{300, 350, 375} {
			model.SetT(T)
			for _, x := range []float64{0.01, 0.3, 0.9} {
				model.LnGamma([]float64{x, 1 - x}, lnGamma)
				for _, ln := range lnGamma {
					near(t, fmt.Sprintf("%s at %g K and x = %g", name, T, x), got[0], math.Exp(ln), exact)
					largest, got = max(largest, math.Abs(got[0]/math.Exp(ln)-1)), got[1:]
				}
			}
		}
		t.Logf("%s: the activity coefficients differ by at most %.2g", name, largest)
	}
}

// The CAS numbers of methane and carbon dioxide sort one way as text and the other way as numbers.
func TestCubicsInThermo(t *testing.T) {
	const T, v, kij = 250.0, 1e-3, -0.0123456789012345
	for _, fluid := range []string{"pr", "srk"} {
		run := binary(t, fluid, "CO2", fmt.Sprint("kij.methane.CO2.k0 = ", kij))
		got := inThermo(t, save(t, run, Options{Format: "thermo"}),
			fmt.Sprintf("[model.kijs[0][1], model.kijs[1][0], model.to(T=%g, V=%g, zs=[0.5, 0.5]).P]", T, v))
		near(t, fluid+": k12", got[0], kij, 0)
		near(t, fluid+": k21", got[1], kij, 0)
		// thermo's constants are not rounded: a differs by 1e-5 and b by 5e-5, and in this gas P by less.
		want := productPressure(t, run, fluid, []string{"methane", "carbon-dioxide"}, T, v, 0.5)
		near(t, fluid+": P", got[2], want, 1e-5)
		t.Logf("%s: the pressure differs by %.2g", fluid, got[2]/want-1)
	}
}
