package hydrate

import (
	"slices"

	"github.com/thermofit/thermofit/internal/cacheline"
	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/activity"
	"github.com/thermofit/thermofit/thermo/components"
	"github.com/thermofit/thermofit/thermo/params"
	"github.com/thermofit/thermofit/thermo/saturation"
)

// solution is the gas-free aqueous phase by an activity model: a_w = x γ, and for a dissolved promoter
// f = x γ Psat exp(Vl (P - Psat)/RT) (Illbeigi et al. 2011, equation 10).
type solution struct {
	model    activity.Model
	promoter int // among the aqueous components, or -1
	curve    *saturation.Curve
	volume   *params.Param
	lnGamma  []float64

	// The state at t, for the composition that x points to.
	t                          float64
	x                          *float64
	lnWater, atZero, perPascal float64
}

func newSolution(store *params.Store, liquid string, system System, used params.Range) (*solution, error) {
	model, err := activity.New(store, liquid, system.Aqueous)
	s := &solution{model: model, promoter: slices.Index(system.Aqueous, system.Promoter), lnGamma: cacheline.Floats(len(system.Aqueous))}
	if s.promoter >= 0 {
		s.curve, s.volume = saturation.New(store, system.Promoter), components.LiquidVolume(store, system.Promoter)
		if used.Min <= used.Max {
			s.curve.Check(used.Min, used.Max)
		}
	}
	return s, err
}

func (s *solution) set(T float64, x []float64) {
	if T != s.t {
		s.model.SetT(T)
	}
	s.t, s.x = T, &x[0]
	s.model.LnGamma(x, s.lnGamma)
	s.lnWater = log(x[0]) + s.lnGamma[0]
	if s.promoter >= 0 {
		saturated := s.curve.Pressure(T)
		s.perPascal = s.volume.Value / (thermo.R * T)
		s.atZero = x[s.promoter] * saturated * exp(s.lnGamma[s.promoter]-s.perPascal*saturated)
	}
}

// add completes a state with the water's activity and the promoter's fugacity, and returns the latter's derivative by ln P.
func (s *solution) add(T, P float64, x []float64, st state) (promoterSlope float64) {
	if T != s.t || &x[0] != s.x {
		s.set(T, x)
	}
	*st.lnWater() += s.lnWater
	if s.promoter < 0 {
		return 0
	}
	f := s.atZero * exp(s.perPascal*P)
	*st.promoter() = f
	return f * s.perPascal * P
}
