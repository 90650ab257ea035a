package crossval

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/thermofit/thermofit/internal/fittest"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/internal/tasks"
	"github.com/thermofit/thermofit/internal/testenv"
)

func validated(t *testing.T, options Options, job, table string) *result.Fit {
	t.Helper()
	run := fittest.Run(t, job, "d.csv", table)
	if err := options.Validate(t.Context(), run, tasks.Local{}); err != nil {
		t.Fatal(err)
	}
	return run.Fits[0].Result
}

// The changed row is the most extreme one, which would move any range, start or tabulation taken from it.
func TestAHeldOutRowDoesNotReachItsFold(t *testing.T) {
	for _, c := range []struct{ file, job, row, changed string }{
		{"neopentane-vapor-pressure", "parameters.antoine.neopentane = { A = {}, B = {}, C = {} }\n" +
			"[[data]]\nfile = 'd.csv'\nkind = 'vapor-pressure'\ncomponents = ['neopentane']", "T [K],P [kPa]\n380,1300", "T [K],P [kPa]\n410,2400"},
		{"methane-cyclohexane", "include = ['illbeigi-2011']\nparameters.kihara.cyclohexane = { sigma = {}, epsilon = {} }\n" +
			"[[data]]\nfile = 'd.csv'\nkind = 'hydrate'\ngas = { methane = 1 }\npromoter = 'cyclohexane'\nstructure = 'sII'", "T [K],P [MPa]\n293,9", "T [K],P [MPa]\n296,18"},
		{"methane-neopentane", "parameters.kij.methane.neopentane = { k0 = {}, k1 = {} }\n" +
			"[[data]]\nfile = 'd.csv'\nkind = 'vle'\ncomponents = ['methane', 'neopentane']\nwhere = 'P < 3.5e6'", "T [K],P [MPa],x methane,y methane\n350,2,0.06,0.6", "T [K],P [MPa],x methane,y methane\n380,3,0.08,0.5"},
	} {
		measured, err := os.ReadFile(filepath.Join(testenv.Root(t), "configs", "data", c.file+".csv"))
		if err != nil {
			t.Fatal(err)
		}
		folds := func(extra string) []result.Fold {
			return validated(t, Options{By: "part"}, c.job, withRow(string(measured), extra)).Folds
		}
		before, after := folds(c.row), folds(c.changed)
		for k, fold := range before {
			if same := reflect.DeepEqual(fold.Parameters, after[k].Parameters); same != (fold.Name == "extra") {
				t.Errorf("%s without %s: %v, then %v", c.file, fold.Name, fold.Parameters, after[k].Parameters)
			}
		}
		if len(before) != 3 {
			t.Errorf("%s has %d folds", c.file, len(before))
		}
	}
}

// withRow keeps the columns of a one-row table from a measured one, and appends that row. A new column,
// part, calls the rows odd, even and extra.
func withRow(measured, extra string) string {
	header, row, _ := strings.Cut(extra, "\n")
	lines, table := strings.Split(strings.TrimSpace(measured), "\n"), "part,"+header+"\n"
	for i, line := range lines[1:] {
		table += []string{"even", "odd"}[i%2]
		for k, name := range strings.Split(lines[0], ",") {
			if strings.Contains(header, name) {
				table += "," + strings.Split(line, ",")[k]
			}
		}
		table += "\n"
	}
	return table + "extra," + row + "\n"
}

const line = "parameters = { a = { start = 1 }, b = { start = 1 } }\n[[data]]\nfile = 'd.csv'\nkind = 'formula'\nformula = 'a + b*x'\npredict = 'y'\n"

var responses = []float64{1.2, 1.9, 3.4, 3.7, 5.3, 5.8, 7.5, 7.7, 9.1, 10.4}

func tenPoints() string {
	table := "source,x,y\n"
	for i, y := range responses {
		table += fmt.Sprintf("lab %d,%d,%v\n", i/2, i, y)
	}
	return table
}

// For a line, the miss of a point left out is its residual over one minus its leverage.
func TestLeavingOneOutGivesPRESS(t *testing.T) {
	fit := validated(t, Options{Folds: 10}, line, tenPoints())
	press := 0.0
	for i, y := range responses {
		x := float64(i)
		press += math.Pow((fit.Parameters[0].Value.Value+fit.Parameters[1].Value.Value*x-y)/(1-0.1-(x-4.5)*(x-4.5)/82.5), 2)
	}
	if got := fittest.Deviation(t, fit.Data[0].Value.Test, "y"); got.N != 10 || math.Abs(float64(got.RMSE)/math.Sqrt(press/10)-1) > 1e-7 { // the search's resolution
		t.Errorf("%+v, want an RMSE of %v", got, math.Sqrt(press/10))
	}
}

func TestWaysToDivide(t *testing.T) {
	for _, c := range []struct {
		options Options
		first   string
		held    []int
	}{
		{Options{}, "lab 0", []int{2, 2, 2, 2, 2}},
		{Options{Folds: 3, Repeats: 2}, "fold 1 of repeat 1", []int{4, 3, 3, 4, 3, 3}},
		{Options{Folds: 2, By: "source"}, "fold 1", []int{6, 4}},
		{Options{Extrapolate: "high-x"}, "x >= 8", []int{2}},
		{Options{Extrapolate: "low-x", Fraction: 0.3}, "x <= 2", []int{3}},
	} {
		folds := validated(t, c.options, line, tenPoints()).Folds
		var held []int
		for _, fold := range folds {
			scores := fold.Data[0].Value
			if held = append(held, scores.Test.N); scores.Train.N+scores.Test.N != 10 {
				t.Errorf("%+v: %s loses rows", c.options, fold.Name)
			}
		}
		if !reflect.DeepEqual(held, c.held) || folds[0].Name != c.first {
			t.Errorf("%+v: %q first, and %v held out", c.options, folds[0].Name, held)
		}
	}
}
