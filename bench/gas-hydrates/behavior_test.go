package gashydrates

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/thermofit/thermofit/internal/fittest"
	"github.com/thermofit/thermofit/internal/fitting"
)

// calculate solves a table whose predicted column holds only a start.
func calculate(t *testing.T, start, predict, table string) (*fitting.Run, []float64) {
	t.Helper()
	run := fittest.Run(t, fmt.Sprintf("%s[[data]]\nfile = \"t.csv\"\nkind = \"hydrate\"\npredict = %q\n", start, predict), "t.csv", table)
	points := run.Fits[0].Evaluation.Tables[0]
	if slices.Contains(points.Solved, false) {
		t.Fatalf("unsolved rows: %v in\n%s", points.Solved, table)
	}
	return run, points.Calculated[0]
}

func TestMethaneWithEthaneChangesStructureTwice(t *testing.T) {
	table := "y methane,y ethane,T [K],P [MPa]\n"
	for _, y := range []float64{0, 0.3, 0.55, 0.8, 0.9, 0.98, 0.998, 1} {
		table += fmt.Sprintf("%g,%g,274.2,1\n", y, 1-y)
	}
	run, P := calculate(t, withSet, "P", table)
	want := []string{"sI", "sI", "sI", "sII", "sII", "sII", "sI", "sI"}
	if got := detail(run.Fits[0], 0, "structure"); !slices.Equal(got, want) || !slices.IsSorted(P) {
		t.Errorf("structures %v at %g Pa, want %v", got, P, want)
	}
}

func TestPressureRisesWithEveryInhibitor(t *testing.T) {
	for _, inhibitor := range []string{"methanol", "MEG", "propylene glycol", "glycerol"} {
		for _, gas := range []string{"1,0,0", "0.9,0.05,0.05"} {
			table := fmt.Sprintf("w %s [%%],y methane,y propane,y CO2,T [K],P [MPa]\n", inhibitor)
			for _, w := range []float64{0, 0.1, 1, 5, 10, 20, 30, 40, 50, 60} {
				table += fmt.Sprintf("%g,%s,273.5,5\n", w, gas)
			}
			if _, P := calculate(t, withSet, "P", table); !slices.IsSorted(P) || len(slices.Compact(slices.Clone(P))) < len(P) {
				t.Errorf("%s with %s: %g Pa", inhibitor, gas, P)
			}
		}
	}
}

func TestTheSetIsComplete(t *testing.T) {
	header, row := "T [K],P [MPa],w methanol [%],w MEG [%],w propylene glycol [%],w glycerol [%],y methane", "280,5,5,5,5,5,0.86"
	for name := range strings.FieldsSeq("ethane propane isobutane n-butane isopentane n-pentane n-hexane n-heptane n-octane n-nonane n-decane CO2 nitrogen H2S") {
		header, row = header+",y "+name, row+",0.01"
	}
	run, _ := calculate(t, withSet, "T", header+"\n"+row+"\n")
	if len(run.Result.Warnings) > 0 {
		t.Errorf("warnings: %q", run.Result.Warnings)
	}
	for _, number := range run.Fits[0].Set().Numbers {
		if number.Value != setNumber(t, number.Path) || number.Source == "" {
			t.Errorf("%s = %g, from %q", number.Path, number.Value, number.Source)
		}
	}
}

// Munck's Langmuir constants were fitted to n-butane; the set's rest on one point.
func TestButaneAgreesWithMunck(t *testing.T) {
	const table = "y methane,y n-butane,T [K],P [MPa]\n0.99,0.01,280,3\n0.974,0.026,280,4\n0.95,0.05,280,3\n0.95,0.05,280,10\n"
	_, got := calculate(t, withSet, "T", table)
	_, want := calculate(t, "include = [\"munck-1988\"]\n", "T", table)
	for i := range got {
		if math.Abs(got[i]-want[i]) > 0.6 { // the best published deviation from measurements of this system
			t.Errorf("%.2f K, but %.2f K by Munck", got[i], want[i])
		}
	}
}
