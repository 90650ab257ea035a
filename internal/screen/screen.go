// Package screen looks for doubtful measurements. It flags and explains, and changes nothing.
package screen

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/linear"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/objective"
	"github.com/thermofit/thermofit/optimizers"
)

// Report is all that was found in a job.
type Report struct {
	Format   int       `json:"format"`
	Title    string    `json:"title"`
	Tables   []Table   `json:"tables"`
	Findings []Finding `json:"findings"`
	Series   []Series  `json:"series"`
	Warnings []string  `json:"warnings"`
}

// Place names one table of one fit.
type Place struct {
	Group *string `json:"group"`
	Data  string  `json:"data"`
}

// Table sums up one table's findings.
type Table struct {
	Place
	File     string `json:"file"`
	N        int    `json:"n"`
	Doubtful []int  `json:"doubtful_lines"` // those of every finding but leverage
}

// Check names a reason for a finding.
type Check string

// The checks.
const (
	Outlier     Check = "outlier"
	Source      Check = "source"
	Duplicate   Check = "duplicate"
	Unsolved    Check = "unsolved"
	Phases      Check = "phases"
	Clapeyron   Check = "clausius-clapeyron"
	Consistency Check = "vle-consistency"
	Leverage    Check = "leverage"
)

// Finding is one doubt about some rows.
type Finding struct {
	Place
	Check  Check  `json:"check"`
	Lines  []int  `json:"lines"` // in the table's file
	Source string `json:"source,omitempty"`
	Text   string `json:"text"`
}

// Series is the outcome of a consistency test, which needs no model, for one source's run of points.
type Series struct {
	Place
	Check  Check  `json:"check"`
	Name   string `json:"name"`
	Lines  []int  `json:"lines"`
	Passed bool   `json:"passed"`

	Enthalpy *float64 `json:"enthalpy_over_z,omitempty"` // of dissociation, J/mol of gas
	ScatterT *float64 `json:"scatter_T,omitempty"`       // K, about the series' own curve
	MeanY    *float64 `json:"mean_dy,omitempty"`
	MeanP    *float64 `json:"mean_dP_percent,omitempty"`
}

// Screen examines every row of a fitted run, held-out ones too.
func Screen(ctx context.Context, run *fitting.Run) (*Report, error) {
	report := &Report{Format: result.Format, Title: run.Job.Title, Findings: []Finding{}, Series: []Series{}, Warnings: append([]string{}, run.InputWarnings...)}
	for _, fit := range run.Fits {
		var model *linear.Model
		evaluation := fit.Evaluation
		if len(fit.Values) > 0 {
			model = linear.New(fit)
			var err error
			if evaluation, err = resistantFit(ctx, fit, model); err != nil {
				return nil, err
			}
		}
		if fit.Result.Status == result.Budget {
			report.Warnings = append(report.Warnings, "the fit did not converge, so the outliers and leverages are those of a rough model")
		}
		for table, part := range fit.Parts {
			s := screening{
				report: report, place: Place{fit.Name, part.Name}, fit: fit, table: table, part: part,
				data: fit.Problem.Definition().Data[table], points: evaluation.Tables[table],
			}
			s.examine(ctx, model)
		}
	}
	return report, ctx.Err()
}

// resistantFit moves the fit to the least absolute deviations, which a few wrong points cannot pull far.
func resistantFit(ctx context.Context, fit *fitting.Fit, model *linear.Model) (*objective.Evaluation, error) {
	definition := fit.Problem.Definition()
	definition.Data = slices.Clone(definition.Data)
	for i, data := range definition.Data {
		absolute := *data
		absolute.Loss, absolute.Scale, definition.Data[i] = "absolute", 0, &absolute
	}
	problem, err := objective.New(definition)
	if err != nil {
		return nil, err
	}
	landscape, release := fitting.Landscape(problem, model.Weights)
	landscape.Start = model.Variables
	found, err := optimizers.Minimize(ctx, landscape, optimizers.Local{}, optimizers.Settings{Seed: fit.Job.Optimizer.Seed})
	if release(); err != nil || found.Stop != optimizers.Converged {
		return fit.Evaluation, err
	}
	e := problem.NewEvaluator()
	return e.Evaluate(e.Values(found.X)), nil
}

// screening is the work on one table.
type screening struct {
	report *Report
	place  Place
	fit    *fitting.Fit
	table  int
	part   job.Part
	data   *objective.Data
	points objective.Points

	repeated []bool // the row is a copy of an earlier one
}

func (s *screening) examine(ctx context.Context, model *linear.Model) {
	first := len(s.report.Findings)
	s.findDuplicates()
	s.findUnsolved()
	s.findDeviants(ctx)
	switch s.data.Kind {
	case "hydrate":
		s.checkPhases()
		s.checkClapeyron()
	case "vle":
		s.checkVapour(ctx)
	}
	lines := []int{}
	for _, finding := range s.report.Findings[first:] {
		lines = append(lines, finding.Lines...)
	}
	slices.Sort(lines)
	s.report.Tables = append(s.report.Tables, Table{s.place, s.part.File, s.data.Rows, slices.Compact(lines)})
	if model != nil {
		s.findLeverage(model)
	}
	slices.SortStableFunc(s.report.Findings[first:], func(a, b Finding) int { return cmp.Compare(a.Lines[0], b.Lines[0]) })
}

func (s *screening) flag(check Check, rows []int, format string, args ...any) {
	source := s.label("source", rows[0])
	if slices.ContainsFunc(rows, func(row int) bool { return s.label("source", row) != source }) {
		source = ""
	}
	s.report.Findings = append(s.report.Findings, Finding{s.place, check, s.lines(rows), source, fmt.Sprintf(format, args...)})
}

func (s *screening) lines(rows []int) []int {
	lines := make([]int, len(rows))
	for i, row := range rows {
		lines[i] = s.part.Line(row)
	}
	slices.Sort(lines)
	return lines
}

// label returns a row's text in a column, or "" if there is no such column.
func (s *screening) label(column string, row int) string {
	if c := s.part.Column(column); c != nil {
		return c.Cells[s.part.Rows[row]]
	}
	return ""
}

func (s *screening) findDuplicates() {
	s.repeated = make([]bool, s.data.Rows)
	first := map[string]int{}
	for row := range s.data.Rows {
		key := fitting.Fingerprint(s.data, row)
		original, seen := first[key]
		if s.repeated[row] = seen; !seen {
			first[key] = row
			continue
		}
		from := ""
		if source := s.label("source", original); source != s.label("source", row) {
			from = " (" + source + ")"
		}
		s.flag(Duplicate, []int{row}, "the same numbers as line %d%s, so a fit counts them twice", s.part.Line(original), from)
	}
}

func (s *screening) findUnsolved() {
	var rows []int
	for row, solved := range s.points.Solved {
		if !solved {
			rows = append(rows, row)
		}
	}
	if rows != nil {
		s.flag(Unsolved, rows, "the model has no solution here; the fault may be the model's")
	}
}

// findLeverage flags three times the mean leverage, the usual rule, kept from 0.2 to 0.9.
func (s *screening) findLeverage(model *linear.Model) {
	limit := min(max(3*float64(model.Rank())/float64(model.Freedom()+model.Rank()), 0.2), 0.9)
	leverages := make([]float64, s.data.Rows)
	for _, o := range model.Observations {
		if o.Table == s.table {
			leverages[o.Row] = math.Max(leverages[o.Row], o.Leverage)
		}
	}
	for row, h := range leverages {
		if h > limit {
			s.flag(Leverage, []int{row}, "it sets %.0f %% of its own calculated value, so the fit leans on it", 100*h)
		}
	}
}
