package predict

import (
	"math"
	"slices"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/objective"
)

// boilingPoints inverts a vapour pressure curve by bisection, for all rows at once. The curve has a value at the
// temperature known; where it has none, it has ended at the critical point above that, or at a pole below.
func boilingPoints(fit *fitting.Fit, data *objective.Data, known float64) (*Calculation, error) {
	wanted := P.In(data)
	if wanted == nil {
		return nil, fault.At("", 0, "T cannot be predicted without P").Fix("give it in the table, or with --P")
	}
	low, high := slices.Repeat([]float64{max(1, known/5)}, data.Rows), slices.Repeat([]float64{min(3000, 3*known)}, data.Rows)
	trial := *data
	trial.Predict, trial.Columns = "P", []objective.Column{{Quantity: "T", Values: make([]float64, data.Rows)}}
	temperatures := trial.Columns[0].Values
	var last *Calculation
	for range 44 { // to 2e-10 K
		for row := range temperatures {
			temperatures[row] = (low[row] + high[row]) / 2
		}
		var err error
		if last, err = Calculate(fit, &trial); err != nil {
			return nil, err
		}
		for row, middle := range temperatures {
			if last.Calculated[0][row] > wanted[row] || !last.Solved[row] && middle > known {
				high[row] = middle
			} else {
				low[row] = middle
			}
		}
	}
	points := objective.Points{Solved: last.Solved, Calculated: [][]float64{slices.Clone(temperatures)}, Details: make([][]objective.Detail, data.Rows)}
	for row := range temperatures {
		if points.Solved[row] = math.Abs(last.Calculated[0][row]/wanted[row]-1) < 1e-8; !points.Solved[row] {
			points.Calculated[0][row] = math.NaN()
			points.Details[row] = []objective.Detail{{Name: "reason", Text: "the model's vapour pressure does not reach this P"}}
		}
	}
	return &Calculation{data, []objective.Output{{Quantity: "T"}}, last.Warnings, points}, nil
}
