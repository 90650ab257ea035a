package table

import (
	"fmt"
	"math"
	"slices"

	"github.com/thermofit/thermofit/internal/fault"
)

// reader holds what is known of a file while it becomes a Table.
type reader struct {
	Table
	opt        Options
	area       area
	separator  byte // 0 unless the file is a text table
	codePage   bool // the encoding is assumed, not known
	workbook   bool
	sheet      string
	set        *dataSet // of a ThermoML document
	header     row
	firstTable string // its range, once a second has been met
	unitRow    row
	width      int
}

// field is a column while it is being read.
type field struct {
	Column
	heading  heading
	position int    // from 1
	mapped   bool   // by the job's columns
	stored   []bool // which cells a workbook holds as numbers
	mark     byte   // decimal; 0 if it is in doubt
}

// textCells returns the cells, with blanks for those that a workbook holds as numbers.
func (f *field) textCells() []string {
	if f.stored == nil {
		return f.Cells
	}
	cells := slices.Clone(f.Cells)
	for i, stored := range f.stored {
		if stored {
			cells[i] = ""
		}
	}
	return cells
}

// Read interprets the content of a text table, a workbook or a ThermoML document, whichever it is.
// The name of the file serves only for messages.
func Read(file string, content []byte, opt Options) (*Table, error) {
	r := &reader{Table: Table{File: file}, opt: opt}
	fields, err := r.fields(content)
	if err != nil {
		return nil, err
	}
	for _, step := range []func([]*field) error{r.resolve, r.parseValues, r.settleDuplicates} {
		if err := step(fields); err != nil {
			return nil, err
		}
	}
	if fields, err = r.withConstants(fields); err != nil {
		return nil, err
	}
	if err := r.foldUncertainties(fields); err != nil {
		return nil, err
	}
	for _, f := range fields {
		if f.Header != "" || f.mapped || slices.ContainsFunc(f.Cells, isFilled) {
			r.Columns = append(r.Columns, f.Column)
		}
	}
	return &r.Table, nil
}

// gridFields finds the table among the rows of a text or a sheet.
func (r *reader) gridFields(rows []row) ([]*field, error) {
	if len(rows) == 0 && r.opt.Range != "" {
		return nil, r.jobFault("range", "the range %s of %s is empty", r.opt.Range, r.File)
	}
	headers, body, err := r.findHeaders(rows)
	if err != nil {
		return nil, err
	}
	headers = r.fitWidth(headers, body)
	fields, err := r.name(headers)
	if err != nil {
		return nil, err
	}
	if body, err = r.dataRows(body, fields); err != nil {
		return nil, err
	}
	if failure := checkSize(r.File, 0, len(body), len(fields), len(body)*len(fields)); failure != nil {
		return nil, failure
	}
	r.fill(fields, body)
	return fields, r.checkUnnamed(fields)
}

// fitWidth drops empty headers that trail over nothing. A sheet's cells cannot slip into the wrong
// column, so there the headers are extended over every cell.
func (r *reader) fitWidth(headers []string, body []row) []string {
	widest := 0
	for _, w := range body {
		widest = max(widest, w.width())
	}
	r.width = max(row{cells: headers}.width(), min(widest, len(headers)))
	if r.workbook {
		r.width = max(r.width, widest)
	}
	return append(headers, make([]string, max(r.width-len(headers), 0))...)[:r.width]
}

func (r *reader) fill(fields []*field, body []row) {
	r.Lines = make([]int, len(body))
	for i, w := range body {
		r.Lines[i] = w.line
	}
	for j, f := range fields {
		f.Cells = make([]string, len(body))
		if r.workbook {
			f.stored = make([]bool, len(body))
		}
		for i, w := range body {
			if f.Cells[i] = w.cell(j); j < len(w.stored) {
				f.stored[i] = w.stored[j]
			}
		}
	}
}

// checkUnnamed looks at numbers under no header, which a decimal comma may have pushed there.
func (r *reader) checkUnnamed(fields []*field) error {
	if r.header.line == 0 {
		return nil
	}
	for _, f := range fields[min(1, len(fields)):] { // a first column without a header numbers the rows
		i := slices.IndexFunc(f.Cells, isNumber)
		if f.Header != "" || f.mapped || i < 0 {
			continue
		}
		if r.separator == ',' && f.position > r.header.width() && r.opt.Range == "" {
			return r.checkWidth(row{line: r.Lines[i], cells: slices.Repeat([]string{"0"}, f.position)}, r.header.width())
		}
		r.warn(r.Lines[i], "column %d has numbers and no header, and is not used", f.position)
	}
	return nil
}

func (r *reader) checkOptions() error {
	var ok bool
	if r.area, ok = parseArea(r.opt.Range); !ok {
		return r.jobFault("range", "%q is not a range", r.opt.Range).Fix(`Write it as "A39:D52", "B:D" or "39:52".`)
	}
	if !slices.Contains([]string{"", ".", ","}, r.opt.Decimal) {
		return r.jobFault("decimal", "%q is not a decimal mark", r.opt.Decimal).Fix(`Use "." or ",".`)
	}
	if !slices.Contains([]string{"", ",", ";", "|", "tab", "\t", "space", " "}, r.opt.Separator) {
		return r.jobFault("separator", "%q is not a separator", r.opt.Separator).Fix(`Use ",", ";", "|", "tab" or "space".`)
	}
	if r.opt.Encoding != "" && encodingNamed(r.opt.Encoding) == nil {
		return r.jobFault("encoding", "unknown encoding %q", r.opt.Encoding).Fix(encodingAdvice)
	}
	if c := r.opt.Coverage; c < 0 || math.IsNaN(c) || math.IsInf(c, 0) {
		return r.jobFault("coverage", "the coverage factor must be a positive number, such as 2")
	}
	return nil
}

// jobFault places a fault at a key of the job, or at the table if there is no job.
func (r *reader) jobFault(key, format string, args ...any) *fault.Error {
	if r.opt.JobFile == "" {
		return fault.At(r.File, 0, format, args...)
	}
	line := 0
	if r.opt.Line != nil {
		line = r.opt.Line(key)
	}
	return fault.At(r.opt.JobFile, line, format, args...)
}

func (r *reader) note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

// warn adds a warning that names the file and the line.
func (r *reader) warn(line int, format string, args ...any) {
	const most = 20
	if len(r.Warnings) < most {
		r.Warnings = append(r.Warnings, fault.At(r.File, line, format, args...).Error())
	} else if len(r.Warnings) == most {
		r.Warnings = append(r.Warnings, fault.At(r.File, line, "there are more warnings from here on").Error())
	}
}
