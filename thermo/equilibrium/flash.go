package equilibrium

import (
	"math"

	"github.com/thermofit/thermofit/thermo/eos"
)

// Split is the state of a feed at equilibrium.
type Split struct {
	Phases []Phase   // one, or two with the denser first
	LnF    []float64 // ln(f/Pa), the same in every phase; -Inf for an absent component
}

// Phase is one of the phases of a Split.
type Phase struct {
	Kind     eos.Phase // eos.Liquid or eos.Vapor, which includes a supercritical fluid
	Fraction float64   // of the feed's moles
	Volume   float64   // m3/mol
	X        []float64
}

type flashWork struct {
	split  Split
	phases [2]Phase
	roots  [2]eos.Phase

	lnPhiFeed, trial, lnK, k, residual, moved, shifted, step []float64
}

func newFlashWork(n int) (w flashWork) {
	allocate(n, &w.split.LnF, &w.phases[0].X, &w.phases[1].X, &w.lnPhiFeed, &w.trial, &w.lnK, &w.k, &w.residual, &w.moved, &w.shifted, &w.step)
	return w
}

// Flash returns the one or two phases that feed z forms at P. It does not look for a third.
func (s *Solver) Flash(P float64, z []float64) (*Split, bool) {
	w := &s.flash
	v, ok := s.model.LnPhi(P, z, s.stableRoot(), w.lnPhiFeed)
	if !ok {
		return nil, false
	}
	if only(z) < 0 {
		w.roots[0] = rootAt(s.packing(v, z))
		if s.unstable(P, z) {
			if !s.divide(P, z) {
				return nil, false
			}
			if beta := w.phases[1].Fraction; beta > 0 && beta < 1 {
				return s.twoPhases(P), true
			}
		}
	}
	w.phases[0] = Phase{Kind: s.kind(v, z), Fraction: 1, Volume: v, X: w.phases[0].X}
	copy(w.phases[0].X, z)
	for i, zi := range z {
		w.split.LnF[i] = math.Log(zi*P) + w.lnPhiFeed[i]
	}
	w.split.Phases = w.phases[:1]
	return &w.split, true
}

func (s *Solver) twoPhases(P float64) *Split {
	w := &s.flash
	dense, light := &w.phases[0], &w.phases[1]
	for i, xi := range dense.X {
		w.split.LnF[i] = math.Log(xi*P) + s.lnPhi[i]
	}
	if s.packing(dense.Volume, dense.X) < s.packing(light.Volume, light.X) {
		*dense, *light = *light, *dense
	}
	dense.Kind, light.Kind = eos.Liquid, s.kind(light.Volume, light.X)
	w.split.Phases = w.phases[:]
	return &w.split
}

// divide converges the split that the stability test began, with each phase on its stable root.
func (s *Solver) divide(P float64, z []float64) bool {
	w := &s.flash
	converged := s.convergeSplit(P, z)
	onStableRoots := converged
	for _, phase := range w.phases {
		v, _ := s.model.LnPhi(P, phase.X, s.stableRoot(), w.shifted)
		onStableRoots = onStableRoots && math.Abs(v/phase.Volume-1) < trivial
	}
	if onStableRoots {
		return true
	}
	if !converged {
		s.unstable(P, z)
	}
	w.roots = [2]eos.Phase{s.stableRoot(), s.stableRoot()}
	return s.convergeSplit(P, z)
}

// convergeSplit substitutes successively, and takes Newton steps once that has proved slow.
func (s *Solver) convergeSplit(P float64, z []float64) bool {
	w := &s.flash
	previous := math.Inf(1)
	for iteration := range 500 {
		gibbs, ok := s.splitResidual(P, z, w.lnK, w.residual)
		size := largest(w.residual)
		if !ok || size < tolerance {
			return ok && largest(w.lnK) > trivial
		}
		slow := iteration >= 8 || iteration >= 3 && size > 0.2*previous
		if previous = size; slow && s.newtonSplit(P, z, gibbs) {
			continue
		}
		for i, r := range w.residual {
			w.lnK[i] -= r
		}
	}
	return false
}

// newtonSplit moves ln K by a Newton step, if some part of one lowers the Gibbs energy.
func (s *Solver) newtonSplit(P float64, z []float64, gibbs float64) bool {
	w := &s.flash
	for j := range z {
		copy(w.moved, w.lnK)
		w.moved[j] += difference
		if _, ok := s.splitResidual(P, z, w.moved, w.shifted); !ok {
			return false
		}
		s.linear.setColumn(j, w.shifted, w.residual)
	}
	if !s.linear.solve(w.residual, w.step) {
		return false
	}
	for _, part := range [...]float64{1, 0.5, 0.2, 0.05, -0.5, -0.05} {
		for i := range z {
			w.moved[i] = w.lnK[i] + part*w.step[i]
		}
		lower, ok := s.splitResidual(P, z, w.moved, w.shifted)
		if beta := w.phases[1].Fraction; ok && lower < gibbs+1e-14 && beta > 0 && beta < 1 {
			copy(w.lnK, w.moved)
			return true
		}
	}
	return false
}

// splitResidual divides the feed by the K values, writes ln f of the second phase less that of the
// first, and returns the Gibbs energy over RT.
func (s *Solver) splitResidual(P float64, z, lnK, residual []float64) (gibbs float64, ok bool) {
	w := &s.flash
	for i := range z {
		w.k[i] = math.Exp(lnK[i])
	}
	beta, ok := rachfordRice(z, w.k)
	if !ok {
		return 0, false
	}
	first, second := &w.phases[0], &w.phases[1]
	first.Fraction, second.Fraction = 1-beta, beta
	for i, zi := range z {
		first.X[i], second.X[i] = 0, 0
		if zi > 0 {
			first.X[i] = zi / (1 + beta*(w.k[i]-1))
			second.X[i] = first.X[i] * w.k[i]
		}
	}
	normalize(first.X)
	normalize(second.X)
	var okFirst, okSecond bool
	first.Volume, okFirst = s.model.LnPhi(P, first.X, w.roots[0], s.lnPhi)
	second.Volume, okSecond = s.model.LnPhi(P, second.X, w.roots[1], s.lnPhiOther)
	for i, zi := range z {
		residual[i] = lnK[i]
		if zi > 0 {
			residual[i] += s.lnPhiOther[i] - s.lnPhi[i]
			gibbs += zi*(math.Log(first.X[i])+s.lnPhi[i]) + beta*second.X[i]*residual[i]
		}
	}
	return gibbs, okFirst && okSecond
}

// rachfordRice returns the second phase's share of the feed, which may lie outside 0 to 1.
func rachfordRice(z, k []float64) (beta float64, ok bool) {
	kMin, kMax := 1.0, 1.0
	for i, zi := range z {
		if zi > 0 {
			kMin, kMax = min(kMin, k[i]), max(kMax, k[i])
		}
	}
	if !(kMin < 1 && kMax > 1) {
		return 0, false
	}
	left, right := 1/(1-kMax), 1/(1-kMin)
	low, high := left, right
	beta = 0.5
	for range 100 {
		sum, slope := 0.0, 0.0
		for i, zi := range z {
			term := (k[i] - 1) / (1 + beta*(k[i]-1))
			if zi > 0 {
				sum, slope = sum+zi*term, slope-zi*term*term
			}
		}
		if sum > 0 {
			low = beta
		} else {
			high = beta
		}
		// Newton's method on the sum times its distances from both poles, which is nearly linear.
		step := -sum / (slope + sum*(1/(beta-left)-1/(right-beta)))
		if math.Abs(step) <= 1e-10*min(beta-left, right-beta) || high-low < 1e-15 {
			return beta + step, true
		}
		if beta += step; !(beta > low && beta < high) {
			beta = (low + high) / 2
		}
	}
	return beta, true
}
