package optimizers

import "math"

// Local is the finish of Hybrid on its own: least squares from the start where the objective has
// residuals, and the simplex where it has none or least squares stalls. It suits refits from a
// known optimum.
type Local struct{}

func (Local) begin(run *evaluator) (search, error) {
	return &localSearch{Descent: newDescent(run, run.Best, false)}, nil
}

// A localSearch is a lone descent. Without a usable start it begins at the best of a sample.
type localSearch struct {
	Descent *descent
	Placed  bool
	Samples int
}

// maxBlindSamples is how many samples are drawn in search of one finite value.
const maxBlindSamples = 20

func (s *localSearch) advance(run *evaluator) status {
	d := s.Descent
	if !s.Placed && (!run.hasWholeStart() || math.IsInf(d.Value, 1)) {
		return s.place(run)
	}
	s.Placed = true
	now := status{stage: "least squares", done: 1 - 1/(1+float64(d.Evaluations)/float64(50*run.size()))}
	if d.Marquardt == nil {
		now.stage = "simplex"
	}
	if run.descend([]*descent{d}) {
		run.Best.set(d.Point)
		now.stop = Converged
	}
	return now
}

func (s *localSearch) place(run *evaluator) status {
	sample := run.sample(run.random, 10*(run.size()+1))
	if s.Samples == 0 && !run.hasWholeStart() {
		for _, p := range sample {
			run.pin(p.X)
		}
	}
	run.evaluate(sample)
	s.Descent.set(run.Best)
	s.Placed = !math.IsInf(run.Best.Value, 1)
	if s.Samples++; !s.Placed && s.Samples == maxBlindSamples {
		return status{stage: "sampling", stop: Budget}
	}
	return status{stage: "sampling"}
}
