package objective_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/thermofit/thermofit/internal/fittest"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/internal/testenv"
	"github.com/thermofit/thermofit/thermo/eos"
	"github.com/thermofit/thermofit/thermo/equilibrium"
	"github.com/thermofit/thermofit/thermo/params"
)

// dataEntry is a job's [[data]] entry, named after its kind.
func dataEntry(kind, file string, keys ...string) string {
	return fmt.Sprintf("\n[[data]]\nname = %q\nkind = %[1]q\nfile = %q\n%s\n", kind, file, strings.Join(keys, "\n"))
}

func trainDeviation(t *testing.T, run *fitting.Run, table, quantity string) result.Deviation {
	t.Helper()
	if !run.Result.Status.Trusted() {
		t.Fatalf("status %s: %q", run.Result.Status, run.Result.Warnings)
	}
	return fittest.Deviation(t, run.Result.Fits[0].Data.Get(table).Train, quantity)
}

// checkPrinted compares with a figure as its source prints it, to half a unit of the last digit.
func checkPrinted(t *testing.T, what string, got float64, printed string) {
	t.Helper()
	var want float64
	if _, err := fmt.Sscan(printed, &want); err != nil {
		t.Fatal(err)
	}
	_, decimals, _ := strings.Cut(printed, ".")
	if !(math.Abs(got-want) <= 0.51*math.Pow10(-len(decimals))) {
		t.Errorf("%s = %.8g, want %s", what, got, printed)
	}
}

// The figures are those of an independent NumPy implementation.
func TestAntoineOfTheMethylpiperidines(t *testing.T) {
	for name, want := range map[string][2]string{"1-methylpiperidine": {"0.3811", "0.3561"}, "2-methylpiperidine": {"0.0707", "0.0698"}} {
		printed := fittest.Run(t, `include = ["moradiayn-2025"]`+dataEntry("vapor-pressure", "$DATA/"+name+"-vapor-pressure.csv", `components = ["`+name+`"]`))
		checkPrinted(t, name+" as printed", float64(trainDeviation(t, printed, "vapor-pressure", "P").AADPercent), want[0])
		best := fittest.Example(t, name+"-antoine")
		checkPrinted(t, name+" refitted", float64(trainDeviation(t, best, name, "P").AADPercent), want[1])
		if name == "1-methylpiperidine" {
			for key, value := range map[string]string{"A": "21.1790", "B": "3218.12", "C": "-44.595"} {
				checkPrinted(t, key, fittest.Value(t, best.Fits[0], "antoine."+name+"."+key), value)
			}
		}
	}
}

// Each limit, in per cent, is a little above the least-squares optimum, on which every seed tried agrees.
func TestAntoineFitsOtherPeoplesVapourPressures(t *testing.T) {
	for name, limit := range map[string]float64{"1-butanol": 2.1, "water": 0.3, "r236ea": 0.5} {
		run := fittest.Run(t, "[parameters]\nantoine."+name+" = { A = {}, B = {}, C = {} }"+
			dataEntry("vapor-pressure", "$OUTSIDE/pure/"+name+"-vapor-pressure.csv", `components = ["`+name+`"]`))
		if got := float64(trainDeviation(t, run, "vapor-pressure", "P").AADPercent); got > limit {
			t.Errorf("%s: AAD %g %%", name, got)
		}
	}
}

func TestEquationsOfStateFitR236ea(t *testing.T) {
	pressures := dataEntry("vapor-pressure", "$OUTSIDE/pure/r236ea-vapor-pressure.csv", `components = ["r236ea"]`)
	pr := fittest.Run(t, "[model]\nliquid = \"fluid\"\n[parameters]\ncomponent.r236ea = { Tc = 412.44, Pc = 3.42e6, omega = {} }"+pressures)
	checkPrinted(t, "the acentric factor", fittest.Value(t, pr.Fits[0], "component.r236ea.omega"), "0.369") // its published value

	cpa := fittest.Run(t, "[model]\nfluid = \"cpa\"\n[parameters]\ncomponent.r236ea = { Tc = 412.44, M = 152.038 }\ncpa.r236ea = { a0 = {}, b = {}, c1 = {} }"+
		pressures+dataEntry("liquid-density", "$OUTSIDE/pure/r236ea-liquid-density.csv", `components = ["r236ea"]`))
	// The densities reach to 0.5 K below the critical point, where a cubic is several per cent off.
	if P, rho := trainDeviation(t, cpa, "vapor-pressure", "P").AADPercent, trainDeviation(t, cpa, "liquid-density", "rho").AADPercent; P > 1 || rho > 3 {
		t.Errorf("AAD %g %% in P and %g %% in density", P, rho)
	}
}

// Methanol's own saturated and compressed states, under another name, must give back its five parameters.
func TestCPARecoversAllFiveParametersWithoutAStart(t *testing.T) {
	store := params.Fixed(nil)
	model, err := eos.New(store, "cpa", []string{"methanol"})
	if err != nil {
		t.Fatal(err)
	}
	pressures, densities := "T [K],P [Pa]\n", "T [K],P [Pa],rho [kg/m3]\n"
	for _, T := range []float64{270, 330, 400, 460} {
		P, v, _, _ := equilibrium.NewSolver(model).Saturation(T)
		compressed, _ := model.LnPhi(5e7, []float64{1}, eos.Liquid, make([]float64, 1))
		pressures += fmt.Sprintf("%g,%g\n", T, P)
		densities += fmt.Sprintf("%g,,%g\n%[1]g,5e7,%[3]g\n", T, 0.032/v, 0.032/compressed)
	}
	run := fittest.Run(t, `[model]
fluid = "cpa"
[parameters]
component.new = { Tc = 512.64, M = 32 }
cpa.new = { scheme = "2B", a0 = {}, b = {}, c1 = {}, epsilon = {}, beta = {} }`+
		dataEntry("vapor-pressure", "p.csv", `components = ["new"]`)+dataEntry("liquid-density", "rho.csv", `components = ["new"]`),
		"p.csv", pressures, "rho.csv", densities)
	for _, p := range store.Read() {
		if key, ok := strings.CutPrefix(p.Path, "cpa.methanol."); ok {
			if got := fittest.Value(t, run.Fits[0], "cpa.new."+key); math.Abs(got/p.Value-1) > 1e-6 { // the data are exact
				t.Errorf("%s = %g, want %g", key, got, p.Value)
			}
		}
	}
}

func TestRowAboveTheCriticalTemperatureIsNamedAndTheRestFit(t *testing.T) {
	measured, err := os.ReadFile(filepath.Join(testenv.Root(t), "configs", "data", "neopentane-vapor-pressure.csv"))
	if err != nil {
		t.Fatal(err)
	}
	// CPA could solve the row by moving its own critical point, and must not.
	for path, parameters := range map[string]string{
		"component.neopentane.omega": "liquid = \"fluid\"\n[parameters]\ncomponent.neopentane.omega = {}",
		"cpa.neopentane.b":           "fluid = \"cpa\"\n[parameters]\ncpa.neopentane = { a0 = {}, b = {}, c1 = {} }",
	} {
		job := "[model]\n" + parameters + dataEntry("vapor-pressure", "p.csv", `components = ["neopentane"]`)
		clean, hot := fittest.Run(t, job, "p.csv", string(measured)), fittest.Run(t, job, "p.csv", string(measured)+"440,3400\n")
		warnings := strings.Join(hot.Result.Warnings, "\n")
		if hot.Result.Status != result.UnsolvedPoints || !strings.Contains(warnings, "line 12") || !strings.Contains(warnings, "above the critical temperature") {
			t.Errorf("status %s, warnings %s", hot.Result.Status, warnings)
		}
		if got, want := fittest.Value(t, hot.Fits[0], path), fittest.Value(t, clean.Fits[0], path); math.Abs(got/want-1) > 1e-5 { // the optimiser's precision
			t.Errorf("%s = %g with the row, and %g without", path, got, want)
		}
	}
}
