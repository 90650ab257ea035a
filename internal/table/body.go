package table

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/internal/fault"
)

var summaryWord = regexp.MustCompile(`^(?i:(?:grand |sub)?totals?|sum|summe|gesamt|mean|average|avg|mittelwert|moyenne|median|min|max|std|stdev|sd|aad|aard|rmsd?)\b[ .:%()]*$`)

// dataRows returns the rows of body that are points, and accounts for all the others.
func (r *reader) dataRows(body []row, fields []*field) ([]row, error) {
	numeric := numericColumns(body, fields)
	holds := func(w row, is func(string) bool) bool {
		return slices.ContainsFunc(numeric, func(j int) bool { return is(w.cell(j)) })
	}
	last := len(body) - 1
	for last >= 0 && (body[last].comment || !holds(body[last], isValue) || r.isProse(body[last])) {
		last--
	}
	var data, comments, void, repeats, below, short []row
	for i, w := range body {
		switch {
		case w.comment:
			if comments = append(comments, w); len(comments) < searchRows && w.count(r.namesColumn) > 1 && !slices.Equal(w.cells, r.header.cells) {
				r.warn(w.line, "this comment looks like another header, but the rows below it are read by the first")
			}
		case w.count(isMissing) == len(w.cells):
			void = append(void, w)
		case slices.Equal(w.cells, r.header.cells), slices.Equal(w.cells, r.unitRow.cells):
			repeats = append(repeats, w)
		case i > last && (r.isProse(w) || !holds(w, startsAsNumber)):
			if below = append(below, w); w.width() == r.width && w.count(isText) > 1 && r.separator != ' ' {
				r.warn(w.line, "skipped %q, which is not a row of numbers", excerpt(strings.Join(w.cells, " ")))
			}
		case r.isProse(w), w.count(isFilled) == 1 && !holds(w, isValue) && !holds(w, startsAsNumber):
			r.warn(w.line, "skipped %q, which is not a row of numbers", excerpt(strings.Join(w.cells, " ")))
		case len(data) > 0 && !holds(w, startsAsNumber) && holds(w, isText) && w.count(isValue) == 0 && w.count(isText) > 1:
			return nil, r.secondTable(w, data)
		case i >= last-5 && i > 0 && summaryWord.MatchString(w.cells[slices.IndexFunc(w.cells, isFilled)]):
			r.warn(w.line, "skipped %q, which sums up the rows above", excerpt(strings.Join(w.cells, " ")))
		default:
			if err := r.checkWidth(w, len(fields)); err != nil {
				return nil, err
			}
			if data = append(data, w); !r.workbook && len(numeric) > 0 && len(w.cells) <= slices.Max(numeric) {
				short = append(short, w)
			}
		}
	}
	r.skip(comments, "as comments")
	r.skip(void, "with no values")
	r.skip(repeats, "that repeat the header")
	r.skip(below, "below the table")
	if len(short) > 0 {
		r.warn(short[0].line, "fewer cells than headers on %s: the last columns are taken as missing", lineList(short))
	}
	if len(data) == 0 {
		return nil, fault.At(r.File, r.header.line, "the table has a header and no rows of numbers").Fix("Add one row for each point.")
	}
	return data, nil
}

func isText(cell string) bool { return !isMissing(cell) && !isValue(cell) }

func (r *reader) secondTable(w row, first []row) error {
	r.firstTable = fmt.Sprintf("%d:%d", cmp.Or(r.header.line, first[0].line), first[len(first)-1].line)
	return fault.At(r.File, w.line, "%q is not a row of numbers: another table seems to start here", excerpt(strings.Join(w.cells, " "))).
		Fix(`Choose one table in the job's [[data]], as in range = %q.`, r.firstTable)
}

// numericColumns lists the columns that hold quantities, or else those that hold any number.
func numericColumns(body []row, fields []*field) []int {
	var measured, numbers []int
	for j, f := range fields {
		if f.Role != Label {
			measured = append(measured, j)
		} else if slices.ContainsFunc(body[:min(len(body), searchRows)], func(w row) bool { return !w.comment && isNumber(w.cell(j)) }) {
			numbers = append(numbers, j)
		}
	}
	if len(measured) > 0 {
		return measured
	}
	return numbers
}

// isProse recognises a sentence that was split at its spaces.
func (r *reader) isProse(w row) bool {
	return r.separator == ' ' && len(w.cells) != r.width && !isValue(w.cells[0]) && w.count(isValue) < min(2, r.width)
}

func (r *reader) checkWidth(w row, width int) error {
	switch {
	case r.separator == ' ' && len(w.cells) != width:
		return fault.At(r.File, w.line, "the row has %d cells and the table has %d columns, so spaces do not show which is which", len(w.cells), width).
			Fix("Write - for a missing value and put quotes around text with spaces, or save the table with commas or tabs.")
	case w.width() > width && r.separator == ',':
		return fault.At(r.File, w.line, "the row has %d cells and the header has %d", w.width(), width).
			Fix("Commas separate the cells, so a number or text that holds one needs quotes. With decimal commas, separate by semicolons.")
	case w.width() > width:
		return fault.At(r.File, w.line, "the row has %d cells and the header has %d", w.width(), width).
			Fix(`Give every column a header, or choose columns in the job's [[data]], as in range = "A:%s".`, columnName(min(width+max(r.area.left-1, 0), maxColumns)))
	}
	return nil
}

// skip notes rows that are left out, and warns of those that could have been data.
func (r *reader) skip(rows []row, why string) {
	if len(rows) == 0 {
		return
	}
	r.note("skipped %s %s", lineList(rows), why)
	var numeric []row
	for _, w := range rows {
		if n := w.count(isValue); n >= 2 && 2*n >= w.count(isFilled) || n == 1 && w.width() == 1 || n > 0 && w.width() == r.width {
			numeric = append(numeric, w)
		}
	}
	if len(numeric) > 0 {
		r.warn(numeric[0].line, "skipped numbers on %s %s", lineList(numeric), why)
	}
}

// lineList names the lines of rows, as in "lines 1-3, 7".
func lineList(rows []row) string {
	const longest = 8
	if len(rows) == 1 {
		return "line " + strconv.Itoa(rows[0].line)
	}
	var runs []string
	for i := 0; i < len(rows); i++ {
		if len(runs) == longest {
			return "lines " + strings.Join(runs, ", ") + " and " + strconv.Itoa(len(rows)-i) + " more"
		}
		first := rows[i].line
		for i+1 < len(rows) && rows[i+1].line == rows[i].line+1 {
			i++
		}
		run := strconv.Itoa(first)
		if rows[i].line > first {
			run += "-" + strconv.Itoa(rows[i].line)
		}
		runs = append(runs, run)
	}
	return "lines " + strings.Join(runs, ", ")
}

// excerpt shortens a user's text for a message.
func excerpt(text string) string {
	const longest = 60
	if runes := []rune(strings.TrimSpace(text)); len(runes) > longest {
		return string(runes[:longest]) + "..."
	}
	return strings.TrimSpace(text)
}
