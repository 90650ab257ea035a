package hydrate

import (
	"math"
	"slices"
)

// A band pays off in a table of many rows, when it serves well more of them than it has points.
const (
	rowsForBands = 2000
	rowsPerBand  = 30
)

// share returns each point's table. Points with the same composition share one if they have the same
// known value, or crowd a band.
func (t *tabulator) share(points []Point) []*table {
	type key struct {
		composition string
		from, to    float64
	}
	keys, crowds := make([]key, len(points)), map[key]int{}
	for i := range points {
		p := &points[i]
		if i > 0 && slices.Equal(p.Gas, points[i-1].Gas) && slices.Equal(p.Aqueous, points[i-1].Aqueous) {
			keys[i].composition = keys[i-1].composition
		} else {
			keys[i].composition = p.compositionKey()
		}
		keys[i].from, keys[i].to = t.band(t.unknown.known(p))
		crowds[keys[i]]++
	}
	tables, byKey := make([]*table, len(points)), map[key]*table{}
	for i, k := range keys {
		if len(points) < rowsForBands || crowds[k] < rowsPerBand {
			k.from = t.unknown.known(&points[i])
			k.to = k.from
		}
		if byKey[k] == nil {
			byKey[k] = newTable(&points[i], k.from, k.to, len(t.axis)-1)
		}
		tables[i] = byKey[k]
	}
	return tables
}

// band returns the 2 K, or the quarter of an octave in P, around a known value.
func (t *tabulator) band(known float64) (from, to float64) {
	if t.unknown == Pressure {
		from = 2 * math.Floor(known/2)
		return from, from + 2
	}
	quarter := math.Floor(4 * math.Log2(known))
	return math.Exp2(quarter / 4), math.Exp2((quarter + 1) / 4)
}

func newTable(p *Point, from, to float64, intervals int) *table {
	t := &table{point: p, knowns: []float64{from}, roots: make([]*panel, intervals)}
	if to > from {
		for _, x := range lobatto[1:] {
			t.knowns = append(t.knowns, from+(to-from)*(x+1)/2)
		}
	}
	return t
}

// collapse returns a band's polynomials at one known value.
func (t *tabulator) collapse(tab *table, p *panel, known float64) []polynomial {
	if p != t.collapsedFrom || known != t.collapsedAt {
		t.collapsedFrom, t.collapsedAt = p, known
		x := 2*(known-tab.knowns[0])/(tab.knowns[degree]-tab.knowns[0]) - 1
		powers := polynomial{1}
		for i := range degree {
			powers[i+1] = powers[i] * x
		}
		for v := range t.collapsed {
			for i := range t.collapsed[v] {
				t.collapsed[v][i] = p.terms[v*len(tab.knowns)+i].dot(&powers)
			}
		}
	}
	return t.collapsed
}
