package equilibrium

import (
	"math"
	"slices"

	"github.com/thermofit/thermofit/thermo/eos"
)

func (s *Solver) addNode(P, u float64) {
	n := node{excess: math.NaN(), excessSlope: math.NaN()}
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

// insert keeps the nodes in order, and leaves out one that is too close to another to add anything.
func (s *Solver) insert(n node) {
	w := &s.scan
	at := len(w.nodes)
	for at > 0 && w.nodes[at-1].u > n.u {
		at--
	}
	for _, near := range [2]int{at - 1, at} {
		if near >= 0 && near < len(w.nodes) && math.Abs(w.nodes[near].u-n.u) < 1e-8 {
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

func changesRoot(a, b *point) bool {
	return rootAt(a.packing) != rootAt(b.packing) && math.Abs(a.packing-b.packing) > 0.03
}

// narrowRootChanges halves each cell in which liquid turns to vapour, until the potential is seen
// to fall there or the change proves gradual.
func (s *Solver) narrowRootChanges(P float64) {
	w := &s.scan
	for i := 0; i+1 < len(w.nodes); i++ {
		if count := len(w.nodes); changesRoot(&w.nodes[i].point, &w.nodes[i+1].point) && s.slope(i) > 0 {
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
