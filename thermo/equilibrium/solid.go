package equilibrium

import (
	"math"

	"github.com/thermofit/thermofit/thermo/eos"
)

// Solid is one component, frozen out pure.
type Solid struct {
	Index int
	Model interface {
		LnRatio(T, P float64) float64 // ln(f of the solid / f of the pure liquid)
		Melting() float64
	}
}

// Supersaturation is ln f of the solid's component in the fluid x, less that of the solid: above zero,
// the solid freezes out.
func (s *Solver) Supersaturation(solid Solid, T, P float64, x []float64) float64 {
	excess, _ := s.supersaturation(solid, T, P, x, s.stableRoot())
	return excess
}

// supersaturation leaves x's ln φ in lnPhi, and returns its volume too.
func (s *Solver) supersaturation(solid Solid, T, P float64, x []float64, root eos.Phase) (excess, v float64) {
	i := solid.Index
	v, ok := s.model.LnPhi(P, x, root, s.lnPhi)
	lnF := math.Log(x[i]) + s.lnPhi[i]
	if _, okPure := s.model.LnPhi(P, s.pure(i), eos.Liquid, s.lnPhiOther); !ok || !okPure {
		return math.NaN(), 0
	}
	return lnF - s.lnPhiOther[i] - solid.Model.LnRatio(T, P), v
}

// dilute sets component i to ln(x_i/(1 - x_i)) = u, and keeps the proportions of the others.
func dilute(x []float64, i int, u float64) {
	if x[i] = 0; !(normalize(x) > 0) {
		for j := range x {
			x[j] = 1 / float64(len(x)-1)
		}
	}
	solvent := 1 / (1 + math.Exp(u))
	for j := range x {
		x[j] *= solvent
	}
	x[i] = 1 / (1 + math.Exp(-u))
}

func logitOf(fraction float64) float64 { return clamp(math.Log(fraction/(1-fraction)), 200) }

// Freeze finds where one fluid is saturated with a solid: the liquid X or the vapour Y, as phase says.
// To find its Composition, the other components keep the proportions that they have on entry.
func (s *Solver) Freeze(solid Solid, state *State, phase eos.Phase, unknown Unknown) (gap float64, ok bool) {
	given := state.X
	if phase == eos.Vapor {
		given = state.Y
	}
	x, T, P := s.frozen.X, state.T, state.P
	copy(x, given)
	excess := func() float64 {
		value, _ := s.supersaturation(solid, T, P, x, phase)
		return value
	}
	switch unknown {
	case Composition:
		gap, ok = s.solubility(solid, T, P, x, phase)
	case Temperature:
		start := math.Log(hintOr(T, solid.Model.Melting()))
		if !(T > 0) && phase == eos.Liquid {
			start, _, _ = findRoot(start, 0.2, func(lnT float64) float64 { return solid.Model.LnRatio(math.Exp(lnT), P) - math.Log(x[solid.Index]) })
		}
		_, gap, ok = findRoot(start, 0.1, func(lnT float64) float64 {
			T = math.Exp(lnT)
			s.model.SetT(T)
			return excess()
		})
	case Pressure:
		start := 1e5
		if phase == eos.Vapor {
			start = 1e-6
		}
		_, gap, ok = findRoot(math.Log(hintOr(P, start)), 2, func(lnP float64) float64 {
			P = math.Exp(lnP)
			return excess()
		})
	}
	if !ok {
		return gap, false
	}
	if _, v := s.supersaturation(solid, T, P, x, phase); rootAt(s.packing(v, x)) != phase && s.kind(v, x) != phase {
		return math.Abs(s.packing(v, x) - criticalPacking), false
	}
	state.T, state.P = T, P
	copy(given, x)
	return 0, true
}

func hintOr(hint, fallback float64) float64 {
	if hint > 0 {
		return hint
	}
	return fallback
}

// Beside writes the stable fluid that is saturated with a solid at T and P into x, whose other
// components keep their proportions, and says what kind it is. It fails where the solid is not stable.
func (s *Solver) Beside(solid Solid, T, P float64, x []float64) (kind eos.Phase, ok bool) {
	if !(s.Supersaturation(solid, T, P, s.pure(solid.Index)) > 0) {
		return 0, false
	}
	if _, ok = s.solubility(solid, T, P, x, s.stableRoot()); !ok {
		return 0, false
	}
	_, v := s.supersaturation(solid, T, P, x, s.stableRoot())
	return s.kind(v, x), true
}

// solubility searches from infinite dilution, and in a liquid from the pure melt as well. Where these
// end in different fluids, the stable one is that in which the solvent has the lowest fugacity.
func (s *Solver) solubility(solid Solid, T, P float64, x []float64, phase eos.Phase) (gap float64, ok bool) {
	if above := solid.Model.LnRatio(T, P); above > 0 && phase == eos.Liquid {
		return above, false
	}
	i, v := solid.Index, 0.0
	best, lowest := 0.0, math.Inf(1)
	gap = math.Inf(1)
	for k, root := range [...]eos.Phase{eos.Vapor, eos.Liquid, eos.Liquid} {
		if phase != eos.Stable && phase != root {
			continue
		}
		excess := func(u float64) (value float64) {
			dilute(x, i, u)
			value, v = s.supersaturation(solid, T, P, x, root)
			return value
		}
		const trace, melt = -60, 3
		start := float64(melt)
		if k < 2 {
			start = min(0, trace-excess(trace))
		}
		u, miss, found := findRoot(start, 1.5, excess)
		gap = min(gap, miss)
		solvent := 0.0
		for j, xj := range x {
			if j != i && xj > 0 {
				solvent += xj * (1 + math.Exp(u)) * (math.Log(xj) + s.lnPhi[j])
			}
		}
		if phase != eos.Stable && rootAt(s.packing(v, x)) != phase {
			solvent += 1e3
		}
		if found && solvent < lowest-1e-11 {
			best, lowest, ok = u, solvent, true
		}
	}
	dilute(x, i, best)
	return gap, ok
}

// ThreePhase finds where a solid, a liquid and a vapour coexist. Pressure and Composition both mean
// P, X and Y at T. Temperature means T, X and Y at P; or, if P is NaN, T, P and Y for the liquid X.
// The liquid's other components keep their proportions. A pressure is usually met at two
// temperatures: the hint picks one, and without a hint it is the higher.
func (s *Solver) ThreePhase(solid Solid, state *State, unknown Unknown) (gap float64, ok bool) {
	w := &s.frozen
	w.T, w.P = state.T, state.P
	copy(w.X, state.X)
	copy(w.Y, state.Y)
	if unknown != Temperature {
		gap, ok = s.threePhaseAtT(solid)
	} else {
		_, gap, ok = findRoot(math.Log(hintOr(w.T, 0.98*solid.Model.Melting())), 0.05, func(lnT float64) float64 {
			w.T = math.Exp(lnT)
			s.model.SetT(w.T)
			if math.IsNaN(state.P) {
				return s.boilingSupersaturation(solid)
			}
			if _, ok := s.threePhaseAtT(solid); !ok {
				return math.NaN()
			}
			return (w.P - state.P) / max(w.P, state.P)
		})
	}
	if ok {
		state.T, state.P = w.T, w.P
		copy(state.X, w.X)
		copy(state.Y, w.Y)
	}
	return gap, ok
}

func (s *Solver) boilingSupersaturation(solid Solid) float64 {
	w := &s.frozen
	if _, ok := s.Bubble(w, Pressure); !ok {
		return math.NaN()
	}
	excess, _ := s.supersaturation(solid, w.T, w.P, w.X, eos.Liquid)
	return excess
}

// threePhaseAtT moves along the bubble curve to the liquid that is saturated with the solid.
func (s *Solver) threePhaseAtT(solid Solid) (gap float64, ok bool) {
	w := &s.frozen
	ideal := solid.Model.LnRatio(w.T, hintOr(w.P, 1e5))
	if ideal >= 0 {
		return ideal, false
	}
	gap = math.Inf(1)
	for _, start := range [...]float64{w.X[solid.Index], math.Exp(ideal), 0.95, 1e-3 * math.Exp(ideal)} {
		if !(start > 0 && start < 1) {
			continue
		}
		_, miss, found := findRoot(logitOf(start), 1.5, func(u float64) float64 {
			dilute(w.X, solid.Index, u)
			return s.boilingSupersaturation(solid)
		})
		if found {
			return 0, true
		}
		gap = min(gap, miss)
	}
	return gap, false
}
