package export

import (
	"math"
	"testing"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/thermo/eos"
	"github.com/thermofit/thermofit/thermo/saturation"
)

var kijTargets = []target{
	{"aspen", readAspen, [2]string{"CO2", "METHANE"}},
	{"neqsim", readNeqSim("KIJPR", "KIJTPR"), [2]string{"CO2", "methane"}},
	{"thermo", readThermo, [2]string{"124-38-9", "74-82-8"}},
	{"clapeyron", readClapeyron, [2]string{"carbon dioxide", "methane"}},
	{"teqp", readTeqp, [2]string{"0", "1"}},
	{"coolprop", readCoolProp, [2]string{"CarbonDioxide", "Methane"}},
	{"dwsim", readDWSIM, [2]string{"Carbon dioxide", "Methane"}},
	{"chemsep", readChemSep, [2]string{"124-38-9", "74-82-8"}},
}

func TestEachKijTermIsKeptOrRefusedAndRefitted(t *testing.T) {
	for _, c := range []struct {
		terms      string
		k0, k1, k2 float64
		holders    int // the first so many targets
	}{
		{"k0 = -0.0123456789012345", -0.0123456789012345, 0, 0, 8},
		{"k0 = 0.04, k1 = 2.3e-4", 0.04, 2.3e-4, 0, 2},
		{"k0 = 0.14, k2 = -12", 0.14, 0, -12, 2},
		{"k0 = 0.1, k1 = 1e-4, k2 = -9", 0.1, 1e-4, -9, 1},
	} {
		run := binary(t, "pr", "CO2", "kij.methane.CO2 = { "+c.terms+" }")
		want := func(T float64) float64 { return c.k0 + c.k1*T + c.k2/T }
		for i, target := range kijTargets {
			options, printed := Options{Format: target.format}, 0.0
			if i >= c.holders {
				refused(t, run, options, "kij.carbon-dioxide.methane.k", "--over 230:270")
				at := target.read(t, save(t, run, Options{Format: target.format, Span: over(241, 241)}).Files...)
				near(t, target.format+" at 241 K", at.kij[target.names](241), want(241), exact)
				options.Span = over(230, 270)
			}
			e := save(t, run, options)
			kij, largest := target.read(t, e.Files...).kij[target.names], 0.0
			for T := 230.0; T <= 270; T += 0.25 {
				largest = max(largest, math.Abs(kij(T)-want(T)))
			}
			if i >= c.holders {
				printed = e.Approximations[0].Worst
			}
			// No constant does better than half the change, and least squares is within a few per cent of that.
			if math.Abs(largest-printed) > 1e-3*printed+1e-15 || largest > 0.53*math.Abs(want(270)-want(230)) {
				t.Errorf("%s with %s: off by %g, and printed %g", target.format, c.terms, largest, printed)
			}
		}
	}
}

func TestCriticalConstantsAreExportedOrListed(t *testing.T) {
	run := binary(t, "pr", "CO2", "kij.methane.CO2.k0 = 0.1\ncomponent.methane = { Tc = 191.1, Pc = 4.7e6, omega = 0.02 }")
	for _, target := range kijTargets {
		e := save(t, run, Options{Format: target.format})
		got, exported := target.read(t, e.Files...).critical[target.names[1]]
		if !exported {
			got = [3]float64{e.Constants[3].Value, e.Constants[4].Value, e.Constants[5].Value}
		}
		for i, want := range []float64{191.1, 4.7e6, 0.02} {
			near(t, target.format, got[i], want, exact)
		}
	}
}

func productPressure(t *testing.T, run *fitting.Run, fluid string, names []string, T, v, x1 float64) float64 {
	model, err := eos.New(storeOf(run), fluid, names)
	if err != nil {
		t.Fatal(err)
	}
	model.SetT(T)
	return model.Pressure(v, []float64{x1, 1 - x1})
}

// A heavy compound must get the fit's a(T) whichever m(ω) the tool takes, and PPR78 its kij.
func TestHeavyCompoundsKeepTheirPressure(t *testing.T) {
	const T, v = 250.0, 2e-4
	for fluid, parameters := range map[string]string{"pr": "kij.methane.n-decane.k0 = 0.04", "ppr78": ""} {
		run := binary(t, fluid, "n-decane", parameters+"\ncomponent.n-decane.omega = 0.6")
		for _, target := range []target{{"teqp", readTeqp, [2]string{"0", "1"}}, {"clapeyron", readClapeyron, [2]string{"methane", "n-decane"}}} {
			e := save(t, run, Options{Format: target.format, Span: over(T, T)})
			l, b := target.read(t, e.Files...), 0.0
			var root [2]float64
			for i, name := range target.names {
				Tc, Pc, w := l.critical[name][0], l.critical[name][1], l.critical[name][2]
				m := 0.37464 + 1.54226*w - 0.26992*w*w
				if target.format == "teqp" && w >= 0.491 {
					m = 0.379642 + 1.48503*w - 0.164423*w*w + 0.016666*w*w*w
				}
				root[i], b = gasConstant*Tc*math.Sqrt(0.45724/Pc)*(1+m*(1-math.Sqrt(T/Tc)))/2, b+0.0778*gasConstant*Tc/Pc/2
			}
			a := root[0]*root[0] + root[1]*root[1] + 2*root[0]*root[1]*(1-l.kij[target.names](T))
			near(t, fluid+" in "+target.format, gasConstant*T/(v-b)-a/(v*v+2*b*v-b*b), productPressure(t, run, fluid, []string{"methane", "n-decane"}, T, v, 0.5), 100*exact)
			if (fluid == "pr") == (target.format == "teqp") {
				mentions(t, e.Warnings, "in place of 0.6")
			}
		}
	}
	refused(t, binary(t, "ppr78", "propane", ""), Options{Format: "aspen"}, "PPR78's kij(T)")
	refused(t, binary(t, "pr", "n-decane", "component.n-decane.omega = 0.492"), Options{Format: "teqp"}, "1978")
	refused(t, binary(t, "psrk", "propane", ""), Options{Format: "thermo"}, "psrk")
}

func TestCPAKeepsItsPressure(t *testing.T) {
	const T, v, x1 = 320.0, 1.2e-4, 0.4
	const head = "model.fluid = 'cpa'\n[parameters]\n"
	for _, c := range []struct {
		solute, parameters string
		refusals           map[string]string
	}{
		{"methanol", "cpa.methanol.water.rule = 'cr-1'\nkij.methanol.water.k0 = -0.07", nil},
		{"methanol", "cpa.methanol.water.rule = 'elliott'\nkij.methanol.water.k0 = -0.09", map[string]string{"teqp": "elliott"}},
		{"methanol", "cpa.methanol.water = { epsilon = 19000, beta = 0.04 }\nkij.methanol.water.k0 = -0.07", map[string]string{"teqp": "beta = 0.04"}},
		{"methanol", "cpa.methanol.scheme = '3B'\ncpa.methanol.water.rule = 'cr-1'", map[string]string{"neqsim": "3B"}},
		{"methanol", "cpa.methanol.scheme = '1A'\ncpa.methanol.water.rule = 'cr-1'", map[string]string{"neqsim": "1A", "teqp": "1A"}},
		{"benzene", "cpa.benzene.water.beta = 0.08\nkij.benzene.water.k0 = 0.03", map[string]string{"teqp": "beta = 0.08"}},
		{"ethane", "mathias-copeman.ethane = { c1 = 0.7, c2 = -0.3 }\nkij.ethane.water.k0 = 0.05", nil},
		{"neopentane", "kij.neopentane.water.k0 = 0.05", nil},
	} {
		run, names := solution(t, head+c.parameters, c.solute), [2]string{c.solute, "water"}
		want := productPressure(t, run, "cpa", names[:], T, v, x1)
		for _, target := range []target{{"clapeyron", readClapeyron, names}, {"teqp", readTeqp, [2]string{"0", "1"}}, {"neqsim", readNeqSimCPA, names}} {
			options := Options{Format: target.format, Span: over(T, T)}
			if target.format == "neqsim" {
				options.Names = map[string]string{c.solute: c.solute}
			}
			if word, ok := c.refusals[target.format]; ok {
				refused(t, run, options, word)
				continue
			}
			// The sites of the product are solved to about 1e-10, and the pressure is a difference of larger terms.
			near(t, target.format+" with "+c.parameters, target.read(t, save(t, run, options).Files...).cpaPressure(target.names, T, v, x1), want, 1e-8)
		}
	}
}

var readNeqSimCPA = readNeqSim("cpakij_SRK", "cpakijT_SRK")

func TestMathiasCopemanIsRefitted(t *testing.T) {
	run := solution(t, "model.fluid = 'cpa'\n[parameters]\nmathias-copeman.propane = { c1 = 0.7, c2 = -0.5, c3 = 1 }", "propane")
	refused(t, run, Options{Format: "teqp"}, "mathias-copeman.propane.c2 = -0.5", "mathias-copeman.propane.c3 = 1")
	e := save(t, run, Options{Format: "teqp", Span: over(300, 375), Only: []string{"fluid"}})
	c, largest := readTeqp(t, e.Files...).cpa["0"], 0.0
	for T := 300.0; T <= 375; T++ {
		s := 1 - math.Sqrt(T/c.Tc)
		below := max(s, 0)
		largest = max(largest, math.Abs(math.Pow((1+c.c1*s)/(1+0.7*s-0.5*below*below+below*below*below), 2)-1))
	}
	near(t, "the printed error", e.Approximations[len(e.Approximations)-1].Worst, largest, 0.01) // the grids differ
}

func TestVaporPressuresGoToAspen(t *testing.T) {
	run := evaluate(t, exampleNRTL+"\nantoine.ethanol = { A = 23.8, B = 3800, C = -41.7 }",
		"kind = 'vle'\ncomponents = ['ethanol', 'water']", "T [K],P [kPa],x ethanol\n350,90,0.3\n500,4000,0.3\n")
	l := readAspen(t, save(t, run, Options{Format: "aspen"}).Files...)
	for name, id := range map[string]string{"ethanol": "ETHANOL", "water": "WATER"} { // Antoine, and DIPPR 101
		near(t, name, math.Exp(l.lnPressure[id](360)), saturation.New(storeOf(run), name).Pressure(360), exact)
	}
	if constants := save(t, run, Options{Format: "thermo"}).Constants; len(constants) != 3+5 || constants[0] != (Constant{"antoine.ethanol.A", 23.8, ""}) {
		t.Errorf("thermo's export lists %v", constants)
	}
}
