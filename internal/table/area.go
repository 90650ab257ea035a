package table

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// area is the part of a sheet or text that a range selects, from 1; 0 leaves a side open.
type area struct{ top, bottom, left, right int }

var rangeForm = regexp.MustCompile(`^([A-Z]{0,3})(\d{0,8})(?::([A-Z]{0,3})(\d{0,8}))?$`)

// parseArea reads "A39:D52", "B:D", "39:52", "A39:D" or "A39".
func parseArea(text string) (area, bool) {
	m := rangeForm.FindStringSubmatch(strings.NewReplacer("$", "", " ", "").Replace(strings.ToUpper(text)))
	if m == nil {
		return area{}, false
	}
	var a area
	a.top, _ = strconv.Atoi(m[2])
	a.bottom, _ = strconv.Atoi(m[4])
	for side, name := range map[*int]string{&a.left: m[1], &a.right: m[3]} {
		if name == "" {
			continue
		}
		var err error
		if *side, err = excelize.ColumnNameToNumber(name); err != nil {
			return area{}, false
		}
	}
	return a, (a.bottom == 0 || a.top <= a.bottom) && (a.right == 0 || a.left <= a.right)
}

// lines returns the lines of text inside the area.
func (a area) lines(text string) string {
	for line := 1; line < a.top && text != ""; line++ {
		_, text, _ = strings.Cut(text, "\n")
	}
	if a.bottom == 0 {
		return text
	}
	rest := text
	for line := max(a.top, 1); line <= a.bottom && rest != ""; line++ {
		_, rest, _ = strings.Cut(rest, "\n")
	}
	return text[:len(text)-len(rest)]
}

// columns cuts rows to the columns inside the area.
func (a area) columns(rows []row) []row {
	if a.left <= 1 && a.right == 0 {
		return rows
	}
	kept := rows[:0]
	for _, w := range rows {
		if w.cells = across(a, w.cells); w.width() > 0 {
			kept = append(kept, w)
		}
	}
	return kept
}

func across(a area, cells []string) []string {
	if a.right > 0 {
		cells = cells[:min(a.right, len(cells))]
	}
	return cells[min(max(a.left-1, 0), len(cells)):]
}

func (a area) hasColumn(column int) bool {
	return column >= max(a.left, 1) && (a.right == 0 || column <= a.right) && column-a.left < maxColumns
}
