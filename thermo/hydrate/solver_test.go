package hydrate

import (
	"maps"
	"math"
	"strings"
	"testing"

	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/params"
)

type numbers = map[string]float64

// setup is a model and a system, with one composition.
type setup struct {
	model        thermo.Model
	system       System
	gas, aqueous []float64
	given        numbers
}

func gases(model string, names string, fractions ...float64) setup {
	return setup{
		model:  thermo.Model{Fluid: "pr", Liquid: "unifac", Hydrate: model},
		system: System{Gas: strings.Fields(names), Aqueous: []string{"water"}},
		gas:    fractions, aqueous: []float64{1}, given: numbers{},
	}
}

func methane(model string) setup { return gases(model, "methane", 1) }

func (s setup) with(given numbers) setup {
	s.given = maps.Clone(s.given)
	maps.Copy(s.given, given)
	return s
}

func (s setup) in(structure string) setup    { s.system.Structure = structure; return s }
func (s setup) promotedBy(name string) setup { s.system.Promoter = name; return s }
func (s setup) dissolving() setup            { s.model.DissolvedGas = true; return s }
func (s setup) liquid(model string) setup    { s.model.Liquid = model; return s }

func (s setup) cpa() setup {
	s.model.Fluid, s.model.Liquid, s.model.DissolvedGas = "cpa", "fluid", true
	return s
}

func (s setup) solute(name string, x float64) setup {
	s.system.Aqueous, s.aqueous = []string{"water", name}, []float64{1 - x, x}
	return s
}

func (s setup) point(T, P float64) Point { return Point{T: T, P: P, Gas: s.gas, Aqueous: s.aqueous} }

func (s setup) solver(t testing.TB, store *params.Store, unknown Unknown, points ...Point) *Solver {
	t.Helper()
	solver, err := NewSolver(store, s.model, s.system, unknown, points)
	if err != nil || len(store.Missing()) > 0 {
		t.Fatal(err, store.Missing())
	}
	return solver
}

// solve finds whichever of T and P is NaN, by the exact path.
func (s setup) solve(t *testing.T, T, P float64) (float64, Equilibrium) {
	t.Helper()
	unknown := Pressure
	if math.IsNaN(T) {
		unknown = Temperature
	}
	solver := s.solver(t, params.Fixed(s.given), unknown, s.point(T, P))
	solver.Prepare(true)
	value, _, _ := solver.Solve(0)
	return value, solver.Describe()
}

func (s setup) pressure(t *testing.T, T float64) float64 {
	t.Helper()
	P, e := s.solve(t, T, math.NaN())
	if e.Reason != "" {
		t.Fatalf("%v at %g K: %s", s.system, T, e.Reason)
	}
	return P
}

func near(got, want, relative float64) bool { return math.Abs(got/want-1) <= relative }

// Illbeigi's constants for methylcyclohexane, with its printed Kihara set.
var methylcyclohexane = methane("vdwp").promotedBy("methylcyclohexane").in("sH").with(numbers{
	"component.methane.Tc": 190.56, "component.methylcyclohexane.Pc": 3.475e6, "component.methylcyclohexane.omega": 0.233,
	"kij.methane.methylcyclohexane.k0": 0.02345, "kihara.methylcyclohexane.sigma": 3.1077, "kihara.methylcyclohexane.epsilon": 411.75,
})

// The pressures come from an independent NumPy implementation, to half of the last digit given.
func TestExcessPromoterPressures(t *testing.T) {
	for _, want := range [][3]float64{{274.09, 1.548e6, 500}, {279.25, 2.969e6, 500}, {288.29, 9.95e6, 5000}} {
		if got := methylcyclohexane.pressure(t, want[0]); math.Abs(got-want[1]) > want[2] {
			t.Errorf("%g K: %.5g Pa, want %g", want[0], got, want[1])
		}
	}
}

// The pressures come from separate scripts of the printed equations, with three digits.
func TestChenGuoGases(t *testing.T) {
	for _, c := range []struct {
		setup
		T, P              float64
		structure, phases string
	}{
		{methane("chen-guo"), 263, 1.81e6, "sI", "I-H-V"},
		{gases("chen-guo", "carbon-dioxide", 1), 274, 1.38e6, "sI", "Lw-H-V"},
		{gases("chen-guo", "methane propane", 0.95, 0.05), 280, 1.523e6, "sII", "Lw-H-V"},
	} {
		got, e := c.solve(t, c.T, math.NaN())
		if !(math.Abs(got-c.P) <= 0.005e6) || e.Structure != c.structure || e.Phases != c.phases {
			t.Errorf("%v at %g K: %.4g Pa, %+v; want %g Pa", c.system.Gas, c.T, got, e, c.P)
		}
	}
}
