package eos

import (
	"math"

	"github.com/thermofit/thermofit/internal/cacheline"
	"github.com/thermofit/thermofit/thermo/internal/unifac"
	"github.com/thermofit/thermofit/thermo/params"
)

// psrk is SRK with Mathias-Copeman alpha functions, mixed through UNIFAC (Holderbaum and Gmehling 1991):
//
//	a/(bRT) = Σ x_i [a_i/(b_i RT) + (ln γ_i + ln(b/b_i))/q1]        b = Σ x_i b_i
//
// It predicts mixtures of gases and polar liquids from their groups.
type psrk struct {
	cubic
	pure    []mathiasCopeman
	groups  *unifac.Mixture
	partial []float64 // ∂(n a/(bRT))/∂n_i, left by mix
}

// psrkQ1 is ln(1.1/2.1) as published: SRK's liquid at v/b = 1.1.
const psrkQ1 = -0.64663

func newPSRK(store *params.Store, names []string) (Model, error) {
	store.Cite("Holderbaum and Gmehling 1991, Fluid Phase Equilib. 70:251 (PSRK)")
	p := &psrk{cubic: newCubic(names, soaveRedlichKwong.d1, soaveRedlichKwong.d2), partial: cacheline.Floats(len(names))}
	for _, name := range names {
		p.pure = append(p.pure, newMathiasCopeman(store, "psrk", name))
	}
	var err error
	if p.groups, err = unifac.PSRK.New(store, names); err != nil {
		return nil, err
	}
	return p, nil
}

func (p *psrk) Critical(i int) (Tc, Pc, omega float64) { return p.pure[i].critical() }

func (p *psrk) SetT(T float64) {
	p.setT(T)
	p.groups.SetT(T)
	for i, pure := range p.pure {
		p.rootA[i], p.b[i] = pure.at(T)
	}
}

// mix returns q = a/(bRT) and b.
func (p *psrk) mix(x []float64) (q, b float64) {
	b = p.Covolume(x)
	p.groups.LnGamma(x, p.partial)
	for i, bi := range p.b {
		p.partial[i] = p.rootA[i]*p.rootA[i]/(bi*p.rt) + (p.partial[i]+math.Log(b/bi)+bi/b-1)/psrkQ1
		q += x[i] * p.partial[i]
	}
	return q, b
}

func (p *psrk) Pressure(v float64, x []float64) float64 {
	q, b := p.mix(x)
	return p.pressure(v, q*b*p.rt, b)
}

func (p *psrk) Helmholtz(v float64, x []float64) float64 {
	q, b := p.mix(x)
	return p.helmholtz(v, q*b*p.rt, b)
}

func (p *psrk) LnPhi(P float64, x []float64, phase Phase, lnPhi []float64) (v float64, ok bool) {
	q, b := p.mix(x)
	B := b * P / p.rt
	Z := p.compressibility(q, B, phase)
	if !isFluid(Z, B) {
		return 0, false
	}
	repulsion, attraction := math.Log(Z-B), p.attraction(Z, B)
	for i, bi := range p.b {
		lnPhi[i] = bi/b*(Z-1) - repulsion - p.partial[i]*attraction
	}
	return Z * p.rt / P, true
}
