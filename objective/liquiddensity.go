package objective

import (
	"math"

	"github.com/thermofit/thermofit/thermo/components"
	"github.com/thermofit/thermofit/thermo/eos"
	"github.com/thermofit/thermofit/thermo/params"
)

func init() { kinds["liquid-density"] = kind{predicts: []string{"rho"}, build: newLiquidDensity} }

// liquidDensity is that of a pure compound by the equation of state: at P where a row has one, else saturated.
type liquidDensity struct {
	*pureFluid
	mass      *params.Param
	t, p, rho []float64
	lnPhi     []float64
}

func newLiquidDensity(b *builder) (predictor, error) {
	name, err := b.pureComponent()
	if err != nil {
		return nil, err
	}
	d := &liquidDensity{p: missingValues(b.data.Rows), lnPhi: make([]float64, 1)}
	if d.t, err = b.input("T", "", anyTemperature); err != nil {
		return nil, err
	}
	if d.rho, err = b.measured("rho", "", params.Range{Min: 20, Max: 25000}); err != nil {
		return nil, err
	}
	if column := b.data.Column("P", ""); column != nil {
		if d.p, err = column.Values, checkRange(b.data.Kind, column, anyPressure); err != nil {
			return nil, err
		}
	}
	d.pureFluid, err = b.pureFluid(name)
	d.mass = components.MolarMass(b.store, name)
	return d, err
}

func (d *liquidDensity) outputs() []Output { return []Output{{Quantity: "rho", Measured: d.rho}} }

func (d *liquidDensity) prepare(bool) {}

func (d *liquidDensity) predict(row int, calculated []float64) (gap float64, solved bool) {
	var v float64
	if T, P := d.t[row], d.p[row]; math.IsNaN(P) {
		_, v, gap, solved = d.saturation(T)
	} else {
		v, gap, solved = d.compressed(T, P)
	}
	calculated[0] = d.mass.Value / 1000 / v
	return gap, solved
}

// compressed returns the densest root, which below the critical temperature must be a liquid.
func (d *liquidDensity) compressed(T, P float64) (v, gap float64, ok bool) {
	d.model.SetT(T)
	if v, ok = d.model.LnPhi(P, d.x, eos.Liquid, d.lnPhi); !ok || T >= d.tc.Value {
		return v, 1, ok
	}
	b := d.model.Covolume(d.x)
	if b >= leastLiquidPacking*v {
		return v, 0, true
	}
	// A liquid appears once the isotherm dips to P, at about twice the critical density or less.
	lowest := math.Inf(1)
	for packing := leastLiquidPacking; packing < 0.6; packing += 0.05 {
		lowest = min(lowest, d.model.Pressure(b/packing, d.x))
	}
	return v, math.Abs(math.Log(max(lowest, P) / P)), false
}

func (d *liquidDensity) describe(row int) []Detail {
	if math.IsNaN(d.p[row]) {
		return whyUnsolved(d, row, d.whyNoSaturation(d.t[row]))
	}
	return whyUnsolved(d, row, noLiquidRoot)
}
