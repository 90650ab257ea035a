package objective

import (
	"math"

	"github.com/thermofit/thermofit/thermo/components"
	"github.com/thermofit/thermofit/thermo/params"
)

func init() { kinds["water-activity"] = kind{predicts: []string{"a"}, build: newWaterActivity} }

// waterActivity is that of an aqueous solution, relative to pure liquid water at the same T and P.
type waterActivity struct {
	aqueousRows
	t, a []float64
}

// aqueousRows is a table's solutions in water, which is their first component.
type aqueousRows struct {
	liquid oneLiquid
	x      composition
	p      []float64
}

func (b *builder) aqueousRows() (rows aqueousRows, err error) {
	if rows.x, err = b.aqueous(); err != nil {
		return rows, err
	}
	if len(rows.x.names) < 2 {
		return rows, keyError("file", "a %s table needs the composition of its solutions", b.data.Kind).
			fix(`add a column that names the solute, such as "w methanol [%%]", or list it in components`)
	}
	if rows.p, err = b.pressureOrAtmospheric(); err != nil {
		return rows, err
	}
	rows.liquid, err = b.oneLiquid(rows.x.names)
	return rows, err
}

func (r aqueousRows) lnWaterActivity(row int, T float64) (float64, bool) {
	return r.liquid.lnActivity(T, r.p[row], r.x.row(row))
}

func newWaterActivity(b *builder) (_ predictor, err error) {
	w := &waterActivity{}
	if w.t, err = b.input("T", "", params.Range{Min: 150, Max: 650}); err != nil {
		return nil, err
	}
	if w.a, err = b.measured("a", components.Water, params.Range{Min: 0, Max: 1.1}); err != nil {
		return nil, err
	}
	w.aqueousRows, err = b.aqueousRows()
	return w, err
}

func (w *waterActivity) outputs() []Output {
	return []Output{{Quantity: "a", Component: components.Water, Measured: w.a}}
}

func (w *waterActivity) prepare(bool) {}

func (w *waterActivity) predict(row int, calculated []float64) (gap float64, solved bool) {
	lnA, ok := w.lnWaterActivity(row, w.t[row])
	calculated[0] = math.Exp(lnA)
	return 1, ok
}

func (w *waterActivity) describe(row int) []Detail { return whyUnsolved(w, row, noLiquidRoot) }
