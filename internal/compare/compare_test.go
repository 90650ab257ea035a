package compare

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/thermofit/thermofit/internal/fittest"
	"github.com/thermofit/thermofit/internal/fitting"
)

const points = "x,y\n-2,1\n-1,3\n0,2\n1,5\n2,4\n0,3\n"

func fitted(t *testing.T, parameters, formula, keys, table string) *fitting.Run {
	t.Helper()
	return fittest.Run(t, "parameters = { "+parameters+" }\n[[data]]\nfile = 'd.csv'\nkind = 'formula'\npredict = 'y'\nformula = '"+formula+"'\n"+keys, "d.csv", table)
}

func compared(t *testing.T, a, b *fitting.Run) *Report {
	t.Helper()
	report, err := Compare([]string{"a", "b"}, []*fitting.Run{a, b})
	if err != nil {
		t.Fatal(err)
	}
	return report
}

// By hand, the mean leaves a sum of squares of 10, and the line, of slope 0.8, leaves 3.6.
func TestAICcOfAMeanAndALine(t *testing.T) {
	reordered := "y,x\n3,0\n4,2\n5,1\n2,0\n3,-1\n1,-2\n"
	report := compared(t, fitted(t, "a = {}", "a", "", points), fitted(t, "a = {}, b = {}", "a + b*x", "", reordered))
	for i, want := range []float64{6*math.Log(10.0/6) + 4 + 12.0/3, 6*math.Log(3.6/6) + 6 + 24.0/2} {
		if got := report.Runs[i]; !(math.Abs(float64(got.AICc)-want) < 1e-9) || got.Parameters != i+1 || report.Rows != 6 { // rounding
			t.Errorf("%+v, want an AICc of %v", got, want)
		}
	}
}

func TestNoAICcWhereItIsNotValid(t *testing.T) {
	base := fitted(t, "a = {}", "a", "", points)
	for reason, other := range map[string]*fitting.Run{
		"not fitted to the same rows": fitted(t, "a = {}", "a", "test = 'x > 1'", points),
		"residuals, losses":           fitted(t, "a = {}", "a", "residual = 'relative'", points),
		"rows that another run lacks": fitted(t, "a = {}", "a", "where = 'x < 2'", points),
		"has priors":                  fitted(t, "a = { prior = { mean = 3, sd = 1 } }", "a", "", points),
	} {
		report := compared(t, base, other)
		if report.Runs[0].AICc.Exists() || !slices.ContainsFunc(report.Notes, func(note string) bool { return strings.Contains(note, reason) }) {
			t.Errorf("%s: AICc %v, notes %q", reason, report.Runs[0].AICc, report.Notes)
		}
	}
}

func TestScoresAreOnTheSharedRows(t *testing.T) {
	report := compared(t, fitted(t, "a = {}", "a", "test = 'x > 1'", points), fitted(t, "a = {}", "a", "where = 'x > -2'\ntest = 'x > 0'", points))
	for _, run := range report.Runs {
		if s := run.Data[0].Value; s.Train.N != 3 || s.Mixed.N != 1 || s.Test.N != 1 || len(report.Warnings) != 1 {
			t.Errorf("%s: %+v, warnings %q", run.Run, s, report.Warnings)
		}
	}
}
