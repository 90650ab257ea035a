package export

import (
	"bytes"
	"encoding/csv"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/table"
)

// patchedTable is a CSV table whose cells are changed by column name, without regard to case.
// Every other cell stays as it was.
type patchedTable struct {
	file    string
	header  []string
	rows    []patchedRow
	grows   bool     // a column that it lacks is added
	lacking []string // or else recorded here
}

type patchedRow struct {
	table *patchedTable
	cells map[int]string
}

// readTable reads a user's table, which must have the key columns.
func readTable(file string, keys ...string) (*patchedTable, error) {
	content, err := table.Load(file)
	if err != nil {
		return nil, err
	}
	reader := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(content, []byte("\ufeff"))))
	reader.LazyQuotes = true
	records, err := reader.ReadAll()
	if cause, ok := errors.AsType[*csv.ParseError](err); ok {
		return nil, fault.At(file, cause.Line, "%v", cause.Err).Fix("every row needs a cell for each column, with commas between")
	} else if len(records) == 0 {
		records = [][]string{nil}
	}
	t := &patchedTable{file: file, header: records[0]}
	for _, record := range records[1:] {
		t.rows = append(t.rows, patchedRow{t, maps.Collect(slices.All(record))})
	}
	t.lacking = slices.DeleteFunc(keys, func(key string) bool { return t.column(key) >= 0 })
	return t, t.complete()
}

// complete refuses a table that lacks a column that was needed.
func (t *patchedTable) complete() error {
	if len(t.lacking) == 0 {
		return nil
	}
	return fault.At(t.file, 1, "this table has no column %s", strings.Join(t.lacking, ", ")).
		Fix("give --inter a copy of NeqSim's INTER.csv, and --comp one of its COMP.csv")
}

func (t *patchedTable) column(name string) int {
	return slices.IndexFunc(t.header, func(header string) bool { return strings.EqualFold(strings.TrimSpace(header), name) })
}

func (t *patchedTable) find(matches func(patchedRow) bool) (rows []patchedRow) {
	for _, row := range t.rows {
		if matches(row) {
			rows = append(rows, row)
		}
	}
	return rows
}

func (t *patchedTable) addRow(filler string) patchedRow {
	row := patchedRow{t, maps.Collect(slices.All(slices.Repeat([]string{filler}, len(t.header))))}
	t.rows = append(t.rows, row)
	return row
}

func (t *patchedTable) encode() []byte {
	records := [][]string{t.header}
	for _, row := range t.rows {
		record := make([]string, len(t.header))
		for i := range record {
			record[i] = row.cells[i]
		}
		records = append(records, record)
	}
	var b bytes.Buffer
	_ = csv.NewWriter(&b).WriteAll(records) // a bytes.Buffer does not fail
	return b.Bytes()
}

func (r patchedRow) get(column string) string {
	return strings.TrimSpace(r.cells[r.table.column(column)])
}

// set fills the columns, whose names are separated by spaces.
func (r patchedRow) set(columns string, cells ...string) {
	for i, name := range strings.Fields(columns) {
		t := r.table
		if t.grows && t.column(name) < 0 {
			t.header = append(t.header, name)
		}
		if column := t.column(name); column >= 0 {
			r.cells[column] = cells[i]
		} else if !slices.Contains(t.lacking, name) {
			t.lacking = append(t.lacking, name)
		}
	}
}

func (r patchedRow) setNumbers(columns string, values ...float64) {
	r.set(columns, numbers(values...)...)
}
