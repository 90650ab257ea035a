package objective

import (
	"cmp"
	"math"
	"slices"

	"github.com/thermofit/thermofit/thermo/params"
)

// score is the way from a table's calculated values to its share of the objective.
type score struct {
	data      *Data
	outputs   []Output
	residuals []residualForm // per output
	limits    []float64      // per output: ceiling, in the residual's unit
	stated    [][]float64    // per output: its own standard uncertainty, or nil
	shifts    []shift        // the uncertain inputs, for sigma residuals
	loss      loss
	weight    float64
	first     int // of the table's terms in the problem's
	count     int
}

func newScore(data *Data, outputs []Output, store *params.Store) (*score, error) {
	s := &score{data: data, outputs: outputs, weight: cmp.Or(data.Weight, 1), stated: make([][]float64, len(outputs))}
	if !(s.weight > 0) {
		return nil, keyError("weight", "weight = %g is not above zero", data.Weight).fix("to score a table without fitting it, use test = true")
	}
	if err := s.chooseLoss(store); err != nil {
		return nil, err
	}
	for _, output := range outputs {
		form := defaultResidual(data.Kind, output.Quantity)
		if data.Residual != "" {
			if form = residualForm(slices.Index(residualNames, data.Residual)); form < 0 {
				return nil, unknownChoice("residual", data.Residual, residualNames)
			}
		}
		s.residuals = append(s.residuals, form)
	}
	if data.Unmeasured {
		s.limits = make([]float64, len(outputs))
		return s, nil
	}
	if data.Residual == "sigma" {
		if err := s.findUncertainties(store); err != nil {
			return nil, err
		}
	}
	for k := range outputs {
		s.limits = append(s.limits, ceiling*s.size(k))
	}
	return s, s.checkMeasured()
}

func (s *score) chooseLoss(store *params.Store) error {
	data := s.data
	s.loss = loss{lossShape(slices.Index(lossNames, cmp.Or(data.Loss, "squares"))), cmp.Or(data.Scale, 1)}
	robust := s.loss.shape >= huberLoss
	switch {
	case s.loss.shape < 0:
		return unknownChoice("loss", data.Loss, lossNames)
	case !(s.loss.scale > 0):
		return keyError("scale", "scale = %g is not above zero", data.Scale).fix("give the size of residual at which a point starts to count as an outlier")
	case data.Scale != 0 && !robust:
		return keyError("scale", "the %s loss has no scale", lossNames[s.loss.shape]).fix("remove it, or choose huber, soft-l1 or cauchy")
	case data.Scale == 0 && robust && data.Residual != "sigma":
		store.Warn("%s: the %s loss has no scale, so it is 1 and only residuals above 1 are treated as outliers", data.Name, data.Loss)
	}
	return nil
}

// scored reports whether a row's output has a residual.
func (s *score) scored(row, k int) bool {
	output, form := &s.outputs[k], s.residuals[k]
	return !s.data.Unmeasured && output.Measured != nil && !math.IsNaN(output.Measured[row]) &&
		(!output.Dependent || form == relativeResidual || form == logResidual)
}

// size is the residual of missing an output by all of its value, from the training rows alone.
func (s *score) size(k int) float64 {
	if form := s.residuals[k]; form == relativeResidual || form == logResidual {
		return 1
	}
	largest := 0.0
	for row := range s.data.Rows {
		if s.data.IsTest(row) || !s.scored(row, k) {
			continue
		}
		size := math.Abs(s.outputs[k].Measured[row])
		if s.outputs[k].Component != "" {
			size = 1
		}
		if s.residuals[k] == sigmaResidual {
			const finest = 1e-4 // stands in for a relative uncertainty that comes only from the inputs
			size /= cmp.Or(s.statedAt(row, k), finest*size, 1)
		}
		largest = max(largest, size)
	}
	return cmp.Or(largest, 1)
}

func (s *score) checkMeasured() error {
	for row := range s.data.Rows {
		measured := false
		for k, output := range s.outputs {
			if !s.scored(row, k) {
				continue
			}
			measured = true
			value, form := output.Measured[row], s.residuals[k]
			if output.Component == "" && (form == relativeResidual && value == 0 || form == logResidual && value <= 0) {
				return rowError(row, "%s = %g has no %s residual", output.Quantity, value, residualNames[form]).fix(`use residual = "absolute", or leave the row out with where`)
			}
		}
		if !measured {
			return rowError(row, "this row has no measured value to compare with").fix("fill it in, or leave the row out with where")
		}
	}
	return nil
}

func (s *score) appendTerms(terms []Term, table int) []Term {
	s.first = len(terms)
	for row := range s.data.Rows {
		for k, output := range s.outputs {
			if !s.data.IsTest(row) && s.scored(row, k) {
				terms = append(terms, Term{Table: table, Row: row, Output: k, Dependent: output.Dependent})
			}
		}
	}
	s.count = len(terms) - s.first
	return terms
}
