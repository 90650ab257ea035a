package optimizers

import (
	"math"
	"slices"
	"testing"
)

var allMethods = map[string]Method{
	"hybrid": Hybrid{}, "local": Local{}, "nelder-mead": NelderMead{}, "least-squares": LeastSquares{},
	"genetic": Genetic{}, "differential-evolution": DifferentialEvolution{}, "cma-es": CMAES{},
}

type lossFunc = func(i int, r float64) (loss, weight float64)

func absoluteLoss(_ int, r float64) (float64, float64) { return math.Abs(r), 0.5 / math.Abs(r) }

// fitting builds an objective from count residuals.
func fitting(count int, loss lossFunc, residual func(x []float64, i int) float64) func() Objective {
	return func() Objective {
		buffer := make([]float64, count)
		residuals := func(x []float64) []float64 {
			for i := range buffer {
				buffer[i] = residual(x, i)
			}
			return buffer
		}
		value := func(x []float64) (sum float64) {
			for i, r := range residuals(x) {
				term := r * r
				if loss != nil {
					term, _ = loss(i, r)
				}
				sum += term
			}
			return sum
		}
		return Objective{Value: value, Residuals: residuals, Loss: loss}
	}
}

func plain(f func([]float64) float64) func() Objective {
	return func() Objective { return Objective{Value: f} }
}

func boxed(objective func() Objective, n int, lower, upper float64) Problem {
	return Problem{NewObjective: objective, Lower: slices.Repeat([]float64{lower}, n), Upper: slices.Repeat([]float64{upper}, n)}
}

func unbounded(objective func() Objective, start ...float64) Problem {
	p := boxed(objective, len(start), math.Inf(-1), math.Inf(1))
	p.Start = start
	return p
}

func mustMinimize(t testing.TB, p Problem, m Method, s Settings) Result {
	t.Helper()
	result, err := Minimize(t.Context(), p, m, s)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// rosenbrock has two residuals for each pair of neighbours, all zero at (1, 1, ...).
func rosenbrock(x []float64, i int) float64 {
	if j := i / 2; i%2 == 0 {
		return 10 * (x[j+1] - x[j]*x[j])
	}
	return 1 - x[i/2]
}
