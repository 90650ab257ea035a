package job

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/table"
	"github.com/thermofit/thermofit/objective"
)

// Group is one separate fit of a job: all of it, or the rows that share a value of each.
type Group struct {
	Job      *Job
	Name     *string // nil without each
	Parts    []Part  // one for each of the problem's tables
	Problem  *objective.Problem
	Warnings []string
}

// Part is the rows of a table that belong to a group.
type Part struct {
	*Table
	Rows []int // of the file's table, for each row of the problem's
}

// Line returns the file's line of one of the part's rows.
func (p Part) Line(row int) int { return p.Lines[p.Rows[row]] }

// Split divides the part's rows by their value in a column, in order of first appearance.
func (p Part) Split(column *table.Column) (names []string, rows map[string][]int) {
	rows = map[string][]int{}
	spelling := map[string]string{} // 1.0 and 1.00 are one group
	for row, inFile := range p.Rows {
		key := column.Cells[inFile]
		if column.Values != nil {
			key = strconv.FormatFloat(column.Values[inFile], 'g', -1, 64)
		}
		name, seen := spelling[key]
		if !seen {
			name = column.Cells[inFile]
			spelling[key], names = name, append(names, name)
		}
		rows[name] = append(rows[name], row)
	}
	return names, rows
}

// Groups builds the job's problems.
func (j *Job) Groups() ([]*Group, error) {
	groups, err := j.divide()
	if err != nil {
		return nil, err
	}
	for _, g := range groups {
		definition := objective.Definition{Model: j.Model, Parameters: j.Parameters}
		for i := range g.Parts {
			part := &g.Parts[i]
			if err := part.keepNearest(); err != nil {
				return nil, err
			}
			data := part.Data
			if len(part.Rows) < data.Rows {
				data = data.Select(part.Rows)
			}
			definition.Data = append(definition.Data, data)
		}
		if g.Problem, err = objective.New(definition); err == nil {
			err = g.Problem.Determined()
		}
		if err != nil {
			return nil, g.Explain(err)
		}
		g.Warnings = slices.Concat(g.Problem.Warnings(), j.mismatches(g.Problem))
	}
	return groups, nil
}

// divide shares the rows out by each. A table without that column takes part in every group.
func (j *Job) divide() ([]*Group, error) {
	var names, columns []string
	rowsOf := make([]map[string][]int, len(j.Tables))
	for i, t := range j.Tables {
		columns = append(columns, t.ColumnNames()...)
		column := t.Column(j.Each)
		if j.Each == "" || column == nil {
			continue
		}
		var own []string
		own, rowsOf[i] = Part{t, t.Kept}.Split(column)
		if blank := rowsOf[i][""]; blank != nil {
			return nil, fault.At(t.File, t.Lines[t.Kept[blank[0]]], "this row has no %s, so it belongs to no fit", j.Each).Fix("fill it in, or leave the row out with where")
		}
		names = append(names, slices.DeleteFunc(own, func(name string) bool { return slices.Contains(names, name) })...)
	}
	if j.Each == "" {
		return []*Group{j.group(nil, rowsOf)}, nil
	}
	if len(names) == 0 {
		return nil, j.root.get("each").fault("no table has a column %q; did you mean %q?", j.Each, fault.Nearest(j.Each, columns)).Fix("name the column whose values get a fit each")
	}
	var groups []*Group
	for _, name := range names {
		groups = append(groups, j.group(&name, rowsOf))
	}
	return groups, nil
}

func (j *Job) group(name *string, rowsOf []map[string][]int) *Group {
	g := &Group{Job: j, Name: name}
	for i, t := range j.Tables {
		part := Part{t, t.Kept}
		if rowsOf[i] != nil {
			part.Rows = nil
			for _, row := range rowsOf[i][*name] {
				part.Rows = append(part.Rows, t.Kept[row])
			}
		}
		if len(part.Rows) > 0 {
			g.Parts = append(g.Parts, part)
		}
	}
	return g
}

// keepNearest keeps the rows nearest the critical point: those of highest pressure.
func (p *Part) keepNearest() error {
	if p.nearest == 0 {
		return nil
	}
	if p.Data.Kind != "critical-scaling" {
		return p.node.get("nearest").fault("nearest means nothing to a %s table", p.Data.Kind).Fix("choose rows with where")
	}
	if P := p.Data.Column("P", ""); P != nil {
		rows := slices.SortedStableFunc(slices.Values(p.Rows), func(a, b int) int { return cmp.Compare(P.Values[b], P.Values[a]) })
		p.Rows = rows[:min(p.nearest, len(rows))]
		slices.Sort(p.Rows)
	}
	return nil
}

// Explain gives an error from the group's problem its file and line.
func (g *Group) Explain(err error) error {
	input, ok := errors.AsType[*objective.InputError](err)
	if !ok {
		return err
	}
	at := g.Job.root.get("parameters")
	if !at.exists() {
		at = g.Parts[0].node
	}
	located := &fault.Error{Problem: input.Problem, Remedy: input.Remedy}
	if g.Name != nil {
		located.Problem += " (" + g.Job.Each + " " + *g.Name + ")"
	}
	if i := slices.IndexFunc(g.Parts, func(p Part) bool { return p.Name == input.Data }); i >= 0 {
		part := g.Parts[i]
		if input.Row > 0 {
			located.File, located.Line = part.File, part.Line(input.Row-1)
			return located
		}
		if at = part.node.get(input.Key); input.Key == "file" {
			located.Problem = part.File + ": " + located.Problem
		}
	}
	if e, ok := g.Job.entries[input.Path]; ok {
		at = e.node
		located.Problem = strings.Replace(located.Problem, input.Path, e.spelling, 1)
	}
	located.File, located.Line = at.doc.file, at.line()
	return located
}
