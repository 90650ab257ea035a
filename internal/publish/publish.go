// Package publish sets a run's parameters, deviations and points as tables for a paper, in Markdown and in LaTeX.
package publish

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/internal/summary"
)

// A paper is what both formats set. All its text is unescaped.
type paper struct {
	title      string
	cautions   []string
	tables     []captioned
	references []string
}

// A captioned table may have no rows; its caption then says why.
type captioned struct {
	caption string
	summary.Table
}

// Tables returns tables.md and tables.tex.
func Tables(run *fitting.Run) (markdown, latex []byte) {
	p := paper{title: cmp.Or(run.Job.Title, "Fit tables"), references: run.Result.Citations}
	if !run.Result.Status.Trusted() {
		p.cautions = append(p.cautions, summary.Verdict(run))
	}
	if n := len(run.Result.Warnings); n > 0 {
		p.cautions = append(p.cautions, fmt.Sprintf("Before publishing, read the warnings at the top of report.html (%d).", n))
	}
	deviations := summary.Deviations(run, true)
	if len(deviations.Rows) > mostRows {
		deviations = summary.Deviations(run, false)
	}
	p.tables = slices.DeleteFunc([]captioned{
		parameters(run),
		{"Confidence intervals (95 %). " + strings.Join(summary.IntervalNotes(run), " "), summary.Intervals(run)},
		{"Deviations, calculated minus measured. AAD is the average absolute relative deviation. Train rows were fitted; test rows were held out.", deviations},
		{"Cross-validation: the deviations of each refit on the rows that it fitted and on those that it held out.", summary.Folds(run)},
	}, func(t captioned) bool { return len(t.Rows) == 0 })
	p.tables = append(p.tables, pointTables(run)...)
	return p.markdown(), p.latex()
}

func parameters(run *fitting.Run) captioned {
	const mostAcross = 5
	if len(run.Fits) == 0 {
		return captioned{}
	}
	caption := "Fitted parameters"
	var choices []string
	for _, choice := range fitting.ModelChoices(run.Fits[0].Problem) {
		choices = append(choices, choice[0]+" = "+choice[1])
	}
	if choices != nil {
		caption += " (" + strings.Join(choices, ", ") + ")"
	}
	const digits = " The digits given are enough to reproduce the fit."
	if first := run.Fits[0].Result; len(run.Fits) > 1 && len(first.Parameters) > 0 && len(first.Parameters) <= mostAcross && len(first.Tied) == 0 {
		return captioned{caption + ", each with its standard error (s.e.)." + digits, parametersAcross(run)}
	}
	t := summary.Table{Columns: []summary.Column{
		summary.Text(run.Job.Each), summary.Text("parameter"), summary.Numbers("value"), summary.Numbers("std. error"), summary.Text("unit"), summary.Text("note"),
	}}
	for _, fit := range run.Fits {
		for i, value := range Round(fit) {
			p := fit.Result.Parameters[i]
			t.Add(summary.GroupName(fit), p.Name, value, standardError(p.Value), p.Value.Unit, note(p.Value))
		}
		for _, p := range fit.Result.Tied {
			t.Add(summary.GroupName(fit), p.Name, summary.Digits(p.Value.Value, 7), "", p.Value.Unit, "= "+p.Value.Equals)
		}
	}
	return captioned{caption + "." + digits, t.Trimmed()}
}

// parametersAcross has a row for each group, as a paper's table of isotherms does.
func parametersAcross(run *fitting.Run) summary.Table {
	t := summary.Table{Columns: []summary.Column{summary.Text(run.Job.Each)}}
	for _, p := range run.Fits[0].Result.Parameters {
		t.Columns = append(t.Columns, summary.Numbers(withUnit(p.Name, p.Value.Unit)), summary.Numbers("s.e."))
	}
	t.Columns = append(t.Columns, summary.Text("note"))
	for _, fit := range run.Fits {
		cells := []string{summary.GroupName(fit)}
		var notes []string
		for i, value := range Round(fit) {
			p := fit.Result.Parameters[i]
			if cells = append(cells, value, standardError(p.Value)); note(p.Value) != "" {
				notes = append(notes, p.Name+": "+note(p.Value))
			}
		}
		t.Add(append(cells, strings.Join(notes, "; "))...)
	}
	return t.Trimmed()
}

func standardError(p result.Parameter) string {
	if !p.Stderr.Exists() || p.Stderr <= 0 {
		return ""
	}
	return roundAt(float64(p.Stderr), magnitude(float64(p.Stderr))-1)
}

// note is the first clause of why a parameter has no standard error.
func note(p result.Parameter) string {
	if p.Note == "" && p.AtBound {
		return "on its bound"
	}
	clause, _, _ := strings.Cut(p.Note, ",")
	return clause
}

func withUnit(name, unit string) string {
	if unit == "" {
		return name
	}
	return name + " [" + unit + "]"
}
