package objective

import (
	"math"
	"slices"

	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/params"
)

// builder is what a kind builds its predictor from.
type builder struct {
	data    *Data
	store   *params.Store
	model   thermo.Model // with every default filled in
	predict string       // checked against the kind's list
}

// The ranges outside which a unit cannot be right, whatever the kind.
var (
	anyTemperature = params.Range{Min: 1, Max: 3000}
	anyPressure    = params.Range{Min: 1e-12, Max: 1e10}
)

var exampleHeaders = map[string]string{"T": "T [K]", "P": "P [MPa]", "rho": "rho [kg/m3]", "hE": "hE [J/mol]", "a": "a water"}

// input returns a column that every row must have, within possible.
func (b *builder) input(quantity, component string, possible params.Range) ([]float64, error) {
	column := b.data.Column(quantity, component)
	if column == nil {
		header := exampleHeaders[quantity]
		return nil, keyError("file", "a %s table needs a column of %s", b.data.Kind, quantity).
			fix(`head it like "%s", name it with columns = { "%s" = "its header" }, or give constants = { "%s" = its value }`, header, header, header)
	}
	for row, value := range column.Values {
		if math.IsNaN(value) {
			return nil, rowError(row, "%s is missing", quantity).fix("fill it in, or leave the row out with where = '%s > 0'", quantity)
		}
	}
	return column.Values, checkRange(b.data.Kind, column, possible)
}

// measured is input for a predicted column. In a table of unmeasured conditions it is NaN where absent.
func (b *builder) measured(quantity, component string, possible params.Range) ([]float64, error) {
	if !b.data.Unmeasured {
		return b.input(quantity, component, possible)
	}
	if column := b.data.Column(quantity, component); column != nil {
		return column.Values, nil
	}
	return missingValues(b.data.Rows), nil
}

// column is measured for the quantity that the table predicts, and input for any other.
func (b *builder) column(quantity string, possible params.Range) ([]float64, error) {
	if quantity == b.predict {
		return b.measured(quantity, "", possible)
	}
	return b.input(quantity, "", possible)
}

var siUnits = map[string]string{"T": " K", "P": " Pa", "rho": " kg/m3", "hE": " J/mol"}

func checkRange(kind string, column *Column, possible params.Range) error {
	for row, value := range column.Values {
		if !math.IsNaN(value) && !possible.Contains(value) {
			unit := siUnits[column.Quantity]
			return rowError(row, "%s = %.6g%s cannot be right for %s data (%g to %g%s)", column.Quantity, value, unit, kind, possible.Min, possible.Max, unit).
				fix("check the value, and the unit in the column's header")
		}
	}
	return nil
}

// named returns the components that columns of the given quantities name, in the columns' order.
func (b *builder) named(quantities ...string) []string {
	var names []string
	for _, c := range b.data.Columns {
		if slices.Contains(quantities, c.Quantity) && c.Component != "" && !slices.Contains(names, c.Component) {
			names = append(names, c.Component)
		}
	}
	return names
}

// training returns the values of the rows being fitted, or of all rows when none is. A default
// range must come from these alone.
func (b *builder) training(values []float64) []float64 {
	var kept []float64
	for _, heldOut := range []bool{false, true} {
		for row, value := range values {
			if b.data.IsTest(row) == heldOut && !math.IsNaN(value) {
				kept = append(kept, value)
			}
		}
		if len(kept) > 0 {
			break
		}
	}
	return kept
}
