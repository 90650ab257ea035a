package objective

import (
	"math"

	"github.com/thermofit/thermofit/thermo/params"
)

// Evaluator calculates a Problem for one goroutine. Its answers depend on their arguments and on
// SetRowWeights alone.
type Evaluator struct {
	problem  *Problem
	store    *params.Store
	tables   []tableModel
	ties     ties
	frees    []Free
	fitted   []*params.Param // of each Free
	standIns []int           // those with a stand-in variable, in the order of their conversion

	rowWeights [][]float64
	residuals  []float64
}

// tableModel is a table's predictor, with room for one row's answers.
type tableModel struct {
	predictor
	shifted                  []predictor // of each of the score's shifts
	calculated, moved, sigma []float64
}

// SetRowWeights multiplies the loss of each row, weights[table][row], as resampling needs.
// A row of weight zero is not calculated, and has zero residuals. Nil gives every row weight one.
func (e *Evaluator) SetRowWeights(weights [][]float64) { e.rowWeights = weights }

// Objective returns the sum of the losses at the optimiser's variables.
func (e *Evaluator) Objective(variables []float64) float64 {
	sum := 0.0
	for i, r := range e.Residuals(variables) {
		loss, _ := e.Loss(i, r)
		sum += loss
	}
	return sum
}

// Loss returns what residual i adds to the objective, and its derivative with respect to r².
func (e *Evaluator) Loss(i int, r float64) (loss, weight float64) {
	term := &e.problem.terms[i]
	if term.Table < 0 {
		return r * r, 1
	}
	s := e.problem.scores[term.Table]
	factor := s.weight
	if e.rowWeights != nil {
		factor *= e.rowWeights[term.Table][term.Row]
	}
	loss, weight = s.loss.at(r)
	return factor * loss, factor * weight
}

// Unsolved reports whether r, as residual i, is the penalty of a point that has no solution.
func (e *Evaluator) Unsolved(i int, r float64) bool {
	term := &e.problem.terms[i]
	return term.Table >= 0 && r >= 2*e.problem.scores[term.Table].limits[term.Output]
}

// Residuals returns one residual for each of the problem's Terms, valid until the next call.
func (e *Evaluator) Residuals(variables []float64) []float64 {
	e.setVariables(variables)
	terms := e.problem.terms
	for table, s := range e.problem.scores {
		if s.count == 0 {
			continue
		}
		t := &e.tables[table]
		t.prepareAll(false)
		for first, end := s.first, s.first+s.count; first < end; {
			row, next := terms[first].Row, first+1
			for next < end && terms[next].Row == row {
				next++
			}
			if e.rowWeights != nil && e.rowWeights[table][row] == 0 {
				clear(e.residuals[first:next])
			} else {
				t.scoreRow(s, row, terms[first:next], e.residuals[first:next])
			}
			first = next
		}
	}
	for i := len(terms) - 1; i >= 0 && terms[i].Table < 0; i-- {
		e.residuals[i] = e.priorResidual(terms[i].Output)
	}
	return e.residuals
}

func (e *Evaluator) priorResidual(free int) float64 {
	prior := e.frees[free].Prior
	return (e.fitted[free].Value - prior.Mean) / prior.SD
}

func (t *tableModel) prepareAll(exact bool) {
	t.prepare(exact)
	for _, shifted := range t.shifted {
		shifted.prepare(exact)
	}
}

// scoreRow predicts a row and writes the residuals of its terms: penalties, if it is not solved.
func (t *tableModel) scoreRow(s *score, row int, terms []Term, residuals []float64) (solved bool) {
	gap, solved := t.predict(row, t.calculated)
	if solved && len(terms) > 0 && s.residuals[0] == sigmaResidual {
		gap, solved = t.effectiveSigma(s, row)
	}
	for i := 0; solved && i < len(terms); i++ {
		k := terms[i].Output
		r := s.residuals[k].of(t.calculated[k], s.outputs[k].Measured[row], t.sigma[k])
		if math.IsNaN(r) || math.IsInf(r, 0) {
			gap, solved = math.Inf(1), false
		}
		residuals[i] = squeeze(r, s.limits[k])
	}
	if !solved {
		for i, term := range terms {
			residuals[i] = penalty(gap, s.limits[term.Output])
		}
	}
	return solved
}
