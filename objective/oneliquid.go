package objective

import (
	"math"
	"slices"

	"github.com/thermofit/thermofit/internal/cacheline"
	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/activity"
	"github.com/thermofit/thermofit/thermo/eos"
)

// oneLiquid is a mixture taken as a single liquid, by an activity model or an equation of state.
// Its methods fail where an equation of state has only a vapour root.
type oneLiquid interface {
	// lnActivity returns that of the first component, relative to its pure liquid at T and P.
	lnActivity(T, P float64, x []float64) (lnA float64, ok bool)

	excessEnthalpy(T, P float64, x []float64) (hE float64, ok bool)
}

const (
	// leastLiquidPacking is b/v at a pure fluid's critical point, rounded down.
	leastLiquidPacking = 0.25

	noLiquidRoot = "the equation of state has no liquid at this T and P"
)

func (b *builder) oneLiquid(names []string) (oneLiquid, error) {
	n := len(names)
	if b.model.Liquid == "fluid" {
		model, err := eos.New(b.store, b.model.Fluid, names)
		return &liquidByEquation{model, cacheline.Floats(n), cacheline.Floats(n)}, err
	}
	model, err := activity.New(b.store, b.model.Liquid, names)
	return &liquidByActivity{model, cacheline.Floats(n)}, err
}

// pressureOrAtmospheric returns the P column, with one atmosphere where it is empty or absent.
func (b *builder) pressureOrAtmospheric() ([]float64, error) {
	const atmosphere = 101325
	pressures := slices.Repeat([]float64{atmosphere}, b.data.Rows)
	column := b.data.Column("P", "")
	if column == nil {
		return pressures, nil
	}
	for row, P := range column.Values {
		if !math.IsNaN(P) {
			pressures[row] = P
		}
	}
	return pressures, checkRange(b.data.Kind, column, anyPressure)
}

// whyUnsolved is the describer of a kind that has only one reason to leave a row unsolved.
func whyUnsolved(p predictor, row int, reason string) []Detail {
	if _, solved := p.predict(row, make([]float64, len(p.outputs()))); solved {
		return nil
	}
	return []Detail{{Name: "reason", Text: reason}}
}

type liquidByActivity struct {
	model   activity.Model
	lnGamma []float64
}

func (l *liquidByActivity) lnActivity(T, _ float64, x []float64) (float64, bool) {
	l.model.SetT(T)
	l.model.LnGamma(x, l.lnGamma)
	return math.Log(x[0]) + l.lnGamma[0], true
}

func (l *liquidByActivity) excessEnthalpy(T, _ float64, x []float64) (float64, bool) {
	l.model.SetT(T)
	return l.model.ExcessEnthalpy(x), true
}

type liquidByEquation struct {
	model       eos.Model
	lnPhi, unit []float64
}

// solve sets lnPhi at the densest root, and reports whether that is a liquid.
func (l *liquidByEquation) solve(P float64, x []float64) (isLiquid, ok bool) {
	v, ok := l.model.LnPhi(P, x, eos.Liquid, l.lnPhi)
	return ok && l.model.Covolume(x) > leastLiquidPacking*v, ok
}

func (l *liquidByEquation) solvePure(P float64, i int) (isLiquid, ok bool) {
	clear(l.unit)
	l.unit[i] = 1
	return l.solve(P, l.unit)
}

func (l *liquidByEquation) lnActivity(T, P float64, x []float64) (float64, bool) {
	l.model.SetT(T)
	pureLiquid, _ := l.solvePure(P, 0)
	pure := l.lnPhi[0]
	mixedLiquid, _ := l.solve(P, x)
	return math.Log(x[0]) + l.lnPhi[0] - pure, pureLiquid && mixedLiquid
}

// excessEnthalpy is -RT² d(gE/RT)/dT, by a central difference that is good to eight digits.
func (l *liquidByEquation) excessEnthalpy(T, P float64, x []float64) (float64, bool) {
	const step = 0.02 // K
	above, okAbove := l.excessGibbs(T+step, P, x)
	below, okBelow := l.excessGibbs(T-step, P, x)
	return -thermo.R * T * T * (above - below) / (2 * step), okAbove && okBelow
}

// excessGibbs returns gE/RT. A pure component that cannot be liquid is mixed in as the gas that it is.
func (l *liquidByEquation) excessGibbs(T, P float64, x []float64) (g float64, ok bool) {
	l.model.SetT(T)
	ok, _ = l.solve(P, x)
	for i, xi := range x {
		g += xi * l.lnPhi[i]
	}
	for i, xi := range x {
		_, solved := l.solvePure(P, i)
		g, ok = g-xi*l.lnPhi[i], ok && solved
	}
	return g, ok
}
