// Package sheet writes CSV in which users' text stays text when a spreadsheet opens it.
package sheet

import (
	"bytes"
	"encoding/csv"
	"math"
	"strconv"
	"strings"
)

// Writer collects rows.
type Writer struct {
	buffer bytes.Buffer
	csv    *csv.Writer
	safe   []string
}

// Row adds a row. A cell that a spreadsheet would run as a formula gets an apostrophe in front.
func (w *Writer) Row(cells ...string) {
	if w.csv == nil {
		w.csv = csv.NewWriter(&w.buffer)
	}
	w.safe = w.safe[:0]
	for _, cell := range cells {
		w.safe = append(w.safe, Text(cell))
	}
	_ = w.csv.Write(w.safe) // a bytes.Buffer does not fail
}

// Bytes returns the rows so far.
func (w *Writer) Bytes() []byte {
	if w.csv != nil {
		w.csv.Flush()
	}
	return w.buffer.Bytes()
}

// Text defuses a cell that starts like a formula. A number, negative or not, stays as it is.
func Text(cell string) string {
	trimmed := strings.TrimLeft(cell, " ")
	if trimmed == "" || !strings.ContainsAny(trimmed[:1], "=+-@\t\r") {
		return cell
	}
	if value, err := strconv.ParseFloat(trimmed, 64); err == nil && !math.IsInf(value, 0) {
		return cell
	}
	return "'" + cell
}

// Number writes a calculated value to twelve digits, and a missing one as an empty cell.
func Number(value float64) string {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return ""
	}
	return strconv.FormatFloat(value, 'g', 12, 64)
}
