package hydrate

import (
	"math"
	"slices"

	"github.com/thermofit/thermofit/internal/cacheline"
	"github.com/thermofit/thermofit/thermo/eos"
	"github.com/thermofit/thermofit/thermo/params"
)

// aqueousFluid is the aqueous phase by the equation of state. Its gas-free composition is given, and
// each gas dissolves until its fugacity is that of the guest phase. The water's activity is relative to
// pure liquid water by the same equation, so that the equation's error in pure water cancels.
type aqueousFluid struct {
	model    eos.Model // of the aqueous components, then the gases that dissolve
	solvents int
	promoter int // among the solvents, or -1

	lnPhiGas       *fixedPoint
	x, pure, lnPhi []float64
	lnPhiPure      float64
}

func newAqueousFluid(store *params.Store, fluid string, system System, guests []guest, dissolvedGas bool) (*aqueousFluid, error) {
	names := slices.Clone(system.Aqueous)
	for _, g := range guests {
		if dissolvedGas && !g.promoter {
			names = append(names, g.name)
		}
	}
	model, err := eos.New(store, fluid, names)
	zeros := func() []float64 { return cacheline.Floats(len(names)) }
	a := &aqueousFluid{
		model: model, solvents: len(system.Aqueous), promoter: slices.Index(system.Aqueous, system.Promoter),
		lnPhiGas: newFixedPoint(len(names) - len(system.Aqueous)), x: zeros(), pure: zeros(), lnPhi: zeros(),
	}
	a.pure[0] = 1
	return a, err
}

// begin works out the gas-free liquid, and returns the partial pressure that its vapour would have as an ideal gas.
func (a *aqueousFluid) begin(P float64, aqueous []float64) (vapor float64, ok bool) {
	_, ok = a.model.LnPhi(P, a.pure, eos.Liquid, a.lnPhi)
	a.lnPhiPure = a.lnPhi[0]
	clear(a.x)
	copy(a.x, aqueous)
	if ok && aqueous[0] < 1 {
		_, ok = a.model.LnPhi(P, a.x, eos.Liquid, a.lnPhi)
	}
	for i, x := range aqueous {
		vapor += x * P * exp(a.lnPhi[i])
	}
	return vapor, ok
}

// finish dissolves the gases of a state, and adds the water's activity and a dissolved promoter's fugacity.
func (a *aqueousFluid) finish(P float64, aqueous []float64, st state) bool {
	copy(a.lnPhiGas.u, a.lnPhi[a.solvents:])
	if len(a.lnPhiGas.u) > 0 && !a.lnPhiGas.solve(func(lnPhi, next []float64) bool { return a.dissolve(P, aqueous, st, lnPhi, next) }) {
		return false
	}
	*st.lnWater() = math.Log(a.x[0]) + a.lnPhi[0] - a.lnPhiPure
	if a.promoter >= 0 {
		*st.promoter() = a.x[a.promoter] * P * exp(a.lnPhi[a.promoter])
	}
	return true
}

func (a *aqueousFluid) dissolve(P float64, aqueous, f, lnPhi, next []float64) bool {
	gas := 0.0
	for i := range lnPhi {
		a.x[a.solvents+i] = f[i] / P * exp(-lnPhi[i])
		gas += a.x[a.solvents+i]
	}
	if !(gas < mostDissolved) {
		return false
	}
	for i, x := range aqueous {
		a.x[i] = x * (1 - gas)
	}
	_, ok := a.model.LnPhi(P, a.x, eos.Liquid, a.lnPhi)
	copy(next, a.lnPhi[a.solvents:])
	return ok
}
