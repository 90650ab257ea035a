package hydrate

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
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

var (
	munckMethane = numbers{
		"langmuir.methane.sI.512.A": 7.228e-4 / 1.01325, "langmuir.methane.sI.512.B": 3187,
		"langmuir.methane.sI.51262.A": 2.335e-2 / 1.01325, "langmuir.methane.sI.51262.B": 2653,
	}
	acetone = methane("vdwp").promotedBy("acetone").solute("acetone", 0.05).with(numbers{"kihara.acetone.sigma": 2.4545, "kihara.acetone.epsilon": 417.45})

	// systems covers each kind of fluid side, with liquid guests and changes of phase and structure.
	systems = map[string]setup{
		"methane":             methane("vdwp").in("sI").dissolving(),
		"langmuir":            methane("vdwp").with(munckMethane),
		"excess promoter":     methylcyclohexane,
		"dissolved promoter":  acetone.dissolving(),
		"promoter under CPA":  methylcyclohexane.cpa(),
		"carbon dioxide":      gases("chen-guo", "carbon-dioxide", 1).dissolving(),
		"propane":             gases("chen-guo", "propane", 1),
		"condensing mixture":  gases("chen-guo", "methane n-hexane propane", 0.6, 0.02, 0.38).dissolving(),
		"ethane and methane":  gases("chen-guo", "ethane methane", 0.1, 0.9),
		"elastic lattice":     gases("hielscher", "ethane methane", 0.1, 0.9).dissolving(),
		"methanol under CPA":  methane("chen-guo").cpa().solute("methanol", 0.1),
		"glycol under UNIFAC": methane("chen-guo").solute("ethylene-glycol", 0.1).dissolving(),
	}
)

func spread(s setup, unknown Unknown, n int, random *rand.Rand) []Point {
	points := make([]Point, n)
	for i := range points {
		points[i] = s.point(245+55*random.Float64(), 1e5*math.Pow(1e3, random.Float64()))
		if i%4 == 0 {
			points[i].T, points[i].P = unknown.conditions(unknown.known(&points[i]), math.NaN())
		}
	}
	return points
}

func solveAll(solver *Solver, exact bool) []float64 {
	solver.Prepare(exact)
	values := make([]float64, len(solver.points))
	for i := range values {
		values[i], _, _ = solver.Solve(i)
	}
	return values
}

func agree(t *testing.T, what string, points []Point, got, want []float64, tolerance float64) {
	t.Helper()
	solved := 0
	for i := range got {
		if !math.IsNaN(want[i]) {
			solved++
		}
		if math.IsNaN(got[i]) != math.IsNaN(want[i]) || math.Abs(got[i]/want[i]-1) > tolerance {
			t.Errorf("%s, from %g K and %g Pa: %.12g, want %.12g", what, points[i].T, points[i].P, got[i], want[i])
		}
	}
	if solved < len(got)/3 {
		t.Errorf("%s: only %d of %d points solve", what, solved, len(got))
	}
}

func TestShortcutsAndStartsChangeNothing(t *testing.T) {
	for name, s := range systems {
		for _, unknown := range []Unknown{Pressure, Temperature} {
			points := spread(s, unknown, 150, rand.New(rand.NewPCG(3, 4)))
			solver := s.solver(t, params.Fixed(s.given), unknown, points...)
			exact, fast := solveAll(solver, true), solveAll(solver, false)
			agree(t, name+" by table", points, fast, exact, 1e-6) // the limit for any shortcut

			restarted := slices.Clone(points)
			for i := range restarted {
				restarted[i].T, restarted[i].P = unknown.conditions(unknown.known(&points[i]), []float64{math.NaN(), 2e3, 9e8, 200, 350}[i%5])
			}
			// The searches stop at about 1e-11; a steep line magnifies that.
			agree(t, name+" from elsewhere", restarted, solveAll(s.solver(t, params.Fixed(s.given), unknown, restarted...), true), exact, 1e-8)

			slices.Reverse(points)
			backwards := solveAll(s.solver(t, params.Fixed(s.given), unknown, points...), false)
			slices.Reverse(points)
			slices.Reverse(backwards)
			agree(t, name+" in another order", points, backwards, fast, 0)
		}
	}
}

func TestCrowdedTablesShareBands(t *testing.T) {
	for _, name := range []string{"excess promoter", "carbon dioxide"} {
		s := systems[name]
		for _, unknown := range []Unknown{Pressure, Temperature} {
			points := spread(s, unknown, 3000, rand.New(rand.NewPCG(5, 6)))
			solver := s.solver(t, params.Fixed(s.given), unknown, points...)
			agree(t, name, points, solveAll(solver, false), solveAll(solver, true), 1e-6) // the limit for any shortcut
			tables := map[*table]bool{}
			for _, tab := range solver.tables {
				tables[tab] = true
			}
			if len(tables) > len(points)/10 {
				t.Errorf("%s: %d tables for %d points", name, len(tables), len(points))
			}
		}
	}
}

// A fine scan is the reference: no hydrate is stable below the root, nor anywhere when there is none.
func TestRootIsTheLowestStablePressure(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for name, s := range systems {
		for range 12 {
			if s.system.Promoter != "" {
				path := "kihara." + s.system.Promoter
				s = s.with(numbers{path + ".sigma": 2 + 1.5*random.Float64(), path + ".epsilon": 100 + 500*random.Float64()})
			}
			T := 255 + 45*random.Float64()
			solver := s.solver(t, params.Fixed(s.given), Pressure, s.point(T, 1e5*math.Pow(1e3, random.Float64())))
			solver.Prepare(true)
			root, gap, ok := solver.Solve(0)
			const step = 1.1
			first := math.NaN()
			for P := 1.0; P < 2e9 && math.IsNaN(first); P *= step {
				for c := range solver.candidates {
					if solver.moveTo(P) && solver.probe(c).value < 0 {
						first = P
					}
				}
			}
			switch why := solver.outcome.failure; {
			case ok && (first < root || first > root*step):
				t.Errorf("%s at %g K: root %g Pa, but the scan finds %g", name, T, root, first)
			case !ok && (!(gap > 0) || why > alwaysStable || math.IsNaN(first) != (why == neverStable)):
				t.Errorf("%s at %g K: %s (gap %g), but the scan finds %g", name, T, solver.Describe().Reason, gap, first)
			}
		}
	}
}

func TestPressureAndTemperatureAreOneLine(t *testing.T) {
	for name, s := range systems {
		for _, T := range []float64{250, 265, 273.1, 277} {
			back, e := s.solve(t, math.NaN(), s.pressure(t, T))
			if !(math.Abs(back-T) < 1e-7) { // both searches converge far below this
				t.Errorf("%s: %g K comes back as %.10g", name, T, back)
			}
			filled := map[string]float64{}
			for _, o := range e.Occupancies {
				if filled[o.Cage] += o.Fraction; !(o.Fraction >= 0 && filled[o.Cage] <= 1+1e-12) {
					t.Errorf("%s at %g K: occupancies %v", name, T, e.Occupancies)
				}
			}
		}
	}
}

func TestAnalyticSlopes(t *testing.T) {
	for name, s := range systems {
		solver := s.solver(t, params.Fixed(s.given), Pressure, s.point(276, 2e6))
		solver.Prepare(false)
		solver.Solve(0)
		at := func(c int, P float64) probe { solver.moveTo(P); return solver.probe(c) }
		for c := range solver.candidates {
			const h = 1e-4 // a central difference is then good to about 1e-8
			if got, want := at(c, 2e6).slope, (at(c, 2e6*(1+h)).value-at(c, 2e6*(1-h)).value)/(2*h); !near(got, want, 1e-6) {
				t.Errorf("%s: slope %.9g, by difference %.9g", name, got, want)
			}
		}
	}
}

func TestInhibitorsRaiseThePressure(t *testing.T) {
	for _, s := range []setup{methane("vdwp").dissolving(), methane("chen-guo").cpa()} {
		for _, name := range []string{"methanol", "ethylene-glycol"} {
			last := s.pressure(t, 275)
			if none := s.solute(name, 0).pressure(t, 275); !near(none, last, 1e-9) {
				t.Errorf("%s at x = 0 gives %g Pa, pure water %g", name, none, last)
			}
			for x := 0.01; x < 0.2; x += 0.02 {
				P := s.solute(name, x).pressure(t, 275)
				if !(P > last) {
					t.Errorf("%s, %s at x = %g: %g Pa after %g", s.model.Liquid, name, x, P, last)
				}
				last = P
			}
		}
	}
}

func TestPhasesAndStructures(t *testing.T) {
	for _, c := range []struct {
		setup
		T, P              float64
		structure, phases string
	}{
		{systems["methane"], 272, math.NaN(), "sI", "I-H-V"},
		{systems["methane"], 273.1, math.NaN(), "sI", "Lw-H-V"}, // pressure and gas lower the melting point
		{systems["methanol under CPA"], 265, math.NaN(), "sI", "Lw-H-V"},
		{systems["carbon dioxide"], math.NaN(), 2e7, "sI", "Lw-H-L"},
		{systems["propane"], math.NaN(), 5e6, "sII", "Lw-H-L"},
		{systems["condensing mixture"], math.NaN(), 4e6, "sII", "Lw-H-V-L"},
		{methylcyclohexane.in(""), 280, math.NaN(), "sH", "Lw-H-V-L"},
		{acetone, 285, math.NaN(), "sII", "Lw-H-V"},
	} {
		if _, e := c.solve(t, c.T, c.P); e.Structure != c.structure || e.Phases != c.phases {
			t.Errorf("%v at %g K, %g Pa: %+v, want %s %s", c.system, c.T, c.P, e, c.structure, c.phases)
		}
	}
	if _, e := systems["propane"].in("sII").solve(t, 281, math.NaN()); !strings.Contains(e.Reason, `predict = "T"`) {
		t.Errorf("propane above its quadruple point: %+v", e)
	}
}

func TestOrderOfGasesChangesNothing(t *testing.T) {
	one := gases("chen-guo", "methane n-hexane propane", 0.6, 0.02, 0.38).cpa()
	other := gases("chen-guo", "propane methane n-hexane", 0.38, 0.6, 0.02).cpa()
	if a, b := one.pressure(t, 285), other.pressure(t, 285); !near(a, b, 1e-9) { // the flash's tolerance, with room
		t.Errorf("%.12g and %.12g Pa", a, b)
	}
}

func TestRefusals(t *testing.T) {
	for want, s := range map[string]setup{
		"nacl is a salt":                      methane("vdwp").solute("nacl", 0.01),
		"calcium-chloride is a salt":          methane("vdwp").solute("calcium-chloride", 0.01).with(numbers{"component.calcium-chloride.M": 111}),
		"sucrose is not a known compound":     methane("vdwp").solute("sucrose", 0.01),
		"acetone mixes with water":            methane("vdwp").promotedBy("acetone"),
		"sH needs a promoter":                 methane("vdwp").in("sH"),
		"has no Langmuir constant in sH":      methane("vdwp").promotedBy("cyclopentane").in("sH").with(numbers{"langmuir.cyclopentane.sII.51264.A": 1}),
		"the gas holds water":                 gases("vdwp", "methane water", 0.99, 0.01),
		"methane is both in the gas":          methane("vdwp").solute("methane", 0.001),
		"helium + n-hexane forms no hydrate":  gases("vdwp", "helium n-hexane", 0.5, 0.5),
		"isobutane forms no sI hydrate":       gases("chen-guo", "isobutane", 1).in("sI"),
		"is both the promoter and part of th": methane("vdwp").promotedBy("methane"),
	} {
		if _, err := NewSolver(params.Fixed(s.given), s.model, s.system, Pressure, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestLangmuir(t *testing.T) {
	const T = 273.15
	for _, c := range []struct {
		model, structure, cage string
		given                  numbers
		perBar                 float64
	}{
		{"vdwp", "sI", "51262", nil, 1.299116},
		{"vdwp", "sI", "51262", numbers{"kihara.methane.512.sigma": 3}, 1.299116},
		{"vdwp", "sI", "512", numbers{"kihara.methane.sigma": 3, "kihara.methane.512.sigma": 3.165}, 0.278863},
		{"vdwp", "sI", "512", munckMethane, 7.228e-4 / 1.01325 / T * math.Exp(3187/T)},
		{"vdwp", "sII", "512", munckMethane, 0},
		{"chen-guo", "sI", "512", nil, 2.3048e-6 * math.Exp(2752.29/(T-23.01))},
	} {
		if got, err := Langmuir(params.Fixed(c.given), c.model, "methane", c.structure, c.cage, T); err != nil || math.Abs(got*bar-c.perBar) > 6e-7 {
			t.Errorf("%+v: %g, %v", c, got*bar, err)
		}
	}
	for _, c := range [][3]string{{"chen-guo", "methane", "51262"}, {"vdwp", "xenon", "51262"}, {"vdwp", "methane", "51264"}} {
		if got, err := Langmuir(params.Fixed(nil), c[0], c[1], "sI", c[2], T); err == nil {
			t.Errorf("%v: %g, want an error", c, got)
		}
	}
}
