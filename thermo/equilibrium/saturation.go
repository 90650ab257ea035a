package equilibrium

import (
	"math"

	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/eos"
)

// Saturation returns the vapour pressure of a model of one component, and its molar volumes there.
// It fails above the model's critical temperature.
func (s *Solver) Saturation(T float64) (P, vLiquid, vVapor float64, ok bool) {
	return s.SaturationOf(0, T)
}

// SaturationOf is Saturation for component i of a mixture. It leaves the model at T.
func (s *Solver) SaturationOf(i int, T float64) (P, vLiquid, vVapor float64, ok bool) {
	s.model.SetT(T)
	s.model.volatilities(s.lnKP)
	x, lnP := s.pure(i), s.lnKP[i]
	low, high, stride := math.Inf(-1), math.Inf(1), 0.05
	for range 100 {
		P = math.Exp(lnP)
		vLiquid, okLiquid := s.model.LnPhi(P, x, eos.Liquid, s.lnPhi)
		vVapor, okVapor := s.model.LnPhi(P, x, eos.Vapor, s.lnPhiOther)
		if !okLiquid {
			break
		}
		var step float64
		if okVapor && vVapor > vLiquid*(1+trivial) {
			step = (s.lnPhi[i] - s.lnPhiOther[i]) * thermo.R * T / (P * (vVapor - vLiquid))
			if math.Abs(step) < 1e-13 || high-low < 1e-13 {
				return P, vLiquid, vVapor, true
			}
		} else {
			step, stride = math.Copysign(stride, s.branch(vLiquid, x)), 2*stride
		}
		if step > 0 {
			low = lnP
		} else {
			high = lnP
		}
		if lnP += clamp(step, 20); !(lnP > low && lnP < high) {
			lnP = (low + high) / 2
		}
		if !(high-low > 1e-14) {
			break
		}
	}
	return 0, 0, 0, false
}

// branch is positive where a lone root lies on the vapour's side of the isotherm's loop, and negative
// on the liquid's. Near the critical point only the sign of the curvature tells them apart.
func (s *Solver) branch(v float64, x []float64) float64 {
	packing := s.packing(v, x)
	if s.fluid == nil || packing < 0.17 || packing > 0.45 {
		return criticalPacking - packing
	}
	const h = 1e-3
	return 2*s.fluid.Pressure(v, x) - s.fluid.Pressure(v/(1+h), x) - s.fluid.Pressure(v/(1-h), x)
}
