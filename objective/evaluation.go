package objective

import "slices"

// Evaluation is every row of every table, held-out ones too, at one set of values.
type Evaluation struct {
	Objective float64 // over the training rows and the priors, without row weights
	Tables    []Points
}

// Points is the calculated side of a table. Its numbers are NaN in a row that is not solved.
type Points struct {
	Solved     []bool
	Calculated [][]float64 // [output][row]
	Residuals  [][]float64 // [output][row]; also NaN where the output has none
	Details    [][]Detail  // [row]; nil from Calculate, and for a kind that has none
}

// Evaluate calculates every row by the exact path, with details, from the fitted parameters' values.
func (e *Evaluator) Evaluate(values []float64) *Evaluation { return e.evaluate(values, true) }

// Calculate is Evaluate without details and with the fit's shortcuts, for use in loops.
func (e *Evaluator) Calculate(values []float64) *Evaluation { return e.evaluate(values, false) }

func (e *Evaluator) evaluate(values []float64, exact bool) *Evaluation {
	e.setValues(values)
	evaluation := &Evaluation{}
	for table, s := range e.problem.scores {
		points, objective := e.tables[table].evaluate(s, exact)
		evaluation.Tables = append(evaluation.Tables, points)
		evaluation.Objective += objective
	}
	for i, free := range e.frees {
		if free.Prior != nil {
			r := e.priorResidual(i)
			evaluation.Objective += r * r
		}
	}
	return evaluation
}

func (t *tableModel) evaluate(s *score, exact bool) (points Points, objective float64) {
	rows := s.data.Rows
	points.Solved = make([]bool, rows)
	for range s.outputs {
		points.Calculated, points.Residuals = append(points.Calculated, missingValues(rows)), append(points.Residuals, missingValues(rows))
	}
	details, describes := t.predictor.(describer)
	if describes = describes && exact; describes {
		points.Details = make([][]Detail, rows)
	}
	t.prepareAll(exact)
	var terms []Term
	residuals := make([]float64, len(s.outputs))
	for row := range rows {
		terms = terms[:0]
		for k := range s.outputs {
			if s.scored(row, k) {
				terms = append(terms, Term{Row: row, Output: k})
			}
		}
		solved := t.scoreRow(s, row, terms, residuals)
		if points.Solved[row] = solved; solved {
			for k, value := range t.calculated {
				points.Calculated[k][row] = value
			}
		}
		for i, term := range terms {
			if solved {
				points.Residuals[term.Output][row] = residuals[i]
			}
			if !s.data.IsTest(row) {
				loss, _ := s.loss.at(residuals[i])
				objective += s.weight * loss
			}
		}
		if describes {
			points.Details[row] = slices.Clone(details.describe(row))
		}
	}
	return points, objective
}
