package optimizers

import "gonum.org/v1/gonum/floats"

// A curvature learns the second derivatives of the residuals, weighted by their multipliers, from
// one Jacobian to the next (BFGS). Losses with a corner have no curvature of their own, so without
// this a search crawls to any minimum where fewer residuals are zero than there are variables.
type curvature struct {
	Matrix      [][]float64 // in unscaled variables
	Multipliers []float64   // the slope of each corner's loss in the last step
	From        []float64   // where that step began
	Gradient    []float64   // Jᵀ Multipliers there
}

// remember notes the step that the model has just made from x.
func (c *curvature) remember(m *linearModel, x []float64) {
	if n := len(x); c.Matrix == nil {
		c.Matrix, c.Multipliers = matrix(n, n), make([]float64, m.run.residualCount)
		c.From, c.Gradient = make([]float64, n), make([]float64, n)
	}
	for _, row := range m.corner.rows {
		c.Multipliers[row.index] = (row.over - row.under) / 2
	}
	copy(c.From, x)
	for j, column := range m.columns {
		c.Gradient[j] = floats.Dot(c.Multipliers, column) / m.scales[j]
	}
}

// learn takes in the model at x, where the remembered step ended.
func (c *curvature) learn(m *linearModel, x []float64) {
	step, change, expected := c.From, c.Gradient, m.direction
	floats.SubTo(step, x, c.From)
	for j, column := range m.columns {
		change[j] = floats.Dot(c.Multipliers, column)/m.scales[j] - c.Gradient[j]
		expected[j] = floats.Dot(c.Matrix[j], step)
	}
	seen, believed := floats.Dot(step, change), floats.Dot(step, expected)
	if seen < 0.2*believed { // Powell's blend keeps the matrix positive
		t := 0.8 * believed / (believed - seen)
		floats.Scale(t, change)
		floats.AddScaled(change, 1-t, expected)
		seen = 0.2 * believed
	}
	var stepSize, changeSize float64
	for j, scale := range m.scales {
		stepSize += step[j] * step[j] / (scale * scale)
		changeSize += change[j] * change[j] * scale * scale
	}
	if !(seen > 0 && seen*seen > 1e-8*stepSize*changeSize) {
		return
	}
	for j, row := range c.Matrix {
		if believed == 0 { // the first lesson; updates never raise the rank, so begin with a full one
			row[j] = 1e-3 * seen / stepSize / (m.scales[j] * m.scales[j])
		}
		floats.AddScaled(row, change[j]/seen, change)
		if believed > 0 {
			floats.AddScaled(row, -expected[j]/believed, expected)
		}
	}
}
