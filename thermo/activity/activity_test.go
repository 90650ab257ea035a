package activity

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/params"
)

func mustBuild(t *testing.T, store *params.Store, liquid string, names ...string) Model {
	t.Helper()
	model, err := New(store, liquid, names)
	if err != nil || len(store.Missing()) > 0 {
		t.Fatal(err, store.Missing())
	}
	return model
}

func lnGamma(model Model, T float64, x []float64) []float64 {
	result := make([]float64, len(x))
	model.SetT(T)
	model.LnGamma(x, result)
	return result
}

// moradiayn is Table 2 of Moradiayn et al. 2025 for 1-methylpiperidine.
var moradiayn = map[string]float64{
	"nrtl.amine.water.a": -1.8862309, "nrtl.amine.water.b": 389.60375, "nrtl.amine.water.c": -56856.407, "nrtl.amine.water.d": 0.24311981,
	"nrtl.water.amine.a": 168.51859, "nrtl.water.amine.b": -13066.792, "nrtl.water.amine.c": 707852.42, "nrtl.water.amine.d": -22.985245,
	"nrtl.amine.water.alpha": -15.110399, "nrtl.water.amine.alpha": 0.19247733,
}

func TestCheckValues(t *testing.T) {
	for _, c := range []struct {
		source, liquid string
		names          []string
		numbers        map[string]float64
		T, x1          float64
		want           []float64 // γ1, γ2 and perhaps hE
		digits         float64   // as many as the source prints
	}{
		{"thermo library", "nrtl", []string{"ethanol", "water"},
			map[string]float64{"nrtl.ethanol.water.a": -0.5, "nrtl.ethanol.water.b": 200, "nrtl.water.ethanol.a": 2, "nrtl.water.ethanol.b": -100},
			350, 0.3, []float64{1.8521553597, 1.2031124361, 224.7028312}, 9},
		{"independent NumPy implementation", "nrtl", []string{"amine", "water"}, moradiayn, 278, 0.029, []float64{7.91545, 1.008451}, 6},
		{"thermo library", "unifac", []string{"n-hexane", "2-butanone"}, nil, 333.15, 0.5, []float64{1.4276025835, 1.3646545010, 854.77193363}, 9},
	} {
		model, x := mustBuild(t, params.Fixed(c.numbers), c.liquid, c.names...), []float64{c.x1, 1 - c.x1}
		ln := lnGamma(model, c.T, x)
		got := []float64{math.Exp(ln[0]), math.Exp(ln[1]), model.ExcessEnthalpy(x)}
		for i, want := range c.want {
			if !(math.Abs(got[i]/want-1) < math.Pow(10, -c.digits)) {
				t.Errorf("%s: got %v, and the %s has %v", c.liquid, got, c.source, c.want)
			}
		}
	}
}

var quaternary = []string{"acetone", "ethanol", "n-hexane", "water"}

func randomNRTL(random *rand.Rand) map[string]float64 {
	numbers := map[string]float64{}
	for _, from := range quaternary {
		for _, to := range quaternary {
			sizes := []float64{1, 400, 5e4, 0.2, 2e-3, 0.6, 1e-3}
			for k, key := range []string{"a", "b", "c", "d", "e", "alpha", "alpha-slope"} {
				if from != to && random.IntN(4) > 0 {
					numbers[params.Path("nrtl", from, to, key)] = sizes[k] * (1.5*random.Float64() - 0.5)
				}
			}
		}
	}
	return numbers
}

func TestIdentities(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 300 {
		liquid, numbers := []string{"nrtl", "unifac", "ideal"}[trial%3], randomNRTL(random)
		model, T := mustBuild(t, params.Fixed(numbers), liquid, quaternary...), 250+150*random.Float64()
		moles := []float64{random.Float64(), random.Float64(), random.Float64(), random.Float64()}
		moles[random.IntN(4)] *= float64(random.IntN(2))
		fractions := func(i int, added float64) []float64 {
			x := slices.Clone(moles)
			x[i] += added
			total := x[0] + x[1] + x[2] + x[3]
			for k := range x {
				x[k] /= total
			}
			return x
		}
		gibbs := func(T float64, i int, added float64) (sum float64) { // n gE/RT
			ln := lnGamma(model, T, fractions(i, added))
			for k, n := range moles {
				sum += n * ln[k]
			}
			return sum + added*ln[i]
		}
		check := func(what string, got, want float64) { // central differences are good to 1e-7
			if !(math.Abs(got-want) < 1e-6*(1+math.Abs(want))) {
				t.Fatalf("%s, trial %d: %s = %g, want %g", liquid, trial, what, got, want)
			}
		}
		const h = 1e-5
		x := fractions(0, 0)
		ln, hE := lnGamma(model, T, x), model.ExcessEnthalpy(x)
		check("hE/RT (Gibbs-Helmholtz)", hE/(thermo.R*T), -(gibbs(T*(1+h), 0, 0)-gibbs(T*(1-h), 0, 0))/(2*h*(moles[0]+moles[1]+moles[2]+moles[3])))

		names := slices.Clone(quaternary)
		slices.Reverse(names)
		slices.Reverse(x)
		reversed := lnGamma(mustBuild(t, params.Fixed(numbers), liquid, names...), T, x)
		for i := range x {
			check("ln γ (Gibbs-Duhem)", ln[i], (gibbs(T, i, h)-gibbs(T, i, -h))/(2*h))
			check("ln γ in reverse order", reversed[3-i], ln[i])
			pure := make([]float64, 4)
			pure[i] = 1
			check("ln γ of a pure liquid", lnGamma(model, T, pure)[i], 0)
		}
	}
}

func TestOneAlphaServesBothDirectionsAndIsSavedOnce(t *testing.T) {
	both := map[string]float64{"nrtl.a.b.a": 1, "nrtl.b.a.a": 2, "nrtl.a.b.alpha": 0.45, "nrtl.b.a.alpha": 0.45}
	x := []float64{0.3, 0.7}
	want := lnGamma(mustBuild(t, params.Fixed(both), "nrtl", "a", "b"), 300, x)
	for given, absent := range map[string]string{"nrtl.a.b.alpha": "nrtl.b.a.alpha", "nrtl.b.a.alpha": "nrtl.a.b.alpha"} {
		store := params.Fixed(map[string]float64{"nrtl.a.b.a": 1, "nrtl.b.a.a": 2, given: 0.45})
		if got := lnGamma(mustBuild(t, store, "nrtl", "a", "b"), 300, x); !slices.Equal(got, want) {
			t.Errorf("with %s: %v, want %v", given, got, want)
		}
		if slices.ContainsFunc(store.Read(), func(p *params.Param) bool { return p.Path == absent }) {
			t.Errorf("%s would be saved too", absent)
		}
	}
}

func TestPairThatNobodyGaveIsIdealWithAWarning(t *testing.T) {
	store := params.Fixed(nil)
	if got := lnGamma(mustBuild(t, store, "nrtl", "a", "b"), 300, []float64{0.3, 0.7}); got[0] != 0 || got[1] != 0 || len(store.Warnings()) != 1 {
		t.Errorf("ln γ = %v, warnings %q", got, store.Warnings())
	}
}

// Whichever terms are fitted, the first one's variable is τ at the middle temperature, and each converts back.
func TestSearchVariables(t *testing.T) {
	for subset := 1; subset < 1<<tauTerms; subset++ {
		given := map[string]params.Given{}
		for k, key := range []string{"a", "b", "c", "d", "e"} {
			given["nrtl.a.b."+key] = params.Given{Value: 0.01, Source: "test", Varies: subset>>k&1 == 1}
		}
		store := params.NewStore(given, nil)
		model := mustBuild(t, store, "nrtl", "a", "b").(*nrtl)
		terms := slices.DeleteFunc(slices.Clone(model.pairs[0].terms[:]), func(p *params.Param) bool { return !p.Varies })
		for k, term := range slices.Backward(terms) {
			term.Value = term.Search.ToValue(float64(k) + 1.5)
		}
		model.SetT(store.Temperatures.Mean)
		for k, term := range terms {
			if got := term.Search.FromValue(term.Value); math.Abs(got-float64(k)-1.5) > 1e-9 || math.Abs(model.tau[1]-1.5) > 1e-9 {
				t.Errorf("terms %05b: variable %d = %g and τ = %g", subset, k, got, model.tau[1])
			}
		}
	}
}

func TestUNIFACRefusals(t *testing.T) {
	for want, counts := range map[string]map[string]float64{
		`no group "CH5"`:         {"CH5": 1},
		"group pair CF2 and H2O": {"CF3": 2},
		"must count":             {"CH3": -1},
	} {
		const path = "component.new.unifac"
		store := params.NewStore(nil, map[string]params.Setting{path: {Path: path, Counts: counts}})
		if _, err := New(store, "unifac", []string{"new", "water"}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	store := params.Fixed(nil)
	if _, err := New(store, "unifac", []string{"methane", "water"}); err != nil || len(store.Missing()) != 1 {
		t.Errorf("methane has no groups, but got %v and %v", err, store.Missing())
	}
}
