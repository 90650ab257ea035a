package hydrate

import (
	_ "embed"
	"math"
	"slices"

	"github.com/thermofit/thermofit/internal/cacheline"
	"github.com/thermofit/thermofit/thermo/internal/constants"
	"github.com/thermofit/thermofit/thermo/params"
)

var (
	//go:embed chenguo.csv
	chenGuoText string
	//go:embed chenguo-pairs.csv
	chenGuoPairsText string

	chenGuoTerms = constants.New(chenGuoText, 2)
	chenGuoPairs = constants.New(chenGuoPairsText, 2)
)

func init() { latticeModels["chen-guo"] = latticeModel{allStructures, newChenGuo} }

// chenGuo is a solution of basic hydrates, whose large cages are full, with gas adsorbed in the
// smaller ones (Chen and Guo 1998; sH by Chen, Sun and Guo 2003). In bar and K:
//
//	C_j = X exp(Y/(T - Z)),  θ_j = C_j f_j/(1 + Σ C f)
//	f0_i = A exp(B/(T - C)) exp(-Σ_j A_ij θ_j/T) exp(β P/T) a_w^(-1/λ) Π (1 - Σ θ)^(ν/λ)
//
// with λ large cages per water. At equilibrium Σ f_i/f0_i = 1. Over ice, exp(D (T - 273.15)/T)
// stands in for the term in a_w.
type chenGuo struct {
	structure *structure
	beta, ice *params.Param
	adsorbed  [][]chenGuoTerm // by small cage
	basic     []chenGuoTerm
	pairs     [][]chenGuoPair // by basic hydrate

	t      float64   // the temperature of each term's value
	shares []float64 // f/f0 of each basic hydrate, but for a common factor
}

// chenGuoTerm is factor exp(slope/(T - pole)) of one guest.
type chenGuoTerm struct {
	guest               int
	factor, slope, pole *params.Param
	value               float64
}

// chenGuoPair is A_ij with a guest in the smallest cage.
type chenGuoPair struct {
	adsorbed int
	a        *params.Param
}

var chenGuoLattices = map[*structure]struct {
	beta, ice params.Default
	slope     params.Range // of ln f0 by 1/T, in K
}{
	structureI: {
		params.Default{Value: 0.4242, Source: "Chen and Guo 1998, through DWSIM"},
		params.Default{Value: -22.5, Source: "Chen and Guo 1998, through DWSIM, with its sign reversed"}, params.Range{Min: -20000, Max: -1000},
	},
	structureII: {
		params.Default{Value: 1.0224, Source: "Chen and Guo 1998, through DWSIM"},
		params.Default{Value: -49.5, Source: "Chen and Guo 1998, through DWSIM, with its sign reversed"}, params.Range{Min: -40000, Max: -2000},
	},
	structureH: {
		params.Default{Value: 2.2288, Source: "Chen, Sun and Guo 2003, through Moradiayn et al. 2025"},
		params.Default{Value: -90, Source: "estimated as 34 times the heat of fusion of ice over R T0"}, params.Range{Min: -60000, Max: -5000},
	},
}

func newChenGuo(store *params.Store, s *structure, guests []guest) (lattice, error) {
	large, builtIn := len(s.cages)-1, chenGuoLattices[s]
	m := &chenGuo{structure: s, adsorbed: make([][]chenGuoTerm, large)}
	for i, g := range guests {
		if g.enters(s, large) && (hasChenGuo(store, g.name, s.name) || lacksChenGuo(store, g)) {
			m.basic = append(m.basic, readChenGuo(store, i, g.name, s.name, "ABC", "bar", params.Range{Min: -15, Max: 20}, builtIn.slope))
		}
	}
	if len(m.basic) == 0 {
		return nil, nil
	}
	for cage := range large {
		for i, g := range guests {
			helps := hasChenGuo(store, g.name, s.cages[cage].name) || hasChenGuo(store, g.name, s.cages[0].name)
			if g.enters(s, cage) && (helps || s == structureH && lacksChenGuo(store, g)) {
				m.adsorbed[cage] = append(m.adsorbed[cage],
					readChenGuo(store, i, g.name, s.cages[cage].name, "XYZ", "1/bar", params.Range{Min: -10, Max: 6}, params.Range{Min: 500, Max: 8000}))
			}
		}
	}
	m.readPairs(store, guests)
	m.beta = store.Number(params.Spec{
		Path: params.Path("lattice", s.name, "beta"), Unit: "K/bar", Default: builtIn.beta,
		Plausible: params.Range{Min: 0.5 * builtIn.beta.Value, Max: 1.5 * builtIn.beta.Value}, Possible: params.Range{Min: 0, Max: 20},
	})
	m.ice = store.Number(params.Spec{
		Path: params.Path("lattice", s.name, "D-ice"), Default: builtIn.ice,
		Plausible: params.Range{Min: 1.5 * builtIn.ice.Value, Max: 0.5 * builtIn.ice.Value}, Possible: params.Range{Min: -1000, Max: 0},
	})
	m.shares = cacheline.Floats(len(m.basic))
	store.Cite("Chen and Guo 1998, Chem. Eng. J. 71:145; Chen, Sun and Guo 2003, Fluid Phase Equilib. 204:107")
	return m, nil
}

// hasChenGuo reports whether a guest has constants for a site: a structure or a cage.
func hasChenGuo(store *params.Store, guest, site string) bool {
	return store.Has(params.Path("chen-guo", guest, site)) || chenGuoTerms.Find(guest, site).Exists()
}

// lacksChenGuo reports whether a guest's constants must be asked for: a gas with none at all, or a
// promoter with none for the structures that it may form.
func lacksChenGuo(store *params.Store, g guest) bool {
	return g.promoter || !store.Has(params.Path("chen-guo", g.name)) &&
		!slices.ContainsFunc(allStructures, func(s *structure) bool { return hasChenGuo(store, g.name, s.name) })
}

// readChenGuo reads a term, whose three numbers are named by the letters of keys. They are almost
// collinear, so the search is in the term's logarithm and its slope by 1/T at the middle temperature.
func readChenGuo(store *params.Store, index int, guest, site, keys, unit string, level, slope params.Range) chenGuoTerm {
	row, path := chenGuoTerms.Find(guest, site), params.Path("chen-guo", guest, site)
	t := chenGuoTerm{
		guest: index,
		factor: store.Number(params.Spec{
			Path: params.Path(path, keys[0:1]), Unit: unit, Default: row.Default("factor"), Log: true,
			Plausible: params.Range{Min: 1e-12, Max: 1e100}, Possible: params.Range{Min: math.SmallestNonzeroFloat64, Max: math.MaxFloat64},
		}),
		slope: store.Number(params.Spec{Path: params.Path(path, keys[1:2]), Unit: "K", Default: row.Default("slope"), Plausible: slope}),
		pole: store.Number(params.Spec{
			Path: params.Path(path, keys[2:3]), Unit: "K", Default: row.Default("pole"),
			Plausible: params.Range{Min: -50, Max: 0.7 * store.Temperatures.Min},
		}),
	}
	T := store.Temperatures.Mean
	stretch := func() float64 { return (1 - t.pole.Value/T) * (1 - t.pole.Value/T) }
	t.slope.Search = &params.Search{
		Range:     slope,
		ToValue:   func(slope float64) float64 { return slope * stretch() },
		FromValue: func(value float64) float64 { return value / stretch() },
	}
	t.factor.Search = &params.Search{
		Range: level, Order: 1,
		ToValue:   func(level float64) float64 { return math.Exp(level - t.slope.Value/(T-t.pole.Value)) },
		FromValue: func(value float64) float64 { return math.Log(value) + t.slope.Value/(T-t.pole.Value) },
	}
	return t
}

// readPairs reads chen-guo-pair.SMALL.LARGE.A where it is given or published, which is for sII only.
func (m *chenGuo) readPairs(store *params.Store, guests []guest) {
	m.pairs = make([][]chenGuoPair, len(m.basic))
	if m.structure != structureII {
		return
	}
	for i, basic := range m.basic {
		for j, adsorbed := range m.adsorbed[0] {
			small, large := guests[adsorbed.guest].name, guests[basic.guest].name
			path, row := params.Path("chen-guo-pair", small, large, "A"), chenGuoPairs.Find(small, large)
			if store.Has(path) || row.Exists() {
				a := store.Number(params.Spec{Path: path, Unit: "K", Default: row.Default("A"), Plausible: params.Range{Min: -500, Max: 2000}})
				m.pairs[i] = append(m.pairs[i], chenGuoPair{j, a})
			}
		}
	}
}

func (m *chenGuo) prepare(bool) { m.t = 0 }

// at is NaN at and below the pole.
func (t *chenGuoTerm) at(T float64) float64 {
	if T <= t.pole.Value {
		return math.NaN()
	}
	return t.factor.Value * exp(t.slope.Value/(T-t.pole.Value))
}

// setT leaves C and 1/f0, both in 1/Pa.
func (m *chenGuo) setT(T float64) {
	m.t = T
	for _, terms := range m.adsorbed {
		for i := range terms {
			terms[i].value = terms[i].at(T) / bar
		}
	}
	for i := range m.basic {
		m.basic[i].value = 1 / (bar * m.basic[i].at(T))
	}
}

// load returns 1 + Σ C f in a small cage.
func (m *chenGuo) load(cage int, f, df []float64) sloped {
	load := sloped{value: 1}
	for i := range m.adsorbed[cage] {
		t := &m.adsorbed[cage][i]
		load.value += t.value * f[t.guest]
		load.slope += t.value * df[t.guest]
	}
	return load
}

// share returns the sum of the shares, and leaves each.
func (m *chenGuo) share(smallest sloped, f, df []float64) (sum sloped) {
	for i := range m.basic {
		var attraction sloped // Σ A θ/T
		for _, pair := range m.pairs[i] {
			t := &m.adsorbed[0][pair.adsorbed]
			weight := pair.a.Value * t.value / (smallest.value * m.t)
			attraction.value += weight * f[t.guest]
			attraction.slope += weight * (df[t.guest] - f[t.guest]*smallest.slope/smallest.value)
		}
		weight, guest := m.basic[i].value, m.basic[i].guest
		if attraction.value != 0 {
			weight *= exp(attraction.value)
		}
		m.shares[i] = weight * f[guest]
		sum.value += m.shares[i]
		sum.slope += weight*df[guest] + m.shares[i]*attraction.slope
	}
	return sum
}

func (m *chenGuo) slopes(T, P float64, f, df []float64) (overLiquid, overIce sloped) {
	if T != m.t {
		m.setT(T)
	}
	lambda := m.structure.perWater(len(m.adsorbed))
	squeeze := lambda * m.beta.Value * P / (bar * T)
	overLiquid = sloped{squeeze, squeeze}
	for cage := range m.structure.cages {
		var sum sloped
		if cage < len(m.adsorbed) {
			sum = m.load(cage, f, df)
		} else if sum = m.share(m.load(0, f, df), f, df); sum.value == 0 {
			sum.value = math.SmallestNonzeroFloat64 // none of the guests present makes a basic hydrate
		}
		nu := m.structure.perWater(cage)
		overLiquid.value -= nu * log(sum.value)
		overLiquid.slope -= nu * sum.slope / sum.value
	}
	return overLiquid, sloped{overLiquid.value + lambda*m.ice.Value*(T-icePoint)/T, overLiquid.slope}
}

func (m *chenGuo) potential(T, P float64, f []float64) (overLiquid, overIce float64) {
	liquid, ice := m.slopes(T, P, f, f)
	return liquid.value, ice.value
}

func (m *chenGuo) occupancies(T, _ float64, f []float64, theta [][]float64) {
	m.setT(T)
	for cage := range theta {
		clear(theta[cage])
	}
	for cage, terms := range m.adsorbed {
		for _, t := range terms {
			theta[cage][t.guest] = t.value * f[t.guest] / m.load(cage, f, f).value
		}
	}
	sum := m.share(m.load(0, f, f), f, f)
	for i, t := range m.basic {
		theta[len(m.adsorbed)][t.guest] = m.shares[i] / sum.value
	}
}

func (m *chenGuo) langmuir(cage, guest int, T float64) float64 {
	if cage == len(m.adsorbed) {
		return math.NaN()
	}
	for _, t := range m.adsorbed[cage] {
		if t.guest == guest {
			return t.at(T) / bar
		}
	}
	return 0
}
