package table

import (
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/internal/fault"
)

const formulaKind = "formula"

// resolveFormula makes a quantity of every column that is mostly numbers. "u NAME" is the
// standard uncertainty of the column NAME.
func (r *reader) resolveFormula(fields []*field) error {
	named := map[string]*field{}
	for _, f := range fields {
		if other := named[f.Quantity]; other != nil && other.mapped != f.mapped {
			if other.mapped {
				f.Quantity = "column " + strconv.Itoa(f.position)
			} else {
				other.Quantity = "column " + strconv.Itoa(other.position)
			}
		}
		if other := named[f.Quantity]; other == nil || f.mapped {
			named[f.Quantity] = f
		}
		cells := row{cells: f.Cells}
		if 2*cells.count(isNumber) > len(f.Cells)-cells.count(isMissing) {
			f.Role = Measured
		}
	}
	for _, f := range fields {
		if of, ok := strings.CutPrefix(f.Quantity, "u "); ok && f.Role == Measured && named[of] != nil && named[of].Role == Measured {
			f.Role, f.Quantity, f.heading.hasUnit = Uncertainty, of, true
		}
	}
	if r.header.line == 0 && len(r.opt.Columns) == 0 {
		return fault.At(r.File, r.Lines[0], "the table has no header").Fix(`Name its columns in the job's [[data]], as in columns = { x = 1, y = 2 }`)
	}
	return nil
}
