package eos

import (
	"github.com/thermofit/thermofit/thermo/params"
)

// interaction is k_ij = k0 + k1 T + k2/T, the same in both orders.
type interaction struct{ k0, k1, k2 *params.Param }

func (k interaction) at(T float64) float64 { return k.k0.Value + k.k1.Value*T + k.k2.Value/T }

// newInteraction reads kij.I.J. The published k0 and k1 belong together, so they serve only when
// no term is given. A pair that nobody gave is zero, with a warning.
func newInteraction(store *params.Store, first, second string, k0, k1 params.Default) interaction {
	first, second = min(first, second), max(first, second)
	pair := params.Path("kij", first, second)
	if given := store.Has(pair); given || k0.Source == "" {
		k0, k1 = params.Default{}, params.Default{}
		if !given {
			store.Warn("no kij is given for %s + %s, so it is 0", first, second)
		}
	}
	term := func(name, unit string, fallback params.Default, plausible float64) *params.Param {
		if fallback.Source == "" {
			fallback.Source = "default"
		}
		return store.Number(params.Spec{
			Path: params.Path(pair, name), Unit: unit, Default: fallback,
			Plausible: params.Range{Min: -plausible, Max: plausible},
		})
	}
	k := interaction{term("k0", "", k0, 0.6), term("k1", "1/K", k1, 5e-3), term("k2", "K", params.Default{}, 600)}

	// The terms are nearly collinear: search in k_ij and its slope at the middle temperature.
	T := store.Temperatures.Mean
	k.k1.Search = &params.Search{
		Range:     k.k1.Plausible,
		ToValue:   func(slope float64) float64 { return slope + k.k2.Value/(T*T) },
		FromValue: func(k1 float64) float64 { return k1 - k.k2.Value/(T*T) },
	}
	k.k0.Search = &params.Search{
		Range: k.k0.Plausible, Order: 1,
		ToValue:   func(kij float64) float64 { return kij - k.k1.Value*T - k.k2.Value/T },
		FromValue: func(k0 float64) float64 { return k0 + k.k1.Value*T + k.k2.Value/T },
	}
	return k
}
