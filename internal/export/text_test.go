package export

import (
	"bytes"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/testenv"
)

const (
	awkwardTitle = "=1+1 <b>&|_%s \"q\" 'r' \\ \"\"\"\nraise SystemExit(3)\n74-82-8 64-17-5 9"
	awkwardName  = `=a<|_%d"'$(x),y`
	awkwardKij   = -0.029999999999999995 // needs 17 digits
)

func awkwardRun(t *testing.T) *fitting.Run {
	head := fmt.Sprintf("title = %s\nmodel.fluid = 'pr'\n[parameters]\ncomponent.%s = { Tc = 370, Pc = 4.2e6, omega = 0.15, M = 44, cas = '74-98-6' }\nkij.methane.%[2]s.k0 = %v",
		job.Quote(awkwardTitle), job.Quote(awkwardName), awkwardKij)
	return evaluate(t, head, "kind = 'vle'\ncomponents = ['methane', "+job.Quote(awkwardName)+"]", "T [K],P [MPa],x methane\n250,2,0.1\n")
}

func TestAwkwardTextLeavesEveryFileReadable(t *testing.T) {
	run := awkwardRun(t)
	for _, target := range []target{
		{"clapeyron", readClapeyron, [2]string{"'" + awkwardName, "methane"}},
		{"neqsim", readNeqSim("KIJPR", "KIJTPR"), [2]string{"'" + awkwardName, "methane"}},
		{"dwsim", readDWSIM, [2]string{awkwardName, "Methane"}},
		{"thermo", readThermo, [2]string{"74-98-6", "74-82-8"}},
		{"chemsep", readChemSep, [2]string{"74-98-6", "74-82-8"}},
		{"aspen", readAspen, [2]string{"ADXY", "METHANE"}},
	} {
		e := save(t, run, Options{Format: target.format})
		if kij := target.read(t, e.Files...).kij; len(kij) != 2 || kij[target.names] == nil || kij[target.names](250) != awkwardKij {
			t.Errorf("%s has the pairs %v", target.format, kij)
		}
		if target.format == "clapeyron" {
			mentions(t, e.Load, `"'=a<|_%d\"'\$(x),y"`)
			mentions(t, e.Warnings, "is a guess")
		}
		if target.format == "neqsim" {
			mentions(t, e.Load, `addComponent("'=a<|_%d\"'$(x),y", 1.0)`)
		}
	}
	refused(t, run, Options{Format: "coolprop", Names: map[string]string{awkwardName: "A&B"}}, "mixture")
	refused(t, run, Options{Format: "dwsim", Names: map[string]string{awkwardName: "two\nlines"}}, "one line")
	refused(t, run, Options{Format: "dwsim", Names: map[string]string{awkwardName: "Methane"}}, "would both be")
	refused(t, run, Options{Format: "thermo", Names: map[string]string{awkwardName: "74-98-7"}}, "check digit")
}

// Python runs the printed line and the script, with a stand-in for CoolProp that prints what it is given.
func TestAwkwardTextStaysTextInPython(t *testing.T) {
	if _, err := exec.LookPath("python3"); err != nil {
		testenv.Missing(t, "python3")
	}
	e := save(t, awkwardRun(t), Options{Format: "coolprop", Out: filepath.Join(t.TempDir(), `it's 100%d.py`)})
	printed, err := exec.Command("python3", "-c", `import sys, types
stub = sys.modules["CoolProp"] = sys.modules["CoolProp.CoolProp"] = types.ModuleType("CoolProp")
stub.CoolProp, stub.OVERWRITE_FLUIDS = stub, 0
stub.set_config_bool = stub.add_fluids_as_JSON = lambda *_: None
stub.AbstractState = lambda *args: print(*args) or types.SimpleNamespace(set_binary_interaction_double=print)
`+e.Load[0]).CombinedOutput()
	if want := fmt.Sprintf("PR %s&Methane\n0 1 kij %v\n", awkwardName, awkwardKij); err != nil || string(printed) != want {
		t.Errorf("%v: Python printed\n%s", err, printed)
	}
}

func TestWholeSetsKeepTextAndDigits(t *testing.T) {
	run, path := awkwardRun(t), "kij."+awkwardName+".methane.k0"
	run.Fits[0].Name = new("=SUM(A1)")

	whole := readJSON[struct {
		Title string
		Sets  []struct {
			Parameters map[string]struct{ Value float64 }
		}
	}](t, save(t, run, Options{Format: "json"}).Files[0])
	rows := readRows(t, readText(t, save(t, run, Options{Format: "csv"}).Files[0]))
	for i, n := range run.Fits[0].Set().Numbers {
		if row := rows[i]; whole.Sets[0].Parameters[n.Path].Value != n.Value || row["path"] != n.Path || parse(t, row["value"]) != n.Value || row["group"] != "'=SUM(A1)" {
			t.Errorf("%s = %v became %v", n.Path, n.Value, row)
		}
	}

	e := save(t, run, Options{Format: "xlsx"})
	book, err := excelize.OpenFile(e.Files[0], excelize.Options{RawCellValue: true})
	if err != nil {
		t.Fatal(err)
	}
	defer book.Close()
	check := func(sheet, cell, want string, kind excelize.CellType) {
		text, _ := book.GetCellValue(sheet, cell)
		formula, _ := book.GetCellFormula(sheet, cell)
		if got, _ := book.GetCellType(sheet, cell); text != want || formula != "" || got != kind {
			t.Errorf("%s!%s holds %q, of type %d and with the formula %q", sheet, cell, text, got, formula)
		}
	}
	row := strconv.Itoa(2 + slices.IndexFunc(rows, func(row map[string]string) bool { return row["path"] == path }))
	check("parameters", "A"+row, "=SUM(A1)", excelize.CellTypeSharedString)
	check("parameters", "B"+row, path, excelize.CellTypeSharedString)
	check("parameters", "C"+row, fmt.Sprint(awkwardKij), excelize.CellTypeUnset)
	check("about", "B1", awkwardTitle, excelize.CellTypeSharedString)
	if whole.Title != awkwardTitle || !bytes.Equal(e.contents[0], save(t, run, Options{Format: "xlsx"}).contents[0]) {
		t.Errorf("the title is %q, or the workbook differs from one export to the next", whole.Title)
	}
}
