// Package summary lays a run's result out as tables of text, which the terminal, the report and the
// publication tables each set in their own way.
package summary

import (
	"math"
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/internal/result"
)

// Table is rows of unescaped text.
type Table struct {
	Columns []Column
	Rows    [][]string
}

// Column is a table's column.
type Column struct {
	Header  string
	Numeric bool // set flush right
}

// Text returns a column of text.
func Text(header string) Column { return Column{header, false} }

// Numbers returns a column of numbers.
func Numbers(header string) Column { return Column{header, true} }

// Add appends a row.
func (t *Table) Add(cells ...string) { t.Rows = append(t.Rows, cells) }

// Trimmed returns the table without the columns that are empty in every row.
func (t Table) Trimmed() Table {
	trimmed := Table{Rows: make([][]string, len(t.Rows))}
	for i, column := range t.Columns {
		used := false
		for _, row := range t.Rows {
			used = used || row[i] != ""
		}
		if !used {
			continue
		}
		trimmed.Columns = append(trimmed.Columns, column)
		for r, row := range t.Rows {
			trimmed.Rows[r] = append(trimmed.Rows[r], row[i])
		}
	}
	return trimmed
}

// Digits writes a number to so many significant digits, and one that does not exist as "".
func Digits[T ~float64](value T, digits int) string {
	x := float64(value)
	if !result.Number(x).Exists() {
		return ""
	}
	size := math.Abs(x)
	if size == 0 {
		return "0"
	}
	if size < 1e-4 || size >= 1e7 {
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', digits-1, 64), "e")
		power, _ := strconv.Atoi(exponent)
		return mantissa + "e" + strconv.Itoa(power)
	}
	return strconv.FormatFloat(x, 'f', max(0, digits-1-int(math.Floor(math.Log10(size)))), 64)
}

// Short writes a number that somebody chose, such as a bound, without trailing zeros.
func Short[T ~float64](value T) string { return strconv.FormatFloat(float64(value), 'g', 10, 64) }
