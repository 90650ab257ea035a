package diagram

import (
	"fmt"
	"math"
	"strings"

	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/eos"
	"github.com/thermofit/thermofit/thermo/equilibrium"
	"github.com/thermofit/thermofit/thermo/params"
	"github.com/thermofit/thermofit/thermo/solid"
)

// highestPressure is where every line that rises without end is cut off, in Pa.
const highestPressure = 100e6

// binary is a model of two components. Every composition is the mole fraction of the first.
type binary struct {
	names   [2]string
	solver  *equilibrium.Solver
	fluid   eos.Model  // nil under an activity model
	solids  []*crystal // of the components whose solids are known
	boils   bool       // false when the model has liquids and solids only
	store   *params.Store
	current float64 // the solver's temperature, or NaN
}

type crystal struct {
	equilibrium.Solid
	name        string
	transitions []float64
	builtIn     bool // its constants are not the job's
}

// newBinary builds the model from stores that newStore makes, each with the run's values.
func newBinary(newStore func() *params.Store, model thermo.Model, names [2]string, boils bool) (*binary, error) {
	b := &binary{names: names, boils: boils, store: newStore(), current: none}
	var err error
	if boils {
		b.solver, err = equilibrium.New(b.store, model, names[:], b.store.Temperatures.Range)
	} else {
		b.solver, err = equilibrium.NewLiquids(b.store, model, names[:])
	}
	if err == nil && model.Liquid == "fluid" {
		b.fluid, err = eos.New(b.store, model.Fluid, names[:])
	}
	if err != nil {
		return nil, err
	}
	if missing := b.store.Missing(); len(missing) > 0 {
		var paths []string
		for _, spec := range missing {
			paths = append(paths, spec.Path)
		}
		return nil, &params.Error{Problem: fmt.Sprintf("the diagram of %s needs %s", b, strings.Join(paths, ", ")), Remedy: "check the names, or give these in the job and run it again"}
	}
	for i, name := range names {
		store := newStore()
		if pure := solid.New(store, name); len(store.Missing()) == 0 {
			b.solids = append(b.solids, &crystal{equilibrium.Solid{Index: i, Model: pure}, name, pure.Transitions(), !store.Has(params.Path("solid", name))})
		}
	}
	return b, nil
}

func (b *binary) String() string { return b.names[0] + " + " + b.names[1] }

func (b *binary) setT(T float64) {
	if T != b.current {
		b.solver.SetT(T)
		b.current = T
	}
}

func (b *binary) solidOf(i int) *crystal {
	for _, c := range b.solids {
		if c.Index == i {
			return c
		}
	}
	return nil
}

// withoutSolids returns the same model with its fluids alone. The two must not be used in turns.
func (b *binary) withoutSolids() *binary {
	fluids := *b
	fluids.solids, fluids.current, b.current = nil, none, none
	return &fluids
}

func fractions(x1 float64) []float64 { return []float64{x1, 1 - x1} }

// pure is the composition of component i alone.
func pure(i int) float64 { return float64(1 - i) }

func (b *binary) vaporPressure(i int, T float64) (float64, bool) {
	b.current = T
	P, _, _, ok := b.solver.SaturationOf(i, T)
	return P, ok && P > 0
}

func (b *binary) boilingPoint(i int, P float64) (float64, bool) {
	state := equilibrium.State{T: none, P: P, X: fractions(pure(i)), Y: fractions(none)}
	_, ok := b.solver.Bubble(&state, equilibrium.Temperature)
	b.current = none
	return state.T, ok
}

func (b *binary) sublimationPressure(c *crystal, T float64) (float64, bool) {
	liquid, ok := b.vaporPressure(c.Index, T)
	if !ok {
		return 0, false
	}
	state := equilibrium.State{T: T, P: liquid * math.Exp(c.Model.LnRatio(T, liquid)), Y: fractions(pure(c.Index))}
	_, ok = b.solver.Freeze(c.Solid, &state, eos.Vapor, equilibrium.Pressure)
	return state.P, ok
}

// freezes reports whether any solid but except would come out of the fluid x.
func (b *binary) freezes(T, P float64, x []float64, except *crystal) bool {
	b.setT(T)
	for _, c := range b.solids {
		if c != except && c.Model.LnRatio(T, P) < 0 && b.solver.Supersaturation(c.Solid, T, P, x) > 0 {
			return true
		}
	}
	return false
}

// creditSolids says which solids rest on built-in constants, among those that melt above T.
func (b *binary) creditSolids(d *Diagram, T float64) {
	for i, name := range b.names {
		if c := b.solidOf(i); c == nil && d.Type == Global {
			d.find("solid %s is not shown: no included set gives solid.%[1]s.Tm and Hfus", name)
		} else if c != nil && c.builtIn && c.Model.Melting() > T {
			d.find("solid %s is from the built-in melting point and heat of fusion, with no solid-solid transition", name)
		}
	}
}
