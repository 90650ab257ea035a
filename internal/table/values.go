package table

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/thermofit/thermofit/internal/fault"
)

// takeCellUnits removes units that follow the numbers, as in "10%" or "5 MPa". They must agree with
// the header, or, where that has none, with each other.
func (r *reader) takeCellUnits(f *field) error {
	h := &f.heading
	stated, bare := h.hasUnit, -1
	for i, cell := range f.Cells {
		digits, name := cutUnit(cell)
		if name == "" {
			if bare < 0 && isNumber(cell) && strings.Trim(cell, "0.,") != "" {
				bare = i
			}
			continue
		}
		unit, ok := ParseUnit(f.Quantity, name)
		if h.uncertainty && name == "%" {
			unit, ok, h.relative = Unit{Name: "%", Factor: 0.01}, true, true
		}
		if !ok {
			continue // reported as text in a column of numbers
		}
		if h.hasUnit && unit != h.unit {
			return fault.At(r.File, r.Lines[i], "%q is not in the unit of the rest of column %q", cell, f.title()).Fix("Use one unit for the whole column.")
		}
		f.Cells[i], h.unit, h.hasUnit = digits, unit, true
	}
	if !stated && h.hasUnit && bare >= 0 {
		return fault.At(r.File, r.Lines[bare], "%q has no unit, unlike other cells of column %q", f.Cells[bare], f.title()).
			Fix("Put the unit in the header.")
	}
	return nil
}

// parseValues converts the cells to SI.
func (r *reader) parseValues(fields []*field) error {
	if err := r.chooseMarks(fields); err != nil {
		return err
	}
	for _, f := range fields {
		if f.Role == Label {
			f.parseLabel()
		} else if err := r.parseQuantity(f); err != nil {
			return err
		}
	}
	for _, f := range fields {
		if f.Role == Label || r.opt.Kind == formulaKind && f.Role == Measured {
			continue
		}
		if err := r.checkValues(f, fields); err != nil {
			return err
		}
	}
	return nil
}

func (f *field) number(i int) (number, bool) {
	if f.stored != nil && f.stored[i] {
		return parseNumber(f.Cells[i], '.')
	}
	if isMissing(f.Cells[i]) {
		return number{value: math.NaN(), sigma: math.NaN()}, true
	}
	if f.mark == 0 {
		return number{}, false
	}
	return parseNumber(f.Cells[i], f.mark)
}

func (f *field) parseLabel() {
	values, cells := make([]float64, len(f.Cells)), make([]string, len(f.Cells))
	for i := range f.Cells {
		n, ok := f.number(i)
		if !ok || !math.IsNaN(n.sigma) {
			f.tidyText()
			return
		}
		values[i], cells[i] = n.value, n.text
	}
	if slices.ContainsFunc(cells, isFilled) {
		f.Values, f.Cells = values, cells
	}
}

// tidyText makes labels that look alike equal, and keeps each on one line.
func (f *field) tidyText() {
	for i, cell := range f.Cells {
		f.Cells[i] = norm.NFC.String(strings.Map(func(r rune) rune {
			if unicode.IsSpace(r) || unicode.IsControl(r) {
				return ' '
			}
			return r
		}, cell))
	}
}

func (r *reader) parseQuantity(f *field) error {
	f.Values = make([]float64, len(f.Cells))
	warned := false
	for i, cell := range f.Cells {
		if f.Role == Uncertainty {
			f.Cells[i] = strings.TrimSpace(strings.TrimPrefix(cell, "±"))
		}
		n, ok := f.number(i)
		// A formula may never read this column or this row, and is refused if it reads a missing value.
		if !ok && r.opt.Kind == formulaKind && !strings.ContainsAny(cell, "0123456789") {
			if n, ok = (number{value: math.NaN(), sigma: math.NaN()}), true; !warned {
				r.warn(r.Lines[i], "words in column %q, such as %q, are taken as missing values", f.title(), excerpt(cell))
			}
			warned = true
		}
		if !ok {
			return r.notNumber(f, i)
		}
		f.Cells[i], f.Values[i] = n.text, f.Unit.ToSI(n.value)
		if math.IsNaN(n.sigma) && f.heading.spread > 0 {
			n.sigma = f.heading.spread
		}
		if math.IsNaN(n.sigma) {
			continue
		}
		if f.Sigma == nil {
			f.Sigma = slices.Repeat([]float64{math.NaN()}, len(f.Cells))
			r.note("column %q states uncertainties, which are read as standard ones", f.title())
		}
		f.Sigma[i] = n.sigma * f.Unit.Factor
	}
	return nil
}

func (r *reader) notNumber(f *field, i int) error {
	cell := f.Cells[i]
	failure := fault.At(r.File, r.Lines[i], "%q in column %q is not a number", excerpt(cell), f.title())
	switch {
	case isNumber(cell):
		return failure.Fix("The job says that the decimal mark is %q.", r.opt.Decimal)
	case r.workbook && strings.HasPrefix(cell, "="):
		return failure.Fix("The workbook holds no result for this formula. Open it in a spreadsheet program and save it again.")
	}
	return failure.Fix("Correct it, or leave the cell empty if the value is missing.")
}

func (r *reader) checkValues(f *field, fields []*field) error {
	for i, value := range f.Values {
		reason := ""
		if f.Role == Measured {
			reason = impossible(f.Quantity, value)
		} else if value < 0 || math.IsInf(value, 0) {
			reason = "an uncertainty is positive and finite"
		}
		if reason == "" {
			if f.Role == Measured && isFraction(f.Quantity) {
				f.Values[i] = min(max(value, 0), 1)
			}
			continue
		}
		failure := fault.At(r.File, r.Lines[i], "%s in column %q is impossible: %s", f.Cells[i], f.title(), reason)
		if isFraction(f.Quantity) && f.Role == Measured && f.Unit == plain && value > 1 && value <= 100 {
			return failure.Fix("If these are per cent, add [%%] to the header, or say so in the job's [[data]]:\ncolumns = { %s }", perCentEntries(f, fields))
		}
		return failure.Fix("Check the number and the column's unit. Leave the cell empty if the value is missing.")
	}
	return nil
}

// perCentEntries maps to per cent all the columns that share f's quantity and state no unit.
func perCentEntries(f *field, fields []*field) string {
	var entries []string
	for _, g := range fields {
		if g.Role == Measured && g.Quantity == f.Quantity && g.Unit == plain {
			entries = append(entries, g.entry(g.Standard()+" [%]"))
		}
	}
	return strings.Join(entries, ", ")
}

// settleDuplicates keeps the more precise of two columns that hold the same quantity and agree to
// the digits that they show. If they disagree, the job has to choose.
func (r *reader) settleDuplicates(fields []*field) error {
	type key struct {
		role                Role
		quantity, component string
	}
	kept := map[key]*field{}
	for _, f := range fields {
		k := key{f.Role, f.Quantity, f.Component}
		first := kept[k]
		if first == nil {
			kept[k] = f
			continue
		}
		if f.Role == Label {
			f.Quantity = "column " + strconv.Itoa(f.position)
			continue
		}
		better, other := first, f
		if other.precision() < 0.99*better.precision() {
			better, other = other, better
		}
		if i := disagreement(better, other); i >= 0 {
			return fault.At(r.File, r.Lines[i], "columns %d (%q) and %d (%q) both hold %s, and disagree: %q and %q",
				first.position, first.Header, f.position, f.Header, strings.TrimSpace(f.Quantity+" "+f.Component), first.Cells[i], f.Cells[i]).
				Fix("Choose one in the job's [[data]]: columns = { %q = %d } or columns = { %q = %d }", first.Standard(), first.position, f.Standard(), f.position)
		}
		r.note("column %q repeats %q, and is not used", other.title(), better.title())
		other.demote("column " + strconv.Itoa(other.position))
		other.mark, other.Values = '.', nil
		other.parseLabel()
		kept[k] = better
	}
	return nil
}

// precision is the finest digit of the column, in SI.
func (f *field) precision() float64 {
	finest := math.Inf(1)
	for _, cell := range f.Cells {
		if cell != "" {
			finest = min(finest, lastPlace(cell)*f.Unit.Factor)
		}
	}
	return finest
}

// disagreement returns the first row in which other says something that kept does not, or -1.
func disagreement(kept, other *field) int {
	for i, value := range other.Values {
		if math.IsNaN(value) {
			continue
		}
		rounding := (lastPlace(kept.Cells[i])*kept.Unit.Factor + lastPlace(other.Cells[i])*other.Unit.Factor) / 2
		// A round number such as 3 may be an exact one, so rounding never excuses more than 1 %.
		if !(math.Abs(kept.Values[i]-value) <= min(rounding, 0.01*math.Abs(value))+1e-9*math.Abs(value)) {
			return i
		}
	}
	return -1
}
