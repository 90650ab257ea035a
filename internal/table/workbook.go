package table

import (
	"archive/zip"
	"bytes"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/thermofit/thermofit/internal/fault"
)

// workbook is an open .xlsx file. Its sheets are streamed; what needs a whole sheet in memory is
// looked up only if the file holds any of it.
type workbook struct {
	*excelize.File
	name         string
	merged       bool
	uncalculated []string // cells, of any sheet, whose formula has no saved result
}

func columnName(n int) string {
	name, _ := excelize.ColumnNumberToName(n) // n is within the limit on columns
	return name
}

// withWorkbook opens a workbook for use. Damage can make the library panic, which becomes a fault.
func withWorkbook(file string, content []byte, use func(*workbook) error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = damaged(file, "its parts do not fit together")
		}
	}()
	book := &workbook{name: file}
	if err := book.inspect(content); err != nil {
		return err
	}
	limits := excelize.Options{UnzipSizeLimit: maxUnpackedBytes, UnzipXMLSizeLimit: maxUnpackedBytes}
	if book.File, err = excelize.OpenReader(bytes.NewReader(content), limits); err != nil {
		return damaged(file, err.Error())
	}
	defer book.Close()
	return use(book)
}

func damaged(file, why string) error {
	return fault.At(file, 0, "the workbook is damaged: %s", why).Fix("Open it in a spreadsheet program and save it again.")
}

var formulaWithoutResult = regexp.MustCompile(`<c r="([A-Z]+\d+)"([^>]*)><f[^>]*>[^<]*</f>(<v ?/>|<v></v>)?</c>`)

// inspect checks the archive's kind and unpacked size before anything is parsed.
func (b *workbook) inspect(content []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return damaged(b.name, "it is cut short, or is no archive")
	}
	var size uint64
	for _, part := range archive.File {
		if size += min(part.UncompressedSize64, maxUnpackedBytes+1); size > maxUnpackedBytes {
			return fault.At(b.name, 0, "the workbook unpacks to more than the limit of %d MiB", maxUnpackedBytes>>20).
				Fix("Save the sheet that the fit needs on its own, or as .csv.")
		}
	}
	if !slices.ContainsFunc(archive.File, func(part *zip.File) bool { return strings.HasSuffix(part.Name, "workbook.xml") }) {
		return fault.At(b.name, 0, "this archive is not an .xlsx workbook (.ods, .xlsb, .numbers and .zip cannot be read)").Fix(saveAgain)
	}
	for _, part := range archive.File {
		if strings.Contains(part.Name, "worksheets/") {
			if err := b.inspectSheet(part); err != nil {
				return damaged(b.name, err.Error())
			}
		}
	}
	return nil
}

func (b *workbook) inspectSheet(part *zip.File) error {
	stream, err := part.Open()
	if err != nil {
		return err
	}
	defer stream.Close()
	text, err := io.ReadAll(stream) // archive/zip stops at the stated size
	if err != nil {
		return err
	}
	b.merged = b.merged || bytes.Contains(text, []byte("mergeCell "))
	if !bytes.Contains(text, []byte("</f>")) {
		return nil
	}
	for _, m := range formulaWithoutResult.FindAllSubmatch(text, maxRows) {
		if emptyText := len(m[3]) > 0 && bytes.Contains(m[2], []byte(`t="str"`)); !emptyText {
			b.uncalculated = append(b.uncalculated, string(m[1]))
		}
	}
	return nil
}

// workbookFields reads the sheet that the job names, or else the only one that holds a table.
func (r *reader) workbookFields(content []byte) (fields []*field, err error) {
	r.workbook = true
	err = withWorkbook(r.File, content, func(book *workbook) error {
		sheets := book.GetSheetList()
		if r.sheet, err = r.chooseSheet(book, sheets); err != nil {
			return err
		}
		if r.note("sheet %q", r.sheet); len(sheets) > 1 {
			r.note("the workbook's sheets are %s", quoteAll(sheets))
		}
		rows, err := r.sheetRows(book, r.sheet, math.MaxInt)
		if err != nil {
			return err
		}
		fields, err = r.gridFields(rows)
		return err
	})
	return fields, err
}

func quoteAll(names []string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = strconv.Quote(excerpt(name))
	}
	return strings.Join(quoted, ", ")
}

func (r *reader) chooseSheet(book *workbook, sheets []string) (string, error) {
	if len(sheets) == 0 {
		return "", damaged(r.File, "it has no sheet")
	}
	if r.opt.Sheet != "" {
		if i := slices.IndexFunc(sheets, func(name string) bool { return sameHeader(name, r.opt.Sheet) }); i >= 0 {
			return sheets[i], nil
		}
		if n, err := strconv.Atoi(r.opt.Sheet); err == nil && n >= 1 && n <= len(sheets) {
			return sheets[n-1], nil
		}
		return "", r.jobFault("sheet", "%s has no sheet %q", r.File, r.opt.Sheet).Fix("Its sheets are %s.", quoteAll(sheets))
	}
	if len(sheets) == 1 {
		return sheets[0], nil
	}
	tables := r.sheetsWithTables(book, sheets)
	switch len(tables) {
	case 0:
		return sheets[0], nil
	case 1:
		return tables[0], nil
	}
	return "", fault.At(r.File, 0, "the workbook has tables on several sheets: %s", quoteAll(tables)).
		Fix("Choose one in the job's [[data]], as in sheet = %q", tables[0])
}

// sheetsWithTables lists the sheets with numbers under the names of quantities, or else those with any numbers.
func (r *reader) sheetsWithTables(book *workbook, sheets []string) []string {
	var numeric, named []string
	for _, sheet := range sheets {
		trial := reader{opt: r.opt, area: r.area}
		rows, err := trial.sheetRows(book, sheet, searchRows)
		if err != nil || firstTypical(rows) < 0 {
			continue
		}
		numeric = append(numeric, sheet)
		if at := trial.headerByNames(rows); at >= 0 && firstTypical(rows[at+1:]) >= 0 {
			named = append(named, sheet)
		}
	}
	if len(named) > 0 {
		return named
	}
	return numeric
}

// sheetRows returns up to limit rows of a sheet. It reads each cell both as stored and as shown,
// since only the latter tells a percentage or a date from a plain number.
func (r *reader) sheetRows(book *workbook, sheet string, limit int) ([]row, error) {
	var streams [2]*excelize.Rows
	for i := range streams {
		stream, err := book.Rows(sheet)
		if err != nil {
			return nil, damaged(r.File, err.Error())
		}
		defer stream.Close()
		streams[i] = stream
	}
	var rows, hidden []row
	for line, cells := 1, 0; len(rows) < limit && streams[0].Next() && streams[1].Next() && (r.area.bottom == 0 || line <= r.area.bottom); line++ {
		isHidden := streams[0].GetRowOpts().Hidden
		stored, err := streams[0].Columns(excelize.Options{RawCellValue: true})
		shown, _ := streams[1].Columns() // fails only where the first does
		if err != nil || line > excelize.TotalRows {
			return nil, damaged(r.File, "row "+strconv.Itoa(line)+" cannot be read")
		}
		w := r.sheetRow(line, across(r.area, stored), across(r.area, shown))
		if line < r.area.top || w.width() == 0 {
			continue
		}
		if rows, cells = append(rows, w), cells+len(w.cells); isHidden {
			hidden = append(hidden, w)
		}
		if failure := checkSize(r.File, line, len(rows), w.width(), cells); failure != nil {
			return nil, failure
		}
	}
	if len(hidden) > 0 {
		r.warn(hidden[0].line, "hidden rows are read too: %s", lineList(hidden))
	}
	return rows, r.completeRows(book, sheet, rows)
}

var shownAsDate = regexp.MustCompile(`\d[-/:]\d|\d\.\d+\.\d|Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec|年|月`)

func (r *reader) sheetRow(line int, stored, shown []string) row {
	w := row{line: line, cells: stored, stored: make([]bool, len(stored))}
	for j, cell := range stored {
		w.cells[j] = strings.TrimSpace(cell)
		value, err := strconv.ParseFloat(cell, 64)
		if err != nil || !startsAsNumber(cell) || strings.ContainsAny(cell, "xX_") {
			continue
		}
		display := row{cells: shown}.cell(j)
		percent, isPercent := strings.CutSuffix(display, "%")
		seen, _ := parseNumber(percent, '.')
		switch {
		case isPercent && r.opt.Kind != formulaKind && math.Abs(seen.value-100*value) <= lastPlace(seen.text):
			w.cells[j] = strconv.FormatFloat(100*value, 'g', 15, 64) + "%"
		case display != cell && !isNumber(display) && shownAsDate.MatchString(display):
			w.cells[j] = display
			continue
		case len(cell) > 15: // Excel writes 1.1 as 1.1000000000000001
			w.cells[j] = strconv.FormatFloat(value, 'g', -1, 64)
		}
		w.stored[j] = true
	}
	if first, comment := cutComment(w.cell(0)); comment && first != "" && w.count(isFilled) == 1 {
		w.cells[0], w.comment = first, true
	}
	return w
}

// completeRows fills the cells that a sheet shows but does not store: the lower rows of a merged
// cell, and formulas that were never calculated.
func (r *reader) completeRows(book *workbook, sheet string, rows []row) error {
	left := max(r.area.left, 1)
	from := func(line int) []row {
		i, _ := slices.BinarySearchFunc(rows, line, func(w row, line int) int { return w.line - line })
		return rows[i:]
	}
	for _, name := range book.uncalculated {
		column, line, _ := excelize.CellNameToCoordinates(name)
		if below := from(line); len(below) > 0 && below[0].line == line && r.area.hasColumn(column) && below[0].cell(column-left) == "" {
			if formula, _ := book.GetCellFormula(sheet, name); formula != "" {
				below[0].set(column-left, "="+formula, false)
			}
		}
	}
	if !book.merged {
		return nil
	}
	merges, err := book.GetMergeCells(sheet, true)
	if err != nil {
		return damaged(r.File, err.Error())
	}
	for _, merge := range merges {
		column, top, _ := excelize.CellNameToCoordinates(merge.GetStartAxis())
		_, bottom, _ := excelize.CellNameToCoordinates(merge.GetEndAxis())
		below, j := from(top), column-left
		if len(below) == 0 || below[0].line != top || !r.area.hasColumn(column) || below[0].cell(j) == "" || below[0].count(isValue) == 0 {
			continue
		}
		for i := 1; i < len(below) && below[i].line <= bottom; i++ {
			below[i].set(j, below[0].cells[j], below[0].stored[j])
		}
	}
	return nil
}

func (w *row) set(j int, cell string, stored bool) {
	for len(w.cells) <= j {
		w.cells, w.stored = append(w.cells, ""), append(w.stored, false)
	}
	w.cells[j], w.stored[j] = cell, stored
}
