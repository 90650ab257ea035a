package suggest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/thermofit/thermofit/internal/fittest"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/uncertainty"
)

func planned(t *testing.T, run *fitting.Run, options Options) (plan *Plan, conditions []float64) {
	t.Helper()
	report, err := Suggest(run, options)
	if err != nil {
		t.Fatal(err)
	}
	for _, point := range report.Plans[0].Points {
		conditions = append(conditions, float64(point.Conditions[0].Value))
	}
	slices.Sort(conditions)
	return report.Plans[0], conditions
}

// The best design for a line is known: its two ends.
func TestALineIsMeasuredAtItsEnds(t *testing.T) {
	run := fittest.Run(t, "parameters = { a = {}, b = {} }\n[[data]]\nfile = 'd.csv'\nkind = 'formula'\nformula = 'a + b*x'\npredict = 'y'", "d.csv", "x,y\n-0.1,1\n0,1.2\n0.1,1.1\n")
	uncertainty.Assess(run)
	if _, got := planned(t, run, Options{Ranges: []string{"x=-1:1"}, Count: 2}); !slices.Equal(got, []float64{-1, 1}) {
		t.Errorf("x = %v", got)
	}
}

// Simulated measurements are added at the suggested temperatures and at evenly spaced ones, and refitted.
func TestSuggestedPointsBeatEvenlySpacedOnes(t *testing.T) {
	const trials, count = 100, 4
	const job = "parameters.antoine.neopentane = { A = {}, B = {}, C = {} }\noptimizer.method = 'least-squares'\n" +
		"[[data]]\nfile = 'd.csv'\nkind = 'vapor-pressure'\ncomponents = ['neopentane']\n"
	random := rand.New(rand.NewPCG(7, 8))
	draw := func(n int) (errors []float64) {
		for range n {
			errors = append(errors, 0.002*random.NormFloat64())
		}
		return errors
	}
	rows := func(temperatures, errors []float64) (text string) {
		for i, T := range temperatures {
			text += fmt.Sprintf("%v,%v\n", T, math.Exp(21-2500/(T-40)+errors[i]))
		}
		return text
	}
	// size is the mean logarithm of the intervals' widths.
	fit := func(table string) (run *fitting.Run, size, stderr float64) {
		run = fittest.Run(t, job, "d.csv", "T [K],P [Pa]\n"+table)
		uncertainty.Assess(run)
		for _, p := range run.Fits[0].Result.Parameters {
			size += math.Log(float64(p.Value.Interval.High-p.Value.Interval.Low)) / 3
			stderr += math.Log(float64(p.Value.Stderr)) / 3
		}
		return run, size, stderr
	}
	var suggested, even, promised, kept float64
	for range trials {
		measured, errors := rows([]float64{290, 294, 298, 302, 306, 310, 314, 318, 322, 326, 330, 334}, draw(12)), draw(count)
		run, before, stderr := fit(measured)
		plan, temperatures := planned(t, run, Options{Ranges: []string{"T=260:380K"}, Count: count})
		_, after, stderrAfter := fit(measured + rows(temperatures, errors))
		_, afterEven, _ := fit(measured + rows([]float64{260, 300, 340, 380}, errors))
		suggested, even = suggested+(after-before)/trials, even+(afterEven-before)/trials
		promised, kept = promised+math.Log(1-float64(plan.Points[count-1].Shrink)/100)/trials, kept+(stderrAfter-stderr)/trials
	}
	t.Logf("the intervals shrink to %.1f %% with the suggested points and to %.1f %% with even ones; the errors to %.1f %%, where %.1f %% was promised",
		100*math.Exp(suggested), 100*math.Exp(even), 100*math.Exp(kept), 100*math.Exp(promised))
	// Each mean has a standard error of about 0.015, from the estimated scatter.
	if !(suggested < even-0.1) || !(math.Abs(kept-promised) < 0.06) {
		t.Fail()
	}
}
