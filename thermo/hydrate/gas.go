package hydrate

import (
	"math"
	"slices"

	"github.com/thermofit/thermofit/internal/cacheline"
	"github.com/thermofit/thermofit/thermo/eos"
	"github.com/thermofit/thermofit/thermo/equilibrium"
	"github.com/thermofit/thermofit/thermo/params"
)

// guestPhase is the water-free fluid that the guests come from.
type guestPhase interface {
	SetT(T float64)

	// fugacities writes those of the gases, then that of an excess promoter, in Pa.
	fugacities(P float64, gas, f []float64) bool

	// phases names the last state: V, L or V-L.
	phases() string
}

func newGuestPhase(store *params.Store, fluid string, system System) (guestPhase, error) {
	names := system.Gas
	if system.excessPromoter() {
		names = append(slices.Clone(names), system.Promoter)
	}
	model, err := eos.New(store, fluid, names)
	if err != nil {
		return nil, err
	}
	if !system.excessPromoter() {
		return &flashedGas{Solver: equilibrium.NewSolver(model)}, nil
	}
	zeros := func() []float64 { return cacheline.Floats(len(names)) }
	return &gasOverPromoter{model: model, lnK: newFixedPoint(len(names)), x: zeros(), y: zeros(), lnPhi: zeros()}, nil
}

// flashedGas is a fluid of a given overall composition, which a stability test finds to be vapour, liquid or both.
type flashedGas struct {
	*equilibrium.Solver
	split *equilibrium.Split
}

func (g *flashedGas) fugacities(P float64, gas, f []float64) (ok bool) {
	if g.split, ok = g.Flash(P, gas); ok {
		for i, lnF := range g.split.LnF {
			f[i] = exp(lnF)
		}
	}
	return ok
}

func (g *flashedGas) phases() string {
	switch phases := g.split.Phases; {
	case phases[0].Kind == eos.Vapor:
		return "V"
	case len(phases) == 1:
		return "L"
	case phases[1].Kind == eos.Vapor:
		return "V-L"
	}
	return "L-L"
}

// gasOverPromoter is a vapour saturated with the promoter, whose liquid is saturated with gas.
// The gas's composition is the vapour's, free of the promoter. It exists from the promoter's vapour
// pressure up to where the two become miscible.
type gasOverPromoter struct {
	model       eos.Model
	t           float64
	lnK         *fixedPoint
	x, y, lnPhi []float64
}

func (g *gasOverPromoter) SetT(T float64) {
	g.t = T
	g.model.SetT(T)
}

func (g *gasOverPromoter) phases() string { return "V-L" }

func (g *gasOverPromoter) fugacities(P float64, gas, f []float64) bool {
	const distinct = 1.5 // in ln K; closer phases are near critical, where the iteration is not dependable
	g.estimate(P, gas)
	converged := g.lnK.solve(func(lnK, next []float64) bool {
		if largestOf(lnK) < distinct/2 || !g.compose(gas, lnK) {
			return false
		}
		_, liquid := g.model.LnPhi(P, g.x, eos.Liquid, next)
		_, vapor := g.model.LnPhi(P, g.y, eos.Vapor, g.lnPhi)
		for i, lnPhi := range g.lnPhi {
			next[i] -= lnPhi
		}
		return liquid && vapor
	})
	for i, y := range g.y {
		f[i] = y * P * exp(g.lnPhi[i])
	}
	return converged && g.y[len(gas)] < 1 && largestOf(g.lnK.u) > distinct
}

// estimate sets Wilson's K values, with those of the gases raised so that the liquid starts out lean:
// from that side the iteration does not slide into the trivial solution.
func (g *gasOverPromoter) estimate(P float64, gas []float64) {
	lnK, uptake := g.lnK.u, 0.0
	for i := range lnK {
		Tc, Pc, omega := g.model.Critical(i)
		if lnK[i] = math.Log(Pc/P) + 5.373*(1+omega)*(1-Tc/g.t); i < len(gas) {
			uptake += gas[i] * exp(-lnK[i])
		}
	}
	shift := math.Log1p(uptake)
	for i := range gas {
		lnK[i] += shift
	}
}

// compose sets both phases from the K values, unless the gas alone would condense. Below the
// promoter's vapour pressure both are the pure promoter.
func (g *gasOverPromoter) compose(gas, lnK []float64) bool {
	promoter, uptake := len(gas), 0.0
	for i, z := range gas {
		g.x[i] = z * exp(-lnK[i])
		uptake += g.x[i]
	}
	heaviness := max(1, exp(-lnK[promoter]))
	gasInVapor := (heaviness - 1) / (heaviness - uptake)
	g.y[promoter] = (1 - uptake) / (heaviness - uptake)
	g.x[promoter] = g.y[promoter] * heaviness
	for i, z := range gas {
		g.x[i], g.y[i] = g.x[i]*gasInVapor, z*gasInVapor
	}
	return uptake < 1
}
