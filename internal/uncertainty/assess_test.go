package uncertainty

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/thermofit/thermofit/internal/fittest"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/result"
)

func assessed(t testing.TB, job string, files ...string) *fitting.Run {
	t.Helper()
	run := fittest.Run(t, job, files...)
	Assess(run)
	return run
}

const line = "parameters = { a = { start = 1 }, b = { start = 1 } }\n[[data]]\nfile = 'd.csv'\nkind = 'formula'\nformula = 'a + b*x'\npredict = 'y'\n"

func TestMissingErrorsHaveAReason(t *testing.T) {
	for _, c := range []struct{ name, job, table, note string }{
		{"a line at one temperature", line, "x,y\n300,1.1\n300,0.9\n300,1.05\n300,1\n", notIdentifiable},
		{"a line through two points", line, "x,y\n1,1.1\n2,2.3\n", noFreedom},
		{"kij(T) at one temperature", "parameters.kij.methane.ethane = { k0 = {}, k1 = {} }\n[[data]]\nfile = 'd.csv'\nkind = 'vle'\ncomponents = ['methane', 'ethane']",
			"T [K],P [MPa],x methane\n200,1.1,0.2\n200,2.1,0.4\n200,3.0,0.6\n200,1.55,0.3\n", notIdentifiable},
		{"a kij held by its bound", "parameters.kij.methane.neopentane.k0 = { min = 0.05, max = 0.2 }\n[[data]]\nfile = '$DATA/methane-neopentane.csv'\n" +
			"kind = 'vle'\ncomponents = ['methane', 'neopentane']\nwhere = 'P < 6e6'", "", onBound},
	} {
		run := assessed(t, c.job, "d.csv", c.table)
		for _, p := range run.Fits[0].Result.Parameters {
			if e := p.Value.Errors; e.Note != c.note || e.Stderr.Exists() || e.Interval != nil || e.Identifiable == (c.note == notIdentifiable) {
				t.Errorf("%s: %s has %+v", c.name, p.Name, e)
			}
			if !slices.ContainsFunc(run.Result.Warnings, func(w string) bool { return strings.Contains(w, p.Name) && strings.Contains(w, c.note) }) {
				t.Errorf("%s: the warnings are %q", c.name, run.Result.Warnings)
			}
		}
	}
}

func TestMethylcyclohexaneIsAValley(t *testing.T) {
	run := fittest.Example(t, "methylcyclohexane")
	Assess(run)
	valleys := run.Fits[0].Result.Valleys
	if len(valleys) != 1 || len(valleys[0].Parameters) != 2 || !strings.Contains(valleys[0].Text, "the data fix epsilon + ") || !strings.Contains(valleys[0].Text, "neither alone") {
		t.Errorf("%+v", valleys)
	}
}

// Pearson's points with York's weights; the answers are those of York et al., Am. J. Phys. 72, 367 (2004).
func TestErrorsInBothVariablesGiveYorksLine(t *testing.T) {
	table := "x,y,u x,u y\n"
	for _, p := range [][4]float64{
		{0, 5.9, 1000, 1}, {0.9, 5.4, 1000, 1.8}, {1.8, 4.4, 500, 4}, {2.6, 4.6, 800, 8}, {3.3, 3.5, 200, 20},
		{4.4, 3.7, 80, 20}, {5.2, 2.8, 60, 70}, {6.1, 2.8, 20, 70}, {6.5, 2.4, 1.8, 100}, {7.4, 1.5, 1, 500},
	} {
		table += fmt.Sprintf("%v,%v,%v,%v\n", p[0], p[1], 1/math.Sqrt(p[2]), 1/math.Sqrt(p[3]))
	}
	fit := assessed(t, line+"residual = 'sigma'", "d.csv", table).Fits[0].Result
	a, b := fit.Parameters.Get("a"), fit.Parameters.Get("b")
	for i, pair := range [][2]result.Number{
		{result.Number(a.Value), 5.479910}, {result.Number(b.Value), -0.480533}, {a.Stderr, 0.294971}, {b.Stderr, 0.057985}, {fit.Objective, 11.866353},
	} {
		if !(math.Abs(float64(pair[0]-pair[1])) < 1e-6) { // the digits given
			t.Errorf("number %d is %v, want %v", i, pair[0], pair[1])
		}
	}
}

// The mean of n values of known variance, with a normal prior, has a closed form.
func TestAPriorIsOneMoreObservation(t *testing.T) {
	run := assessed(t, "parameters.a = { prior = { mean = 2, sd = 0.25 } }\n[[data]]\nfile = 'd.csv'\nkind = 'formula'\nformula = 'a'\npredict = 'y'\nresidual = 'sigma'",
		"d.csv", "y,u y\n1,0.5\n2,0.5\n1.2,0.5\n1.8,0.5\n")
	if a := run.Fits[0].Result.Parameters[0].Value; math.Abs(a.Value-1.75) > 1e-8 || !(math.Abs(float64(a.Stderr)-1/math.Sqrt(32)) < 1e-8) { // the search's resolution
		t.Errorf("%+v", a)
	}
}

func TestAMirroredOptimumIsARival(t *testing.T) {
	run := assessed(t, "parameters.a = { min = -5, max = 5 }\n[[data]]\nfile = 'd.csv'\nkind = 'formula'\nformula = 'a*a*x'\npredict = 'y'", "d.csv", "x,y\n1,4.1\n2,7.9\n3,12.1\n4,15.9\n")
	fit := run.Fits[0].Result
	if len(fit.Rivals) != 1 || math.Abs(fit.Rivals[0].Parameters[0].Value+fit.Parameters[0].Value.Value) > 1e-3 { // a rival is not polished
		t.Errorf("%+v beside %+v", fit.Rivals, fit.Parameters)
	}
}
