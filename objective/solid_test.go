package objective_test

import (
	"math"
	"testing"

	"github.com/thermofit/thermofit/internal/fittest"
	"github.com/thermofit/thermofit/thermo"
)

// The three-phase line of an independent NumPy implementation, with kij = -3.255e-2 + 1.334e-4 T.
const threePhaseLine = `T [K],P [MPa],x methane,phases
250,0.4279,0.0397,S-L-V
230,1.3555,0.1651,S-L-V
200,1.8254,0.3623,S-L
170,1.2606,0.5572,SLVE
140,0.4633,0.7250,S-L-V
`

func TestKijComesBackFromFreezeOutPoints(t *testing.T) {
	const table = "[[data]]\nfile = \"t.csv\"\nkind = \"solid\"\nsolid = \"neopentane\"\ncomponents = [\"methane\", \"neopentane\"]\n"
	for _, keys := range []string{`predict = "x"`, "predict = \"P\"\nwhere = 'phases != \"S-L\"'", `predict = "T"`} {
		fit := fittest.Run(t, withCampestrini+"[parameters]\nkij.methane.neopentane.k0 = { min = -0.2, max = 0.1 }\n"+table+keys, "t.csv", threePhaseLine).Fits[0]
		// The line is given to four decimals, which moves kij by about 1e-4.
		within(t, keys, fit.Values[0], -3.255e-2, 3e-4)
		ideal := fit.Evaluation.Tables[0].Details[1][0]
		within(t, ideal.Name, ideal.Value, math.Exp(-3260/thermo.R*(1/230.0-1/256.6)), 1e-4)
	}
}

func TestFrostPointOfAnIdealGas(t *testing.T) {
	// Over an ideal liquid with Psat = 100 kPa, the solid's vapour pressure is Psat times its ideal solubility.
	text := `[model]
liquid = "ideal"
[parameters]
antoine.a = { A = 20, B = 0, C = 0 }
antoine.b = { A = 11.512925464970229, B = 0, C = 0 }
solid.b = { Tm = 300, Hfus = 10000 }
[[data]]
file = "t.csv"
kind = "solid"
solid = "b"
components = ["a", "b"]
`
	const table = "T [K],P [kPa],y b\n250,1000,0.05\n"
	sublimation := 1e5 * math.Exp(-10000/thermo.R*(1/250.0-1/300.0))
	calculated := func(predict string, output int) float64 {
		return fittest.Run(t, text+"predict = \""+predict+"\"\n", "t.csv", table).Fits[0].Evaluation.Tables[0].Calculated[output][0]
	}
	within(t, "y", calculated("y", 1), sublimation/1e6, 1e-12)
	within(t, "P", calculated("P", 0), sublimation/0.05, 1e-5)
	within(t, "T", calculated("T", 0), 1/(1/300.0+thermo.R*math.Ln2/10000), 1e-9)
}
