package equilibrium

import (
	"math"

	"github.com/thermofit/thermofit/internal/cacheline"
)

func allocate(n int, vectors ...*[]float64) {
	for _, vector := range vectors {
		*vector = cacheline.Floats(n)
	}
}

func clamp(value, limit float64) float64 { return max(-limit, min(limit, value)) }

// largest is the maximum norm, or NaN if any value is.
func largest(values []float64) (norm float64) {
	for _, value := range values {
		norm = max(norm, math.Abs(value))
	}
	return norm
}

// normalize scales x to add up to one, and returns the sum that it had.
func normalize(x []float64) (sum float64) {
	for _, xi := range x {
		sum += xi
	}
	for i := range x {
		x[i] /= sum
	}
	return sum
}

// linearSystem solves the few equations of a Newton step; gonum's solvers would allocate.
type linearSystem struct{ jacobian, rows [][]float64 }

func newLinearSystem(size int) (l linearSystem) {
	for range size {
		l.jacobian, l.rows = append(l.jacobian, cacheline.Floats(size)), append(l.rows, cacheline.Floats(size+1))
	}
	return l
}

// setColumn sets column j of the Jacobian from residuals a finite difference apart.
func (l linearSystem) setColumn(j int, shifted, base []float64) {
	for i := range base {
		l.jacobian[i][j] = (shifted[i] - base[i]) / difference
	}
}

// update is Broyden's, after a whole step that left this residual.
func (l linearSystem) update(step, residual []float64) {
	length := 0.0
	for _, value := range step {
		length += value * value
	}
	for i, r := range residual {
		for j, value := range step {
			l.jacobian[i][j] += r / length * value
		}
	}
}

// solve writes the step that cancels residual, by elimination with partial pivoting.
func (l linearSystem) solve(residual, step []float64) bool {
	n := len(residual)
	rows := l.rows[:n]
	for i, r := range residual {
		copy(rows[i], l.jacobian[i][:n])
		rows[i][n] = -r
	}
	for k := range n {
		for i := k + 1; i < n; i++ {
			if math.Abs(rows[i][k]) > math.Abs(rows[k][k]) {
				rows[i], rows[k] = rows[k], rows[i]
			}
		}
		for _, row := range rows[k+1:] {
			factor := row[k] / rows[k][k]
			for j := k + 1; j <= n; j++ {
				row[j] -= factor * rows[k][j]
			}
		}
	}
	for i := n - 1; i >= 0; i-- {
		sum := rows[i][n]
		for j := i + 1; j < n; j++ {
			sum -= rows[i][j] * step[j]
		}
		step[i] = sum / rows[i][i]
	}
	return largest(step) < math.Inf(1)
}

// findRoot is the secant method, kept inside a bracket once it has one, in steps of at most stride.
// f is NaN where it is undefined, and its latest call is at the root. The gap is the least |f| seen.
func findRoot(x, stride float64, f func(float64) float64) (root, gap float64, ok bool) {
	y := f(x)
	if math.IsNaN(y) {
		return x, 10, false
	}
	gap = math.Abs(y)
	opposite, step, stalls := math.NaN(), 1e-5*stride, 0
	for range 80 {
		if math.Abs(y) < tolerance/10 {
			return x, 0, true
		}
		next := f(x + step)
		if math.IsNaN(next) {
			if step, stalls = step/3, stalls+1; stalls > 12 {
				break
			}
			continue
		}
		if next*y < 0 {
			opposite = x
		} else if math.IsNaN(opposite) && math.Abs(next) > gap {
			if stalls++; stalls > 12 {
				break
			}
		}
		x, y, step = x+step, next, clamp(-next*step/(next-y), stride)
		gap = min(gap, math.Abs(y))
		if !(math.Abs(step) > 1e-14*max(1, math.Abs(x))) || math.Abs(opposite-x) < 1e-13 {
			// Rounding, or else a jump across zero, which is no root.
			return x, gap, math.Abs(y) < 1e-9
		}
		if part := step / (opposite - x); part <= 0 || part >= 1 {
			step = (opposite - x) / 2
		}
	}
	return x, gap, false
}
