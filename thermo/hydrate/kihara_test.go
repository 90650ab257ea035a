package hydrate

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/params"
)

func noKihara(_, _, _ string) params.Default { return params.Default{} }

func testCell(s *structure, cage int, a, sigma, epsilon float64, walls wallReader) *kiharaCell {
	store := params.Fixed(map[string]float64{"kihara.g.a": a, "kihara.g.sigma": sigma, "kihara.g.epsilon": epsilon})
	c := readCell(store, s, cage, "g", walls, noKihara).(*kiharaCell)
	c.prepare(false)
	return c
}

// The values come from an independent NumPy implementation, with six decimals.
func TestMethaneLangmuirConstants(t *testing.T) {
	for _, want := range []struct {
		structure *structure
		cage      int
		perBar    float64
	}{{structureI, 0, 0.278863}, {structureI, 1, 1.299116}, {structureII, 0, 0.209242}, {structureII, 1, 0.810474}, {structureH, 1, 0.392884}} {
		c := testCell(want.structure, want.cage, 0.3834, 3.165, 154.54, meanShell)
		for _, exact := range []bool{false, true} {
			c.prepare(exact)
			if got := c.constant(273.15, 1) * bar; math.Abs(got-want.perBar) > 6e-7 {
				t.Errorf("%s cage %d, exact %v: %.7f, want %.6f", want.structure.name, want.cage, exact, got, want.perBar)
			}
		}
	}
}

// textbookLnC is the cell integral as printed, by a fine midpoint rule.
func textbookLnC(k *kihara, T, scale float64) float64 {
	const steps = 1500
	a, sigma := k.core.Value, k.sigma.Value
	step := (k.shells[0].radius.Value*scale - a) / steps
	sum := 0.0
	for i := range steps {
		r, w := (float64(i)+0.5)*step, 0.0
		for _, s := range k.shells {
			R := s.radius.Value * scale
			delta := func(n float64) float64 { return (math.Pow(1-r/R-a/R, -n) - math.Pow(1+r/R-a/R, -n)) / n }
			w += 2 * s.waters.Value * k.epsilon.Value *
				(math.Pow(sigma/R, 12)*R/r*(delta(10)+a/R*delta(11)) - math.Pow(sigma/R, 6)*R/r*(delta(4)+a/R*delta(5)))
		}
		sum += math.Exp(-w/T) * r * r * step
	}
	return math.Log(4 * math.Pi / (thermo.Boltzmann * T) * sum * 1e-30)
}

func twoShells(store *params.Store, s *structure, cage int) []shell {
	c := s.cages[cage]
	given := func(value float64) params.Default { return params.Default{Value: value, Source: "test"} }
	return []shell{
		readShell(store, s, cage, "-1", given(0.96*c.radius), given(8)),
		readShell(store, s, cage, "-2", given(1.03*c.radius), given(c.coordination-8)),
	}
}

func TestCellIntegralAndItsInterpolation(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	between := func(low, high float64) float64 { return low + (high-low)*random.Float64() }
	worst := 0.0
	for trial := range 20000 {
		s := allStructures[random.IntN(3)]
		walls := []wallReader{meanShell, twoShells}[random.IntN(2)]
		c := testCell(s, random.IntN(len(s.cages)), between(0.1, 1.5), between(2, 4.5), between(100, 1000), walls)
		T, scale := between(150, 350), []float64{1, between(0.97, 1.03)}[random.IntN(2)]
		exact := c.kihara.exact(T, scale)
		if exact < -40 { // the cage stays empty at any pressure
			if got := c.lnConstant(T, scale); !(got < -39) {
				t.Fatalf("trial %d: ln C = %g, want %g", trial, got, exact)
			}
			continue
		}
		// Both rules have converged, so only rounding is left.
		if trial < 200 && math.Abs(exact-textbookLnC(c.kihara, T, scale)) > 1e-9 {
			t.Errorf("trial %d: ln C = %.12g, the printed form gives %.12g", trial, exact, textbookLnC(c.kihara, T, scale))
		}
		worst = max(worst, math.Abs(c.lnConstant(T, scale)-exact))
	}
	if t.Logf("worst %.2g", worst); !(worst < 1e-6) { // the limit for any shortcut
		t.Errorf("the interpolated ln C is off by up to %g", worst)
	}
}

func TestExpAndLog(t *testing.T) {
	for x := -750.0; x < 709; x += 0.0137 {
		if got, want := exp(x), math.Exp(x); math.Abs(got-want) > 1e-13*want {
			t.Fatalf("exp(%g) = %g, want %g", x, got, want)
		}
		if got, want := log(math.Exp(x)), math.Log(math.Exp(x)); math.Abs(got-want) > 1e-15*max(1, math.Abs(want)) {
			t.Fatalf("log gives %.17g, want %.17g", got, want)
		}
	}
	if !math.IsNaN(exp(math.NaN())) || exp(math.Inf(-1)) != 0 {
		t.Error("NaN and -Inf do not pass through")
	}
}
