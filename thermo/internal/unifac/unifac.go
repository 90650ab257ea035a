// Package unifac holds the UNIFAC equations, which serve as an activity model and inside PSRK.
package unifac

import (
	"maps"
	"math"
	"slices"

	"github.com/thermofit/thermofit/internal/cacheline"
	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/params"
)

// Mixture is UNIFAC (Fredenslund, Jones and Prausnitz 1975), for liquids from about 275 to 425 K:
//
//	ln γ_i = 1 - V_i + ln V_i - 5 q_i (1 - V_i/F_i + ln(V_i/F_i)) + Σ_k ν_ik (ln Γ_k - ln Γ_k in pure i)
//	ln Γ_k = Q_k (1 - ln S_k - Σ_m θ_m ψ_km/S_m),  S_k = Σ_m θ_m ψ_mk,  ψ_mn = exp(-(a + bT + cT²)/T)
//
// with V_i = r_i/Σ x r and F_i = q_i/Σ x q. The residual part is summed over main groups, since
// their subgroups share every ψ.
type Mixture struct {
	groups []group
	pairs  []pair
	mains  int

	t           float64
	r, q, pure  []float64   // by component; pure is Σ_k ν_ik ln Γ_k in it alone
	area        [][]float64 // Σ ν Q, by component and main group
	psi, psiT   []float64   // by rows: ψ and its derivative by T
	theta, s    []float64
	mixed, term []float64 // by main group: the mixture's area, and ln Γ/Q
}

type group struct {
	r, q   *params.Param
	main   int
	counts []float64 // by component
}

type pair struct {
	index int
	terms []*params.Param
}

// New returns the model of a mixture. A pair of main groups without parameters is an error.
func (t *Tables) New(store *params.Store, names []string) (*Mixture, error) {
	if len(names) < 2 {
		return &Mixture{}, nil
	}
	store.Cite(t.citation)
	counts := map[string][]float64{}
	for i, name := range names {
		molecule, err := t.molecule(store, name)
		if err != nil {
			return nil, err
		}
		for group, count := range molecule {
			if counts[group] == nil {
				counts[group] = make([]float64, len(names))
			}
			counts[group][i] = count
		}
	}
	u := &Mixture{}
	var mains []string
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		main := t.groups.Find(name).Text("main")
		if !slices.Contains(mains, main) {
			mains = append(mains, main)
		}
		u.groups = append(u.groups, group{t.size(store, name, "R"), t.size(store, name, "Q"), slices.Index(mains, main), counts[name]})
	}
	for m, from := range mains {
		for n, to := range mains {
			if m == n {
				continue
			}
			terms, err := t.pair(store, from, to)
			if err != nil {
				return nil, err
			}
			u.pairs = append(u.pairs, pair{m*len(mains) + n, terms})
		}
	}
	u.allocate(len(names), len(mains))
	return u, nil
}

func (u *Mixture) allocate(components, mains int) {
	zeros := func(n int) []float64 { return cacheline.Floats(n) }
	u.mains = mains
	u.r, u.q, u.pure = zeros(components), zeros(components), zeros(components)
	u.theta, u.s, u.mixed, u.term = zeros(mains), zeros(mains), zeros(mains), zeros(mains)
	u.psi, u.psiT = slices.Repeat([]float64{1}, mains*mains), zeros(mains*mains)
	for range components {
		u.area = append(u.area, zeros(mains))
	}
}

// SetT reads the parameters, and works out all that depends only on them and on T.
func (u *Mixture) SetT(T float64) {
	u.t = T
	for _, p := range u.pairs {
		var c [3]float64
		for k, term := range p.terms {
			c[k] = term.Value
		}
		psi := math.Exp(-c[0]/T - c[1] - c[2]*T)
		u.psi[p.index], u.psiT[p.index] = psi, psi*(c[0]/(T*T)-c[2])
	}
	for i, area := range u.area {
		clear(area)
		u.r[i], u.q[i] = 0, 0
		for _, g := range u.groups {
			u.r[i] += g.counts[i] * g.r.Value
			u.q[i] += g.counts[i] * g.q.Value
			area[g.main] += g.counts[i] * g.q.Value
		}
		u.setGroupTerms(area)
		u.pure[i] = dot(area, u.term)
	}
}

// LnGamma writes the logarithms of the activity coefficients.
func (u *Mixture) LnGamma(x, lnGamma []float64) {
	if len(x) < 2 {
		clear(lnGamma)
		return
	}
	u.setGroupTerms(u.mix(x))
	r, q := dot(x, u.r), dot(x, u.q)
	for i := range x {
		volume := u.r[i] / r
		ratio := volume * q / u.q[i]
		lnGamma[i] = 1 - volume + math.Log(volume) - 5*u.q[i]*(1-ratio+math.Log(ratio)) + dot(u.area[i], u.term) - u.pure[i]
	}
}

// ExcessEnthalpy returns the heat of mixing into one liquid, in J/mol.
func (u *Mixture) ExcessEnthalpy(x []float64) float64 {
	if len(x) < 2 {
		return 0
	}
	h := u.groupEnthalpy(u.mix(x))
	for i, xi := range x {
		h -= xi * u.groupEnthalpy(u.area[i])
	}
	return h
}

func (u *Mixture) mix(x []float64) []float64 {
	clear(u.mixed)
	for i, xi := range x {
		for m, area := range u.area[i] {
			u.mixed[m] += xi * area
		}
	}
	return u.mixed
}

// setSums sets θ and S for a solution of groups with the given areas.
func (u *Mixture) setSums(area []float64) {
	total := 0.0
	for _, a := range area {
		total += a
	}
	clear(u.s)
	for m, a := range area {
		u.theta[m] = a / total
		for k := range u.s {
			u.s[k] += u.theta[m] * u.psi[m*u.mains+k]
		}
	}
}

func (u *Mixture) setGroupTerms(area []float64) {
	u.setSums(area)
	for k := range u.term {
		u.term[k] = 1 - math.Log(u.s[k])
		for m, theta := range u.theta {
			u.term[k] -= theta * u.psi[k*u.mains+m] / u.s[m]
		}
	}
}

// groupEnthalpy is RT² Σ_k area_k d ln S_k/dT.
func (u *Mixture) groupEnthalpy(area []float64) float64 {
	u.setSums(area)
	sum := 0.0
	for m, theta := range u.theta {
		for k, a := range area {
			sum += a * theta * u.psiT[m*u.mains+k] / u.s[k]
		}
	}
	return thermo.R * u.t * u.t * sum
}

func dot(a, b []float64) (sum float64) {
	for i, ai := range a {
		sum += ai * b[i]
	}
	return sum
}
