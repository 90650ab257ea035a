package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/internal/chart"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/predict"
	"github.com/thermofit/thermofit/internal/table"
	"github.com/thermofit/thermofit/objective"
)

type variable = predict.Variable

// A share is the part of a table that one fit calculated.
type share struct {
	fit     *fitting.Fit
	table   int
	data    *objective.Data
	outputs []objective.Output
	points  objective.Points
	sources *table.Column // nil without a source column
}

// A row is one measured point.
type row struct {
	*share
	index int
}

// rowsOf returns a table's points in all the fits.
func rowsOf(run *fitting.Run, t *job.Table) (rows []row) {
	for _, fit := range run.Fits {
		i := slices.IndexFunc(fit.Parts, func(p job.Part) bool { return p.Table == t })
		if i < 0 {
			continue
		}
		s := &share{fit, i, fit.Problem.Definition().Data[i], fit.Problem.Outputs(i), fit.Evaluation.Tables[i], t.Column("source")}
		rows = slices.Grow(rows, s.data.Rows)
		for index := range s.data.Rows {
			rows = append(rows, row{s, index})
		}
	}
	return rows
}

// measured is NaN where the table has no value.
func (r row) measured(v variable) float64 {
	if values := v.In(r.data); values != nil {
		return values[r.index]
	}
	if k := v.Among(r.outputs); k >= 0 && r.outputs[k].Measured != nil {
		return r.outputs[k].Measured[r.index]
	}
	return math.NaN()
}

// calculated is the model's value, or the measured one of a condition; and NaN in an unsolved row.
func (r row) calculated(v variable) float64 {
	if k := v.Among(r.outputs); k >= 0 {
		return r.points.Calculated[k][r.index]
	}
	if !r.solved() {
		return math.NaN()
	}
	return r.measured(v)
}

func (r row) solved() bool  { return r.points.Solved[r.index] }
func (r row) heldOut() bool { return r.data.IsTest(r.index) }
func (r row) line() int     { return r.fit.Parts[r.table].Line(r.index) }

func (r row) source() string {
	if r.sources == nil {
		return ""
	}
	return r.sources.Cells[r.fit.Parts[r.table].Rows[r.index]]
}

// unit returns the table's own unit of a quantity.
func (s *share) unit(v variable) table.Unit {
	return fitting.UnitOf(s.fit.Parts[s.table].Table.Table, s.data.Kind, v.Quantity)
}

// axis titles a formula's column by its header in the file, which may have a unit.
func (s *share) axis(v variable) chart.Axis {
	if c := s.fit.Parts[s.table].Column(v.Quantity); s.data.Kind == "formula" && c != nil && strings.HasPrefix(c.Header, v.Quantity) {
		return chart.Axis{Label: c.Header}
	}
	return chart.Axis{Label: v.String(), Unit: unitSymbol(s.unit(v).Name)}
}

var unitSymbols = map[string]string{"degC": "°C", "degF": "°F", "kg/m3": "kg/m³", "g/cm3": "g/cm³"}

func unitSymbol(name string) string { return cmp.Or(unitSymbols[name], name) }

// A span is the range of some values.
type span struct{ low, high float64 }

var noSpan = span{math.Inf(1), math.Inf(-1)}

func (s span) with(v float64) span {
	if math.IsNaN(v) {
		return s
	}
	return span{min(s.low, v), max(s.high, v)}
}

func (s span) empty() bool    { return s.low > s.high }
func (s span) width() float64 { return s.high - s.low }

// spanOf returns the range of the rows' measured values of some variables.
func spanOf(rows []row, variables ...variable) span {
	s := noSpan
	for _, v := range variables {
		for _, r := range rows {
			s = s.with(r.measured(v))
		}
	}
	return s
}

// groupBy divides rows by a key, in order of first appearance.
func groupBy[K comparable](rows []row, key func(i int) K) (groups [][]row) {
	index := map[K]int{}
	for i, r := range rows {
		k := key(i)
		n, seen := index[k]
		if !seen {
			n, index[k], groups = len(groups), len(groups), append(groups, nil)
		}
		groups[n] = append(groups[n], r)
	}
	return groups
}

func bySource(rows []row) [][]row {
	return groupBy(rows, func(i int) string { return rows[i].source() })
}

// levels divides rows into those of one condition each, such as isotherms, in ascending order.
func levels(rows []row, v variable) (groups [][]row) {
	type keyed struct {
		value float64
		place int
	}
	order := make([]keyed, len(rows))
	for i, r := range rows {
		order[i] = keyed{r.measured(v), i}
	}
	slices.SortFunc(order, func(a, b keyed) int { return cmp.Or(cmp.Compare(a.value, b.value), a.place-b.place) })
	sorted := make([]row, len(rows))
	first := 0
	for i, k := range order {
		sorted[i] = rows[k.place]
		if i+1 == len(order) || !predict.Alike(rows[0].data.Kind, v, order[first].value, order[i+1].value) {
			groups, first = append(groups, sorted[first:i+1:i+1]), i+1
		}
	}
	return groups
}
