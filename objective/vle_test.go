package objective_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/thermofit/thermofit/internal/fittest"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
)

const neopentaneTieLines = `
[[data]]
name = "vle"
file = "$DATA/methane-neopentane.csv"
kind = "vle"
components = ["methane", "neopentane"]
predict = "xy"
residual = "relative"
loss = "absolute"
`

const (
	withCampestrini = "include = [\"campestrini-2022\"]\n"
	completeRows    = "where = 'x[\"methane\"] > 0'\n"
	freeKij         = "[parameters]\nkij.methane.neopentane = { k0 = {}, k1 = {} }\n"
)

func within(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.9g, want %.9g ± %g", what, got, want, tolerance)
	}
}

// firstScore returns the AAD in per cent, and the mean absolute error, of the first table's training rows.
func firstScore(t *testing.T, run *fitting.Run, quantity string) (aad, mae float64) {
	t.Helper()
	d := fittest.Deviation(t, run.Result.Fits[0].Data[0].Value.Train, quantity)
	return float64(d.AADPercent), float64(d.MAE)
}

func TestCampestriniTable10(t *testing.T) {
	score := fittest.Run(t, withCampestrini+neopentaneTieLines).Result.Fits[0].Data[0].Value.Train
	if score.N != 84 {
		t.Errorf("%d points", score.N)
	}
	for quantity, want := range map[string]struct{ independent, paper [3]float64 }{
		"x": {[3]float64{4.22, 1.94, 14.86}, [3]float64{4.21, 1.96, 15.01}},
		"y": {[3]float64{1.14, 0.79, 6.56}, [3]float64{1.14, 0.80, 6.59}},
	} {
		d := fittest.Deviation(t, score, quantity)
		for i, got := range []float64{float64(d.AADPercent), float64(d.BiasPercent), float64(d.MaxPercent)} {
			within(t, quantity+" against an independent NumPy implementation", got, want.independent[i], 0.005) // its last digit
			within(t, quantity+" against the paper", got, want.paper[i], 0.02*want.paper[i])                    // its kij has four digits
		}
	}
}

// The values are an independent NumPy implementation's, on the 82 rows that have both x and y.
func TestCampestriniEquation18(t *testing.T) {
	mean := func(run *fitting.Run) float64 { return 100 * float64(run.Result.Fits[0].Objective) / 82 }
	within(t, "as published", mean(fittest.Run(t, withCampestrini+neopentaneTieLines+completeRows)), 28.693, 5e-4)

	run := fittest.Run(t, withCampestrini+freeKij+neopentaneTieLines+completeRows)
	within(t, "refitted", mean(run), 28.617, 5e-4)
	within(t, "k0", fittest.Value(t, run.Fits[0], "kij.methane.neopentane.k0"), -0.0357783, 1e-6) // a simplex's precision at a corner
	within(t, "k1", fittest.Value(t, run.Fits[0], "kij.methane.neopentane.k1"), 1.37386e-4, 4e-9)

	run = fittest.Run(t, withCampestrini+"each = \"isotherm\"\n[parameters]\nkij.methane.neopentane = { k0 = {}, k1 = 0 }\n"+neopentaneTieLines+completeRows)
	for i, want := range []float64{-0.00189, -0.01806, -0.00241, 0.00338, 0.00523, 0.00151, 0.00317, 0.01894} {
		within(t, "kij at "+*run.Fits[i].Name, fittest.Value(t, run.Fits[i], "kij.methane.neopentane.k0"), want, 5e-6)
	}
}

func TestBubblePointsUpToTheCriticalPoint(t *testing.T) {
	run := fittest.Run(t, withCampestrini+freeKij+"[[data]]\nfile = \"$DATA/methane-neopentane.csv\"\nkind = \"vle\"\ncomponents = [\"methane\", \"neopentane\"]\n")
	if aad, _ := firstScore(t, run, "P"); aad > 4.22 { // no worse than the tie lines are in x
		t.Errorf("AAD %v %%", aad)
	}
	outputs, calculated := run.Fits[0].Problem.Outputs(0), run.Fits[0].Evaluation.Tables[0].Calculated
	for row, x := range run.Fits[0].Problem.Definition().Data[0].Column("x", "methane").Values {
		if y := calculated[1][row]; outputs[1].Component != "methane" || y-x < 0.01 {
			t.Errorf("row %d: y = %v is not richer than x = %v", row+1, y, x)
		}
	}
}

func TestOrderOfComponentsAndRowsChangesNothing(t *testing.T) {
	rows := [][4]float64{{230.18, 1.593, 0.1713, 0.9913}, {344.52, 11.775, 0.6169, 0.6893}, {230.44, 9.221, 0.9042, 0.9283}, {298.18, 6.048, 0.3370, 0.9315}}
	fit := func(first, second, predict string, swap bool) float64 {
		table := fmt.Sprintf("T [K],P [MPa],x %s,y %[1]s\n", first)
		for i, r := range rows {
			if swap {
				r = rows[len(rows)-1-i]
				r[2], r[3] = 1-r[2], 1-r[3]
			}
			table += fmt.Sprintf("%v,%v,%.4f,%.4f\n", r[0], r[1], r[2], r[3])
		}
		text := fmt.Sprintf("[parameters]\nkij.%s.%s.k0 = {}\n[[data]]\nfile = \"t.csv\"\nkind = \"vle\"\ncomponents = [%[1]q, %[2]q]\npredict = %[3]q\nresidual = \"relative\"\n", first, second, predict)
		return fittest.Run(t, text, "t.csv", table).Fits[0].Values[0]
	}
	for _, predict := range []string{"xy", "P"} {
		within(t, predict, fit("neopentane", "methane", predict, true), fit("methane", "neopentane", predict, false), 1e-7) // the optimiser's precision
	}
}

const ethanolWater = `[parameters]
nrtl.ethanol.water.b = {}
nrtl.water.ethanol.b = {}
[[data]]
file = "$OUTSIDE/vle/ethanol-water.csv"
kind = "vle"
components = ["ethanol", "water"]
`

func TestEthanolWater(t *testing.T) {
	// An independent NumPy implementation has its optimum near -67 K and 720 K, with about 0.4 % in P.
	// It takes the relative error in y of ethanol alone, where a job takes that of both components.
	run := fittest.Run(t, ethanolWater+"residual = \"relative\"\n")
	evaluator := run.Fits[0].Problem.NewEvaluator()
	squares := func(b12, b21 float64) (sum, aad float64) {
		residuals := evaluator.Evaluate([]float64{b12, b21}).Tables[0].Residuals
		for row, r := range residuals[0] {
			sum, aad = sum+r*r+residuals[1][row]*residuals[1][row], aad+100*math.Abs(r)/21
		}
		return sum, aad
	}
	least, aad := squares(-67, 720)
	within(t, "AAD there", aad, 0.4, 0.05)
	for _, move := range [][2]float64{{2, 0}, {0, 2}, {2, -2}, {2, -3}, {2, -4}} {
		for _, sign := range []float64{-1, 1} {
			if sum, _ := squares(-67+sign*move[0], 720+sign*move[1]); sum < least {
				t.Errorf("a move by %v times %v is better", move, sign)
			}
		}
	}
	if aad, _ := firstScore(t, fittest.Run(t, ethanolWater), "P"); aad > 0.4 {
		t.Errorf("the default fit misses P by %v %%", aad)
	}
}

// The limits are a little above what each model reaches, and far below what a wrong minimum gives.
func TestOutsideVLEFitsWithoutAStart(t *testing.T) {
	for _, c := range []struct {
		file, a, b, model, predict, quantity string
		limit                                float64
	}{
		{"14-dioxane-water", "1,4-dioxane", "water", "nrtl", "P", "P", 2},
		{"ethanol-water", "ethanol", "water", "nrtl", "T", "T", 0.05},
		{"methanol-water", "methanol", "water", "nrtl", "P", "P", 1.3},
		{"co2-hexane", "CO2", "hexane", "pr", "P", "P", 2.5},
		{"co2-hexane", "CO2", "hexane", "srk", "xy", "x", 2.5},
		{"co2-propane", "CO2", "propane", "pr", "P", "P", 1.1},
		{"ethane-h2s", "ethane", "H2S", "pr", "P", "P", 0.9},
		{"ethane-h2s", "ethane", "H2S", "pr", "xy", "x", 20},
		{"methane-ethane", "methane", "ethane", "pr", "P", "P", 1},
		{"methane-propane", "methane", "propane", "pr", "T", "T", 0.35},
		{"nitrogen-co2", "nitrogen", "CO2", "pr", "P", "P", 3.6},
		{"co2-water", "CO2", "water", "cpa", "xy", "x", 13},
		{"methane-water", "methane", "water", "cpa", "P", "P", 10},
		{"methane-meg", "methane", "MEG", "cpa", "xy", "x", 4.6},
		{"water-glycerol", "water", "glycerol", "cpa", "P", "P", 5.6},
		{"water-meg", "water", "MEG", "cpa", "P", "P", 3.3},
		{"water-propylene-glycol", "water", "propylene glycol", "cpa", "P", "P", 4.1},
	} {
		t.Run(c.file+" "+c.predict, func(t *testing.T) {
			model := fmt.Sprintf("[model]\nfluid = %q\n[parameters]\nkij.%q.%q.k0 = {}\n", c.model, c.a, c.b)
			if c.model == "nrtl" {
				model = fmt.Sprintf("[parameters]\nnrtl.%q.%q.b = {}\nnrtl.%[2]q.%[1]q.b = {}\n", c.a, c.b)
			} else if c.model == "cpa" && c.a != "water" {
				model += fmt.Sprintf("kij.%q.%q.k1 = {}\n", c.a, c.b)
			}
			run := fittest.Run(t, model+fmt.Sprintf("[[data]]\nfile = \"$OUTSIDE/vle/%s.csv\"\nkind = \"vle\"\ncomponents = [%q, %q]\npredict = %q\nresidual = \"relative\"\n", c.file, c.a, c.b, c.predict))
			if aad, _ := firstScore(t, run, c.quantity); aad > c.limit || !run.Result.Status.Trusted() {
				t.Errorf("%s, with an AAD of %.3g %% in %s", run.Result.Status, aad, c.quantity)
			}
		})
	}
}

func TestPureRowsDewPointsAndThreeComponents(t *testing.T) {
	// Raoult's law with Psat = 200, 100 and 50 kPa at every temperature.
	text := `[model]
liquid = "ideal"
[parameters]
antoine.a = { A = 12.206072645530174, B = 0, C = 0 }
antoine.b = { A = 11.512925464970229, B = 0, C = 0 }
antoine.c = { A = 10.819778284410283, B = 0, C = 0 }
[[data]]
file = "t.csv"
kind = "vle"
components = ["a", "b", "c"]
`
	run := fittest.Run(t, text, "t.csv", "T [K],P [kPa],x a,x b,y a,y b\n300,200,1,0,1,0\n300,50,0,0,,\n300,100,0.2,0.4,0.4,0.4\n300,100,,,0.4,0.4\n300,150,0.5,0.5,,\n")
	within(t, "objective", float64(run.Result.Fits[0].Objective), 0, 1e-24)
	within(t, "dew point x", run.Fits[0].Evaluation.Tables[0].Details[3][0].Value, 0.2, 1e-12)

	run = fittest.Run(t, text+"predict = \"xy\"\n", "t.csv", "T [K],P [kPa],x a,x b,y a,y b\n300,100,0.2,0.4,0.4,0.4\n")
	within(t, "objective of a flash", float64(run.Result.Fits[0].Objective), 0, 1e-20)
}

func TestTheMeasuredPointPicksTheSideOfAnAzeotrope(t *testing.T) {
	text := "[parameters]\nkij.ethane.H2S.k0 = 0.09\n[[data]]\nfile = \"t.csv\"\nkind = \"vle\"\ncomponents = [\"ethane\", \"H2S\"]\npredict = \"xy\"\n"
	points := fittest.Run(t, text, "t.csv", "T [K],P [kPa],x ethane,y ethane\n283.71,3090,0.7,\n283.71,3090,0.98,\n283.71,3090,,0.97\n283.71,4000,0.9,0.9\n").Fits[0].Evaluation.Tables[0]
	x, y := points.Calculated[0], points.Calculated[2]
	if !(x[0] < y[0] && y[0] < y[1] && y[1] < x[1]) || math.Abs(x[2]-x[1]) > 1e-10 {
		t.Errorf("x = %v, y = %v", x, y)
	}
	if points.Solved[3] || points.Details[3][0].Name != "reason" {
		t.Errorf("above the azeotrope: solved %v, %v", points.Solved[3], points.Details[3])
	}
}

func TestCoexistenceTablesAreChecked(t *testing.T) {
	const binary, ternary = "components = [\"methane\", \"CO2\"]\n", "components = [\"methane\", \"CO2\", \"ethane\"]\n"
	for _, c := range [][3]string{
		{"kind = \"vle\"\n" + binary, "T [K],P [MPa]\n250,3\n", "needs the composition"},
		{"kind = \"vle\"\n" + binary, "T [K],P [MPa],x CO2,y CO2\n250,3,0.9,0.6\n250,3,,\n", "both x and y are missing"},
		{"kind = \"vle\"\npredict = \"xy\"\n" + ternary, "T [K],P [MPa],x CO2,x ethane\n250,3,0.5,0.4\n", "both must be given"},
		{"kind = \"lle\"\n" + binary, "T [K],P [MPa]\n250,3\n", "needs the composition"},
		{"kind = \"solid\"\n" + binary, "T [K],x CO2\n150,0.01\n", "which component freezes"},
		{"kind = \"solid\"\nsolid = \"ethane\"\n" + binary, "T [K],x CO2\n150,0.01\n", "not among the components"},
		{"kind = \"solid\"\nsolid = \"CO2\"\n" + binary, "T [K],x CO2,phases\n150,0.01,L-V\n", "not a kind of solid point"},
		{"kind = \"solid\"\nsolid = \"CO2\"\npredict = \"y\"\n" + binary, "T [K],y CO2,phases\n150,0.01,S-V\n", "P is missing"},
	} {
		_, err := fitting.Prepare(fittest.Write(t, "[[data]]\nfile = \"t.csv\"\n"+c[0], "t.csv", c[1]), job.Overrides{})
		if err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("want %q, got %v", c[2], err)
		}
	}
}

func BenchmarkVLEFit(b *testing.B) {
	for _, c := range [][2]string{
		{"tie lines", withCampestrini + freeKij + neopentaneTieLines},
		{"bubble points", withCampestrini + freeKij + strings.Split(neopentaneTieLines, "predict")[0]},
		{"NRTL", ethanolWater},
	} {
		b.Run(c[0], func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(float64(fittest.Run(b, c[1]).Result.Fits[0].Evaluations), "evaluations")
			}
		})
	}
}
