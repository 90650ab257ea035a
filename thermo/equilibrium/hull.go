package equilibrium

import (
	"cmp"
	"math"
	"slices"

	"github.com/thermofit/thermofit/thermo/eos"
)

// Tie is a pair of a binary's phases in equilibrium.
type Tie struct {
	X, Y    [2]float64 // mole fractions of the denser and of the lighter phase
	Liquids bool       // the lighter phase is a liquid too
}

// node is the stable root at one composition.
type node struct {
	point
	// Where there are two roots: the vapour's Gibbs energy and potential less the liquid's. Else NaN.
	excess, excessSlope float64
}

type scanWork struct {
	x     [2]float64
	nodes []node
	hull  []int
	seeds [][2]point // edges of the hull that no stable tie line accounts for yet
	found [][2]point // pairs of phases with equal fugacities, stable or not
	ties  []Tie
}

// mostNodes stops the refinement of a Gibbs energy that is no more than noise.
const mostNodes = 300

// grid holds the values of u >= 0 that every scan starts with.
var grid = [...]float64{0.2, 0.6, 1, 1.4, 1.85, 2.35, 2.9, 3.5, 4.2, 5, 6, 7.5, 10, 14, 22}

// TieLines returns every stable tie line of a binary at P, by rising x1: the common tangents of the
// convex hull of its Gibbs energy. Equal fugacities alone do not make a tie line stable.
func (s *Solver) TieLines(P float64) (ties []Tie, gap float64) {
	w := &s.scan
	w.nodes, w.found, w.ties = w.nodes[:0], w.found[:0], w.ties[:0]
	for i := range grid {
		s.addNode(P, -grid[len(grid)-1-i])
	}
	for _, u := range grid {
		s.addNode(P, u)
	}
	if len(w.nodes) < 2*len(grid) {
		return nil, 10
	}
	s.addAzeotropes(P)
	s.narrowRootChanges(P)
	s.narrowSoftSpots(P)
	for round := 0; ; round++ {
		w.found = slices.DeleteFunc(w.found, s.undercut)
		if s.readHull(); len(w.seeds) == 0 || round == 8 || len(w.nodes) > mostNodes {
			break
		}
		for _, seed := range w.seeds {
			s.solveSeed(P, seed)
		}
	}
	if len(w.found) == 0 {
		return nil, s.hullGap()
	}
	slices.SortFunc(w.found, func(a, b [2]point) int { return cmp.Compare(a[0].u, b[0].u) })
	for i := range w.found {
		w.ties = append(w.ties, s.newTie(&w.found[i][0], &w.found[i][1]))
	}
	return w.ties, 0
}

// height is how far p lies above the tangent at base, in Gibbs energy over RT.
func height(p, base *point) float64 {
	return p.x[0]*(p.lnF[0]-base.lnF[0]) + p.x[1]*(p.lnF[1]-base.lnF[1])
}

// undercut reports whether any node lies below a pair's common tangent, which makes the pair unstable.
func (s *Solver) undercut(ends [2]point) bool {
	for i := range s.scan.nodes {
		if p := &s.scan.nodes[i].point; max(height(p, &ends[0]), height(p, &ends[1])) < -10*tolerance {
			return true
		}
	}
	return false
}

// probe halves every cell in which, judging by the tangents at its nodes, a third phase could lie
// below a pair's common tangent, and stops when one does.
func (s *Solver) probe(P float64, ends *[2]point) {
	w := &s.scan
	base := &ends[0]
	for i := 0; i+1 < len(w.nodes) && len(w.nodes) < mostNodes; i++ {
		a, b := &w.nodes[i].point, &w.nodes[i+1].point
		left, right, width := height(a, base), height(b, base), separation(a, b)
		if min(left, right) < -100*tolerance {
			return
		}
		fromLeft, fromRight := left+(a.potential()-base.potential())*width, right-(b.potential()-base.potential())*width
		lowest := max(fromLeft, fromRight)
		if changesRoot(a, b) {
			lowest = min(fromLeft, fromRight)
		}
		if count := len(w.nodes); lowest < -100*tolerance {
			if s.halve(P, i); len(w.nodes) > count {
				i--
			}
		}
	}
}

// overlaps reports whether a found tie line spans some of the compositions from a to b.
func (s *Solver) overlaps(a, b *point) bool {
	return slices.ContainsFunc(s.scan.found, func(ends [2]point) bool {
		return min(b.u, ends[1].u)-max(a.u, ends[0].u) > 0.01*min(b.u-a.u, ends[1].u-ends[0].u)
	})
}

// readHull makes a seed of each edge of the hull that bridges unstable compositions.
func (s *Solver) readHull() {
	w := &s.scan
	w.hull, w.seeds = w.hull[:0], w.seeds[:0]
	for i := range w.nodes {
		for n := len(w.hull); n >= 2 && above(&w.nodes[w.hull[n-2]].point, &w.nodes[w.hull[n-1]].point, &w.nodes[i].point); n-- {
			w.hull = w.hull[:n-1]
		}
		w.hull = append(w.hull, i)
	}
	for k, j := range w.hull[1:] {
		i := w.hull[k]
		a, b := &w.nodes[i].point, &w.nodes[j].point
		if (j > i+1 || b.potential() < a.potential()-10*tolerance) && !s.overlaps(a, b) {
			w.seeds = append(w.seeds, [2]point{*a, *b})
		}
	}
}

// above reports whether b is no corner of the hull between a and c: it is not clearly below their chord,
// and one of them is clearly below its tangent. Nodes may be too close for the chord alone to tell.
func above(a, b, c *point) bool {
	left, right, before, after := separation(a, b), separation(b, c), height(a, b), height(c, b)
	return min(before, after) < -tolerance && before*right+after*left < tolerance*(left+right)
}

func (s *Solver) newTie(a, b *point) Tie {
	if a.packing < b.packing {
		a, b = b, a
	}
	s.scan.x = b.x
	return Tie{X: a.x, Y: b.x, Liquids: s.liquidsOnly || s.kind(b.v, s.scan.x[:]) == eos.Liquid}
}

// solveSeed finds the tie line near a seed, and adds its ends to the nodes. Around a seed that fails,
// or that leads to an unstable pair, it refines the nodes so that the next one is better.
func (s *Solver) solveSeed(P float64, seed [2]point) {
	ends, roots := seed, [2]eos.Phase{eos.Liquid, eos.Liquid}
	if !s.liquidsOnly {
		roots = [2]eos.Phase{rootAt(seed[0].packing), rootAt(seed[1].packing)}
	}
	if s.convergeTie(&ends, P, roots) && s.place(&ends[0], P, ends[0].u, roots[0]) && s.place(&ends[1], P, ends[1].u, roots[1]) {
		s.addNode(P, ends[0].u)
		s.addNode(P, ends[1].u)
		if s.probe(P, &ends); !s.undercut(ends) && !s.overlaps(&ends[0], &ends[1]) {
			s.scan.found = append(s.scan.found, ends)
			return
		}
	}
	for _, end := range seed {
		if i := slices.IndexFunc(s.scan.nodes, func(n node) bool { return n.u == end.u }); i >= 0 {
			s.halve(P, i)
			s.halve(P, i-1)
		}
	}
}

// hullGap is the distance from a split: the least curvature of the Gibbs energy (1 if ideal), or
// the least difference in Gibbs energy between liquid and vapour.
func (s *Solver) hullGap() float64 {
	nodes, gap := s.scan.nodes, math.Inf(1)
	for i := range len(nodes) - 1 {
		a, b := &nodes[i], &nodes[i+1]
		gap = min(gap, math.Abs((b.potential()-a.potential())/(4*separation(&a.point, &b.point))))
		if excess := math.Abs(a.excess); excess < gap {
			gap = excess
		}
	}
	return math.Log1p(gap)
}
