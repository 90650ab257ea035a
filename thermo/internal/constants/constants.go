// Package constants reads the CSV tables of published values that the models embed.
package constants

import (
	"encoding/csv"
	"strconv"
	"strings"
	"sync"

	"github.com/thermofit/thermofit/thermo/params"
)

// Table is parsed on first use. Lines that start with # are comments, and the first other is the header.
type Table struct {
	load func() contents
}

type contents struct {
	rows  []Row
	byKey map[string][]Row
}

// Row is one line of a Table. The zero Row has only empty cells.
type Row struct {
	columns map[string]int
	cells   []string
}

// New returns the table in text, whose rows are found by their first keyColumns cells.
func New(text string, keyColumns int) Table {
	return Table{sync.OnceValue(func() contents {
		reader := csv.NewReader(strings.NewReader(text))
		reader.Comment = '#'
		records, err := reader.ReadAll()
		if err != nil {
			panic("constants: " + err.Error())
		}
		columns := map[string]int{}
		for i, name := range records[0] {
			columns[name] = i
		}
		c := contents{byKey: map[string][]Row{}}
		for _, cells := range records[1:] {
			row, key := Row{columns, cells}, strings.Join(cells[:keyColumns], "\x00")
			c.rows = append(c.rows, row)
			c.byKey[key] = append(c.byKey[key], row)
		}
		return c
	})}
}

// Rows returns every row.
func (t Table) Rows() []Row { return t.load().rows }

// All returns the rows with a key.
func (t Table) All(key ...string) []Row { return t.load().byKey[strings.Join(key, "\x00")] }

// Find returns the first row with a key, or the zero Row.
func (t Table) Find(key ...string) Row {
	if rows := t.All(key...); len(rows) > 0 {
		return rows[0]
	}
	return Row{}
}

// Exists is false for the zero Row.
func (r Row) Exists() bool { return r.cells != nil }

// Text returns a cell.
func (r Row) Text(column string) string {
	if !r.Exists() {
		return ""
	}
	i, ok := r.columns[column]
	if !ok {
		panic("constants: no column " + column)
	}
	return r.cells[i]
}

// Number returns a cell's value, and 0 for an empty one.
func (r Row) Number(column string) float64 {
	text := r.Text(column)
	if text == "" {
		return 0
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil {
		panic("constants: " + err.Error())
	}
	return value
}

// Default returns a cell with the row's "source", or no default when the cell is empty.
func (r Row) Default(column string) params.Default {
	if r.Text(column) == "" {
		return params.Default{}
	}
	return params.Default{Value: r.Number(column), Source: r.Text("source")}
}
