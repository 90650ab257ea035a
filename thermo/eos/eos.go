// Package eos holds the equations of state, for any number of components.
package eos

import (
	"fmt"

	"github.com/thermofit/thermofit/thermo/params"
)

// Phase picks a root of an equation of state. Where there is only one, every Phase gives it.
type Phase int

// The roots.
const (
	Stable Phase = iota // the one with the lowest Gibbs energy
	Liquid              // the densest
	Vapor               // the lightest
)

// Model is an equation of state. Compositions are mole fractions that add up to one, and may be zero.
// No method allocates, and none depends on earlier calls other than the latest SetT.
type Model interface {
	// Components returns the canonical names, in the order of every slice.
	Components() []string

	// SetT reads the parameters, and works out all that depends only on them and on T.
	// Call it first, and again whenever a parameter has changed.
	SetT(T float64)

	// LnPhi writes the logarithms of the fugacity coefficients, and returns the molar volume.
	LnPhi(P float64, x []float64, phase Phase, lnPhi []float64) (v float64, ok bool)

	// Helmholtz returns the residual Helmholtz energy over RT at molar volume v.
	Helmholtz(v float64, x []float64) float64

	// Pressure returns the pressure at molar volume v.
	Pressure(v float64, x []float64) float64

	// Covolume returns the smallest possible molar volume.
	Covolume(x []float64) float64

	// Critical returns component i's critical constants, or estimates good enough to start a solver.
	Critical(i int) (Tc, Pc, omega float64)
}

// New returns the equation of state called fluid.
func New(store *params.Store, fluid string, names []string) (Model, error) {
	switch fluid {
	case "pr":
		return newClassical(store, pengRobinson, names), nil
	case "srk":
		return newClassical(store, soaveRedlichKwong, names), nil
	case "ppr78":
		return newPPR78(store, names)
	case "psrk":
		return newPSRK(store, names)
	case "cpa":
		return newCPA(store, names)
	}
	return nil, fmt.Errorf("eos: unknown equation of state %q", fluid)
}
