package activity

import (
	"math"

	"github.com/thermofit/thermofit/internal/cacheline"
	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/params"
)

// nrtl is gE/RT = Σ_j x_j (Σ_i x_i τ_ij G_ij)/(Σ_i x_i G_ij) with G_ij = exp(-α_ij τ_ij) (Renon and
// Prausnitz 1968), and the temperature terms of Moradiayn et al. 2025, T in K:
//
//	τ_ij = a + b/T + c/T² + d ln T + e T        α_ij = alpha + alpha-slope (T - 273.15)
type nrtl struct {
	n           int
	pairs       []nrtlPair
	t           float64
	tau, g      []float64 // by rows
	tauT, lnGT  []float64 // derivatives of τ and ln G by T
	share, mean []float64 // x_j/Σ_i x_i G_ij, and the mean τ around j
}

// nrtlPair is one direction of a pair.
type nrtlPair struct {
	index        int // in the matrices
	terms        [tauTerms]*params.Param
	alpha, slope *params.Param
}

const (
	tauTerms    = 5
	alphaOrigin = 273.15 // K
)

func newNRTL(store *params.Store, names []string) *nrtl {
	n := len(names)
	matrix := func() []float64 { return cacheline.Floats(n * n) }
	m := &nrtl{n: n, tau: matrix(), g: matrix(), tauT: matrix(), lnGT: matrix(), share: cacheline.Floats(n), mean: cacheline.Floats(n)}
	for i, from := range names {
		m.g[i*n+i] = 1
		for j, to := range names {
			if i != j {
				m.pairs = append(m.pairs, newNRTLPair(store, from, to, i*n+j))
			}
		}
	}
	return m
}

func newNRTLPair(store *params.Store, from, to string, index int) nrtlPair {
	store.Cite("Renon and Prausnitz 1968, AIChE J. 14:135 (NRTL)")
	forward, backward := params.Path("nrtl", from, to), params.Path("nrtl", to, from)
	if !store.Has(forward) && !store.Has(backward) {
		store.Warn("no NRTL parameters are given for %s + %s, so they mix ideally", min(from, to), max(from, to))
	}
	read := func(path, unit string, fallback float64, plausible params.Range) *params.Param {
		return store.Number(params.Spec{Path: path, Unit: unit, Default: params.Default{Value: fallback, Source: "default"}, Plausible: plausible})
	}
	term := func(key, unit string, size float64) *params.Param {
		return read(params.Path(forward, key), unit, 0, params.Range{Min: -size, Max: size})
	}
	// Only one path is read for a number that serves both directions, so a saved set keeps that meaning.
	shared := func(key string) string {
		own, other := params.Path(forward, key), params.Path(backward, key)
		if store.Has(own) || !store.Has(other) && from < to {
			return own
		}
		return other
	}
	pair := nrtlPair{
		index: index,
		terms: [tauTerms]*params.Param{term("a", "", 30), term("b", "K", 1e4), term("c", "K2", 1e6), term("d", "", 30), term("e", "1/K", 0.1)},
		alpha: read(shared("alpha"), "", 0.3, params.Range{Min: 0.01, Max: 1}),
		slope: read(shared("alpha-slope"), "1/K", 0, params.Range{Min: -0.01, Max: 0.01}),
	}
	pair.decorrelate(store.Temperatures.Mean)
	return pair
}

// tauRanges bound τ at the middle temperature, its slope by ln T, and the higher derivatives.
var tauRanges = [tauTerms]params.Range{{Min: -5, Max: 15}, {Min: -30, Max: 30}, {Min: -200, Max: 200}, {Min: -1e3, Max: 1e3}, {Min: -5e3, Max: 5e3}}

// decorrelate makes the first term that varies stand for τ at T, the second for its slope, and so
// on: over a measured range of temperature the terms themselves are nearly collinear.
func (p *nrtlPair) decorrelate(T float64) {
	// Row m holds the m-th derivatives by ln T of the five functions. Elimination frees each row
	// of the terms that earlier rows stand for.
	var rows [tauTerms][tauTerms]float64
	for m := range rows {
		rows[m] = [tauTerms]float64{0, math.Pow(-1, float64(m)) / T, math.Pow(-2, float64(m)) / (T * T), 0, T}
	}
	rows[0][0], rows[0][3], rows[1][3] = 1, math.Log(T), 1
	m := 0
	for k, term := range p.terms {
		if !term.Varies {
			continue
		}
		row := rows[m]
		for later := m + 1; later < tauTerms; later++ {
			factor := rows[later][k] / row[k]
			for l := range row {
				rows[later][l] -= factor * row[l]
			}
		}
		rest := func() (sum float64) {
			for l, other := range p.terms {
				if l > k || !other.Varies {
					sum += row[l] * other.Value
				}
			}
			return sum
		}
		term.Search = &params.Search{
			Range: tauRanges[m], Order: tauTerms - k,
			ToValue:   func(variable float64) float64 { return (variable - rest()) / row[k] },
			FromValue: func(value float64) float64 { return value*row[k] + rest() },
		}
		m++
	}
}

func (m *nrtl) SetT(T float64) {
	m.t = T
	for _, p := range m.pairs {
		a, b, c, d, e := p.terms[0].Value, p.terms[1].Value, p.terms[2].Value, p.terms[3].Value, p.terms[4].Value
		tau, tauT := a+(b+c/T)/T+e*T, (d-(b+2*c/T)/T)/T+e
		if d != 0 {
			tau += d * math.Log(T)
		}
		alpha := p.alpha.Value + p.slope.Value*(T-alphaOrigin)
		m.tau[p.index], m.g[p.index] = tau, math.Exp(-alpha*tau)
		m.tauT[p.index], m.lnGT[p.index] = tauT, -alpha*tauT-p.slope.Value*tau
	}
}

func (m *nrtl) mix(x []float64) {
	for j, xj := range x {
		sum, weighted := 0.0, 0.0
		for i, xi := range x {
			xg := xi * m.g[i*m.n+j]
			sum += xg
			weighted += xg * m.tau[i*m.n+j]
		}
		m.share[j], m.mean[j] = xj/sum, weighted/sum
	}
}

func (m *nrtl) LnGamma(x, lnGamma []float64) {
	m.mix(x)
	for i := range x {
		sum := m.mean[i]
		for j := range x {
			sum += m.share[j] * m.g[i*m.n+j] * (m.tau[i*m.n+j] - m.mean[j])
		}
		lnGamma[i] = sum
	}
}

func (m *nrtl) ExcessEnthalpy(x []float64) float64 {
	m.mix(x)
	slope := 0.0 // of gE/RT by T
	for i, xi := range x {
		for j := range x {
			ij := i*m.n + j
			slope += xi * m.share[j] * m.g[ij] * (m.tauT[ij] + m.lnGT[ij]*(m.tau[ij]-m.mean[j]))
		}
	}
	return -thermo.R * m.t * m.t * slope
}
