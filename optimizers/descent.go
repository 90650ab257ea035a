package optimizers

import (
	"math"
	"slices"
)

// A descent is one local search: least squares, the simplex, or the first and then, if it
// stalls short of a minimum, the second.
type descent struct {
	Point
	Marquardt   *marquardt
	Simplex     *simplex
	Rough       bool // stop once the basin's depth is known to a few digits
	Rescue      bool // let the simplex take over from stalled least squares
	Crossed     bool // it began at an offspring of earlier ends, so it is no independent witness
	Ended       bool
	Evaluations int
	Pace        float64 // the gain of its last turn

	probe probe
}

// A probe is a descent's access to the objective for one turn.
type probe struct {
	run         *evaluator
	worker      *worker
	used, limit int
	starved     bool
	trail       []Improvement // counted from the beginning of the turn
}

// affords reports whether count more evaluations are within the budget.
func (p *probe) affords(count int) bool {
	p.starved = p.starved || p.used+count > p.limit
	return !p.starved
}

func (p *probe) value(x []float64) float64 {
	if !p.affords(1) {
		return math.Inf(1)
	}
	p.used++
	return p.worker.value(x)
}

// residuals copies the residuals at x into dst, and returns their value.
func (p *probe) residuals(dst, x []float64) float64 {
	if !p.affords(1) {
		return math.Inf(1)
	}
	p.used++
	p.worker.residuals(dst, x)
	return p.worker.total(dst)
}

// newDescent returns the best local search that the objective allows.
func newDescent(run *evaluator, from Point, rough bool) *descent {
	d := &descent{Point: from.clone(), Rough: rough, Rescue: !rough, Pace: math.Inf(1)}
	if run.residualCount > 0 {
		d.Marquardt = &marquardt{}
	} else {
		d.Simplex = &simplex{Step: wideSimplex}
	}
	return d
}

// turn iterates until the search ends or has used its share of evaluations.
func (d *descent) turn(share int) {
	p := &d.probe
	defer func(before float64) { d.Pace = before - d.Value }(d.Value)
	var model *linearModel
	if d.Marquardt != nil {
		model = p.run.borrowModel()
		defer p.run.returnModel(model)
	}
	for !d.Ended && p.used < share && !p.starved && !p.run.halted() {
		before := d.Value
		if d.Marquardt == nil {
			d.Ended = d.Simplex.iterate(p, &d.Point, d.Rough)
		} else if outcome := d.Marquardt.iterate(p, model, &d.Point, d.Rough); outcome != moving {
			d.Marquardt = nil
			if d.Ended = outcome == settled || !d.Rescue; !d.Ended {
				d.Simplex = &simplex{Step: narrowSimplex, Allowance: rescueEvaluations * len(d.X)}
			}
		}
		if d.Value < before {
			p.trail = append(p.trail, Improvement{p.used, d.Value})
		}
	}
}

// descend gives one turn to each of the descents that has not ended, and reports whether all have.
// The turns run side by side, but are entered in the ledger as if one had followed another.
func (run *evaluator) descend(descents []*descent) bool {
	ended := func(d *descent) bool { return d.Ended }
	active := slices.DeleteFunc(slices.Clone(descents), ended)
	if len(active) == 0 {
		return true
	}
	// A turn is a few iterations: long enough to repay a goroutine, short enough for checkpoints.
	share := min(12*(run.size()+2), 150)
	if !active[0].Rough {
		share /= 4 // it runs alone, so short turns cost nothing
	}
	// Near the end of the budget fewer take a turn, so that none starves while there is plenty left.
	active = active[:min(len(active), max(1, run.remaining()/(2*share+4*run.size())))]
	for _, d := range active {
		d.probe = probe{run: run, limit: run.remaining() / len(active), trail: d.probe.trail[:0]}
	}
	run.spread(len(active), share, func(w *worker, i int) {
		active[i].probe.worker = w
		active[i].turn(share)
	})
	for _, d := range active {
		for _, step := range d.probe.trail {
			run.record(Improvement{run.Evaluations + step.Evaluations, step.Value})
		}
		run.Evaluations += d.probe.used
		d.Evaluations += d.probe.used
		run.starved = run.starved || d.probe.starved
		run.offer(d.Point)
	}
	return !slices.ContainsFunc(descents, func(d *descent) bool { return !d.Ended })
}
