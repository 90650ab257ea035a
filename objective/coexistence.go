package objective

import (
	"math"
	"slices"

	"github.com/thermofit/thermofit/internal/cacheline"
	"github.com/thermofit/thermofit/thermo/equilibrium"
	"github.com/thermofit/thermofit/thermo/params"
)

const atmospheric = 101325 // Pa

// coexistence is what the vle, lle and solid kinds share: rows of T, P and two compositions, any of
// which may be NaN, and a solver to put them to.
type coexistence struct {
	solver *equilibrium.Solver
	t, p   []float64
	x, y   composition

	state  equilibrium.State // of the latest row
	solved bool
	modelT float64 // where the solver is known to be, or NaN
}

// readPhases reads the liquid and the phase called second.
func (c *coexistence) readPhases(b *builder, second string) error {
	names, err := b.mixture(2)
	if err != nil {
		return err
	}
	if c.x, err = b.liquid(names); err != nil {
		return err
	}
	if c.y, err = b.phase(second, names); err != nil {
		return err
	}
	// A phase without columns is reported for the components that the other's columns name.
	if c.y.columns == 0 {
		c.y.remainder = c.x.remainder
	} else if c.x.columns == 0 {
		c.x.remainder = c.y.remainder
	}
	c.state.X, c.state.Y = cacheline.Floats(len(names)), cacheline.Floats(len(names))
	return nil
}

func (c *coexistence) binary() bool { return len(c.x.names) == 2 }

func (c *coexistence) prepare(bool) { c.modelT = math.NaN() }

// load copies a row into the state, and brings the solver to its temperature unless that is to be found.
func (c *coexistence) load(row int, unknown equilibrium.Unknown) {
	c.state.T, c.state.P = c.t[row], c.p[row]
	copy(c.state.X, c.x.row(row))
	copy(c.state.Y, c.y.row(row))
	if unknown == equilibrium.Temperature {
		c.modelT = math.NaN()
	} else if c.modelT != c.state.T {
		c.modelT = c.state.T
		c.solver.SetT(c.modelT)
	}
}

// flashMiddle splits the feed halfway between the state's two phases, which is how a measured tie line
// of three or more components picks one of the model's.
func (c *coexistence) flashMiddle() (gap float64, solved bool) {
	x, y := c.state.X, c.state.Y
	for i := range x {
		x[i], y[i] = (x[i]+y[i])/2, y[i]-x[i]
	}
	split, ok := c.solver.Flash(c.state.P, x)
	if !ok {
		return 10, false
	}
	if len(split.Phases) == 1 {
		return c.solver.Rigidity(c.state.P, x, y), false
	}
	copy(x, split.Phases[0].X)
	copy(y, split.Phases[1].X)
	return 0, true
}

// requireTieLines checks that each row of three or more components says which tie line it is on.
func (c *coexistence) requireTieLines(second, remedy string) error {
	for row := range c.t {
		if !c.binary() && !(c.x.has(row) && c.y.has(row)) {
			return rowError(row, "with %d components, T and P alone do not fix x and %s, so both must be given", len(c.x.names), second).fix("%s", remedy)
		}
	}
	return nil
}

// optionalColumn returns a column in which any row, or all, may be NaN.
func (b *builder) optionalColumn(quantity string, possible params.Range) ([]float64, error) {
	column := b.data.Column(quantity, "")
	if column == nil {
		return missingValues(b.data.Rows), nil
	}
	return column.Values, checkRange(b.data.Kind, column, possible)
}

// span is the range of the values that are not NaN, or else that of the rows being fitted.
func (b *builder) span(temperatures []float64) params.Range {
	known := slices.DeleteFunc(slices.Clone(temperatures), math.IsNaN)
	if len(known) == 0 {
		return b.store.Temperatures.Range
	}
	return params.Range{Min: slices.Min(known), Max: slices.Max(known)}
}

// unscored blanks the measured values of the rows where they are inputs rather than predictions.
func unscored(outputs []Output, isInput func(row int) bool) []Output {
	for _, output := range outputs {
		for row := range output.Measured {
			if isInput(row) {
				output.Measured[row] = math.NaN()
			}
		}
	}
	return outputs
}

func isPure(x []float64) bool { return slices.Contains(x, 1) }

func squaredDistance(x, y []float64) (sum float64) {
	for i := range x {
		sum += (x[i] - y[i]) * (x[i] - y[i])
	}
	return sum
}
