package equilibrium

import (
	"math"
	"slices"

	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/activity"
	"github.com/thermofit/thermofit/thermo/eos"
	"github.com/thermofit/thermofit/thermo/params"
)

// Vapor is what lies over an activity model's liquid:
//
//	y_i φ_i P = x_i γ_i Psat_i φsat_i exp(Vl_i (P - Psat_i)/RT)
//
// Without Fluid, the fugacity coefficients and the Poynting factor are 1.
type Vapor struct {
	Pressures []func(T float64) float64 // each component's Psat, in Pa
	Fluid     eos.Model
	Volumes   []*params.Param // Vl in m3/mol; read only with Fluid
}

// NewActivitySolver returns a Solver for n components whose liquids follow an activity model. With a
// nil vapor there are only liquids, and fugacities are activities. Its liquids have no volume to speak of.
func NewActivitySolver(n int, liquid activity.Model, vapor *Vapor) *Solver {
	m := &gammaPhi{liquid: liquid, vapor: vapor}
	allocate(n, &m.pressures, &m.lnStandard, &m.x, &m.lnGamma, &m.other)
	s := newSolver(m, n)
	s.liquidsOnly = vapor == nil
	return s
}

// pointVolume stands for the liquid's volume, so that packing tells it from the vapour.
const pointVolume = 1e-30

type gammaPhi struct {
	liquid activity.Model
	vapor  *Vapor
	rt     float64

	pressures  []float64
	lnStandard []float64 // ln(Psat φsat)
	x, lnGamma []float64 // of the latest liquid, which a bubble point asks for again and again
	other      []float64
}

func (m *gammaPhi) Covolume([]float64) float64 { return pointVolume }

func (m *gammaPhi) volatilities(lnKP []float64) { copy(lnKP, m.lnStandard) }

func (m *gammaPhi) SetT(T float64) {
	m.liquid.SetT(T)
	m.rt, m.x[0] = thermo.R*T, math.NaN()
	if m.vapor == nil {
		return
	}
	for i, pressure := range m.vapor.Pressures {
		m.pressures[i] = pressure(T)
		m.lnStandard[i] = math.Log(m.pressures[i])
	}
	if fluid := m.vapor.Fluid; fluid != nil {
		fluid.SetT(T)
		pure := m.lnGamma
		for i, P := range m.pressures {
			clear(pure)
			pure[i] = 1
			if _, ok := fluid.LnPhi(P, pure, eos.Vapor, m.other); !ok {
				m.other[i] = math.NaN()
			}
			m.lnStandard[i] += m.other[i]
		}
	}
}

func (m *gammaPhi) LnPhi(P float64, x []float64, phase eos.Phase, lnPhi []float64) (v float64, ok bool) {
	if phase == eos.Vapor && m.vapor != nil {
		return m.vaporLnPhi(P, x, lnPhi)
	}
	if !slices.Equal(x, m.x) {
		copy(m.x, x)
		m.liquid.LnGamma(x, m.lnGamma)
	}
	lnP := math.Log(P)
	for i := range x {
		lnPhi[i] = m.lnGamma[i] + m.lnStandard[i] - lnP
		if m.vapor != nil && m.vapor.Fluid != nil {
			lnPhi[i] += m.vapor.Volumes[i].Value * (P - m.pressures[i]) / m.rt
		}
	}
	if phase == eos.Stable && m.vapor != nil {
		v, ok := m.vaporLnPhi(P, x, m.other)
		excess := 0.0
		for i, xi := range x {
			excess += xi * (m.other[i] - lnPhi[i])
		}
		if ok && excess < 0 {
			copy(lnPhi, m.other)
			return v, true
		}
	}
	return pointVolume, largest(lnPhi) < math.Inf(1)
}

// vaporLnPhi fails where the equation of state has only a liquid root, which is not this model's liquid.
func (m *gammaPhi) vaporLnPhi(P float64, y, lnPhi []float64) (v float64, ok bool) {
	fluid := m.vapor.Fluid
	if fluid == nil {
		clear(lnPhi)
		return m.rt / P, true
	}
	v, ok = fluid.LnPhi(P, y, eos.Vapor, lnPhi)
	return v, ok && fluid.Covolume(y)/v < criticalPacking
}
