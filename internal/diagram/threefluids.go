package diagram

import (
	"math"
	"slices"
)

// fluidLines looks for three fluids beside each critical end point, and for them and for azeotropes
// on a few isotherms, and follows each line that it meets.
func (g *projection) fluidLines() {
	fluids := g.withoutSolids()
	type probe struct{ T, low, high float64 }
	var probes []probe
	for _, end := range g.ends {
		probes = append(probes, probe{0.995 * end.T, 0.8 * end.P, 1.1 * end.P}, probe{1.002 * end.T, 0.9 * end.P, 1.2 * end.P})
	}
	for _, T := range spaced(g.coldest, 0.98*min(g.critical[0].T, g.critical[1].T), 5, false)[1:] {
		first, okFirst := fluids.vaporPressure(0, T)
		if second, ok := fluids.vaporPressure(1, T); ok && okFirst {
			probes = append(probes, probe{T, 0.9 * max(first, second), 1.05 * (first + second)}, probe{T, 0.2 * min(first, second), 1.01 * min(first, second)})
		}
	}
	type traced struct {
		kind eventKind
		line []Point
	}
	var lines []traced
	for _, p := range probes {
		for _, e := range fluids.eventsIn(p.T, p.low, p.high) {
			known := slices.ContainsFunc(lines, func(l traced) bool { return l.kind == e.kind && l.line[0].T <= p.T && p.T <= l.line[len(l.line)-1].T })
			if known || e.kind != azeotrope && e.kind != threePhases {
				continue
			}
			colder := fluids.followEvent(e, -1, g.coldest)
			slices.Reverse(colder)
			lines = append(lines, traced{e.kind, slices.Concat(colder, []Point{e.at}, fluids.followEvent(e, 1, g.coldest))})
		}
	}
	g.current = none
	reached := make([]bool, len(g.ends))
	for _, l := range lines {
		if l.kind == azeotrope {
			g.addAzeotropes(l.line, func(T float64) bool {
				return slices.ContainsFunc(lines, func(l traced) bool { return l.kind == threePhases && l.line[0].T <= T && T <= l.line[len(l.line)-1].T })
			})
		} else {
			g.addThreeFluids(slices.Clone(l.line), reached)
		}
	}
	for i, end := range g.ends {
		if !reached[i] && !g.hidden(end) {
			g.d.lost("L-L-V line", end)
		}
	}
}

// addAzeotropes adds a line that may end at a pure component, at the critical locus, or where the liquid splits.
func (g *projection) addAzeotropes(line []Point, splits func(T float64) bool) {
	incomplete := false
	for _, tip := range []Point{line[0], line[len(line)-1]} {
		critical := slices.ContainsFunc(g.d.Curves, func(c Curve) bool {
			return c.Role == Boundary && slices.ContainsFunc(c.Points, func(p Point) bool { return math.Abs(p.T/tip.T-1) < 0.01 && math.Abs(p.X-tip.X) < 0.1 })
		})
		if !critical && min(tip.X, 1-tip.X) > closed && tip.T > 1.01*g.coldest && !splits(tip.T) && !g.hidden(tip) {
			g.d.lost("line of azeotropes", tip)
			incomplete = true
		}
	}
	g.addFluidLine("azeotrope", Boundary, line, incomplete)
	g.d.find("azeotropes from %s to %s", g.d.describe(line[0]), g.d.describe(line[len(line)-1]))
}

// addThreeFluids joins each tip of a line to the critical end point beside it, where two of its
// phases became too alike to tell apart.
func (g *projection) addThreeFluids(line []Point, reached []bool) {
	incomplete := false
	for range 2 {
		slices.Reverse(line)
		tip := line[len(line)-1]
		if i := slices.IndexFunc(g.ends, func(end Point) bool { return math.Abs(end.T/tip.T-1) < 0.005 }); i >= 0 {
			line, reached[i] = append(line, g.ends[i]), true
		} else if tip.T > 1.01*g.coldest && !g.hidden(tip) {
			g.d.lost("L-L-V line", tip)
			incomplete = true
		}
	}
	g.addFluidLine("L-L-V line", ThreePhase, line, incomplete)
}

func (b *binary) eventsIn(T, low, high float64) []event {
	values := spaced(low, high, 4, true)
	for i := range b.names {
		if P, ok := b.vaporPressure(i, T); ok {
			values = append(values, P*(1-aside), P*(1+aside))
		}
	}
	return cut(merged(low, high, values), func(P float64) level { return b.level(T, P) }).events
}

// followEvent finds the same event on one isotherm after another, each near the pressure that the
// last two predict, until it is gone.
func (b *binary) followEvent(from event, direction, coldest float64) (line []Point) {
	last, slope := from.at, 7*from.at.T // of -ln P in 1/T
	for stride := 0.002; stride > 2e-4 && last.T > coldest; {
		T := max(coldest, last.T*(1+direction*stride))
		P, window := last.P*math.Exp(slope*(1/last.T-1/T)), 1+15*stride
		if len(line) > 0 {
			window = 1.002 + stride
		}
		events := b.eventsIn(T, P/window, P*window)
		i := slices.IndexFunc(events, func(e event) bool { return e.kind == from.kind })
		if i < 0 {
			stride /= 3
			continue
		}
		next := events[i].at
		last, slope, line = next, math.Log(next.P/last.P)/(1/last.T-1/T), append(line, next)
		stride = min(2*stride, 0.025)
	}
	return line
}
