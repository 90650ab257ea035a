package terminal

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/internal/summary"
)

// Inspection prints how a job was understood.
func Inspection(w io.Writer, in summary.Inspection) {
	line := func(format string, args ...any) { fmt.Fprintln(w, Plain(fmt.Sprintf(format, args...))) }
	if in.Title != "" {
		line("%s\n", in.Title)
	}
	for _, data := range in.Data {
		t := data.Value
		line("Table %s: %s data in %s", data.Name, t.Kind, t.File)
		line("  %d rows: %d to fit, %d held out, %d left out; %s", t.Rows, t.Train, t.Test, t.Rows-t.Train-t.Test, t.Scoring)
		for _, note := range t.Notes {
			line("  %s", note)
		}
		Table(w, columnsTable(t.Columns))
		line("")
	}
	if len(in.Groups) > 0 {
		line("One fit for each of: %s", strings.Join(in.Groups, ", "))
	}
	var choices []string
	for _, choice := range in.Model {
		choices = append(choices, choice.Name+" = "+choice.Value)
	}
	if len(choices) > 0 {
		line("Model: %s", strings.Join(choices, ", "))
	}
	paths, notes := pathsTable(in)
	Table(w, paths)
	for i, note := range notes {
		line("[%d] %s", i+1, note)
	}
	line("The job is ready to run.")
}

func columnsTable(columns []summary.ColumnRead) summary.Table {
	t := summary.Table{Columns: []summary.Column{summary.Text("header"), summary.Text("read as"), summary.Text("range in SI"), summary.Numbers("missing")}}
	for _, c := range columns {
		span, missing := "", ""
		if c.Min.Exists() {
			span = strings.TrimSpace(summary.Short(c.Min) + " to " + summary.Short(c.Max) + " " + c.SI)
		}
		if c.Missing > 0 {
			missing = strconv.Itoa(c.Missing)
		}
		t.Add(c.Header, c.As, span, missing)
	}
	return t.Trimmed()
}

// pathsTable lists the paths, and moves long sources into numbered notes.
func pathsTable(in summary.Inspection) (t summary.Table, notes []string) {
	const longestSource = 44
	t.Columns = []summary.Column{summary.Text("path"), summary.Numbers("value"), summary.Text("unit"), summary.Text("source")}
	for _, entry := range in.Parameters {
		p := entry.Value
		value := p.Setting
		if p.Value.Exists() {
			value = summary.Short(p.Value)
		}
		if source := []rune(p.Source); len(source) > longestSource && !p.Fitted {
			if !slices.Contains(notes, p.Source) {
				notes = append(notes, p.Source)
			}
			p.Source = fmt.Sprintf("%s... [%d]", string(source[:longestSource-8]), slices.Index(notes, p.Source)+1)
		}
		t.Add(entry.Name, value, p.Unit, p.Source)
	}
	return t, notes
}
