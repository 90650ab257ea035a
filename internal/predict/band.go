package predict

import (
	"fmt"
	"math"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/uncertainty"
)

var sides = [2]string{"low", "high"}

func (p *Prediction) addBand() (err error) {
	switch {
	case len(p.Fit.Values) == 0:
		return fault.At("", 0, "--band: nothing was fitted in this run, so its uncertainty is unknown").Fix("leave --band out")
	case p.Data.Kind == "vapor-pressure" && p.Data.Predict == "T":
		return fault.At("", 0, "--band: a vapour pressure has its band at a given T").Fix("leave --band out, or give --T")
	}
	if p.limits, err = uncertainty.Band(p.Fit, p.Data); err != nil {
		return p.explain(err)
	}
	p.Notes = append(p.Notes, "Low and high are 95 % confidence limits of the model, from the "+p.limits.Method+". They leave out the scatter of a new measurement.")
	lacking := 0
	for row, solved := range p.Solved {
		if solved && math.IsNaN(p.band(0, row)[0]) {
			lacking++
		}
	}
	if lacking > 0 {
		p.Warnings = append(p.Warnings, fmt.Sprintf("the %s gives no limits for %d of %d points: the data do not fix the model there", p.limits.Method, lacking, p.Data.Rows))
	}
	return nil
}

// band returns the limits of one answer. Two liquids may have been named the other way round in them.
func (p *Prediction) band(output, row int) [2]float64 {
	if !p.Solved[row] {
		return [2]float64{math.NaN(), math.NaN()}
	}
	k, other := output, (output+len(p.Outputs)/2)%len(p.Outputs)
	miss := func(k int) float64 { return math.Abs(p.limits.Calculated[k][row] - p.Calculated[output][row]) }
	if p.Data.Kind == "lle" && miss(other) < miss(k) {
		k = other
	}
	return [2]float64{p.limits.Low[k][row], p.limits.High[k][row]}
}
