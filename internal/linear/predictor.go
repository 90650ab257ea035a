package linear

import (
	"slices"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/objective"
)

// Predictor calculates one table with a fit's model, at any values of the fitted parameters.
// It serves one goroutine.
type Predictor struct {
	Outputs []objective.Output

	evaluator *objective.Evaluator
	order     []int // the fit's index of each of the evaluator's parameters
}

// NewPredictor returns the predictor of a table.
func NewPredictor(fit *fitting.Fit, table *objective.Data) (*Predictor, error) {
	fixed, err := fit.At(table)
	if err != nil {
		return nil, err
	}
	definition, p := fixed.Definition(), &Predictor{}
	definition.Parameters = slices.Clone(definition.Parameters)
	for i := range definition.Parameters {
		parameter := &definition.Parameters[i]
		if k := slices.IndexFunc(fit.Problem.Free(), func(f objective.Free) bool { return f.Path == parameter.Path }); k >= 0 {
			parameter.Fit, p.order = &objective.Fit{}, append(p.order, k)
		}
		for _, tied := range fit.Result.Tied {
			if tied.Value.Path == parameter.Path {
				parameter.Equals = tied.Value.Equals
			}
		}
	}
	problem, err := objective.New(definition)
	if err != nil {
		return nil, err
	}
	p.Outputs, p.evaluator = problem.Outputs(0), problem.NewEvaluator()
	return p, nil
}

// Calculate returns every row of the first output, then of the next, with NaN where there is no solution.
func (p *Predictor) Calculate(values []float64) []float64 {
	own := make([]float64, len(p.order))
	for i, k := range p.order {
		own[i] = values[k]
	}
	return slices.Concat(p.evaluator.Calculate(own).Tables[0].Calculated...)
}
