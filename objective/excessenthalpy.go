package objective

import "github.com/thermofit/thermofit/thermo/params"

func init() { kinds["excess-enthalpy"] = kind{predicts: []string{"hE"}, build: newExcessEnthalpy} }

// excessEnthalpy is the heat of mixing pure components into one liquid, even inside a miscibility gap.
type excessEnthalpy struct {
	liquid   oneLiquid
	x        composition
	t, p, hE []float64
}

func newExcessEnthalpy(b *builder) (predictor, error) {
	names, err := b.mixture(2)
	if err != nil {
		return nil, err
	}
	e := &excessEnthalpy{}
	if e.t, err = b.input("T", "", anyTemperature); err != nil {
		return nil, err
	}
	if e.p, err = b.pressureOrAtmospheric(); err != nil {
		return nil, err
	}
	if e.hE, err = b.measured("hE", "", params.Range{Min: -1e5, Max: 1e5}); err != nil {
		return nil, err
	}
	if e.x, err = b.liquid(names); err != nil {
		return nil, err
	}
	if err = e.x.complete("the liquid's composition"); err != nil {
		return nil, err
	}
	e.liquid, err = b.oneLiquid(names)
	return e, err
}

func (e *excessEnthalpy) outputs() []Output { return []Output{{Quantity: "hE", Measured: e.hE}} }

func (e *excessEnthalpy) prepare(bool) {}

func (e *excessEnthalpy) predict(row int, calculated []float64) (gap float64, solved bool) {
	calculated[0], solved = e.liquid.excessEnthalpy(e.t[row], e.p[row], e.x.row(row))
	return 1, solved
}

func (e *excessEnthalpy) describe(row int) []Detail { return whyUnsolved(e, row, noLiquidRoot) }
