package equilibrium

import "math"

// approachFromPure follows the bubble or dew pressure from the least volatile component, whose
// saturation is certain, to the feed. The gap is the part of the way that could not be followed.
func (s *Solver) approachFromPure(feed []float64) (gap float64, ok bool) {
	w := &s.boundary
	s.model.volatilities(s.lnKP)
	heaviest := -1
	for i, zi := range feed {
		if zi > 0 && (heaviest < 0 || s.lnKP[i] < s.lnKP[heaviest]) {
			heaviest = i
		}
	}
	P, _, _, ok := s.SaturationOf(heaviest, w.T)
	if !ok && s.fluid != nil {
		Tc, _, _ := s.fluid.Critical(heaviest)
		return 1 - feed[heaviest] + math.Abs(math.Log(w.T/Tc)), false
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
	left := s.follow(func(t float64) {
		for i, zi := range feed {
			w.feed[i] = t * zi
		}
		w.feed[heaviest] += 1 - t
	})
	return left * (1 - feed[heaviest]), left == 0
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
	left := s.follow(func(t float64) { w.P = P * math.Exp((t-1)*way) })
	return left * math.Abs(way), left == 0
}

// follow takes the solution at t = 0 towards t = 1 in steps that adapt, and returns the part left.
func (s *Solver) follow(moveTo func(t float64)) (left float64) {
	w := &s.boundary
	copy(w.reached, w.at)
	clear(w.slope)
	t, stride, grow := 0.0, 0.25, true
	for range 80 {
		next := min(1, t+stride)
		moveTo(next)
		for i := range w.at {
			w.at[i] = w.reached[i] + (next-t)*w.slope[i]
		}
		if root := w.newRoot; !s.convergeBoundary(10) {
			stride, grow, w.newRoot = (next-t)/3, false, root
			if stride < 0.02*min(1-t, max(t, 1e-3)) {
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
		if t = next; grow {
			stride *= 1.5
		}
		grow = true
	}
	return 1 - t
}
