package objective_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/thermofit/thermofit/internal/fittest"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/thermo"
)

const cpaJobStart = "[model]\nfluid = \"cpa\"\n[parameters]\n"

// The figures are those of an independent NumPy implementation.
func TestCPAKijFromWaterActivities(t *testing.T) {
	for loss, want := range map[string]string{"absolute": "-0.1035", "squares": "-0.1049"} {
		run := fittest.Run(t, cpaJobStart+"kij.water.propylene-glycol.k0 = {}"+
			dataEntry("water-activity", "$DATA/water-propylene-glycol-activity.csv", `loss = "`+loss+`"`))
		checkPrinted(t, loss, fittest.Value(t, run.Fits[0], "kij.water.propylene-glycol.k0"), want)
	}
}

// Freezing points must give back the kij that NeqSim publishes for methanol and ethylene glycol, and
// that an independent NumPy implementation finds for glycerol; 0.003 is worth some 0.2 K at 40 %.
func TestCPAKijFromFreezingPoints(t *testing.T) {
	for name, want := range map[string]float64{"methanol": -0.153, "meg": -0.115, "glycerol": -0.087} {
		path := "kij.water." + name + ".k0"
		run := fittest.Run(t, cpaJobStart+path+" = {}"+dataEntry("freezing-point", "$OUTSIDE/freezing-point/water-"+name+".csv"))
		if got := fittest.Value(t, run.Fits[0], path); math.Abs(got-want) > 0.003 || run.Result.Status != result.Converged {
			t.Errorf("%s = %g (%s), want %g", path, got, run.Result.Status, want)
		}
	}
}

func TestNRTLFitsFreezingPoints(t *testing.T) {
	for _, name := range []string{"methanol", "meg", "glycerol", "propylene-glycol"} {
		run := fittest.Run(t, fmt.Sprintf("[parameters]\nsolid.water.dCp = 0\nnrtl.water.%s.b = {}\nnrtl.%[1]s.water.b = {}", name)+
			dataEntry("freezing-point", "$OUTSIDE/freezing-point/water-"+name+".csv"))
		if got := trainDeviation(t, run, "freezing-point", "T").MAE; got > 0.3 { // K, of depressions up to 96 K; UNIFAC misses by 1 to 11 K
			t.Errorf("%s: mean |ΔT| = %g K", name, got)
		}
	}
}

func TestIdealFreezingPointsFollowSchroederAndVanLaar(t *testing.T) {
	table := "x methanol,T [K]\n"
	for _, x := range []float64{0, 1e-6, 0.1, 0.5, 0.9} {
		table += fmt.Sprintf("%g,%g\n", x, 1/(1/273.15-thermo.R*math.Log(1-x)/6010))
	}
	text := "[model]\nliquid = \"ideal\"\n[parameters]\nsolid.water.dCp = 0" + dataEntry("freezing-point", "t.csv")
	run := fittest.Run(t, text, "t.csv", table)
	if got := trainDeviation(t, run, "freezing-point", "T").MAE; got > 1e-9 { // the solver's tolerance
		t.Errorf("mean |ΔT| = %g K", got)
	}
	if run := fittest.Run(t, text, "t.csv", table+"0.999,200\n1,200\n"); run.Result.Fits[0].Data.Get("freezing-point").Train.Unsolved != 2 {
		t.Errorf("solutions that cannot freeze were solved: %q", run.Result.Warnings)
	}
}

// The mean deviations, in J/mol, are those of an independent NumPy implementation.
func TestExcessEnthalpyOfTheMethylpiperidines(t *testing.T) {
	for name, want := range map[string][2]string{"1-methylpiperidine": {"109", "370"}, "2-methylpiperidine": {"208", "461"}} {
		table := dataEntry("excess-enthalpy", "$OUTSIDE/excess-enthalpy/"+name+"-water.csv", `components = ["water", "`+name+`"]`)
		printed := fittest.Run(t, `include = ["moradiayn-2025"]`+table)
		limit := float64(trainDeviation(t, printed, "excess-enthalpy", "hE").MAE)
		checkPrinted(t, name, limit, want[0])

		swapped := "[parameters]\n"
		numbers, _ := printed.Fits[0].Problem.NewEvaluator().Numbers(nil)
		for _, n := range numbers {
			parts := strings.Split(n.Path, ".")
			swapped += fmt.Sprintf("nrtl.%s.%s.%s = %g\n", parts[2], parts[1], parts[3], n.Value)
		}
		checkPrinted(t, name+" swapped", float64(trainDeviation(t, fittest.Run(t, swapped+table), "excess-enthalpy", "hE").MAE), want[1])

		refitted := fittest.Run(t, fmt.Sprintf("[parameters]\nnrtl.water.%s = { a = {}, b = {}, alpha = {} }\nnrtl.%[1]s.water = { a = {}, b = {} }", name)+table)
		if got := float64(trainDeviation(t, refitted, "excess-enthalpy", "hE").MAE); got > limit/2 {
			t.Errorf("%s: a refit misses by %g J/mol, and the printed set by %g", name, got, limit)
		}
	}
}

func TestExcessEnthalpyOfWaterAndGlycolInEitherOrder(t *testing.T) {
	// The limits are 2 % and 5 % of the largest heat of mixing, some 700 J/mol.
	for start, limit := range map[string]float64{
		"[parameters]\nnrtl.water.meg = { a = {}, b = {}, alpha = {} }\nnrtl.meg.water = { a = {}, b = {} }": 14,
		cpaJobStart + "kij.water.meg.k0 = {}": 35,
	} {
		var deviations []float64
		for _, order := range []string{`["water", "meg"]`, `["meg", "water"]`} {
			run := fittest.Run(t, start+dataEntry("excess-enthalpy", "$OUTSIDE/excess-enthalpy/water-meg.csv", "components = "+order))
			deviations = append(deviations, float64(trainDeviation(t, run, "excess-enthalpy", "hE").MAE))
		}
		if deviations[0] != deviations[1] || deviations[0] > limit {
			t.Errorf("%s\nmisses by %v J/mol", start, deviations)
		}
	}
}

func TestTablesOfOneLiquidAreRefusedWithARemedy(t *testing.T) {
	for _, c := range []struct{ job, table, want string }{
		{"[parameters]\nantoine.acetone.A = {}" + dataEntry("vapor-pressure", "t.csv"), "T [K],P [kPa]\n300,33\n", `add components = ["acetone"]`},
		{dataEntry("liquid-density", "t.csv", `components = ["water", "ethanol"]`), "T [K],rho [kg/m3]\n300,900\n", "is of one compound"},
		{dataEntry("liquid-density", "t.csv", `components = ["water"]`), "T [K],rho [kg/m3]\n300,0.997\n", "cannot be right"},
		{dataEntry("water-activity", "t.csv"), "T [K],a water\n300,0.9\n", "needs the composition"},
		{dataEntry("freezing-point", "t.csv"), "x methanol,T [degC]\n0.1,262\n", "cannot be right"},
		{dataEntry("excess-enthalpy", "t.csv"), "T [K],x water,hE [J/mol]\n300,0.5,-100\n", "needs to know its components"},
		{dataEntry("critical-scaling", "$DATA/methane-neopentane.csv"), "", "holds on one isotherm"},
	} {
		if _, err := fitting.Prepare(fittest.Write(t, c.job, "t.csv", c.table), job.Overrides{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
