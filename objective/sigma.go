package objective

import (
	"math"
	"slices"

	"github.com/thermofit/thermofit/thermo/params"
)

// A sigma residual divides by the effective uncertainty, which carries that of every input through
// the model: σ² = u(output)² + Σ (∂calculated/∂input · u(input))². Each derivative comes from a copy
// of the table in which that input is moved a little.

// shift is a table with one input moved, in each row by steps[row] standard uncertainties.
type shift struct {
	data  *Data
	steps []float64
}

func (s *score) findUncertainties(store *params.Store) error {
	for i, column := range s.data.Columns {
		if column.Sigma == nil {
			continue
		}
		k := slices.IndexFunc(s.outputs, func(o Output) bool { return o.Quantity == column.Quantity && o.Component == column.Component })
		if k >= 0 {
			s.stated[k] = column.Sigma
		} else {
			s.shifts = append(s.shifts, newShift(s.data, i))
		}
	}
	for k, output := range s.outputs {
		for row := range s.data.Rows {
			if !s.scored(row, k) || s.statedAt(row, k) > 0 {
				continue
			}
			if !slices.ContainsFunc(s.shifts, func(sh shift) bool { return sh.steps[row] != 0 }) {
				return rowError(row, `residual = "sigma" needs an uncertainty above zero for %s`, output.Quantity).
					fix(`add a column such as "u %s [%%]", give one with constants = { "u %[1]s [%%]" = 1 }, or choose another residual`, output.Quantity)
			}
			store.Warn("%s: %s has no stated uncertainty, so its sigma comes from the other columns' alone", s.data.Name, output.Quantity)
			break
		}
	}
	return nil
}

// statedAt returns an output's own standard uncertainty, or 0.
func (s *score) statedAt(row, k int) float64 {
	if s.stated[k] == nil || !(s.stated[k][row] > 0) {
		return 0
	}
	return s.stated[k][row]
}

func newShift(data *Data, column int) shift {
	moved := *data
	moved.Columns = slices.Clone(data.Columns)
	c := &moved.Columns[column]
	c.Values = slices.Clone(c.Values)
	steps := make([]float64, data.Rows)
	for row, sigma := range c.Sigma {
		if !(sigma > 0) || math.IsNaN(c.Values[row]) {
			continue
		}
		steps[row] = 0.1
		if fraction := c.Component != "" && c.Quantity != "m"; fraction {
			steps[row] = math.Copysign(min(0.1, 1e-3/sigma), 0.5-c.Values[row])
		}
		c.Values[row] += steps[row] * sigma
	}
	return shift{&moved, steps}
}

// effectiveSigma fills t.sigma for the row just predicted. It fails if a moved point has no solution.
func (t *tableModel) effectiveSigma(s *score, row int) (gap float64, solved bool) {
	for k := range t.sigma {
		t.sigma[k] = s.statedAt(row, k)
	}
	for i, shifted := range t.shifted {
		step := s.shifts[i].steps[row]
		if step == 0 {
			continue
		}
		if gap, solved := shifted.predict(row, t.moved); !solved {
			return gap, false
		}
		for k := range t.sigma {
			t.sigma[k] = math.Hypot(t.sigma[k], (t.moved[k]-t.calculated[k])/step)
		}
	}
	for k, sigma := range t.sigma {
		if sigma == 0 && s.scored(row, k) && t.calculated[k] == s.outputs[k].Measured[row] {
			t.sigma[k] = 1 // a pure end point: exact, and exactly met
		}
	}
	return 0, true
}
