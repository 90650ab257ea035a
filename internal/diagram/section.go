package diagram

import (
	"math"
	"slices"

	"github.com/thermofit/thermofit/thermo/eos"
)

// phase is one end of a tie line.
type phase struct {
	x    [2]float64
	kind string // L, V, or S for a pure solid
}

func solidPhase(c *crystal) phase { return phase{[2]float64{pure(c.Index), 1 - pure(c.Index)}, "S"} }

// tie is a stable tie line, with the end that is poorer in the first component first.
type tie [2]phase

func (t tie) width() float64 { return t[1].x[0] - t[0].x[0] }

func (t tie) middle() float64 { return (t[0].x[0] + t[1].x[0]) / 2 }

func (t tie) has(kind string) bool { return t[0].kind == kind || t[1].kind == kind }

func newTie(a, b phase) tie {
	if a.x[0]*b.x[1] > b.x[0]*a.x[1] {
		return tie{b, a}
	}
	return tie{a, b}
}

// continues reports whether next is the same tie line, moved only a little. A trace counts by its
// ratio, so that a jump in a small solubility is seen.
func (t tie) continues(next tie) bool {
	for i, a := range t {
		b := next[i]
		lesser := 0
		if a.x[0] > 0.5 {
			lesser = 1
		}
		small, large := min(a.x[lesser], b.x[lesser]), max(a.x[lesser], b.x[lesser])
		if (a.kind == "S") != (b.kind == "S") || large-small > 0.008 || large > 1e-5 && large > 1.3*small || a.kind != b.kind && large > 1.3*small {
			return false
		}
	}
	return true
}

// level is every stable tie line at one T and P, by rising composition.
type level struct {
	T, P float64
	ties []tie
}

func (l level) point(x float64) Point { return Point{l.T, l.P, x, none} }

func (b *binary) level(T, P float64) level {
	b.setT(T)
	l := level{T: T, P: P}
	low, high := 0.0, 1.0 // the compositions from which nothing freezes
	for _, c := range b.solids {
		x := fractions(0.5)
		kind, ok := b.solver.Beside(c.Solid, T, P, x)
		if !ok {
			continue
		}
		fluid := phase{[2]float64(x), "L"}
		if kind == eos.Vapor {
			fluid.kind = "V"
		}
		if l.ties = append(l.ties, newTie(solidPhase(c), fluid)); c.Index == 0 {
			high = x[0]
		} else {
			low = x[0]
		}
	}
	if len(l.ties) == 2 && low >= high {
		l.ties = []tie{newTie(solidPhase(b.solids[0]), solidPhase(b.solids[1]))}
		return l
	}
	found, _ := b.solver.TieLines(P)
	for _, fluids := range found {
		lighter := phase{fluids.Y, "V"}
		if fluids.Liquids {
			lighter.kind = "L"
		}
		if t := newTie(phase{fluids.X, "L"}, lighter); t.middle() > low && t.middle() < high {
			l.ties = append(l.ties, t)
		}
	}
	slices.SortFunc(l.ties, func(a, b tie) int { return int(math.Copysign(1, a.middle()-b.middle())) })
	return l
}

// section is a cut through a binary at one T or one P: its two-phase regions, and where they begin and end.
type section struct {
	regions []*region
	events  []event
}

// region is the run of one tie line through the levels.
type region struct {
	levels []level // each with that tie line alone
	lost   bool
}

func (r *region) tie(i int) tie { return r.levels[i].ties[0] }

func (r *region) last() tie { return r.tie(len(r.levels) - 1) }

// kinds names the region's two ends. Fluids that are liquid and vapour anywhere keep those names.
func (r *region) kinds() [2]string {
	t := r.tie(0)
	if i := slices.IndexFunc(r.levels, func(l level) bool { return l.ties[0].has("V") }); i >= 0 {
		t = r.tie(i)
	}
	return [2]string{t[0].kind, t[1].kind}
}

func (r *region) boils() bool {
	return r.kinds() == [2]string{"L", "V"} || r.kinds() == [2]string{"V", "L"}
}

type eventKind int

const (
	criticalPoint eventKind = iota
	azeotrope
	threePhases
	lostRegion
)

// event is a level at which regions begin or end, other than at a pure component.
type event struct {
	kind   eventKind
	at     Point
	phases []phase // of three phases, by rising composition
}

// cut visits the given values of T or P, in rising order, and halves each interval until every tie
// line moves little across it, or it is so narrow that something has happened there.
func cut(values []float64, at func(float64) level) *section {
	s := &section{}
	var open []*region
	previous := at(values[0])
	var visit func(from, to float64, next level)
	visit = func(from, to float64, next level) {
		smooth := slices.EqualFunc(previous.ties, next.ties, tie.continues)
		if middle := (from + to) / 2; !smooth && to-from > 1e-8*to {
			visit(from, middle, at(middle))
			visit(middle, to, next)
			return
		}
		open, previous = s.extend(open, next, true), next
	}
	open = s.extend(nil, previous, false)
	for i, value := range values[1:] {
		visit(values[i], value, at(value))
	}
	return s
}

// extend adds a level to the open regions, and returns those that are open after it.
func (s *section) extend(open []*region, next level, explain bool) []*region {
	var after, begun []*region
	for _, t := range next.ties {
		r := &region{}
		if i := slices.IndexFunc(open, func(r *region) bool { return r.last().continues(t) }); i >= 0 {
			r = open[i]
			open = slices.Delete(open, i, i+1)
		} else {
			s.regions, begun = append(s.regions, r), append(begun, r)
		}
		r.levels, after = append(r.levels, level{next.T, next.P, []tie{t}}), append(after, r)
	}
	if explain && len(open)+len(begun) > 0 {
		s.explain(open, begun, next)
	}
	return after
}

// closed is the width below which a tie line has shrunk to a point.
const closed = 0.01

// explain says why some regions ended and others began at a level, and closes those that shrank to a point.
func (s *section) explain(ended, begun []*region, at level) {
	changed := slices.Concat(ended, begun)
	if len(ended) > 0 && len(begun) > 0 && len(changed) >= 2 {
		if phases := distinctPhases(changed); len(phases) == 3 {
			s.events = append(s.events, event{threePhases, at.point(phases[1].x[0]), phases})
			return
		} else if len(changed) == 2 && len(phases) == 2 {
			return
		}
	}
	for i, r := range changed {
		t := r.last()
		x := t.middle()
		switch twin := slices.IndexFunc(changed, func(o *region) bool { return o != r && math.Abs(o.last().middle()-x) < closed }); {
		case t.width() > closed:
			r.lost = true
			s.events = append(s.events, event{kind: lostRegion, at: at.point(x)})
			continue
		case t.has("S") || min(x, 1-x) < 1e-4:
			x = math.Round(x)
		case twin < 0:
			s.events = append(s.events, event{kind: criticalPoint, at: at.point(x)})
		default:
			if x = (x + changed[twin].last().middle()) / 2; twin > i {
				s.events = append(s.events, event{kind: azeotrope, at: at.point(x)})
			}
		}
		point := [2]float64{x, 1 - x}
		tip := level{at.T, at.P, []tie{{{point, t[0].kind}, {point, t[1].kind}}}}
		if i < len(ended) {
			defer func() { r.levels = append(r.levels, tip) }()
		} else {
			r.levels = slices.Insert(r.levels, 0, tip)
		}
	}
}

// distinctPhases lists the ends of the regions' latest tie lines, each once.
func distinctPhases(regions []*region) (phases []phase) {
	for _, r := range regions {
		for _, p := range r.last() {
			same := func(q phase) bool {
				return (p.kind == "S") == (q.kind == "S") && math.Abs(p.x[0]*q.x[1]-p.x[1]*q.x[0]) <= 0.01*p.x[0]*q.x[1]
			}
			if !slices.ContainsFunc(phases, same) {
				phases = append(phases, p)
			}
		}
	}
	slices.SortFunc(phases, func(a, b phase) int { return int(math.Copysign(1, a.x[0]*b.x[1]-b.x[0]*a.x[1])) })
	return phases
}

// label names three phases in the order solid, liquid, vapour.
func (e event) label() string {
	var text string
	for _, kind := range []string{"S", "L", "V"} {
		for _, p := range e.phases {
			if p.kind == kind {
				text += "-" + kind
			}
		}
	}
	return text[1:]
}
