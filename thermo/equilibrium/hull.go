package equilibrium

import (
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
	partner             float64 // u of the other end, once a tie line is known to end here; else NaN
}

type scanWork struct {
	x     [2]float64
	nodes []node
	hull  []int
	seeds [][2]point
	ties  []Tie
}

// grid holds the values of u >= 0 that every scan starts with.
var grid = [...]float64{0.2, 0.6, 1, 1.4, 1.85, 2.35, 2.9, 3.5, 4.2, 5, 6, 7.5, 10, 14, 22}

// TieLines returns every stable tie line of a binary at P, by rising x1: the common tangents of the
// convex hull of its Gibbs energy. Equal fugacities alone do not make a tie line stable.
func (s *Solver) TieLines(P float64) (ties []Tie, gap float64) {
	w := &s.scan
	w.nodes, w.ties = w.nodes[:0], w.ties[:0]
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
	for range 8 {
		if s.readHull(); len(w.seeds) == 0 {
			break
		}
		for _, seed := range w.seeds {
			s.solveSeed(P, seed)
		}
	}
	if len(w.ties) > 0 && len(w.seeds) == 0 {
		return w.ties, 0
	}
	return nil, s.hullGap()
}

func (s *Solver) addNode(P, u float64) {
	n := node{excess: math.NaN(), excessSlope: math.NaN(), partner: math.NaN()}
	if !s.place(&n.point, P, u, eos.Liquid) {
		return
	}
	var vapor point
	if !s.liquidsOnly && n.packing > 0.8*criticalPacking && s.place(&vapor, P, u, eos.Vapor) && vapor.v > n.v*(1+trivial) {
		n.excess, n.excessSlope = vapor.gibbs()-n.gibbs(), vapor.potential()-n.potential()
		if n.excess < 0 {
			n.point = vapor
		}
	}
	s.insert(n)
}

// insert keeps the nodes in order. The end of a tie line replaces a node too close to tell from it.
func (s *Solver) insert(n node) {
	w := &s.scan
	at := len(w.nodes)
	for at > 0 && w.nodes[at-1].u > n.u {
		at--
	}
	for _, near := range [2]int{at - 1, at} {
		if near >= 0 && near < len(w.nodes) && math.Abs(w.nodes[near].u-n.u) < 1e-8 {
			if !math.IsNaN(n.partner) {
				w.nodes[near] = n
			}
			return
		}
	}
	w.nodes = slices.Insert(w.nodes, at, n)
}

// halve puts a node in the middle of the cell that starts at node i, if there is such a cell.
func (s *Solver) halve(P float64, i int) {
	if nodes := s.scan.nodes; i >= 0 && i+1 < len(nodes) {
		s.addNode(P, (nodes[i].u+nodes[i+1].u)/2)
	}
}

// slope is the mean stiffness in the cell that starts at node i.
func (s *Solver) slope(i int) float64 {
	a, b := &s.scan.nodes[i], &s.scan.nodes[i+1]
	return (b.potential() - a.potential()) / (b.u - a.u)
}

// addAzeotropes adds nodes where the two roots are closest in Gibbs energy, since the window
// between the tie lines on either side may be narrower than a cell.
func (s *Solver) addAzeotropes(P float64) {
	for range 5 {
		for i := len(s.scan.nodes) - 2; i >= 0; i-- {
			a, b := &s.scan.nodes[i], &s.scan.nodes[i+1]
			if a.excessSlope*b.excessSlope < 0 && a.excess*b.excess > 0 && math.Abs(a.excess) < math.Abs(a.excessSlope*separation(&a.point, &b.point)) {
				s.addNode(P, a.u+(b.u-a.u)*a.excessSlope/(a.excessSlope-b.excessSlope))
			}
		}
	}
}

// narrowRootChanges halves each cell in which liquid turns to vapour, until the potential is seen
// to fall there or the change proves gradual.
func (s *Solver) narrowRootChanges(P float64) {
	w := &s.scan
	for i := 0; i+1 < len(w.nodes); i++ {
		a, b := &w.nodes[i], &w.nodes[i+1]
		if count := len(w.nodes); rootAt(a.packing) != rootAt(b.packing) && math.Abs(a.packing-b.packing) > 0.03 && s.slope(i) > 0 {
			if s.halve(P, i); len(w.nodes) > count {
				i--
			}
		}
	}
}

// narrowSoftSpots closes in on each minimum of the stiffness, where a split near a critical point hides.
func (s *Solver) narrowSoftSpots(P float64) {
	w := &s.scan
	for i := 1; i+2 < len(w.nodes); i++ {
		for {
			before, slope, after := s.slope(i-1), s.slope(i), s.slope(i+1)
			rise := max(before, after) - slope
			if slope < 0 || slope > before || slope > after || rise < 0.3*slope || w.nodes[i+1].u-w.nodes[i].u < 1e-3 {
				break
			}
			count := len(w.nodes)
			s.halve(P, i+1)
			s.halve(P, i)
			s.halve(P, i-1)
			if len(w.nodes) < count+3 {
				break
			}
			softest := i
			for j := i + 1; j <= i+3; j++ {
				if s.slope(j) < s.slope(softest) {
					softest = j
				}
			}
			i = softest
		}
	}
}

// readHull sorts the hull's edges that bridge unstable compositions into known ties and seeds for new ones.
func (s *Solver) readHull() {
	w := &s.scan
	w.hull, w.seeds, w.ties = w.hull[:0], w.seeds[:0], w.ties[:0]
	for i := range w.nodes {
		for n := len(w.hull); n >= 2 && above(&w.nodes[w.hull[n-2]], &w.nodes[w.hull[n-1]], &w.nodes[i]); n-- {
			w.hull = w.hull[:n-1]
		}
		w.hull = append(w.hull, i)
	}
	for k := 0; k+1 < len(w.hull); k++ {
		i, j := w.hull[k], w.hull[k+1]
		a, b := &w.nodes[i], &w.nodes[j]
		if end := s.knownEnd(k); end > k {
			w.ties = append(w.ties, s.newTie(&a.point, &w.nodes[w.hull[end]].point))
			k = end - 1
		} else if j > i+1 || s.slope(i) < -1e-6 {
			w.seeds = append(w.seeds, [2]point{a.point, b.point})
		}
	}
}

// knownEnd returns the place in the hull where a tie line from place k ends, or -1. Nodes between
// the two may have stayed in the hull by rounding, but not by lying below the tangent.
func (s *Solver) knownEnd(k int) int {
	w := &s.scan
	a := &w.nodes[w.hull[k]]
	for end := k + 1; end < len(w.hull) && a.partner > a.u; end++ {
		b := &w.nodes[w.hull[end]]
		if math.Abs(b.u-a.partner) < 1e-7 {
			return end
		}
		if b.x[0]*(b.lnF[0]-a.lnF[0])+b.x[1]*(b.lnF[1]-a.lnF[1]) < -tolerance {
			break
		}
	}
	return -1
}

// above reports whether b lies above the chord from a to c, by more than rounding. Heights are taken
// from b's tangent, which keeps their digits where all three are nearly pure.
func above(a, b, c *node) bool {
	height := func(p *node) float64 { return p.x[0]*(p.lnF[0]-b.lnF[0]) + p.x[1]*(p.lnF[1]-b.lnF[1]) }
	left, right := separation(&a.point, &b.point), separation(&b.point, &c.point)
	return height(a)*right+height(c)*left < -1e-13*(left+right)
}

func (s *Solver) newTie(a, b *point) Tie {
	if a.packing < b.packing {
		a, b = b, a
	}
	s.scan.x = b.x
	return Tie{X: a.x, Y: b.x, Liquids: s.liquidsOnly || s.kind(b.v, s.scan.x[:]) == eos.Liquid}
}

// solveSeed adds the ends of the tie line near a seed to the nodes. It also refines the nodes
// around a seed that fails, or that leads somewhere else, so that the next one is better.
func (s *Solver) solveSeed(P float64, seed [2]point) {
	ends, roots := seed, [2]eos.Phase{eos.Liquid, eos.Liquid}
	if !s.liquidsOnly {
		roots = [2]eos.Phase{rootAt(seed[0].packing), rootAt(seed[1].packing)}
	}
	count := len(s.scan.nodes)
	if s.convergeTie(&ends, P, roots) {
		for i := range ends {
			if s.liquidsOnly || s.onStableRoot(&ends[i], P) {
				s.insert(node{point: ends[i], excess: math.NaN(), excessSlope: math.NaN(), partner: ends[1-i].u})
			} else {
				s.addNode(P, ends[i].u)
			}
		}
	}
	if len(s.scan.nodes) > count {
		return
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
