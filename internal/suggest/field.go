package suggest

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/linear"
	"github.com/thermofit/thermofit/internal/predict"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/objective"
)

// field is all the measurements that could be made.
type field struct {
	fit       *fitting.Fit
	table     int
	model     *linear.Model
	whitening linear.Whitening

	spans      []span // of inputs, and of outputs, which rule conditions out
	inputs     []predict.Variable
	conditions *objective.Data
	outputs    []objective.Output
	calculated []float64 // by output, then by row of conditions

	rows         []int // of conditions, for each measurement
	measurements []measurement
}

func newField(fit *fitting.Fit, table int, model *linear.Model, ranges []string) (*field, error) {
	f := &field{fit: fit, table: table, model: model, whitening: model.Whiten(), inputs: predict.Inputs(fit, table)}
	varied, err := f.readRanges(ranges)
	if err != nil {
		return nil, err
	}
	f.conditions = candidates(fit, table, f.inputs, varied)
	predictor, err := linear.NewPredictor(fit, f.conditions)
	if err != nil {
		return nil, err
	}
	f.outputs, f.calculated = predictor.Outputs, predictor.Calculate(fit.Values)
	gradients := model.Sensitivities(predictor.Calculate)
	for row := range f.conditions.Rows {
		if m := f.measurement(row, gradients); m != nil && f.withinRanges(row) {
			f.rows, f.measurements = append(f.rows, row), append(f.measurements, m)
		}
	}
	if f.rows == nil {
		return nil, fault.At("", 0, "the model has no solution within these ranges").Fix("widen them, and check their units")
	}
	return f, nil
}

// readRanges returns the spans of the inputs to vary: those that are given, or else the data's own.
func (f *field) readRanges(ranges []string) (varied []span, err error) {
	const most = 6
	for _, text := range ranges {
		s, err := parseRange(f.fit, f.table, text)
		switch {
		case err != nil:
			return nil, err
		case slices.ContainsFunc(f.spans, func(other span) bool { return other.Variable == s.Variable }):
			return nil, fault.At("", 0, "%s is given two ranges", s).Fix("give one")
		case slices.Contains(f.inputs, s.Variable):
			varied = append(varied, s)
		case s.Among(f.fit.Problem.Outputs(f.table)) < 0:
			return nil, fault.At("", 0, "--range: the model neither reads nor calculates %s", s).Fix("leave it out")
		}
		f.spans = append(f.spans, s)
	}
	if len(varied) > most {
		return nil, fault.At("", 0, "%d ranges are too many to search", len(varied)).Fix("give at most %d", most)
	}
	if varied == nil {
		varied = measuredSpans(f.fit.Problem.Definition().Data[f.table], f.inputs)
		f.spans = slices.Concat(varied, f.spans)
	}
	return varied, nil
}

func (f *field) withinRanges(row int) bool {
	return !slices.ContainsFunc(f.spans, func(s span) bool {
		k := s.Among(f.outputs)
		return k >= 0 && !(f.value(k, row) >= s.low && f.value(k, row) <= s.high)
	})
}

func (f *field) value(output, row int) float64 { return f.calculated[output*f.conditions.Rows+row] }

// stratum returns the fitted residuals that a new value of an output would join, or nil if it was never measured.
func (f *field) stratum(output objective.Output) *linear.Stratum {
	i := slices.IndexFunc(f.model.Strata, func(s *linear.Stratum) bool { return s.Table == f.table && s.Quantity == output.Quantity })
	if i < 0 {
		return nil
	}
	return f.model.Strata[i]
}

// measurement returns what measuring a row would observe, scored as the table is. It is nil without a solution.
func (f *field) measurement(row int, gradients [][]float64) (m measurement) {
	for k, output := range f.outputs {
		s, value, gradient := f.stratum(output), f.value(k, row), gradients[k*f.conditions.Rows+row]
		if s == nil {
			continue
		}
		if math.IsNaN(value) || floats.HasNaN(gradient) {
			return nil
		}
		unit := 1.0
		switch {
		case s.Residual == "relative" || s.Residual == "log":
			unit = math.Abs(value)
		case output.Dependent:
			continue
		case s.Residual == "sigma":
			unit = f.sigma(output, row)
		}
		if noise := unit * f.whitening.Noise(s); noise > 0 {
			z := f.whitening.Of(gradient)
			floats.Scale(1/noise, z)
			m = append(m, z)
		}
	}
	return m
}

// sigma returns the effective uncertainty of the measured row that is nearest to a row of conditions.
func (f *field) sigma(output objective.Output, row int) float64 {
	const mostRows = 500
	data, points, outputs := f.fit.Problem.Definition().Data[f.table], f.fit.Evaluation.Tables[f.table], f.fit.Problem.Outputs(f.table)
	k, sigma, nearest := variable(output).Among(outputs), 0.0, math.Inf(1)
	if k < 0 || outputs[k].Measured == nil {
		return 0
	}
	for other := 0; other < data.Rows; other += 1 + data.Rows/mostRows {
		own := (points.Calculated[k][other] - outputs[k].Measured[other]) / points.Residuals[k][other]
		if c := data.Column(output.Quantity, output.Component); !(own > 0) && c != nil && c.Sigma != nil {
			own = c.Sigma[other] // the point is met exactly
		}
		distance := 0.0
		for _, v := range f.inputs {
			if a, b := v.In(data)[other], v.In(f.conditions)[row]; math.Abs(a-b) > 0 {
				distance += math.Abs(a-b) / (math.Abs(a) + math.Abs(b))
			}
		}
		if own > 0 && distance < nearest {
			sigma, nearest = own, distance
		}
	}
	return sigma
}

func (f *field) point(measurement int) (p Point) {
	row := f.rows[measurement]
	for _, v := range f.inputs {
		p.Conditions.Add(v.String(), result.Number(v.In(f.conditions)[row]))
	}
	for k, output := range f.outputs {
		if f.stratum(output) != nil && fitting.Reported(f.fit.Problem.Definition().Data[f.table], output) {
			p.Expected.Add(variable(output).String(), result.Number(f.value(k, row)))
		}
	}
	return p
}

// evenlySpaced returns measurements at equal steps through the grid, from its first to its last: along the
// range if one input varies, and across them all if several do.
func (f *field) evenlySpaced(count int) []int {
	last := float64(len(f.measurements) - 1)
	if count == 1 {
		return []int{int(last / 2)}
	}
	var indices []int
	for i := range count {
		indices = append(indices, int(math.Round(last*float64(i)/float64(count-1))))
	}
	return indices
}
