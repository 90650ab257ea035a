package terminal

import (
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
)

// Paragraphs prints each text, broken into lines that fit 120 columns.
func Paragraphs(w io.Writer, texts ...string) {
	const width = 118
	for _, text := range texts {
		line := ""
		for _, word := range strings.Fields(Plain(text)) {
			if line != "" && utf8.RuneCountInString(line+word) > width {
				fmt.Fprintln(w, strings.TrimRight(line, " "))
				line = "  "
			}
			line += word + " "
		}
		fmt.Fprintln(w, strings.TrimRight(line, " "))
	}
}
