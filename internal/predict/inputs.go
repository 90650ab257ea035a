package predict

import (
	"slices"

	"github.com/thermofit/thermofit/internal/fitting"
)

// Inputs lists the columns of one of a fit's tables from which its model calculates the others.
func Inputs(fit *fitting.Fit, table int) []Variable {
	data := fit.Problem.Definition().Data[table]
	if data.Kind == "formula" {
		return FormulaInputs(data)
	}
	quantities := []string{"T", "P", "x", "w", "m", "y"}
	for _, output := range fit.Problem.Outputs(table) {
		quantities = slices.DeleteFunc(quantities, func(q string) bool {
			return q == output.Quantity || output.Quantity == "x" && slices.Contains(Liquid, q)
		})
	}
	return Variables(data, quantities...)
}
