package optimizers

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestEveryMethodFindsRosenbrocksMinimum(t *testing.T) {
	for name, method := range allMethods {
		for lossName, loss := range map[string]lossFunc{"squares": nil, "absolute": absoluteLoss} {
			objective := fitting(2, loss, rosenbrock)
			for form, problem := range map[string]Problem{"bounds": boxed(objective, 2, -2, 3), "start": unbounded(objective, -1.2, 1)} {
				problem.Kinked = loss != nil
				result := mustMinimize(t, problem, method, Settings{Seed: 1})
				// 1e-6 is a hundred times the coarsest stopping size.
				if !floats.EqualApprox(result.X, []float64{1, 1}, 1e-6) || result.Stop != Converged {
					t.Errorf("%s, %s, with %s: %+v, stop %v", name, lossName, form, result.Point, result.Stop)
				}
			}
		}
	}
}

func TestEveryMethodLeavesTheRegionOfItsStart(t *testing.T) {
	problem := unbounded(fitting(2, nil, func(x []float64, i int) float64 { return x[i] - []float64{40, -25}[i] }), 1, 0)
	problem.Lower[0] = 0
	for name, method := range allMethods {
		if result := mustMinimize(t, problem, method, Settings{Seed: 1}); !floats.EqualApprox(result.X, []float64{40, -25}, 1e-6) {
			t.Errorf("%s: %v", name, result.X)
		}
	}
}

func TestAVariableHeldByABoundEqualsIt(t *testing.T) {
	for lossName, loss := range map[string]lossFunc{"squares": nil, "absolute": absoluteLoss} {
		problem := Problem{NewObjective: fitting(2, loss, rosenbrock), Lower: []float64{-2, -2}, Upper: []float64{0.7, 2}, Kinked: loss != nil}
		for name, method := range allMethods {
			// The value is flat to 1e-8 within 1e-5 of the valley's floor.
			if result := mustMinimize(t, problem, method, Settings{Seed: 2}); result.X[0] != 0.7 || math.Abs(result.X[1]-0.49) > 1e-4 {
				t.Errorf("%s, %s: %v", name, lossName, result.X)
			}
		}
	}
}

func TestEqualBoundsFixAVariable(t *testing.T) {
	problem := Problem{NewObjective: fitting(2, nil, rosenbrock), Lower: []float64{0.5, -2}, Upper: []float64{0.5, 2}}
	for name, method := range allMethods {
		if result := mustMinimize(t, problem, method, Settings{}); result.X[0] != 0.5 || math.Abs(result.X[1]-0.25) > 1e-4 {
			t.Errorf("%s: %v", name, result.X)
		}
	}
	problem.Lower[1], problem.Upper[1] = 0.25, 0.25
	if result := mustMinimize(t, problem, nil, Settings{}); result.Value != 0.25 || result.Evaluations != 1 || result.Stop != Converged {
		t.Errorf("with nothing to move: %+v", result)
	}
}

func rastrigin(x []float64) (sum float64) {
	for _, v := range x {
		sum += 10 + v*v - 10*math.Cos(2*math.Pi*v)
	}
	return sum
}

func goldsteinPrice(x []float64) float64 {
	a, b := x[0], x[1]
	return (1 + (a+b+1)*(a+b+1)*(19-14*a+3*a*a-14*b+6*a*b+3*b*b)) *
		(30 + (2*a-3*b)*(2*a-3*b)*(18-32*a+12*a*a+48*b-36*a*b+27*b*b))
}

func himmelblau(x []float64, i int) float64 {
	if i == 0 {
		return x[0]*x[0] + x[1] - 11
	}
	return x[0] + x[1]*x[1] - 7
}

func TestGlobalMethodsOnMultimodalFunctions(t *testing.T) {
	cases := map[string]struct {
		problem Problem
		minimum float64
	}{
		"Rastrigin":       {boxed(plain(rastrigin), 2, -5.12, 8.5), 0}, // off centre, since the middle is always tried
		"Goldstein-Price": {boxed(plain(goldsteinPrice), 2, -2, 2), 3},
	}
	for _, name := range []string{"hybrid", "genetic", "differential-evolution", "cma-es"} {
		for function, c := range cases {
			found := 0
			for seed := range uint64(20) {
				if mustMinimize(t, c.problem, allMethods[name], Settings{Seed: seed, Workers: 1}).Value < c.minimum+1e-6 {
					found++
				}
			}
			// No stochastic search is certain; bench/optimizers measures the rates.
			if found < 18 {
				t.Errorf("%s found the minimum of %s on %d of 20 seeds", name, function, found)
			}
		}
	}
}

func TestRivalsAreTheOtherMinima(t *testing.T) {
	result := mustMinimize(t, boxed(fitting(2, nil, himmelblau), 2, -5, 5), Hybrid{Starts: 20}, Settings{Seed: 1})
	if len(result.Rivals) != 3 || !slices.IsSortedFunc(result.Rivals, byValue) {
		t.Fatalf("Himmelblau's function has four minima; got %v and %v", result.Point, result.Rivals)
	}
	for _, rival := range result.Rivals {
		if rival.Value > 1e-10 || floats.Distance(rival.X, result.X, 2) < 1 {
			t.Errorf("rival %v of %v", rival, result.Point)
		}
	}
}

func TestHybridPrefersTheOptimumOfTheStart(t *testing.T) {
	problem := boxed(fitting(2, nil, himmelblau), 2, -5, 5)
	problem.Start = []float64{2.5, 2.5}
	for seed := range uint64(10) {
		if result := mustMinimize(t, problem, Hybrid{}, Settings{Seed: seed}); !floats.EqualApprox(result.X, []float64{3, 2}, 1e-9) {
			t.Errorf("seed %d: %v", seed, result.X)
		}
	}
	problem = boxed(plain(goldsteinPrice), 2, -2, 2)
	problem.Start = []float64{1.8, 0.2} // a local minimum of 84
	if result := mustMinimize(t, problem, Hybrid{}, Settings{}); math.Abs(result.Value-3) > 1e-9 {
		t.Errorf("a clearly better optimum lost: %v", result.Point)
	}
}

func TestHallOfFame(t *testing.T) {
	result := mustMinimize(t, boxed(plain(rastrigin), 3, -5.12, 8.5), Genetic{Generations: 15, HallOfFame: 7}, Settings{Seed: 1})
	hall := result.HallOfFame
	if len(hall) != 7 || hall[0].Value != result.Value || !slices.IsSortedFunc(hall, byValue) || result.Stop != Budget {
		t.Fatalf("%+v", result)
	}
	for i, p := range hall {
		if p.Value != rastrigin(p.X) || slices.ContainsFunc(hall[:i], func(q Point) bool { return slices.Equal(p.X, q.X) }) {
			t.Errorf("place %d: %v", i, p)
		}
	}
}

func TestHybridCrossesItsEndsAmongManyMinima(t *testing.T) {
	for seed := range uint64(5) {
		if result := mustMinimize(t, boxed(plain(rastrigin), 5, -5.12, 8.5), Hybrid{}, Settings{Seed: seed}); result.Value > 1e-9 {
			t.Errorf("seed %d: %v", seed, result.Point)
		}
	}
}

func TestASmallBudgetIsReportedAndStillPolished(t *testing.T) {
	result := mustMinimize(t, boxed(fitting(2, nil, himmelblau), 2, -5, 5), Hybrid{}, Settings{MaxEvaluations: 500})
	if result.Stop != Budget || result.Value > 1e-20 {
		t.Errorf("%+v, stop %v", result.Point, result.Stop)
	}
}
