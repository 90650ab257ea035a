// Package solid gives the fugacity of a pure solid, from that of its subcooled liquid.
package solid

import (
	_ "embed"
	"math"
	"slices"
	"strconv"

	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/components"
	"github.com/thermofit/thermofit/thermo/internal/constants"
	"github.com/thermofit/thermofit/thermo/params"
)

//go:embed melting.csv
var meltingText string

var meltingTable = constants.New(meltingText, 1)

// Solid is a pure crystal that melts at Tm (K) and Pm (Pa), with constant differences, liquid minus
// solid, of heat capacity dCp (J/(mol K)) and volume dV (m3/mol):
//
//	ln(fS/fL) = -Hfus/R (1/T - 1/Tm) + dCp/R (Tm/T - 1 + ln(T/Tm)) - dV (P - Pm)/(RT) - Σ H_k/R (1/T - 1/T_k)
//
// The sum is over the solid-solid transitions above T, solid.NAME.transition1.T and H (J/mol) and so
// on. Zhu et al., supplement, section 1.3; Campestrini et al. 2022, equations 4 to 6.
type Solid struct {
	tm, pm, hFus, dCp, dV *params.Param
	transitions           []transition
}

type transition struct{ t, h *params.Param }

// New reads solid.NAME.*.
func New(store *params.Store, name string) *Solid {
	store.Cite("Prausnitz, Lichtenthaler and de Azevedo 1986, Molecular Thermodynamics of Fluid-Phase Equilibria (solid fugacity)")
	read := func(key, unit string, fallback params.Default, plausible, possible params.Range) *params.Param {
		return store.Number(params.Spec{Path: params.Path("solid", name, key), Unit: unit, Default: fallback, Plausible: plausible, Possible: possible})
	}
	temperature := func(key string, fallback params.Default) *params.Param {
		return read(key, "K", fallback, params.Range{Min: 20, Max: 600}, params.Range{Min: 1, Max: 3000})
	}
	heat := func(key string, fallback params.Default) *params.Param {
		return read(key, "J/mol", fallback, params.Range{Min: 100, Max: 6e4}, params.Range{Min: 0, Max: 1e6})
	}
	row, zero := meltingTable.Find(name), params.Default{Source: "default"}
	dCp, dV := zero, zero
	if name == components.Water {
		const source = "Illbeigi et al. 2011, Table 2: the empty lattice less ice, less the empty lattice less liquid"
		dCp, dV = params.Default{Value: 38.12, Source: source}, params.Default{Value: -1.601e-6, Source: source}
	}
	s := &Solid{
		tm:   temperature("Tm", row.Default("Tm")),
		hFus: heat("Hfus", row.Default("Hfus")),
		dCp:  read("dCp", "J/(mol K)", dCp, params.Range{Min: -50, Max: 200}, params.Range{}),
		dV:   read("dV", "m3/mol", dV, params.Range{Min: -5e-6, Max: 5e-5}, params.Range{Min: -1e-3, Max: 1e-3}),
		pm:   read("Pm", "Pa", params.Default{Value: 101325, Source: "default"}, params.Range{Min: 0, Max: 1e6}, params.Range{Min: 0, Max: 1e10}),
	}
	for k := 1; ; k++ {
		key := "transition" + strconv.Itoa(k)
		if !store.Has(params.Path("solid", name, key)) {
			return s
		}
		s.transitions = append(s.transitions, transition{temperature(params.Path(key, "T"), params.Default{}), heat(params.Path(key, "H"), params.Default{})})
	}
}

// LnRatio returns ln(f_solid/f_liquid) of the pure compound, for the solid form that is stable at T.
func (s *Solid) LnRatio(T, P float64) float64 {
	Tm := s.tm.Value
	sum := -s.hFus.Value*(1/T-1/Tm) - s.dV.Value*(P-s.pm.Value)/T
	if dCp := s.dCp.Value; dCp != 0 {
		sum += dCp * (Tm/T - 1 + math.Log(T/Tm))
	}
	for _, k := range s.transitions {
		sum -= k.h.Value * max(0, 1/T-1/k.t.Value)
	}
	return sum / thermo.R
}

// Melting returns the melting temperature Tm.
func (s *Solid) Melting() float64 { return s.tm.Value }

// Transitions returns the temperatures of the solid-solid transitions, the warmest first.
func (s *Solid) Transitions() []float64 {
	var temperatures []float64
	for _, k := range s.transitions {
		temperatures = append(temperatures, k.t.Value)
	}
	slices.Sort(temperatures)
	slices.Reverse(temperatures)
	return temperatures
}
