package table

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/thermofit/thermofit/internal/fault"
)

// row is a line of text, or a row of a sheet, that is not blank.
type row struct {
	line    int
	cells   []string
	stored  []bool // which cells a workbook holds as numbers, not as text
	text    string // the line, when spaces separate its cells
	comment bool
}

func (w row) cell(i int) string {
	if i < len(w.cells) {
		return w.cells[i]
	}
	return ""
}

func (w row) count(is func(cell string) bool) int {
	n := 0
	for _, cell := range w.cells {
		if is(cell) {
			n++
		}
	}
	return n
}

func isFilled(cell string) bool { return cell != "" }

// width is the position of the last cell that is not empty.
func (w row) width() int {
	n := len(w.cells)
	for n > 0 && w.cells[n-1] == "" {
		n--
	}
	return n
}

var separators = []struct {
	mark         byte
	option, name string
}{{'\t', "tab", "tabs"}, {';', ";", "semicolons"}, {'|', "|", "bars"}, {',', ",", "commas"}, {' ', "space", "spaces"}}

var excelSeparator = regexp.MustCompile(`^"?sep=([\t;|,])"?[,;\t ]*\n`)

// textRows splits a text table into cells.
func (r *reader) textRows(text string) ([]row, error) {
	if m := excelSeparator.FindStringSubmatch(text); m != nil {
		text, r.separator = text[len(m[0])-1:], m[1][0]
	}
	text = r.area.lines(text)
	if r.separator == 0 {
		r.separator = detectSeparator(text)
	}
	for _, s := range separators {
		if r.opt.Separator == s.option || r.opt.Separator == string(rune(s.mark)) {
			r.separator = s.mark
		}
	}
	for _, s := range separators {
		if s.mark == r.separator {
			r.note("cells separated by %s", s.name)
		}
	}
	rows, failure := splitRows(text, r.separator, max(r.area.top, 1), maxRows+searchRows)
	if failure != nil {
		failure.File = r.File
		return nil, failure
	}
	return r.area.columns(rows), nil
}

var (
	runOfNumbers  = regexp.MustCompile(`^[-+\d.,eE]*\d[\s;|]+[-+.,]?\d[-+\d.,eE\s;|]*$`)
	spacedDigits  = regexp.MustCompile(`^\d{1,3}( \d{3})+([.,]\d+)?$`)
	ruleOrBorders = regexp.MustCompile(`^[-=_+|:\s]*(?:---|===|___)[-=_+|:\s]*$`)
)

// detectSeparator returns the first separator under which most lines that hold numbers have one in a
// cell of its own, and no cell that is a run of numbers.
func detectSeparator(text string) byte {
	const sampleBytes = 1 << 18
	text = text[:min(len(text), sampleBytes)]
	spaced, _ := splitRows(text, ' ', 1, searchRows)
	best, most := byte(' '), 0
	for _, s := range separators[:len(separators)-1] {
		rows, _ := splitRows(text, s.mark, 1, searchRows)
		good, bad := 0, 0
		for _, w := range rows {
			switch {
			case s.mark == '\t' && !w.comment && len(w.cells) == 1 && isRunOfNumbers(w.cells[0], s.mark):
				bad += searchRows // tabs are only white space here
			case w.comment || len(w.cells) < 2 || w.count(isValue) == 0:
			case w.count(func(cell string) bool { return isRunOfNumbers(cell, s.mark) }) > 0:
				bad++
			default:
				good++
			}
		}
		if good > bad && good > 2*most {
			best, most = s.mark, good
		}
	}
	if most == 0 && !hasSpacedNumbers(spaced, 1) {
		return headerSeparator(text)
	}
	if hasSpacedNumbers(spaced, 4*most+1) {
		return ' '
	}
	return best
}

func isRunOfNumbers(cell string, separator byte) bool {
	return runOfNumbers.MatchString(cell) && (separator == ',' && !strings.Contains(cell, ".") || !spacedDigits.MatchString(cell))
}

// hasSpacedNumbers reports whether at least n rows have several cells, with a number among them.
func hasSpacedNumbers(rows []row, n int) bool {
	for _, w := range rows {
		if !w.comment && len(w.cells) > 1 && w.count(isNumber) > 0 {
			n--
		}
	}
	return n <= 0
}

// headerSeparator serves a table of one column, or one without numbers.
func headerSeparator(text string) byte {
	first, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
	for _, s := range separators[:len(separators)-1] {
		if strings.IndexByte(first, s.mark) >= 0 {
			return s.mark
		}
	}
	return '\t'
}

// splitRows returns the rows before the first fault, and that fault.
func splitRows(text string, separator byte, line, limit int) ([]row, *fault.Error) {
	var rows []row
	for cells := 0; text != ""; line++ {
		first, rest, _ := strings.Cut(text, "\n")
		if strings.TrimSpace(first) == "" || !strings.ContainsAny(first, "0123456789") && ruleOrBorders.MatchString(first) {
			text = rest
			continue
		}
		w := row{line: line}
		first, w.comment = cutComment(first)
		switch {
		case separator == ' ':
			w.text, w.cells = first, splitSpaces(first)
		case w.comment:
			w.cells, _, _ = splitRecord(first, separator)
		default:
			var closed bool
			if w.cells, rest, closed = splitRecord(text, separator); !closed {
				return rows, fault.At("", line, "a quotation mark opens a cell that never closes").Fix("Remove it, or close the cell.")
			}
			line += strings.Count(strings.TrimSuffix(text[:len(text)-len(rest)], "\n"), "\n")
		}
		text, cells = rest, cells+len(w.cells)
		if failure := checkSize("", w.line, len(rows)+1, w.width(), cells); failure != nil {
			return rows, failure
		}
		if w.width() > 0 {
			if rows = append(rows, w); len(rows) >= limit && limit <= searchRows {
				break
			}
		}
	}
	return rows, nil
}

func checkSize(file string, line, rows, columns, cells int) *fault.Error {
	if rows <= maxRows && columns <= maxColumns && cells <= maxCells {
		return nil
	}
	return fault.At(file, line, "the table passes the limit of %d rows, %d columns or %d cells", maxRows, maxColumns, maxCells).
		Fix(`Keep only what the fit needs, or choose a part in the job's [[data]], as in range = "A1:F500".`)
}

// hashCell matches a spreadsheet's error, or the header of a column of row numbers.
var hashCell = regexp.MustCompile(`^#(?:N/A|NV\b|[A-Z/0]+[!?]|#*[,;\t])`)

// cutComment removes the mark that begins a comment line.
func cutComment(line string) (string, bool) {
	s := strings.TrimLeft(line, " ")
	switch {
	case strings.HasPrefix(s, "#") && hashCell.MatchString(s):
		return line, false
	case strings.HasPrefix(s, "#"), strings.HasPrefix(s, "//"), strings.HasPrefix(s, "%"), strings.HasPrefix(s, "!"):
		return strings.TrimLeft(s, "#/%! "), true
	}
	return line, false
}

// splitRecord cuts one record from text. Unlike encoding/csv it takes spaces around quotes and
// stray quotes inside cells, and still notices a quote that swallows the lines after it.
func splitRecord(text string, separator byte) (cells []string, rest string, closed bool) {
	ends := string([]byte{separator, '\n'})
	for len(cells) <= 20*maxColumns { // spreadsheets may pad a row with thousands of empty cells
		cell, after, quoted := cutQuoted(text, ends)
		if !quoted {
			end := strings.IndexAny(text, ends)
			if end < 0 {
				end = len(text)
			}
			cell, after = text[:end], text[end:]
			if strings.HasPrefix(strings.TrimSpace(cell), `"`) && strings.Count(cell, `"`) == 1 {
				return cells, "", false
			}
		}
		cells = append(cells, strings.TrimSpace(cell))
		if after == "" || after[0] == '\n' {
			return cells, strings.TrimPrefix(after, "\n"), true
		}
		text = after[1:]
	}
	return append(cells, text), "", true
}

// cutQuoted cuts a quoted cell that is followed by one of ends, or by nothing.
func cutQuoted(text, ends string) (cell, rest string, ok bool) {
	const longest = 1 << 15 // what a spreadsheet's cell can hold
	text, ok = strings.CutPrefix(strings.TrimPrefix(strings.TrimLeft(text, " "), "="), `"`)
	for i := 0; ok && i < min(len(text), longest); i++ {
		if text[i] != '"' {
			continue
		}
		if strings.HasPrefix(text[i+1:], `"`) {
			i++
			continue
		}
		if rest = text[i+1:]; !strings.Contains(ends, " ") {
			rest = strings.TrimLeft(rest, " ")
		}
		return strings.ReplaceAll(text[:i], `""`, `"`), rest, rest == "" || strings.Contains(ends, rest[:1])
	}
	return "", "", false
}

var detachedPower = regexp.MustCompile(`^[eE][-+]\d+$`)

// splitSpaces splits at white space, but keeps "274.1 ± 0.2", "2.4 e+3" and "2.4 × 10^3" whole.
func splitSpaces(line string) []string {
	var cells []string
	joinNext := false
	for line = strings.TrimSpace(line); line != "" && len(cells) <= maxColumns; line = strings.TrimSpace(line) {
		word, rest, quoted := cutQuoted(line, " \t")
		if !quoted {
			end := strings.IndexFunc(line, unicode.IsSpace)
			if end < 0 {
				end = len(line)
			}
			word, rest = line[:end], line[end:]
		}
		sign := strings.HasPrefix(word, "±") || strings.HasPrefix(word, "+/-") || strings.HasPrefix(word, "×")
		last := len(cells) - 1
		if last >= 0 && len(cells[last]) < longestNumber && startsAsNumber(fold(cells[last])) &&
			(joinNext || sign || word == "%" || detachedPower.MatchString(word)) {
			cells[last] += " " + word
		} else {
			cells = append(cells, word)
		}
		line, joinNext = rest, strings.HasSuffix(word, "±") || strings.HasSuffix(word, "+/-") || word == "×"
	}
	return cells
}
