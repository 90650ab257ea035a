package fitting

import (
	"strings"

	"github.com/thermofit/thermofit/internal/table"
	"github.com/thermofit/thermofit/objective"
)

var siUnits = map[string]string{"T": "K", "P": "Pa", "rho": "kg/m3", "hE": "J/mol", "m": "mol/kg"}

// SIUnit returns the name of a quantity's unit inside the program. A formula's columns have none.
func SIUnit(kind, quantity string) string {
	if kind == "formula" {
		return ""
	}
	return siUnits[quantity]
}

// UnitOf returns the unit in which a table gives a quantity, and SI if it has no such column.
func UnitOf(t *table.Table, kind, quantity string) table.Unit {
	for _, c := range t.Columns {
		if c.Role == table.Measured && c.Quantity == quantity {
			return c.Unit
		}
	}
	return table.Unit{Name: SIUnit(kind, quantity), Factor: 1}
}

// DifferenceUnit returns the name of the unit of a difference between two values in a unit.
func DifferenceUnit(unit table.Unit) string {
	if unit.Name == "degC" {
		return "K"
	}
	return unit.Name
}

// Header returns a header such as "P calc [MPa]" or "y methane calc".
func Header(output objective.Output, word, unit string) string {
	header := strings.Join(strings.Fields(output.Quantity+" "+output.Component+" "+word), " ")
	if unit != "" {
		header += " [" + unit + "]"
	}
	return header
}
