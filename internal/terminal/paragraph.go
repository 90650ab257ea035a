package terminal

import (
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/thermofit/thermofit/internal/summary"
)

const pageWidth = 120

// Paragraphs prints each text, broken into lines that fit the page.
func Paragraphs(w io.Writer, texts ...string) {
	const indent = "  "
	for _, text := range texts {
		fmt.Fprintln(w, strings.Join(breakLines(Plain(text), pageWidth-len(indent)), "\n"+indent))
	}
}

// Wrapped returns a table whose last column is broken over several rows, so that it fits the page.
func Wrapped(t summary.Table) summary.Table {
	const narrowest, frame = 40, 3
	last, room := len(t.Columns)-1, pageWidth-frame-1
	for i := 0; i < last; i++ {
		width := utf8.RuneCountInString(t.Columns[i].Header)
		for _, row := range t.Rows {
			width = max(width, utf8.RuneCountInString(row[i]))
		}
		room -= width + frame
	}
	wrapped := summary.Table{Columns: t.Columns}
	for _, row := range t.Rows {
		leading := row[:last:last]
		for _, line := range breakLines(row[last], max(room, narrowest)) {
			wrapped.Add(append(leading, line)...)
			leading = make([]string, last)
		}
	}
	return wrapped
}

func breakLines(text string, width int) []string {
	lines := []string{""}
	for _, word := range strings.Fields(text) {
		switch line := &lines[len(lines)-1]; {
		case *line == "":
			*line = word
		case utf8.RuneCountInString(*line)+1+utf8.RuneCountInString(word) <= width:
			*line += " " + word
		default:
			lines = append(lines, word)
		}
	}
	return lines
}
