package objective

import (
	"fmt"
	"math"
	"slices"
)

// Data is a table of measured points, with the way to calculate and score them.
// Component names are canonical.
type Data struct {
	Name    string
	Kind    string
	Rows    int
	Columns []Column
	Phases  []string // each row's phases, such as "S-L-V"; nil when the table does not say

	Components []string
	Gas        map[string]float64 // water-free mole fractions, in place of y columns
	Promoter   string
	Structure  string // empty for the most stable one
	Solid      string
	Formula    string

	Predict  string  // empty for the kind's first
	Residual string  // absolute, relative, log or sigma; empty for each quantity's default
	Loss     string  // squares, absolute, huber, soft-l1 or cauchy; empty for squares
	Scale    float64 // of a robust loss, in the residual's unit
	Weight   float64 // 0 means 1
	Test     []bool  // rows that are scored but not fitted; nil for none

	// Unmeasured marks a table of conditions to calculate at. The predicted columns may then be
	// absent; where present, they are no more than a hint of where to look.
	Unmeasured bool
}

// Column is one measured quantity.
type Column struct {
	Quantity  string    // T, P, x, y, xx, w, m, a, hE or rho; or a formula's name for it
	Component string    // of x, y, xx, w, m and a
	Values    []float64 // SI, NaN where missing
	Sigma     []float64 // standard uncertainty, NaN where missing; nil when none is stated
}

// Column returns the column of a quantity, or nil.
func (d *Data) Column(quantity, component string) *Column {
	for i := range d.Columns {
		if c := &d.Columns[i]; c.Quantity == quantity && c.Component == component {
			return c
		}
	}
	return nil
}

// IsTest reports whether a row is held out of the fit.
func (d *Data) IsTest(row int) bool { return d.Test != nil && d.Test[row] }

// Select returns a table of the given rows, which may repeat.
func (d *Data) Select(rows []int) *Data {
	selected := *d
	selected.Rows = len(rows)
	selected.Phases, selected.Test = pick(d.Phases, rows), pick(d.Test, rows)
	selected.Columns = slices.Clone(d.Columns)
	for i, c := range d.Columns {
		selected.Columns[i].Values, selected.Columns[i].Sigma = pick(c.Values, rows), pick(c.Sigma, rows)
	}
	return &selected
}

func pick[T any](all []T, rows []int) []T {
	if all == nil {
		return nil
	}
	picked := make([]T, len(rows))
	for i, row := range rows {
		picked[i] = all[row]
	}
	return picked
}

func missingValues(n int) []float64 { return slices.Repeat([]float64{math.NaN()}, n) }

// InputError is a mistake in a Definition.
type InputError struct {
	Data    string // the name of the table at fault, if one is
	Row     int    // its row from 1, or 0
	Key     string // its key at fault, as a job spells it, such as "promoter"
	Path    string // the parameter at fault, if one is
	Problem string
	Remedy  string
}

func (e *InputError) Error() string {
	where := ""
	if e.Data != "" {
		where = e.Data + ": "
	}
	if e.Row > 0 {
		where += fmt.Sprintf("row %d: ", e.Row)
	}
	return where + e.Problem + "; " + e.Remedy
}

// keyError blames a key of the table's entry in the job.
func keyError(key, format string, args ...any) *InputError {
	return &InputError{Key: key, Problem: fmt.Sprintf(format, args...)}
}

// rowError blames a row, counted from 0.
func rowError(row int, format string, args ...any) *InputError {
	return &InputError{Row: row + 1, Problem: fmt.Sprintf(format, args...)}
}

func (e *InputError) fix(format string, args ...any) *InputError {
	e.Remedy = fmt.Sprintf(format, args...)
	return e
}
