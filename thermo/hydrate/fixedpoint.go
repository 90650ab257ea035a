package hydrate

import (
	"math"

	"github.com/thermofit/thermofit/internal/cacheline"
)

// fixedPoint solves u = F(u) for a few logarithms by Broyden's method, from plain substitution.
type fixedPoint struct {
	u, residual, previous, step, guess, row []float64
	inverse                                 []float64 // of I - dF/du, by rows
}

func newFixedPoint(n int) *fixedPoint {
	zeros := func() []float64 { return cacheline.Floats(n) }
	return &fixedPoint{zeros(), zeros(), zeros(), zeros(), zeros(), zeros(), cacheline.Floats(n * n)}
}

// solve starts from p.u. The map writes F(u), or turns down u; its last call is at the solution.
func (p *fixedPoint) solve(F func(u, next []float64) bool) bool {
	const tolerance, longestStep, mostSteps, mostRetreats = 1e-11, 1.5, 50, 6
	n := len(p.u)
	near, retreats := false, 0
	for iteration := range mostSteps {
		if !F(p.u, p.residual) {
			if retreats++; iteration == 0 || retreats > mostRetreats {
				return false
			}
			for i := range p.u {
				p.step[i] /= 2
				p.u[i] -= p.step[i]
			}
			continue
		}
		for i, u := range p.u {
			p.residual[i] -= u
		}
		size := largestOf(p.residual)
		if !(size > tolerance) {
			return size <= tolerance
		}
		if near {
			p.update()
		} else {
			clear(p.inverse)
			for i := range n {
				p.inverse[i*n+i] = 1
			}
		}
		near = size < 1
		p.multiply(p.residual, p.step)
		shrink := longestStep / max(longestStep, largestOf(p.step))
		for i := range p.u {
			p.step[i] *= shrink
			p.u[i] += p.step[i]
		}
		copy(p.previous, p.residual)
	}
	return false
}

// update makes the inverse explain the last step.
func (p *fixedPoint) update() {
	n := len(p.u)
	for i, r := range p.residual {
		p.previous[i] -= r
	}
	p.multiply(p.previous, p.guess)
	clear(p.row)
	overlap := 0.0
	for i, step := range p.step {
		overlap += step * p.guess[i]
		for j := range p.row {
			p.row[j] += step * p.inverse[i*n+j]
		}
	}
	for i, step := range p.step {
		correction := (step - p.guess[i]) / overlap
		for j, r := range p.row {
			p.inverse[i*n+j] += correction * r
		}
	}
}

func (p *fixedPoint) multiply(vector, product []float64) {
	for i := range product {
		sum := 0.0
		for j, v := range vector {
			sum += p.inverse[i*len(vector)+j] * v
		}
		product[i] = sum
	}
}

func largestOf(values []float64) (size float64) {
	for _, v := range values {
		size = max(size, math.Abs(v))
	}
	return size
}
