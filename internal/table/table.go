// Package table reads measurements as people save them, and converts them to SI.
// It never guesses a unit: what is ambiguous is a *fault.Error that names the job key to settle it.
package table

// Options are the keys of a job's [[data]] entry that say how to read its file.
type Options struct {
	Kind       string   // the kind of data; "formula" tables are plain numbers under their own headers
	Components []string // as the job lists them; they give meaning to x1, y[0] and a bare x
	Columns    []Mapping
	Constants  []Constant
	Coverage   float64 // of expanded uncertainties; 0 means 2
	Sheet      string  // of a workbook, or the data set of a ThermoML document
	Range      string  // such as "A39:D52"; for text tables too
	Decimal    string  // "." or ","; empty means detect
	Separator  string  // ",", ";", "tab", "space" or "|"; empty means detect
	Encoding   string  // such as "windows-1251"; empty means detect

	// JobFile and Line locate the options, for faults that lie in them and not in the table.
	JobFile string
	Line    func(key string) int // the job's line for "columns", "sheet" and so on; may be nil
}

// Mapping says which column of the file holds a quantity.
type Mapping struct {
	As       string // a standard header, such as "T [degC]"
	Header   string // the file's header, or
	Position int    // its position from 1
}

// Constant is a column that the file lacks.
type Constant struct {
	As    string // a standard header, or the name of a label
	Value float64
	Text  string // of a label, in place of Value
}

// Table is a file's rows of data.
type Table struct {
	File     string
	Lines    []int    // of each row in the file, from 1
	Columns  []Column // in the file's order, then the constants
	Notes    []string // how the file was read: encoding, separator, lines skipped, other sheets
	Warnings []string // what the user must know even without asking
}

// Role is what a column is for.
type Role int

// The roles of a column.
const (
	Label       Role = iota // text or numbers that only name or select rows
	Measured                // a quantity; in a formula table, any column of numbers
	Uncertainty             // the stated uncertainty of Quantity, already folded into that column's Sigma
)

// Column is one column of a Table.
type Column struct {
	Header    string // as the file has it
	Role      Role
	Quantity  string    // T, P, x, y, xx, w, m, a, hE or rho; the name of a label or of a formula's column
	Component string    // canonical name, for x, y, xx, w, m and a
	Unit      Unit      // the file's
	Cells     []string  // each row's text; numbers are respelt as Go parses them, and a missing value is ""
	Values    []float64 // SI, NaN where missing; nil for a label that is not all numbers
	Sigma     []float64 // standard uncertainty in SI, NaN where missing; nil when none is stated
	Expanded  bool      // of an Uncertainty: it is stated at the table's coverage, not as a standard one
}

// Unit converts between a file's numbers and SI: SI = Factor*number + Offset.
type Unit struct {
	Name           string // standard spelling, such as "degC"; empty for a plain number
	Factor, Offset float64
}

// FromSI converts a value to the unit.
func (u Unit) FromSI(si float64) float64 { return (si - u.Offset) / u.Factor }

// ToSI converts a value from the unit.
func (u Unit) ToSI(value float64) float64 { return u.Factor*value + u.Offset }
