package hydrate

import (
	"math"

	"github.com/thermofit/thermofit/thermo/params"
)

// cell gives the Langmuir constant of one guest in one cage.
type cell interface {
	prepare(exact bool)

	// constant returns C in 1/Pa, with the cage's radii multiplied by scale.
	constant(T, scale float64) float64
}

// largestLnC keeps sums of C·f finite at a search's wildest trial.
const largestLnC = 600

// kiharaCell interpolates a Kihara integral on fixed panels of T and scale. A panel is worked out
// when first needed, and kept until the guest's or the cage's parameters change.
type kiharaCell struct {
	*kihara
	group *params.Group
	exact bool

	rigid   [len(panelTemperatures)]rigidPanel
	elastic [len(panelTemperatures)][]elasticPanel
}

// Each series serves |T0/T - 1| <= panelReach, where its first neglected term is near 1e-8.
// Together they cover 122 to 405 K.
const (
	panelReach = 0.12
	panelRatio = (1 + panelReach) / (1 - panelReach)
)

var panelTemperatures = [...]float64{280, 280 / panelRatio, 280 * panelRatio, 280 / panelRatio / panelRatio, 280 / panelRatio / panelRatio / panelRatio}

// rigidPanel serves scale = 1.
type rigidPanel struct {
	ready bool
	series
}

// elasticPanel serves scales within scaleReach of 1 + 2·index·scaleReach: each term of the series
// is a polynomial through scaleNodes Chebyshev points, in Newton's form.
type elasticPanel struct {
	index int
	terms [scaleNodes]series
}

const (
	scaleReach = 0.0075
	scaleNodes = 6
)

var scalePoints = func() (points [scaleNodes]float64) {
	for i := range points {
		points[i] = math.Cos(math.Pi * (float64(i) + 0.5) / scaleNodes)
	}
	return points
}()

func (c *kiharaCell) prepare(exact bool) {
	c.exact = exact
	if c.group.Changed() {
		for i := range c.rigid {
			c.rigid[i].ready, c.elastic[i] = false, c.elastic[i][:0]
		}
	}
}

func (c *kiharaCell) constant(T, scale float64) float64 {
	lnC := c.lnConstant(T, scale)
	if lnC > largestLnC {
		lnC = largestLnC
	}
	return exp(lnC)
}

func (c *kiharaCell) lnConstant(T, scale float64) float64 {
	if c.exact || !(math.Abs(scale-1) < 0.2) {
		return c.kihara.exact(T, scale)
	}
	for i, T0 := range &panelTemperatures {
		d := T0/T - 1
		if math.Abs(d) > panelReach {
			continue
		}
		if scale != 1 {
			return c.stretched(i, d, T, scale)
		}
		panel := &c.rigid[i]
		if !panel.ready {
			panel.ready, panel.series = true, c.expand(T0, 1)
		}
		return panel.at(d)
	}
	return c.kihara.exact(T, scale)
}

func (c *kiharaCell) stretched(temperature int, d, T, scale float64) float64 {
	position := (scale - 1) * (1 / scaleReach)
	index := math.Floor(position/2 + 0.5)
	terms, x := &c.elasticPanel(temperature, int(index)).terms, position-2*index
	lnC := terms[scaleNodes-1].at(d)
	for i := scaleNodes - 2; i >= 0; i-- {
		lnC = lnC*(x-scalePoints[i]) + terms[i].at(d)
	}
	if math.IsNaN(lnC) { // the core does not fit at some node
		return c.kihara.exact(T, scale)
	}
	return lnC
}

func (c *kiharaCell) elasticPanel(temperature, index int) *elasticPanel {
	panels := c.elastic[temperature]
	for i := range panels {
		if panels[i].index == index {
			return &panels[i]
		}
	}
	c.elastic[temperature] = append(panels, elasticPanel{index: index})
	panel := &c.elastic[temperature][len(panels)]
	for i, x := range scalePoints {
		panel.terms[i] = c.expand(panelTemperatures[temperature], 1+(2*float64(index)+x)*scaleReach)
		for j := range i {
			for n := range panel.terms[i] {
				panel.terms[i][n] = (panel.terms[i][n] - panel.terms[j][n]) / (x - scalePoints[j])
			}
		}
	}
	return panel
}
