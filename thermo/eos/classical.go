package eos

import (
	"math"

	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/components"
	"github.com/thermofit/thermofit/thermo/params"
)

// form is a cubic equation with Soave's temperature function:
// a = omegaA (R Tc)²/Pc [1 + m(ω) (1 - √(T/Tc))]², b = omegaB R Tc/Pc.
type form struct {
	d1, d2         float64
	omegaA, omegaB float64
	m              func(omega float64) float64
	citation       string
}

// pure returns √a and b, given √α = 1 + m(ω) (1 - √(T/Tc)) or another temperature function.
func (f *form) pure(Tc, Pc, rootAlpha float64) (rootA, b float64) {
	return thermo.R * Tc * math.Sqrt(f.omegaA/Pc) * math.Abs(rootAlpha), f.omegaB * thermo.R * Tc / Pc
}

// classical is a form with a_ij = √(a_i a_j) (1 - k_ij(T)).
type classical struct {
	cubic
	form     form
	critical []components.Critical
	kij      []interaction
}

func newClassical(store *params.Store, f form, names []string) *classical {
	c := newPure(store, f, names)
	for i := range names {
		for j := range i {
			c.kij = append(c.kij, newInteraction(store, names[i], names[j], params.Default{}, params.Default{}))
		}
	}
	return c
}

// newPure returns a classical equation that still lacks its k_ij.
func newPure(store *params.Store, f form, names []string) *classical {
	store.Cite(f.citation)
	c := &classical{cubic: newCubic(names, f.d1, f.d2), form: f}
	for _, name := range names {
		c.critical = append(c.critical, components.CriticalConstants(store, name))
	}
	return c
}

func (c *classical) Critical(i int) (Tc, Pc, omega float64) {
	k := c.critical[i]
	return k.Tc.Value, k.Pc.Value, k.Omega.Value
}

func (c *classical) SetT(T float64) {
	c.setPure(T)
	c.combine(c.kij, T)
}

func (c *classical) setPure(T float64) {
	c.setT(T)
	for i := range c.b {
		Tc, Pc, omega := c.Critical(i)
		c.rootA[i], c.b[i] = c.form.pure(Tc, Pc, 1+c.form.m(omega)*(1-math.Sqrt(T/Tc)))
	}
}
