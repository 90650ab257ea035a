package runfolder

import (
	"math"
	"slices"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/sheet"
	"github.com/thermofit/thermofit/internal/table"
	"github.com/thermofit/thermofit/objective"
)

// point is a row of a table as one fit calculated it.
type point struct {
	fit        *fitting.Fit
	table, row int
}

func (p point) part() job.Part { return p.fit.Parts[p.table] }

func (p point) calculated() objective.Points { return p.fit.Evaluation.Tables[p.table] }

// column is a column of a points file.
type column struct {
	header string
	cell   func(point) string
}

// encodePoints writes a table's points in the input's order: its own columns, then the model's.
func encodePoints(run *fitting.Run, t *job.Table) []byte {
	var points []point
	for _, fit := range run.Fits {
		if table := slices.IndexFunc(fit.Parts, func(p job.Part) bool { return p.Table == t }); table >= 0 {
			for row := range fit.Parts[table].Rows {
				points = append(points, point{fit, table, row})
			}
		}
	}
	slices.SortStableFunc(points, func(a, b point) int { return a.part().Rows[a.row] - b.part().Rows[b.row] })

	columns := inputColumns(run, t)
	if len(points) > 0 {
		columns = slices.Concat(columns, modelColumns(points[0]), []column{{"role", role}, {"status", status}}, detailColumns(points, t))
	}
	var w sheet.Writer
	cells := make([]string, len(columns))
	for i, c := range columns {
		cells[i] = c.header
	}
	w.Row(cells...)
	for _, p := range points {
		for i, c := range columns {
			cells[i] = c.cell(p)
		}
		w.Row(cells...)
	}
	return w.Bytes()
}

func inputColumns(run *fitting.Run, t *job.Table) []column {
	var columns []column
	if run.Job.Each != "" && t.Column(run.Job.Each) == nil {
		columns = append(columns, column{run.Job.Each, func(p point) string { return *p.fit.Name }})
	}
	for _, c := range t.Columns {
		header := c.Header
		if header == "" {
			header = c.Standard()
		}
		columns = append(columns, column{header, func(p point) string { return c.Cells[p.part().Rows[p.row]] }})
	}
	return columns
}

func modelColumns(first point) []column {
	var columns []column
	part, problem := first.part(), first.fit.Problem
	for k, output := range problem.Outputs(first.table) {
		if !fitting.Reported(part.Data, output) {
			continue
		}
		unit := fitting.UnitOf(part.Table.Table, part.Data.Kind, output.Quantity)
		columns = append(columns, column{fitting.Header(output, "calc", unit.Name), func(p point) string {
			return sheet.Number(unit.FromSI(p.calculated().Calculated[k][p.row]))
		}})
		if output.Measured != nil {
			columns = append(columns, deviationColumns(k, output, unit)...)
		}
	}
	return columns
}

// deviationColumns give calculated minus measured, in the input's unit and in per cent.
func deviationColumns(k int, output objective.Output, unit table.Unit) []column {
	measured := func(p point) float64 { return p.fit.Problem.Outputs(p.table)[k].Measured[p.row] }
	deviation := func(p point) float64 { return p.calculated().Calculated[k][p.row] - measured(p) }
	word := "dev"
	if unit.Name == "%" {
		word = "abs dev"
	}
	return []column{
		{fitting.Header(output, word, fitting.DifferenceUnit(unit)), func(p point) string { return sheet.Number(deviation(p) / unit.Factor) }},
		{fitting.Header(output, "dev", "%"), func(p point) string { return sheet.Number(100 * deviation(p) / math.Abs(measured(p))) }},
	}
}

func role(p point) string {
	if p.fit.Problem.Definition().Data[p.table].IsTest(p.row) {
		return "test"
	}
	return "train"
}

func status(p point) string {
	if p.calculated().Solved[p.row] {
		return "ok"
	}
	return "unsolved"
}

// detailColumns has a column for each detail that any point has.
func detailColumns(points []point, t *job.Table) []column {
	var columns []column
	seen := map[string]bool{}
	for _, p := range points {
		if p.calculated().Details == nil {
			continue
		}
		for _, detail := range p.calculated().Details[p.row] {
			if seen[detail.Name] {
				continue
			}
			header := detail.Name
			if seen[detail.Name] = true; t.Column(header) != nil {
				header += " calc"
			}
			columns = append(columns, column{header, func(p point) string { return DetailCell(p.calculated().Details[p.row], detail.Name) }})
		}
	}
	return columns
}

// DetailCell returns the named one of a row's details, or "".
func DetailCell(details []objective.Detail, name string) string {
	for _, detail := range details {
		if detail.Name == name && detail.Text != "" {
			return detail.Text
		} else if detail.Name == name {
			return sheet.Number(detail.Value)
		}
	}
	return ""
}
