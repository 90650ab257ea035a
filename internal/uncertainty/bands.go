package uncertainty

import (
	"math"
	"slices"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/linear"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/objective"
)

// Limits is the 95 % confidence band of what a model calculates for a table: [output][row], in the order
// of the problem's Outputs. It is NaN where there is none. It leaves out the scatter of a new measurement.
type Limits struct {
	Calculated, Low, High [][]float64
	Method                string // bootstrap or covariance
}

// Band returns the band of a fit's predictions for a table, usually an Unmeasured one: from the bootstrap
// if the fit has one, and else from the covariance. It returns nil if nothing was fitted.
func Band(fit *fitting.Fit, table *objective.Data) (*Limits, error) {
	if len(fit.Values) == 0 {
		return nil, nil
	}
	predictor, err := linear.NewPredictor(fit, table)
	if err != nil {
		return nil, err
	}
	calculated := predictor.Calculate(fit.Values)
	var low, high []float64
	limits := &Limits{Method: "covariance"}
	if b := fit.Result.Bootstrap; b != nil && len(b.Samples) >= fewestRefits {
		limits.Method = "bootstrap"
		low, high = sampledBand(predictor, b, len(calculated))
	} else {
		low, high = linearBand(linear.New(fit), predictor, calculated)
	}
	for start := 0; start < len(calculated); start += table.Rows {
		end := start + table.Rows
		for i := start; i < end; i++ {
			if output := predictor.Outputs[start/table.Rows]; math.IsNaN(calculated[i]) {
				low[i], high[i] = math.NaN(), math.NaN()
			} else if slices.Contains([]string{"x", "xx", "y"}, output.Quantity) && table.Kind != "formula" {
				low[i], high[i] = max(low[i], 0), min(high[i], 1)
			}
		}
		limits.Calculated, limits.Low, limits.High = append(limits.Calculated, calculated[start:end]), append(limits.Low, low[start:end]), append(limits.High, high[start:end])
	}
	return limits, nil
}

// fewestRefits is the least number from which a 95 % interval is taken: one in each tail.
const fewestRefits = 39

func linearBand(model *linear.Model, predictor *linear.Predictor, calculated []float64) (low, high []float64) {
	for i, gradient := range model.Sensitivities(predictor.Calculate) {
		half := math.NaN()
		if precision := model.Precision(gradient); model.Fixes(gradient) && !model.Rough {
			if half = precision.HalfWidth(); precision.Stderr == 0 {
				half = 0
			}
		}
		low, high = append(low, calculated[i]-half), append(high, calculated[i]+half)
	}
	return low, high
}

// sampledBand has no band where more than a tail's worth of the refits has no solution.
func sampledBand(predictor *linear.Predictor, b *result.Bootstrap, count int) (low, high []float64) {
	values := make([][]float64, count)
	for _, sample := range b.Samples {
		for i, value := range predictor.Calculate(sample) {
			if !math.IsNaN(value) {
				values[i] = append(values[i], value)
			}
		}
	}
	low, high = slices.Repeat([]float64{math.NaN()}, count), slices.Repeat([]float64{math.NaN()}, count)
	for i, v := range values {
		if float64(len(v)) >= 0.975*float64(len(b.Samples)) {
			low[i], high[i] = percentiles(v, b.Tail)
		}
	}
	return low, high
}
