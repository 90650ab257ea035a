package publish

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

var markdownEscapes = strings.NewReplacer(
	"&", "&amp;", "<", "&lt;", ">", "&gt;", `\`, `\\`, "|", `\|`, "*", `\*`, "_", `\_`, "`", "\\`", "~", `\~`, "$", `\$`, "#", `\#`,
	"](", `]\(`, "]:", `]\:`,
)

func withoutControls(text string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text))
}

// markdownText keeps text from becoming markup, anywhere but at the start of a line.
func markdownText(text string) string { return markdownEscapes.Replace(withoutControls(text)) }

func (p paper) markdown() []byte {
	var b bytes.Buffer
	fmt.Fprintf(&b, "# %s\n", markdownText(p.title))
	for _, caution := range p.cautions {
		fmt.Fprintf(&b, "\n> %s\n", markdownText(caution))
	}
	number := 0
	for _, t := range p.tables {
		if len(t.Rows) == 0 {
			fmt.Fprintf(&b, "\n%s\n", markdownText(t.caption))
			continue
		}
		number++
		fmt.Fprintf(&b, "\n**Table %d.** %s\n\n", number, markdownText(t.caption))
		t.markdown(&b)
	}
	if len(p.references) > 0 {
		b.WriteString("\n**Models**\n\n")
	}
	for _, reference := range p.references {
		fmt.Fprintf(&b, "- %s\n", markdownText(reference))
	}
	return b.Bytes()
}

// markdown pads the cells, so that the table can be read as plain text too.
func (t captioned) markdown(b *bytes.Buffer) {
	lines, widths := make([][]string, len(t.Rows)+2), make([]int, len(t.Columns))
	for i, column := range t.Columns {
		lines[0] = append(lines[0], markdownText(column.Header))
		widths[i] = max(3, utf8.RuneCountInString(lines[0][i]))
		for r, cells := range t.Rows {
			lines[r+2] = append(lines[r+2], markdownText(cells[i]))
			if strings.HasPrefix(cells[i], "  ") {
				lines[r+2][i] = "\u2003" + lines[r+2][i] // an em space, which survives as an indent
			}
			widths[i] = max(widths[i], min(utf8.RuneCountInString(lines[r+2][i]), 60))
		}
		rule := ":" + strings.Repeat("-", widths[i]-1)
		if column.Numeric {
			rule = rule[1:] + ":"
		}
		lines[1] = append(lines[1], rule)
	}
	for _, cells := range lines {
		for i, cell := range cells {
			width := widths[i]
			if !t.Columns[i].Numeric {
				width = -width
			}
			fmt.Fprintf(b, "| %*s ", width, cell)
		}
		b.WriteString("|\n")
	}
}
