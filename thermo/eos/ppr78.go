package eos

import (
	_ "embed"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/thermofit/thermofit/thermo/internal/constants"
	"github.com/thermofit/thermofit/thermo/internal/unifac"
	"github.com/thermofit/thermofit/thermo/params"
)

var (
	//go:embed ppr78-pairs.csv
	ppr78PairsText string
	//go:embed ppr78-counts.csv
	ppr78CountsText string

	ppr78Pairs  = constants.New(ppr78PairsText, 2)
	ppr78Counts = constants.New(ppr78CountsText, 1)
)

// ppr78 is the 1978 Peng-Robinson equation with k_ij(T) from groups (Jaubert and Mutelet 2004):
//
//	E_ij = -Σ_k<l (α_ik - α_jk)(α_il - α_jl) A_kl (298.15 K/T)^(B_kl/A_kl - 1)
//	k_ij = (E_ij - (δ_i - δ_j)²)/(2 δ_i δ_j),  δ = √a/b
//
// α_ik is the fraction of molecule i's groups that are k, and A and B are in MPa.
// For hydrocarbons, CO2, nitrogen, H2S and thiols.
type ppr78 struct {
	*classical
	pairs [][]groupTerm // for j < i, by rows
}

type groupTerm struct {
	weight float64
	a, b   *params.Param
}

// pengRobinson78 has another m(ω) for heavy compounds, here as the thermo library has it.
func pengRobinson78() form {
	f := pengRobinson
	f.citation = "Jaubert and Mutelet 2004, Fluid Phase Equilib. 224:285 (PPR78)"
	f.m = func(omega float64) float64 {
		if omega <= 0.491 {
			return pengRobinson.m(omega)
		}
		return 0.379642 + omega*(1.48503+omega*(-0.164423+0.016666*omega))
	}
	return f
}

func newPPR78(store *params.Store, names []string) (Model, error) {
	p := &ppr78{classical: newPure(store, pengRobinson78(), names)}
	if len(names) < 2 {
		return p, nil
	}
	var molecules []map[string]float64
	for _, name := range names {
		counts, err := unifac.Counts(store, ppr78Counts, name, "ppr78", "counted from the structure")
		if err != nil {
			return nil, err
		}
		for _, other := range molecules {
			terms, err := groupTerms(store, counts, other)
			if err != nil {
				return nil, err
			}
			p.pairs = append(p.pairs, terms)
		}
		molecules = append(molecules, counts)
	}
	return p, nil
}

// groupTerms returns the terms of E for two molecules.
func groupTerms(store *params.Store, first, second map[string]float64) ([]groupTerm, error) {
	difference := groupFractions(first)
	for group, fraction := range groupFractions(second) {
		difference[group] -= fraction
	}
	maps.DeleteFunc(difference, func(_ string, d float64) bool { return d == 0 })
	groups := slices.Sorted(maps.Keys(difference))
	var terms []groupTerm
	for n, k := range groups {
		for _, l := range groups[n+1:] {
			a, b, err := groupPair(store, k, l)
			if err != nil {
				return nil, err
			}
			terms = append(terms, groupTerm{-difference[k] * difference[l], a, b})
		}
	}
	return terms, nil
}

func groupFractions(counts map[string]float64) map[string]float64 {
	total, fractions := 0.0, map[string]float64{}
	for _, group := range slices.Sorted(maps.Keys(counts)) {
		total += counts[group]
	}
	for group, count := range counts {
		fractions[group] = count / total
	}
	return fractions
}

// groupPair reads ppr78.K.L.A and B, with the groups in the table's order unless given in the other.
func groupPair(store *params.Store, k, l string) (a, b *params.Param, err error) {
	if ppr78Pairs.Find(l, k).Exists() {
		k, l = l, k
	}
	row := ppr78Pairs.Find(k, l)
	if !row.Exists() && !store.Has(params.Path("ppr78", k, l)) && !store.Has(params.Path("ppr78", l, k)) {
		return nil, nil, &params.Error{
			Problem: fmt.Sprintf("PPR78 has no parameters for the group pair %s and %s", k, l),
			Remedy:  fmt.Sprintf("give or fit ppr78.%s.%s.A and B, or choose another fluid model", k, l),
		}
	}
	read := func(key string) *params.Param {
		spec := params.Spec{
			Path: params.Path("ppr78", k, l, key), Unit: "MPa",
			Plausible: params.Range{Min: -1000, Max: 3000}, Possible: params.Range{Min: -1e5, Max: 1e5},
		}
		if reversed := params.Path("ppr78", l, k, key); store.Has(reversed) {
			spec.Path = reversed
		}
		if row.Exists() {
			spec.Default = params.Default{Value: row.Number(key), Source: "Jaubert and Mutelet 2004 and sequels, through the thermo library"}
		}
		return store.Number(spec)
	}
	return read("A"), read("B"), nil
}

func (p *ppr78) SetT(T float64) {
	const megapascal, reference = 1e6, 298.15
	p.setPure(T)
	lnRatio, pair := math.Log(reference/T), 0
	for i, root := range p.rootA {
		p.setPair(i, i, root*root)
		for j := range i {
			E := 0.0
			for _, term := range p.pairs[pair] {
				if A := term.a.Value; A != 0 {
					E += term.weight * A * megapascal * math.Exp((term.b.Value/A-1)*lnRatio)
				}
			}
			// √(a_i a_j) (1 - k_ij), multiplied out so that a vanishing a is harmless.
			di, dj := root/p.b[i], p.rootA[j]/p.b[j]
			p.setPair(i, j, p.b[i]*p.b[j]*(di*di+dj*dj-E)/2)
			pair++
		}
	}
}
