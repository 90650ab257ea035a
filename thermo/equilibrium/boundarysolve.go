package equilibrium

import (
	"math"

	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/eos"
)

// boundaryResidual writes ln f of the trace less that of the feed, and the logarithm of the trace's sum.
// With sameFeed, only the trace has changed since the latest call.
func (s *Solver) boundaryResidual(residual []float64, sameFeed bool) bool {
	w := &s.boundary
	okFeed, okTrace := true, true
	if !sameFeed {
		s.readUnknown()
		w.vFeed, okFeed = s.model.LnPhi(w.P, w.feed, w.feedRoot, s.lnPhi)
	}
	residual[s.n] = math.Log(s.readTrace())
	w.vTrace, okTrace = s.model.LnPhi(w.P, w.trace, w.newRoot, s.lnPhiOther)
	for i := range w.feed {
		residual[i] = w.at[i] + s.lnPhiOther[i] - s.lnPhi[i]
	}
	return okFeed && okTrace && w.P < highestPressure && largest(residual) < math.Inf(1)
}

func (s *Solver) readUnknown() {
	w := &s.boundary
	if value := math.Exp(w.at[s.n]); w.unknown == Pressure {
		w.P = value
	} else {
		w.T = value
		s.model.SetT(value)
	}
}

func (s *Solver) readTrace() (sum float64) {
	w := &s.boundary
	for i, zi := range w.feed {
		w.trace[i] = zi * math.Exp(w.at[i])
	}
	return normalize(w.trace)
}

// convergeBoundary solves from the present estimate, and accepts only two distinct phases of which
// the liquid is the denser. A vapour that would itself condense is replaced by the liquid that it forms.
func (s *Solver) convergeBoundary(iterations int, precision float64) bool {
	w := &s.boundary
	if !s.substitute() && !s.newtonBoundary(iterations, precision) {
		return false
	}
	if root, better := s.betterRoot(precision); better {
		w.newRoot = root
		if !s.boundaryResidual(w.residual, false) || !s.newtonBoundary(iterations, precision) {
			return false
		}
	}
	return w.direction()*(s.packing(w.vFeed, w.feed)-s.packing(w.vTrace, w.trace)) > 0 && s.distinctness() > trivial
}

// betterRoot returns the root on which a bubble has a lower Gibbs energy than on its own, by more
// than the error of the solution: the bubble of a nearly pure liquid is equally stable on both.
// A nearly ideal gas is left alone, since at so low a pressure no other pressure ends a split of the liquid.
func (s *Solver) betterRoot(precision float64) (root eos.Phase, better bool) {
	w := &s.boundary
	if !w.bubble || s.fluid == nil || w.P*w.vTrace > 0.85*thermo.R*w.T {
		return 0, false
	}
	v, ok := s.model.LnPhi(w.P, w.trace, eos.Stable, s.lnPhi)
	if !ok || math.Abs(v/w.vTrace-1) < 0.1 {
		return 0, false
	}
	s.model.LnPhi(w.P, w.trace, w.newRoot, s.lnPhiOther)
	gain := 0.0
	for i, y := range w.trace {
		gain += y * (s.lnPhiOther[i] - s.lnPhi[i])
	}
	return rootAt(s.packing(v, w.trace)), gain > 10*precision
}

func (s *Solver) distinctness() float64 {
	w := &s.boundary
	return max(largest(w.at[:s.n]), math.Abs(w.vFeed-w.vTrace)/max(w.vFeed, w.vTrace))
}

// substitute iterates on the K values, and on a low pressure, for as long as that is quicker than
// Newton's method. It reports whether that was enough, and leaves the residual up to date, or NaN.
func (s *Solver) substitute() bool {
	w := &s.boundary
	previous, sameFeed := math.Inf(1), false
	for iteration := 0; ; iteration++ {
		if !s.boundaryResidual(w.residual, sameFeed) {
			w.residual[0] = math.NaN()
			return false
		}
		size, compressibility := largest(w.residual), w.P*(w.vTrace-w.vFeed)/(thermo.R*w.T)
		dilute := w.unknown == Pressure && math.Abs(compressibility) > 0.9
		if size < tolerance/10 && math.Abs(compressibility) > 0.1 {
			return true
		}
		if dilute && iteration > 1 && size > 0.05*previous || !dilute && (iteration > 0 && size < 1 || iteration > 2) {
			return false
		}
		sum := 0.0
		for i, zi := range w.feed {
			w.at[i] -= w.residual[i]
			sum += zi * math.Exp(w.at[i])
		}
		if previous, sameFeed = size, !dilute; dilute {
			lnSum := math.Log(sum)
			for i := range w.feed {
				w.at[i] -= lnSum
			}
			w.at[s.n] += lnSum / compressibility
		}
	}
}

// newtonBoundary is Newton's method, with Broyden's updates in place of new derivatives while the
// residual falls fast. It stops when what is left of the error is below precision.
func (s *Solver) newtonBoundary(iterations int, precision float64) bool {
	w := &s.boundary
	closing, stalls, last, least, fresh := 0, 0, 0.0, math.Inf(1), true
	for range iterations {
		distinct, miss := s.distinctness(), largest(w.residual)
		if miss > 0.97*least {
			stalls++
		}
		if least = min(least, miss); math.IsNaN(miss) || distinct < trivial || closing > 4 || stalls > 3 || fresh && !s.differentiate() || !s.linear.solve(w.residual, w.step) {
			return false
		}
		size := largest(w.step)
		settled := size*size < precision*last && size < 1e6*precision*distinct && size < 0.02*distinct || miss < 2e-14 && size < 1e-3*distinct
		scale := min(1, 0.7/math.Abs(w.step[s.n]))
		if w.unknown == Temperature {
			scale = min(1, 0.08/math.Abs(w.step[s.n]))
		}
		if similar := math.Abs(w.vFeed-w.vTrace) < 0.6*max(w.vFeed, w.vTrace); similar && distinct < 2 {
			scale = min(scale, 0.6*distinct/largest(w.step[:s.n]))
		}
		for i, step := range w.step {
			w.at[i] += scale * step
		}
		if settled {
			s.readUnknown()
			s.readTrace()
			return true
		}
		if !s.boundaryResidual(w.residual, false) {
			return false
		}
		if last, fresh = size, scale < 1 || largest(w.residual) > 0.1*miss || size > 0.1*distinct; !fresh {
			s.linear.update(w.step, w.residual)
		}
		if distinct < 0.5 && s.distinctness() < 0.8*distinct {
			closing++
		}
	}
	return false
}

// differentiate fills the Jacobian. It spoils the phases, which the next residual restores.
func (s *Solver) differentiate() bool {
	w := &s.boundary
	vFeed, vTrace, ok := w.vFeed, w.vTrace, true
	for j := 1; j <= s.n; j++ {
		value := w.at[j]
		w.at[j] += difference
		ok = s.boundaryResidual(w.shifted, j < s.n) && ok
		w.at[j] = value
		s.linear.setColumn(j, w.shifted, w.residual)
	}
	// Raising every ln K alike leaves the trace as it is, and raises every residual by as much.
	for _, row := range s.linear.jacobian {
		row[0] = 1
		for _, value := range row[1:s.n] {
			row[0] -= value
		}
	}
	w.vFeed, w.vTrace = vFeed, vTrace
	return ok
}
