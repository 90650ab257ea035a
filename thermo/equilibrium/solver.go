// Package equilibrium finds the phases that coexist: flashes, saturation pressures, bubble and dew
// points, the tie lines of binaries, and fluids saturated with a pure solid.
//
// Every answer depends on the arguments and the model alone, never on earlier calls. Where there is
// none, a method says so, and most give a gap >= 0 that shrinks as the model comes closer to having one.
package equilibrium

import (
	"math"
	"slices"

	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/components"
	"github.com/thermofit/thermofit/thermo/eos"
)

const (
	// criticalPacking is close to b/v at a pure fluid's critical point: 0.253 for Peng-Robinson, 0.260 for SRK.
	criticalPacking = 0.257

	difference = 1e-7  // step of a finite difference in a logarithm
	tolerance  = 1e-12 // on a difference of ln f
	trivial    = 1e-4  // phases closer than this in ln K and ln v are one phase
)

// mixture is what the solvers need of a model: an equation of state, or an activity model with a vapour.
type mixture interface {
	SetT(T float64)
	LnPhi(P float64, x []float64, phase eos.Phase, lnPhi []float64) (v float64, ok bool)
	Covolume(x []float64) float64

	// volatilities writes estimates of ln(K P/Pa), good enough to start from.
	volatilities(lnKP []float64)
}

// Solver solves one model. Its methods work at the model's current temperature unless they take one.
// They do not allocate once warm, and what they return by reference lasts until the next call.
type Solver struct {
	model mixture
	fluid *equationOfState // nil under an activity model
	n     int
	water int // its index, or -1

	liquidsOnly bool

	lnPhi, lnPhiOther, lnKP, unit []float64

	flash    flashWork
	boundary boundaryWork
	scan     scanWork
	frozen   State
	linear   linearSystem
}

// NewSolver returns a Solver that takes every phase from one equation of state.
func NewSolver(model eos.Model) *Solver {
	names := model.Components()
	fluid := &equationOfState{Model: model, first: make([]float64, len(names))}
	fluid.first[0] = 1
	s := newSolver(fluid, len(names))
	s.fluid, s.water = fluid, slices.Index(names, components.Water)
	return s
}

func newSolver(model mixture, n int) *Solver {
	s := &Solver{model: model, n: n, water: -1, flash: newFlashWork(n), boundary: newBoundaryWork(n), linear: newLinearSystem(n + 1)}
	allocate(n, &s.lnPhi, &s.lnPhiOther, &s.lnKP, &s.unit, &s.frozen.X, &s.frozen.Y)
	return s
}

// SetT sets the model's temperature, and makes it read its parameters.
func (s *Solver) SetT(T float64) { s.model.SetT(T) }

// packing is b/v, which tells a liquid from a vapour even where the liquid's molar volume is the larger.
func (s *Solver) packing(v float64, x []float64) float64 { return s.model.Covolume(x) / v }

// rootAt is the root to ask for to stay on the branch that has this packing.
func rootAt(packing float64) eos.Phase {
	if packing > criticalPacking {
		return eos.Liquid
	}
	return eos.Vapor
}

func (s *Solver) stableRoot() eos.Phase {
	if s.liquidsOnly {
		return eos.Liquid
	}
	return eos.Stable
}

// kind names a phase that is not the denser of two. A dense fluid above its pseudocritical
// temperature (Li's rule, with covolumes for critical volumes) counts as a vapour.
func (s *Solver) kind(v float64, x []float64) eos.Phase {
	root := rootAt(s.packing(v, x))
	if s.fluid == nil || root == eos.Vapor {
		return root
	}
	excess, T := 0.0, s.fluid.temperature()
	for i, xi := range x {
		Tc, Pc, _ := s.fluid.Critical(i)
		excess += xi * Tc / Pc * (T - Tc)
	}
	if excess > 0 {
		return eos.Vapor
	}
	return eos.Liquid
}

// pure returns the composition of component i alone.
func (s *Solver) pure(i int) []float64 {
	clear(s.unit)
	s.unit[i] = 1
	return s.unit
}

// only returns the one component that is present, or -1.
func only(z []float64) int {
	found := -1
	for i, zi := range z {
		if zi > 0 {
			if found >= 0 {
				return -1
			}
			found = i
		}
	}
	return found
}

type equationOfState struct {
	eos.Model
	first []float64
}

// temperature reads the model's T off its ideal-gas limit, since callers may set it on the model directly.
func (e *equationOfState) temperature() float64 {
	const v = 1e18
	return e.Pressure(v, e.first) * v / thermo.R
}

// volatilities is Wilson's estimate.
func (e *equationOfState) volatilities(lnKP []float64) {
	T := e.temperature()
	for i := range lnKP {
		Tc, Pc, omega := e.Critical(i)
		lnKP[i] = math.Log(Pc) + 5.373*(1+omega)*(1-Tc/T)
	}
}
