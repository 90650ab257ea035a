package equilibrium

import (
	"math"
	"slices"

	"github.com/thermofit/thermofit/thermo/eos"
)

// approachFromTieLine follows a binary's bubble curve from the tie line at the hinted pressure, which
// is a short way near a critical point. Unless it is sure of its answer, another way must be tried.
func (s *Solver) approachFromTieLine(feed, hint []float64) (gap float64, ok, sure bool) {
	w := &s.boundary
	var ends [2]point
	if !s.guessTie(&ends, w.P, feed, hint) || !s.convergeTie(&ends, w.P, [2]eos.Phase{eos.Liquid, eos.Vapor}) || ends[0].packing <= ends[1].packing {
		return 0, false, false
	}
	if gap, beyond := s.beyondSolubility(ends, feed); beyond {
		return gap, false, true
	}
	x, y := ends[0].x, ends[1].x
	w.at[0], w.at[1], w.at[2] = math.Log(y[0]/x[0]), math.Log(y[1]/x[1]), math.Log(w.P)
	w.resetRoots()
	w.vFeed, w.vTrace = ends[0].v, ends[1].v
	way := math.Abs(feed[0] - x[0])
	left := s.follow(min(1, 0.1/way), s.distinctness(), func(t float64) {
		w.feed[0], w.feed[1] = feed[0]+(1-t)*(x[0]-feed[0]), feed[1]+(1-t)*(x[1]-feed[1])
	})
	return left * way, left == 0, left < 1
}

// beyondSolubility reports whether a tie line lasts to the highest pressure, or until its liquid turns
// lean again, without that liquid coming near the feed. Most parameters far from a fit are of that kind.
func (s *Solver) beyondSolubility(ends [2]point, feed []float64) (gap float64, beyond bool) {
	const margin = 0.25 // in ln(x1/x2): more than a maximum between two of the pressures can hide
	side, target := math.Copysign(1, ends[1].u-ends[0].u), logit(feed)
	best := ends[0]
	for P := 3 * s.boundary.P; side*(target-best.u) > margin; P *= 3 {
		roots := [2]eos.Phase{eos.Liquid, eos.Stable}
		if P > highestPressure {
			return math.Abs(feed[0] - best.x[0]), true
		}
		if !s.place(&ends[0], P, ends[0].u, roots[0]) || !s.place(&ends[1], P, ends[1].u, roots[1]) || !s.convergeTie(&ends, P, roots) {
			break
		}
		if side*(ends[0].u-best.u) < 0 && ends[1].packing > criticalPacking && P > 1e8 {
			return math.Abs(feed[0] - best.x[0]), true
		}
		if side*(ends[0].u-best.u) > 0 {
			best = ends[0]
		}
	}
	return 0, false
}

// approachFromPure follows the bubble or dew pressure from the least volatile component, whose
// saturation is certain, to the feed. The gap is the part of the way that could not be followed.
// Above a critical azeotrope the isotherm is in two pieces, so the feed's main component is tried next.
func (s *Solver) approachFromPure(feed []float64) (gap float64, ok bool) {
	s.model.volatilities(s.lnKP)
	heaviest := -1
	for i, zi := range feed {
		if zi > 0 && (heaviest < 0 || s.lnKP[i] < s.lnKP[heaviest]) {
			heaviest = i
		}
	}
	main := slices.Index(feed, slices.Max(feed))
	if gap, ok = s.approachFrom(heaviest, feed); ok || s.fluid == nil || main < 0 || main == heaviest {
		return gap, ok
	}
	if Tc, _, _ := s.fluid.Critical(main); s.boundary.T < Tc {
		if _, ok := s.approachFrom(main, feed); ok {
			return 0, true
		}
	}
	return gap, false
}

func (s *Solver) approachFrom(pure int, feed []float64) (gap float64, ok bool) {
	w := &s.boundary
	P, _, _, ok := s.SaturationOf(pure, w.T)
	if !ok && s.fluid != nil {
		Tc, _, _ := s.fluid.Critical(pure)
		return 1 - feed[pure] + math.Abs(math.Log(w.T/Tc)), false
	} else if !ok {
		return 10, false
	}
	for i := range feed {
		w.at[i] = w.direction() * (s.lnPhi[i] - s.lnPhiOther[i])
	}
	w.unknown, w.P, w.at[s.n] = Pressure, P, math.Log(P)
	w.resetRoots()
	if only(feed) >= 0 {
		copy(w.trace, feed)
		return 0, true
	}
	left := s.follow(0.25, math.NaN(), func(t float64) {
		for i, zi := range feed {
			w.feed[i] = t * zi
		}
		w.feed[pure] += 1 - t
	})
	return left * (1 - feed[pure]), left == 0
}

// approachInPressure finds the feed's boundary at some temperature, and follows it to the pressure wanted.
func (s *Solver) approachInPressure(feed []float64) (gap float64, ok bool) {
	w := &s.boundary
	P := w.P
	for tries := 0; !ok; tries++ {
		if tries == 6 {
			return 1 + gap, false
		} else if tries > 0 {
			w.T *= 0.88
		}
		gap, ok = s.approachFromPure(feed)
	}
	way := math.Log(P / w.P)
	copy(w.feed, feed)
	w.unknown, w.at[s.n] = Temperature, math.Log(w.T)
	left := s.follow(0.25, math.NaN(), func(t float64) { w.P = P * math.Exp((t-1)*way) })
	return left * math.Abs(way), left == 0
}

// follow takes the solution at t = 0 towards t = 1 in steps that adapt, and returns the part left.
// Where it can see the curve end at a critical point or at no finite pressure, it stops early.
func (s *Solver) follow(stride, distinct float64, moveTo func(t float64)) (left float64) {
	w := &s.boundary
	copy(w.reached, w.at)
	clear(w.slope)
	t, grow, ahead := 0.0, true, math.Inf(1)
	for range 80 {
		next, precision := t+min(stride, 0.7*ahead), 1e-4
		if next >= 1 {
			next, precision = 1, tolerance
		}
		moveTo(next)
		for i := range w.at {
			w.at[i] = w.reached[i] + (next-t)*w.slope[i]
		}
		if root := w.newRoot; !s.convergeBoundary(12, precision) {
			stride, grow, w.newRoot = (next-t)/3, false, root
			if stride < 0.05*min(1-t, max(t, 1e-3)) {
				break
			}
			continue
		}
		if next == 1 {
			return 0
		}
		for i := range w.at {
			w.slope[i], w.reached[i] = (w.at[i]-w.reached[i])/(next-t), w.at[i]
		}
		now := s.distinctness()
		switch ahead = math.Inf(1); {
		case now < 0.7 && now < distinct:
			ahead = now * (next - t) / (distinct - now)
		case w.unknown == Pressure && w.P > highestPressure/20 && w.slope[s.n] > 0:
			ahead = min(1, math.Log(highestPressure/w.P)) / w.slope[s.n]
		}
		if t, distinct = next, now; 1-t > 2.5*ahead {
			return 1 - t - ahead
		} else if grow {
			stride *= 1.5
		}
		grow = true
	}
	return 1 - t
}
