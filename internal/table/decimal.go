package table

import (
	"strings"

	"github.com/thermofit/thermofit/internal/fault"
)

// marks counts what the cells of a column, or of a table, show of their decimal mark.
type marks struct {
	point, comma int // cells that are numbers under this mark only
	grouped      int // those among them that also group thousands with the other mark
	doubtful     int // cells such as 1,234, which are numbers under both
	example      int // the row of the first doubtful cell
}

func countMarks(f *field) marks {
	var m marks
	for i, cell := range f.textCells() {
		if !strings.ContainsAny(cell, ".,") {
			continue
		}
		_, point := parseNumber(cell, '.')
		_, comma := parseNumber(cell, ',')
		if point && comma && f.cannotGroup(cell) {
			point, comma = strings.Contains(cell, "."), strings.Contains(cell, ",")
		}
		switch {
		case point && comma:
			if m.doubtful++; m.doubtful == 1 {
				m.example = i
			}
		case point:
			m.point++
		case comma:
			m.comma++
		}
		if point != comma && strings.Contains(cell, ".") && strings.Contains(cell, ",") {
			m.grouped++
		}
	}
	return m
}

// cannotGroup reports whether thousands would be absurd: no fraction reaches 1000 %, and no temperature 10,000 degrees.
func (f *field) cannotGroup(cell string) bool {
	if isFraction(f.heading.quantity) {
		return f.Unit.Factor >= 0.01
	}
	return f.heading.quantity == "T" && strings.IndexAny(strings.TrimLeft(fold(cell), "+-"), ".,") > 1
}

// chooseMarks sets the decimal mark of each column of numbers. The column's own cells decide, then
// those of the other columns. A cell such as 1,234 that neither settles is a fault.
func (r *reader) chooseMarks(fields []*field) error {
	if r.opt.Decimal != "" {
		for _, f := range fields {
			f.mark = r.opt.Decimal[0]
		}
		return nil
	}
	var all marks
	counts := make([]marks, len(fields))
	for i, f := range fields {
		if counts[i] = countMarks(f); f.Role != Label {
			all.point += counts[i].point
			all.comma += counts[i].comma
		}
	}
	for i, f := range fields {
		if err := r.chooseMark(f, counts[i], all); err != nil && f.Role != Label {
			return err
		}
	}
	if all.comma > 0 {
		r.note("decimal commas")
	}
	return nil
}

func (r *reader) chooseMark(f *field, own, all marks) error {
	f.mark = '.'
	switch {
	case own.point > 0 && own.comma > 0:
		return r.mixedMarks(f, own)
	case own.comma > 0:
		f.mark = ','
	case own.point == 0 && all.comma > 0 && all.point == 0:
		f.mark = ','
	}
	grouping := ","
	if f.mark == ',' {
		grouping = "."
	} else if own.point == 0 && (all.comma > 0 || all.point == 0 && r.separator == ';' && f.Role != Label) {
		grouping = ".,"
	}
	if own.doubtful == 0 || own.grouped > 0 {
		return nil
	}
	cells := f.textCells()
	for i := own.example; i < len(cells); i++ {
		if !strings.ContainsAny(cells[i], grouping) || !isNumber(cells[i]) {
			continue
		}
		if f.Role != Label && r.separator == ',' && all.point > 0 && all.comma == 0 {
			r.warn(r.Lines[i], "%q in column %q is read with a thousands separator, since the table has decimal points", cells[i], f.Header)
			return nil
		}
		f.mark = 0
		return fault.At(r.File, r.Lines[i], "%q in column %q is ambiguous: its mark may be decimal, or may group thousands", cells[i], f.Header).
			Fix(`Name the decimal mark in the job's [[data]]: decimal = "," or decimal = "."`)
	}
	return nil
}

func (r *reader) mixedMarks(f *field, own marks) error {
	rarer, commoner := byte(','), byte('.')
	if own.comma > own.point {
		rarer, commoner = commoner, rarer
	}
	f.mark = 0
	for i, cell := range f.textCells() {
		_, rare := parseNumber(cell, rarer)
		if _, common := parseNumber(cell, commoner); rare && !common {
			return fault.At(r.File, r.Lines[i], "column %q mixes decimal points and decimal commas, as in %q", f.Header, cell).
				Fix("Write every number of the column with %q.", string(rune(commoner)))
		}
	}
	return nil
}
