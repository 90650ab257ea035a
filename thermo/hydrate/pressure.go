package hydrate

import "math"

// probe is a structure's instability at one pressure.
type probe struct {
	p float64
	sloped
}

// probe looks at a candidate where the fluids now are.
func (s *Solver) probe(candidate int) probe {
	c, T, P := &s.candidates[candidate], s.known, s.at
	f, df := s.values.fugacities(), s.slopes.fugacities()
	var liquid, ice sloped
	if c.analytic != nil {
		liquid, ice = c.analytic.slopes(T, P, f, df)
	} else {
		for i := range f {
			s.shifted[i] = f[i] + difference*df[i]
		}
		liquid.value, ice.value = c.potential(T, P, f)
		liquid.slope, ice.slope = c.potential(T, P*(1+difference), s.shifted.fugacities())
		liquid.slope, ice.slope = (liquid.slope-liquid.value)/difference, (ice.slope-ice.value)/difference
	}
	liquid.value -= *s.values.lnWater()
	liquid.slope -= *s.slopes.lnWater()
	if ice.value > liquid.value {
		return probe{P, ice}
	}
	return probe{P, liquid}
}

// lowestPressure finds where the first of the structures turns stable.
func (s *Solver) lowestPressure(start float64) outcome {
	first := s.mostStable()
	best := s.turnStable(first, start)
	for c := range s.candidates {
		if c == first {
			continue
		}
		from := start
		if best.failure == solved && s.moveTo(best.value) {
			if at := s.probe(c); at.value > 0 && at.slope < 0 {
				continue // it is less stable still at every lower pressure
			}
			from = best.value
		}
		best = s.prevailing(best, s.turnStable(c, from))
	}
	return best
}

// turnStable finds the pressure at which a structure turns stable as P rises.
//
// The instability falls while the guests take up more room as a fluid than the lattice adds to the
// water, and rises after that. It has one valley, so a probe's sign and slope say which way the root
// lies, and the answer does not depend on the start. Newton's method in ln P does the rest.
func (s *Solver) turnStable(candidate int, P float64) outcome {
	const settled = 1e-6 // the step after this one would be about its square
	floor, ceiling := pressureAxis[0], pressureAxis[len(pressureAxis)-1]
	var below, above, last probe // the root, if there is one, lies between the first two
	for iteration := range 100 {
		if !s.moveTo(P) {
			edge := s.reach(last.p, P)
			if P > last.p {
				ceiling = edge
			} else {
				floor = edge
			}
			if P = edge; !s.moveTo(P) {
				break
			}
		}
		before := last
		last = s.probe(candidate)
		switch {
		case math.IsNaN(last.value + last.slope):
			return unsolved(undefined, candidate, P, 1)
		case math.Abs(last.value) < -last.slope*settled:
			return outcome{candidate: candidate, value: P * (1 - last.value/last.slope)}
		case last.value > 0 && (last.slope < 0 || above.value < 0):
			below = last
		default:
			above = last
		}
		next := last.newton(before)
		switch {
		case below.p == 0 || above.p == 0:
		case above.value > 0:
			var hopeless bool
			if next, hopeless = valley(below, above); hopeless {
				return unsolved(neverStable, candidate, next, min(below.value, above.value))
			}
		case !(next > below.p && next < above.p) || iteration > 12 && iteration%2 == 0:
			next = math.Sqrt(below.p * above.p)
		}
		if next < floor {
			next = floor
		} else if next > ceiling {
			next = ceiling
		}
		if next == P {
			if below.p > 0 && above.value < 0 {
				break
			}
			return last.atLimit(candidate)
		}
		P = next
	}
	return unsolved(notConverged, candidate, last.p, last.value)
}

// atLimit is the outcome of a search that cannot go on beyond this probe.
func (at probe) atLimit(candidate int) outcome {
	why, sliver := neverStable, 0.02 // in ln P: how far the limit moves across a band
	if at.value <= 0 {
		why, sliver = alwaysStable, 0.15
	}
	o := unsolved(why, candidate, at.p, at.value)
	o.nearMiss = math.Abs(at.value) < -at.slope*sliver
	return o
}

// newton returns the next pressure to try: by at most a factor of seven, and downwards beyond the valley.
// The probe before, if it is near, adds the curvature.
func (at probe) newton(before probe) float64 {
	const longest = 1.5
	step := -at.value / at.slope
	if moved := at.p - before.p; math.Abs(moved) < at.p/2 {
		if bend := step * (at.slope - before.slope) * (at.p + before.p) / (4 * moved * at.slope); math.Abs(bend) < 0.3 {
			step *= 1 - bend
		}
	}
	if at.slope >= 0 || step < -longest {
		step = -longest
	} else if step > longest {
		step = longest
	}
	return at.p * (2 + step) / (2 - step) // exp(step), to second order
}

// valley returns where to look between two unstable probes that slope towards each other, and whether
// there is no hope. The instability is convex in P, so it lies above their tangents.
func valley(below, above probe) (next float64, hopeless bool) {
	fall, rise := below.slope/below.p, above.slope/above.p
	next = (above.value - above.slope - below.value + below.slope) / (fall - rise)
	bound := below.value + fall*(next-below.p)
	margin := math.Sqrt(math.Sqrt(math.Sqrt(above.p / below.p)))
	hopeless = bound > 0.98*min(below.value, above.value) || margin < 1+1e-9
	return min(max(next, below.p*margin), above.p/margin), hopeless
}
