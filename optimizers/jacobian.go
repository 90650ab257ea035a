package optimizers

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Relative difference steps. They are longer than rounding alone would ask for, since an
// objective with solvers inside is noisier than that.
const (
	forwardStep = 1e-7
	centralStep = 1e-5
)

// A jacobian holds the derivatives of the residuals by the scaled variables.
type jacobian struct {
	run     *evaluator
	columns [][]float64
	scales  []float64

	// What the columns' tasks share.
	column     task
	x, base    []float64
	reach      []float64
	central    bool
	cliff      float64 // a change of a residual above this may be a jump
	shifted    []Point // each column's own copy of x
	bothSides  []bool
	otherSides chan []float64 // spare vectors of residuals
}

func (jac *jacobian) allocate(run *evaluator) {
	n := run.size()
	*jac = jacobian{run: run, columns: matrix(n, run.residualCount), scales: make([]float64, n),
		shifted: run.points(n), bothSides: make([]bool, n), otherSides: make(chan []float64, n)}
	jac.column = jac.differentiate
}

// measure fills the columns at x, where the residuals are base, and updates reach. It reports
// whether the budget allowed that.
func (jac *jacobian) measure(p *probe, x, base, reach []float64, central bool) bool {
	run := jac.run
	if !p.affords(2 * len(x)) {
		return false
	}
	jac.x, jac.base, jac.reach, jac.central = x, base, reach, central
	jac.cliff = 0.1 * floats.Norm(base, math.Inf(1))
	if b := run.share(p.worker, len(x), 1, jac.column); b != nil {
		b.helpers.Wait()
	}
	norm := math.Sqrt(floats.Dot(base, base))
	for j, column := range jac.columns {
		if p.used++; jac.bothSides[j] {
			p.used++
		}
		scale := run.scale(j, x[j])
		reach[j] = scale
		if slope := math.Sqrt(floats.Dot(column, column)); slope*scale > norm {
			reach[j] = max(norm/slope, 1e-5*scale)
		}
		if !run.bounded(j) {
			scale = max(math.Abs(x[j]), reach[j])
		}
		jac.scales[j] = scale
		floats.Scale(scale, column)
	}
	return !run.halted()
}

// differentiate fills column j from one side of x, or from two if the differences are central or
// the first side looks like the far side of a cliff.
func (jac *jacobian) differentiate(w *worker, j int) {
	column := jac.columns[j]
	first, second := jac.offsets(j)
	first = jac.change(w, j, first, column)
	jac.bothSides[j] = jac.central
	for _, change := range column {
		jac.bothSides[j] = jac.bothSides[j] || !(math.Abs(change) <= jac.cliff)
	}
	if !jac.bothSides[j] {
		for i := range column {
			column[i] = finiteOrZero(column[i] / first)
		}
		return
	}
	var other []float64
	select {
	case other = <-jac.otherSides:
	default:
		other = make([]float64, len(column))
	}
	second = jac.change(w, j, second, other)
	for i := range column {
		a, b := column[i]/first, other[i]/second
		switch {
		case jac.jumps(column[i], a, b):
			column[i] = finiteOrZero(b)
		case jac.jumps(other[i], b, a):
			column[i] = finiteOrZero(a)
		default:
			column[i] = finiteOrZero((a*second - b*first) / (second - first)) // the parabola's slope at x
		}
	}
	jac.otherSides <- other
}

// jumps reports whether a change, with its slope, is a discontinuity, given the other side's slope.
func (jac *jacobian) jumps(change, slope, otherSlope float64) bool {
	return math.IsNaN(slope) || math.Abs(change) > jac.cliff && math.Abs(slope) > 10*math.Abs(otherSlope)
}

// offsets returns two moves of variable j within its bounds: opposite ones where there is room.
func (jac *jacobian) offsets(j int) (first, second float64) {
	run, v := jac.run, jac.x[j]
	h := forwardStep
	if jac.central {
		h = centralStep
	}
	h = min(h*max(math.Abs(v), jac.reach[j]), (run.upper[j]-run.lower[j])/4)
	switch {
	case v+h > run.upper[j]:
		return -h, -2 * h
	case v-h < run.lower[j]:
		return h, 2 * h
	}
	return h, -h
}

// change writes into dst how the residuals alter when variable j moves by about offset, and
// returns the exact move.
func (jac *jacobian) change(w *worker, j int, offset float64, dst []float64) float64 {
	x := jac.shifted[j].X
	copy(x, jac.x)
	x[j] = jac.run.clamp(j, x[j]+offset)
	w.residuals(dst, x)
	floats.Sub(dst, jac.base)
	return x[j] - jac.x[j]
}

// apply adds factor × J × step to dst.
func (jac *jacobian) apply(dst, step []float64, factor float64) {
	for j, column := range jac.columns {
		floats.AddScaled(dst, factor*step[j], column)
	}
}

// gram writes the lower triangle of Jᵀ diag(weights) J into dst.
func (jac *jacobian) gram(dst [][]float64, weights, scratch []float64) {
	for j, column := range jac.columns {
		floats.MulTo(scratch, weights, column)
		for k := range j + 1 {
			dst[j][k] = floats.Dot(scratch, jac.columns[k])
		}
	}
}

// finiteOrZero drops a derivative that could not be measured, or whose square would overflow.
func finiteOrZero(v float64) float64 {
	if math.Abs(v) < 1e150 {
		return v
	}
	return 0
}
