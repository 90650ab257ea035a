package hydrate

import (
	_ "embed"
	"math"

	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/internal/constants"
	"github.com/thermofit/thermofit/thermo/params"
)

//go:embed henry.csv
var henryText string

var henryTable = constants.New(henryText, 1)

// henry is a gas dissolved in water (Krichevsky and Kasarnovsky 1935), from about 260 to 335 K:
//
//	x = f/(kH exp(V P/RT)),  ln(kH/Pa) = A + B/T + C ln T + D T
type henry struct {
	guest         int
	a, b, c, d, v *params.Param
}

// readHenry returns the gases that have a Henry constant. The others count as insoluble, with a warning.
func readHenry(store *params.Store, guests []guest) []henry {
	var gases []henry
	for i, g := range guests {
		path, row := params.Path("henry", g.name), henryTable.Find(g.name)
		if g.promoter {
			continue
		}
		if !row.Exists() && !store.Has(path) {
			store.Warn("no Henry constant is built in for %s, so it does not dissolve in the water; %s.A and B give one", g.name, params.Quote(path))
			continue
		}
		read := func(key, unit string, otherwise params.Default, plausible, possible params.Range) *params.Param {
			spec := params.Spec{Path: params.Path(path, key), Unit: unit, Default: row.Default(key), Plausible: plausible, Possible: possible}
			if spec.Default.Source == "" {
				spec.Default = otherwise
			}
			return store.Number(spec)
		}
		around := func(key string, spread float64) params.Range {
			return params.Range{Min: row.Number(key) - spread, Max: row.Number(key) + spread}
		}
		zero, typical := params.Default{Source: "default"}, params.Default{Value: 32e-6, Source: "default, that of oxygen"}
		gases = append(gases, henry{
			guest: i,
			a:     read("A", "", params.Default{}, around("A", 40), params.Range{}),
			b:     read("B", "K", zero, around("B", 5000), params.Range{}),
			c:     read("C", "", zero, around("C", 5), params.Range{}),
			d:     read("D", "1/K", zero, around("D", 0.05), params.Range{}),
			v:     read("V", "m3/mol", typical, params.Range{Min: 1e-5, Max: 1.5e-4}, params.Range{Min: 0, Max: 5e-3}),
		})
	}
	return gases
}

// dissolvedByHenry returns the mole fraction of all the gas in the water.
func dissolvedByHenry(gases []henry, T, P float64, f []float64) (x float64) {
	lnT := math.Log(T)
	for _, h := range gases {
		x += f[h.guest] * exp(-h.a.Value-h.b.Value/T-h.c.Value*lnT-h.d.Value*T-h.v.Value*P/(thermo.R*T))
	}
	return x
}
