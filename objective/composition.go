package objective

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/thermo/components"
)

// Fractions that add up to one within roundingSlack are rescaled silently, within sumSlack with a
// warning; further off, something is missing or in the wrong unit.
const (
	roundingSlack = 1e-6
	sumSlack      = 0.02
)

// composition is the mole fractions of one phase in each row of a table.
type composition struct {
	names     []string
	fractions []float64 // by rows; NaN in a row that has none
	remainder int       // the component that follows from the others
	columns   int       // how many columns it was read from
}

func (c composition) row(row int) []float64 {
	n := len(c.names)
	return c.fractions[row*n : row*n+n : row*n+n]
}

func (c composition) has(row int) bool { return !math.IsNaN(c.row(row)[0]) }

// outputs returns one Output per component.
func (c composition) outputs(quantity string) []Output {
	var outputs []Output
	for i, name := range c.names {
		output := Output{Quantity: quantity, Component: name, Dependent: i == c.remainder}
		if c.columns > 0 {
			output.Measured = make([]float64, len(c.fractions)/len(c.names))
			for row := range output.Measured {
				output.Measured[row] = c.row(row)[i]
			}
		}
		outputs = append(outputs, output)
	}
	return outputs
}

// mixture returns the components of the table: those that it lists, else those that its columns name.
// They are sorted, so that their order in a job changes no digit of a result.
func (b *builder) mixture(fewest int) ([]string, error) {
	named := b.named("x", "y", "xx", "w", "m")
	names := slices.Clone(b.data.Components)
	if len(names) == 0 {
		names = named
	}
	for _, name := range named {
		if !slices.Contains(names, name) {
			return nil, keyError("components", "the table has a column for %s, which is not among the components", name).
				fix("add it to components, or correct the header")
		}
	}
	if len(names) < fewest {
		return nil, keyError("components", "a %s table needs to know its components", b.data.Kind).
			fix(`list them all, as in components = [%s]`, strings.Join([]string{`"ethanol"`, `"water"`}[:min(fewest, 2)], ", "))
	}
	slices.Sort(names)
	return names, nil
}

// aqueous returns a water-rich liquid, with water first: pure water when no x, w or m column exists.
func (b *builder) aqueous() (composition, error) {
	solutes := slices.DeleteFunc(b.named("x", "w", "m"), func(name string) bool { return name == components.Water })
	if b.data.Kind != "hydrate" {
		for _, name := range b.data.Components {
			if name != components.Water && !slices.Contains(solutes, name) {
				solutes = append(solutes, name)
			}
		}
	}
	slices.Sort(solutes)
	names := append([]string{components.Water}, solutes...)
	if len(names) == 1 && len(b.named("x", "w", "m")) == 0 {
		return composition{names: names, fractions: slices.Repeat([]float64{1}, b.data.Rows)}, nil
	}
	c, err := b.liquid(names)
	if err == nil {
		err = c.complete("the aqueous composition")
	}
	return c, err
}

// complete returns an error for the first row without a composition.
func (c composition) complete(what string) error {
	if c.columns == 0 {
		return keyError("file", "no column gives %s", what).fix(`add one, such as "x %s"`, c.names[len(c.names)-1])
	}
	for row := range len(c.fractions) / len(c.names) {
		if !c.has(row) {
			return rowError(row, "%s is missing", what).fix("fill it in (0 for a compound that is absent), or leave the row out with where")
		}
	}
	return nil
}

// liquid returns the liquid's mole fractions, from x, w or m columns.
func (b *builder) liquid(names []string) (composition, error) {
	used := slices.DeleteFunc([]string{"x", "w", "m"}, func(quantity string) bool { return len(b.named(quantity)) == 0 })
	switch {
	case len(used) == 0:
		return b.phase("x", names)
	case len(used) > 1:
		return composition{}, keyError("file", "the liquid's composition is given both as %s and as %s", used[0], used[1]).
			fix("use one measure for all its components; rename a column to make it a label")
	case used[0] == "m":
		return b.fromMolalities(names)
	}
	c, err := b.phase(used[0], names)
	if err != nil || used[0] == "x" {
		return c, err
	}
	for i, name := range names {
		mass, err := b.molarMass(name)
		if err != nil {
			return c, err
		}
		for row := range b.data.Rows {
			c.row(row)[i] /= mass
		}
	}
	c.normalize()
	return c, nil
}

// molarMass returns kg/mol, for converting a composition once and for all.
func (b *builder) molarMass(name string) (float64, error) {
	mass := components.MolarMass(b.store, name)
	if mass.Varies {
		return 0, &InputError{Path: mass.Path, Problem: mass.Path + " converts a composition, so it cannot be fitted", Remedy: "give it as a number"}
	}
	if math.IsNaN(mass.Value) {
		return 1, nil // listed later, with everything else that is missing
	}
	return mass.Value / 1000, nil
}

func (b *builder) fromMolalities(names []string) (composition, error) {
	c := composition{names: names, fractions: make([]float64, b.data.Rows*len(names)), remainder: -1}
	for i, name := range names {
		var moles []float64
		if column := b.data.Column("m", name); column != nil {
			moles = column.Values
			c.columns++
		} else if c.remainder >= 0 {
			return c, keyError("file", "neither %s nor %s has a molality", names[c.remainder], name).fix("only the solvent may be left out")
		} else {
			mass, err := b.molarMass(name)
			if err != nil {
				return c, err
			}
			c.remainder, moles = i, slices.Repeat([]float64{1 / mass}, b.data.Rows)
		}
		for row, amount := range moles {
			c.row(row)[i] = amount
		}
	}
	if c.remainder < 0 {
		return c, keyError("components", "every component has a molality, so none is the solvent").fix("list the solvent in components")
	}
	c.normalize()
	return c, nil
}

func (c composition) normalize() {
	for row := range len(c.fractions) / len(c.names) {
		x, sum := c.row(row), 0.0
		for _, fraction := range x {
			sum += fraction
		}
		for i := range x {
			x[i] /= sum
		}
	}
}

// phase reads the fractions x, y, xx or w. One component may lack a column, and is the remainder.
// When all have one, an empty cell in a row that adds up to one without it is zero.
func (b *builder) phase(quantity string, names []string) (composition, error) {
	c := composition{names: names, fractions: missingValues(b.data.Rows * len(names)), remainder: len(names) - 1}
	var absent []string
	for i, name := range names {
		column := b.data.Column(quantity, name)
		if column == nil {
			c.remainder, absent = i, append(absent, name)
			continue
		}
		c.columns++
		for row, value := range column.Values {
			c.row(row)[i] = value
		}
	}
	if c.columns == 0 {
		return c, nil
	}
	if len(absent) > 1 {
		return c, keyError("file", "no column gives %s of %s", quantity, strings.Join(absent, " or ")).
			fix(`only one component may be left as the remainder: add "%s %s"`, quantity, absent[0])
	}
	return c, b.closeRows(c, quantity, len(absent) == 1)
}

func (b *builder) closeRows(c composition, quantity string, withRemainder bool) error {
	rescaled, furthest := 0, 1.0
	for row := range b.data.Rows {
		x, sum, empty := c.row(row), 0.0, 0
		for _, fraction := range x {
			if math.IsNaN(fraction) {
				empty++
			} else if sum += fraction; fraction < 0 {
				return rowError(row, "%s = %g is negative", quantity, fraction).fix("correct it")
			}
		}
		switch {
		case empty == len(x):
			continue
		case withRemainder && empty > 1:
			return rowError(row, "%s is given for only some of the components", quantity).fix("fill in the others, with 0 for a compound that is absent")
		case withRemainder:
			x[c.remainder] = max(0, 1-sum)
			sum = max(1, sum)
		}
		if math.Abs(sum-1) > sumSlack+roundingSlack {
			return rowError(row, "the fractions %s add up to %.5g, not 1", quantity, sum).
				fix("add the missing components, or check whether they are in per cent")
		}
		if math.Abs(sum-1) > roundingSlack {
			if rescaled++; math.Abs(sum-1) > math.Abs(furthest-1) {
				furthest = sum
			}
		}
		for i, fraction := range x {
			if x[i] = fraction / sum; math.IsNaN(fraction) {
				x[i] = 0
			}
		}
	}
	if rescaled > 0 {
		b.store.Warn("%s: the fractions %s do not add up to 1 in %d of %d rows (at worst %.7g), and were normalised", b.data.Name, quantity, rescaled, b.data.Rows, furthest)
	}
	return nil
}

// gas returns a hydrate table's water-free gas, from its gas key or its y columns.
func (b *builder) gas() (composition, error) {
	names := b.named("y")
	switch {
	case len(names) > 0 && len(b.data.Gas) > 0:
		return composition{}, keyError("gas", "the gas is given both here and by the table's y columns").fix("remove one of the two")
	case len(names) == 0 && len(b.data.Gas) == 0:
		return composition{}, keyError("gas", "the table does not say which gas forms the hydrate").
			fix(`add gas = { methane = 1 }, or columns such as "y methane"`)
	case len(names) == 0:
		return b.constantGas()
	}
	for _, name := range b.data.Components {
		if name != components.Water && name != b.data.Promoter && !slices.Contains(b.named("x", "y", "w", "m"), name) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	c, err := b.phase("y", names)
	if err == nil {
		err = c.complete("the gas composition")
	}
	return c, err
}

func (b *builder) constantGas() (composition, error) {
	c := composition{names: slices.Sorted(maps.Keys(b.data.Gas))}
	sum := 0.0
	for _, name := range c.names {
		sum += b.data.Gas[name]
		c.fractions = append(c.fractions, b.data.Gas[name])
	}
	if slices.Min(c.fractions) < 0 || !(math.Abs(sum-1) <= sumSlack+roundingSlack) {
		return c, keyError("gas", "the gas's mole fractions add up to %.5g", sum).fix("give fractions from 0 to 1 that add up to 1, not per cent")
	}
	if math.Abs(sum-1) > roundingSlack {
		b.store.Warn("%s: the gas's mole fractions add up to %.7g, and were normalised", b.data.Name, sum)
	}
	c.normalize()
	c.fractions = slices.Repeat(c.fractions, b.data.Rows)
	return c, nil
}
