package objective_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/thermofit/thermofit/configs"
	"github.com/thermofit/thermofit/internal/fittest"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/internal/testenv"
	"github.com/thermofit/thermofit/objective"
)

func hydrateDeviation(t *testing.T, run *fitting.Run, quantity string) result.Deviation {
	t.Helper()
	return fittest.Deviation(t, run.Fits[0].Result.Data[0].Value.Train, quantity)
}

// hydrateExample returns an example's text, fit to run from anywhere.
func hydrateExample(name string) string {
	text, _ := configs.Job(name)
	return strings.ReplaceAll(string(text), `"data/`, `"$DATA/`)
}

func hydrateProblem(t testing.TB, text string, files ...string) *objective.Problem {
	t.Helper()
	run, err := fitting.Prepare(fittest.Write(t, text, files...), job.Overrides{})
	if err != nil {
		t.Fatal(err)
	}
	return run.Groups[0].Problem
}

// The best mean |ΔP|/P in per cent that an independent NumPy implementation reaches, and where.
var hydrateOptima = []struct {
	example             string
	aad, sigma, epsilon float64
}{
	{"cyclohexane", 3.108, 3.1008, 221.40},
	{"cyclopentane", 8.64, 2.0, 942.2},
	{"11-dimethylcyclohexane", 1.792, 2.4067, 1000},
	{"cis-12-dimethylcyclohexane", 0.997, 2.3738, 1000},
	{"methylcyclohexane", 1.321, 2.3214, 1000},
	{"22-dimethylpentane", 0.275, 2.0979, 1000},
	{"acetone", 6.59, 2.4545, 417.45},
	{"14-dioxane", 15.94, 2.9986, 275.74},
}

func TestHydratePromotersReachTheBestKnownFit(t *testing.T) {
	for _, want := range hydrateOptima {
		t.Run(want.example, func(t *testing.T) {
			// Within 3 % either way: the set has the paper's critical point of methane, and the reference does not.
			if got := float64(hydrateDeviation(t, fittest.Example(t, want.example), "P").AADPercent); math.Abs(got/want.aad-1) > 0.03 {
				t.Errorf("%.4g %%, want %g", got, want.aad)
			}
			same := fittest.Run(t, strings.Replace(hydrateExample(want.example), "[parameters]",
				"[parameters]\ncomponent.methane = { Tc = 190.56, Pc = 4.5992e6, omega = 0.01142 }", 1))
			// With the same constants, to the digits given; along the valley, sigma and epsilon are looser.
			got, values := float64(hydrateDeviation(t, same, "P").AADPercent), same.Fits[0].Values
			if math.Abs(got-want.aad) > 0.002*want.aad || math.Abs(values[0]-want.sigma) > 0.002 || math.Abs(values[1]/want.epsilon-1) > 0.003 {
				t.Errorf("with the reference's methane: %.4g %% at %v, want %+v", got, values, want)
			}
		})
	}
}

func TestHydrateJointAndChenGuoFits(t *testing.T) {
	for example, most := range map[string]float64{"acetone-nrtl": 1.47, "14-dioxane-nrtl": 2.28, "methylcyclohexane-chen-guo": 0.39} {
		if got := hydrateDeviation(t, fittest.Example(t, example), "P").AADPercent; !(float64(got) <= most) {
			t.Errorf("%s: %.4g %%, want at most %g", example, got, most)
		}
	}
	chenGuo := hydrateExample("methylcyclohexane-chen-guo")
	if got := hydrateDeviation(t, fittest.Run(t, strings.Replace(chenGuo, "C = 0", "C = {}", 1)), "P").AADPercent; !(got <= 0.39) {
		t.Errorf("Chen-Guo with C free: %.4g %%", got)
	}
	if got := hydrateDeviation(t, fittest.Run(t, strings.Replace(chenGuo, "C = 0", "C = 180", 1)), "P").AADPercent; math.Abs(float64(got)-1.2) > 0.05 {
		t.Errorf("Chen-Guo with C = 180: %.4g %%, want 1.2", got)
	}
}

// The pressures come from an independent NumPy implementation, with four decimals in MPa. They only stand in
// for a table here, to run the templates: they are not measurements.
func TestHydrateMethylpiperidines(t *testing.T) {
	for name, want := range map[string][3]float64{"1-methylpiperidine": {0.8906, 1.5566, 2.5781}, "2-methylpiperidine": {1.0143, 1.7792, 2.9730}} {
		table := fmt.Sprintf("x %s,T [K],P [MPa]\n0.029,274,%g\n0.029,278,%g\n0.029,282,%g\n", name, want[0], want[1], want[2])
		text, _ := configs.Job(name)
		template, file := strings.ReplaceAll(string(text), `"data/`, `"`), "methane-"+name+".csv"
		printed := fittest.Run(t, strings.Replace(template, "\nchen-guo.", "\n# chen-guo.", 1), file, table)
		if worst := hydrateDeviation(t, printed, "P").Max; !(math.Abs(float64(worst)) < 100) { // Pa: the last digit
			t.Errorf("%s: off by up to %g Pa", name, worst)
		}
		if got := hydrateDeviation(t, fittest.Run(t, template, file, table), "P").AADPercent; !(got < 0.005) {
			t.Errorf("%s: the template fits its own model to %g %%", name, got)
		}
	}
}

// The figures come from an independent NumPy implementation, to the digits given.
func TestHydrateMethaneRefit(t *testing.T) {
	run := fittest.Run(t, `
[model]
fluid = "srk"
dissolved-gas = false
[parameters]
kihara.methane = { sigma = {}, epsilon = {} }
[[data]]
file = "$OUTSIDE/hydrate/methane.csv"
kind = "hydrate"
gas = { methane = 1 }
structure = "sI"
predict = "T"
loss = "absolute"
where = 'phases == "Lw-H-V" and P <= 100e6'
`)
	got, values := hydrateDeviation(t, run, "T"), run.Fits[0].Values
	if got.N != 213 || math.Abs(float64(got.MAE)-0.180) > 0.002 || math.Abs(values[0]-3.3025) > 0.002 || math.Abs(values[1]-153.81) > 0.05 {
		t.Errorf("%d points, %.4f K at %v", got.N, got.MAE, values)
	}
}

// Neither model was fitted here. Published models miss these points by 0.2 to 1.4 K on average, so a
// wrong phase, structure or root would stand out above 2 K.
func TestHydrateEveryMeasuredPointSolves(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(testenv.Outside(t, "hydrate"), "*.csv"))
	for _, model := range []string{"include = [\"munck-1988\"]\n", "[model]\nhydrate = \"chen-guo\"\n"} {
		text := model
		for _, file := range files {
			name := strings.TrimSuffix(filepath.Base(file), ".csv")
			text += fmt.Sprintf("[[data]]\nname = %q\nfile = \"$OUTSIDE/hydrate/%[1]s.csv\"\nkind = \"hydrate\"\npredict = \"T\"\nwhere = 'T >= 240 and P <= 100e6'\n", name)
			if content, _ := os.ReadFile(file); !strings.Contains(string(content), ",y ") {
				text += fmt.Sprintf("gas = { %s = 1 }\n", strings.Split(name, "-")[0])
			}
		}
		run := fittest.Run(t, text)
		fit, points, sum := run.Fits[0], 0, 0.0
		e := fit.Problem.NewEvaluator()
		for i, table := range e.Calculate(nil).Tables {
			d := fittest.Deviation(t, fit.Result.Data[i].Value.Train, "T")
			points, sum = points+d.N, sum+float64(d.N)*float64(d.MAE)
			for row, T := range table.Calculated[0] {
				if exact := fit.Evaluation.Tables[i].Calculated[0][row]; !(math.Abs(T/exact-1) < 1e-6) { // the limit for any shortcut
					t.Errorf("%s, row %d: %.10g K by table, %.10g exactly", fit.Result.Data[i].Name, row+1, T, exact)
				}
			}
		}
		if t.Logf("%s%d points, %.3f K", model, points, sum/float64(points)); points != 1791 || sum/float64(points) > 2 {
			t.Error("too few points, or too far off")
		}
	}
}

func randomTrial(problem *objective.Problem, random *rand.Rand) []float64 {
	var variables []float64
	for _, free := range problem.Free() {
		variables = append(variables, free.Lower+(free.Upper-free.Lower)*random.Float64())
	}
	return variables
}

func TestHydrateShortcutsHoldWhileParametersMove(t *testing.T) {
	kij := strings.Replace(hydrateExample("cyclohexane"), "[parameters]", "[parameters]\nkij.methane.cyclohexane.k0 = { min = 0, max = 0.1 }", 1)
	for _, text := range []string{hydrateExample("cyclopentane"), hydrateExample("acetone-nrtl"), hydrateExample("methylcyclohexane-chen-guo"), kij} {
		problem, random := hydrateProblem(t, text), rand.New(rand.NewPCG(1, 1))
		e, solved := problem.NewEvaluator(), 0
		for trial := range 150 {
			variables := randomTrial(problem, random)
			fast, exact := e.Calculate(e.Values(variables)).Tables[0], e.Evaluate(e.Values(variables)).Tables[0]
			for row, P := range fast.Calculated[0] {
				if fast.Solved[row] {
					solved++
				}
				if fast.Solved[row] != exact.Solved[row] || math.Abs(P/exact.Calculated[0][row]-1) > 1e-6 { // the limit for any shortcut
					t.Errorf("%v, row %d: %.10g Pa by table, %.10g exactly", e.Values(variables), row+1, P, exact.Calculated[0][row])
				}
			}
			if trial%50 == 49 && e.Objective(variables) != problem.NewEvaluator().Objective(variables) {
				t.Errorf("%v: the objective depends on earlier evaluations", variables)
			}
			if trial == 149 && testing.AllocsPerRun(3, func() { e.Objective(variables) }) > 0 {
				t.Error("an evaluation allocates")
			}
		}
		if solved < 100 {
			t.Errorf("only %d points solved", solved)
		}
	}
}

const hydrateTable = "[[data]]\nfile = \"t.csv\"\nkind = \"hydrate\"\n"

func TestHydrateRefusals(t *testing.T) {
	const plain, methane = "T [K],P [MPa]\n280,5\n", "gas = { methane = 1 }\n"
	for _, c := range []struct {
		keys, table string
		want        []string
	}{
		{methane, "T [K],P [MPa]\n5,5\n", []string{"5 K", "cannot be right"}},
		{methane, "T [K],P [Pa]\n280,2.5\n", []string{"2.5 Pa", "cannot be right"}},
		{methane, "T [K],P [MPa],w NaCl [%]\n280,5,3\n", []string{"nacl is a salt"}},
		{methane + `structure = "II"`, plain, []string{"sI, sII, sH"}},
		{methane + `components = ["methanol"]`, plain, []string{"methanol is among the components"}},
		{methane + `promoter = "THF"`, plain, []string{"tetrahydrofuran mixes with water"}},
		{"gas = { methane = 0.5, ethane = 0.3 }", plain, []string{"add up to 0.8"}},
		{"gas = { methane = 0.9, xenon = 0.09, pentane = 0.01 }", plain, []string{"kihara.xenon.a", "kihara.xenon.sigma", "kihara.xenon.epsilon"}},
		{methane + `promoter = "newol"`, plain, []string{"kihara.newol.a", "kihara.newol.sigma", "kihara.newol.epsilon", "component.newol.Tc", "component.newol.Pc", "component.newol.omega"}},
		{methane + `promoter = "newol"`, "T [K],P [MPa],w newol [%]\n280,5,3\n", []string{"kihara.newol.sigma", "component.newol.M", "component.newol.Vl", "component.newol.unifac", "antoine.newol.A"}},
	} {
		_, err := fitting.Prepare(fittest.Write(t, hydrateTable+c.keys, "t.csv", c.table), job.Overrides{})
		if err == nil || strings.Contains(err.Error(), "pentane.") || slices.ContainsFunc(c.want, func(want string) bool { return !strings.Contains(err.Error(), want) }) {
			t.Errorf("%s: got %v, want %q", c.keys, err, c.want)
		}
	}
}

// BenchmarkKiharaObjective reports the time per point in calls of math.Exp: around the optimum, where a search
// spends most evaluations, and all over the bounds, where most points have no solution.
func BenchmarkKiharaObjective(b *testing.B) {
	for _, c := range hydrateOptima {
		for _, region := range []string{"near", "anywhere"} {
			b.Run(c.example+"/"+region, func(b *testing.B) {
				problem, random := hydrateProblem(b, hydrateExample(c.example)), rand.New(rand.NewPCG(1, 1))
				e, trials := problem.NewEvaluator(), make([][]float64, 32)
				for i := range trials {
					if trials[i] = randomTrial(problem, random); region == "near" {
						trials[i] = []float64{c.sigma + 0.002*random.Float64(), c.epsilon * (1 - 0.002*random.Float64())}
					}
					e.Objective(trials[i])
				}
				b.ReportAllocs()
				// The best of many short rounds of each, so that other work on the machine does not count.
				objectiveTime, expTime := math.Inf(1), math.Inf(1)
				for b.Loop() {
					objectiveTime = min(objectiveTime, nanosecondsEach(len(trials), func() {
						for _, trial := range trials {
							e.Objective(trial)
						}
					}))
					expTime = min(expTime, nanosecondsEach(expCalls, callExp))
				}
				perPoint := objectiveTime / float64(len(problem.Terms()))
				b.ReportMetric(perPoint, "ns/point")
				b.ReportMetric(perPoint/expTime, "exp/point")
			})
		}
	}
}

const expCalls = 5000

var expSum float64

func callExp() {
	for i := range expCalls {
		expSum += math.Exp(-20.0 / expCalls * float64(i))
	}
}

func nanosecondsEach(count int, work func()) float64 {
	start := time.Now()
	work()
	return float64(time.Since(start).Nanoseconds()) / float64(count)
}

// BenchmarkPromoterFit is a whole fit on one worker, from reading the job to the exact final table.
func BenchmarkPromoterFit(b *testing.B) {
	for _, example := range []string{"cyclopentane", "methylcyclohexane", "acetone"} {
		b.Run(example, func(b *testing.B) {
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
			for b.Loop() {
				fittest.Example(b, example)
			}
		})
	}
}

// BenchmarkHydrateRows shows how an evaluation grows with the table. The rows lie on a made-up line.
func BenchmarkHydrateRows(b *testing.B) {
	for _, rows := range []int{1000, 10_000, 100_000} {
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			random, table := rand.New(rand.NewPCG(1, 1)), []byte("T [K],P [MPa]\n")
			for range rows {
				T := 274 + 14*random.Float64()
				table = fmt.Appendf(table, "%.4f,%.4f\n", T, 1.41*math.Exp(0.126*(T-274)))
			}
			text := strings.Replace(hydrateExample("methylcyclohexane"), "$DATA/methane-methylcyclohexane.csv", "t.csv", 1)
			problem := hydrateProblem(b, text, "t.csv", string(table))
			e, trials := problem.NewEvaluator(), make([][]float64, 20)
			for i := range trials {
				if trials[i] = randomTrial(problem, random); i%2 == 0 {
					trials[i] = []float64{2.32, 1000 - float64(i)}
				}
				e.Objective(trials[i])
			}
			for b.Loop() {
				for _, trial := range trials {
					e.Objective(trial)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(trials)*rows), "ns/point")
		})
	}
}
