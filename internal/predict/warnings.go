package predict

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/table"
	"github.com/thermofit/thermofit/thermo/params"
)

func (p *Prediction) warn() {
	var warnings []string
	if status := p.Fit.Result.Status; !status.Trusted() {
		warnings = append(warnings, fmt.Sprintf("the fit itself is not to be trusted (its status is %s): see its report", status))
	}
	p.Warnings = slices.Concat(warnings, p.Input.Warnings, p.Warnings, p.checkRanges(), p.unsolvedWarning())
}

// Unsolved counts the rows without an answer.
func (p *Prediction) Unsolved() (count int) {
	for _, solved := range p.Solved {
		if !solved {
			count++
		}
	}
	return count
}

// checkRanges marks the rows whose conditions lie outside those that were fitted.
func (p *Prediction) checkRanges() (warnings []string) {
	ranges, kind := p.Fit.Ranges(p.table), p.Data.Kind
	if len(ranges) == 0 {
		p.Outside = slices.Repeat([]bool{true}, p.Data.Rows)
		return []string{fmt.Sprintf("no row of %s was fitted, so every point is an extrapolation from the run's other tables", p.part().Name)}
	}
	p.Outside = make([]bool, p.Data.Rows)
	for _, c := range p.Input.Columns {
		v := Variable{c.Quantity, c.Component}
		if c.Role != table.Measured || !p.isCondition(v) {
			continue
		}
		fitted, what := ranges.Get(v.String()), "outside the fitted range"
		if fitted == nil {
			fitted = p.impliedRange(v)
		}
		count := 0
		for row, value := range c.Values {
			if !math.IsNaN(value) && (fitted == nil || !within(kind, v, *fitted, value)) {
				p.Outside[row], count = true, count+1
			}
		}
		if count == 0 {
			continue
		}
		if fitted == nil {
			what = "not among the run's columns, so its fitted range is unknown"
		} else if low, high := shown(c.Unit, fitted.Min), shown(c.Unit, fitted.Max); low == high {
			what += ", which is only " + strings.TrimSpace(low+" "+c.Unit.Name)
		} else {
			what += ", " + strings.TrimSpace(low+" to "+high+" "+c.Unit.Name)
		}
		warnings = append(warnings, fmt.Sprintf("%s is %s: %d of %d points are extrapolations", v, what, count, p.Data.Rows))
	}
	return warnings
}

// isCondition tells what a calculation starts from, from what a table may hold besides.
func (p *Prediction) isCondition(v Variable) bool {
	if p.Data.Kind == "formula" {
		return slices.Contains(FormulaInputs(p.Data), v)
	}
	return v.Among(p.Outputs) < 0
}

// impliedRange is that of a variable for which the run's table has no column, or nil if nothing implies one.
func (p *Prediction) impliedRange(v Variable) *params.Range {
	fitted := p.fitted()
	others := Variables(fitted, v.Quantity)
	switch {
	case v.Component == "":
		return nil
	case v.Quantity == "y" && fitted.Gas != nil:
		return &params.Range{Min: fitted.Gas[v.Component], Max: fitted.Gas[v.Component]}
	case len(others) == 1 && len(p.Data.Components) == 2 && v.Quantity != "m" && slices.Contains(p.Data.Components, v.Component):
		if other := p.Fit.Ranges(p.table).Get(others[0].String()); other != nil {
			return &params.Range{Min: 1 - other.Max, Max: 1 - other.Min}
		}
	case fitted.Kind == "hydrate" && v.Component != "water" &&
		!slices.ContainsFunc(Variables(fitted, "x", "w", "m", "y"), func(o Variable) bool { return o.Component == v.Component }):
		return &params.Range{}
	}
	return nil
}

// within allows for rounding; and where the run had one condition only, for the scatter about it.
func within(kind string, v Variable, fitted params.Range, value float64) bool {
	slack := 1e-9 * max(math.Abs(fitted.Min), math.Abs(fitted.Max))
	return value >= fitted.Min-slack && value <= fitted.Max+slack || Alike(kind, v, fitted.Min, value) && Alike(kind, v, fitted.Max, value)
}

func shown(unit table.Unit, si float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(unit.FromSI(si), 'g', 6, 64), 64)
	return strconv.FormatFloat(rounded, 'g', 10, 64)
}

// unsolvedWarning names the first few points without an answer: by line in a file, else by their conditions.
func (p *Prediction) unsolvedWarning() []string {
	const named = 8
	count := p.Unsolved()
	if count == 0 {
		return nil
	}
	var names []string
	for row, solved := range p.Solved {
		if !solved && len(names) < named {
			names = append(names, p.nameOf(row))
		}
	}
	if count > named {
		names = append(names, "...")
	}
	warning := fmt.Sprintf("the model has no solution for %d of %d points (%s)", count, p.Data.Rows, strings.Join(names, "; "))
	if reason := p.detail(slices.Index(p.Solved, false), "reason"); reason != nil {
		warning += "; at the first, " + reason.Text
	}
	return []string{warning}
}

func (p *Prediction) nameOf(row int) string {
	line := p.Input.Lines[row]
	if line > 0 && (row == 0 || p.Input.Lines[row-1] != line) && (row+1 == p.Data.Rows || p.Input.Lines[row+1] != line) {
		return "line " + strconv.Itoa(line)
	}
	var parts []string
	for _, c := range p.Input.Columns {
		if v := (Variable{c.Quantity, c.Component}); c.Role == table.Measured && p.isCondition(v) {
			parts = append(parts, strings.TrimSpace(v.String()+" = "+c.Cells[row]+" "+c.Unit.Name))
		}
	}
	return strings.Join(parts, ", ")
}

// unit returns the unit in which an answer is shown: the request's, else the run's.
func (p *Prediction) unit(quantity string) table.Unit {
	holds := func(c table.Column) bool { return c.Role == table.Measured && c.Quantity == quantity }
	var given *table.Table
	if slices.ContainsFunc(p.Input.Columns, holds) {
		given = p.Input
	}
	return fitting.UnitOf(cmp.Or(given, p.part().Table.Table), p.Data.Kind, quantity)
}
