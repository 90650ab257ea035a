package saturation

import (
	_ "embed"
	"math"

	"github.com/thermofit/thermofit/thermo/internal/constants"
	"github.com/thermofit/thermofit/thermo/params"
)

//go:embed antoine.csv
var antoineText string

var antoineTable = constants.New(antoineText, 1)

// readAntoine makes c ln(P/Pa) = A - B/(T/K + C), which holds over some 100 K (Antoine 1888).
func (c *Curve) readAntoine() {
	c.store.Cite("Antoine 1888 (vapour pressure)")
	row := antoineTable.Find(c.name)
	read := func(key, unit string, plausible params.Range) *params.Param {
		return c.store.Number(params.Spec{Path: params.Path("antoine", c.name, key), Unit: unit, Default: row.Default(key), Plausible: plausible})
	}
	A := read("A", "", params.Range{Min: 10, Max: 35})
	B := read("B", "K", params.Range{Min: 10, Max: 12000})
	C := read("C", "K", params.Range{Min: -0.75 * c.store.Temperatures.Min, Max: 100}) // the pole stays below the data

	// The three are almost collinear: search in ln P and d ln P/d ln T at the middle temperature.
	middle := c.store.Temperatures.Mean
	B.Search = &params.Search{
		Range:     params.Range{Min: 1, Max: 60},
		ToValue:   func(slope float64) float64 { return slope * (middle + C.Value) * (middle + C.Value) / middle },
		FromValue: func(b float64) float64 { return b * middle / ((middle + C.Value) * (middle + C.Value)) },
	}
	A.Search = &params.Search{
		Range: params.Range{Min: -15, Max: 18}, Order: 1,
		ToValue:   func(lnP float64) float64 { return lnP + B.Value/(middle+C.Value) },
		FromValue: func(a float64) float64 { return a - B.Value/(middle+C.Value) },
	}

	c.lnPressure = func(T float64) float64 {
		if T+C.Value <= 0 {
			return math.Inf(-1)
		}
		return A.Value - B.Value/(T+C.Value)
	}
	if areBuiltIn(A, B, C) {
		c.valid = validRange(row)
		if note := row.Text("note"); note != "" {
			c.store.Warn("the built-in Antoine constants of %s are %s; give antoine.%s.A, B and C to replace them", c.name, note, c.name)
		}
	}
}
