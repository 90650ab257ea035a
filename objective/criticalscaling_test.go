package objective_test

import (
	"math"
	"testing"

	"github.com/thermofit/thermofit/internal/fittest"
	"github.com/thermofit/thermofit/internal/result"
)

// Pc in MPa, xc and equation 12 of Campestrini et al. 2022, from an independent NumPy implementation.
func TestScalingLawFindsTheEightCriticalPoints(t *testing.T) {
	want := [][3]string{
		{"7.013", "0.9546", "2.160"}, {"9.229", "0.9168", "1.162"}, {"10.541", "0.8941", "1.980"}, {"11.413", "0.8774", "2.936"},
		{"12.076", "0.8584", "1.684"}, {"12.558", "0.8335", "2.754"}, {"13.050", "0.7822", "1.943"}, {"11.811", "0.6569", "3.490"},
	}
	run := fittest.Example(t, "methane-neopentane-scaling")
	if len(run.Fits) != len(want) || run.Result.Status != result.Converged {
		t.Fatalf("%d fits, status %s", len(run.Fits), run.Result.Status)
	}
	for i, fit := range run.Fits {
		checkPrinted(t, "Pc", fittest.Value(t, fit, "scaling.Pc")/1e6, want[i][0])
		checkPrinted(t, "xc", fittest.Value(t, fit, "scaling.xc"), want[i][1])
		checkPrinted(t, "equation 12", 100*float64(fit.Result.Objective), want[i][2])
	}
}

func TestTrialPcBelowAMeasuredPressureGivesNoNaN(t *testing.T) {
	run := fittest.Run(t, "[parameters]\nscaling = { Pc = { min = 1e6, max = 2e7, start = 5e6 }, xc = {}, lambda1 = {}, lambda2 = {}, mu = {} }"+
		dataEntry("critical-scaling", "$DATA/methane-neopentane.csv", "where = 'isotherm == 212.59'", "nearest = 6", `residual = "relative"`, `loss = "absolute"`))
	fit := run.Fits[0]
	checkPrinted(t, "Pc", fittest.Value(t, fit, "scaling.Pc")/1e6, "7.013")

	evaluator, previous := fit.Problem.NewEvaluator(), math.Inf(1)
	variables := evaluator.Variables(fit.Values)
	for i, free := range fit.Problem.Free() {
		if free.Path != "scaling.Pc" {
			continue
		}
		for _, variables[i] = range []float64{1e6, 5e6, 6.9e6, 7.007e6, 7.013e6} {
			got := evaluator.Objective(variables)
			if !(got < previous) {
				t.Errorf("the objective is %g at Pc = %g Pa, and %g further off", got, variables[i], previous)
			}
			previous = got
		}
	}
	if previous > 1 {
		t.Errorf("the objective is still %g at the critical pressure", previous)
	}
}
