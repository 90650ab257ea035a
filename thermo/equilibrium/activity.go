package equilibrium

import (
	"math"
	"slices"

	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/activity"
	"github.com/thermofit/thermofit/thermo/components"
	"github.com/thermofit/thermofit/thermo/eos"
	"github.com/thermofit/thermofit/thermo/params"
	"github.com/thermofit/thermofit/thermo/saturation"
)

// New returns a Solver for the chosen model's liquids and vapour, with built-in vapour pressures
// checked against the temperatures in use. Over an activity model, equilibrium is
//
//	y_i φ_i P = x_i γ_i Psat_i φsat_i exp(Vl_i (P - Psat_i)/RT)
//
// and with an ideal vapour the fugacity coefficients and the Poynting factor are 1.
func New(store *params.Store, model thermo.Model, names []string, used params.Range) (*Solver, error) {
	s, err := NewLiquids(store, model, names)
	if err != nil {
		return nil, err
	}
	s.liquidsOnly = false
	m, ok := s.model.(*gammaPhi)
	if !ok {
		return s, nil
	}
	for _, name := range names {
		curve := saturation.New(store, name)
		curve.Check(used.Min, used.Max)
		m.curves = append(m.curves, curve)
	}
	if model.Vapor == "fluid" {
		for _, name := range names {
			m.volumes = append(m.volumes, components.LiquidVolume(store, name))
		}
		m.fluid, err = eos.New(store, model.Fluid, names)
	}
	return s, err
}

// NewLiquids returns a Solver that looks for liquids alone, even where they would boil. Under an
// activity model it reads no vapour pressure, and its fugacities are activities.
func NewLiquids(store *params.Store, model thermo.Model, names []string) (s *Solver, err error) {
	if model.Liquid == "fluid" {
		fluid, err := eos.New(store, model.Fluid, names)
		if err != nil {
			return nil, err
		}
		s = NewSolver(fluid)
	} else {
		m := &gammaPhi{}
		if m.liquid, err = activity.New(store, model.Liquid, names); err != nil {
			return nil, err
		}
		allocate(len(names), &m.pressures, &m.lnStandard, &m.x, &m.lnGamma, &m.other)
		s = newSolver(m, len(names))
	}
	s.liquidsOnly = true
	return s, nil
}

// pointVolume stands for the liquid's volume, so that packing tells it from the vapour.
const pointVolume = 1e-30

// gammaPhi makes an activity model and its vapour look like the two roots of an equation of state.
type gammaPhi struct {
	liquid  activity.Model
	curves  []*saturation.Curve // nil without a vapour
	fluid   eos.Model           // nil for an ideal vapour
	volumes []*params.Param
	rt      float64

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
	for i, curve := range m.curves {
		m.pressures[i] = curve.Pressure(T)
		m.lnStandard[i] = math.Log(m.pressures[i])
	}
	if fluid := m.fluid; fluid != nil {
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
	if phase == eos.Vapor && m.curves != nil {
		return m.vaporLnPhi(P, x, lnPhi)
	}
	if !slices.Equal(x, m.x) {
		copy(m.x, x)
		m.liquid.LnGamma(x, m.lnGamma)
	}
	lnP := math.Log(P)
	for i := range x {
		lnPhi[i] = m.lnGamma[i] + m.lnStandard[i] - lnP
		if m.fluid != nil {
			lnPhi[i] += m.volumes[i].Value * (P - m.pressures[i]) / m.rt
		}
	}
	if phase == eos.Stable && m.curves != nil {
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
	fluid := m.fluid
	if fluid == nil {
		clear(lnPhi)
		return m.rt / P, true
	}
	v, ok = fluid.LnPhi(P, y, eos.Vapor, lnPhi)
	return v, ok && fluid.Covolume(y)/v < criticalPacking
}
