package equilibrium

import (
	"math"

	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/eos"
)

// State is a liquid X and a vapour Y in equilibrium. On entry to a solver, what is to be found is a
// hint of where to look, or NaN. It is left as it was when there is no solution.
type State struct {
	T, P float64
	X, Y []float64
}

// Unknown says what a solver is to find.
type Unknown int

// To find anything but Temperature, the model must be at the State's T. Finding Temperature changes the model's.
const (
	Pressure Unknown = iota
	Temperature
	Composition // of a fluid beside a solid
)

// boundaryWork is a feed on the edge of its two-phase region, with a trace of a new phase.
type boundaryWork struct {
	bubble            bool
	unknown           Unknown
	T, P              float64
	feedRoot, newRoot eos.Phase
	feed, trace       []float64
	vFeed, vTrace     float64

	// Each of these holds ln(trace_i/feed_i), and then the logarithm of the unknown.
	at, residual, shifted, step, reached, slope []float64
}

func newBoundaryWork(n int) (w boundaryWork) {
	allocate(n, &w.feed, &w.trace)
	allocate(n+1, &w.at, &w.residual, &w.shifted, &w.step, &w.reached, &w.slope)
	return w
}

// Bubble finds the Pressure or Temperature at which the liquid X starts to boil, and its vapour Y.
// Beyond the mixture's critical point there is none: neither y = x nor a dew point is ever returned.
func (s *Solver) Bubble(state *State, unknown Unknown) (gap float64, ok bool) {
	s.boundary.bubble = true
	return s.saturate(state, unknown, state.X, state.Y)
}

// Dew finds the Pressure or Temperature at which the vapour Y starts to condense, and its liquid X.
// Of two retrograde dew points, the hint picks one; without a hint it is that at the lower pressure.
func (s *Solver) Dew(state *State, unknown Unknown) (gap float64, ok bool) {
	s.boundary.bubble = false
	return s.saturate(state, unknown, state.Y, state.X)
}

func (s *Solver) saturate(state *State, unknown Unknown, feed, trace []float64) (gap float64, ok bool) {
	w := &s.boundary
	w.unknown, w.T, w.P = unknown, state.T, state.P
	copy(w.feed, feed)
	if unknown == Temperature {
		s.startTemperature()
	}
	T, P := w.T, w.P
	w.resetRoots()
	s.startBoundary(s.retrogradeHint(trace))
	if !s.convergeBoundary(25) {
		w.T, w.P = T, P
		if unknown == Temperature {
			gap, ok = s.approachInPressure(feed)
		} else {
			gap, ok = s.approachFromPure(feed)
		}
		if !ok {
			return gap, false
		}
	}
	state.T, state.P = w.T, w.P
	copy(trace, w.trace)
	return 0, true
}

// direction is the sign that turns ln K into ln(trace/feed).
func (w *boundaryWork) direction() float64 {
	if w.bubble {
		return 1
	}
	return -1
}

func (w *boundaryWork) resetRoots() {
	w.feedRoot, w.newRoot = eos.Liquid, eos.Vapor
	if !w.bubble {
		w.feedRoot, w.newRoot = eos.Vapor, eos.Liquid
	}
}

// idealPressure is ln P of the feed's bubble or dew point by the estimated volatilities.
func (s *Solver) idealPressure() float64 {
	w := &s.boundary
	s.model.volatilities(s.lnKP)
	sum := 0.0
	for i, zi := range w.feed {
		sum += zi * math.Exp(w.direction()*s.lnKP[i])
	}
	return w.direction() * math.Log(sum)
}

// startTemperature sets the model to the hint, or else to the ideal estimate.
func (s *Solver) startTemperature() {
	w := &s.boundary
	if !(w.T > 0) {
		lnT, _, _ := findRoot(math.Log(350), 0.2, func(lnT float64) float64 {
			s.model.SetT(math.Exp(lnT))
			return s.idealPressure() - math.Log(w.P)
		})
		w.T = math.Exp(lnT)
	}
	s.model.SetT(w.T)
}

// retrogradeHint returns the liquid on the tie line at a binary's hinted T and P, if its dew point has
// no hint of the liquid. That liquid tells the upper dew point from the lower. If the "vapour" is a
// second liquid there, as CO2 beside water can be, it stays one.
func (s *Solver) retrogradeHint(hint []float64) []float64 {
	w := &s.boundary
	if w.bubble || s.n != 2 || s.fluid == nil || given(hint) || !(w.P > 0) || only(w.feed) >= 0 {
		return hint
	}
	x, y := w.step[:2], w.shifted[:2]
	clear(x)
	copy(y, w.feed)
	if _, ok := s.TieLine(w.P, x, y); !ok {
		return hint
	}
	if v, ok := s.model.LnPhi(w.P, y, eos.Stable, s.lnPhi); ok {
		w.feedRoot = rootAt(s.packing(v, y))
	}
	return x
}

func (s *Solver) startBoundary(hint []float64) {
	w := &s.boundary
	// An activity model's own estimate is a safer start than a hint at which its vapour may not exist.
	if w.unknown == Pressure && (!(w.P > 0) || s.fluid == nil && w.bubble) {
		w.P = math.Exp(s.idealPressure())
	}
	lnP, estimated := math.Log(w.P), false
	for i, zi := range w.feed {
		if zi > 0 && hint[i] > 0 {
			w.at[i] = math.Log(hint[i] / zi)
			continue
		}
		if !estimated {
			s.model.volatilities(s.lnKP)
		}
		w.at[i], estimated = w.direction()*(s.lnKP[i]-lnP), true
	}
	w.at[s.n] = lnP
	if w.unknown == Temperature {
		w.at[s.n] = math.Log(w.T)
	}
}

// boundaryResidual writes ln f of the trace less that of the feed, and the logarithm of the trace's sum.
// With sameFeed, only the trace has changed since the latest call.
func (s *Solver) boundaryResidual(residual []float64, sameFeed bool) bool {
	w := &s.boundary
	okFeed, okTrace := true, true
	if !sameFeed {
		if value := math.Exp(w.at[s.n]); w.unknown == Pressure {
			w.P = value
		} else {
			w.T = value
			s.model.SetT(value)
		}
		w.vFeed, okFeed = s.model.LnPhi(w.P, w.feed, w.feedRoot, s.lnPhi)
	}
	for i, zi := range w.feed {
		w.trace[i] = zi * math.Exp(w.at[i])
	}
	residual[s.n] = math.Log(normalize(w.trace))
	w.vTrace, okTrace = s.model.LnPhi(w.P, w.trace, w.newRoot, s.lnPhiOther)
	for i := range w.feed {
		residual[i] = w.at[i] + s.lnPhiOther[i] - s.lnPhi[i]
	}
	return okFeed && okTrace && w.P < 1e10 && largest(residual) < math.Inf(1)
}

// convergeBoundary solves from the present estimate, and accepts only two distinct phases of which
// the liquid is the denser. A vapour that would itself condense is replaced by the liquid that it forms.
func (s *Solver) convergeBoundary(iterations int) bool {
	w := &s.boundary
	if !s.substitute() && !s.newtonBoundary(iterations) {
		return false
	}
	if w.bubble && s.fluid != nil && only(w.feed) < 0 {
		if v, ok := s.model.LnPhi(w.P, w.trace, eos.Stable, s.lnPhiOther); ok && math.Abs(v/w.vTrace-1) > trivial {
			w.newRoot = rootAt(s.packing(v, w.trace))
			if !s.boundaryResidual(w.residual, false) || !s.newtonBoundary(iterations) {
				return false
			}
		}
	}
	return w.direction()*(s.packing(w.vFeed, w.feed)-s.packing(w.vTrace, w.trace)) > 0 && s.distinctness() > trivial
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

func (s *Solver) newtonBoundary(iterations int) bool {
	w := &s.boundary
	closing := 0
	for range iterations {
		distinct := s.distinctness()
		if math.IsNaN(w.residual[0]) || distinct < trivial || closing > 5 || !s.boundaryStep() {
			return false
		}
		size := largest(w.step)
		settled := size < 1e-8*distinct*distinct*min(1, distinct) && size < 1e-8 || largest(w.residual) < 2e-14 && size < 1e-3*distinct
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
		if !s.boundaryResidual(w.residual, false) {
			return false
		}
		if settled {
			return true
		}
		if distinct < 0.5 && s.distinctness() < 0.8*distinct {
			closing++
		}
	}
	return false
}

// boundaryStep finds Newton's step. It spoils the phases, which the next residual restores.
func (s *Solver) boundaryStep() bool {
	w := &s.boundary
	vFeed, vTrace, ok := w.vFeed, w.vTrace, true
	for j, value := range w.at {
		w.at[j] += difference
		ok = s.boundaryResidual(w.shifted, j < s.n) && ok
		w.at[j] = value
		s.linear.setColumn(j, w.shifted, w.residual)
	}
	w.vFeed, w.vTrace = vFeed, vTrace
	return ok && s.linear.solve(w.residual, w.step)
}
