package equilibrium

import (
	"math"

	"github.com/thermofit/thermofit/thermo/eos"
)

// unstable is Michelsen's tangent plane test (Fluid Phase Equilibria 9, 1982, 1) of a feed whose
// lnPhiFeed and root are set. If it can split, the most promising trial phase gives lnK and the second root.
func (s *Solver) unstable(P float64, z []float64) bool {
	w := &s.flash
	const noise = 1e-10
	best := noise
	try := func(root eos.Phase) {
		if drive := s.stationary(P, z, root); drive > best {
			best, w.roots[1] = drive, root
			copy(w.lnK, w.moved)
		}
	}
	if !s.liquidsOnly {
		s.model.volatilities(s.lnKP)
		for _, start := range [...]struct {
			root eos.Phase
			sign float64
		}{{eos.Vapor, 1}, {eos.Liquid, -1}} {
			for i, zi := range z {
				w.trial[i] = zi * math.Exp(start.sign*s.lnKP[i])
			}
			normalize(w.trial)
			try(start.root)
		}
	}
	for i, zi := range z {
		if zi > 0 && (i == s.water || w.roots[0] == eos.Liquid && (best == noise || s.liquidsOnly)) {
			copy(w.trial, s.pure(i))
			try(eos.Liquid)
		}
	}
	return best > noise
}

// stationary moves the trial phase downhill to a stationary point of its distance from the feed's
// tangent plane, leaves its ln K in moved, and returns the depth below that plane.
func (s *Solver) stationary(P float64, z []float64, root eos.Phase) (depth float64) {
	w := &s.flash
	lnK, previous, lnSum := w.moved, 0.0, 0.0
	for iteration := range 300 {
		if _, ok := s.model.LnPhi(P, w.trial, root, s.lnPhi); !ok {
			return 0
		}
		change, size := 0.0, 0.0
		depth = lnSum
		for i, zi := range z {
			w.step[i] = 0
			if zi == 0 {
				lnK[i] = 0
				continue
			}
			next := w.lnPhiFeed[i] - s.lnPhi[i]
			w.step[i], lnK[i] = next-lnK[i], next
			depth += w.trial[i] * w.step[i]
			change, size = max(change, math.Abs(w.step[i])), max(size, math.Abs(next))
		}
		if iteration > 0 {
			ratio := change / previous
			remaining := change / max(1e-3, 1-ratio)
			switch {
			case size < trivial || iteration > 1 && depth < 0 && ratio < 0.7 && size < min(1e-2, 2*remaining):
				return 0
			case change < 1e-9 || iteration > 1 && remaining < 0.02*min(1, math.Abs(depth)):
				return depth
			case iteration%5 == 0 && ratio < 1:
				// Jump to the limit of the geometric series, unless that is far.
				jump := min(ratio/(1-ratio), 0.5*size/change)
				for i := range z {
					lnK[i] += jump * w.step[i]
				}
			}
			previous = change
		}
		for i, zi := range z {
			w.trial[i] = zi * math.Exp(lnK[i])
		}
		lnSum = math.Log(normalize(w.trial))
	}
	return depth
}

// Rigidity is the gap of a feed z that does not split: the curvature of its Gibbs energy along the
// direction of a measured tie line, over that of an ideal mixture, on a logarithmic scale.
func (s *Solver) Rigidity(P float64, z, direction []float64) float64 {
	const part = 0.05
	w := &s.flash
	slope, ideal := 0.0, 0.0
	for _, sign := range [...]float64{-1, 1} {
		for i := range z {
			w.trial[i] = z[i] + sign*part*direction[i]
		}
		if _, ok := s.model.LnPhi(P, w.trial, s.stableRoot(), s.lnPhi); !ok {
			return 10
		}
		for i, xi := range w.trial {
			if xi > 0 {
				ideal += sign * direction[i] * math.Log(xi)
				slope += sign * direction[i] * s.lnPhi[i]
			}
		}
	}
	if !(ideal > 0) {
		return 1
	}
	return math.Log1p(math.Abs(1 + slope/ideal))
}
