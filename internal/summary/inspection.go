package summary

import (
	"math"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/internal/table"
	"github.com/thermofit/thermofit/objective"
)

// Inspection is how a job was understood.
type Inspection struct {
	Format     int                       `json:"format"`
	Title      string                    `json:"title"`
	Model      result.Ordered[string]    `json:"model"`
	Groups     []string                  `json:"groups,omitempty"`
	Data       result.Ordered[TableRead] `json:"data"`
	Parameters result.Ordered[PathInUse] `json:"parameters"`
	Warnings   []string                  `json:"warnings"`
}

// TableRead is how a table was read.
type TableRead struct {
	File    string       `json:"file"`
	Kind    string       `json:"kind"`
	Rows    int          `json:"rows"`
	Train   int          `json:"train"`
	Test    int          `json:"test"`
	Scoring string       `json:"scoring"`
	Columns []ColumnRead `json:"columns"`
	Notes   []string     `json:"notes"`
}

// ColumnRead is how a column was read. Its range, over the rows in use, is SI.
type ColumnRead struct {
	Header  string        `json:"header"`
	As      string        `json:"as"`
	Min     result.Number `json:"min"`
	Max     result.Number `json:"max"`
	SI      string        `json:"si_unit"`
	Missing int           `json:"missing"`
}

// PathInUse is a number or a setting that the model reads.
type PathInUse struct {
	Value   result.Number `json:"value"`
	Setting string        `json:"setting,omitempty"`
	Fitted  bool          `json:"fitted"`
	Unit    string        `json:"unit"`
	Source  string        `json:"source"`
}

// Inspect describes a prepared run. With each, a path is shown as the first group that reads it has it.
func Inspect(run *fitting.Run) Inspection {
	in := Inspection{Format: result.Format, Title: run.Job.Title, Warnings: append([]string{}, run.InputWarnings...)}
	for _, choice := range fitting.ModelChoices(run.Groups[0].Problem) {
		in.Model.Add(choice[0], choice[1])
	}
	for _, t := range run.Job.Tables {
		in.Data.Add(t.Name, inspectTable(run, t))
	}
	for _, group := range run.Groups {
		if group.Name != nil {
			in.Groups = append(in.Groups, *group.Name)
		}
		for _, p := range inspectPaths(group) {
			if in.Parameters.Get(p.Name) == nil {
				in.Parameters = append(in.Parameters, p)
			}
		}
	}
	return in
}

func inspectTable(run *fitting.Run, t *job.Table) TableRead {
	read := TableRead{File: t.File, Kind: t.Data.Kind, Rows: len(t.Lines), Notes: append([]string{}, t.Notes...)}
	used := make([]bool, len(t.Lines))
	for _, group := range run.Groups {
		if i := slices.IndexFunc(group.Parts, func(p job.Part) bool { return p.Table == t }); i >= 0 {
			read.Scoring = Scoring(group.Problem, i)
			for _, row := range group.Parts[i].Rows {
				used[row] = true
			}
		}
	}
	for row, inUse := range used {
		if inUse && t.Data.IsTest(row) {
			read.Test++
		} else if inUse {
			read.Train++
		}
	}
	for _, c := range t.Columns {
		read.Columns = append(read.Columns, inspectColumn(c, t.Data.Kind, used))
	}
	return read
}

// Scoring says how a table enters the objective, such as "relative residuals of P, squares loss".
func Scoring(problem *objective.Problem, table int) string {
	var parts []string
	loss := ""
	for k, output := range problem.Outputs(table) {
		var residual string
		residual, loss = problem.Scoring(table, k)
		if part := residual + " residuals of " + output.Quantity; output.Measured != nil && !slices.Contains(parts, part) {
			parts = append(parts, part)
		}
	}
	return strings.Join(append(parts, loss+" loss"), ", ")
}

func inspectColumn(c table.Column, kind string, used []bool) ColumnRead {
	read := ColumnRead{Header: c.Header, As: c.Standard(), Min: result.None, Max: result.None}
	if c.Role == table.Label {
		read.As = "label"
	}
	if c.Role != table.Measured {
		return read
	}
	low, high := math.Inf(1), math.Inf(-1)
	for row, value := range c.Values {
		if used[row] && math.IsNaN(value) {
			read.Missing++
		} else if used[row] {
			low, high = min(low, value), max(high, value)
		}
	}
	read.Min, read.Max, read.SI = result.Number(low), result.Number(high), fitting.SIUnit(kind, c.Quantity)
	return read
}

// inspectPaths lists the fitted parameters, then the other numbers, then the settings.
func inspectPaths(group *job.Group) result.Ordered[PathInUse] {
	var paths, fixed result.Ordered[PathInUse]
	for _, free := range group.Problem.Free() {
		source := "fitted"
		if !math.IsInf(free.Min, 0) || !math.IsInf(free.Max, 0) {
			source += " from " + Short(free.Min) + " to " + Short(free.Max)
		} else if !math.IsInf(free.Lower, 0) {
			source += " within its plausible range"
		}
		if free.Prior != nil {
			source += ", with a prior of " + Short(free.Prior.Mean) + " ± " + Short(free.Prior.SD)
		}
		paths.Add(free.Path, PathInUse{Value: result.None, Fitted: true, Unit: free.Unit, Source: source})
	}
	e := group.Problem.NewEvaluator()
	defer group.Problem.Release(e)
	numbers, settings := e.Numbers(slices.Repeat([]float64{math.NaN()}, len(paths)))
	for _, n := range numbers {
		if i := slices.IndexFunc(group.Job.Parameters, func(p objective.Parameter) bool { return p.Path == n.Path && p.Equals != "" }); i >= 0 {
			n.Source = "= " + group.Job.Parameters[i].Equals
		}
		if paths.Get(n.Path) == nil {
			fixed.Add(n.Path, PathInUse{Value: result.Number(n.Value), Unit: n.Unit, Source: n.Source})
		}
	}
	for _, s := range settings {
		fixed.Add(s.Path, PathInUse{Value: result.None, Setting: job.SettingText(s), Source: s.Source})
	}
	slices.SortStableFunc(fixed, func(a, b result.Entry[PathInUse]) int { return strings.Compare(a.Name, b.Name) })
	return append(paths, fixed...)
}
