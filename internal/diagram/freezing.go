package diagram

import (
	"math"
	"slices"

	"github.com/thermofit/thermofit/thermo/eos"
	"github.com/thermofit/thermofit/thermo/equilibrium"
)

// obstacle is what ends a solid-liquid-vapour line.
type obstacle int

const (
	noObstacle obstacle = iota
	otherSolid
	secondLiquid
	tooCold
	tooHigh
	noSolution
)

// solidLines follows each solid's three-phase line from its triple point. Where only one of them
// reaches the eutectic, the other solid has a second branch that rises from there.
func (g *projection) solidLines() {
	var eutectic *equilibrium.State
	var short []*crystal
	for _, c := range g.solids {
		states, end := g.fromTriplePoint(c)
		if len(states) == 0 {
			g.d.lost("S-L-V line of solid "+c.name, Point{c.Model.Melting(), none, none, none})
			continue
		}
		if g.addSolidLine(c, states, end); end == otherSolid {
			eutectic = &states[len(states)-1]
			g.d.find("the S-L-V line of solid %s is unbroken from its triple point to the eutectic", c.name)
		} else {
			short = append(short, c)
		}
	}
	if eutectic == nil {
		return
	}
	g.d.mark("quadruple point S-S-L-V, eutectic", pointOf(*eutectic))
	for _, c := range short {
		states, end := g.march(c, *eutectic, math.Log(eutectic.T), 0.005, func(lnT float64, state *equilibrium.State) bool {
			state.T = math.Exp(lnT)
			return g.threePhaseAtT(c, state)
		})
		g.addSolidLine(c, states, end)
	}
	g.twoSolidLines(*eutectic)
}

func pointOf(s equilibrium.State) Point { return Point{s.T, s.P, s.X[0], s.Y[0]} }

func clone(s equilibrium.State) equilibrium.State {
	s.X, s.Y = slices.Clone(s.X), slices.Clone(s.Y)
	return s
}

func (b *binary) threePhaseAtT(c *crystal, state *equilibrium.State) bool {
	b.setT(state.T)
	_, ok := b.solver.ThreePhase(c.Solid, state, equilibrium.Pressure)
	return ok
}

// fromTriplePoint steps in the liquid's composition, since neither T nor P need be monotonic along the line.
func (g *projection) fromTriplePoint(c *crystal) ([]equilibrium.State, obstacle) {
	T := c.Model.Melting()
	P, ok := g.vaporPressure(c.Index, T)
	if !ok {
		return nil, noSolution
	}
	triple := equilibrium.State{T: T, P: P, X: fractions(pure(c.Index)), Y: fractions(pure(c.Index))}
	const start = -70 // ln of the other component's share: the eutectic may hold no more than a trace
	return g.march(c, triple, start, 2, func(u float64, state *equilibrium.State) bool {
		state.P, state.X[c.Index], state.X[1-c.Index] = none, 1/(1+math.Exp(u)), 1/(1+math.Exp(-u))
		_, ok := g.solver.ThreePhase(c.Solid, state, equilibrium.Temperature)
		g.current = none
		return ok
	})
}

// march raises a variable in steps of at most longest, and closes in on whatever stops the line.
func (g *projection) march(c *crystal, from equilibrium.State, at, longest float64, solve func(float64, *equilibrium.State) bool) ([]equilibrium.State, obstacle) {
	states, end := []equilibrium.State{from}, noSolution
	for stride, free := longest, true; stride > 1e-7*longest && len(states) < 3000; {
		last := states[len(states)-1]
		next, found := clone(last), noSolution
		if solve(at+stride, &next) {
			found = g.obstacleAt(c, next)
		}
		if found != noObstacle {
			end, free = found, found == noSolution
		}
		if found != noObstacle || math.Abs(next.T/last.T-1) > 0.01 || math.Abs(next.P-last.P) > 0.05*last.P+1e3 || math.Abs(next.X[0]-last.X[0]) > 0.02 {
			stride /= 2
			continue
		}
		if at, states = at+stride, append(states, next); free {
			stride = min(1.5*stride, longest)
		}
	}
	return states, end
}

func (g *projection) obstacleAt(c *crystal, s equilibrium.State) obstacle {
	switch {
	case s.T < g.coldest:
		return tooCold
	case s.P > highestPressure:
		return tooHigh
	case g.freezes(s.T, s.P*(1+aside), s.X, c):
		return otherSolid
	}
	split, ok := g.solver.Flash(s.P*(1+aside), s.X)
	if ok && len(split.Phases) == 2 && split.Phases[1].Kind == eos.Liquid && !nearlyCritical(s) || g.condensed(s) {
		return secondLiquid
	}
	return noObstacle
}

func nearlyCritical(s equilibrium.State) bool {
	return math.Abs(math.Log(s.X[0]*s.Y[1]/(s.X[1]*s.Y[0]))) < 0.25
}

// condensed reports whether a state's "vapour" has become a liquid on the way.
func (g *projection) condensed(s equilibrium.State) bool {
	g.fluid.SetT(s.T)
	scratch := make([]float64, 2)
	stable, _ := g.fluid.LnPhi(s.P*(1-aside), s.Y, eos.Stable, scratch)
	return stable < 2.5*g.fluid.Covolume(s.Y) && s.T < min(g.critical[0].T, g.critical[1].T)
}

func (g *projection) addSolidLine(c *crystal, states []equilibrium.State, end obstacle) {
	name := "S-L-V line of solid " + c.name
	var line []Point
	for i, s := range states {
		for _, T := range c.transitions {
			if corner := clone(s); i > 0 && (states[i-1].T-T)*(s.T-T) < 0 {
				if corner.T = T; g.threePhaseAtT(c, &corner) {
					line = append(line, pointOf(corner))
					g.d.mark("quadruple point S-S-L-V, two forms of "+c.name, pointOf(corner))
				}
			}
		}
		line = append(line, pointOf(s))
	}
	last := line[len(line)-1]
	curve := g.d.add("S-L-V, "+c.name, ThreePhase, line...)
	switch {
	case end == secondLiquid && math.Abs(last.T/g.twoLiquids-1) > 1e-4:
		g.twoLiquids = last.T
		g.d.mark("quadruple point S-L-L-V", last)
		g.d.find("the S-L-L line that rises from that point is not calculated")
	case end == noSolution && nearlyCritical(states[len(states)-1]):
		g.d.mark("critical end point beside solid", last)
	case end == noSolution:
		curve.Incomplete = true
		g.d.lost(name, last)
	}
}

// twoSolidLines draws the lines on which both solids meet the liquid, above the eutectic, and the vapour, below it.
func (g *projection) twoSolidLines(eutectic equilibrium.State) {
	// saturated returns the fluid beside the second solid, and whether the first freezes out of it.
	saturated := func(T, P float64, root eos.Phase) (x float64, freezes, ok bool) {
		g.setT(T)
		state := equilibrium.State{T: T, P: P, X: fractions(0.5), Y: fractions(0.5)}
		other := clone(state)
		_, ok = g.solver.Freeze(g.solids[1].Solid, &state, root, equilibrium.Composition)
		_, okOther := g.solver.Freeze(g.solids[0].Solid, &other, root, equilibrium.Composition)
		if root == eos.Vapor {
			state.X, other.X = state.Y, other.Y
		}
		return state.X[0], ok && okOther && other.X[0]*state.X[1] < state.X[0]*other.X[1], ok
	}
	var melting []Point
	for _, P := range spaced(eutectic.P, highestPressure, 25, true) {
		T := edge(0.7*eutectic.T, 1.3*eutectic.T, func(T float64) bool { _, freezes, _ := saturated(T, P, eos.Liquid); return freezes })
		x, freezes, _ := saturated(T, P, eos.Liquid)
		if !freezes {
			g.d.lost("S-S-L line", Point{eutectic.T, P, none, none})
			break
		}
		melting = append(melting, Point{T, P, x, none})
	}
	g.d.add("S-S-L line", ThreePhase, melting...)

	// So cold a vapour is nearly ideal: its pressure is close to the sum of the sublimation pressures.
	var subliming []Point
	for _, T := range spaced(eutectic.T, g.coldest, 30, false) {
		first, okFirst := g.sublimationPressure(g.solids[0], T)
		second, okSecond := g.sublimationPressure(g.solids[1], T)
		if !okFirst || !okSecond {
			g.d.lost("S-S-V line", Point{T, none, none, none})
			break
		}
		y := []float64{first / (first + second), second / (first + second)}
		P := first + second
		for range 8 {
			for i, c := range g.solids {
				y[i] *= math.Exp(-g.vaporSupersaturation(c, T, P, y))
			}
			sum := y[0] + y[1]
			P, y[0], y[1] = P*sum, y[0]/sum, y[1]/sum
		}
		subliming = append(subliming, Point{T, P, none, y[0]})
	}
	g.d.add("S-S-V line", ThreePhase, subliming...)
}

func (g *projection) vaporSupersaturation(c *crystal, T, P float64, y []float64) float64 {
	vapor, liquid := make([]float64, 2), make([]float64, 2)
	g.fluid.SetT(T)
	g.fluid.LnPhi(P, y, eos.Vapor, vapor)
	g.fluid.LnPhi(P, fractions(pure(c.Index)), eos.Liquid, liquid)
	return math.Log(y[c.Index]) + vapor[c.Index] - liquid[c.Index] - c.Model.LnRatio(T, P)
}
