package hydrate

import (
	"slices"

	"github.com/thermofit/thermofit/thermo/params"
)

// filling is the guests in the cages of one structure, one to a cage and blind to each other
// (van der Waals and Platteeuw 1959): θ = C f/(1 + Σ C f). Every radius is multiplied by scale.
type filling struct {
	structure *structure
	occupants [][]occupant // by cage
}

type occupant struct {
	guest int
	cell
}

// wallReader reads the shells of a cage; meanShell is one.
type wallReader func(store *params.Store, s *structure, cage int) []shell

// newFilling reads each guest's Kihara set, or the langmuir paths that stand in for it.
// It returns nil when no guest enters any cage.
func newFilling(store *params.Store, s *structure, guests []guest, walls wallReader, table kiharaTable) *filling {
	f := &filling{structure: s, occupants: make([][]occupant, len(s.cages))}
	for cage := range s.cages {
		for i, g := range guests {
			if !g.enters(s, cage) {
				continue
			}
			if c := readCell(store, s, cage, g.name, walls, table); c != nil {
				f.occupants[cage] = append(f.occupants[cage], occupant{i, c})
			}
		}
	}
	if !slices.ContainsFunc(f.occupants, func(o []occupant) bool { return len(o) > 0 }) {
		return nil
	}
	return f
}

// readCell returns nil for a cage that a guest's langmuir paths leave out, unless a Kihara set is given too.
func readCell(store *params.Store, s *structure, cage int, guest string, walls wallReader, table kiharaTable) cell {
	name := s.cages[cage].name
	if path := params.Path("langmuir", guest, s.name, name); store.Has(path) {
		return readLangmuir(store, path)
	}
	if store.Has(params.Path("langmuir", guest)) && !hasKihara(store, guest, name) {
		return nil
	}
	c := &kiharaCell{}
	c.group = store.Track(func() { c.kihara = readKihara(store, guest, name, walls(store, s, cage), table) })
	return c
}

func hasKihara(store *params.Store, guest, cage string) bool {
	path := params.Path("kihara", guest)
	return store.Has(params.Path(path, "sigma")) || store.Has(params.Path(path, "epsilon")) || store.Has(params.Path(path, cage))
}

func (f *filling) prepare(exact bool) {
	for _, occupants := range f.occupants {
		for _, o := range occupants {
			o.prepare(exact)
		}
	}
}

// lnVacancy returns Σ ν ln(1 - Σ θ): what the guests add to the chemical potential of water, over RT.
func (f *filling) lnVacancy(T, scale float64, fugacity []float64) float64 {
	var loads [mostCages]float64
	for cage, occupants := range f.occupants {
		load := 1.0
		for _, o := range occupants {
			if fugacity[o.guest] != 0 {
				load += o.constant(T, scale) * fugacity[o.guest]
			}
		}
		loads[cage] = load
	}
	return f.structure.lnVacancy(&loads)
}

// fill writes theta[cage][guest], and returns what lnVacancy does.
func (f *filling) fill(T, scale float64, fugacity []float64, theta [][]float64) (lnVacancy float64) {
	var loads [mostCages]float64
	for cage, occupants := range f.occupants {
		load := 1.0
		clear(theta[cage])
		for _, o := range occupants {
			if fugacity[o.guest] != 0 {
				theta[cage][o.guest] = o.constant(T, scale) * fugacity[o.guest]
				load += theta[cage][o.guest]
			}
		}
		for _, o := range occupants {
			theta[cage][o.guest] /= load
		}
		loads[cage] = load
	}
	return f.structure.lnVacancy(&loads)
}

// constant returns a Langmuir constant in 1/Pa, and 0 for a cage that the guest does not enter.
func (f *filling) constant(cage, guest int, T, scale float64) float64 {
	for _, o := range f.occupants[cage] {
		if o.guest == guest {
			return o.constant(T, scale)
		}
	}
	return 0
}

// newOccupancies returns room for theta[cage][guest].
func newOccupancies(s *structure, guests int) [][]float64 {
	theta := make([][]float64, len(s.cages))
	for cage := range theta {
		theta[cage] = make([]float64, guests)
	}
	return theta
}
