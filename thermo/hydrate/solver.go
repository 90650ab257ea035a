package hydrate

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/thermofit/thermofit/internal/cacheline"
	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/params"
)

// Unknown is the variable that a Solver finds.
type Unknown int

// The choices.
const (
	Pressure    Unknown = iota // the lowest at which the hydrate is stable, at a given T
	Temperature                // the highest, at a given P
)

func (u Unknown) known(p *Point) float64 {
	if u == Pressure {
		return p.T
	}
	return p.P
}

func (u Unknown) conditions(known, unknown float64) (T, P float64) {
	if u == Pressure {
		return known, unknown
	}
	return unknown, known
}

// Point is where to solve. Its value of the unknown only shortens the search, and may be NaN.
type Point struct {
	T, P         float64   // K, Pa
	Gas, Aqueous []float64 // mole fractions in the System's order; the aqueous ones are free of gas
}

func (p *Point) compositionKey() string {
	var key []byte
	for _, fraction := range slices.Concat(p.Gas, p.Aqueous) {
		key = binary.LittleEndian.AppendUint64(key, math.Float64bits(fraction))
	}
	return string(key)
}

// Solver finds where the hydrate of a System dissociates, at each of a fixed list of points.
// Its answers depend on the points and the parameters' values alone.
type Solver struct {
	system     System
	unknown    Unknown
	points     []Point
	guests     []guest
	candidates []candidate
	fluids     *fluids

	tabulator *tabulator
	tables    []*table // by point, once a shortcut has been allowed
	tabulated bool

	// The point in hand, and the fluids there at the unknown's value at.
	point          *Point
	table          *table
	known, at      float64
	values, slopes state
	shifted        state
	outcome        outcome
}

// outcome is the end of a search. Without a solution, value is where it came closest.
type outcome struct {
	failure
	candidate  int
	value, gap float64
	nearMiss   bool // the root seems to lie just beyond the fluids' range
}

type failure int

const (
	solved failure = iota
	neverStable
	alwaysStable
	noFluids
	undefined
	notConverged
)

// gapScale makes a gap of order one when far off: Δμ/RT changes by about 0.15 for a factor e in P, or for 10 K.
const gapScale = 7

func unsolved(why failure, candidate int, value, instability float64) outcome {
	return outcome{failure: why, candidate: candidate, value: value, gap: gapScale * math.Abs(instability)}
}

// NewSolver reads the models' parameters from the store. It keeps the points, which must not change.
// Its errors are *params.Error.
func NewSolver(store *params.Store, model thermo.Model, system System, unknown Unknown, points []Point) (*Solver, error) {
	if err := system.check(store); err != nil {
		return nil, err
	}
	s := &Solver{system: system, unknown: unknown, points: points, guests: system.guests(store)}
	var err error
	if s.candidates, err = system.candidates(store, model.Hydrate, s.guests); err != nil {
		return nil, err
	}
	used := params.Range{Min: math.Inf(1)}
	for _, p := range points {
		if !math.IsNaN(p.T) {
			used = params.Range{Min: min(used.Min, p.T), Max: max(used.Max, p.T)}
		}
	}
	if s.fluids, err = newFluids(store, model, system, s.guests, used); err != nil {
		return nil, err
	}
	width := len(s.guests) + 1
	s.tabulator = newTabulator(s.fluids, unknown, width)
	s.values, s.slopes, s.shifted = cacheline.Floats(width), cacheline.Floats(width), cacheline.Floats(width)
	return s, nil
}

// Prepare must be called first, and after any parameter has changed. Without exact, the answers may
// come from interpolation, and are then within 1e-6 of the exact ones.
func (s *Solver) Prepare(exact bool) {
	for _, c := range s.candidates {
		c.prepare(exact)
	}
	s.fluids.prepare()
	if s.tabulated = !exact && !s.fluids.fitted; s.tabulated && s.tables == nil {
		s.tables = s.tabulator.share(s.points)
	}
}

// Solve returns the unknown at a point. Without a converged solution it returns false, and a
// gap >= 0 that shrinks as the model comes closer to having one.
func (s *Solver) Solve(point int) (value, gap float64, ok bool) {
	s.point, s.table = &s.points[point], nil
	if s.known = s.unknown.known(s.point); s.tabulated {
		s.table = s.tables[point]
	}
	s.outcome = s.search()
	// A band ends where the fluids do for any of its rows, which may be just short of this row's root.
	if s.outcome.failure != solved && s.table != nil && s.table.isBand() && (s.unknown == Temperature || s.outcome.nearMiss) {
		s.table = nil
		s.outcome = s.search()
	}
	if s.outcome.failure != solved {
		return math.NaN(), s.outcome.gap, false
	}
	return s.outcome.value, 0, true
}

func (s *Solver) search() outcome {
	s.at = math.NaN()
	switch start, found := s.start(); {
	case !found:
		return outcome{failure: noFluids, gap: gapScale}
	case s.unknown == Pressure:
		return s.lowestPressure(start)
	default:
		return s.highestTemperature(start)
	}
}

// start returns a value of the unknown at which the fluids exist: the point's own, or an edge of the
// axis as near as can be to usual hydrate conditions.
func (s *Solver) start() (float64, bool) {
	hint, usual, axis := s.point.P, 3e6, s.tabulator.axis
	if s.unknown == Temperature {
		hint, usual = s.point.T, 280
	}
	if hint >= axis[0] && hint <= axis[len(axis)-1] && s.moveTo(hint) {
		return hint, true
	}
	middle := s.tabulator.interval(usual)
	for distance := range axis {
		for _, i := range [...]int{middle - distance, middle + 1 + distance} {
			if i >= 0 && i < len(axis) && s.moveTo(axis[i]) {
				return axis[i], true
			}
		}
	}
	return 0, false
}

// difference is the step in ln P where no analytic derivative is at hand.
const difference = 1e-6

// moveTo sets the fluids' values at u, and their slopes when u is a pressure.
func (s *Solver) moveTo(u float64) bool {
	if u == s.at {
		return true
	}
	s.at = math.NaN()
	var p *panel
	if s.table != nil {
		if p = s.tabulator.find(s.table, u); p == nil {
			return false
		}
	}
	T, P := s.unknown.conditions(s.known, u)
	if p != nil && p.status == smooth {
		s.tabulator.read(s.table, p, s.known, u, s.values, s.slopes)
	} else if !s.calculate(T, P) {
		return false
	}
	if solution := s.fluids.fittedSolution; solution != nil {
		if slope := solution.add(T, P, s.point.Aqueous, s.values); solution.promoter >= 0 {
			*s.slopes.promoter() = slope
		}
	}
	s.at = u
	return true
}

func (s *Solver) calculate(T, P float64) bool {
	if !s.fluids.calculate(T, P, s.point, s.values) {
		return false
	}
	if s.unknown == Temperature {
		return true
	}
	for _, step := range [...]float64{difference, -difference} {
		if s.fluids.calculate(T, P*(1+step), s.point, s.slopes) {
			for i, value := range s.values {
				s.slopes[i] = (s.slopes[i] - value) / step
			}
			return true
		}
	}
	return false
}

// reach returns how far the fluids exist on the way from inside to outside.
func (s *Solver) reach(inside, outside float64) float64 {
	if s.table != nil {
		if edge := s.tabulator.reach(s.table, inside, outside); edge != outside {
			return edge
		}
	}
	return lastWhere(s.moveTo, inside, outside)
}

// instability returns the chemical potential of water in a hydrate, less that in the more stable of
// the liquid and ice, over RT. The hydrate is stable where it is negative.
func (s *Solver) instability(candidate int) (value float64, ice bool) {
	T, P := s.unknown.conditions(s.known, s.at)
	overLiquid, overIce := s.candidates[candidate].potential(T, P, s.values.fugacities())
	overLiquid -= *s.values.lnWater()
	return max(overLiquid, overIce), overIce > overLiquid
}

// mostStable returns the candidate to try first.
func (s *Solver) mostStable() (best int) {
	if len(s.candidates) == 1 {
		return 0
	}
	lowest := math.Inf(1)
	for c := range s.candidates {
		if value, _ := s.instability(c); value < lowest {
			best, lowest = c, value
		}
	}
	return best
}

// prevailing returns which of two structures' outcomes holds for the point.
func (s *Solver) prevailing(a, b outcome) outcome {
	// A structure without an answer leaves the point without one; one that is never stable does not matter.
	rank := func(o outcome) int {
		return [...]int{neverStable: 0, solved: 1, alwaysStable: 2, notConverged: 3, undefined: 3, noFluids: 3}[o.failure]
	}
	var second bool
	switch {
	case rank(a) != rank(b):
		second = rank(b) > rank(a)
	case a.failure == solved:
		second = b.value < a.value == (s.unknown == Pressure)
	default:
		second = b.gap < a.gap == (a.failure == neverStable)
	}
	if second {
		return b
	}
	return a
}
