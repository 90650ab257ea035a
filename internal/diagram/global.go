package diagram

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/thermofit/thermofit/thermo/equilibrium"
)

// projection is a binary's P-T diagram while it is being drawn.
type projection struct {
	*binary
	d        *Diagram
	coldest  float64
	critical [2]Point
	ends     []Point // where a critical line meets a third fluid

	twoLiquids float64 // T of the latest quadruple point with two liquids, which two lines may reach
}

// global draws the pure components' lines, the critical lines, the three-phase lines and the points where they meet.
func (b *binary) global(samples []sample) *Diagram {
	g := &projection{binary: b, d: b.newDiagram(Global, "", b.String()+": global phase diagram")}
	var starts [2]r3.Vec
	for i := range starts {
		starts[i], g.critical[i] = b.pureCritical(i)
	}
	g.coldest = 0.4 * min(g.critical[0].T, g.critical[1].T)
	if len(b.solids) == 2 {
		g.coldest = 0.7 * min(b.solids[0].Model.Melting(), b.solids[1].Model.Melting())
	}
	g.criticalLines(starts)
	g.fluidLines()
	g.solidLines()
	for i := range starts {
		g.pureLines(i)
	}
	b.creditSolids(g.d, 0)
	for _, kind := range []struct{ kind, name string }{{"vle", "measured liquid and vapour"}, {"lle", "measured liquids"}, {"solid", "measured beside solid"}} {
		var points []Point
		for _, s := range samples {
			if s.kind == kind.kind && s.P > 0 {
				points = append(points, s.Point)
			}
		}
		g.d.add(kind.name, Measured, points...)
	}
	return g.d
}

func (g *projection) pureLines(i int) {
	name, critical, c := g.names[i], g.critical[i], g.solidOf(i)
	line := func(what string, temperatures []float64, pressure func(T float64) (float64, bool)) (points []Point) {
		for _, T := range temperatures {
			P, ok := pressure(T)
			if !ok {
				g.d.lost(what+" line of "+name, Point{T, none, pure(i), none})
				break
			}
			points = append(points, Point{T, P, pure(i), none})
		}
		g.d.add(name+" "+what, Pure, points...).Group = name
		return points
	}
	lowest := g.coldest
	if c != nil {
		lowest = c.Model.Melting()
	}
	saturation := line("saturation", spaced(lowest, critical.T, 120, false), func(T float64) (float64, bool) { return g.vaporPressure(i, T) })
	g.d.add("pure critical point", Landmark, critical)
	if c == nil || len(saturation) == 0 {
		return
	}
	triple := saturation[0]
	g.d.add("triple point", Landmark, triple)
	var melting []Point
	for _, P := range spaced(triple.P, highestPressure, 40, true) {
		melting = append(melting, Point{edge(triple.T/2, 2*triple.T, func(T float64) bool { return c.Model.LnRatio(T, P) < 0 }), P, pure(i), none})
	}
	g.d.add(name+" melting", Pure, melting...).Group = name
	line("sublimation", spaced(triple.T*(1-aside), g.coldest, 80, false), func(T float64) (float64, bool) { return g.sublimationPressure(c, T) })
	for _, T := range c.transitions {
		if P, ok := g.sublimationPressure(c, T); ok && T > g.coldest {
			g.d.add(name+" solid-solid", Pure, Point{T, P, pure(i), none}, Point{T, highestPressure, pure(i), none}).Group = name
			g.d.add("triple point", Landmark, Point{T, P, pure(i), none})
		}
	}
}

// criticalLines follows the lines from both pure critical points and from high pressure, and names
// the type of van Konynenburg and Scott that they make.
func (g *projection) criticalLines(starts [2]r3.Vec) {
	heavy := 0
	if g.critical[1].T > g.critical[0].T {
		heavy = 1
	}
	follow := func(name string, guess, direction r3.Vec, from ...Point) ending {
		line, end := g.criticalLine(guess, direction, g.coldest)
		line = append(from, line...)
		last := g.criticalPoint(guess)
		if len(line) > 0 {
			last = line[len(line)-1]
		}
		switch end {
		case atPure:
			line = append(line, g.critical[1-int(math.Round(last.X))])
		case atThirdPhase:
			last = g.boiling(last)
			line[len(line)-1] = last
			if g.ends = append(g.ends, last); !g.hidden(last) {
				g.d.mark("critical end point", last)
			}
		case notFollowed:
			g.d.lost(name, last)
		}
		g.addFluidLine(name, Boundary, line, end == notFollowed)
		return end
	}
	fromPure := func(i int) ending {
		return follow("critical locus", starts[i], r3.Vec{X: -starts[i].X}, g.critical[i])
	}
	main, light, liquids := fromPure(heavy), atPure, false
	if main != atPure {
		light = fromPure(1 - heavy)
	}
	if guess, found := g.liquidCritical(g.coldest, g.critical[heavy].T); found && main != offScale {
		liquids = true
		light = max(light, follow("liquid-liquid critical line", guess, r3.Vec{Z: 1}))
	}
	types := map[ending][2]string{atPure: {"I", "II"}, atThirdPhase: {"V", "IV"}, offScale: {"III", "III"}}
	if main != notFollowed && light != notFollowed {
		name := types[main][0]
		if liquids {
			name = types[main][1]
		}
		g.d.Findings = slices.Insert(g.d.Findings, 0, "the fluids are of type "+name+" (van Konynenburg and Scott), judged down to "+g.d.describe(Point{g.coldest, none, none, none}))
	}
}

// boiling corrects the pressure of a critical end point of two liquids to their bubble pressure: so
// stiff a fluid turns the least error in its volume into a large one in pressure.
func (g *projection) boiling(end Point) Point {
	g.setT(end.T)
	state := equilibrium.State{T: end.T, P: none, X: fractions(end.X), Y: fractions(none)}
	if _, ok := g.solver.Bubble(&state, equilibrium.Pressure); ok && math.Abs(state.P-end.P) < 1e6 && math.Abs(state.Y[0]-end.X) > closed {
		end.P = state.P
	}
	return end
}

func (g *projection) hidden(p Point) bool { return g.freezes(p.T, p.P, fractions(p.X), nil) }

// addFluidLine adds a line of fluids, as metastable wherever a solid would freeze out of them.
func (g *projection) addFluidLine(name string, role Role, line []Point, incomplete bool) {
	for len(line) > 0 {
		hidden, n := g.hidden(line[0]), 1
		for n < len(line) && g.hidden(line[n]) == hidden {
			n++
		}
		curve := g.d.add(name, role, line[:min(n+1, len(line))]...)
		if curve.Incomplete, curve.Group = incomplete && n == len(line), name; hidden {
			curve.Name, curve.Role = name+", metastable", Metastable
		}
		line = line[n:]
	}
}
