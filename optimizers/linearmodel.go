package optimizers

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// The longest step of one variable, in scales.
const (
	longestBounded   = 0.5
	longestUnbounded = 10
)

// manyCorners is the number of residuals with a corner, per variable, from which they may be rounded off.
const manyCorners = 200

// A linearModel finds the damped step that is best for the residuals r + J × step. It is working
// memory: nothing in it outlives an iteration.
type linearModel struct {
	jacobian
	worker    *worker
	low, high []float64 // limits of the step
	step      []float64

	// The smooth losses add stepᵀ normal step + 2 gradientᵀ step.
	normal   [][]float64
	gradient []float64
	weights  []float64
	stale    bool // normal does not match the columns and weights

	// Losses with a corner go to the corner solver, unless they are rounded off within a width of
	// zero and reweighted like the others. With many rows that is nearly as good and far cheaper.
	corner   *cornerSolver
	rounding float64
	bend     [][]float64 // the learnt curvature, or nil

	system                         [][]float64
	direction, previous, earlier   []float64
	free                           []int
	held                           []bool
	predicted, scratch             []float64
	trial, other                   Point
	trialResiduals, otherResiduals []float64
}

func (run *evaluator) borrowModel() *linearModel {
	run.modelsLock.Lock()
	defer run.modelsLock.Unlock()
	if last := len(run.models) - 1; last >= 0 {
		m := run.models[last]
		run.models = run.models[:last]
		return m
	}
	n := run.size()
	short, long, points := matrix(7, n), matrix(5, run.residualCount), run.points(2)
	m := &linearModel{
		low: short[0], high: short[1], step: short[2], gradient: short[3], direction: short[4], previous: short[5], earlier: short[6],
		weights: long[0], predicted: long[1], scratch: long[2], trialResiduals: long[3], otherResiduals: long[4],
		normal: matrix(n, n), system: matrix(n, n), held: make([]bool, n), trial: points[0], other: points[1],
	}
	m.allocate(run)
	return m
}

func (run *evaluator) returnModel(m *linearModel) {
	run.modelsLock.Lock()
	defer run.modelsLock.Unlock()
	run.models = append(run.models, m)
}

// linearize builds the model at x, and reports whether the budget allowed that.
func (m *linearModel) linearize(p *probe, state *marquardt, x []float64, rough bool) bool {
	if !m.measure(p, x, state.residuals, state.Reach, state.Central > 0) {
		return false
	}
	m.worker, m.stale, m.rounding = p.worker, true, 0
	if rough && m.run.corners >= manyCorners*len(x) {
		m.rounding = 0.01 * m.typicalCorner(state.residuals)
	}
	if m.bend = state.Curvature.Matrix; m.bend != nil {
		state.Curvature.learn(m, x)
	}
	for j, v := range x {
		longest := float64(longestUnbounded)
		if m.run.bounded(j) {
			longest = longestBounded
		}
		m.low[j] = max((m.run.lower[j]-v)/m.scales[j], -longest)
		m.high[j] = min((m.run.upper[j]-v)/m.scales[j], longest)
	}
	return true
}

// typicalCorner estimates the median size of the residuals whose losses have a corner.
func (m *linearModel) typicalCorner(residuals []float64) float64 {
	sizes, seen := m.scratch[:0], 0
	for i, c := range m.run.slopes {
		if c > 0 {
			if seen++; seen%(1+m.run.corners/50) == 0 {
				sizes = append(sizes, math.Abs(residuals[i]))
			}
		}
	}
	slices.Sort(sizes)
	return sizes[len(sizes)/2]
}

func (m *linearModel) stepSquared() float64 { return floats.Dot(m.step, m.step) }

// move writes x plus the step into dst. A step that ends on a bound gives that bound exactly.
func (m *linearModel) move(dst, x []float64) {
	for j, d := range m.step {
		switch lower, upper := m.run.lower[j], m.run.upper[j]; {
		case d <= (lower-x[j])/m.scales[j]:
			dst[j] = lower
		case d >= (upper-x[j])/m.scales[j]:
			dst[j] = upper
		default:
			dst[j] = m.run.clamp(j, x[j]+d*m.scales[j])
		}
	}
}

// solve finds the step that minimises the loss of base + J × step, plus damping × |step|², and
// returns the fall in loss that it promises.
func (m *linearModel) solve(base []float64, damping float64) float64 {
	clear(m.step)
	m.reweigh(base, base)
	maxReweightings := 20
	if m.rounding > 0 {
		maxReweightings = 3
	} else if m.run.corners > 0 {
		if m.corner == nil {
			m.corner = newCornerSolver(m)
		}
		return m.corner.solve(base, damping)
	}
	var promised float64
	for pass := 1; ; pass++ {
		copy(m.earlier, m.step)
		m.solveInBox(damping)
		gain := m.quadratic(m.earlier) - m.quadratic(m.step)
		if promised += gain; m.worker.Loss == nil || pass == maxReweightings || !(gain > 0.003*promised) {
			break
		}
		copy(m.predicted, base)
		m.apply(m.predicted, m.step, 1)
		if !m.reweigh(base, m.predicted) {
			break
		}
	}
	return promised
}

// reweigh builds the quadratic for base with the weights that the smooth losses have at the
// residuals at, and reports whether they changed.
func (m *linearModel) reweigh(base, at []float64) bool {
	smooth := false
	for i, r := range at {
		weight := 1.0
		if m.run.corners > 0 && m.run.slopes[i] > 0 {
			if weight = 0; m.rounding > 0 {
				weight = m.run.slopes[i] / (2 * max(math.Abs(r), m.rounding))
			}
		} else if m.worker.Loss != nil {
			_, weight = m.worker.Loss(i, r)
			weight = max(finiteOrZero(weight), 0)
		}
		m.stale = m.stale || weight != m.weights[i]
		m.weights[i], smooth = weight, smooth || weight > 0
	}
	changed := m.stale
	m.stale = false
	if changed {
		m.buildNormal(smooth)
	}
	if !smooth {
		clear(m.gradient)
		return changed
	}
	floats.MulTo(m.scratch, m.weights, base)
	for j, column := range m.columns {
		m.gradient[j] = floats.Dot(m.scratch, column)
	}
	return changed
}

func (m *linearModel) buildNormal(smooth bool) {
	for _, row := range m.normal {
		clear(row)
	}
	if smooth {
		m.gram(m.normal, m.weights, m.scratch)
	}
	for j, row := range m.normal {
		for k := range j + 1 {
			if m.bend != nil {
				row[k] += finiteOrZero(m.bend[j][k] * m.scales[j] * m.scales[k] / 2)
			}
			m.normal[k][j] = row[k]
		}
	}
}

// quadratic is what a step adds to the smooth losses.
func (m *linearModel) quadratic(step []float64) float64 {
	var sum float64
	for j, d := range step {
		sum += d * (2*m.gradient[j] + floats.Dot(m.normal[j], step))
	}
	return sum
}

// slope is half the derivative of the damped quadratic by variable j, at the step.
func (m *linearModel) slope(j int, damping float64) float64 {
	return m.gradient[j] + floats.Dot(m.normal[j], m.step) + damping*m.step[j]
}

// solveInBox minimises the damped quadratic within the limits, from the current step, by active sets.
func (m *linearModel) solveInBox(damping float64) {
	for j := range m.held {
		m.held[j] = m.pull(j, damping) < 0
	}
	for range 3*len(m.step) + 3 {
		if blocked := m.advanceFree(damping); blocked >= 0 {
			m.held[blocked] = true
			continue
		}
		release, strongest := -1, 0.0
		for j, held := range m.held {
			if pull := m.pull(j, damping); held && pull > strongest {
				release, strongest = j, pull
			}
		}
		if release < 0 {
			return
		}
		m.held[release] = false
	}
}

// pull is how strongly variable j is drawn inwards from the limit that it is on, or 0 if on none.
func (m *linearModel) pull(j int, damping float64) float64 {
	switch m.step[j] {
	case m.low[j]:
		return -m.slope(j, damping)
	case m.high[j]:
		return m.slope(j, damping)
	}
	return 0
}

// advanceFree moves the variables that are not held towards their minimum, and returns the one
// whose limit stopped them, or -1.
func (m *linearModel) advanceFree(damping float64) int {
	m.free = m.free[:0]
	for j, held := range m.held {
		if !held {
			m.free = append(m.free, j)
		}
	}
	direction := m.direction[:len(m.free)]
	for a, j := range m.free {
		for b, k := range m.free[:a+1] {
			m.system[a][b] = m.normal[j][k]
		}
		m.system[a][a] += damping
		direction[a] = -m.slope(j, damping)
	}
	solveSymmetric(m.system, direction)
	blocked, fraction, limit := -1, 1.0, 0.0
	for a, j := range m.free {
		direction[a] = finiteOrZero(direction[a])
		end := m.high[j]
		if direction[a] < 0 {
			end = m.low[j]
		}
		if room := math.Abs((end - m.step[j]) / direction[a]); room < fraction {
			blocked, fraction, limit = j, room, end
		}
	}
	for a, j := range m.free {
		m.step[j] = min(max(m.step[j]+fraction*direction[a], m.low[j]), m.high[j])
	}
	if blocked >= 0 {
		m.step[blocked] = limit
	}
	return blocked
}
