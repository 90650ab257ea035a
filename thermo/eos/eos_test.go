package eos

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/params"
)

type system struct {
	label, fluid string
	names        []string
	numbers      map[string]float64
	texts        map[string]string
}

var systems = []system{
	{label: "pr", fluid: "pr", names: []string{"methane", "carbon-dioxide", "n-hexane"}, numbers: map[string]float64{
		"kij.carbon-dioxide.methane.k0": 0.05, "kij.carbon-dioxide.methane.k1": 2e-4, "kij.methane.n-hexane.k2": 12}},
	{label: "srk", fluid: "srk", names: []string{"nitrogen", "ethane", "water"}, numbers: map[string]float64{"kij.ethane.water.k0": 0.4}},
	{label: "ppr78", fluid: "ppr78", names: []string{"methane", "neopentane", "carbon-dioxide", "toluene"}},
	{label: "psrk", fluid: "psrk", names: []string{"methane", "ethanol", "water", "carbon-dioxide"}},
	{label: "cpa-gases", fluid: "cpa", names: []string{"methane", "carbon-dioxide", "xenon"}},
	{label: "cpa-water", fluid: "cpa", names: []string{"water", "methane"}},
	{label: "cpa-glycol", fluid: "cpa", names: []string{"water", "ethylene-glycol", "methane"}},
	{label: "cpa-sour", fluid: "cpa", names: []string{"water", "methanol", "carbon-dioxide", "hydrogen-sulfide", "methane"}},
	{label: "cpa-schemes", fluid: "cpa", names: []string{"water", "methanol", "ethanol", "benzene"},
		numbers: map[string]float64{"cpa.benzene.water.beta": 0.08, "cpa.ethanol.water.epsilon": 15000},
		texts:   map[string]string{"cpa.methanol.scheme": "3B", "cpa.ethanol.scheme": "1A"}},
}

func (s system) store() *params.Store {
	numbers, settings := map[string]params.Given{}, map[string]params.Setting{}
	for path, value := range s.numbers {
		numbers[path] = params.Given{Value: value, Source: "test"}
	}
	for path, text := range s.texts {
		settings[path] = params.Setting{Path: path, Text: text, Source: "test"}
	}
	return params.NewStore(numbers, settings)
}

func mustBuild(t testing.TB, store *params.Store, fluid string, names ...string) Model {
	t.Helper()
	model, err := New(store, fluid, names)
	if err != nil || len(store.Missing()) > 0 {
		t.Fatal(err, store.Missing())
	}
	return model
}

type state struct {
	T, P  float64
	x     []float64
	phase Phase
}

// randomState draws 150 to 700 K and 1 Pa to 500 MPa, with traces and absent components.
func randomState(random *rand.Rand, n int) state {
	s := state{150 + 550*random.Float64()*random.Float64(), math.Pow(5e8, math.Sqrt(random.Float64())), make([]float64, n), Phase(random.IntN(3))}
	sum := 0.0
	for i := range s.x {
		s.x[i] = []float64{0, 1e-6, 1, 1, 1}[random.IntN(5)] * random.Float64()
		sum += s.x[i]
	}
	if sum == 0 {
		s.x[0], sum = 1, 1
	}
	for i := range s.x {
		s.x[i] /= sum
	}
	return s
}

func (s state) solve(t testing.TB, model Model) (v float64, lnPhi []float64) {
	t.Helper()
	lnPhi = make([]float64, len(s.x))
	model.SetT(s.T)
	v, ok := model.LnPhi(s.P, s.x, s.phase, lnPhi)
	if !ok {
		t.Fatalf("no root at %+v", s)
	}
	return v, lnPhi
}

func forAll(t *testing.T, states int, check func(t *testing.T, sys system, model Model, s state)) {
	for _, sys := range systems {
		t.Run(sys.label, func(t *testing.T) {
			model, random := mustBuild(t, sys.store(), sys.fluid, sys.names...), rand.New(rand.NewPCG(1, 2))
			for range states {
				check(t, sys, model, randomState(random, len(sys.names)))
			}
		})
	}
}

// added returns the mole fractions after adding an amount of component i to one mole.
func added(x []float64, i int, amount float64) []float64 {
	x = slices.Clone(x)
	x[i] += amount
	for k := range x {
		x[k] /= 1 + amount
	}
	return x
}

// forward is a second-order derivative at 0 that never steps below it, where an amount would be negative.
func forward(f func(float64) float64, h float64) float64 { return (4*f(h) - 3*f(0) - f(2*h)) / (2 * h) }

func TestPressureAndFugacityDeriveFromHelmholtzEnergy(t *testing.T) {
	forAll(t, 2000, func(t *testing.T, _ system, model Model, s state) {
		v, lnPhi := s.solve(t, model)
		rt := thermo.R * s.T
		Z, stiffness := s.P*v/rt, v/(v-model.Covolume(s.x))
		// Z is a small difference of terms of size stiffness, and moves by its square for a rounding in v.
		if got := model.Pressure(v, s.x) * v / rt; !(math.Abs(got-Z) < 1e-10*stiffness*stiffness) {
			t.Fatalf("Z = %g at the root for Z = %g, %+v", got, Z, s)
		}
		// The differences are good to about 1e-6; a wrong term would be 1e-3 or more.
		const tolerance = 1e-5
		if got := 1 - forward(func(h float64) float64 { return model.Helmholtz(v*(1+h), s.x) }, 1e-6); !(math.Abs(got-Z) < tolerance) {
			t.Fatalf("Z = %g from the Helmholtz energy, want %g, %+v", got, Z, s)
		}
		for i := range s.x {
			if s.x[i] < 1e-3 && s.T < 250 {
				continue // a cold trace bonds with itself within one step of the difference
			}
			energy := func(h float64) float64 { return (1 + h) * model.Helmholtz(v/(1+h), added(s.x, i, h)) }
			if got := forward(energy, 2e-8) - math.Log(Z); !(math.Abs(got-lnPhi[i]) < tolerance*(1+math.Abs(got))) {
				t.Fatalf("ln phi %d = %g, but %g from the Helmholtz energy, %+v", i, lnPhi[i], got, s)
			}
		}
	})
}

func TestGibbsDuhem(t *testing.T) {
	forAll(t, 500, func(t *testing.T, _ system, model Model, s state) {
		most := slices.Index(s.x, slices.Max(s.x))
		sum := forward(func(h float64) float64 {
			_, lnPhi := state{s.T, s.P, added(s.x, most, h), s.phase}.solve(t, model)
			return dot(s.x, lnPhi)
		}, 1e-6)
		if !(math.Abs(sum) < 1e-5) { // rounding of ln φ over the step
			t.Fatalf("Σ x d ln phi = %g, %+v", sum, s)
		}
	})
}

func TestOrderOfComponentsDoesNotMatter(t *testing.T) {
	forAll(t, 100, func(t *testing.T, sys system, model Model, s state) {
		_, want := s.solve(t, model)
		names := slices.Clone(sys.names)
		slices.Reverse(names)
		slices.Reverse(s.x)
		_, got := s.solve(t, mustBuild(t, sys.store(), sys.fluid, names...))
		slices.Reverse(got)
		for i := range got {
			if !(math.Abs(got[i]-want[i]) < 1e-9) { // rounding only
				t.Fatalf("ln phi = %v reversed, want %v, %+v", got, want, s)
			}
		}
	})
}

// A scan of the isotherm must find no root outside those returned, and Stable must pick the better.
func TestRootsAreTheOutermost(t *testing.T) {
	forAll(t, 400, func(t *testing.T, _ system, model Model, s state) {
		var v, gibbs [3]float64
		for _, phase := range []Phase{Stable, Liquid, Vapor} {
			volume, lnPhi := state{s.T, s.P, s.x, phase}.solve(t, model)
			v[phase], gibbs[phase] = volume, dot(s.x, lnPhi)
		}
		if gibbs[Stable] > min(gibbs[Liquid], gibbs[Vapor])+1e-9 {
			t.Fatalf("Gibbs energies %v, %+v", gibbs, s)
		}
		b := model.Covolume(s.x)
		for f := 0.02; f < 0.99; f += 0.02 {
			if model.Pressure(b+f*(v[Liquid]-b), s.x) < s.P || model.Pressure(v[Vapor]/f, s.x) > s.P {
				t.Fatalf("a root lies outside %v, %+v", v, s)
			}
		}
	})
}

func TestWhatWasReadReproducesTheModel(t *testing.T) {
	forAll(t, 3, func(t *testing.T, sys system, _ Model, s state) {
		store := sys.store()
		_, want := s.solve(t, mustBuild(t, store, sys.fluid, sys.names...))
		numbers, settings := map[string]params.Given{}, map[string]params.Setting{}
		for _, p := range store.Read() {
			numbers[p.Path] = params.Given{Value: p.Value, Source: "saved"}
		}
		for _, setting := range store.Settings() {
			settings[setting.Path] = setting
		}
		saved := params.NewStore(numbers, settings)
		if _, got := s.solve(t, mustBuild(t, saved, sys.fluid, sys.names...)); !slices.Equal(got, want) || len(saved.Read()) != len(numbers) {
			t.Fatalf("ln phi = %v from %d saved numbers, want %v from %d", got, len(saved.Read()), want, len(numbers))
		}
	})
}

func TestAbsurdParametersGiveAnAnswerOrARefusal(t *testing.T) {
	for _, sys := range systems {
		store, random := sys.store(), rand.New(rand.NewPCG(3, 4))
		model, lnPhi := mustBuild(t, store, sys.fluid, sys.names...), make([]float64, len(sys.names))
		for range 2000 {
			for _, p := range store.Read() {
				p.Value = p.Plausible.Min + random.Float64()*(p.Plausible.Max-p.Plausible.Min)
			}
			s := randomState(random, len(sys.names))
			model.SetT(s.T)
			v, ok := model.LnPhi(s.P, s.x, s.phase, lnPhi)
			if ok && (!(v >= model.Covolume(s.x)) || slices.ContainsFunc(lnPhi, math.IsNaN)) {
				t.Fatalf("%s: v = %g and ln phi = %v were accepted, %+v", sys.label, v, lnPhi, s)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for want, sys := range map[string]system{
		"group pair CH4 and H2O":    {fluid: "ppr78", names: []string{"methane", "water"}},
		"PSRK has no parameters":    {fluid: "psrk", names: []string{"xenon", "sulfur-hexafluoride"}},
		"not an association scheme": {fluid: "cpa", names: []string{"water"}, texts: map[string]string{"cpa.water.scheme": "5D"}},
		"not a combining rule":      {fluid: "cpa", names: []string{"water", "methanol"}, texts: map[string]string{"cpa.methanol.water.rule": "cr-2"}},
		"Elliott's rule needs":      {fluid: "cpa", names: []string{"water", "carbon-dioxide"}, texts: map[string]string{"cpa.carbon-dioxide.water.rule": "ECR"}},
	} {
		if _, err := New(sys.store(), sys.fluid, sys.names); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func BenchmarkLnPhi(b *testing.B) {
	for _, sys := range systems {
		model, n := mustBuild(b, sys.store(), sys.fluid, sys.names...), len(sys.names)
		x, lnPhi := slices.Repeat([]float64{0.1 / float64(n-1)}, n), make([]float64, n)
		x[0] = 0.9
		model.SetT(280)
		b.Run(sys.label, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				model.LnPhi(1e7, x, Liquid, lnPhi)
			}
		})
	}
}
