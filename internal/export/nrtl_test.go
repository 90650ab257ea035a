package export

import (
	"math"
	"slices"
	"testing"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/thermo/activity"
	"github.com/thermofit/thermofit/thermo/params"
)

// target is a format with its reader, and its names of the two components of a test.
type target struct {
	format string
	read   func(*testing.T, ...string) *loaded
	names  [2]string
}

var nrtlTargets = []target{
	{"thermo", readThermo, [2]string{"64-17-5", "7732-18-5"}},
	{"clapeyron", readClapeyron, [2]string{"ethanol", "water"}},
	{"aspen", readAspen, [2]string{"ETHANOL", "WATER"}},
	{"dwsim", readDWSIM, [2]string{"Ethanol", "Water"}},
	{"chemsep", readChemSep, [2]string{"64-17-5", "7732-18-5"}},
	{"neqsim", readNeqSim("KIJPR", "KIJTPR"), [2]string{"ethanol", "water"}},
}

const exampleNRTL = `[parameters]
nrtl.ethanol.water = { a = -0.5, b = 200, alpha = 0.3 }
nrtl.water.ethanol = { a = 2, b = -100 }`

func TestNRTLExampleGivesThermosValues(t *testing.T) {
	run := solution(t, exampleNRTL, "ethanol")
	for _, target := range nrtlTargets {
		options := Options{Format: target.format}
		if target.format == "chemsep" || target.format == "neqsim" {
			refused(t, run, options, "nrtl.ethanol.water.a = -0.5", "nrtl.water.ethanol.a = 2", "--at", "--over 300:375")
			options.Span = over(350, 350)
		}
		got := target.read(t, save(t, run, options).Files...).gammas(target.names, 350, 0.3)
		// The thermo library's, printed to ten decimals.
		near(t, target.format, got[0], 1.8521553597, 1e-10)
		near(t, target.format, got[1], 1.2031124361, 1e-10)
	}
}

// gammaError is the worst relative difference from the product, on a grid that the export does not use.
func gammaError(t *testing.T, run *fitting.Run, target target, e *Export, span params.Range) (largest float64) {
	model, err := activity.New(storeOf(run), "nrtl", []string{"ethanol", "water"})
	if err != nil {
		t.Fatal(err)
	}
	l, lnGamma := target.read(t, e.Files...), make([]float64, 2)
	for i := range 31 {
		T := span.Min + (span.Max-span.Min)*float64(i)/30
		model.SetT(T)
		for j := range 38 {
			x := float64(j) / 37
			model.LnGamma([]float64{x, 1 - x}, lnGamma)
			for k, gamma := range l.gammas(target.names, T, x) {
				largest = max(largest, math.Abs(gamma/math.Exp(lnGamma[k])-1))
			}
		}
	}
	return largest
}

func TestEachNRTLTermIsKeptOrRefusedAndRefitted(t *testing.T) {
	for _, c := range []struct {
		forward, backward, named string
		holders                  int // the first so many targets
	}{
		{"alpha = 0.47", "e = 0", "", 6},
		{"a = -0.4", "a = 0.1", "nrtl.ethanol.water.a", 4},
		{"e = -1e-3", "e = 5e-4", "nrtl.water.ethanol.e", 4},
		{"d = -0.05", "d = 0.02", "nrtl.ethanol.water.d", 3},
		{"alpha = 0.3", "alpha-slope = 1e-3", "nrtl.water.ethanol.alpha-slope", 3},
		{"c = -2e4", "c = 1e4", "nrtl.ethanol.water.c", 1},
		{"alpha = 0.25", "alpha = 0.4", "nrtl.water.ethanol.alpha = 0.4", 1},
		{"alpha-slope = -5e-4", "alpha-slope = 1e-3", "nrtl.ethanol.water.alpha-slope", 1},
	} {
		run := solution(t, "[parameters]\nnrtl.ethanol.water = { b = 123.456789012345, "+c.forward+" }\nnrtl.water.ethanol = { b = 500, "+c.backward+" }", "ethanol")
		span := over(310, 360)
		for i, target := range nrtlTargets {
			if i >= c.holders {
				refused(t, run, Options{Format: target.format}, c.named)
			}
			e := save(t, run, Options{Format: target.format, Span: span})
			got := gammaError(t, run, target, e, span)
			if i < c.holders {
				if got > exact || len(e.Approximations) > 0 {
					t.Errorf("%s with %s: off by %g, with %v", target.format, c.forward, got, e.Approximations)
				}
				continue
			}
			// The two grids differ, and the worst point may lie between the nodes of either.
			near(t, target.format+" with "+c.forward+": the printed error", e.Approximations[0].Worst, got, 0.02)
			if got > 0.05 { // these terms are mild: more is a poor refit
				t.Errorf("%s with %s: off by %g", target.format, c.forward, got)
			}
		}
	}
}

func TestPairsThatNeverMetAreNamed(t *testing.T) {
	run := evaluate(t, exampleNRTL+"\nnrtl.methanol.water.b = 50\n[[data]]\nname = 'other'\nfile = 'points.csv'\nkind = 'water-activity'\nconstants = { 'x methanol' = 0.1 }",
		"kind = 'water-activity'\nconstants = { 'x ethanol' = 0.1 }", "T [K],a water\n300,0.9\n")
	e := save(t, run, Options{Format: "clapeyron"})
	mentions(t, e.Warnings, "no NRTL parameters for ethanol + methanol")
	if got := readClapeyron(t, e.Files...).gammas([2]string{"ethanol", "methanol"}, 300, 0.5); got != [2]float64{1, 1} {
		t.Errorf("Clapeyron's own values would survive: %v", got)
	}
	if rows := readJSON[[]struct{ ID1, ID2 string }](t, save(t, run, Options{Format: "dwsim"}).Files[0]); slices.ContainsFunc(rows, func(r struct{ ID1, ID2 string }) bool { return r.ID2 != "Water" }) {
		t.Errorf("DWSIM's own values would be lost: %v", rows)
	}
}
