package suggest

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/internal/summary"
	"github.com/thermofit/thermofit/internal/table"
)

// unit returns that of a variable in the measured table.
func (p *Plan) unit(name string) table.Unit {
	part := p.fit.Parts[p.table]
	if column := part.Column(name); column != nil {
		return column.Unit
	}
	quantity, _, _ := strings.Cut(name, " ")
	return fitting.UnitOf(part.Table.Table, part.Data.Kind, quantity)
}

// Heading says what was searched.
func (p *Plan) Heading() string {
	heading := "Next measurements for " + p.Data
	if p.Group != nil {
		heading += " (" + p.fit.Job.Each + " " + *p.Group + ")"
	}
	var ranges []string
	for _, r := range p.Ranges {
		unit := p.unit(r.Name)
		text := fmt.Sprintf("%s from %.6g to %.6g %s", r.Name, unit.FromSI(r.Value[0]), unit.FromSI(r.Value[1]), unit.Name)
		if r.Value[0] == r.Value[1] {
			text = fmt.Sprintf("%s at %.6g %s", r.Name, unit.FromSI(r.Value[0]), unit.Name)
		}
		ranges = append(ranges, strings.TrimSpace(text))
	}
	if ranges != nil {
		heading += ", with " + strings.Join(ranges, " and ")
	}
	return heading + ":"
}

func percent(value result.Number) string {
	if !value.Exists() {
		return ""
	}
	return fmt.Sprintf("%.1f %%", max(0, value))
}

// PointsTable lists the measurements, in the measured table's units.
func (p *Plan) PointsTable() summary.Table {
	t := summary.Table{Columns: []summary.Column{summary.Numbers("point")}}
	first := p.Points[0]
	for i, entry := range slices.Concat(first.Conditions, first.Expected) {
		header := entry.Name
		if i >= len(first.Conditions) {
			header = "expected " + header
		}
		if unit := p.unit(entry.Name); unit.Name != "" {
			header += " [" + unit.Name + "]"
		}
		t.Columns = append(t.Columns, summary.Numbers(header))
	}
	t.Columns = append(t.Columns, summary.Numbers("errors shrink, so far"))
	for i, point := range p.Points {
		cells := []string{strconv.Itoa(i + 1)}
		for _, entry := range slices.Concat(point.Conditions, point.Expected) {
			digits := 4
			if entry.Name == "T" {
				digits = 5
			}
			cells = append(cells, summary.Digits(p.unit(entry.Name).FromSI(float64(entry.Value)), digits))
		}
		t.Add(append(cells, percent(point.Shrink))...)
	}
	return t.Trimmed()
}

// GainsTable lists what the measurements do for each parameter.
func (p *Plan) GainsTable() summary.Table {
	t := summary.Table{Columns: []summary.Column{
		summary.Text("parameter"), summary.Numbers("std. error"), summary.Numbers("after"), summary.Numbers("shrinks by"), summary.Numbers("if evenly spaced"), summary.Text("note"),
	}}
	for _, entry := range p.Parameters {
		g := entry.Value
		t.Add(entry.Name, summary.Digits(g.Stderr, 2), summary.Digits(g.After, 2), percent(g.Shrink), percent(g.EvenShrink), g.Note)
	}
	return t.Trimmed()
}
