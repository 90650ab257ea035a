package screen

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/thermofit/thermofit/internal/predict"
	"github.com/thermofit/thermofit/internal/summary"
	"github.com/thermofit/thermofit/objective"
	"github.com/thermofit/thermofit/optimizers"
)

// The point test of Van Ness, as Fredenslund, Gmehling and Rasmussen (1977) apply it. T, P and x alone fix a
// binary's excess Gibbs energy, and through the Gibbs-Duhem equation its vapour. So a flexible
// gE/RT = x1 x2 Σ a_k (x1 - x2)^k is fitted to the pressures, and the measured y must agree with the calculated.
// The vapour is taken as ideal, and the heat of mixing is neglected.

const (
	lowPressure   = 3e5  // Pa, up to which an ideal vapour will do
	acceptedMeanY = 0.01 // the test's usual limit
)

// binaryPoint is a measurement with its components' vapour pressures.
type binaryPoint struct{ x, y, p, first, second float64 }

func (s *screening) checkVapour(ctx context.Context) {
	const fewest, narrowest = 5, 0.3
	names := predict.Blank(s.fit, s.table).Components
	if len(names) != 2 {
		return
	}
	x, y, P := s.fractions("x", names), s.fractions("y", names), predict.P.In(s.data)
	rows := s.rowsWhere(func(row int) bool {
		return x != nil && y != nil && P[row] <= lowPressure && x[row] > 0 && x[row] < 1 && y[row] >= 0
	})
	if len(rows) < fewest {
		return
	}
	source := func(row int) string { return s.label("source", row) }
	tested := make([]bool, s.data.Rows)
	for _, constant := range []predict.Variable{predict.P, predict.T} {
		for _, series := range s.gather(rows, source, []predict.Variable{constant}) {
			liquids := pick(x, series)
			if len(series) < fewest || slices.Max(liquids)-slices.Min(liquids) < narrowest {
				continue
			}
			name := s.seriesName(series[0], s.reading(constant, series[0]))
			if err := s.pointTest(ctx, series, names, x, y, name); err != nil {
				s.report.Warnings = append(s.report.Warnings, fmt.Sprintf("%s: %s has no consistency test: %v", s.part.Name, name, err))
			}
			for _, row := range series {
				tested[row] = true
			}
		}
		rows = slices.DeleteFunc(rows, func(row int) bool { return tested[row] })
	}
	if len(rows) > 0 {
		s.report.Warnings = append(s.report.Warnings, fmt.Sprintf("%s: %d rows have no consistency test, which needs an isotherm or isobar of %d points that spans %g in x",
			s.part.Name, len(rows), fewest, narrowest))
	}
}

// fractions returns the mole fractions of the first of two components, or nil.
func (s *screening) fractions(quantity string, names []string) []float64 {
	if c := s.data.Column(quantity, names[0]); c != nil {
		return c.Values
	}
	c := s.data.Column(quantity, names[1])
	if c == nil {
		return nil
	}
	values := make([]float64, len(c.Values))
	for i, value := range c.Values {
		values[i] = 1 - value
	}
	return values
}

func (s *screening) vapourPressures(name string, series []int) ([]float64, error) {
	c, err := predict.Calculate(s.fit, &objective.Data{
		Name: name, Kind: "vapor-pressure", Components: []string{name}, Rows: len(series), Unmeasured: true,
		Columns: []objective.Column{{Quantity: "T", Values: pick(predict.T.In(s.data), series)}},
	})
	if err != nil || slices.Contains(c.Solved, false) {
		return nil, fmt.Errorf("%s has no vapour pressure there", name)
	}
	return c.Calculated[0], nil
}

func (s *screening) pointTest(ctx context.Context, series []int, names []string, x, y []float64, name string) error {
	first, err := s.vapourPressures(names[0], series)
	if err != nil {
		return err
	}
	second, err := s.vapourPressures(names[1], series)
	if err != nil {
		return err
	}
	var points []binaryPoint
	for i, row := range series {
		points = append(points, binaryPoint{x[row], y[row], predict.P.In(s.data)[row], first[i], second[i]})
	}
	coefficients, err := fitPressures(ctx, points)
	if err != nil {
		return err
	}
	var meanY, meanP float64
	for _, point := range points {
		p, y := point.bubble(coefficients)
		meanY, meanP = meanY+math.Abs(y-point.y)/float64(len(points)), meanP+100*math.Abs(p/point.p-1)/float64(len(points))
	}
	passed := meanY <= acceptedMeanY
	s.report.Series = append(s.report.Series, Series{Place: s.place, Check: Consistency, Name: name, Lines: s.lines(series), Passed: passed, MeanY: &meanY, MeanP: &meanP})
	if !passed {
		s.flag(Consistency, series, "y differs by %s on average from what T, P and x require; %g is accepted. Wrong vapour pressures would do this too", summary.Digits(meanY, 2), acceptedMeanY)
	}
	return nil
}

// bubble returns the pressure and vapour that an expansion of gE gives.
func (b binaryPoint) bubble(coefficients []float64) (p, y float64) {
	x1, x2 := b.x, 1-b.x
	var sum, slope float64 // of the polynomial, and its derivative in x1 - x2
	for _, a := range slices.Backward(coefficients) {
		sum, slope = sum*(x1-x2)+a, slope*(x1-x2)+sum
	}
	g, derivative := x1*x2*sum, (x2-x1)*sum+2*x1*x2*slope
	first, second := x1*b.first*math.Exp(g+x2*derivative), x2*b.second*math.Exp(g-x1*derivative)
	return first + second, first / (first + second)
}

// fitPressures is Barker's method, with one coefficient for every two or three points, and at most five.
func fitPressures(ctx context.Context, points []binaryPoint) ([]float64, error) {
	terms := min(2*len(points)/5, 5)
	problem := optimizers.Problem{
		Lower: slices.Repeat([]float64{-20}, terms), Upper: slices.Repeat([]float64{20}, terms), Start: make([]float64, terms),
		NewObjective: func() optimizers.Objective {
			values := make([]float64, len(points))
			residuals := func(coefficients []float64) []float64 {
				for i, point := range points {
					p, _ := point.bubble(coefficients)
					values[i] = math.Log(p / point.p)
				}
				return values
			}
			return optimizers.Objective{Residuals: residuals, Value: func(coefficients []float64) (sum float64) {
				for _, r := range residuals(coefficients) {
					sum += r * r
				}
				return sum
			}}
		},
	}
	found, err := optimizers.Minimize(ctx, problem, optimizers.Local{}, optimizers.Settings{Seed: 1, Workers: 1})
	if err == nil && found.Stop != optimizers.Converged {
		err = fmt.Errorf("the fit of its pressures did not converge")
	}
	return found.X, err
}
