package hydrate

import (
	"math"

	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/params"
)

// elasticLattice is the empty lattice of Hielscher et al. (2018), from T0 = 273.15 K and p0 = 1 Pa:
//
//	g/(RT) = g0/(R T0) - ∫ h/(RT²) dT + ∫ v/(RT) dP        h = h0 + ∫ (cp + cp-slope T) dT        v = N_A a³/N_w
//	a = a0 exp(alpha1 ΔT + alpha2 ΔT² + alpha3 ΔT³) [(B + B' P)/(B + B' p0)]^(-1/(3 B'))
//
// B and B' are bulk-modulus and bulk-modulus-slope. g0 and h0 are measured from liquid water at its
// triple point, so the liquid of ballardwater.go comes with it, moved to that zero.
type elasticLattice struct {
	structure             *structure
	g0, h0, cp, cpSlope   *params.Param
	modulus, modulusSlope *params.Param
	alpha                 expansion

	liquid       formation
	liquidVolume liquidVolume

	emptyIsobar, liquidIsobar isobar
}

const (
	elasticT, elasticP = 273.15, 1.0     // K, Pa
	tripleT, tripleP   = 273.16, 611.657 // of water (IAPWS R14-08)

	latticeReach = 0.5 // Å that a lattice parameter may plausibly differ from the usual one

	waterCitation = "Jager, Ballard and Sloan 2003, Fluid Phase Equilib. 211:85 (liquid water)"
)

func readElasticLattice(store *params.Store, s *structure, table pathTable) *elasticLattice {
	store.Cite(waterCitation)
	path := func(key string) string { return params.Path("lattice", s.name, key) }
	read := func(key, unit string, reach float64) *params.Param {
		return table.near(store, path(key), unit, reach)
	}
	return &elasticLattice{
		structure: s,
		g0:        read("g0", "J/mol", 500), h0: read("h0", "J/mol", 1500),
		cp: read("cp", "J/(mol K)", 30), cpSlope: read("cp-slope", "J/(mol K2)", 0.12),
		modulus: store.Number(params.Spec{
			Path: path("bulk-modulus"), Unit: "Pa", Default: table.value(path("bulk-modulus")), Log: true,
			Plausible: params.Range{Min: 1e9, Max: 4e10}, Possible: params.Range{Min: 1e7, Max: 1e15},
		}),
		modulusSlope: read("bulk-modulus-slope", "", 2.5),
		alpha:        readExpansion(store, table, path("alpha")),
		liquid:       readFormation(store, "liquid", false), liquidVolume: readLiquidVolume(store),
	}
}

func (l *elasticLattice) prepare() {
	l.emptyIsobar = caloric{elasticT, l.g0.Value, l.h0.Value, [4]float64{l.cp.Value / thermo.R, l.cpSlope.Value / thermo.R}}.integrate()
	l.liquidIsobar = l.liquid.through(tripleT, 0, 0)
}

// gibbs returns g/(RT) of the empty lattice with parameter a0, and of liquid water.
func (l *elasticLattice) gibbs(T, lnT, P, a0 float64) (empty, liquid float64) {
	slope := l.modulusSlope.Value
	modulus := l.modulus.Value + slope*elasticP
	strain := math.Expm1((1 - 1/slope) * math.Log1p(slope*(P-elasticP)/modulus))
	work := molarVolume(l.structure, a0) * math.Exp(3*l.alpha.ln(T-elasticT)) * modulus / (slope - 1) * strain
	perRT := 1 / (thermo.R * T)
	return l.emptyIsobar.at(T, lnT) + work*perRT, l.liquidIsobar.at(T, lnT) + l.liquidVolume.work(T, tripleP, P)*perRT
}

// molarVolume returns the volume in m3 per mole of water of a cubic cell with an edge of a Å.
func molarVolume(s *structure, a float64) float64 {
	return thermo.Avogadro * 1e-30 * a * a * a / s.waters
}
