package screen

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/predict"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/internal/summary"
	"github.com/thermofit/thermofit/objective"
)

// falseAlarm is the chance that a table with only normal scatter has an outlier flagged.
const falseAlarm = 0.05

// residuals is one output's residuals over a table's conditions. A model's own error varies smoothly with
// those, so a point is judged by how far it lies from its neighbours' trend.
type residuals struct {
	cloud
	*screening
	output objective.Output
	k      int
	usable []int   // the rows that are solved, measured and no copies
	floor  float64 // the least scatter that is believed
}

func (s *screening) findDeviants(ctx context.Context) {
	positions, classes := s.positions(), s.data.Phases
	if classes == nil {
		classes = make([]string, s.data.Rows)
	}
	for k, output := range s.fit.Problem.Outputs(s.table) {
		if output.Dependent || output.Measured == nil || ctx.Err() != nil {
			continue
		}
		r := residuals{cloud: cloud{positions, s.points.Residuals[k], classes}, screening: s, output: output, k: k}
		largest := 0.0
		for row, value := range r.values {
			if !math.IsNaN(value) && !s.repeated[row] {
				r.usable, largest = append(r.usable, row), max(largest, math.Abs(output.Measured[row]))
			}
		}
		const finest = 1e-5 // no measurement here is better than this share of its value
		switch form, _ := s.fit.Problem.Scoring(s.table, k); form {
		case "sigma":
			r.floor = 1
		case "absolute":
			r.floor = finest * largest
		default:
			r.floor = finest
		}
		r.findOutliers(r.findSources())
	}
}

// positions returns each row's conditions, with pressure as its logarithm, each scaled to a range of one.
func (s *screening) positions() [][]float64 {
	positions := make([][]float64, s.data.Rows)
	for _, input := range predict.Inputs(s.fit, s.table) {
		values := slices.Clone(input.In(s.data))
		if floats.HasNaN(values) || predict.Alike(s.data.Kind, input, slices.Min(values), slices.Max(values)) {
			continue
		}
		for i := 0; i < len(values) && input == predict.P && s.data.Kind != "formula"; i++ {
			values[i] = math.Log(values[i])
		}
		span := slices.Max(values) - slices.Min(values)
		for row, value := range values {
			positions[row] = append(positions[row], value/span)
		}
	}
	return positions
}

// findOutliers tests each suspect against the least-squares trend of the rows that are not suspect, by
// Student's t with Bonferroni's allowance for the number of rows.
func (r residuals) findOutliers(rows []int) {
	const fewest = 5
	if len(rows) < fewest {
		return
	}
	resistant, _ := r.gaps(rows, thinned(rows), true)
	suspects, clean := r.suspects(rows, resistant)
	gaps, estimates := r.gaps(rows, thinned(clean), false)
	judged := pick(gaps, clean)
	overall := floats.Norm(judged, 2) / math.Sqrt(float64(len(judged)))
	for _, row := range suspects {
		e := estimates[row]
		if e.neighbours == nil {
			continue
		}
		scatter, freedom := e.scatter, len(e.neighbours)-e.terms
		if len(e.neighbours) < len(clean) { // the whole table says more, but some regions are rougher than others
			scatter, freedom = max(overall, spread(pick(resistant, e.neighbours))), max(freedom, len(judged)-e.terms)
		}
		scatter = max(scatter, r.floor)
		limit := distuv.StudentsT{Sigma: 1, Nu: float64(freedom)}.Quantile(1 - falseAlarm/float64(2*len(rows)))
		// A point that agrees with the model is in the right, whatever its neighbours say.
		if size := math.Abs(gaps[row]) / scatter; size > limit && math.Abs(r.values[row]) > 2*scatter {
			r.flag(Outlier, []int{row}, "at %s, %s is %s than its neighbours suggest, %s times their scatter",
				r.conditions(row), r.name(), r.describe(row, r.values[row]-e.value), summary.Digits(size, 2))
		}
	}
}

// suspects sets apart the rows that lie far off a resistant trend, so that they cannot hide each other.
// A short table can spare only its worst row, which least squares finds more surely.
func (r residuals) suspects(rows []int, gaps []float64) (suspects, clean []int) {
	const suspicious, short = 3, 16
	limit := suspicious * max(spread(pick(gaps, rows)), r.floor)
	if len(rows) < short {
		gaps, _ = r.gaps(rows, rows, false)
	}
	worst := slices.SortedStableFunc(slices.Values(rows), func(a, b int) int { return cmp.Compare(math.Abs(gaps[b]), math.Abs(gaps[a])) })
	count := 1
	for len(rows) >= short && count < len(rows)/4 && math.Abs(gaps[worst[count]]) > limit {
		count++
	}
	return worst[:count], slices.Sorted(slices.Values(worst[count:]))
}

// gaps returns each row's distance from the trend of the reference rows, in units that make all scatter alike.
// It is NaN where there are too few neighbours.
func (r residuals) gaps(rows, reference []int, resistant bool) ([]float64, []estimate) {
	gaps, estimates := slices.Repeat([]float64{math.NaN()}, len(r.values)), make([]estimate, len(r.values))
	for _, row := range rows {
		if e := r.estimate(row, reference, resistant, func(int) bool { return true }); e.neighbours != nil {
			gaps[row], estimates[row] = (r.values[row]-e.value)/e.inflation, e
		}
	}
	return gaps, estimates
}

// pick returns the values at some rows, without those that are NaN; or else a single zero.
func pick(values []float64, rows []int) []float64 {
	var picked []float64
	for _, row := range rows {
		if !math.IsNaN(values[row]) {
			picked = append(picked, values[row])
		}
	}
	if picked == nil {
		return []float64{0}
	}
	return picked
}

func (r residuals) name() string { return fitting.Header(r.output, "", "") }

// describe says how a measured value differs, such as "4.1 % higher", when its residual is too large by gap.
func (r residuals) describe(row int, gap float64) string {
	direction := " lower"
	if gap < 0 {
		direction = " higher"
	}
	switch form, _ := r.fit.Problem.Scoring(r.table, r.k); form {
	case "absolute":
		return summary.Difference(r.fit, r.table, r.output.Quantity, result.Number(math.Abs(gap))) + direction
	case "sigma":
		return summary.Digits(math.Abs(gap), 2) + " standard uncertainties" + direction
	case "log":
		return summary.Digits(100*math.Abs(math.Expm1(-gap)), 2) + " %" + direction
	}
	return summary.Digits(100*math.Abs(gap/(1+r.values[row])), 2) + " %" + direction
}

// conditions writes a row's first few varying inputs as its file has them.
func (s *screening) conditions(row int) string {
	const most = 2
	var parts []string
	for _, input := range predict.Inputs(s.fit, s.table) {
		if values := input.In(s.data); len(parts) < most && !math.IsNaN(values[row]) && slices.Min(values) != slices.Max(values) {
			parts = append(parts, s.reading(input, row))
		}
	}
	if parts == nil {
		return "these conditions"
	}
	return strings.Join(parts, ", ")
}

// reading writes a row's value of a variable, such as "T = 278.3 K".
func (s *screening) reading(v predict.Variable, row int) string {
	column := s.part.Column(v.String())
	return strings.TrimSpace(v.String() + " = " + column.Cells[s.part.Rows[row]] + " " + column.Unit.Name)
}
