package hydrate

import (
	"math"

	"github.com/thermofit/thermofit/thermo/params"
)

const bar = 1e5 // Pa

// langmuirCell is C = (A/T) exp(B/T) in 1/bar (Parrish and Prausnitz 1972), whatever the cage's size.
type langmuirCell struct{ a, b *params.Param }

func readLangmuir(store *params.Store, path string) langmuirCell {
	c := langmuirCell{
		a: store.Number(params.Spec{
			Path: params.Path(path, "A"), Unit: "K/bar", Log: true,
			Plausible: params.Range{Min: 1e-8, Max: 1e3}, Possible: params.Range{Min: 0, Max: math.MaxFloat64},
		}),
		b: store.Number(params.Spec{Path: params.Path(path, "B"), Unit: "K", Plausible: params.Range{Min: 0, Max: 2e4}}),
	}
	// A and B are nearly collinear: search in ln(C·bar) at the middle temperature.
	T := store.Temperatures.Mean
	c.a.Search = &params.Search{
		Range:     params.Range{Min: -10, Max: 25},
		ToValue:   func(lnC float64) float64 { return T * math.Exp(lnC-c.b.Value/T) },
		FromValue: func(a float64) float64 { return math.Log(a/T) + c.b.Value/T },
	}
	return c
}

func (langmuirCell) prepare(bool) {}

func (c langmuirCell) constant(T, _ float64) float64 {
	return c.a.Value / (T * bar) * exp(min(c.b.Value/T, largestLnC))
}
