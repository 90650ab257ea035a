package objective

import (
	"slices"

	"github.com/thermofit/thermofit/thermo/params"
	"github.com/thermofit/thermofit/thermo/scaling"
)

func init() { kinds["critical-scaling"] = kind{predicts: []string{"xy"}, build: newCriticalScaling} }

// criticalScaling is one component's x and y on a binary's isotherm, by the extended scaling law.
type criticalScaling struct {
	law    *scaling.Law
	p      []float64
	phases []Output
}

func newCriticalScaling(b *builder) (_ predictor, err error) {
	c := &criticalScaling{}
	if c.p, err = b.input("P", "", params.Range{Min: 1e3, Max: anyPressure.Max}); err != nil {
		return nil, err
	}
	if err = b.checkOneIsotherm(); err != nil {
		return nil, err
	}
	name, err := b.scaledComponent()
	if err != nil {
		return nil, err
	}
	for _, quantity := range []string{"x", "y"} {
		output := Output{Quantity: quantity, Component: name}
		if column := b.data.Column(quantity, name); column != nil {
			output.Measured, err = column.Values, checkRange(b.data.Kind, column, params.Range{Min: 0, Max: 1})
		} else if !b.data.Unmeasured {
			err = keyError("file", "a critical-scaling table needs x and y of one component").fix(`head two columns like "x methane" and "y methane"`)
		}
		if err != nil {
			return nil, err
		}
		c.phases = append(c.phases, output)
	}
	pressures := b.training(c.p)
	if len(pressures) == 0 {
		return nil, keyError("file", "the table has no rows").fix("check where and nearest")
	}
	c.law = scaling.New(b.store, params.Range{Min: slices.Min(pressures), Max: slices.Max(pressures)})
	return c, nil
}

// scaledComponent is the one that the first x or y column names.
func (b *builder) scaledComponent() (string, error) {
	names := b.named("x", "y")
	for _, name := range b.data.Components {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	switch {
	case len(names) > 2:
		return "", keyError("components", "the scaling law is for two components, and the table has %d", len(names)).fix("use a binary's data")
	case len(names) == 0:
		return "", nil
	}
	return names[0], nil
}

func (b *builder) checkOneIsotherm() error {
	const spread = 3 // K: more than a thermostat drifts, less than isotherms lie apart
	column := b.data.Column("T", "")
	if column == nil || b.data.Unmeasured {
		return nil
	}
	if T := b.training(column.Values); len(T) > 0 && slices.Max(T)-slices.Min(T) > spread {
		return keyError("file", "the scaling law holds on one isotherm, and the rows run from %.5g to %.5g K", slices.Min(T), slices.Max(T)).
			fix(`fit them apart with each = "the column that names the isotherm", or keep one with where`)
	}
	return nil
}

func (c *criticalScaling) outputs() []Output { return c.phases }

func (c *criticalScaling) prepare(bool) {}

func (c *criticalScaling) predict(row int, calculated []float64) (gap float64, solved bool) {
	calculated[0], calculated[1], solved = c.law.TieLine(c.p[row])
	return max(0, 1-c.law.CriticalPressure()/c.p[row]), solved
}

func (c *criticalScaling) describe(row int) []Detail {
	return whyUnsolved(c, row, "P is above the critical pressure")
}
