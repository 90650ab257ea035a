package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Outline is what a file says of itself, before a job says anything.
type Outline struct {
	Sheet      string   // the sheet or data set outlined, if the file has several
	Range      string   // of the first table, if there are several
	Others     []string // a line on each of the other sheets or data sets
	Kind       string   // where the file states it
	Components []string // where the file states them
	Solid      string   // likewise
	Rows       int
	Columns    []Sketch
	Notes      []string
}

// Sketch is a column as its header describes it, which may be too little to read it by.
// Its Cells are as the file has them, and it has no Values.
type Sketch struct {
	Column
	Position  int  // from 1
	Index     int  // of the component, from 1, in a header such as x2
	LacksUnit bool // it needs one, and states none that is known
	Phaseless bool // a composition, such as "CH4", that does not say of which phase
	Numeric   bool
}

// Survey outlines a table. Of several sheets or data sets it takes the first that a fit could use,
// or for ThermoML the largest.
func Survey(file string, content []byte) (*Outline, error) {
	parts, chosen, err := listParts(file, content)
	if err != nil {
		return nil, err
	}
	return survey(file, content, parts, chosen)
}

func survey(file string, content []byte, parts []part, chosen string) (*Outline, error) {
	r := &reader{Table: Table{File: file}, opt: Options{Sheet: chosen}}
	fields, err := r.fields(content)
	if r.firstTable != "" {
		r = &reader{Table: Table{File: file}, opt: Options{Sheet: chosen, Range: r.firstTable}}
		r.note("there are several tables; the first is in the range %s", r.opt.Range)
		fields, err = r.fields(content)
	}
	if err != nil {
		return nil, err
	}
	r.inferHeadings(fields)
	outline := &Outline{Range: r.opt.Range, Rows: len(r.Lines), Notes: append(r.Notes, r.Warnings...)}
	for _, p := range parts {
		if p.name != chosen {
			outline.Sheet, outline.Others = chosen, append(outline.Others, p.summary)
		}
	}
	if r.set != nil {
		outline.Components, outline.Solid = r.set.components, r.set.crystal
		outline.Kind = append(r.set.kinds(), formulaKind)[0]
	}
	for _, f := range fields {
		if !slices.ContainsFunc(f.Cells, isFilled) {
			continue
		}
		numeric := slices.ContainsFunc(f.Cells, isValue)
		if !numeric {
			f.demote(f.Header)
		}
		s := Sketch{Column: f.Column, Position: f.position, Numeric: numeric}
		if f.Role != Label {
			s.Quantity = f.heading.quantity
			f.Quantity = s.Quantity
			s.LacksUnit = r.resolveUnit(f) != nil
			s.Component, s.Unit, s.Index, s.Phaseless = f.heading.component, f.Unit, f.heading.index, f.heading.phaseless
		}
		outline.Columns = append(outline.Columns, s)
	}
	return outline, nil
}

// part is a sheet or a data set.
type part struct{ name, summary string }

// listParts returns nothing for a text table.
func listParts(file string, content []byte) (parts []part, best string, err error) {
	r := &reader{Table: Table{File: file}}
	if isZip(content) {
		err = withWorkbook(file, content, func(book *workbook) error {
			sheets := book.GetSheetList()
			for _, sheet := range sheets {
				rows, err := r.sheetRows(book, sheet, math.MaxInt)
				if err != nil {
					return err
				}
				parts = append(parts, part{sheet, fmt.Sprintf("sheet %q: %s in use", sheet, count(len(rows), "row"))})
			}
			best = cmp.Or(append(r.sheetsWithTables(book, sheets), sheets...)...)
			return nil
		})
		return parts, best, err
	}
	text, err := r.decode(content)
	if err != nil || !markupStart.MatchString(text) {
		return nil, "", err
	}
	doc, err := readDocument(file, text, 0)
	if err != nil {
		return nil, "", err
	}
	most := -1
	for _, set := range doc.sets {
		parts = append(parts, part{strconv.Itoa(set.numbers[0]), set.String()})
		points := len(set.lines)
		if len(set.kinds()) == 0 || r.checkSet(set) != nil {
			points = 0
		}
		if points > most {
			most, best = points, strconv.Itoa(set.numbers[0])
		}
	}
	return append([]part{{best, doc.citation()}}, parts...), best, nil
}

// Describe says what a file holds, a line for each item: the data sets of a ThermoML document,
// or the sheets and columns of a table.
func Describe(file string, content []byte) ([]string, error) {
	parts, chosen, err := listParts(file, content)
	if err != nil {
		return nil, err
	}
	var lines []string
	for _, p := range parts {
		lines = append(lines, p.summary)
	}
	if len(parts) > 0 && !isZip(content) {
		return lines, nil
	}
	outline, err := survey(file, content, parts, chosen)
	if err != nil {
		return nil, err
	}
	lines = append(append(lines, outline.Notes...), count(outline.Rows, "row")+" of data")
	for _, s := range outline.Columns {
		lines = append(lines, fmt.Sprintf("column %d, %q: %s", s.Position, s.Header, s.meaning()))
	}
	return lines, nil
}

func (s Sketch) meaning() string {
	switch {
	case s.Role == Label && s.Numeric:
		return "a label, of numbers"
	case s.Role == Label:
		return "a label"
	case s.LacksUnit:
		return s.Standard() + ", with no unit"
	case s.Phaseless:
		return strings.TrimSpace("the amount of " + s.Component + bracket(s.Unit))
	case s.Role == Measured && hasComponent(s.Quantity) && s.Component == "":
		return fmt.Sprintf("%s of the job's component %d", s.Standard(), max(s.Index, 1))
	}
	return s.Standard()
}
