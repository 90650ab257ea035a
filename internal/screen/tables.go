package screen

import (
	"fmt"
	"path/filepath"
	"strconv"

	"github.com/thermofit/thermofit/internal/summary"
)

func (p Place) String() string {
	if p.Group == nil {
		return p.Data
	}
	return p.Data + " (" + *p.Group + ")"
}

// where names a place, unless it is the report's only one.
func (r *Report) where(p Place) string {
	if len(r.Tables) == 1 {
		return ""
	}
	return p.String()
}

// FindingsTable lists the findings.
func (r *Report) FindingsTable() summary.Table {
	t := summary.Table{Columns: []summary.Column{summary.Text("data"), summary.Text("lines"), summary.Text("source"), summary.Text("check"), summary.Text("finding")}}
	for _, f := range r.Findings {
		t.Add(r.where(f.Place), summary.Spans(f.Lines), f.Source, string(f.Check), f.Text)
	}
	return t.Trimmed()
}

// SeriesTable lists the consistency tests of one kind.
func (r *Report) SeriesTable(check Check) summary.Table {
	header := map[Check]string{Clapeyron: "Clausius-Clapeyron series", Consistency: "Van Ness point test"}[check]
	t := summary.Table{Columns: []summary.Column{
		summary.Text("data"), summary.Text(header), summary.Numbers("n"), summary.Numbers("ΔH/z [kJ/mol]"), summary.Numbers("scatter [K]"),
		summary.Numbers("mean |Δy|"), summary.Numbers("mean |ΔP| %"), summary.Text("verdict"),
	}}
	cell := func(value *float64, factor float64, decimals int) string {
		if value == nil {
			return ""
		}
		return strconv.FormatFloat(*value*factor, 'f', decimals, 64)
	}
	for _, s := range r.Series {
		verdict := "DOUBTFUL"
		if s.Passed {
			verdict = "passes"
		}
		if s.Check == check {
			t.Add(r.where(s.Place), s.Name, strconv.Itoa(len(s.Lines)), cell(s.Enthalpy, 1e-3, 1), cell(s.ScatterT, 1, 2), cell(s.MeanY, 1, 4), cell(s.MeanP, 1, 2), verdict)
		}
	}
	return t.Trimmed()
}

// Verdicts sums up each table.
func (r *Report) Verdicts() []string {
	var verdicts []string
	advice := false
	for _, t := range r.Tables {
		verdict := fmt.Sprintf("%s: none of the %d rows is doubtful.", t.Place, t.N)
		if count := len(t.Doubtful); count > 0 {
			verdict, advice = fmt.Sprintf("%s: doubts about %d of the %d rows of %s.", t.Place, count, t.N, filepath.Base(t.File)), true
		}
		verdicts = append(verdicts, verdict)
	}
	if advice {
		verdicts = append(verdicts, "Nothing was removed. Check them against the original; to leave rows out, use `where` in the job.")
	}
	return verdicts
}
