package table

import (
	"regexp"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/internal/fault"
)

// findHeaders returns the headers, with any row of units folded in, and the rows below them.
// A table without a header has empty ones.
func (r *reader) findHeaders(rows []row) (headers []string, body []row, err error) {
	at, start := r.headerByNames(rows), 0
	if at >= 0 {
		start = at + 1
	} else if at, start = headerByShape(rows, r.separator == ' '); start < 0 {
		return nil, nil, fault.At(r.File, 0, "the table has no rows of numbers").
			Fix("It needs a header such as T [K],P [MPa], and one row for each point.")
	}
	if at < 0 {
		r.skip(rows[:start], "above the table")
		r.note("no header")
		width := 0
		for _, w := range rows[start:] {
			if !w.comment && w.count(isValue) > 0 && (width == 0 || r.separator != ' ') {
				width = max(width, w.width())
			}
		}
		return make([]string, width), rows[start:], nil
	}
	r.skip(rows[:at], "above the header")
	r.header, body = rows[at], rows[at+1:]
	headers = slices.Clone(r.header.cells)
	if r.separator == ' ' {
		headers = r.spacedHeaders(body)
	}
	if len(body) > 0 && isUnitRow(body[0]) {
		if err := r.addUnits(headers, body[0]); err != nil {
			return nil, nil, err
		}
		r.unitRow, body = body[0], body[1:]
	}
	return headers, body, nil
}

// headerByNames returns the row that names the most quantities before the data begin, or -1.
func (r *reader) headerByNames(rows []row) int {
	best, most, dataSince := -1, 0, false
	for i, w := range rows[:min(len(rows), searchRows)] {
		if values := w.count(isValue); values > 0 && (r.separator != ' ' || 3*values >= len(w.cells)) {
			if dataSince = dataSince || !w.comment; dataSince && most >= 2 {
				break
			}
			continue
		}
		cells := w.cells
		if r.separator == ' ' {
			cells = groupWords(cells)
		}
		score := row{cells: cells}.count(r.namesColumn)
		if score == 0 || w.width() == 1 && i+1 < len(rows) && rows[i+1].width() > 1 || 4*score < len(cells) && r.separator == ' ' {
			continue
		}
		if score > most || score == most && !dataSince && (!w.comment || rows[best].comment) {
			best, most, dataSince = i, score, false
		}
	}
	if shaped, _ := headerByShape(rows, r.separator == ' '); most == 1 && shaped > best && !isUnitRow(rows[shaped]) {
		return shaped // a title happened to hold a symbol
	}
	return best
}

func (r *reader) namesColumn(cell string) bool {
	for _, m := range r.opt.Columns {
		if m.Header != "" && sameHeader(m.Header, cell) {
			return true
		}
	}
	if r.opt.Kind == formulaKind {
		return false
	}
	h := parseHeader(cell)
	return h.quantity != "" && !h.doubtful
}

func sameHeader(a, b string) bool { return strings.EqualFold(fold(a), fold(b)) }

// headerByShape finds the first row of data from the shape that most rows have, and the row of text
// above it. Either is -1 when there is none.
func headerByShape(rows []row, spaced bool) (header, start int) {
	rows = rows[:min(len(rows), searchRows)]
	if start = firstTypical(rows); start < 0 {
		return -1, -1
	}
	typical := rows[start]
	isData := func(w row) bool {
		for j, cell := range typical.cells {
			if isValue(cell) && isValue(w.cell(j)) {
				return !spaced || 2*w.count(isValue) >= len(w.cells)
			}
		}
		return false
	}
	header = -1
	for i := start - 1; i >= 0; i-- {
		w := rows[i]
		switch {
		case isData(w):
			if !w.comment {
				start, header = i, -1
			}
		case isUnitRow(w) && i > 0 && !isData(rows[i-1]) && rows[i-1].count(isFilled) >= max(w.count(isFilled), 2):
		case w.comment:
			if header < 0 && w.width() == typical.width() && w.count(isValue) == 0 {
				header = i
			}
		case w.count(isFilled) >= min(typical.count(isValue), 2):
			return i, start
		}
	}
	return header, start
}

// firstTypical returns the first row with the commonest width and count of numbers, or -1.
func firstTypical(rows []row) int {
	type shape struct{ width, values int }
	first, counts := map[shape]int{}, map[shape]int{}
	best := shape{}
	for i, w := range rows {
		s := shape{w.width(), w.count(isValue)}
		if w.comment || s.values == 0 {
			continue
		}
		if counts[s]++; counts[s] == 1 {
			first[s] = i
		}
		if counts[s]*s.values > counts[best]*best.values {
			best = s
		}
	}
	if best.values == 0 {
		return -1
	}
	return first[best]
}

func bareUnit(cell string) string {
	cell = strings.TrimSpace(strings.TrimPrefix(fold(cell), "/"))
	if n := len(cell); n > 1 && strings.Contains("[(", cell[:1]) && strings.Contains("])", cell[n-1:]) {
		return cell[1 : n-1]
	}
	return cell
}

func isUnitRow(w row) bool {
	units := w.count(func(cell string) bool {
		unit := bareUnit(cell)
		return !isMissing(unit) && unit != "1" && len(unit) < maxHeaderLength && (isUnit(unit) || cell[0] == '[')
	})
	return units > 0 && w.count(func(cell string) bool { return cell != "1" && isValue(cell) }) == 0
}

func (r *reader) addUnits(headers []string, units row) error {
	r.note("units on line %d", units.line)
	if r.opt.Kind == formulaKind {
		return nil
	}
	if r.separator == ' ' && len(units.cells) != len(headers) {
		var wanting []int
		for j, header := range headers {
			if h := parseHeader(header); h.quantity != "" && needsUnit(h.quantity) {
				wanting = append(wanting, j)
			}
		}
		if len(wanting) != len(units.cells) {
			return fault.At(r.File, units.line, "%d units stand under %d headers", len(units.cells), len(headers)).
				Fix("Write - under a header that has no unit.")
		}
		spread := make([]string, len(headers))
		for k, j := range wanting {
			spread[j] = units.cells[k]
		}
		units.cells = spread
	}
	for j, header := range headers {
		unit, h := bareUnit(units.cell(j)), parseHeader(header)
		stated, _ := ParseUnit(h.quantity, unit)
		switch {
		case isMissing(unit), h.quantity == "" && !isUnit(unit), h.hasUnit && stated == h.unit:
		case h.hasUnit:
			return fault.At(r.File, units.line, "the unit %q contradicts the header %q", unit, header).Fix("Keep the right one.")
		default:
			headers[j] = strings.TrimSpace(header + " [" + unit + "]")
		}
	}
	return nil
}

var wideGap = regexp.MustCompile(`\s{2,}|\t`)

func splitWide(text string) []string { return wideGap.Split(strings.TrimSpace(text), maxColumns+1) }

// spacedHeaders divides a header that spaces separate, although its names may hold spaces too.
// If the columns stand further apart than words do, it splits the rows of body again to match.
func (r *reader) spacedHeaders(body []row) []string {
	words := r.header.cells
	if len(words) > 1 && strings.HasSuffix(words[0], ":") { // as in "Data: y x"
		return words[1:]
	}
	first := firstTypical(body[:min(len(body), searchRows)])
	if first < 0 || r.area.left > 1 || r.area.right > 0 {
		return groupWords(words)
	}
	if wide := splitWide(r.header.text); len(wide) > 1 && !strings.Contains(r.header.text, `"`) {
		if len(wide) == len(body[first].cells) {
			r.header.cells = wide
		}
		if len(wide) == len(splitWide(body[first].text)) || len(wide) == len(body[first].cells) {
			for i := range body {
				if cells := splitWide(body[i].text); len(cells) == len(wide) && !strings.Contains(body[i].text, `"`) {
					body[i].cells = cells
				}
			}
			r.header.cells = wide
			return slices.Clone(wide)
		}
	}
	if grouped := groupWords(words); len(words) != len(body[first].cells) || r.opt.Kind != formulaKind && slices.ContainsFunc(words, startsAsUnit) {
		return grouped
	}
	return slices.Clone(words)
}

func startsAsUnit(word string) bool { return word != "" && strings.Contains("[(/", word[:1]) }

// groupWords joins the words of each header: "T [K] x ethylene glycol" has two.
func groupWords(words []string) []string {
	var headers []string
	for i := 0; i < len(words); {
		end := i + 1
		for j := i + 2; j <= min(len(words), i+5); j++ {
			if continues(strings.Join(words[i:j-1], " "), words[j-1], end == j-1) {
				end = j
			}
		}
		headers, i = append(headers, strings.Join(words[i:end], " ")), end
	}
	return headers
}

// continues reports whether word belongs to the header that begins with start. Unless start is itself
// a whole header, only a built-in component's name of several words can make it so.
func continues(start, word string, whole bool) bool {
	if whole && (startsAsUnit(word) || isOpen(start) || strings.HasSuffix(start, "/")) {
		return true
	}
	before, joined, alone := parseHeader(start), parseHeader(start+" "+word), parseHeader(word)
	switch {
	case joined.quantity == "" || joined.doubtful || joined.badUnit != "":
		return false
	case isKnown(joined.component) && joined.component != before.component:
		return true
	case !whole:
		return false
	case joined.hasUnit && !before.hasUnit, joined.uncertainty && !before.uncertainty:
		return true
	}
	return alone.quantity == "" && before.component == "" && before.index == 0 && !isStandardLabel(word)
}

func isStandardLabel(name string) bool {
	return strings.EqualFold(name, "source") || strings.EqualFold(name, "phases")
}
