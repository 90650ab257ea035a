package eos

import (
	"math"

	"github.com/thermofit/thermofit/internal/cacheline"
	"github.com/thermofit/thermofit/thermo/params"
)

// cpa is SRK with Wertheim's association (Kontogeorgis et al. 1999; Chapoy et al. 2014, equations 1 to 5):
//
//	P = RT/(v - b) - a/(v (v + b)) - RT g h/(2v)        g = 1/(1 - 1.9 b/(4v))
//
// h is the number of bonded sites per molecule. For water, alcohols and glycols with gases and oils.
type cpa struct {
	cubic
	pure  []cpaComponent
	kij   []interaction
	bonds association
	other []float64 // ln φ of the second root
}

const contact = 1.9 / 4

func newCPA(store *params.Store, names []string) (Model, error) {
	store.Cite("Kontogeorgis et al. 1999, Fluid Phase Equilib. 158-160:201 (CPA)")
	c := &cpa{cubic: newCubic(names, soaveRedlichKwong.d1, soaveRedlichKwong.d2), other: cacheline.Floats(len(names))}
	var pairs []bondingPair
	for i, name := range names {
		pure, err := newCPAComponent(store, name, names)
		if err != nil {
			return nil, err
		}
		c.pure = append(c.pure, pure)
		if pure.scheme.selfAssociates() {
			pairs = append(pairs, bondingPair{i: i, j: i})
		}
		for j := range i {
			kij, pair, err := readCPAPair(store, c.pure, i, j)
			if err != nil {
				return nil, err
			}
			c.kij, pairs = append(c.kij, kij), append(pairs, pair...)
		}
	}
	c.bonds = newAssociation(c.pure, pairs)
	return c, nil
}

func (c *cpa) Critical(i int) (Tc, Pc, omega float64) { return c.pure[i].physical.critical() }

func (c *cpa) SetT(T float64) {
	c.setT(T)
	for i := range c.pure {
		c.rootA[i], c.b[i] = c.pure[i].physical.at(T)
	}
	c.combine(c.kij, T)
	c.bonds.setStrengths(c.pure, c.b, c.rt)
}

// associate solves for the sites at a volume, and returns g and h; h is NaN on failure.
func (c *cpa) associate(v float64, x []float64) (g, h float64) {
	g = 1 / (1 - contact*c.Covolume(x)/v)
	c.bonds.load(x)
	h, _ = c.bonds.solve(g / v)
	return g, h
}

func (c *cpa) Pressure(v float64, x []float64) float64 {
	g, h := c.associate(v, x)
	return c.cubic.Pressure(v, x) - c.rt*g*h/(2*v)
}

func (c *cpa) Helmholtz(v float64, x []float64) float64 {
	g, h := c.associate(v, x)
	clear(c.other)
	c.bonds.addLnUnbonded(g/v, c.other)
	return c.cubic.Helmholtz(v, x) + dot(x, c.other) + h/2
}

func (c *cpa) LnPhi(P float64, x []float64, phase Phase, lnPhi []float64) (v float64, ok bool) {
	if !c.bonds.load(x) {
		if v, ok = c.cubic.LnPhi(P, x, phase, lnPhi); ok && len(c.bonds.sites) > 0 {
			c.bonds.addLnUnbonded(1/(v-contact*c.Covolume(x)), lnPhi) // of an absent component that would bond
		}
		return v, ok
	}
	a, b := c.mix(x)
	s := isotherm{q: a / (b * c.rt), b: b, pressure: b * P / c.rt}
	if !(s.pressure > 0) {
		return 0, false
	}
	start := s.vaporStart()
	if phase != Vapor {
		start = s.liquidStart(c.bonds.capacity())
	}
	packing, ok := c.root(s, start, 1, true)
	if !ok || !c.lnPhiAt(s, packing, lnPhi) {
		return 0, false
	}
	// No liquid is this thin, so the densest root is then the only one.
	const thin = 0.1
	if phase == Stable && packing > thin {
		c.bonds.forget()
		if light, ok := c.root(s, s.vaporStart(), 0.999*packing, false); ok && c.lnPhiAt(s, light, c.other) && dot(x, c.other) < dot(x, lnPhi) {
			packing = light
			copy(lnPhi, c.other)
		}
	}
	return b / packing, true
}

// isotherm is the equation for one composition, in terms of the packing ξ = b/v.
type isotherm struct {
	q, b     float64 // a/(bRT), and the covolume
	pressure float64 // bP/RT
}

// vaporStart is the root without attraction, and so below every root.
func (s isotherm) vaporStart() float64 { return s.pressure / (1 + s.pressure) }

// liquidStart is Newton's step from ξ = 1 with every site bonded, and so above every root.
func (s isotherm) liquidStart(sites float64) float64 {
	return 1 - 1/(1+max(s.q, 0)/2+sites/(2*(1-contact))+s.pressure)
}

// root solves F(ξ) = (1 - ξ) b (P(ξ) - P)/RT = 0 by Newton's method, below high. F is concave on the
// vapour branch and convex on the liquid one, so steps from either end cannot skip a root. Where a
// branch ends without one, it bisects towards the other if it is to persist, and else gives up.
func (c *cpa) root(s isotherm, packing, high float64, persist bool) (float64, bool) {
	const (
		iterations = 200
		tolerance  = 1e-7 // of the last step, which leaves its square
	)
	low := 0.0
	for range iterations {
		g := 1 / (1 - contact*packing)
		h, hSlope := c.bonds.solve(packing * g / s.b)
		void, crowd := 1-packing, 1/(1+packing)
		pull := s.q*packing*packing*crowd + packing*g*h/2 + s.pressure
		F := packing - void*pull
		slope := 1 + pull - void*(s.q*(1-crowd*crowd)+g*g*(h+hSlope)/2)
		if math.IsNaN(F) {
			return 0, false
		}
		next := packing - F/slope
		if slope > 0 && math.Abs(next-packing) <= tolerance*min(packing, void) {
			return next, true
		}
		if F < 0 {
			low = packing
		} else {
			high = packing
		}
		if !(slope > 0 && low < next && next < high) {
			if !persist {
				return 0, false
			}
			if high-low < 1e-14*high { // at a critical point, where the slope vanishes
				return packing, true
			}
			next = max((low+high)/2, s.vaporStart())
		}
		packing = next
	}
	return 0, false
}

// lnPhiAt writes ln φ at a root, after mix.
func (c *cpa) lnPhiAt(s isotherm, packing float64, lnPhi []float64) bool {
	g := 1 / (1 - contact*packing)
	density := packing * g / s.b
	h := c.bonds.nudge(density)
	Z := s.pressure / packing
	// The association term's share of Z is -gh/2, and its ∂ln g/∂n_i is (g - 1) b_i/b.
	c.physicalLnPhi(s.q, s.b, Z, s.pressure, Z+g*h/2-(g-1)*h/2, lnPhi)
	c.bonds.addLnUnbonded(density, lnPhi)
	sum := 0.0
	for _, value := range lnPhi[:len(c.b)] {
		sum += value
	}
	return math.Abs(sum) < math.Inf(1)
}

func dot(a, b []float64) (sum float64) {
	for i, ai := range a {
		sum += ai * b[i]
	}
	return sum
}
