package hydrate

import (
	"math"
	"slices"

	"github.com/thermofit/thermofit/internal/cacheline"
	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/params"
)

// state is all that a lattice needs of the fluids: the guests' fugacities in Pa, then ln a_w.
type state []float64

func (s state) fugacities() []float64 { return s[:len(s)-1] }
func (s state) promoter() *float64    { return &s[len(s)-2] }
func (s state) lnWater() *float64     { return &s[len(s)-1] }

// mostDissolved is the mole fraction of gas beyond which a liquid is no longer the aqueous phase.
const mostDissolved = 0.5

// fluids is the guest phase and the aqueous phase together.
//
// Under an activity model the gas is dry. Under the equation of state it is wet by Dalton's law: the
// guests stand at P less the vapour pressure of the aqueous phase.
type fluids struct {
	gas     guestPhase
	sources []int // for each guest that comes from the guest phase, its place there
	f       []float64

	aqueous  *aqueousFluid // under the equation of state; otherwise the next two
	henry    []henry
	solution *solution // nil for pure water

	// A part whose parameters are fitted cannot be tabulated. A fitted solution is left out of
	// calculate, and added to its result, so that the rest still can.
	fitted         bool
	fittedSolution *solution

	t float64
}

func newFluids(store *params.Store, model thermo.Model, system System, guests []guest, used params.Range) (*fluids, error) {
	f := &fluids{f: cacheline.Floats(len(system.Gas) + 1)}
	for _, g := range guests {
		if !g.promoter {
			f.sources = append(f.sources, slices.Index(system.Gas, g.name))
		} else if system.excessPromoter() {
			f.sources = append(f.sources, len(system.Gas))
		}
	}
	var err error
	f.fitted = store.Track(func() {
		switch f.gas, err = newGuestPhase(store, model.Fluid, system); {
		case err != nil:
		case model.Liquid == "fluid":
			f.aqueous, err = newAqueousFluid(store, model.Fluid, system, guests, model.DissolvedGas)
		case model.DissolvedGas:
			f.henry = readHenry(store, guests)
		}
	}).Varies()
	if err != nil || f.aqueous != nil || len(system.Aqueous) == 1 {
		return f, err
	}
	if store.Track(func() { f.solution, err = newSolution(store, model.Liquid, system, used) }).Varies() {
		f.solution, f.fittedSolution = nil, f.solution
	}
	return f, err
}

// prepare forgets what was worked out from the parameters.
func (f *fluids) prepare() {
	f.t = 0
	if f.fittedSolution != nil {
		f.fittedSolution.t = 0
	}
}

// calculate writes the state at a point's compositions, or reports that the phases do not exist there.
func (f *fluids) calculate(T, P float64, p *Point, st state) bool {
	if T != f.t {
		f.t = T
		if f.gas.SetT(T); f.aqueous != nil {
			f.aqueous.model.SetT(T)
		}
	}
	dry := P
	if f.aqueous != nil {
		vapor, ok := f.aqueous.begin(P, p.Aqueous)
		if dry -= vapor; !ok || !(dry > 0) {
			return false
		}
	}
	if !f.gas.fugacities(dry, p.Gas, f.f) {
		return false
	}
	clear(st)
	for guest, source := range f.sources {
		st[guest] = f.f[source]
	}
	if f.aqueous != nil {
		return f.aqueous.finish(P, p.Aqueous, st) && st.finite()
	}
	if len(f.henry) > 0 {
		dissolved := dissolvedByHenry(f.henry, T, P, st)
		if !(dissolved < mostDissolved) {
			return false
		}
		*st.lnWater() = math.Log1p(-dissolved)
	}
	if f.solution != nil {
		f.solution.add(T, P, p.Aqueous, st)
	}
	return st.finite()
}

func (s state) finite() bool { return largestOf(s) < math.MaxFloat64 }
