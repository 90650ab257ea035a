package hydrate

import (
	"fmt"
	"math"

	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/params"
)

// The pure phases of water after Ballard and Sloan (2002) and Jager et al. (2003), from 298.15 K and 1 bar:
//
//	g/(RT) = gf/(R T0) - ∫ h/(RT²) dT + ∫ v/(RT) dP        h = hf + ∫ cp dT        cp/R = Σ cp_i T^i
//
// The published units are kept: J/mol, cm3/mol and bar.
const (
	standardT = 298.15 // K
	cm3Bar    = 0.1    // J
)

// caloric is a phase at a fixed pressure: its g and h at t0, and cp/R as a cubic in T.
type caloric struct {
	t0, g, h float64
	cp       [4]float64
}

// isobar is g/(RT) = constant + inverse/T + log·ln T + T (p1 + T (p2 + T p3)).
type isobar struct{ constant, inverse, log, p1, p2, p3 float64 }

func (c caloric) integrate() isobar {
	T, cp := c.t0, c.cp
	b := isobar{
		inverse: c.h/thermo.R - T*(cp[0]+T*(cp[1]/2+T*(cp[2]/3+T*cp[3]/4))),
		log:     -cp[0], p1: -cp[1] / 2, p2: -cp[2] / 6, p3: -cp[3] / 12,
	}
	b.constant = c.g/(thermo.R*T) - b.at(T, math.Log(T))
	return b
}

func (b *isobar) at(T, lnT float64) float64 {
	return b.constant + b.inverse/T + b.log*lnT + T*(b.p1+T*(b.p2+T*b.p3))
}

// formation is a phase's caloric constants, lattice.PHASE.gf, hf and cp0 to cp3.
type formation struct {
	g, h *params.Param
	cp   [4]*params.Param
}

// readFormation leaves out gf and hf for a phase whose zero is chosen otherwise.
func readFormation(store *params.Store, phase string, withZero bool) (f formation) {
	if withZero {
		f.g = ballardTable.near(store, params.Path("lattice", phase, "gf"), "J/mol", 400)
		f.h = ballardTable.near(store, params.Path("lattice", phase, "hf"), "J/mol", 1500)
	}
	for i := range f.cp {
		f.cp[i] = ballardTable.near(store, params.Path("lattice", phase, fmt.Sprint("cp", i)), perKelvin("", i), 2/math.Pow(standardT, float64(i)))
	}
	return f
}

// perKelvin returns unit divided by K to a power.
func perKelvin(unit string, power int) string { return per(unit, "K", power) }

func per(unit, divisor string, power int) string {
	if power == 0 {
		return unit
	}
	if unit == "" {
		unit = "1"
	}
	if power == 1 {
		return unit + "/" + divisor
	}
	return fmt.Sprint(unit, "/", divisor, power)
}

func (f formation) through(T, g, h float64) isobar {
	return caloric{T, g, h, [4]float64{f.cp[0].Value, f.cp[1].Value, f.cp[2].Value, f.cp[3].Value}}.integrate()
}

func (f formation) isobar() isobar { return f.through(standardT, f.g.Value, f.h.Value) }

// liquidVolume is v = Σ v_ij P^i T^j of liquid water, lattice.liquid.v00 to v33.
type liquidVolume [4][4]*params.Param

func readLiquidVolume(store *params.Store) (v liquidVolume) {
	for i := range v {
		for j := range v[i] {
			reach := 1 / (math.Pow(1000, float64(i)) * math.Pow(standardT, float64(j)))
			v[i][j] = ballardTable.near(store, fmt.Sprintf("lattice.liquid.v%d%d", i, j), perKelvin(per("cm3/mol", "bar", i), j), reach)
		}
	}
	return v
}

// work returns ∫ v dP in J/mol, between two pressures in Pa.
func (v *liquidVolume) work(T, from, to float64) float64 {
	from, to = from/bar, to/bar
	var lower, upper float64
	for i := len(v) - 1; i >= 0; i-- {
		c := &v[i]
		term := (c[0].Value + T*(c[1].Value+T*(c[2].Value+T*c[3].Value))) / float64(i+1)
		lower, upper = (lower+term)*from, (upper+term)*to
	}
	return cm3Bar * (upper - lower)
}

// expansion is exp(c1 ΔT + c2 ΔT² + c3 ΔT³).
type expansion [3]*params.Param

func readExpansion(store *params.Store, table pathTable, prefix string) (e expansion) {
	for i := range e {
		e[i] = table.near(store, fmt.Sprint(prefix, i+1), perKelvin("", i+1), 4e-4/math.Pow(100, float64(i)))
	}
	return e
}

// ln returns the logarithm of the factor.
func (e expansion) ln(dT float64) float64 {
	return dT * (e[0].Value + dT*(e[1].Value+dT*e[2].Value))
}

// squeeze returns ∫ exp(-kappa (P - 1 bar)) dP in bar, from 1 bar to P in Pa.
func squeeze(kappa, P float64) float64 {
	span := P/bar - 1
	if kappa == 0 {
		return span
	}
	return -math.Expm1(-kappa*span) / kappa
}

// crystal is a solid phase with v = v0 exp(expansion1 ΔT + expansion2 ΔT² + expansion3 ΔT³ - kappa (P - 1 bar)).
type crystal struct {
	formation
	volume    *params.Param
	expansion expansion
}

func readCrystal(store *params.Store, phase string, withZero bool) crystal {
	return crystal{
		readFormation(store, phase, withZero),
		ballardTable.near(store, params.Path("lattice", phase, "v0"), "cm3/mol", 1),
		readExpansion(store, ballardTable, params.Path("lattice", phase, "expansion")),
	}
}

// ice is ice Ih.
type ice struct {
	crystal
	kappa *params.Param
}

func readIce(store *params.Store, withZero bool) ice {
	return ice{readCrystal(store, "ice", withZero), ballardTable.near(store, "lattice.ice.kappa", "1/bar", 1e-5)}
}

// work returns ∫ v dP in J/mol, from 1 bar to P in Pa.
func (c *ice) work(T, P float64) float64 {
	return cm3Bar * c.volume.Value * math.Exp(c.expansion.ln(T-standardT)) * squeeze(c.kappa.Value, P)
}
