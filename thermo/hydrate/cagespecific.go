package hydrate

import (
	_ "embed"
	"math"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/thermo/components"
	"github.com/thermofit/thermofit/thermo/params"
	"github.com/thermofit/thermofit/thermo/solid"
)

//go:embed cagespecific-fitted.csv
var cageSpecificText string

var cageSpecificTable = newPathTable(cageSpecificText, hielscherText)

func init() {
	latticeModels["cage-specific"] = latticeModel{structures: []*structure{structureI, structureII}, build: newCageSpecific}
}

// cageSpecific is the model of Zhu, Norris, Aman and May, rebuilt from their supplement: an
// elasticLattice with one a0 for each structure, one shell for each cage, and a Kihara sigma and
// epsilon for each guest and type of cage, shared between the structures. Ice is solid.water, measured
// from the liquid. For sI and sII, from about 240 K and up to 100 MPa.
//
// Their fitted values are not in the supplement. The built-in ones are those of the set
// gas-hydrates-1, and Hielscher's where that has none.
type cageSpecific struct {
	*filling
	empty *elasticLattice
	a0    *params.Param // Å
	ice   *solid.Solid
}

// largeGuests fit the 51264 cage alone.
var largeGuests = []string{"propane", "isobutane", "n-butane", "isopentane"}

func newCageSpecific(store *params.Store, s *structure, guests []guest) (lattice, error) {
	f := &filling{structure: s, occupants: make([][]occupant, len(s.cages))}
	occupied := false
	for cage := range s.cages {
		for i, g := range guests {
			if !g.enters(s, cage) || tooLarge(store, g.name, s, cage) {
				continue
			}
			if c := readCell(store, s, cage, g.name, pooledShell, cageKihara); c != nil {
				f.occupants[cage], occupied = append(f.occupants[cage], occupant{i, c}), true
			}
		}
	}
	if !occupied {
		return nil, nil
	}
	store.Cite("Zhu, Norris, Aman and May, A cage-specific hydrate equilibrium model for robust predictions of industrially-relevant mixtures (supplement)")
	store.Cite(hielscherCitation)
	warnOfStarts(store, s, guests)
	return &cageSpecific{
		filling: f, empty: readElasticLattice(store, s, cageSpecificTable), ice: solid.New(store, components.Water),
		a0: cageSpecificTable.near(store, params.Path("lattice", s.name, "a0"), "Å", latticeReach),
	}, nil
}

// tooLarge reports whether a guest is known not to fit a cage, and is given nothing for it.
func tooLarge(store *params.Store, name string, s *structure, cage int) bool {
	cageName := s.cages[cage].name
	return slices.Contains(largeGuests, name) && cageName != "51264" &&
		!store.Has(params.Path("kihara", name, cageName)) && !store.Has(params.Path("langmuir", name, s.name, cageName))
}

// cageKihara is a kiharaTable. A guest without fitted values is offered Hielscher's set for each cage.
func cageKihara(guest, cage, key string) params.Default {
	if fitted := cageSpecificTable.kihara(guest, cage, key); fitted.Source != "" && (cage != "" || key == "a") {
		return fitted
	}
	start := cageSpecificTable.kihara(guest, "", key)
	if start.Source != "" {
		start.Source = notFitted + start.Source
	}
	return start
}

const notFitted = "not fitted: "

// warnOfStarts speaks up where results rest on built-in numbers that were not made for the job.
func warnOfStarts(store *params.Store, s *structure, guests []guest) {
	if !store.Has(params.Path("lattice", s.name)) {
		store.Warn(`the built-in cage-specific constants were fitted with the fluids of gas-hydrates-1, and are only starting values with others; include = ["gas-hydrates-1"] has both`)
	}
	for _, g := range guests {
		path := params.Path("kihara", g.name)
		if strings.HasPrefix(cageKihara(g.name, "51264", "sigma").Source, notFitted) && !store.Has(path) && !store.Has(params.Path("langmuir", g.name)) {
			store.Warn("the Kihara set of %s comes from another model, and may be several K off in this one; fit %s", g.name, params.Quote(path))
		}
	}
}

// pooledShell reads a cage's wall as one shell, by default at the mean distance of its water molecules in Ballard's.
func pooledShell(store *params.Store, s *structure, cage int) []shell {
	var waters, moment float64
	for _, layer := range ballardShells(params.Fixed(nil), s, cage) {
		waters, moment = waters+layer.waters.Value, moment+layer.waters.Value*layer.radius.Value
	}
	const source = "the shells of Ballard 2002, pooled"
	radius := cageSpecificTable.value(params.Path("cage", s.name, s.cages[cage].name, "radius"))
	if radius.Source == "" {
		radius = params.Default{Value: math.Round(moment/waters*1e3) / 1e3, Source: source}
	}
	return []shell{readShell(store, s, cage, "", radius, params.Default{Value: waters, Source: source})}
}

func (c *cageSpecific) prepare(exact bool) {
	c.filling.prepare(exact)
	c.empty.prepare()
}

func (c *cageSpecific) potential(T, P float64, f []float64) (overLiquid, overIce float64) {
	empty, liquid := c.empty.gibbs(T, math.Log(T), P, c.a0.Value)
	overLiquid = empty - liquid + c.lnVacancy(T, 1, f)
	return overLiquid, overLiquid - c.ice.LnRatio(T, P)
}

func (c *cageSpecific) occupancies(T, _ float64, f []float64, theta [][]float64) {
	c.fill(T, 1, f, theta)
}

func (c *cageSpecific) langmuir(cage, guest int, T float64) float64 {
	return c.constant(cage, guest, T, 1)
}
