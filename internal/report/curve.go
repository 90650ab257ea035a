package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/thermofit/thermofit/internal/predict"
	"github.com/thermofit/thermofit/objective"
)

// A node is the model at one value of what a curve sweeps.
type node struct {
	along  float64
	solved bool
	at     [2]spot // for each trace
}

// A spot is a place in a plot, in SI.
type spot struct{ across, up float64 }

const (
	firstNodes  = 13
	refinements = 7
)

// traceCurves calculates the panel's curves: coarsely first, then wherever they bend or end.
func (p *panel) traceCurves() error {
	for rest := p.series; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].typical().share == rest[0].typical().share {
			n++
		}
		if err := p.traceFit(rest[:n]); err != nil {
			return err
		}
		rest = rest[n:]
	}
	return nil
}

// traceFit traces the series of one fit together, since each calculation builds the models anew.
func (p *panel) traceFit(all []*series) error {
	wanted := make([][]float64, len(all))
	for i, s := range all {
		wanted[i] = p.firstGrid(s)
	}
	for pass := 0; pass <= refinements && len(slices.Concat(wanted...)) > 0; pass++ {
		c, err := predict.Calculate(all[0].typical().fit, p.conditions(all, wanted))
		if err != nil {
			return err
		}
		row := 0
		for i, s := range all {
			for _, along := range wanted[i] {
				s.curve, row = append(s.curve, p.nodeOf(c, row, along)), row+1
			}
			slices.SortFunc(s.curve, func(a, b node) int { return cmp.Compare(a.along, b.along) })
			wanted[i] = p.finerGrid(s.curve)
		}
	}
	return nil
}

func (p *panel) conditions(all []*series, wanted [][]float64) *objective.Data {
	first := all[0].typical()
	data := predict.Blank(first.fit, first.table)
	data.Predict = cmp.Or(p.predict, data.Predict)
	data.Columns = []objective.Column{{Quantity: p.along.Quantity, Component: p.along.Component, Values: slices.Concat(wanted...)}}
	data.Rows = len(data.Columns[0].Values)
	for _, held := range p.held {
		column := objective.Column{Quantity: held.Quantity, Component: held.Component}
		for i, s := range all {
			column.Values = append(column.Values, slices.Repeat([]float64{s.typical().measured(held)}, len(wanted[i]))...)
		}
		data.Columns = append(data.Columns, column)
	}
	if p.phases != "" {
		data.Phases = slices.Repeat([]string{p.phases}, data.Rows)
	}
	return data
}

func (p *panel) nodeOf(c *predict.Calculation, row int, along float64) node {
	value := func(v variable) float64 {
		if values := c.Values(v); values != nil && c.Solved[row] {
			return values[row]
		}
		return math.NaN()
	}
	n := node{along: along, solved: c.Solved[row]}
	for i, t := range p.traces {
		n.at[i] = spot{value(t.across), value(t.up)}
	}
	return n
}

func (p *panel) firstGrid(s *series) []float64 {
	own, count := spanOf(s.rows, p.along), firstNodes
	if p.reach == wholeComposition {
		return scaled{span: span{0, 1}}.grid(2*firstNodes - 1)
	}
	if p.reach == toCriticalPressure {
		return criticalGrid(s, own)
	}
	if s.typical().data.Kind == "formula" {
		count = 161 // it may have any shape, and costs next to nothing
	}
	log := p.along == p.traces[0].across && p.across.log || p.along == p.traces[0].up && p.up.log
	all := scaled{spanOf(p.rows, p.along), log}
	margin := 0.03
	if own.width() == 0 || p.reach == toConsolutePoint {
		margin = 0.15
	}
	if all.width() == 0 {
		all.span = span{all.low - 0.02*math.Abs(all.low), all.high + 0.02*math.Abs(all.high)}
	}
	if p.reach == toConsolutePoint {
		margin *= 3
	}
	swept := span{all.value(all.share(own.low) - margin), all.value(all.share(own.high) + margin)}
	switch {
	case s.typical().data.Kind == "formula":
	case p.along.Component == "": // T or P
		swept.low = max(swept.low, own.low*0.8)
	case isFraction(p.along):
		swept = span{max(swept.low, 0), min(swept.high, max(own.high, 0.999))}
	default:
		swept.low = max(swept.low, 0)
	}
	return scaled{swept, log}.grid(count)
}

// criticalGrid crowds towards the critical pressure, where the phases part as the cube root of the distance.
func criticalGrid(s *series, own span) (grid []float64) {
	critical := own.high
	for _, n := range s.typical().fit.Set().Numbers {
		if n.Path == "scaling.Pc" {
			critical = n.Value
		}
	}
	for _, t := range (scaled{span: span{0, 1}}).grid(2 * firstNodes) {
		grid = append(grid, critical-(critical-own.low*0.99)*t*t*t)
	}
	return grid
}

// finerGrid divides the steps at which a curve ends, and those beside a corner that would show.
func (p *panel) finerGrid(curve []node) (grid []float64) {
	const most = 600
	finest := (curve[len(curve)-1].along - curve[0].along) / 2000
	if p.across.log || p.up.log {
		finest = 0
	}
	for i := 1; i < len(curve) && len(curve) < most; i++ {
		a, b := curve[i-1], curve[i]
		switch step := b.along - a.along; {
		case a.solved != b.solved:
			if p.shows(a) || p.shows(b) {
				grid = append(grid, a.along+step/3, b.along-step/3)
			}
		case step < finest:
		case i > 1 && p.bends(curve[i-2], a, b), i+1 < len(curve) && p.bends(a, b, curve[i+1]):
			grid = append(grid, a.along+step/2)
		}
	}
	return grid
}

// shows reports whether a node may come to lie inside the axes.
func (p *panel) shows(n node) bool {
	near := func(share float64) bool { return share > -2*overhang && share < 1+2*overhang }
	return slices.ContainsFunc(n.at[:len(p.traces)], func(s spot) bool { return near(p.across.share(s.across)) && near(p.up.share(s.up)) })
}

func (p *panel) bends(a, b, c node) bool {
	const visible = 0.004 // of the axes: the curve strays from its chords by about a quarter of this
	for i := range p.traces {
		place := func(n node) (x, y float64) { return p.across.share(n.at[i].across), p.up.share(n.at[i].up) }
		ax, ay := place(a)
		bx, by := place(b)
		cx, cy := place(c)
		if math.Abs((bx-ax)*(cy-ay)-(by-ay)*(cx-ax)) > visible*math.Hypot(cx-ax, cy-ay) {
			return p.shows(a) || p.shows(b) || p.shows(c)
		}
	}
	return false
}

// scaled is a range with the way to measure along it.
type scaled struct {
	span
	log bool
}

// share is 0 at the low end and 1 at the high one.
func (s scaled) share(v float64) float64 {
	switch {
	case s.width() == 0:
		return 0.5 + 10*(v-s.low)/cmp.Or(math.Abs(s.low), 1)
	case s.log:
		return math.Log(v/s.low) / math.Log(s.high/s.low)
	}
	return (v - s.low) / s.width()
}

// value is the inverse of share, for a range that has a width.
func (s scaled) value(share float64) float64 {
	if s.log {
		return s.low * math.Pow(s.high/s.low, share)
	}
	return s.low + share*s.width()
}

func (s scaled) grid(count int) []float64 {
	grid := make([]float64, count)
	for i := range grid {
		grid[i] = s.value(float64(i) / float64(count-1))
	}
	return grid
}
