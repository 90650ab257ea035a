package hydrate

import "math"

// highestTemperature finds where the last of the structures melts.
func (s *Solver) highestTemperature(start float64) outcome {
	first := s.mostStable()
	best := s.melt(first, start)
	for c := range s.candidates {
		if c == first {
			continue
		}
		from := start
		if best.failure == solved {
			// The fluids stand at the last probe, which is a hair from the root.
			if value, _ := s.instability(c); value > 1e-5 {
				continue
			}
			from = s.at
		}
		best = s.prevailing(best, s.melt(c, from))
		if best.failure == solved && !s.moveTo(best.value) {
			return unsolved(noFluids, c, best.value, 0)
		}
	}
	return best
}

// melt finds the temperature at which a structure turns unstable. The instability rises with T,
// nearly in a straight line, so a secant search within a bracket is enough.
func (s *Solver) melt(candidate int, T float64) outcome {
	const longest = 20 // K
	floor, ceiling := temperatureAxis[0], temperatureAxis[len(temperatureAxis)-1]
	var below, above, lastT, lastValue float64
	for iteration := range 100 {
		if !s.moveTo(T) {
			edge := s.reach(lastT, T)
			if T > lastT {
				ceiling = edge
			} else {
				floor = edge
			}
			if T = edge; !s.moveTo(T) {
				break
			}
		}
		value, ice := s.instability(candidate)
		if math.IsNaN(value) {
			return unsolved(undefined, candidate, T, 1)
		}
		slope := (value - lastValue) / (T - lastT)
		secant := iteration > 0 && slope > 0
		if !secant {
			slope = typicalSlope(ice)
		}
		step := -value / slope
		// The error after a secant step is about 0.01/K times the product of the last two steps.
		if value == 0 || secant && math.Abs(step) < 1e-5 && math.Abs(step*(T-lastT)) < 1e-6 && math.Abs(value) < 1e-6 || math.Abs(value) < 1e-13 {
			return outcome{candidate: candidate, value: T + step}
		}
		if value < 0 {
			below = T
		} else {
			above = T
		}
		next := T + math.Copysign(min(math.Abs(step), longest), step)
		if below > 0 && above > 0 && (!(next > below && next < above) || iteration > 12 && iteration%2 == 0) {
			next = (below + above) / 2
		}
		lastT, lastValue = T, value
		switch T = min(max(next, floor), ceiling); {
		case T != lastT:
		case below > 0 && above > 0:
			return unsolved(notConverged, candidate, T, value)
		case value > 0:
			return unsolved(neverStable, candidate, T, value)
		default:
			return unsolved(alwaysStable, candidate, T, value)
		}
	}
	return unsolved(notConverged, candidate, lastT, lastValue)
}

// typicalSlope is a hydrate's heat of dissociation per mole of water over RT², in 1/K.
func typicalSlope(ice bool) float64 {
	if ice {
		return 0.005
	}
	return 0.014
}
