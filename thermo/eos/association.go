package eos

import (
	"math"

	"github.com/thermofit/thermofit/internal/cacheline"
)

// association solves Wertheim's balances for the unbonded fraction X of each kind of site:
//
//	X_s (1 + ρg Σ_t m_t K_st X_t) = 1        K = Δ/g = (exp(ε/RT) - 1) β b
//
// m_t is the number of sites t per molecule of the mixture. Its arguments called density are ρg.
type association struct {
	sites    []site
	pairs    []bondingPair
	strength []float64 // K by rows of sites
	self     []float64 // K of each component with itself

	// The system that load sets up, of the sites that are present. Where every donor has a twin
	// acceptor with the same X, only one of the two is an unknown.
	folded   bool
	unknowns []int
	amount   []float64 // m, by unknown
	weight   []float64 // m, with the twin's
	coupling []float64 // m_t K_st, by rows of unknowns

	density         float64   // of the latest solve; 0 before the first
	unbonded, slope []float64 // X, and d ln X/d ln density
	step, jacobian  []float64
}

// site is the sites of one sign on a component.
type site struct {
	component int
	count     float64
	sign      int // +1 for a hydrogen, -1 for a lone pair, 0 for one that bonds with either
	twin      int // a site of the other sign and equal count, itself for sign 0, or -1
}

func newAssociation(pure []cpaComponent, pairs []bondingPair) association {
	a := association{pairs: pairs, self: cacheline.Floats(len(pure))}
	if len(pairs) == 0 {
		return a
	}
	for i, p := range pure {
		s, next := p.scheme, len(a.sites)
		switch {
		case s.either > 0:
			a.sites = append(a.sites, site{i, s.either, 0, next})
		case s.hydrogens > 0 && s.hydrogens == s.lonePairs:
			a.sites = append(a.sites, site{i, s.hydrogens, 1, next + 1}, site{i, s.lonePairs, -1, next})
		case s.hydrogens > 0:
			a.sites = append(a.sites, site{i, s.hydrogens, 1, -1}, site{i, s.lonePairs, -1, -1})
		case s.lonePairs > 0:
			a.sites = append(a.sites, site{i, s.lonePairs, -1, -1})
		}
	}
	n := len(a.sites)
	zeros := func(size int) []float64 { return cacheline.Floats(size) }
	a.strength, a.coupling, a.jacobian = zeros(n*n), zeros(n*n), zeros(n*n)
	a.amount, a.weight, a.unbonded, a.slope, a.step = zeros(n), zeros(n), zeros(n), zeros(n), zeros(n)
	a.unknowns = make([]int, 0, n)
	return a
}

// setStrengths sets K. Every component's pair with itself comes before its pairs with others.
func (a *association) setStrengths(pure []cpaComponent, b []float64, rt float64) {
	for _, p := range a.pairs {
		var strength float64
		if p.elliott {
			strength = math.Sqrt(a.self[p.i] * a.self[p.j])
		} else {
			epsilon, beta := p.parameters(pure)
			strength = math.Expm1(epsilon/rt) * beta * (b[p.i] + b[p.j]) / 2
		}
		if p.i == p.j {
			a.self[p.i] = strength
		}
		for s, first := range a.sites {
			if first.component != p.i {
				continue
			}
			for t, second := range a.sites {
				if second.component == p.j && first.sign*second.sign <= 0 {
					a.strength[s*len(a.sites)+t], a.strength[t*len(a.sites)+s] = strength, strength
				}
			}
		}
	}
}

// load sets up the balances for a composition, and reports whether any bond can form in it.
func (a *association) load(x []float64) (bonding bool) {
	a.folded, a.unknowns, a.density = true, a.unknowns[:0], 0
	for _, s := range a.sites {
		a.folded = a.folded && (s.twin >= 0 || x[s.component] == 0)
	}
	for index, s := range a.sites {
		if x[s.component] == 0 || a.folded && s.twin < index {
			continue
		}
		k := len(a.unknowns)
		a.unknowns = append(a.unknowns, index)
		a.amount[k], a.unbonded[k], a.slope[k] = x[s.component]*s.count, 1, 0
		if a.weight[k] = a.amount[k]; a.folded && s.twin != index {
			a.weight[k] *= 2
		}
	}
	n := len(a.unknowns)
	for k, s := range a.unknowns {
		for l := range n {
			a.coupling[k*n+l] = a.attraction(s, l)
			bonding = bonding || a.coupling[k*n+l] != 0
		}
	}
	return bonding
}

// attraction is m K between any site s and the unknown l, with its twin.
func (a *association) attraction(s, l int) float64 {
	row, t := a.strength[s*len(a.sites):], a.unknowns[l]
	if twin := a.sites[t].twin; a.folded && twin != t {
		return a.amount[l] * (row[t] + row[twin])
	}
	return a.amount[l] * row[t]
}

// capacity is the number of sites per molecule.
func (a *association) capacity() (sum float64) {
	for k := range a.unknowns {
		sum += a.weight[k]
	}
	return sum
}

// forget makes the next solve start afresh, as it should at a very different density.
func (a *association) forget() { a.density = 0 }

// solve returns the bonded sites per molecule h, NaN on failure, and dh/d ln density.
func (a *association) solve(density float64) (h, slope float64) {
	const (
		iterations = 100
		tolerance  = 1e-7 // of the last relative step, which leaves its square
	)
	n := len(a.unknowns)
	if n == 1 {
		pull := density * a.coupling[0]
		X := 2 / (1 + math.Sqrt(1+4*pull))
		bonded := pull * X * X
		a.density, a.unbonded[0], a.slope[0] = density, X, -bonded/(1+bonded)
		return a.weight[0] * bonded, -a.weight[0] * X * a.slope[0]
	}
	a.guess(density)
	for range iterations {
		largest := a.newton(density)
		if largest < tolerance {
			for k, X := range a.unbonded[:n] {
				h += a.weight[k] * (1 - X)
				slope -= a.weight[k] * X * a.slope[k]
			}
			return h, slope
		}
		if math.IsNaN(largest) {
			break
		}
	}
	return math.NaN(), 0
}

// guess extrapolates from the latest solve if that was near, and else takes each site's partners to be as free as itself.
func (a *association) guess(density float64) {
	if density < 2*a.density && a.density < 2*density {
		a.nudge(density)
		return
	}
	n := len(a.unknowns)
	for k := range n {
		sum := 0.0
		for _, coupling := range a.coupling[k*n : k*n+n] {
			sum += coupling
		}
		a.unbonded[k] = 2 / (1 + math.Sqrt(1+4*density*sum))
	}
	a.density = density
}

// nudge moves X to a nearby density along its tangent, and returns h there.
func (a *association) nudge(density float64) (h float64) {
	change := density/a.density - 1
	for k := range a.unknowns {
		a.unbonded[k] /= 1 - a.slope[k]*change
		h += a.weight[k] * (1 - a.unbonded[k])
	}
	a.density = density
	return h
}

// newton takes one step in X, sets slope, and returns the largest relative change. In relative
// changes the Jacobian is diagonally dominant, so elimination needs no pivoting.
func (a *association) newton(density float64) (largest float64) {
	n := len(a.unknowns)
	X, step, slope, J := a.unbonded[:n], a.step[:n], a.slope[:n], a.jacobian[:n*n]
	for k := range X {
		row, bonded, scale := J[k*n:k*n+n], 0.0, density*X[k]
		for l, coupling := range a.coupling[k*n : k*n+n] {
			row[l] = scale * coupling * X[l]
			bonded += row[l]
		}
		row[k] += X[k] + bonded
		step[k], slope[k] = 1-X[k]-bonded, -bonded
	}
	for k := range X {
		pivot := J[k*n : k*n+n]
		pivot[k] = 1 / pivot[k]
		for below := k + 1; below < n; below++ {
			row := J[below*n : below*n+n]
			if factor := row[k] * pivot[k]; factor != 0 {
				for l := k + 1; l < n; l++ {
					row[l] -= factor * pivot[l]
				}
				step[below] -= factor * step[k]
				slope[below] -= factor * slope[k]
			}
		}
	}
	for k := n - 1; k >= 0; k-- {
		row := J[k*n : k*n+n]
		for l := k + 1; l < n; l++ {
			step[k] -= row[l] * step[l]
			slope[k] -= row[l] * slope[l]
		}
		step[k] *= row[k]
		slope[k] *= row[k]
		X[k] = min(1, X[k]*max(1+step[k], 0.2))
		largest = max(largest, math.Abs(step[k]))
	}
	return largest
}

// addLnUnbonded adds Σ ln X over each component's sites, be the component present or not.
func (a *association) addLnUnbonded(density float64, sums []float64) {
	lnX := 0.0
	for index, s := range a.sites {
		if !a.folded || s.twin < 0 || s.twin >= index {
			pull := 0.0
			for l := range a.unknowns {
				pull += a.attraction(index, l) * a.unbonded[l]
			}
			lnX = -math.Log(1 + density*pull)
		}
		sums[s.component] += s.count * lnX
	}
}
