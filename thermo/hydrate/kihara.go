package hydrate

import (
	"math"

	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/params"
)

// kihara is a guest in a cage, by the spherical cell potential of McKoy and Sinanoğlu (1963):
//
//	C = 4π/(kT) ∫ exp(-w/kT) r² dr, from 0 to R - a
//	w = Σ over shells of 2 z ε [σ¹²/(R¹¹ r) (δ10 + (a/R) δ11) - σ⁶/(R⁵ r) (δ4 + (a/R) δ5)]
//	δN = [(1 - r/R - a/R)^-N - (1 + r/R - a/R)^-N]/N
//
// a, σ (Å) and ε/k (K) are guest-water values: no combining rule applies.
type kihara struct {
	core, sigma, epsilon *params.Param
	shells               []shell

	walls []wall
	nodes []node
}

// kiharaTable gives a model's built-in "a", "sigma" or "epsilon" of a guest, for one cage or, when
// cage is empty, for all.
type kiharaTable func(guest, cage, key string) params.Default

var kiharaSpecs = map[string]params.Spec{
	"a":       {Unit: "Å", Plausible: params.Range{Min: 0.1, Max: 1.5}, Possible: params.Range{Min: 0, Max: 3}},
	"sigma":   {Unit: "Å", Plausible: params.Range{Min: 2, Max: 4.5}, Possible: params.Range{Min: 0.5, Max: 8}},
	"epsilon": {Unit: "K", Plausible: params.Range{Min: 100, Max: 1000}, Possible: params.Range{Min: 1, Max: 1e4}},
}

// readKihara reads a guest's set. A sigma or epsilon for the cage goes before one for all cages,
// and a given number before a built-in one.
func readKihara(store *params.Store, guest, cage string, shells []shell, table kiharaTable) *kihara {
	read := func(key string) *params.Param {
		spec := kiharaSpecs[key]
		spec.Path, spec.Default = params.Path("kihara", guest, key), table(guest, "", key)
		own, builtIn := params.Path("kihara", guest, cage, key), table(guest, cage, key)
		if key != "a" && (store.Has(own) || builtIn.Source != "" && !store.Has(spec.Path)) {
			spec.Path, spec.Default = own, builtIn
		}
		return store.Number(spec)
	}
	return &kihara{core: read("a"), sigma: read("sigma"), epsilon: read("epsilon"), shells: shells, walls: make([]wall, len(shells))}
}

// wall is what a shell adds to r·w/k: with u = σ/(R - a ∓ r), the difference between the two signs
// of u⁴ (c4 + c5 u + u⁶ (c10 + c11 u)).
type wall struct{ gap, c4, c5, c10, c11 float64 }

// setWalls reads the parameters, with every radius multiplied by scale, and returns how far the guest can move.
func (k *kihara) setWalls(scale float64) (reach float64) {
	a, sigma := k.core.Value, k.sigma.Value
	reach = math.Inf(1)
	for i, s := range k.shells {
		radius := s.radius.Value * scale
		c := 2 * s.waters.Value * k.epsilon.Value * sigma / radius
		k.walls[i] = wall{radius - a, -c * sigma / 4, -c * a / 5, c * sigma / 10, c * a / 11}
		reach = min(reach, radius-a)
	}
	return reach
}

// energy returns w/k in K, at r > 0 from the centre.
func (k *kihara) energy(r float64) float64 {
	sum, sigma := 0.0, k.sigma.Value
	for i := range k.walls {
		w := &k.walls[i]
		near, far := w.gap-r, w.gap+r
		shared := sigma / (near * far)
		sum += w.at(shared*far) - w.at(shared*near)
	}
	return sum / r
}

func (w *wall) at(u float64) float64 {
	u2 := u * u
	u4 := u2 * u2
	return u4 * (w.c4 + w.c5*u + u4*u2*(w.c10+w.c11*u))
}

// node is a point of the integral: its energy above the floor over kT, and its share of the sum.
type node struct{ excess, weight float64 }

const (
	negligible   = 25 // the integrand ends this many kT above its floor
	scanPoints   = 12
	fewestPanels = 40
	mostPanels   = 4096
)

// well returns the range of r outside which the integrand is negligible, and about the lowest energy.
// The potential has one minimum in r, so it is enough to scan, and zoom in until several points count.
func (k *kihara) well(reach, T float64) (from, to, floor float64) {
	var energies [scanPoints]float64
	to = reach
	for range 20 {
		step := (to - from) / (scanPoints + 1)
		floor = math.Inf(1)
		for i := range energies {
			energies[i] = k.energy(from + float64(i+1)*step)
			if energies[i] < floor {
				floor = energies[i]
			}
		}
		first, last := 0, scanPoints-1
		for first < last && energies[first] > floor+negligible*T {
			first++
		}
		for first < last && energies[last] > floor+negligible*T {
			last--
		}
		from, to = from+float64(first)*step, from+float64(last+2)*step
		if last-first >= 3 {
			break
		}
	}
	return from, to, floor
}

// integrate returns ln(C·Pa) and leaves the nodes that it used, or -Inf if the core does not fit in the cage.
// The integrand is even in r and dies out faster than any power at the wall, so the trapezoidal rule
// converges geometrically: its error is about the square of its last change, which is below settled.
func (k *kihara) integrate(T, scale, settled float64) (lnC, floor float64) {
	k.nodes = k.nodes[:0]
	reach := k.setWalls(scale)
	if reach <= 0 {
		return math.Inf(-1), 0
	}
	from, to, floor := k.well(reach, T)
	inverse := 1 / T
	add := func(step float64, stride, panels int) (sum float64) {
		for i := 1; i < panels; i += stride {
			r := from + float64(i)*step
			if excess := (k.energy(r) - floor) * inverse; !(excess > negligible) {
				weight := r * r * exp(-excess)
				k.nodes = append(k.nodes, node{excess, weight})
				sum += weight
			}
		}
		return sum
	}
	panels := fewestPanels / 2
	sum := add((to-from)/float64(panels), 1, panels)
	for change := math.Inf(1); change > settled*sum && panels < mostPanels; {
		panels *= 2
		added := add((to-from)/float64(panels), 2, panels)
		sum, change = sum+added, math.Abs(added-sum)
	}
	const cubicAngstrom = 1e-30
	return math.Log(4*math.Pi*cubicAngstrom/thermo.Boltzmann*sum*(to-from)/(float64(panels)*T)) - floor/T, floor
}

// exact returns ln(C·Pa) to about twelve digits.
func (k *kihara) exact(T, scale float64) float64 {
	lnC, _ := k.integrate(T, scale, 1e-8)
	return lnC
}

// series is ln(C·Pa) as a polynomial in d = T0/T - 1.
type series [8]float64

func (s *series) at(d float64) float64 {
	d2 := d * d
	return s[0] + s[1]*d + d2*(s[2]+s[3]*d) + d2*d2*(s[4]+s[5]*d+d2*(s[6]+s[7]*d))
}

// expand returns the Taylor series around T0. The logarithm of the integral generates the cumulants
// of the energy, so one pass over the cell serves every temperature nearby.
func (k *kihara) expand(T0, scale float64) (s series) {
	lnC, floor := k.integrate(T0, scale, 1e-6)
	s[0] = lnC
	if len(k.nodes) == 0 {
		return s
	}
	var m0, m1, m2, m3, m4, m5, m6, m7 float64
	for _, n := range k.nodes {
		x, x2 := -n.excess, n.excess*n.excess
		w, w2 := n.weight, n.weight*x2
		w4 := w2 * x2
		w6 := w4 * x2
		m0, m1, m2, m3, m4, m5, m6, m7 = m0+w, m1+w*x, m2+w2, m3+w2*x, m4+w4, m5+w4*x, m6+w6, m7+w6*x
	}
	norm := 1 / m0
	moments := series{1, m1 * norm, m2 * norm * (1. / 2), m3 * norm * (1. / 6), m4 * norm * (1. / 24), m5 * norm * (1. / 120), m6 * norm * (1. / 720), m7 * norm * (1. / 5040)}
	var slope series // n times the n-th coefficient of the logarithm of the moments' series
	for n := 1; n < len(s); n++ {
		slope[n] = float64(n) * moments[n]
		for j := 1; j < n; j++ {
			slope[n] -= slope[j] * moments[n-j]
		}
		s[n] = (slope[n] + float64(n%2*2-1)) / float64(n) // with ln(1 + d), from the 1/T before the integral
	}
	s[1] -= floor / T0
	return s
}
