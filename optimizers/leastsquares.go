package optimizers

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
)

// LeastSquares is Levenberg-Marquardt within bounds, with finite-difference Jacobians and
// second-order corrections that follow curved valleys. Robust losses are reweighted, and losses
// with a corner get an exact least-absolute step. It needs Objective.Residuals.
type LeastSquares struct{}

func (LeastSquares) begin(run *evaluator) (search, error) {
	if run.residualCount == 0 {
		return nil, errors.New("least squares needs an objective with residuals")
	}
	return &localSearch{Descent: &descent{Point: run.Best.clone(), Marquardt: &marquardt{}}}, nil
}

// An outcome says how an iteration of least squares ended.
type outcome int

const (
	moving  outcome = iota
	settled         // at a minimum
	stalled         // the linear model promises a gain that no step delivers: a cliff, or noise
)

const (
	// A step d, in scales, is charged Damping × value × |d|².
	firstDamping = 0.1
	leastDamping = 1e-14

	tinyStep       = 1e-13 // in scales
	maxCorrections = 6
	window         = 10 // iterations over which slow progress is judged
	maxCentral     = 60 // iterations of the finish
)

// relief divides the damping after a good step, by the number of corrections that the step needed.
var relief = [...]float64{6, 3, 1.5, 1}

type marquardt struct {
	Damping    float64
	Reach      []float64 // the change of each variable that alters the residuals by their own size
	Iterations int
	Central    int     // iterations with central differences, counting the next; 0 before the finish
	Promised   float64 // by the last step of the finish
	Milestone  float64 // the value at the beginning of the window
	Curvature  curvature

	residuals []float64 // at the current point
}

// tolerance is the relative gain that is not worth another iteration.
func (m *marquardt) tolerance(run *evaluator, rough bool) float64 {
	switch {
	case rough:
		return 1e-6
	case run.corners > 0:
		return 1e-10
	case m.Central > 0:
		return 1e-19 // puts each variable within about 1e-8 standard errors of the minimum
	}
	return 1e-9
}

// iterate takes one Jacobian and one step from at.
func (m *marquardt) iterate(p *probe, model *linearModel, at *Point, rough bool) outcome {
	m.prepare(p, at)
	if at.Value == 0 || math.IsInf(at.Value, 1) || !model.linearize(p, m, at.X, rough) {
		return settled
	}
	moved := m.step(p, model, at, m.tolerance(p.run, rough))
	m.Iterations++
	if m.Central > 0 {
		m.Central++
	}
	switch {
	case moved && m.Central <= maxCentral && !m.crawling(at.Value, rough):
		return moving
	case rough:
		return settled
	}
	// At a minimum a lightly damped step promises nothing. If it does, either forward differences
	// are too coarse, or the gain lies beyond a cliff. Smooth losses always get the central finish.
	size := math.Abs(at.Value)
	m.Curvature, model.bend, model.stale = curvature{}, nil, true
	left := model.solve(m.residuals, firstDamping*size)
	switch {
	case m.Central == 0 && (p.run.corners == 0 || left > 1e-9*size):
		m.Central, m.Promised, m.Damping = 1, math.Inf(1), min(m.Damping, firstDamping)
		return moving
	case left > 1e-5*size && model.stepSquared() > 1e-18:
		return stalled
	}
	return settled
}

func (m *marquardt) prepare(p *probe, at *Point) {
	if m.residuals != nil {
		return
	}
	m.residuals = make([]float64, p.run.residualCount)
	if m.Reach != nil {
		p.worker.residuals(m.residuals, at.X) // after a checkpoint, and counted before it
		return
	}
	if value := p.residuals(m.residuals, at.X); !math.IsInf(value, 1) {
		at.Value = value
	}
	m.Damping, m.Milestone, m.Reach = firstDamping, at.Value, make([]float64, len(at.X))
	for j, v := range at.X {
		m.Reach[j] = 0.01 * p.run.scale(j, v)
		if v == 0 {
			m.Reach[j] = p.run.scale(j, v)
		}
	}
}

// crawling reports whether the last window of iterations gained too little to go on. The longer
// a search has lasted, the more it must gain.
func (m *marquardt) crawling(value float64, rough bool) bool {
	if m.Iterations%window != 0 || m.Central > 0 {
		return false
	}
	windows := float64(m.Iterations / window)
	least := min(1e-8*windows*windows*windows, 1e-4)
	if rough {
		least = 1e-3 * windows
	}
	before := m.Milestone
	m.Milestone = value
	return !gained(before, value, least)
}

// step raises the damping until a step lowers the value, and reports whether it took one.
func (m *marquardt) step(p *probe, model *linearModel, at *Point, tolerance float64) bool {
	size := math.Abs(at.Value)
	promised := model.solve(m.residuals, m.Damping*size)
	for promised <= tolerance*size && m.Damping > leastDamping && m.Damping*size*model.stepSquared() > 0.01*promised {
		m.Damping = max(m.Damping/1000, leastDamping) // it may be the damping that holds the step back
		promised = model.solve(m.residuals, m.Damping*size)
	}
	for promised > tolerance*size && model.stepSquared() > tinyStep*tinyStep && !p.starved && !p.run.halted() {
		length := model.stepSquared()
		trial, corrections := m.try(p, model, at, promised)
		ratio := (at.Value - trial.Value) / promised
		if m.Central > 0 && promised < 1e-12*size {
			// Rounding hides a gain this small, so trust the model for as long as its steps shrink.
			if promised >= m.Promised || gained(trial.Value, at.Value, 1e-11) {
				return false
			}
			m.Promised, ratio = promised, 1
		}
		switch {
		case ratio > 0.75:
			m.Damping = max(m.Damping/relief[min(corrections, len(relief)-1)], leastDamping)
		case !(ratio > 0.25):
			m.Damping = max(2*m.Damping, promised/(length*size)) // about halves the step
		}
		if ratio > 1e-4 {
			if gained(at.Value, trial.Value, 0.05) {
				m.Curvature = curvature{} // too far from a minimum for it to hold
			} else if p.run.corners > 0 && model.rounding == 0 {
				m.Curvature.remember(model, at.X)
			}
			at.set(trial)
			copy(m.residuals, model.trialResiduals)
			return true
		}
		m.Damping *= 2
		promised = model.solve(m.residuals, m.Damping*size)
	}
	return false
}

// try evaluates the model's step. If the gain falls short of the promise, it adds what the linear
// model missed to the residuals and solves again, which bends the step back into a curved valley
// for one evaluation. The best trial's residuals are left in the model.
func (m *marquardt) try(p *probe, model *linearModel, at *Point, promised float64) (best Point, corrections int) {
	trial, other := &model.trial, &model.other
	model.move(trial.X, at.X)
	trial.Value = p.residuals(model.trialResiduals, trial.X)
	size := math.Abs(at.Value)
	for earlier := math.Inf(1); corrections < maxCorrections; corrections++ {
		shortfall := trial.Value - (at.Value - promised)
		if shortfall < 0.25*promised || !(shortfall < 0.5*earlier) || promised < 1e-12*size {
			break
		}
		earlier = shortfall
		copy(model.previous, model.step)
		copy(model.otherResiduals, model.trialResiduals)
		model.apply(model.otherResiduals, model.step, -1)
		hoped := model.worker.total(model.otherResiduals) - model.solve(model.otherResiduals, m.Damping*size)
		if trial.Value-hoped < 0.3*shortfall || floats.Distance(model.step, model.previous, 2) > floats.Norm(model.previous, 2) {
			break
		}
		model.move(other.X, at.X)
		if other.Value = p.residuals(model.otherResiduals, other.X); other.Value >= trial.Value {
			break
		}
		*trial, *other = *other, *trial
		model.trialResiduals, model.otherResiduals = model.otherResiduals, model.trialResiduals
	}
	return *trial, corrections
}
