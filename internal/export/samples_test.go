package export

import (
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/thermofit/thermofit/internal/fittest"
	"github.com/thermofit/thermofit/internal/testenv"
)

func sample(t *testing.T, name string) string { return testenv.Outside(t, "formats/"+name) }

// The readers that judge the exports must understand the files that the tools ship.
func TestReadersReadTheToolsOwnFiles(t *testing.T) {
	const T = 300.0
	key := func(i, j string) [2]string { return [2]string{i, j} }

	ipd, table := readChemSep(t, sample(t, "chemsep_nrtl.ipd")), readThermo(t, sample(t, "thermo_nrtl.json"))
	// thermo converted this row of ChemSep's with R = 1.987204.
	for i, gamma := range ipd.gammas(key("67-56-1", "75-25-2"), T, 0.3) {
		near(t, "methanol + tribromomethane", table.gammas(key("67-56-1", "75-25-2"), T, 0.3)[i], gamma, 1e-5)
	}
	near(t, "ChemSep's kij", readChemSep(t, sample(t, "chemsep_pr.ipd")).kij[key("7727-37-9", "1333-74-0")](T), 0.0711, exact)
	near(t, "thermo's kij", readThermo(t, sample(t, "thermo_pr.json")).kij[key("124-18-5", "74-82-8")](T), 0.0411, exact)

	near(t, "Clapeyron's tau", readClapeyron(t, sample(t, "clapeyron_NRTL_unlike.csv")).tau[key("ethanol", "water")](T), -0.801+246.2/T, exact)
	near(t, "Clapeyron's k", readClapeyron(t, sample(t, "clapeyron_k_unlike.csv")).kij[key("butane", "methane")](T), 0.022, exact)

	clapeyron := readClapeyron(t, sample(t, "clapeyron_sCPA_like.csv"), sample(t, "clapeyron_sCPA_unlike.csv"), sample(t, "clapeyron_sCPA_assoc.csv"))
	neqsim := readNeqSimCPA(t, sample(t, "neqsim_INTER.csv"), sample(t, "neqsim_COMP.csv"))
	near(t, "NeqSim's kij", neqsim.kij[key("methane", "water")](T), -0.827413423+0.0026055*T, exact)
	// All three ship the water of Kontogeorgis et al. 1999, in their own units and to three digits or more.
	for name, l := range map[string]*loaded{"Clapeyron": clapeyron, "NeqSim": neqsim, "teqp": readTeqp(t, sample(t, "teqp_cpa_water.json"))} {
		water := map[bool]string{true: "0", false: "water"}[name == "teqp"]
		c, bond := l.cpa[water], l.association[[2]site{{water, "H"}, {water, "e"}}]
		for i, got := range []float64{c.a0, c.b, c.c1, bond[0], bond[1], float64(len(c.sites))} {
			near(t, name+"'s water", got, []float64{0.12277, 1.4515e-5, 0.67359, 16655, 0.0692, 4}[i], 2e-3)
		}
	}
}

// changedCells compares the rows that a patched table has in common with the original.
func changedCells(t *testing.T, original, patched string) (changed []string) {
	after := readRows(t, readText(t, patched))
	for i, row := range readRows(t, readText(t, original)) {
		for _, column := range slices.Sorted(maps.Keys(row)) {
			if after[i][column] != row[column] {
				changed = append(changed, row["NAME"]+row["COMP1"]+" "+column)
			}
		}
	}
	return changed
}

func TestNeqSimTablesArePatched(t *testing.T) {
	options := Options{Format: "neqsim", Inter: sample(t, "neqsim_INTER.csv"), Comp: sample(t, "neqsim_COMP.csv")}
	e := save(t, binary(t, "pr", "CO2", "kij.methane.CO2 = { k0 = 0.04, k1 = 2.3e-4 }"), options)
	if changed := changedCells(t, options.Inter, e.Files[0]); !slices.Equal(changed, []string{"CO2 KIJPR", "CO2 KIJTPR"}) {
		t.Errorf("INTER changed in %v", changed)
	}
	near(t, "kij", readNeqSim("KIJPR", "KIJTPR")(t, e.Files...).kij[[2]string{"CO2", "methane"}](250), 0.04+2.3e-4*250, exact)
	mentions(t, e.Load, `replaceTable("INTER"`, `replaceTable("COMP"`, "setMixingRule(9)")

	// The order of a row that is there decides which column is τ_ij; a pair that is not gets a new row.
	for _, solute := range []string{"methane", "ethanol"} {
		e = save(t, solution(t, "[parameters]\nnrtl.water."+solute+".b = 500", solute), options)
		near(t, solute, readNeqSimCPA(t, e.Files[0]).tau[[2]string{"water", solute}](250), 2, exact)
	}

	refused(t, binary(t, "pr", "neopentane", ""), options, "22-dim-C3", "--name")
	options.Inter = options.Comp
	refused(t, binary(t, "pr", "CO2", ""), options, "no column COMP1, COMP2")
}

func TestNeqSimGetsLangmuirConstants(t *testing.T) {
	run := fittest.Example(t, "cyclopentane")
	options := Options{Format: "neqsim", Comp: sample(t, "neqsim_COMP.csv"), Names: map[string]string{"Cyclopentane": "propane"}}
	rows, want := readRows(t, readText(t, save(t, run, options).Files[1])), langmuirRows(t, run)
	methane, promoter := rows[0], rows[2]
	for _, columns := range []string{"HydrateA2Large HydrateB2Large", "A2_largeGF B2_largeGF"} {
		v := cells(t, promoter, columns)
		near(t, columns, v[0]/290*math.Exp(v[1]/290), want["cyclopentane sII 51264"](290), exact)
	}
	if methane["HydrateA1Small"] != "0.04792" || parse(t, promoter["HydrateA2Small"]) != 0 {
		t.Errorf("methane's sI constant is %s, and the promoter's small one %s", methane["HydrateA1Small"], promoter["HydrateA2Small"])
	}
}
