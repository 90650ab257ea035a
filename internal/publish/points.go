package publish

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/summary"
	"github.com/thermofit/thermofit/internal/table"
	"github.com/thermofit/thermofit/objective"
)

// mostRows is more than any journal prints.
const mostRows = 1000

func pointTables(run *fitting.Run) (tables []captioned) {
	for _, t := range run.Job.Tables {
		var shares []share
		count := 0
		for _, fit := range run.Fits {
			if i := slices.IndexFunc(fit.Parts, func(p job.Part) bool { return p.Table == t }); i >= 0 {
				shares, count = append(shares, share{fit, i}), count+len(fit.Parts[i].Rows)
			}
		}
		switch {
		case count > mostRows:
			tables = append(tables, captioned{caption: fmt.Sprintf("The %d points of %s are too many to print: see points/%s.csv.", count, t.Name, job.FileName(t.Name))})
		case count > 0:
			tables = append(tables, captioned{"Measured and calculated values: " + t.Name + ". Deviations are calculated minus measured.", pointTable(shares)})
		}
	}
	return tables
}

// A column of a point table.
type column struct {
	summary.Column
	cell func(row int) string
}

// A share is the part of a table that one fit calculated.
type share struct {
	fit   *fitting.Fit
	index int
}

func pointTable(shares []share) (t summary.Table) {
	for _, s := range shares {
		columns := s.columns(shares)
		for _, c := range columns[len(t.Columns):] {
			t.Columns = append(t.Columns, c.Column)
		}
		for row := range s.fit.Parts[s.index].Rows {
			cells := make([]string, len(columns))
			for i, c := range columns {
				cells[i] = c.cell(row)
			}
			t.Add(cells...)
		}
	}
	return t.Trimmed()
}

// columns has the source and the conditions first, then each measured quantity beside its calculated value.
func (s share) columns(all []share) []column {
	fit, index := s.fit, s.index
	part, points := fit.Parts[index], fit.Evaluation.Tables[index]
	asInFile := func(c *table.Column, header summary.Column) column {
		return column{header, func(row int) string { return c.Cells[part.Rows[row]] }}
	}
	columns := []column{{summary.Text(fit.Job.Each), func(int) string { return summary.GroupName(fit) }}}
	for _, label := range []string{"source", "phases"} {
		if c := part.Column(label); c != nil && c.Role == table.Label && label != fit.Job.Each {
			columns = append(columns, asInFile(c, summary.Text(label)))
		}
	}
	outputs := fit.Problem.Outputs(index)
	measured := make([]*table.Column, len(outputs))
	for i := range part.Columns {
		c := &part.Columns[i]
		k := slices.IndexFunc(outputs, func(o objective.Output) bool { return o.Quantity == c.Quantity && o.Component == c.Component })
		if c.Role == table.Measured && k >= 0 {
			measured[k] = c
		} else if c.Role == table.Measured && c != part.Column(fit.Job.Each) {
			columns = append(columns, asInFile(c, summary.Numbers(c.Standard())))
		}
	}
	for k, output := range outputs {
		if !fitting.Reported(part.Data, output) {
			continue
		}
		unit, digits := fitting.UnitOf(part.Table.Table, part.Data.Kind, output.Quantity), 4
		if c := measured[k]; c != nil {
			unit, digits = c.Unit, max(digits, typicalDigits(c, part.Rows))
			columns = append(columns, asInFile(c, summary.Numbers(fitting.Header(output, "exp", unit.Name))))
		}
		columns = append(columns, column{summary.Numbers(fitting.Header(output, "calc", unit.Name)), func(row int) string {
			return calculatedCell(output, unit, points.Calculated[k][row], digits)
		}})
		if output.Measured != nil {
			columns = append(columns, s.deviationColumn(all, k, unit))
		}
	}
	return append(columns, column{summary.Text("note"), func(row int) string {
		var notes []string
		if fit.Problem.Definition().Data[index].IsTest(row) {
			notes = append(notes, "held out")
		}
		if !points.Solved[row] {
			notes = append(notes, "no solution")
		}
		return strings.Join(notes, ", ")
	}})
}

// typicalDigits is the median count of significant digits in a column as it was written.
func typicalDigits(c *table.Column, rows []int) int {
	var counts []int
	for _, row := range rows {
		mantissa, _, _ := strings.Cut(strings.ToLower(c.Cells[row]), "e")
		counts = append(counts, len(strings.TrimLeft(strings.Replace(mantissa, ".", "", 1), "+-0")))
	}
	slices.Sort(counts)
	return min(counts[len(counts)/2], 8)
}

// calculatedCell gives a temperature to 0.01 K at least, and a nearly pure phase to two digits of its impurity.
func calculatedCell(output objective.Output, unit table.Unit, si float64, digits int) string {
	value := unit.FromSI(si)
	switch {
	case math.IsNaN(si) || value == 0:
	case output.Quantity == "T" && unit.Name != "":
		return strconv.FormatFloat(value, 'f', max(2, digits-3), 64)
	case output.Component != "" && si > 0.99 && si < 1:
		digits = min(max(digits, 1-magnitude(1-si)), 9)
	}
	return summary.Digits(value, digits)
}

// deviations are in per cent if that is what was fitted.
func (s share) deviations(k int, unit table.Unit) (deviations []float64, relative bool) {
	residual, _ := s.fit.Problem.Scoring(s.index, k)
	relative = residual == "relative" || residual == "log"
	for row, measured := range s.fit.Problem.Outputs(s.index)[k].Measured {
		scale := unit.Factor
		if relative {
			scale = math.Abs(measured) / 100
		}
		deviations = append(deviations, (s.fit.Evaluation.Tables[s.index].Calculated[k][row]-measured)/scale)
	}
	return deviations, relative
}

// deviationColumn has enough decimals for two digits of the upper quartile of all the shares' deviations.
func (s share) deviationColumn(all []share, k int, unit table.Unit) column {
	var sizes []float64
	for _, other := range all {
		deviations, _ := other.deviations(k, unit)
		for _, d := range deviations {
			if size := math.Abs(d); size > 0 && size < math.Inf(1) {
				sizes = append(sizes, size)
			}
		}
	}
	decimals := 2
	if slices.Sort(sizes); len(sizes) > 0 {
		decimals = max(1, 1-magnitude(sizes[3*len(sizes)/4]))
	}
	deviations, relative := s.deviations(k, unit)
	header := withUnit("dev", fitting.DifferenceUnit(unit))
	if relative {
		header = "dev [%]"
	} else if unit.Name == "%" {
		header = "abs dev [%]"
	}
	return column{summary.Numbers(header), func(row int) string {
		if d := deviations[row]; decimals <= 7 && math.Abs(d) < 1e7 {
			scale := math.Pow10(decimals)
			return strconv.FormatFloat(math.Round(d*scale)/scale+0, 'f', decimals, 64) // adding 0 drops the sign of -0
		}
		return summary.Digits(deviations[row], 2)
	}}
}
