package objective

import (
	"slices"

	"github.com/thermofit/thermofit/thermo/saturation"
)

func init() { kinds["vapor-pressure"] = kind{predicts: []string{"P"}, build: newVaporPressure} }

// vaporPressure is that of a pure liquid, from a correlation or, when liquid is "fluid", the equation of state.
type vaporPressure struct {
	curve *saturation.Curve
	fluid *pureFluid
	t, p  []float64
}

func newVaporPressure(b *builder) (predictor, error) {
	name, err := b.pureComponent()
	if err != nil {
		return nil, err
	}
	v := &vaporPressure{}
	if v.t, err = b.input("T", "", anyTemperature); err != nil {
		return nil, err
	}
	if v.p, err = b.measured("P", "", anyPressure); err != nil {
		return nil, err
	}
	if b.model.Liquid == "fluid" {
		v.fluid, err = b.pureFluid(name)
		return v, err
	}
	v.curve = saturation.New(b.store, name)
	if len(v.t) > 0 {
		v.curve.Check(slices.Min(v.t), slices.Max(v.t))
	}
	return v, nil
}

func (v *vaporPressure) outputs() []Output { return []Output{{Quantity: "P", Measured: v.p}} }

func (v *vaporPressure) prepare(bool) {}

func (v *vaporPressure) predict(row int, calculated []float64) (gap float64, solved bool) {
	if v.fluid != nil {
		calculated[0], _, gap, solved = v.fluid.saturation(v.t[row])
		return gap, solved
	}
	calculated[0] = v.curve.Pressure(v.t[row])
	return 1, calculated[0] > 0
}

func (v *vaporPressure) describe(row int) []Detail {
	if v.fluid != nil {
		return whyUnsolved(v, row, v.fluid.whyNoSaturation(v.t[row]))
	}
	return whyUnsolved(v, row, "T is at or below the pole of Antoine's equation, T = -C")
}
