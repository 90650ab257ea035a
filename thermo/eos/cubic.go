package eos

import (
	"math"

	"github.com/thermofit/thermofit/internal/cacheline"
	"github.com/thermofit/thermofit/thermo"
)

// cubic is P = RT/(v - b) - a/((v + d1 b)(v + d2 b)) with the van der Waals mixing rules
// a = Σ x_i x_j a_ij and b = Σ x_i b_i. The model that embeds it fills in rt, aij and b in SetT.
type cubic struct {
	names  []string
	d1, d2 float64
	rt     float64
	aij    []float64 // by rows
	rootA  []float64 // √a_i
	b      []float64
	aRow   []float64 // Σ_j x_j a_ij, left by mix
}

func newCubic(names []string, d1, d2 float64) cubic {
	n := len(names)
	return cubic{names: names, d1: d1, d2: d2, aij: cacheline.Floats(n * n), rootA: cacheline.Floats(n), b: cacheline.Floats(n), aRow: cacheline.Floats(n)}
}

func (c *cubic) Components() []string { return c.names }

func (c *cubic) setT(T float64) { c.rt = thermo.R * T }

// combine sets a_ij = √(a_i a_j) (1 - k_ij), with kij listed for j < i by rows.
func (c *cubic) combine(kij []interaction, T float64) {
	pair := 0
	for i, root := range c.rootA {
		c.setPair(i, i, root*root)
		for j := range i {
			c.setPair(i, j, root*c.rootA[j]*(1-kij[pair].at(T)))
			pair++
		}
	}
}

func (c *cubic) setPair(i, j int, aij float64) { c.aij[i*len(c.b)+j], c.aij[j*len(c.b)+i] = aij, aij }

func (c *cubic) mix(x []float64) (a, b float64) {
	n := len(c.b)
	for i, xi := range x {
		sum := 0.0
		for j, aij := range c.aij[i*n : i*n+n] {
			sum += x[j] * aij
		}
		c.aRow[i] = sum
		a += xi * sum
		b += xi * c.b[i]
	}
	return a, b
}

func (c *cubic) Covolume(x []float64) (b float64) {
	for i, xi := range x {
		b += xi * c.b[i]
	}
	return b
}

func (c *cubic) Pressure(v float64, x []float64) float64 {
	a, b := c.mix(x)
	return c.pressure(v, a, b)
}

func (c *cubic) pressure(v, a, b float64) float64 {
	return c.rt/(v-b) - a/((v+c.d1*b)*(v+c.d2*b))
}

func (c *cubic) Helmholtz(v float64, x []float64) float64 {
	a, b := c.mix(x)
	return c.helmholtz(v, a, b)
}

func (c *cubic) helmholtz(v, a, b float64) float64 {
	return -math.Log1p(-b/v) - a/(b*c.rt)*c.attraction(v, b)
}

// attraction is ln((v + d1 b)/(v + d2 b))/(d1 - d2); it takes Z and B as well as v and b.
func (c *cubic) attraction(v, b float64) float64 {
	return math.Log((v+c.d1*b)/(v+c.d2*b)) / (c.d1 - c.d2)
}

func (c *cubic) LnPhi(P float64, x []float64, phase Phase, lnPhi []float64) (v float64, ok bool) {
	a, b := c.mix(x)
	q, B := a/(b*c.rt), b*P/c.rt
	Z := c.compressibility(q, B, phase)
	if !isFluid(Z, B) {
		return 0, false
	}
	c.physicalLnPhi(q, b, Z, B, Z, lnPhi)
	return Z * c.rt / P, true
}

// physicalLnPhi writes the cubic's part of ln φ, after mix. cubicZ is the cubic's part of Z.
func (c *cubic) physicalLnPhi(q, b, Z, B, cubicZ float64, lnPhi []float64) {
	repulsion, attraction := math.Log(Z-B), c.attraction(Z, B)
	bySize, byEnergy := (cubicZ-1+q*attraction)*(1/b), attraction*(2/(b*c.rt))
	for i, bi := range c.b {
		lnPhi[i] = bi*bySize - c.aRow[i]*byEnergy - repulsion
	}
}

// compressibility returns the root Z for q = a/(bRT) and B = bP/RT.
func (c *cubic) compressibility(q, B float64, phase Phase) float64 {
	u, w, A := c.d1+c.d2, c.d1*c.d2, q*B
	low, high := outerRoots((u-1)*B-1, A+(w-u)*B*B-u*B, -(A*B + w*B*B*(1+B)))
	if low <= B || low == high || phase == Vapor {
		return high
	}
	gibbs := func(Z float64) float64 { return Z - math.Log(Z-B) - q*c.attraction(Z, B) }
	if phase == Liquid || gibbs(low) < gibbs(high) {
		return low
	}
	return high
}

// isFluid reports whether a root has a finite volume above the covolume, at a positive pressure.
func isFluid(Z, B float64) bool { return 0 < B && B < Z && Z < math.Inf(1) }
