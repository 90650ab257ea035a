// Package hydrate calculates where clathrate hydrates form: from a gas or gas mixture, with or
// without a promoter, over water, a solution or ice.
package hydrate

import "github.com/thermofit/thermofit/thermo/params"

// lattice is one structure's hydrate phase under one model. Its answers depend on its arguments
// and on the parameters' values alone, and once warm it does not allocate.
// Fugacities f are in Pa, in the order of the guests that it was built for, and may be zero.
type lattice interface {
	// prepare is called first, and after the parameters' values have changed.
	// With exact, the answers that follow use no interpolation.
	prepare(exact bool)

	// potential returns the chemical potential of water in the hydrate, over RT, less that of pure
	// liquid water and less that of ice at the same T and P. The hydrate is stable where
	// overLiquid < ln a_w and overIce < 0. NaN means that the model has no answer.
	potential(T, P float64, f []float64) (overLiquid, overIce float64)

	// occupancies writes theta[cage][guest], the fraction of those cages that hold that guest.
	occupancies(T, P float64, f []float64, theta [][]float64)

	// langmuir returns a guest's Langmuir constant in 1/Pa, in the lattice at low pressure.
	// It is 0 for a cage that the guest does not enter, and NaN where the model has no such constant.
	langmuir(cage, guest int, T float64) float64
}

// differentiable is a lattice with analytic derivatives, which spare the solver a finite difference.
type differentiable interface {
	// slopes is potential, with the derivatives by ln P at constant T; df holds those of f.
	slopes(T, P float64, f, df []float64) (overLiquid, overIce sloped)
}

// sloped is a value with its derivative by ln P.
type sloped struct{ value, slope float64 }

// latticeModel is a model of the hydrate phase. Each has a file, whose init function registers it.
type latticeModel struct {
	structures []*structure

	// build reads every parameter that it needs, and calculates nothing: numbers may still be missing.
	// It returns a nil lattice when the guests cannot form the structure. Its errors are *params.Error.
	build func(store *params.Store, s *structure, guests []guest) (lattice, error)
}

var latticeModels = map[string]latticeModel{}

// guest is a compound that enters cages.
type guest struct {
	name     string
	promoter bool
	barred   bool // it is known not to form this structure
}

// enters reports whether a guest may enter a cage: a promoter only the largest, and a gas any but
// the largest of sH.
func (g guest) enters(s *structure, cage int) bool {
	largest := cage == len(s.cages)-1
	if g.promoter {
		return largest && !g.barred
	}
	return !largest || s != structureH
}
