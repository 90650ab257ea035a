package objective

import (
	"maps"
	"slices"
)

// kind is a kind of data. Each has a file, whose init function registers it.
type kind struct {
	predicts []string // the choices for Data.Predict, the default first; nil lets the kind decide
	keys     []string // which of components, gas, promoter, structure, solid and formula it reads

	// build checks the table and reads every parameter that it needs from the builder's store.
	// It runs once per worker and must be cheap: numbers may be missing (NaN) and fitted ones have
	// no value yet, so calculations wait for prepare. Its errors are *InputError or *params.Error.
	build func(b *builder) (predictor, error)
}

var kinds = map[string]kind{}

// Kinds lists the kinds of data.
func Kinds() []string { return slices.Sorted(maps.Keys(kinds)) }

// predictor calculates the rows of one table, for one goroutine. Its answers depend on the table
// and the parameters' values alone, and once warm it does not allocate.
type predictor interface {
	// outputs lists what predict calculates, whether or not it was measured.
	outputs() []Output

	// prepare is called after the parameters' values have changed, before any predict.
	// With exact, the answers that follow use no table or other shortcut.
	prepare(exact bool)

	// predict writes one row's value of each output. Where it finds no converged solution it
	// returns false, and a gap >= 0, of order 1 when far off, that shrinks as one comes closer.
	predict(row int, calculated []float64) (gap float64, solved bool)
}

// describer is a predictor that can say more about the row that it has just predicted, exactly.
// It is asked about unsolved rows too, where a Detail named "reason" can say why.
type describer interface {
	describe(row int) []Detail
}

// Output is a quantity that a table's model calculates for each row.
type Output struct {
	Quantity  string
	Component string
	Measured  []float64 // NaN where it was not measured; nil when it never was

	// Dependent marks a mole fraction that follows from the others: the remainder, or the last when
	// columns name them all. It has a residual only if that is relative or log, and is not counted.
	Dependent bool
}

// Detail is a fact about a calculated point, such as its hydrate structure or a cage's occupancy.
type Detail struct {
	Name  string
	Text  string
	Value float64 // when Text is empty
}
