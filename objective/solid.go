package objective

import (
	"math"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/thermo/eos"
	"github.com/thermofit/thermofit/thermo/equilibrium"
	"github.com/thermofit/thermofit/thermo/solid"
)

func init() {
	kinds["solid"] = kind{predicts: []string{"x", "y", "P", "T"}, keys: []string{"components", "solid"}, build: newFreezeOut}
}

// fluids says what stands beside the solid in a row.
type fluids struct{ liquid, vapor bool }

var fluidsByLabel = map[string]fluids{"L-S": {liquid: true}, "S-V": {vapor: true}, "L-S-V": {true, true}}

// freezeOut predicts the points where a pure solid is present. Beside one fluid, it finds that fluid's
// composition, or T or P from the other two. Beside both, T alone fixes P, x and y.
type freezeOut struct {
	coexistence
	solid   equilibrium.Solid
	unknown equilibrium.Unknown
	beside  []fluids
	fields  []Output
}

func newFreezeOut(b *builder) (predictor, error) {
	f := &freezeOut{unknown: unknowns[b.predict]}
	if b.data.Solid == "" {
		return nil, keyError("solid", "the table does not say which component freezes out").fix(`name it, as in solid = "carbon-dioxide"`)
	}
	var err error
	if f.t, err = b.column("T", anyTemperature); err != nil {
		return nil, err
	}
	if f.p, err = b.optionalColumn("P", anyPressure); err != nil {
		return nil, err
	}
	if err = f.readPhases(b, "y"); err != nil {
		return nil, err
	}
	if f.solid.Index = slices.Index(f.x.names, b.data.Solid); f.solid.Index < 0 {
		return nil, keyError("solid", "the solid %s is not among the components, %s", b.data.Solid, strings.Join(f.x.names, ", ")).fix("add it to components")
	}
	if err = f.readRows(b); err != nil {
		return nil, err
	}
	f.solid.Model, f.fields = solid.New(b.store, b.data.Solid), f.listOutputs()
	if slices.ContainsFunc(f.beside, func(beside fluids) bool { return beside.vapor }) {
		f.solver, err = equilibrium.New(b.store, b.model, f.x.names, b.span(f.t))
	} else {
		f.solver, err = equilibrium.NewLiquids(b.store, b.model, f.x.names)
	}
	return f, err
}

func (f *freezeOut) readRows(b *builder) error {
	f.p = slices.Clone(f.p)
	for row := range b.data.Rows {
		beside, err := f.phasesOf(b, row)
		if err != nil {
			return err
		}
		f.beside = append(f.beside, beside)
		if math.IsNaN(f.p[row]) && !beside.vapor && f.unknown != equilibrium.Pressure {
			if f.p[row] = atmospheric; b.model.Liquid == "fluid" {
				b.store.Warn("%s: S-L rows without a P are taken at 101.325 kPa", b.data.Name)
			}
		}
		if err := f.checkRow(row, beside); err != nil {
			return err
		}
	}
	return nil
}

// phasesOf reads a row's label. Without one, the phases are those whose compositions the row gives.
func (f *freezeOut) phasesOf(b *builder, row int) (fluids, error) {
	if b.data.Phases == nil || b.data.Phases[row] == "" {
		beside := fluids{f.x.has(row), f.y.has(row)}
		if beside == (fluids{}) && f.unknown == equilibrium.Composition {
			return fluids{b.predict == "x", b.predict == "y"}, nil
		} else if beside == (fluids{}) {
			return fluids{true, true}, nil
		}
		return beside, nil
	}
	letters := strings.Split(strings.NewReplacer("-", "", " ", "", "E", "").Replace(strings.ToUpper(b.data.Phases[row])), "")
	slices.Sort(letters)
	beside, known := fluidsByLabel[strings.Join(letters, "-")]
	if !known {
		return beside, rowError(row, "phases = %q is not a kind of solid point", b.data.Phases[row]).fix("use S-L, S-V or S-L-V, or leave the row out with where")
	}
	return beside, nil
}

func (f *freezeOut) checkRow(row int, beside fluids) error {
	fluid, name := f.x, "x"
	if !beside.liquid {
		fluid, name = f.y, "y"
	}
	both, noP := beside.liquid && beside.vapor, math.IsNaN(f.p[row])
	switch {
	case !beside.liquid && f.x.has(row) || !beside.vapor && f.y.has(row):
		return rowError(row, "the row gives the composition of a phase that its phases lack").fix("correct phases, or empty that cell")
	case !fluid.has(row) && !f.binary():
		return rowError(row, "with %d components, %s must be given to fix the solvent's composition", len(f.x.names), name).fix("fill it in")
	case fluid.has(row) && fluid.row(row)[f.solid.Index] == 0 && !both && f.unknown != equilibrium.Composition:
		return rowError(row, "%s holds none of the solid's component, so nothing can freeze out", name).fix("leave the row out with where")
	case !both && f.unknown != equilibrium.Composition && !fluid.has(row):
		return rowError(row, "%s is missing", name).fix("fill it in, or mark a three-phase point with phases = S-L-V")
	case !both && f.unknown != equilibrium.Pressure && noP:
		return rowError(row, "P is missing").fix("fill it in, or mark a three-phase point with phases = S-L-V")
	case both && f.unknown == equilibrium.Temperature && noP && !fluid.has(row):
		return rowError(row, "a three-phase temperature needs P or x").fix("fill one in, or leave the row out with where")
	}
	return nil
}

// listOutputs lists T or P if it is predicted, and the compositions of the fluids that the table has.
// One that is an input in a row is not scored there.
func (f *freezeOut) listOutputs() (outputs []Output) {
	switch f.unknown {
	case equilibrium.Pressure:
		outputs = []Output{{Quantity: "P", Measured: f.p}}
	case equilibrium.Temperature:
		outputs = []Output{{Quantity: "T", Measured: f.t}}
	}
	add := func(quantity string, c composition, isInput func(row int) bool) {
		for row := range f.t {
			if !isInput(row) {
				outputs = append(outputs, unscored(c.outputs(quantity), isInput)...)
				return
			}
		}
	}
	found := func(beside fluids) bool { return f.unknown == equilibrium.Composition || beside.liquid && beside.vapor }
	add("x", f.x, func(row int) bool {
		return !f.beside[row].liquid || !found(f.beside[row]) || f.unknown == equilibrium.Temperature && math.IsNaN(f.p[row])
	})
	add("y", f.y, func(row int) bool { return !f.beside[row].vapor || !found(f.beside[row]) })
	return outputs
}

func (f *freezeOut) outputs() []Output { return f.fields }

func (f *freezeOut) predict(row int, calculated []float64) (gap float64, solved bool) {
	f.load(row, f.unknown)
	switch beside := f.beside[row]; {
	case beside.liquid && beside.vapor:
		gap, f.solved = f.solver.ThreePhase(f.solid, &f.state, f.unknown)
	case beside.liquid:
		gap, f.solved = f.solver.Freeze(f.solid, &f.state, eos.Liquid, f.unknown)
	default:
		gap, f.solved = f.solver.Freeze(f.solid, &f.state, eos.Vapor, f.unknown)
	}
	for k := 0; k < len(calculated); {
		switch f.fields[k].Quantity {
		case "T":
			calculated[k], k = f.state.T, k+1
		case "P":
			calculated[k], k = f.state.P, k+1
		case "x":
			k += copy(calculated[k:], f.state.X)
		default:
			k += copy(calculated[k:], f.state.Y)
		}
	}
	return gap, f.solved
}

func (f *freezeOut) describe(row int) []Detail {
	beside, name := f.beside[row], f.x.names[f.solid.Index]
	if !f.solved && beside.liquid && f.unknown != equilibrium.Temperature && f.t[row] >= f.solid.Model.Melting() {
		return []Detail{{Name: "reason", Text: "T is above the melting point of " + name}}
	} else if !f.solved {
		return []Detail{{Name: "reason", Text: "the model has no such fluid in equilibrium with solid " + name + " here"}}
	}
	var details []Detail
	if beside.liquid {
		details = append(details, Detail{Name: "ideal solubility x " + name, Value: math.Exp(f.solid.Model.LnRatio(f.state.T, f.state.P))})
	}
	if beside.liquid && beside.vapor && f.unknown != equilibrium.Pressure {
		details = append(details, Detail{Name: "three-phase P [Pa]", Value: f.state.P})
	}
	return details
}
