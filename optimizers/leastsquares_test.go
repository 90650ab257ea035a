package optimizers

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func noisyLine(seed uint64, count int) (t, y []float64) {
	random := rand.New(rand.NewPCG(seed, 0))
	for range count {
		v := 10 * random.Float64()
		t, y = append(t, v), append(y, 2+0.5*v+random.NormFloat64()/(0.1+random.Float64()))
	}
	return t, y
}

// A least-absolute line passes through two of the points, so trying every pair gives the truth.
func TestAbsoluteLossFindsTheExactLine(t *testing.T) {
	for seed := range uint64(30) {
		ts, ys := noisyLine(seed, 15)
		ts, ys = append(ts, ts[:5]...), append(ys, ys[:5]...) // repeated rows, as a bootstrap makes
		problem := unbounded(fitting(len(ts), absoluteLoss, func(x []float64, i int) float64 { return x[0] + x[1]*ts[i] - ys[i] }), 1, 1)
		problem.Kinked = true
		value, want := problem.NewObjective().Value, math.Inf(1)
		for i := range 15 {
			for k := range i {
				slope := (ys[i] - ys[k]) / (ts[i] - ts[k])
				want = min(want, value([]float64{ys[i] - slope*ts[i], slope}))
			}
		}
		result := mustMinimize(t, problem, Local{}, Settings{})
		if math.Abs(result.Value/want-1) > 1e-9 || result.Evaluations > 60 { // ten times the stopping tolerance
			t.Errorf("seed %d: %.12g in %d evaluations, want %.12g", seed, result.Value, result.Evaluations, want)
		}
	}
}

func TestRobustAndMixedLossesAgreeWithTheSimplex(t *testing.T) {
	losses := map[string]lossFunc{
		"huber": func(_ int, r float64) (float64, float64) {
			if size := math.Abs(r); size > 0.1 {
				return 0.1 * (2*size - 0.1), 0.1 / size
			}
			return r * r, 1
		},
		"cauchy": func(_ int, r float64) (float64, float64) { return 4 * math.Log1p(r*r/4), 1 / (1 + r*r/4) },
		"mixed": func(i int, r float64) (float64, float64) {
			switch i % 3 {
			case 0:
				return 0.3 * r * r, 0.3
			case 1:
				return 0, 0
			}
			return 2 * math.Abs(r), 1 / math.Abs(r)
		},
	}
	for name, loss := range losses {
		for seed := range uint64(10) {
			ts, ys := noisyLine(seed, 40)
			problem := unbounded(fitting(len(ts), loss, func(x []float64, i int) float64 { return x[0]*math.Exp(x[1]*ts[i]) - ys[i] }), 2, 0.1)
			problem.Kinked = name == "mixed"
			got, want := mustMinimize(t, problem, LeastSquares{}, Settings{}), mustMinimize(t, problem, NelderMead{}, Settings{})
			if got.Value > want.Value*(1+1e-8) || got.Evaluations > 300 { // a hundred times the stopping tolerance
				t.Errorf("%s, seed %d: %.12g in %d evaluations, want %.12g", name, seed, got.Value, got.Evaluations, want.Value)
			}
		}
	}
}

func TestADifferenceAcrossACliffDoesNoHarm(t *testing.T) {
	for name, beyond := range map[string]float64{"penalty": 2e4, "NaN": math.NaN()} {
		problem := boxed(fitting(2, nil, func(x []float64, i int) float64 {
			if x[0] > 2 && i == 0 {
				return beyond
			}
			return rosenbrock(x, i)
		}), 2, -5, 5)
		problem.Start = []float64{2, 3}
		if result := mustMinimize(t, problem, LeastSquares{}, Settings{}); result.Value > 1e-20 || result.Evaluations > 100 {
			t.Errorf("%s: %+v in %d evaluations", name, result.Point, result.Evaluations)
		}
	}
}

func TestLocalFollowsACliffsEdge(t *testing.T) {
	// The nearest point to (2, 2) with x + 2y <= 3 is (1.4, 0.8).
	problem := boxed(fitting(2, nil, func(x []float64, i int) float64 {
		if excess := x[0] + 2*x[1] - 3; excess > 0 {
			return 2e4 + excess
		}
		return x[i] - 2
	}), 2, -5, 5)
	problem.Start = []float64{0, 0}
	// The simplex has a limited allowance here; least squares alone stops at (1, 1), with 2.
	if result := mustMinimize(t, problem, Local{}, Settings{}); result.Value > 1.8*(1+1e-4) {
		t.Errorf("%+v", result.Point)
	}
}

// chain is a least-squares problem with a curved valley in n variables, and a minimum of zero at (1, 1, ...).
func chain(n int) Problem {
	problem := boxed(fitting(2*(n-1), nil, rosenbrock), n, -2, 3)
	problem.Start = slices.Repeat([]float64{0.7}, n)
	return problem
}

func TestFiftyVariablesFromAGoodStart(t *testing.T) {
	// At 5 ms each, 30,000 evaluations take two and a half minutes.
	result := mustMinimize(t, chain(50), Hybrid{}, Settings{})
	if !floats.EqualApprox(result.X, slices.Repeat([]float64{1}, 50), 1e-9) || result.Evaluations > 30_000 || result.Stop != Converged {
		t.Errorf("%g in %d evaluations, stop %v", result.Value, result.Evaluations, result.Stop)
	}
}

func TestHybridIsExactWithManyCorners(t *testing.T) {
	ts, ys := noisyLine(1, 3*manyCorners)
	problem := boxed(fitting(len(ts), absoluteLoss, func(x []float64, i int) float64 { return x[0] + x[1]*ts[i] - ys[i] }), 2, -10, 10)
	problem.Kinked = true
	// The problem is convex, so the simplex and the rounded-off searches must end together.
	got, want := mustMinimize(t, problem, Hybrid{}, Settings{}), mustMinimize(t, problem, NelderMead{}, Settings{})
	if got.Value > want.Value*(1+1e-9) { // ten times the stopping tolerance
		t.Errorf("got %.12g, want %.12g", got.Value, want.Value)
	}
}

// With every residual positive there is no corner to stop at, and only curvature finds the minimum.
func TestAbsoluteLossAtASmoothMinimum(t *testing.T) {
	problem := boxed(fitting(4, absoluteLoss, func(x []float64, i int) float64 {
		return math.Cosh(math.Pow(4, float64(i)) * (x[i] + x[(i+1)%4]/2 - 0.3))
	}), 4, -1, 1)
	problem.Kinked, problem.Start = true, []float64{0.5, 0.1, 0.25, 0.05}
	if result := mustMinimize(t, problem, LeastSquares{}, Settings{}); result.Value > 4+1e-7 || result.Evaluations > 400 {
		t.Errorf("%+v in %d evaluations", result.Point, result.Evaluations)
	}
}
