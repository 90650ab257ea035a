// Package scaling holds the extended scaling law, which finds the critical point of a binary's isotherm.
package scaling

import (
	"math"

	"github.com/thermofit/thermofit/thermo/params"
)

// Law gives one component's mole fractions in the coexisting phases, near the critical point:
//
//	y - x = lambda1 ΔP + mu ΔP^beta        (y + x)/2 = xc + lambda2 ΔP
//
// with ΔP = Pc - P in MPa, and Pc in Pa (Campestrini et al. 2022, equations 8 to 11).
type Law struct {
	pc, xc, lambda1, lambda2, mu, beta *params.Param
}

const megapascal = 1e6

// New reads scaling.*. The plausible ranges follow from the measured pressures, in Pa.
func New(store *params.Store, pressures params.Range) *Law {
	store.Cite("Campestrini et al. 2022, equations 8 to 11 (extended scaling law)")
	top := pressures.Max
	span := max(top-pressures.Min, 0.01*top) / megapascal
	within := func(size float64) params.Range { return params.Range{Min: -size, Max: size} }
	read := func(key, unit string, plausible, possible params.Range) *params.Param {
		return store.Number(params.Spec{Path: params.Path("scaling", key), Unit: unit, Plausible: plausible, Possible: possible})
	}
	fraction := params.Range{Min: 0, Max: 1}
	l := &Law{
		pc:      read("Pc", "Pa", params.Range{Min: top, Max: 2 * top}, params.Range{Min: 1e4, Max: 1e10}),
		xc:      read("xc", "", fraction, fraction),
		lambda1: read("lambda1", "1/MPa", within(2/span), params.Range{}),
		lambda2: read("lambda2", "1/MPa", within(1/span), params.Range{}),
		mu:      read("mu", "1/MPa^beta", within(2/math.Cbrt(span)), params.Range{}),
		beta: store.Number(params.Spec{
			Path: "scaling.beta", Default: params.Default{Value: 0.325, Source: "Campestrini et al. 2022, equation 8"},
			Plausible: params.Range{Min: 0.2, Max: 0.6}, Possible: params.Range{Min: 0.01, Max: 1},
		}),
	}

	// Pc often lies a hair above the highest pressure, where the law is nearly linear in the cube root of the difference.
	l.pc.Search = &params.Search{
		Range:     fraction,
		ToValue:   func(root float64) float64 { return top * (1 + root*root*root) },
		FromValue: func(Pc float64) float64 { return math.Cbrt(Pc/top - 1) },
	}
	// mu stands for y - x in the middle of the measured range.
	depth := func() float64 { return max(l.pc.Value-top, 0)/megapascal + span/2 }
	l.mu.Search = &params.Search{
		Range: within(1), Order: 1,
		ToValue: func(width float64) float64 {
			return (width - l.lambda1.Value*depth()) / math.Pow(depth(), l.beta.Value)
		},
		FromValue: func(mu float64) float64 { return mu*math.Pow(depth(), l.beta.Value) + l.lambda1.Value*depth() },
	}
	return l
}

// CriticalPressure returns Pc.
func (l *Law) CriticalPressure() float64 { return l.pc.Value }

// TieLine returns the mole fractions in the liquid and the vapour. There is none above Pc.
func (l *Law) TieLine(P float64) (x, y float64, ok bool) {
	depth := (l.pc.Value - P) / megapascal
	if !(depth >= 0) {
		return 0, 0, false
	}
	middle, width := l.xc.Value+l.lambda2.Value*depth, l.lambda1.Value*depth+l.mu.Value*math.Pow(depth, l.beta.Value)
	return middle - width/2, middle + width/2, true
}
