package optimizers

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// cornerSlopes returns c for each residual whose loss is c|r| near zero, and 0 for the others,
// and how many there are of the first kind.
func cornerSlopes(loss func(int, float64) (float64, float64), count int) (slopes []float64, corners int) {
	const small = 0x1p-60
	slopes = make([]float64, count)
	for i := range count {
		near, _ := loss(i, small)
		twice, _ := loss(i, 2*small)
		if near > 0 && math.Abs(twice/near-2) < 0.01 {
			corners++
			slopes[i] = near / small
		}
	}
	return slopes, corners
}

// A cornerSolver finds a linear model's step when some losses are c|e|, with e = r + J × step.
// That is a convex quadratic program, solved by a primal-dual interior-point method, which is
// untroubled by repeated rows and needs about as many iterations for any number of them.
//
// Each e is split into positive parts, e = plus - minus, and has a multiplier u between -c and c.
// The central path is plus (c - u) = minus (c + u) = below (step - low) = above (high - step) = mu.
type cornerSolver struct {
	*linearModel
	rows         []cornerRow
	below, above []float64 // multipliers of the limits
	stiffness    []float64 // du/de along the path
	force        []float64
}

type cornerRow struct {
	index             int
	plus, minus       float64
	under, over       float64 // c - u and c + u
	byUnder, byOver   float64 // their reciprocals
	dU, dPlus, dMinus float64
}

func newCornerSolver(m *linearModel) *cornerSolver {
	short, long := matrix(2, m.run.size()), matrix(2, m.run.residualCount)
	s := &cornerSolver{linearModel: m, below: short[0], above: short[1], stiffness: long[0], force: long[1]}
	s.rows = make([]cornerRow, 0, m.run.corners)
	for i, c := range m.run.slopes {
		if c > 0 {
			s.rows = append(s.rows, cornerRow{index: i})
		}
	}
	return s
}

// solve sets the model's step, and returns the fall in loss that it promises.
func (s *cornerSolver) solve(base []float64, damping float64) float64 {
	const maxIterations = 80
	before := s.absolute(base)
	size := before + floats.Dot(floats.MulTo(s.scratch, s.weights, base), base)
	pairs := float64(2 * (len(s.rows) + len(s.step)))
	gap := s.enter(base, size)
	centring, infeasible := 0.1, 1.0
	for range maxIterations {
		mu := centring * gap / pairs
		s.newton(damping, mu)
		fraction := s.longest(mu)
		if !(fraction > 0) {
			break
		}
		gap, infeasible = s.take(fraction, mu), infeasible*(1-fraction)
		centring = min(max((1-fraction)*(1-fraction), 0.02), 0.5)
		promised := before - s.absolute(s.predicted) - s.quadratic(s.step)
		if enough := max(1e-3*promised, 1e-12*size); gap < enough && infeasible < 1e-4 {
			break
		}
	}
	s.landOnLimits()
	copy(s.predicted, base)
	s.apply(s.predicted, s.step, 1)
	return before - s.absolute(s.predicted) - s.quadratic(s.step)
}

// absolute is the sum of the losses with corners.
func (s *cornerSolver) absolute(residuals []float64) float64 {
	var sum float64
	for i, c := range s.run.slopes {
		sum += c * math.Abs(residuals[i])
	}
	return sum
}

// enter chooses a first point inside all limits, and returns its duality gap.
func (s *cornerSolver) enter(base []float64, size float64) float64 {
	for j := range s.step {
		margin := 0.01 * (s.high[j] - s.low[j])
		s.step[j] = min(max(0, s.low[j]+margin), s.high[j]-margin)
	}
	copy(s.predicted, base)
	s.apply(s.predicted, s.step, 1)
	mu := max(size, s.absolute(s.predicted)) / float64(len(s.rows))
	gap := 2 * mu * float64(len(s.step))
	for j, d := range s.step {
		s.below[j], s.above[j] = mu/(d-s.low[j]), mu/(s.high[j]-d)
	}
	for k := range s.rows {
		row := &s.rows[k]
		c, e := s.run.slopes[row.index], s.predicted[row.index]
		row.under, row.over, row.plus, row.minus = c, c, max(e, 0)+mu/c, max(-e, 0)+mu/c
		gap += c * (row.plus + row.minus)
	}
	return gap
}

// newton finds the direction towards the central path at mu. It leaves J × direction in scratch.
func (s *cornerSolver) newton(damping, mu float64) {
	for k := range s.rows {
		row := &s.rows[k]
		both := 1 / (row.under * row.over)
		row.byUnder, row.byOver = row.over*both, row.under*both
		stiffness := 1 / (row.plus*row.byUnder + row.minus*row.byOver)
		row.dU = stiffness * (s.predicted[row.index] - mu*(row.byUnder-row.byOver))
		s.stiffness[row.index], s.force[row.index] = stiffness, (row.over-row.under)/2+row.dU
	}
	s.gram(s.system, s.stiffness, s.scratch)
	for j, d := range s.step {
		byLow, byHigh := 1/(d-s.low[j]), 1/(s.high[j]-d)
		for k := range j + 1 {
			s.system[j][k] += 2 * s.normal[j][k]
		}
		s.system[j][j] += 2*damping + s.below[j]*byLow + s.above[j]*byHigh
		s.direction[j] = mu*(byLow-byHigh) - 2*s.slope(j, damping) - floats.Dot(s.force, s.columns[j])
	}
	solveSymmetric(s.system, s.direction)
	clear(s.scratch)
	s.apply(s.scratch, s.direction, 1)
	for k := range s.rows {
		row := &s.rows[k]
		row.dU += s.stiffness[row.index] * s.scratch[row.index]
		row.dPlus = (mu+row.plus*row.dU)*row.byUnder - row.plus
		row.dMinus = (mu-row.minus*row.dU)*row.byOver - row.minus
	}
}

// limitChanges returns the Newton changes of the multipliers of variable j's limits.
func (s *cornerSolver) limitChanges(j int, mu float64) (below, above float64) {
	d := s.direction[j]
	return (mu-s.below[j]*d)/(s.step[j]-s.low[j]) - s.below[j], (mu+s.above[j]*d)/(s.high[j]-s.step[j]) - s.above[j]
}

// longest is the fraction of the Newton step that keeps everything positive, or 0 if it is not finite.
func (s *cornerSolver) longest(mu float64) float64 {
	const margin = 0.995
	fraction := 1 / margin
	keep := func(v, change float64) {
		if v+fraction*change < 0 {
			fraction = -v / change
		}
	}
	for k := range s.rows {
		row := &s.rows[k]
		keep(row.plus, row.dPlus)
		keep(row.minus, row.dMinus)
		keep(row.under, -row.dU)
		keep(row.over, row.dU)
	}
	for j, d := range s.direction {
		below, above := s.limitChanges(j, mu)
		if math.IsInf(finite(d+below+above), 1) {
			return 0
		}
		keep(s.step[j]-s.low[j], d)
		keep(s.high[j]-s.step[j], -d)
		keep(s.below[j], below)
		keep(s.above[j], above)
	}
	return margin * fraction
}

// take moves by a fraction of the Newton step, and returns the new duality gap.
func (s *cornerSolver) take(fraction, mu float64) float64 {
	var gap float64
	for k := range s.rows {
		row := &s.rows[k]
		row.plus += fraction * row.dPlus
		row.minus += fraction * row.dMinus
		row.under -= fraction * row.dU
		row.over += fraction * row.dU
		gap += row.plus*row.under + row.minus*row.over
	}
	for j, d := range s.direction {
		below, above := s.limitChanges(j, mu)
		s.below[j] += fraction * below
		s.above[j] += fraction * above
		s.step[j] += fraction * d
		gap += s.below[j]*(s.step[j]-s.low[j]) + s.above[j]*(s.high[j]-s.step[j])
	}
	floats.AddScaled(s.predicted, fraction, s.scratch)
	return gap
}

// landOnLimits finishes the approach to a limit, which an interior method never quite reaches.
func (s *cornerSolver) landOnLimits() {
	near := 1e-5 * floats.Norm(s.step, math.Inf(1))
	for j, d := range s.step {
		if d-s.low[j] < near {
			s.step[j] = s.low[j]
		} else if s.high[j]-d < near {
			s.step[j] = s.high[j]
		}
	}
}
