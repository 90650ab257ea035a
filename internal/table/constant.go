package table

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// withConstants appends the job's constants to the file's columns.
func (r *reader) withConstants(fields []*field) ([]*field, error) {
	for _, c := range r.opt.Constants {
		f, err := r.constant(c, len(fields)+1)
		if err != nil {
			return nil, err
		}
		for _, g := range fields {
			if g.Role == f.Role && g.Quantity == f.Quantity && g.Component == f.Component {
				return nil, r.jobFault("constants", "%q is given as a constant, but %s has the column %q", c.As, r.File, g.title()).
					Fix("Remove the constant, or set the column aside: %s", r.mapping(g, "note"))
			}
		}
		f.Cells = slices.Repeat(f.Cells, len(r.Lines))
		if f.Values != nil {
			f.Values = slices.Repeat(f.Values, len(r.Lines))
		}
		fields = append(fields, f)
	}
	return fields, nil
}

// constant returns a column of one row.
func (r *reader) constant(c Constant, position int) (*field, error) {
	f := &field{Column: Column{Header: c.As, Cells: []string{c.Text}}, position: position, mapped: true}
	r.head(f, c.As)
	h := f.heading
	switch {
	case h.doubtful || h.badUnit != "" || h.phaseless && f.Role != Label && r.opt.Kind != "hydrate":
		return nil, r.notStandard("constants", c.As, h)
	case c.Text != "" && f.Role != Label:
		return nil, r.jobFault("constants", "the constant %q must be a number, not %q", c.As, c.Text).Fix(`Put the unit in its name: "P [kPa]" = 101.3`)
	case c.Text != "":
		return f, nil
	case math.IsNaN(c.Value) || math.IsInf(c.Value, 0):
		return nil, r.jobFault("constants", "the constant %q must be a finite number", c.As)
	case r.opt.Kind == formulaKind:
		f.Role = Measured
		if of, ok := strings.CutPrefix(f.Quantity, "u "); ok {
			f.Role, f.Quantity, f.heading.hasUnit = Uncertainty, of, true
		}
	case f.Role != Label:
		if err := r.resolveConstant(f, c.Value); err != nil {
			return nil, err
		}
	case isNotLabel(c.As):
		return nil, r.notStandard("constants", c.As, h)
	}
	f.Cells[0], f.Values = strconv.FormatFloat(c.Value, 'g', -1, 64), []float64{f.Unit.ToSI(c.Value)}
	return f, nil
}

func (r *reader) resolveConstant(f *field, value float64) error {
	if r.resolveComponent(f, nil) != nil {
		return r.jobFault("constants", "the constant %q does not name its phase and component", f.Header).Fix(`Write it as "x acetone" or "w methanol [%%]".`)
	}
	if r.resolveUnit(f) != nil {
		return r.jobFault("constants", "the constant %q has no unit", f.Header).Fix("Write it as %q, with one of %s.", f.exampleHeader(), unitNames(f.Quantity))
	}
	reason := impossible(f.Quantity, f.Unit.ToSI(value))
	if f.Role == Uncertainty {
		if reason = ""; value < 0 {
			reason = "an uncertainty is positive"
		}
	}
	if reason != "" {
		return r.jobFault("constants", "%q = %g is impossible: %s", f.Header, value, reason).Fix("Check the number and its unit; per cent needs [%%].")
	}
	return nil
}

func isNotLabel(name string) bool {
	return amountWord.MatchString(name) || saltFormula.MatchString(name)
}
