package compare

import (
	"cmp"
	"math"
	"strconv"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/objective"
)

// row is a row of one of a run's tables.
type row struct {
	fit          *fitting.Fit
	table, index int
}

func (r row) data() *objective.Data { return r.fit.Problem.Definition().Data[r.table] }

func (r row) solved() bool { return r.fit.Evaluation.Tables[r.table].Solved[r.index] }

// heldOut reports whether the run's parameters owe nothing to the row.
func (r row) heldOut() bool { return r.data().IsTest(r.index) }

func (r row) addTo(tally *fitting.Tally) {
	tally.Add(r.fit.Problem, r.table, r.fit.Evaluation.Tables[r.table], r.index)
}

// scoring describes how each of the row's residuals enters the objective.
func (r row) scoring() (text string) {
	for k, output := range r.fit.Problem.Outputs(r.table) {
		if output.Measured != nil && !math.IsNaN(output.Measured[r.index]) {
			residual, loss := r.fit.Problem.Scoring(r.table, k)
			text += output.Quantity + " " + output.Component + " " + residual + " " + loss + ";"
			if c := r.data().Column(output.Quantity, output.Component); residual == "sigma" && c != nil && c.Sigma != nil {
				text += strconv.FormatFloat(c.Sigma[r.index], 'e', 8, 64)
			}
		}
	}
	return text + strconv.FormatFloat(cmp.Or(r.data().Weight, 1), 'g', -1, 64)
}

// index is a run's rows by what they hold. Equal rows are told apart by their order.
type index struct {
	keys []string
	rows map[string]row
}

func newIndex(run *fitting.Run) index {
	x, copies := index{rows: map[string]row{}}, map[string]int{}
	for _, fit := range run.Fits {
		for table, data := range fit.Problem.Definition().Data {
			for i := range data.Rows {
				key := data.Kind + ";" + fitting.Fingerprint(data, i)
				copies[key]++
				key += "#" + strconv.Itoa(copies[key])
				x.keys, x.rows[key] = append(x.keys, key), row{fit, table, i}
			}
		}
	}
	return x
}

// shared returns the rows that every run has: for each, in the first run's order, its place in each run.
func shared(indices []index) (rows [][]row) {
	for _, key := range indices[0].keys {
		var places []row
		for _, x := range indices {
			if r, ok := x.rows[key]; ok {
				places = append(places, r)
			}
		}
		if len(places) == len(indices) {
			rows = append(rows, places)
		}
	}
	return rows
}
