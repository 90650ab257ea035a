package equilibrium

import (
	"math"

	"github.com/thermofit/thermofit/thermo/eos"
)

// highestPressure is where the search for a bubble or dew point gives up, in Pa.
const highestPressure = 2e9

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
	if gap, ok = s.findBoundary(feed, trace); !ok {
		return gap, false
	}
	state.T, state.P = w.T, w.P
	copy(trace, w.trace)
	return 0, true
}

// findBoundary tries the quick ways first.
func (s *Solver) findBoundary(feed, hint []float64) (gap float64, ok bool) {
	w := &s.boundary
	T, P := w.T, w.P
	direct := func() bool {
		w.T, w.P = T, P
		copy(w.feed, feed)
		w.resetRoots()
		s.startBoundary(s.retrogradeHint(hint))
		return s.convergeBoundary(25, tolerance)
	}
	onTieLine := s.n == 2 && s.fluid != nil && w.bubble && w.unknown == Pressure && P > 0 && only(feed) < 0
	nearCritical := onTieLine && given(hint) && math.Abs(logit(feed)-logit(hint)) < 1.2
	if !nearCritical && direct() {
		return 0, true
	}
	sure := false
	if w.P = P; onTieLine {
		gap, ok, sure = s.approachFromTieLine(feed, hint)
	}
	if ok || nearCritical && direct() {
		return 0, true
	} else if sure {
		return gap, false
	}
	if w.T, w.P = T, P; w.unknown == Temperature {
		return s.approachInPressure(feed)
	}
	return s.approachFromPure(feed)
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
