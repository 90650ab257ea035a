package hydrate

import (
	_ "embed"

	"github.com/thermofit/thermofit/internal/cacheline"
	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/internal/constants"
	"github.com/thermofit/thermofit/thermo/params"
)

var (
	//go:embed vdwp.csv
	vdwpText string
	//go:embed vdwp-kihara.csv
	vdwpKiharaText string

	vdwpReferences = constants.New(vdwpText, 1)
	vdwpGuests     = constants.New(vdwpKiharaText, 1)
)

func init() { latticeModels["vdwp"] = latticeModel{allStructures, newVdwp} }

const icePoint = 273.15 // K

// vdwp is the rigid lattice of van der Waals and Platteeuw (1959), with its empty state measured
// from liquid water or from ice at T0 = 273.15 K and zero pressure (Holder et al. 1980):
//
//	Δμ/RT = Δμ0/(R T0) - ∫ Δh/(R T²) dT + Δv P/RT + Σ ν ln(1 - Σ θ)
//	Δh = Δh0 + Δcp0 (T - T0) + slope (T - T0)²/2
//
// Δv is constant, so it is meant for up to about 100 MPa.
type vdwp struct {
	*filling
	dmu0        *params.Param
	liquid, ice emptyLattice

	t         float64     // the temperature of what follows
	constants [][]float64 // by cage and occupant
}

// emptyLattice is the empty lattice less one form of water.
type emptyLattice struct {
	dh0, dv, dcp0, dcpSlope *params.Param

	atZero, perPascal float64 // Δμ/RT at the current T
}

func newVdwp(store *params.Store, s *structure, guests []guest) (lattice, error) {
	f := newFilling(store, s, guests, meanShell, func(guest, cage, key string) params.Default {
		if cage != "" {
			return params.Default{}
		}
		return vdwpGuests.Find(guest).Default(key)
	})
	if f == nil {
		return nil, nil
	}
	store.Cite("van der Waals and Platteeuw 1959, Adv. Chem. Phys. 2:1; constants of Illbeigi et al. 2011, doi:10.1021/ie200442h")
	row := vdwpReferences.Find(s.name)
	read := func(key, unit string, fallback params.Default, spread, limit float64) *params.Param {
		return store.Number(params.Spec{
			Path: params.Path("lattice", s.name, key), Unit: unit, Default: fallback,
			Plausible: params.Range{Min: fallback.Value - spread, Max: fallback.Value + spread}, Possible: params.Range{Min: -limit, Max: limit},
		})
	}
	readEmpty := func(suffix string, dcp0, dcpSlope params.Default) emptyLattice {
		return emptyLattice{
			dh0:      read("dh0"+suffix, "J/mol", row.Default("dh0"+suffix), 1500, 5e4),
			dv:       read("dv"+suffix, "m3/mol", row.Default("dv"+suffix), 1.5e-6, 5e-5),
			dcp0:     read("dcp0"+suffix, "J/(mol K)", dcp0, 40, 1e3),
			dcpSlope: read("dcp-slope"+suffix, "J/(mol K2)", dcpSlope, 0.5, 50),
		}
	}
	m := &vdwp{filling: f, dmu0: read("dmu0", "J/mol", row.Default("dmu0"), 500, 2e4)}
	m.liquid = readEmpty("", row.Default("dcp0"), row.Default("dcp-slope"))
	m.ice = readEmpty("-ice", params.Default{Source: "default"}, params.Default{Source: "default"})
	for _, occupants := range f.occupants {
		m.constants = append(m.constants, cacheline.Floats(len(occupants)))
	}
	return m, nil
}

// favorsStructureII reports whether l is sII with the built-in Δμ0, which is too low to compete fairly with sI.
func favorsStructureII(l lattice) bool {
	m, ok := l.(*vdwp)
	return ok && m.structure == structureII && !m.dmu0.Varies && m.dmu0.Value == m.dmu0.Default.Value
}

func (m *vdwp) prepare(exact bool) {
	m.filling.prepare(exact)
	m.t = 0
}

func (m *vdwp) setT(T float64) {
	m.t = T
	for cage, occupants := range m.occupants {
		for i, o := range occupants {
			m.constants[cage][i] = o.constant(T, 1)
		}
	}
	inverse, lnRatio := 1/T, log(T*(1/icePoint))
	m.liquid.setT(m.dmu0.Value, T, inverse, lnRatio)
	m.ice.setT(m.dmu0.Value, T, inverse, lnRatio)
}

func (e *emptyLattice) setT(dmu0, T, inverse, lnRatio float64) {
	// Δh = h0 + h1 T + h2 T²
	h2 := e.dcpSlope.Value / 2
	h1 := e.dcp0.Value - 2*h2*icePoint
	h0 := e.dh0.Value - icePoint*(h1+h2*icePoint)
	e.atZero = (dmu0*(1/icePoint) + h0*(inverse-1/icePoint) - h1*lnRatio - h2*(T-icePoint)) * (1 / thermo.R)
	e.perPascal = e.dv.Value * inverse * (1 / thermo.R)
}

func (e *emptyLattice) filled(P float64, guests sloped) sloped {
	return sloped{e.atZero + e.perPascal*P + guests.value, e.perPascal*P + guests.slope}
}

func (m *vdwp) slopes(T, P float64, f, df []float64) (overLiquid, overIce sloped) {
	if T != m.t {
		m.setT(T)
	}
	var guests sloped
	var loads [mostCages]float64
	for cage, occupants := range m.occupants {
		load, rise := 1.0, 0.0
		for i, c := range m.constants[cage] {
			guest := occupants[i].guest
			load, rise = load+c*f[guest], rise+c*df[guest]
		}
		loads[cage] = load
		guests.slope -= m.structure.cages[cage].count * rise / load
	}
	guests = sloped{m.structure.lnVacancy(&loads), guests.slope / m.structure.waters}
	return m.liquid.filled(P, guests), m.ice.filled(P, guests)
}

func (m *vdwp) potential(T, P float64, f []float64) (overLiquid, overIce float64) {
	liquid, ice := m.slopes(T, P, f, f)
	return liquid.value, ice.value
}

func (m *vdwp) occupancies(T, _ float64, f []float64, theta [][]float64) { m.fill(T, 1, f, theta) }

func (m *vdwp) langmuir(cage, guest int, T float64) float64 { return m.constant(cage, guest, T, 1) }
