package predict

import (
	"cmp"
	"math"
	"slices"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/internal/sheet"
	"github.com/thermofit/thermofit/internal/summary"
	"github.com/thermofit/thermofit/internal/table"
	"github.com/thermofit/thermofit/objective"
)

// A column of the answer.
type column struct {
	summary.Column
	cell func(row int) string
}

// answers lists the outputs worth showing. Of a composition, those are the components that the request's
// columns name, else those that the run's do.
func (p *Prediction) answers() (outputs []int) {
	compositions := []string{"x", "w", "m", "y", "xx"}
	named := Variables(p.Data, compositions...)
	if len(named) == 0 {
		named = Variables(p.fitted(), compositions...)
	}
	for k, output := range p.Outputs {
		isNamed := slices.ContainsFunc(named, func(v Variable) bool { return v.Component == output.Component })
		if output.Component == "" || output.Quantity == "a" || isNamed || len(named) == 0 || len(p.Data.Components) > 2 {
			outputs = append(outputs, k)
		}
	}
	return outputs
}

func (p *Prediction) detail(row int, name string) *objective.Detail {
	if p.Details != nil {
		if i := slices.IndexFunc(p.Details[row], func(d objective.Detail) bool { return d.Name == name }); i >= 0 {
			return &p.Details[row][i]
		}
	}
	return nil
}

func (p *Prediction) status(row int) string {
	if p.Solved[row] {
		return "ok"
	}
	return "unsolved"
}

// columns gives what was asked, then the answers.
func (p *Prediction) columns(number func(float64) string) (columns []column) {
	for _, c := range p.Input.Columns {
		header := summary.Column{Header: cmp.Or(c.Header, c.Standard()), Numeric: c.Role != table.Label}
		columns = append(columns, column{header, func(row int) string { return c.Cells[row] }})
	}
	for _, k := range p.answers() {
		unit := p.unit(p.Outputs[k].Quantity)
		columns = append(columns, column{summary.Numbers(fitting.Header(p.Outputs[k], "calc", unit.Name)), func(row int) string {
			return number(unit.FromSI(p.Calculated[k][row]))
		}})
		for side := 0; p.limits != nil && side < len(sides); side++ {
			columns = append(columns, column{summary.Numbers(fitting.Header(p.Outputs[k], sides[side], unit.Name)), func(row int) string {
				return number(unit.FromSI(p.band(k, row)[side]))
			}})
		}
	}
	return columns
}

// detailColumns has a column for each of the wanted details that any row has.
func (p *Prediction) detailColumns(wanted func(objective.Detail) bool) (columns []column) {
	seen := map[string]bool{}
	for _, details := range p.Details {
		for _, d := range details {
			if seen[d.Name] || !wanted(d) {
				continue
			}
			header := d.Name
			if seen[d.Name] = true; slices.ContainsFunc(p.Input.Columns, func(c table.Column) bool { return c.Header == d.Name }) {
				header += " calc"
			}
			columns = append(columns, column{summary.Text(header), func(row int) string {
				if found := p.detail(row, d.Name); found != nil {
					return cmp.Or(found.Text, sheet.Number(found.Value))
				}
				return ""
			}})
		}
	}
	return columns
}

func layOut(columns []column, rows int) (t summary.Table) {
	for _, c := range columns {
		t.Columns = append(t.Columns, c.Column)
	}
	for row := range rows {
		cells := make([]string, len(columns))
		for i, c := range columns {
			cells[i] = c.cell(row)
		}
		t.Add(cells...)
	}
	return t
}

// Table lays out at most so many rows for people.
func (p *Prediction) Table(most int) summary.Table {
	columns := p.columns(func(value float64) string { return summary.Digits(value, 6) })
	columns = append(columns, p.detailColumns(func(d objective.Detail) bool { return d.Name == "structure" || d.Name == "phases" })...)
	columns = append(columns, column{summary.Text("note"), func(row int) string {
		note := ""
		if d := p.detail(row, "note"); d != nil {
			note = d.Text
		}
		switch {
		case !p.Solved[row]:
			return "NO SOLUTION"
		case p.Outside[row] && note != "":
			return "extrapolated; " + note
		case p.Outside[row]:
			return "extrapolated"
		}
		return note
	}})
	return layOut(columns, min(most, p.Data.Rows)).Trimmed()
}

// CSV has every row and every detail.
func (p *Prediction) CSV() []byte {
	columns := slices.Concat(p.columns(sheet.Number), []column{
		{summary.Text("status"), p.status},
		{summary.Text("fitted range"), func(row int) string {
			if p.Outside[row] {
				return "outside"
			}
			return "inside"
		}},
	}, p.detailColumns(func(objective.Detail) bool { return true }))
	var w sheet.Writer
	cells := make([]string, len(columns))
	for i, c := range columns {
		cells[i] = c.Header
	}
	w.Row(cells...)
	for row := range p.Data.Rows {
		for i, c := range columns {
			cells[i] = c.cell(row)
		}
		w.Row(cells...)
	}
	return w.Bytes()
}

// Document is a prediction as JSON. Its numbers are SI.
type Document struct {
	Format   int           `json:"format"`
	Status   result.Status `json:"status"`
	Data     string        `json:"data"`
	Kind     string        `json:"kind"`
	Group    *string       `json:"group"`
	Notes    []string      `json:"notes"`
	Warnings []string      `json:"warnings"`
	Points   []Point       `json:"points"`
}

// Point is one row of a Document.
type Point struct {
	Line       int                             `json:"line,omitempty"`
	Status     string                          `json:"status"`
	Outside    bool                            `json:"outside_range"`
	Given      result.Ordered[result.Number]   `json:"given"`
	Calculated result.Ordered[result.Number]   `json:"calculated"`
	Band       result.Ordered[result.Interval] `json:"band95,omitempty"`
	Details    result.Ordered[any]             `json:"details,omitempty"` // text or numbers
}

// Document returns the prediction for scripts.
func (p *Prediction) Document() Document {
	d := Document{
		Format: result.Format, Status: result.Evaluated, Data: p.part().Name, Kind: p.Data.Kind, Group: p.Fit.Name,
		Notes: append([]string{}, p.Notes...), Warnings: append([]string{}, p.Warnings...),
	}
	if p.Unsolved() > 0 {
		d.Status = result.UnsolvedPoints
	}
	for row := range p.Data.Rows {
		point := Point{Line: p.Input.Lines[row], Status: p.status(row), Outside: p.Outside[row]}
		for _, c := range p.Data.Columns {
			if !math.IsNaN(c.Values[row]) {
				point.Given.Add(Variable{c.Quantity, c.Component}.String(), result.Number(c.Values[row]))
			}
		}
		for k, output := range p.Outputs {
			name := Variable{output.Quantity, output.Component}.String()
			if point.Calculated.Add(name, result.Number(p.Calculated[k][row])); p.limits != nil {
				band := p.band(k, row)
				point.Band.Add(name, result.Interval{Low: result.Number(band[0]), High: result.Number(band[1])})
			}
		}
		for i := 0; p.Details != nil && i < len(p.Details[row]); i++ {
			if detail := p.Details[row][i]; detail.Text != "" {
				point.Details.Add(detail.Name, detail.Text)
			} else {
				point.Details.Add(detail.Name, result.Number(detail.Value))
			}
		}
		d.Points = append(d.Points, point)
	}
	return d
}
