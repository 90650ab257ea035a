// Package terminal prints results for people to read.
package terminal

import (
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/tw"

	"github.com/thermofit/thermofit/internal/summary"
)

// Table prints a table, if it has rows.
func Table(w io.Writer, t summary.Table) {
	if len(t.Rows) == 0 {
		return
	}
	var headers []string
	var alignment tw.CellAlignment
	for _, column := range t.Columns {
		align := tw.AlignLeft
		if column.Numeric {
			align = tw.AlignRight
		}
		headers, alignment.PerColumn = append(headers, Plain(column.Header)), append(alignment.PerColumn, align)
	}
	writer := tablewriter.NewTable(w,
		tablewriter.WithHeaderAutoFormat(tw.Off), tablewriter.WithTrimSpace(tw.Off),
		tablewriter.WithHeaderAlignmentConfig(alignment), tablewriter.WithRowAlignmentConfig(alignment))
	writer.Header(headers)
	// Neither call fails on strings; a closed pipe is the reader's choice.
	for _, row := range t.Rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = Plain(cell)
		}
		_ = writer.Append(cells)
	}
	_ = writer.Render()
}

// Plain replaces control characters, so that text from a file cannot command the terminal.
func Plain(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' {
			return ' '
		}
		return r
	}, text)
}

// Warnings prints warnings.
func Warnings(w io.Writer, warnings []string) {
	for _, warning := range warnings {
		fmt.Fprintf(w, "warning: %s\n", Plain(warning))
	}
}
