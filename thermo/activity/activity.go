// Package activity holds the activity coefficient models of liquids, for any number of components.
package activity

import (
	"fmt"

	"github.com/thermofit/thermofit/thermo/internal/unifac"
	"github.com/thermofit/thermofit/thermo/params"
)

// Model gives activity coefficients relative to the pure liquids. Compositions are mole fractions
// that add up to one, and may be zero. No method allocates.
type Model interface {
	// SetT reads the parameters, and works out all that depends only on them and on T.
	// Call it first, and again whenever a parameter has changed.
	SetT(T float64)

	// LnGamma writes the logarithms of the activity coefficients.
	LnGamma(x, lnGamma []float64)

	// ExcessEnthalpy returns the heat of mixing into one liquid, in J/mol.
	ExcessEnthalpy(x []float64) float64
}

// New returns the model called liquid, for components with canonical names.
func New(store *params.Store, liquid string, names []string) (Model, error) {
	switch liquid {
	case "ideal":
		return ideal{}, nil
	case "nrtl":
		return newNRTL(store, names), nil
	case "unifac":
		mixture, err := unifac.Original.New(store, names)
		if err != nil {
			return nil, err
		}
		return mixture, nil
	}
	return nil, fmt.Errorf("activity: unknown model %q", liquid)
}

type ideal struct{}

func (ideal) SetT(float64) {}

func (ideal) LnGamma(_, lnGamma []float64) { clear(lnGamma) }

func (ideal) ExcessEnthalpy([]float64) float64 { return 0 }
