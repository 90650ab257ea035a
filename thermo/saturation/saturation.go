// Package saturation holds correlations for the vapour pressure of a pure liquid.
package saturation

import (
	"math"
	"slices"

	"github.com/thermofit/thermofit/thermo/internal/constants"
	"github.com/thermofit/thermofit/thermo/params"
)

// Curve is the vapour pressure of one compound.
type Curve struct {
	store      *params.Store
	name       string
	lnPressure func(T float64) float64
	valid      params.Range // of built-in coefficients; none for the user's own
}

// New returns the curve of a compound: Antoine's if any of antoine.NAME is given, DIPPR 101 if any
// of dippr101.NAME is, and otherwise the built-in one that suits store.Temperatures best.
func New(store *params.Store, name string) *Curve {
	c := &Curve{store: store, name: name}
	switch {
	case store.Has(params.Path("antoine", name)):
		c.readAntoine()
	case store.Has(params.Path("dippr101", name)), prefersDIPPR(name, store.Temperatures.Range):
		c.readDIPPR()
	default:
		c.readAntoine()
	}
	return c
}

// Pressure returns the vapour pressure in Pa. It is 0 below the pole of Antoine's equation.
func (c *Curve) Pressure(T float64) float64 { return math.Exp(c.lnPressure(T)) }

// Check warns if built-in coefficients are used outside the range that they were fitted in.
func (c *Curve) Check(Tmin, Tmax float64) {
	if c.valid != (params.Range{}) && overhang(c.valid, params.Range{Min: Tmin, Max: Tmax}) > 0 {
		c.store.Warn("the built-in vapour pressure of %s holds from %.5g to %.5g K, and is extrapolated to %.5g to %.5g K; give antoine.%s.A, B and C to replace it",
			c.name, c.valid.Min, c.valid.Max, Tmin, Tmax, c.name)
	}
}

// prefersDIPPR reports whether DIPPR 101 covers the temperatures better than Antoine's equation, or
// as well as an Antoine row that is in doubt.
func prefersDIPPR(name string, used params.Range) bool {
	antoine, dippr := antoineTable.Find(name), dipprTable.Find(name)
	if !antoine.Exists() || !dippr.Exists() {
		return dippr.Exists()
	}
	advantage := overhang(validRange(antoine), used) - overhang(validRange(dippr), used)
	return advantage > 0 || advantage == 0 && antoine.Text("note") != ""
}

func validRange(row constants.Row) params.Range {
	return params.Range{Min: row.Number("Tmin"), Max: row.Number("Tmax")}
}

// overhang is how far used reaches out of valid, in K.
func overhang(valid, used params.Range) float64 {
	return max(0, valid.Min-used.Min) + max(0, used.Max-valid.Max)
}

// areBuiltIn reports whether the coefficients are the table's, be it by default or through a saved set.
func areBuiltIn(coefficients ...*params.Param) bool {
	return !slices.ContainsFunc(coefficients, func(p *params.Param) bool {
		return p.Varies || p.Default.Source == "" || p.Value != p.Default.Value
	})
}
