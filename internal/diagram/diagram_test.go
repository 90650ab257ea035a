package diagram

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/thermofit/thermofit/internal/fittest"
)

const neopentane = `include = ["campestrini-2022"]
%s
[[data]]
file = "$DATA/methane-neopentane.csv"
kind = "vle"
components = ["methane", "neopentane"]
predict = "xy"
`

// pair is a job that evaluates one point of two components.
func pair(model, first, second string) (text, file, table string) {
	return fmt.Sprintf("%s\n[[data]]\nfile = \"t.csv\"\nkind = \"vle\"\ncomponents = [%q, %q]\n", model, first, second), "t.csv", "T [K],P [MPa],x " + first + "\n280,1,0.01\n"
}

func draw(t *testing.T, request Request, text string, files ...string) []*Diagram {
	t.Helper()
	diagrams, err := Draw(fittest.Run(t, text, files...).Fits, request)
	if err != nil {
		t.Fatal(err)
	}
	for _, d := range diagrams {
		if len(d.Lost) > 0 {
			t.Errorf("%s: %v", d.Name, d.Lost)
		}
		for name, content := range d.Files() {
			if strings.Contains(string(content), "NaN") {
				t.Errorf("%s holds a NaN", name)
			}
		}
	}
	return diagrams
}

func (d *Diagram) points(name string) (points []Point) {
	for _, c := range d.Curves {
		if c.Name == name {
			points = append(points, c.Points...)
		}
	}
	return points
}

func (d *Diagram) says(t *testing.T, text string) {
	t.Helper()
	if !strings.Contains(strings.Join(d.Findings, "\n"), text) {
		t.Errorf("%s does not say %q: %q", d.Name, text, d.Findings)
	}
}

func near(t *testing.T, what string, got, want, relative float64) {
	t.Helper()
	if !(math.Abs(got/want-1) <= relative) {
		t.Errorf("%s = %.6g, want %.6g within %g", what, got, want, relative)
	}
}

// at interpolates a line of the P-T plane.
func at(line []Point, T float64) Point {
	for i, b := range line[1:] {
		if a := line[i]; (a.T-T)*(b.T-T) <= 0 {
			part := (T - a.T) / (b.T - a.T)
			return Point{T, a.P + part*(b.P-a.P), a.X + part*(b.X-a.X), none}
		}
	}
	return Point{T, none, none, none}
}

func TestMethaneNeopentane(t *testing.T) {
	diagrams := draw(t, Request{}, fmt.Sprintf(neopentane, ""))
	if len(diagrams) != 10 {
		t.Fatalf("%d diagrams, not eight isotherms, the volatility and the global one", len(diagrams))
	}
	global := diagrams[9]
	global.says(t, "type I ")
	global.says(t, "solid neopentane is unbroken")
	near(t, "three-phase P at 200 K", at(global.points("S-L-V, neopentane"), 200).P, 1.8254e6, 1e-3) // independent, and interpolated

	// The paper's scaling-law points. A cubic equation overshoots them, by up to 6 % in P and 3.4 % in x.
	scaling := [][2]float64{{7.020, 0.9541}, {9.232, 0.9173}, {10.549, 0.8943}, {11.410, 0.8774}, {12.080, 0.8590}, {12.555, 0.8333}, {13.035, 0.7830}, {11.810, 0.6566}}
	measured := 0
	for i, d := range diagrams[:8] {
		closing := d.points("critical point")[0]
		locus := at(global.points("critical locus"), closing.T)
		// Tie lines and the critical conditions are independent routes; the locus is interpolated.
		near(t, d.Name+" critical P", closing.P, locus.P, 3e-4)
		near(t, d.Name+" critical x", closing.X, locus.X, 3e-4)
		near(t, d.Name+" scaling-law P", closing.P, scaling[i][0]*1e6, 0.06)
		near(t, d.Name+" scaling-law x", closing.X, scaling[i][1], 0.034)
		if frozen := len(d.points("S-L-V line")) == 3; frozen != (closing.T < 256.6) {
			t.Errorf("%s: three-phase line %v", d.Name, frozen)
		}
		measured += len(d.points("measured vapour"))
	}
	if measured != 84 {
		t.Errorf("%d measured points are shown", measured)
	}
}

// Table 3 of Campestrini et al. 2022 was calculated with other constants; docs/diagrams.md traces the differences.
func TestQuadruplePointsOfThePredictiveModels(t *testing.T) {
	const laterGroups = "[parameters]\nppr78.CH3.C = { A = 431.6, B = 575.0 }\nppr78.CH3.CH4 = { A = 28.48, B = 20.25 }\nppr78.C.CH4 = { A = 309.5, B = 35.69 }\n"
	const soave = "[parameters]\nmathias-copeman.methane.c1 = 0.49795\nmathias-copeman.neopentane.c1 = 0.78189\n"
	for _, c := range []struct {
		fluid, parameters, solid string
		warm, cold               Point
		tolerance                float64 // what docs/diagrams.md says is left
	}{
		{"ppr78", laterGroups, "", Point{140, 0.3588e6, 0.6541, none}, Point{76.35, none, 0.8958, none}, 0.03},
		{"ppr78", laterGroups, "solid.neopentane.Hfus = 3146", Point{140, 0.3588e6, 0.6541, none}, Point{76.35, none, 0.8958, none}, 0.001},
		{"psrk", "", "", Point{140, 0.5669e6, 0.8489, none}, Point{90.48, none, 0.9970, none}, 0.015},
		{"psrk", soave, "", Point{140, 0.5669e6, 0.8489, none}, Point{90.48, none, 0.9970, none}, 0.001},
	} {
		job := fmt.Sprintf(neopentane, fmt.Sprintf("[model]\nfluid = %q\n%s", c.fluid, c.parameters))
		job = strings.Replace(job, `"campestrini-2022"`, `"campestrini-2022", "solid.toml"`, 1)
		d := draw(t, Request{Types: []string{Global}}, job, "solid.toml", "format = 1\n[parameters]\n"+c.solid)[0]
		d.says(t, "type I ")
		points := d.points("quadruple point S-S-L-V")
		if len(points) != 2 {
			t.Fatalf("%s: quadruple points %v", c.fluid, points)
		}
		near(t, c.fluid+" P at 140 K", points[0].P, c.warm.P, c.tolerance)
		near(t, c.fluid+" x at 140 K", points[0].X, c.warm.X, c.tolerance)
		near(t, c.fluid+" eutectic T", points[1].T, c.cold.T, c.tolerance)
		near(t, c.fluid+" eutectic x", points[1].X, c.cold.X, c.tolerance)
	}
}

func TestTypesOfFluidPhaseBehaviour(t *testing.T) {
	for _, c := range []struct {
		first, second string
		kij           float64
		kind          string
		endPoints     int
	}{
		{"CO2", "hexane", 0.11, "II", 1}, {"ethane", "H2S", 0.09, "II", 1}, {"methane", "H2S", 0.08, "III", 1}, {"methane", "hexane", 0.02, "IV", 2},
	} {
		text, file, table := pair(fmt.Sprintf("[parameters]\nkij.%s.%s.k0 = %v", c.first, c.second, c.kij), c.first, c.second)
		d := draw(t, Request{Types: []string{Global}}, text, file, table)[0]
		d.says(t, "type "+c.kind+" ")
		line := d.points("L-L-V line")
		if len(d.points("critical end point")) != c.endPoints || len(line) < 4 {
			t.Fatalf("%s: %q", d.Name, d.Findings)
		}
		// An isobar through the line meets the same three fluids.
		middle := line[len(line)/2]
		isobar := draw(t, Request{P: []float64{middle.P}}, text, file, strings.Replace(table, "280,1,", fmt.Sprintf("%v,%v,", middle.T, middle.P/1e6), 1))[0]
		if three := isobar.points("L-L-V line"); len(three) != 3 || math.Abs(three[0].T-middle.T) > 1e-3 {
			t.Errorf("%s: %v, but the global diagram has %v", isobar.Name, three, middle)
		}
		isobar.says(t, "the liquid splits")
	}
}

func TestAzeotropes(t *testing.T) {
	// Symmetric liquids with equal vapour pressures: x = 1/2, and P = Psat exp(A/4) with A = 1.
	text, file, table := pair(`[parameters]
nrtl.a.b = { a = 0.5, alpha = 0 }
nrtl.b.a.a = 0.5
antoine.a = { A = 22, B = 3000, C = 0 }
antoine.b = { A = 22, B = 3000, C = 0 }`, "a", "b")
	P := math.Exp(22 - 3000/300.0 + 0.25)
	for _, d := range draw(t, Request{T: []float64{300}, P: []float64{P}}, text, file, table) {
		points := d.points("azeotrope")
		if len(points) != 1 {
			t.Fatalf("%s: %q", d.Name, d.Findings)
		}
		near(t, "T", points[0].T, 300, 1e-7)
		near(t, "P", points[0].P, P, 1e-7)
		near(t, "x", points[0].X, 0.5, 1e-3)
	}
}

func TestEutecticOfAnIdealLiquid(t *testing.T) {
	const set = "format = 1\n[parameters]\nsolid.a = { Tm = 300, Hfus = 10000 }\nsolid.b = { Tm = 300, Hfus = 10000 }\n"
	text := `include = ["solids.toml"]
[model]
liquid = "ideal"
[[data]]
file = "t.csv"
kind = "solid"
solid = "a"
components = ["a", "b"]
`
	d := draw(t, Request{}, text, "solids.toml", set, "t.csv", "T [K],x a\n290,0.87\n260,0.54\n")[0]
	line := d.points("S-S-L line")
	if len(line) != 3 {
		t.Fatalf("%q", d.Findings)
	}
	near(t, "T", line[1].T, 1/(1/300.0+8.314462618*math.Ln2/10000), 1e-7)
	near(t, "x", line[1].X, 0.5, 1e-6)
}

func TestARegionThatVanishesIsReported(t *testing.T) {
	d := &Diagram{Component: "a"}
	cut([]float64{1, 2}, func(P float64) level {
		if P > 1.5 {
			return level{T: 300, P: P}
		}
		return level{300, P, []tie{{{[2]float64{0.2, 0.8}, "L"}, {[2]float64{0.7, 0.3}, "V"}}}}
	}).draw(d, &binary{})
	if len(d.Lost) != 1 || !strings.Contains(string(d.csv()), "incomplete") || len(d.points("critical point")) > 0 {
		t.Errorf("lost %q in\n%s", d.Lost, d.csv())
	}
}

func TestHydrateCurveHasItsQuadruplePoints(t *testing.T) {
	text := "include = [\"munck-1988\"]\n[[data]]\nfile = \"t.csv\"\nkind = \"hydrate\"\ngas = { CO2 = 1 }\n"
	d := draw(t, Request{}, text, "t.csv", "T [K],P [MPa]\n275,1.6\n280,2.9\n")[0]
	points := d.points("quadruple point")
	if len(points) != 2 || !slices.ContainsFunc(d.Curves, func(c Curve) bool { return c.Name == "sI Lw-H-L" }) {
		t.Fatalf("%q", d.Findings)
	}
	// Dissolved CO2 lowers the ice point by a degree or two, and the upper point lies on CO2's vapour pressure curve.
	near(t, "lower T", points[0].T, 272, 0.005)
	text, file, table := pair("[model]\nfluid = \"srk\"", "CO2", "propane")
	pure := draw(t, Request{Types: []string{Global}}, text, file, table)[0].points("carbon-dioxide saturation")
	near(t, "upper P", points[1].P, at(pure, points[1].T).P, 0.02) // the set has critical constants of its own
}

func TestHydrateCurveSaysWhereItsGuestsTurnSupercritical(t *testing.T) {
	text := "include = [\"gas-hydrates-1\"]\n[[data]]\nfile = \"t.csv\"\nkind = \"hydrate\"\ngas = { ethane = 1 }\npredict = \"T\"\n"
	d := draw(t, Request{}, text, "t.csv", "T [K],P [MPa]\n280,1.1\n310,250\n")[0]
	d.says(t, "supercritical beyond 305.")
	if points := d.points("quadruple point"); len(points) != 2 {
		t.Errorf("quadruple points %v", points)
	}
}
