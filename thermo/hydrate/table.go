package hydrate

import (
	"math"
	"slices"

	"github.com/thermofit/thermofit/internal/cacheline"
)

// table interpolates the fluids' state along the unknown, T or P, for one composition. The other
// variable has one value or, where many rows can share the work, a narrow band of them.
//
// The panels have fixed edges and are filled when first needed, so an answer never depends on which
// were asked for before. One whose polynomials miss the tolerance is halved; at a change of phase the
// last halves are left to the exact path.
type table struct {
	point  *Point    // its compositions
	knowns []float64 // one value, or the lobatto points of a band
	roots  []*panel  // one for each interval of the axis
}

func (t *table) isBand() bool { return len(t.knowns) > 1 }

type panel struct {
	from, to float64 // where the fluids exist; empty if from > to
	status   panelStatus
	depth    uint8

	centre, stretch float64      // t = (u - centre)·stretch
	terms           []polynomial // for each value of a state; in a band, for each power of the known variable too
	halves          *[2]panel
}

type panelStatus uint8

const (
	unfilled panelStatus = iota
	smooth
	halved
	rough
)

const (
	panelTolerance = 1e-8 // on ln a_w, and on a fugacity relative to its size
	deepestPanel   = 6
	edgeBisections = 10
)

// The edges of the panels. Their ends bound every search.
var (
	pressureAxis = []float64{1, 1e2, 1e3, 1e4, 1e5, 4e5, 1e6, 2.2e6, 4.5e6, 8e6, 12e6, 17e6, 25e6, 40e6, 70e6, 1.2e8, 2e8, 3e8, 4.5e8, 7e8, 1e9, 1.4e9, 2e9}

	temperatureAxis = func() (edges []float64) {
		for T := 120.0; T <= 400; T += 10 {
			edges = append(edges, T)
		}
		return edges
	}()
)

// tabulator fills and reads the tables of one solver.
type tabulator struct {
	fluids  *fluids
	unknown Unknown
	axis    []float64
	scratch state
	samples []polynomial
	last    int // the interval last asked for, where the next search starts

	// A band's panel, at the known value of the row in hand.
	collapsed     []polynomial
	collapsedFrom *panel
	collapsedAt   float64
}

func newTabulator(f *fluids, unknown Unknown, width int) *tabulator {
	t := &tabulator{fluids: f, unknown: unknown, axis: pressureAxis, scratch: cacheline.Floats(width), collapsed: cacheline.Make[polynomial](width)}
	if unknown == Temperature {
		t.axis = temperatureAxis
	}
	return t
}

func (t *tabulator) calculate(tab *table, known, u float64) bool {
	T, P := t.unknown.conditions(known, u)
	return t.fluids.calculate(T, P, tab.point, t.scratch)
}

// exists reports whether the fluids exist at u, at both ends of a band.
func (t *tabulator) exists(tab *table, u float64) bool {
	last := len(tab.knowns) - 1
	return t.calculate(tab, tab.knowns[0], u) && (last == 0 || t.calculate(tab, tab.knowns[last], u))
}

// interval returns the index of the axis's interval that holds u.
func (t *tabulator) interval(u float64) int {
	for t.last > 0 && u < t.axis[t.last] {
		t.last--
	}
	for t.last < len(t.axis)-2 && u >= t.axis[t.last+1] {
		t.last++
	}
	return t.last
}

// root returns an interval's panel, cut back to where the fluids exist.
func (t *tabulator) root(tab *table, interval int) *panel {
	if tab.roots[interval] != nil {
		return tab.roots[interval]
	}
	p := &panel{from: t.axis[interval], to: t.axis[interval+1]}
	exists := func(u float64) bool { return t.exists(tab, u) }
	switch low, high := exists(p.from), exists(p.to); {
	case low && high:
	case low:
		p.to = lastWhere(exists, p.from, p.to)
	case high:
		p.from = lastWhere(exists, p.to, p.from)
	default:
		p.from, p.to = p.to, p.from
	}
	tab.roots[interval] = p
	return p
}

// lastWhere returns a value close to where a condition stops holding, on the way from inside to outside.
func lastWhere(holds func(float64) bool, inside, outside float64) float64 {
	for range edgeBisections {
		if middle := math.Sqrt(inside * outside); holds(middle) {
			inside = middle
		} else {
			outside = middle
		}
	}
	return inside
}

// reach returns how far the table extends from inside towards outside.
func (t *tabulator) reach(tab *table, inside, outside float64) float64 {
	first, last := t.interval(inside), t.interval(outside)
	if outside > inside {
		for i := first; i <= last && t.root(tab, i).from <= inside; i++ {
			inside = max(inside, min(t.root(tab, i).to, outside))
		}
		return inside
	}
	for i := first; i >= last && t.root(tab, i).to >= inside; i-- {
		inside = min(inside, max(t.root(tab, i).from, outside))
	}
	return inside
}

// find returns the smooth or rough panel that holds u, or nil where the fluids do not exist.
func (t *tabulator) find(tab *table, u float64) *panel {
	p := t.root(tab, t.interval(u))
	if u < p.from || u > p.to {
		return nil
	}
	for {
		switch p.status {
		case unfilled:
			t.fill(tab, p)
		case halved:
			if u < p.centre {
				p = &p.halves[0]
			} else {
				p = &p.halves[1]
			}
		default:
			return p
		}
	}
}

func (t *tabulator) fill(tab *table, p *panel) {
	p.centre, p.stretch = (p.from+p.to)/2, 2/(p.to-p.from)
	switch {
	case p.to > p.from && t.sample(tab, p) && t.accurate(tab, p):
		p.status, p.terms = smooth, t.interpolate(len(tab.knowns))
	case p.to > p.from && p.depth < deepestPanel:
		p.status, p.halves = halved, &[2]panel{{from: p.from, to: p.centre, depth: p.depth + 1}, {from: p.centre, to: p.to, depth: p.depth + 1}}
	default:
		p.status = rough
	}
}

// sample leaves samples[value·knowns + known][point along the axis].
func (t *tabulator) sample(tab *table, p *panel) bool {
	knowns := len(tab.knowns)
	t.samples = slices.Grow(t.samples[:0], len(t.scratch)*knowns)[:len(t.scratch)*knowns]
	for k, known := range tab.knowns {
		for i, x := range lobatto {
			if !t.calculate(tab, known, min(max(p.centre+x/p.stretch, p.from), p.to)) {
				return false
			}
			for v, value := range t.scratch {
				t.samples[v*knowns+k][i] = value
			}
		}
	}
	return true
}

func (t *tabulator) accurate(tab *table, p *panel) bool {
	knowns := len(tab.knowns)
	for v := range t.scratch {
		samples := t.samples[v*knowns : (v+1)*knowns]
		// A fugacity's size is that at the smaller end; one that vanishes there is measured by its rise.
		low, high := min(samples[0][0], samples[0][degree]), max(samples[0][0], samples[0][degree])
		allowed := panelTolerance * max(low, min(high*p.from/p.to, high/10))
		if v == len(t.scratch)-1 {
			allowed = panelTolerance / 10 // ln a_w weighs about ten times as much as ln f
		}
		for k := range samples {
			if !(tail(&samples[k]) <= allowed) || knowns > 1 && !(tail(across(samples, k)) <= allowed) {
				return false
			}
		}
	}
	return true
}

// across returns the i-th entry of each polynomial of a band.
func across(band []polynomial, i int) *polynomial {
	var column polynomial
	for k := range column {
		column[k] = band[k][i]
	}
	return &column
}

// interpolate turns the samples into terms. In a band, terms[value·knowns + i] is the coefficient of
// the i-th power along the axis, as a polynomial in the known variable.
func (t *tabulator) interpolate(knowns int) []polynomial {
	terms := make([]polynomial, len(t.samples))
	for i := range terms {
		terms[i] = through(&t.samples[i])
	}
	if knowns > 1 {
		copy(t.samples, terms)
		for i := range terms {
			terms[i] = through(across(t.samples[i-i%knowns:], i%knowns))
		}
	}
	return terms
}

// read writes the state at u from a smooth panel, and its derivatives by ln u.
func (t *tabulator) read(tab *table, p *panel, known, u float64, values, slopes state) {
	terms := p.terms
	if tab.isBand() {
		terms = t.collapse(tab, p, known)
	}
	x, scale := (u-p.centre)*p.stretch, u*p.stretch
	for v := range terms {
		value, slope := terms[v].at(x)
		values[v], slopes[v] = value, slope*scale
	}
}
