package hydrate

import (
	_ "embed"
	"math"

	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/params"
)

var (
	//go:embed ballard.csv
	ballardText string
	//go:embed ballard-fitted.csv
	ballardFittedText string

	ballardTable = newPathTable(ballardFittedText, ballardText)
)

func init() {
	latticeModels["ballard-sloan"] = latticeModel{structures: []*structure{structureI, structureII}, build: newBallard}
}

// ballard is the model of Ballard and Sloan (2002), in which the guests stretch the lattice and the
// cages' shells stretch with it:
//
//	μ/(RT) = g/(RT) + Σ ν ln(1 - Σ θ) + (v0(θ) - v0)/R [distortion-g/T0 + distortion-h (1/T - 1/T0)]
//	v0(θ) = N_A a³/N_w        a = a0 + Σ_cages N Σ_guests F repulsion        F = (1 + z/N_w) θ/(1 + θ z/N_w)
//
// g is that of a crystal (ballardwater.go) of volume v0(θ), whose kappa is the guests' mean over the
// large cages. In the small cage F is multiplied by exp(D - D̄): the guest's diameter, less the mean of all in the hydrate.
// Lengths are in Å, and the distortion constants in bar. For sI and sII, up to about 100 MPa.
type ballard struct {
	*filling
	empty                                 crystal
	a0, aShells, distortionG, distortionH *params.Param
	guests                                []ballardGuest
	diameters                             []*params.Param // by guest
	coordination                          [2]float64

	liquid       formation
	liquidVolume liquidVolume
	ice          ice

	emptyIsobar, liquidIsobar, iceIsobar isobar
	theta                                [][]float64
}

type ballardGuest struct {
	kappa     *params.Param
	repulsion [2]*params.Param // by cage; nil for one that it does not enter
}

func newBallard(store *params.Store, s *structure, guests []guest) (lattice, error) {
	f := newFilling(store, s, guests, ballardShells, ballardTable.kihara)
	if f == nil {
		return nil, nil
	}
	store.Cite("Ballard and Sloan 2002, Fluid Phase Equilib. 194-197:371")
	store.Cite(waterCitation)
	read := func(key, unit string, reach float64) *params.Param {
		return ballardTable.near(store, params.Path("lattice", s.name, key), unit, reach)
	}
	b := &ballard{
		filling: f, empty: readCrystal(store, s.name, true), theta: newOccupancies(s, len(guests)),
		a0: read("a0", "Å", 0.3), aShells: read("a-shells", "Å", 0.3),
		distortionG: read("distortion-g", "bar", 500), distortionH: read("distortion-h", "bar", 1000),
		liquid: readFormation(store, "liquid", true), liquidVolume: readLiquidVolume(store), ice: readIce(store, true),
		guests: make([]ballardGuest, len(guests)), diameters: make([]*params.Param, len(guests)),
	}
	for cage, occupants := range f.occupants {
		b.coordination[cage] = s.cages[cage].coordination / s.waters
		for _, o := range occupants {
			b.readGuest(store, o.guest, guests[o.guest].name, cage)
		}
	}
	return b, nil
}

// readGuest adds a guest in one cage. A guest that the table lacks neither stretches the lattice nor lets it shrink.
func (b *ballard) readGuest(store *params.Store, guest int, name string, cage int) {
	g, s := &b.guests[guest], b.structure
	number := func(path, unit string, fallback float64, plausible params.Range) *params.Param {
		spec := params.Spec{Path: params.Path("ballard-sloan", name, path), Unit: unit, Plausible: plausible}
		if spec.Default = ballardTable.value(spec.Path); spec.Default.Source == "" {
			spec.Default = params.Default{Value: fallback, Source: "default"}
		}
		return store.Number(spec)
	}
	g.repulsion[cage] = number(params.Path(s.name, s.cages[cage].name, "repulsion"), "Å", 0, params.Range{Min: 0, Max: 0.06})
	b.diameters[guest] = number("diameter", "Å", ballardTable.value("ballard-sloan.methane.diameter").Value, params.Range{Min: 3, Max: 8})
	if cage != 0 {
		g.kappa = number(params.Path(s.name, "kappa"), "1/bar", 0, params.Range{Min: 0, Max: 1e-4})
	}
}

// ballardShells reads the shells of a cage, cage.STRUCTURE.CAGE.radius1 and coordination1 onwards.
func ballardShells(store *params.Store, s *structure, cage int) (shells []shell) {
	path := params.Path("cage", s.name, s.cages[cage].name)
	for suffix := "1"; ; suffix = string(suffix[0] + 1) {
		radius := ballardTable.value(path + ".radius" + suffix)
		if radius.Source == "" {
			return shells
		}
		shells = append(shells, readShell(store, s, cage, suffix, radius, ballardTable.value(path+".coordination"+suffix)))
	}
}

func (b *ballard) prepare(exact bool) {
	b.filling.prepare(exact)
	b.emptyIsobar, b.liquidIsobar, b.iceIsobar = b.empty.isobar(), b.liquid.isobar(), b.ice.isobar()
}

// distortion returns the lattice parameter at 298.15 K and 1 bar, and the compressibility, that occupancies cause.
func (b *ballard) distortion(theta [][]float64) (a, kappa float64) {
	meanDiameter := b.guestMean(theta, b.diameters)
	a = b.a0.Value
	for cage, occupants := range b.occupants {
		eta := b.coordination[cage]
		for _, o := range occupants {
			g, share := &b.guests[o.guest], theta[cage][o.guest]
			push := g.repulsion[cage].Value * (1 + eta) * share / (1 + eta*share)
			if cage != 0 {
				kappa += share * g.kappa.Value
			} else if push != 0 {
				push *= math.Exp(b.diameters[o.guest].Value - meanDiameter)
			}
			a += b.structure.cages[cage].count * push
		}
	}
	return a, kappa
}

// relax finds the occupancies and the lattice that agree with each other, by the secant method on
// the scale of the shells. Its lnVacancy is NaN if there are none.
func (b *ballard) relax(T, P float64, f []float64, theta [][]float64) (lnVacancy, a, kappa float64) {
	const (
		iterations = 50
		tolerance  = 1e-11 // ln C changes by some tens per unit of scale
	)
	lnSwelling := b.empty.expansion.ln(T - standardT)
	scale, before, missedBefore := math.Exp(lnSwelling/3), 0.0, 0.0
	for i := range iterations {
		lnVacancy = b.fill(T, scale, f, theta)
		a, kappa = b.distortion(theta)
		missed := a/b.aShells.Value*math.Exp((lnSwelling-kappa*(P/bar-1))/3) - scale
		if math.Abs(missed) < tolerance {
			return lnVacancy, a, kappa
		}
		step := missed
		if slope := (missed - missedBefore) / (scale - before); i > 0 && slope < -0.1 {
			step = -missed / slope
		}
		before, missedBefore = scale, missed
		scale += step
	}
	return math.NaN(), a, kappa
}

func (b *ballard) potential(T, P float64, f []float64) (overLiquid, overIce float64) {
	lnVacancy, a, kappa := b.relax(T, P, f, b.theta)
	volume := molarVolume(b.structure, a) * 1e6
	lnGamma := cm3Bar * (volume - b.empty.volume.Value) / thermo.R * (b.distortionG.Value/standardT + b.distortionH.Value*(1/T-1/standardT))
	work := cm3Bar * volume * math.Exp(b.empty.expansion.ln(T-standardT)) * squeeze(kappa, P)
	lnT, RT := math.Log(T), thermo.R*T
	hydrate := b.emptyIsobar.at(T, lnT) + work/RT + lnVacancy + lnGamma
	return hydrate - b.liquidIsobar.at(T, lnT) - b.liquidVolume.work(T, bar, P)/RT, hydrate - b.iceIsobar.at(T, lnT) - b.ice.work(T, P)/RT
}

func (b *ballard) occupancies(T, P float64, f []float64, theta [][]float64) { b.relax(T, P, f, theta) }

func (b *ballard) langmuir(cage, guest int, T float64) float64 { return b.constant(cage, guest, T, 1) }
