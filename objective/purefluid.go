package objective

import (
	"fmt"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/components"
	"github.com/thermofit/thermofit/thermo/eos"
	"github.com/thermofit/thermofit/thermo/equilibrium"
	"github.com/thermofit/thermofit/thermo/params"
)

// pureComponent returns the one compound of a table.
func (b *builder) pureComponent() (string, error) {
	names := b.data.Components
	switch {
	case len(names) == 1:
		return names[0], nil
	case len(names) > 1:
		return "", keyError("components", "a %s table is of one compound, not %s", b.data.Kind, strings.Join(names, " and ")).
			fix(`give each a table of its own; a mixture's bubble points are kind = "vle"`)
	}
	var candidates []string
	for _, family := range []string{"antoine", "dippr101", "cpa", "mathias-copeman", "component"} {
		candidates = append(candidates, b.store.Below(family)...)
	}
	err := keyError("components", "a %s table needs to know its compound", b.data.Kind)
	if slices.Sort(candidates); len(slices.Compact(slices.Clone(candidates))) == 1 {
		return "", err.fix("the parameters name only %s, so add components = [%[1]q]", candidates[0])
	}
	return "", err.fix(`name it, as in components = ["ethanol"]`)
}

// pureFluid is one compound under an equation of state.
type pureFluid struct {
	model  eos.Model
	solver *equilibrium.Solver
	tc     *params.Param
	x      []float64
}

func (b *builder) pureFluid(name string) (*pureFluid, error) {
	model, err := eos.New(b.store, b.model.Fluid, []string{name})
	if err != nil {
		return nil, err
	}
	return &pureFluid{model, equilibrium.NewSolver(model), components.CriticalTemperature(b.store, name), []float64{1}}, nil
}

// saturation returns the vapour pressure and the liquid's volume. Above a fixed Tc the gap is
// constant, so that such a row cannot bend the parameters that fit the others.
func (f *pureFluid) saturation(T float64) (P, v, gap float64, ok bool) {
	if T > f.tc.Value && !f.tc.Varies {
		return 0, 0, 1, false
	}
	if P, v, _, ok = f.solver.Saturation(T); ok {
		return P, v, 0, true
	}
	// Near the critical density dP/dρ falls to zero as the model's critical temperature rises to T.
	const step = 1e-3
	v = f.model.Covolume(f.x) / leastLiquidPacking
	slope := (f.model.Pressure(v/(1+step), f.x) - f.model.Pressure(v, f.x)) * v / (step * thermo.R * T)
	return 0, 0, max(slope, -slope), false
}

func (f *pureFluid) whyNoSaturation(T float64) string {
	if T >= f.tc.Value {
		return fmt.Sprintf("T is above the critical temperature, %.6g K", f.tc.Value)
	}
	return "the equation of state has no saturated liquid at this T"
}
