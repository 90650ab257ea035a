package saturation

import (
	_ "embed"
	"math"

	"github.com/thermofit/thermofit/thermo/internal/constants"
	"github.com/thermofit/thermofit/thermo/params"
)

//go:embed dippr101.csv
var dipprText string

var dipprTable = constants.New(dipprText, 1)

// readDIPPR makes c ln(P/Pa) = C1 + C2/T + C3 ln T + C4 T^C5 with T in K, which usually holds from
// the triple point to the critical point (Perry's Chemical Engineers' Handbook, 8th ed., Table 2-8).
func (c *Curve) readDIPPR() {
	c.store.Cite("Perry's Chemical Engineers' Handbook, 8th ed., Table 2-8 (DIPPR 101 vapour pressure)")
	row := dipprTable.Find(c.name)
	read := func(key, unit string, low, high float64) *params.Param {
		return c.store.Number(params.Spec{
			Path: params.Path("dippr101", c.name, key), Unit: unit, Default: row.Default(key), Plausible: params.Range{Min: low, Max: high},
		})
	}
	C1, C2, C3 := read("C1", "", 0, 300), read("C2", "K", -25000, 0), read("C3", "", -40, 5)
	C4, C5 := read("C4", "", -0.1, 0.1), read("C5", "", 1, 6)
	c.lnPressure = func(T float64) float64 {
		return C1.Value + C2.Value/T + C3.Value*math.Log(T) + C4.Value*math.Pow(T, C5.Value)
	}
	if areBuiltIn(C1, C2, C3, C4, C5) {
		c.valid = validRange(row)
	}

	// Search in what each term adds to ln P or to its slope at the middle temperature.
	T := c.store.Temperatures.Mean
	power := func() float64 { return math.Pow(T, C5.Value) }
	C4.Search = &params.Search{
		Range:     params.Range{Min: -20, Max: 20},
		ToValue:   func(term float64) float64 { return term / power() },
		FromValue: func(c4 float64) float64 { return c4 * power() },
	}
	slopeRest := func() float64 { return C3.Value + C5.Value*C4.Value*power() }
	C2.Search = &params.Search{
		Range: params.Range{Min: 1, Max: 60}, Order: 1,
		ToValue:   func(slope float64) float64 { return (slopeRest() - slope) * T },
		FromValue: func(c2 float64) float64 { return slopeRest() - c2/T },
	}
	rest := func() float64 { return C2.Value/T + C3.Value*math.Log(T) + C4.Value*power() }
	C1.Search = &params.Search{
		Range: params.Range{Min: -15, Max: 18}, Order: 2,
		ToValue:   func(lnP float64) float64 { return lnP - rest() },
		FromValue: func(c1 float64) float64 { return c1 + rest() },
	}
}
