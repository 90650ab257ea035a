package objective_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/thermofit/thermofit/internal/fittest"
)

const splitTable = "[[data]]\nfile = \"t.csv\"\nkind = \"lle\"\ncomponents = [\"a\", \"b\"]\n"

func TestOnlyTheStableSplitWins(t *testing.T) {
	const table = "T [K],x a,xx a\n278.15,0.295,0.9478\n"
	for seed := 1; seed <= 3; seed++ {
		text := "[parameters]\nnrtl.a.b = { a = { min = -5, max = 25 }, alpha = 0.2 }\nnrtl.b.a.a = { min = -5, max = 25 }\n" + splitTable
		fit := fittest.Run(t, text+fmt.Sprintf("[optimizer]\nseed = %d\n", seed), "t.csv", table).Fits[0]
		within(t, "tau12", fittest.Value(t, fit, "nrtl.a.b.a"), 3.20839, 5e-6)
		within(t, "tau21", fittest.Value(t, fit, "nrtl.b.a.a"), 0.09843, 5e-6)
	}
	// These nearly equalise the activities too, but another split has a lower Gibbs energy.
	for _, tau := range [][2]float64{{19.7, 3.26}, {18.9, 7.0}, {3.28, 20.1}} {
		text := fmt.Sprintf("[parameters]\nnrtl.a.b = { a = %v, alpha = 0.2 }\nnrtl.b.a.a = %v\n", tau[0], tau[1]) + splitTable
		if _, mae := firstScore(t, fittest.Run(t, text, "t.csv", table), "x"); mae < 0.1 {
			t.Errorf("tau %v reproduces x to %v", tau, mae)
		}
	}
}

func TestSearchLeavesAStartThatHasNoSplit(t *testing.T) {
	const table = "T [K],x a,xx a\n280,0.282425,0.717575\n290,0.344006,0.655994\n299,0.450067,0.549933\n"
	for _, method := range []string{"hybrid", "least-squares", "nelder-mead"} {
		text := "[parameters]\nnrtl.a.b = { b = { start = 250 }, alpha = 0 }\nnrtl.b.a.b = { equals = \"nrtl.a.b.b\" }\n" + splitTable
		fit := fittest.Run(t, text+fmt.Sprintf("[optimizer]\nmethod = %q\n", method), "t.csv", table).Fits[0]
		within(t, method, fit.Values[0], 300, 1e-4) // the compositions have six digits
	}
}

func TestPerfluorohexaneHexane(t *testing.T) {
	run := fittest.Run(t, `[parameters]
nrtl.perfluorohexane.hexane = { a = {}, b = {} }
nrtl.hexane.perfluorohexane = { a = {}, b = {} }
[[data]]
file = "$OUTSIDE/lle/perfluorohexane-hexane.csv"
kind = "lle"
components = ["perfluorohexane", "hexane"]
`)
	for _, quantity := range []string{"x", "xx"} {
		// A classical model cannot follow the flat top of a real gap any closer.
		if _, mae := firstScore(t, run, quantity); mae > 0.015 {
			t.Errorf("%s misses by %v", quantity, mae)
		}
	}
}

func TestTernarySplitWithoutItsThirdComponentIsTheBinary(t *testing.T) {
	const parameters = "[parameters]\nnrtl.a.b = { a = 3.20839, alpha = 0.2 }\nnrtl.b.a.a = 0.09843\nnrtl.a.c.a = 0.3\nnrtl.b.c.a = -0.2\n"
	text := parameters + "[[data]]\nfile = \"t.csv\"\nkind = \"lle\"\ncomponents = [\"a\", \"b\", \"c\"]\n"
	points := fittest.Run(t, text, "t.csv", "T [K],x a,x c,xx a,xx c\n278.15,0.3,0,0.9,0\n278.15,0.9,0.02,0.3,0.04\n278.15,0.2,0.6,0.3,0.6\n").Fits[0].Evaluation.Tables[0]
	within(t, "x", points.Calculated[0][0], 0.295, 1e-5)
	within(t, "xx", points.Calculated[3][0], 0.9478, 1e-5)
	if !(points.Calculated[0][1] > 0.8 && points.Calculated[3][1] < 0.4) || points.Solved[2] {
		t.Errorf("%v, solved %v", points.Calculated, points.Solved)
	}
}

func TestLiquidsOfAnEquationOfStateAreItsTieLine(t *testing.T) {
	job := func(kind, keys, table string) float64 {
		text := fmt.Sprintf("[model]\nfluid = \"cpa\"\n[[data]]\nfile = \"t.csv\"\nkind = %q\ncomponents = [\"CO2\", \"water\"]\n%s", kind, keys)
		return fittest.Run(t, text, "t.csv", table).Fits[0].Evaluation.Tables[0].Calculated[0][0]
	}
	const table = "T [K],P [MPa],x CO2\n288,10,0.03\n"
	if x := job("lle", "", table); !(math.Abs(x-job("vle", "predict = \"xy\"", table)) < 1e-11 && x < 0.05) {
		t.Errorf("x = %v", x)
	}
}
