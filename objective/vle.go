package objective

import (
	"math"
	"slices"

	"github.com/thermofit/thermofit/thermo/eos"
	"github.com/thermofit/thermofit/thermo/equilibrium"
)

func init() {
	kinds["vle"] = kind{predicts: []string{"P", "T", "xy"}, keys: []string{"components"}, build: newVLE}
}

// vle predicts the bubble point of each row's liquid, or the dew point of a row that has only a
// vapour; or else the tie line at its T and P.
type vle struct {
	coexistence
	unknown equilibrium.Unknown
}

var unknowns = map[string]equilibrium.Unknown{
	"P": equilibrium.Pressure, "T": equilibrium.Temperature,
	"xy": equilibrium.Composition, "x": equilibrium.Composition, "y": equilibrium.Composition,
}

func newVLE(b *builder) (predictor, error) {
	v := &vle{unknown: unknowns[b.predict]}
	var err error
	if v.t, err = b.column("T", anyTemperature); err != nil {
		return nil, err
	}
	if v.p, err = b.column("P", anyPressure); err != nil {
		return nil, err
	}
	if err = v.readPhases(b, "y"); err != nil {
		return nil, err
	}
	if err = v.checkRows(b); err != nil {
		return nil, err
	}
	v.solver, err = equilibrium.New(b.store, b.model, v.x.names, b.span(v.t))
	return v, err
}

func (v *vle) checkRows(b *builder) error {
	tieLines, pure := v.unknown == equilibrium.Composition, 0
	if !tieLines || !b.data.Unmeasured {
		if v.x.columns+v.y.columns == 0 {
			return keyError("file", "a vle table needs the composition of the liquid or of the vapour").
				fix(`add a column such as "x %s" or "y %[1]s"`, v.x.names[0])
		}
		for row := range b.data.Rows {
			if !v.x.has(row) && !v.y.has(row) {
				return rowError(row, "both x and y are missing").fix("fill one in, or leave the row out with where")
			}
			if v.pureRow(row) != nil {
				pure++
			}
		}
	}
	if !tieLines {
		return nil
	}
	if pure > 0 {
		b.store.Warn(`%s: %d of %d rows are of a pure component, which predict = "xy" meets whatever the parameters; leave them out with where, or the deviations are flattered`,
			b.data.Name, pure, b.data.Rows)
	}
	return v.requireTieLines("y", `use predict = "P" or "T"`)
}

// pureRow returns the composition of a row that has one component only, or nil.
func (v *vle) pureRow(row int) []float64 {
	x, y := v.x.row(row), v.y.row(row)
	switch {
	case isPure(x) && (isPure(y) || !v.y.has(row)):
		return x
	case isPure(y) && !v.x.has(row) && v.unknown != equilibrium.Composition:
		return y
	}
	return nil
}

func (v *vle) outputs() []Output {
	if v.unknown == equilibrium.Composition {
		return append(v.x.outputs("x"), v.y.outputs("y")...)
	}
	outputs := []Output{{Quantity: "P", Measured: v.p}}
	if v.unknown == equilibrium.Temperature {
		outputs[0] = Output{Quantity: "T", Measured: v.t}
	}
	if v.x.columns == 0 {
		return append(outputs, v.x.outputs("x")...)
	}
	return append(outputs, unscored(v.y.outputs("y"), func(row int) bool { return !v.x.has(row) || v.pureRow(row) != nil })...)
}

func (v *vle) predict(row int, calculated []float64) (gap float64, solved bool) {
	v.load(row, v.unknown)
	state := &v.state
	if v.unknown == equilibrium.Composition {
		gap, v.solved = v.tieLine(row)
		copy(calculated[copy(calculated, state.X):], state.Y)
		return gap, v.solved
	}
	if v.x.has(row) {
		gap, v.solved = v.solver.Bubble(state, v.unknown)
	} else {
		gap, v.solved = v.solver.Dew(state, v.unknown)
	}
	if calculated[0] = state.P; v.unknown == equilibrium.Temperature {
		calculated[0] = state.T
	}
	if copy(calculated[1:], state.Y); v.x.columns == 0 {
		copy(calculated[1:], state.X)
	}
	return gap, v.solved
}

func (v *vle) tieLine(row int) (gap float64, solved bool) {
	if pure := v.pureRow(row); pure != nil {
		copy(v.state.Y, pure)
		return 0, true
	}
	if v.binary() {
		return v.solver.TieLine(v.state.P, v.state.X, v.state.Y)
	}
	return v.flashMiddle()
}

func (v *vle) describe(row int) []Detail {
	if !v.solved {
		return []Detail{{Name: "reason", Text: v.reason(row)}}
	}
	var details []Detail
	if !v.x.has(row) && v.x.columns > 0 && v.unknown != equilibrium.Composition {
		for i, name := range v.x.names {
			if i != v.x.remainder {
				details = append(details, Detail{Name: "dew point x " + name, Value: v.state.X[i]})
			}
		}
	}
	if v.liquidSplits() {
		details = append(details, Detail{Name: "note", Text: "metastable: the model splits this liquid in two"})
	}
	return details
}

// liquidSplits tests the latest row's liquid, just above its bubble pressure, for a second liquid
// other than the one that was calculated.
func (v *vle) liquidSplits() bool {
	v.solver.SetT(v.state.T)
	v.modelT = math.NaN()
	split, ok := v.solver.Flash(v.state.P*(1+1e-7), v.state.X)
	return ok && len(split.Phases) == 2 && split.Phases[1].Kind == eos.Liquid &&
		!slices.ContainsFunc(split.Phases, func(phase equilibrium.Phase) bool { return squaredDistance(phase.X, v.state.Y) < 1e-8 })
}

func (v *vle) reason(row int) string {
	switch {
	case v.unknown == equilibrium.Composition:
		return "the model has one phase only at this T and P: they lie beyond its critical point, its azeotrope or a pure vapour pressure"
	case v.pureRow(row) != nil:
		return "the pure component is above its critical point in this model"
	case v.x.has(row):
		return "the model has no bubble point for this liquid: it lies beyond the critical composition, or holds more gas than can dissolve"
	}
	return "the model has no dew point for this vapour: it is leaner than any that condenses"
}
