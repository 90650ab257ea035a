package hydrate

import (
	_ "embed"
	"math"

	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/params"
)

var (
	//go:embed hielscher.csv
	hielscherText string
	//go:embed hielscher-fitted.csv
	hielscherFittedText string

	hielscherTable = newPathTable(hielscherFittedText, hielscherText)
)

func init() {
	latticeModels["hielscher"] = latticeModel{structures: []*structure{structureI, structureII}, build: newHielscher}
}

// hielscher is the model of Hielscher et al. (2018), with one guest to a cage: Ballard's shells,
// unstretched, in an elasticLattice whose a0 is the mean of the guests' own, weighted by the hydrate's
// water-free composition. Liquid water and ice are those of ballardwater.go, moved to the zero of
// IAPWS; the paper uses the IAPWS equations themselves. For sI and sII, up to about 100 MPa.
type hielscher struct {
	*filling
	empty   *elasticLattice
	a0      []*params.Param // by guest, Å; nil for one that enters no cage
	ice     ice
	melting *params.Param // J/mol

	iceIsobar isobar
	theta     [][]float64
}

func newHielscher(store *params.Store, s *structure, guests []guest) (lattice, error) {
	f := newFilling(store, s, guests, ballardShells, hielscherTable.kihara)
	if f == nil {
		return nil, nil
	}
	store.Cite(hielscherCitation)
	h := &hielscher{
		filling: f, empty: readElasticLattice(store, s, hielscherTable), a0: make([]*params.Param, len(guests)), theta: newOccupancies(s, len(guests)),
		ice: readIce(store, false), melting: hielscherTable.near(store, "lattice.ice.Hfus", "J/mol", 100),
	}
	for _, occupants := range f.occupants {
		for _, o := range occupants {
			h.a0[o.guest] = readGuestLattice(store, s, guests[o.guest].name)
		}
	}
	return h, nil
}

const hielscherCitation = "Hielscher, Vinš, Jäger, Hrubý, Breitkopf and Span 2018, Fluid Phase Equilib. 459:170"

// readGuestLattice reads hielscher.NAME.STRUCTURE.a0, or lattice.STRUCTURE.a0 for a guest that has none.
func readGuestLattice(store *params.Store, s *structure, name string) *params.Param {
	shared := params.Path("lattice", s.name, "a0")
	own := params.Path("hielscher", name, s.name, "a0")
	builtIn := hielscherTable.value(own)
	if builtIn.Source == "" && !store.Has(own) {
		return hielscherTable.near(store, shared, "Å", latticeReach)
	}
	usual := hielscherTable.value(shared).Value
	return store.Number(params.Spec{
		Path: own, Unit: "Å", Default: builtIn,
		Plausible: params.Range{Min: usual - latticeReach, Max: usual + latticeReach}, Possible: params.Range{Min: usual / 2, Max: 2 * usual},
	})
}

func (h *hielscher) prepare(exact bool) {
	h.filling.prepare(exact)
	h.empty.prepare()
	h.iceIsobar = h.ice.through(tripleT, 0, -h.melting.Value)
}

func (h *hielscher) potential(T, P float64, f []float64) (overLiquid, overIce float64) {
	lnVacancy := h.fill(T, 1, f, h.theta)
	lnT := math.Log(T)
	empty, liquid := h.empty.gibbs(T, lnT, P, h.guestMean(h.theta, h.a0))
	frozen := h.iceIsobar.at(T, lnT) + (h.ice.work(T, P)-h.ice.work(T, tripleP))/(thermo.R*T)
	return empty + lnVacancy - liquid, empty + lnVacancy - frozen
}

func (h *hielscher) occupancies(T, _ float64, f []float64, theta [][]float64) { h.fill(T, 1, f, theta) }

func (h *hielscher) langmuir(cage, guest int, T float64) float64 {
	return h.constant(cage, guest, T, 1)
}

// guestMean averages a property of the guests over the hydrate's water-free composition.
func (f *filling) guestMean(theta [][]float64, property []*params.Param) float64 {
	const trace = 1e-100 // gives an empty hydrate a mean too
	var held, sum float64
	for cage, occupants := range f.occupants {
		for _, o := range occupants {
			amount := f.structure.cages[cage].count*theta[cage][o.guest] + trace
			held, sum = held+amount, sum+amount*property[o.guest].Value
		}
	}
	return sum / held
}
