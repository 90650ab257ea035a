package hydrate

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/params"
)

var gasModels = []string{"cage-specific", "hielscher", "ballard-sloan"}

// fittedWith gives a model the fluids that its built-in constants go with.
func fittedWith(s setup) setup {
	if s.model.Hydrate == "cage-specific" {
		return s.cpa()
	}
	s.model.Fluid = "srk"
	return s.dissolving()
}

func builtLattice(t *testing.T, model string, s *structure, names ...string) lattice {
	t.Helper()
	var guests []guest
	for _, name := range names {
		guests = append(guests, guest{name: name})
	}
	store := params.Fixed(nil)
	l, err := latticeModels[model].build(store, s, guests)
	if err != nil || len(store.Missing()) > 0 {
		t.Fatal(model, err, store.Missing())
	}
	l.prepare(true)
	return l
}

func TestGasModelsFollowThePublishedMethaneCurve(t *testing.T) {
	for _, model := range gasModels {
		for T, want := range map[float64]float64{274: 2.83e6, 280: 5.15e6, 286: 9.94e6} {
			P, e := fittedWith(methane(model)).solve(t, T, math.NaN())
			if !near(P, want, 0.04) || e.Structure != "sI" { // 0.4 K, the scatter between laboratories
				t.Errorf("%s at %g K: %.4g Pa in %s, want %.4g in sI", model, T, P, e.Structure, want)
			}
		}
	}
}

// Ice and liquid must meet on the melting curve of IAPWS R14-08.
func TestGasModelsMeltIce(t *testing.T) {
	for _, model := range gasModels {
		l := builtLattice(t, model, structureI, "methane")
		for _, T := range []float64{273.15, 272, 269} {
			q := T / tripleT
			P := tripleP * (1 + 1195393.37*(1-math.Pow(q, 3)) + 80818.3159*(1-math.Pow(q, 25.75)) + 3338.2686*(1-math.Pow(q, 103.75)))
			kelvins := 0.01 + 0.02*(tripleT-T) // 2 % in the volume of melting, a small difference of two correlations
			if model == "cage-specific" {
				kelvins += 7e-15 * P * P / 2 * T / 6010 // its volume of melting is constant, but grows by 7e-15 m3/mol per Pa
			}
			overLiquid, overIce := l.potential(T, P, []float64{1e6})
			if miss := (overLiquid - overIce) * thermo.R * T * T / 6010; math.Abs(miss) > kelvins {
				t.Errorf("%s: ice melts %.3f K off at %.3g Pa", model, miss, P)
			}
		}
	}
}

// The Gibbs energy's derivatives must give back the enthalpy, heat capacity and volume that it was integrated from.
func TestElasticLatticeIsConsistent(t *testing.T) {
	const a0, step = 17.3, 0.05
	l := readElasticLattice(params.Fixed(nil), structureII, hielscherTable)
	l.prepare()
	g := func(T, P float64) float64 { empty, _ := l.gibbs(T, math.Log(T), P, a0); return empty }
	for _, T := range []float64{240, elasticT, 310} {
		dT := T - elasticT
		h := -thermo.R * T * T * (g(T+step, elasticP) - g(T-step, elasticP)) / (2 * step)
		if want := l.h0.Value + l.cp.Value*dT + l.cpSlope.Value*dT*(T+elasticT)/2; !near(h, want, 1e-6) { // of the difference
			t.Errorf("h = %.8g J/mol at %g K, want %.8g", h, T, want)
		}
		const P = 2e8
		a := a0 * math.Exp(l.alpha.ln(dT)) * math.Pow((1e10+4*P)/(1e10+4), -1./12)
		if v := thermo.R * T * (g(T, P+1e5) - g(T, P-1e5)) / 2e5; !near(v, molarVolume(structureII, a), 1e-8) {
			t.Errorf("v = %.8g m3/mol at %g K, want %.8g", v, T, molarVolume(structureII, a))
		}
	}
	if got := g(elasticT, elasticP) * thermo.R * elasticT; !near(got, l.g0.Value, 1e-12) {
		t.Errorf("g0 = %g J/mol", got)
	}
}

func TestOccupanciesAreFractionsAndObeyGibbsDuhem(t *testing.T) {
	names := strings.Fields("methane ethane propane isobutane n-butane carbon-dioxide nitrogen hydrogen-sulfide")
	random := rand.New(rand.NewPCG(5, 6))
	for _, model := range gasModels {
		for _, s := range []*structure{structureI, structureII} {
			l, theta, f := builtLattice(t, model, s, names...), newOccupancies(s, len(names)), make([]float64, len(names))
			for range 10 {
				T, P := 240+70*random.Float64(), 1e5*math.Pow(1e3, random.Float64())
				for i := range f {
					f[i] = P * math.Pow(1e-4, random.Float64())
				}
				l.occupancies(T, P, f, theta)
				guest, held := random.IntN(len(f)), 0.0
				for cage, fractions := range theta {
					sum := 0.0
					for _, fraction := range fractions {
						sum += math.Abs(fraction)
					}
					if held += s.perWater(cage) * fractions[guest]; !(sum > 0 && sum < 1) || fractions[guest] < 0 {
						t.Errorf("%s %s: occupancies %g", model, s.name, fractions)
					}
				}
				if model != "cage-specific" {
					continue // a lattice that follows its guests is not derived from a potential
				}
				const step = 1e-4
				at := func(factor float64) float64 { f[guest] *= factor; mu, _ := l.potential(T, P, f); return mu }
				if slope := (at(math.Exp(step)) - at(math.Exp(-2*step))) / (2 * step); math.Abs(slope+held) > 1e-9 { // of the difference
					t.Errorf("%s: dμ/dln f of %s is %.9g, but the hydrate holds %.9g per water", s.name, names[guest], slope, held)
				}
			}
		}
	}
}

func TestGasModelsIgnoreOrderAndShortcuts(t *testing.T) {
	for _, model := range gasModels {
		one := fittedWith(gases(model, "methane carbon-dioxide propane", 0.8, 0.19, 0.01))
		other := fittedWith(gases(model, "propane methane carbon-dioxide", 0.01, 0.8, 0.19))
		for _, unknown := range []Unknown{Pressure, Temperature} {
			points := spread(one, unknown, 20, rand.New(rand.NewPCG(7, 8)))
			solver := one.solver(t, params.Fixed(nil), unknown, points...)
			exact := solveAll(solver, true)
			agree(t, model+" by table", points, solveAll(solver, false), exact, 1e-6) // the limit for any shortcut
			points = spread(other, unknown, 20, rand.New(rand.NewPCG(7, 8)))
			agree(t, model+" reordered", points, solveAll(other.solver(t, params.Fixed(nil), unknown, points...), true), exact, 1e-8) // the searches' tolerance
		}
	}
}

func TestCageSpecificCages(t *testing.T) {
	constant := func(given numbers, guest, structure, cage string) float64 {
		c, err := Langmuir(params.Fixed(given), "cage-specific", guest, structure, cage, 275)
		if err != nil {
			t.Fatal(err)
		}
		return c
	}
	deeper := numbers{"kihara.methane.512.epsilon": 180}
	for _, c := range []struct {
		structure, cage string
		changes         bool
	}{{"sI", "512", true}, {"sII", "512", true}, {"sI", "51262", false}, {"sII", "51264", false}} {
		if changed := constant(deeper, "methane", c.structure, c.cage) != constant(nil, "methane", c.structure, c.cage); changed != c.changes {
			t.Errorf("the small cage's epsilon changes %s of %s: %v", c.cage, c.structure, changed)
		}
	}
	direct := numbers{"langmuir.propane.sI.51262.A": 275, "langmuir.propane.sI.51262.B": 0}
	if without, with := constant(nil, "propane", "sI", "51262"), constant(direct, "propane", "sI", "51262"); without != 0 || !near(with, 1/bar, 1e-12) {
		t.Errorf("propane in sI: C = %g by default and %g when given as 1/bar", without, with)
	}
}

func TestCageSpecificWarnsOfUnfittedGuests(t *testing.T) {
	s, store := gases("cage-specific", "methane argon", 0.5, 0.5).cpa(), params.Fixed(nil)
	s.solver(t, store, Pressure, s.point(280, 1e7))
	if text := strings.Join(store.Warnings(), "\n"); !strings.Contains(text, "set of argon") || strings.Contains(text, "set of methane") || !strings.Contains(text, "gas-hydrates-1") {
		t.Errorf("warnings: %s", text)
	}
}
