package predict

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/thermofit/thermofit/internal/fittest"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/uncertainty"
)

func ask(run *fitting.Run, table string, conditions ...string) (*Prediction, error) {
	request := Request{Table: table}
	for _, condition := range conditions {
		name, values, _ := strings.Cut(condition, "=")
		request.Conditions = append(request.Conditions, Condition{name, values})
	}
	return Run(run, request)
}

// near allows for the solvers' tolerances, which are below 1e-8.
func near(a, b float64) bool {
	return math.Abs(a-b) <= 1e-7*math.Abs(b) || math.IsNaN(a) && math.IsNaN(b)
}

func TestARunsOwnTablesGiveItsOwnValues(t *testing.T) {
	run := fittest.EveryKind(t)
	for i, table := range run.Job.Tables {
		p, err := Run(run, Request{File: table.File, Table: table.Name})
		if err != nil {
			t.Fatalf("%s: %v", table.Name, err)
		}
		for k, values := range run.Fits[0].Evaluation.Tables[i].Calculated {
			for row, want := range values {
				if got := p.Calculated[k][row]; !near(got, want) || p.Outside[row] {
					t.Errorf("%s, row %d: got %g, want %g; outside is %v", table.Name, row, got, want, p.Outside[row])
				}
			}
		}
	}
}

func TestConditionsOnTheCommandLineGiveTheRunsValues(t *testing.T) {
	run := fittest.EveryKind(t)
	for i, conditions := range [][]string{ // those of each table's first row, less what is constant in it
		{"T=1degC", "w MeOH=0%"}, {"P=20 bar", "y ethane=0.1"}, {"T=300K"}, {"T=250K"}, {"T=330K", "x ethanol=0.2"}, {"x ethanol [%]=9"},
		{"T=330K", "x ethanol=0.3", "x methanol=0.3"}, {"T=270K"}, {"x hexane=0.08", "x ethanol=0.03", "xx hexane=0.91", "xx ethanol=0.01"},
		{"x water=0.8"}, {"m ethanol=1 mol/kg"}, {"w methanol=0.05"}, {"T=230K"}, {"P=8MPa"}, {"x=-1", "z=0"},
	} {
		p, err := ask(run, run.Job.Tables[i].Name, conditions...)
		if err != nil {
			t.Fatalf("%s: %v", run.Job.Tables[i].Name, err)
		}
		for k, values := range run.Fits[0].Evaluation.Tables[i].Calculated {
			if got := p.Calculated[k][0]; !near(got, values[0]) || len(p.Warnings) != 1 { // only that the run has an unsolved point
				t.Errorf("%s: got %g, want %g; warnings %q", run.Job.Tables[i].Name, got, values[0], p.Warnings)
			}
		}
	}
}

func TestPredictingTUndoesPredictingP(t *testing.T) {
	run := fittest.EveryKind(t)
	for table, composition := range map[string][]string{"hydrate": {"w methanol=5%"}, "vapor-pressure": nil, "isobar": {"x ethanol=0.4"}} {
		forward, err := ask(run, table, append(composition, "T=280K")...)
		if err != nil {
			t.Fatal(err)
		}
		back, err := ask(run, table, append(composition, "P="+strconv.FormatFloat(forward.Values(P)[0], 'g', -1, 64)+"Pa")...)
		if err != nil || !near(back.Values(T)[0], 280) {
			t.Errorf("%s: got %+v, %v", table, back, err)
		}
	}
}

func TestRanges(t *testing.T) {
	for text, want := range map[string]string{
		"0.1:0.5:0.1 MPa": "0.1 0.2 0.3 0.4 0.5", "3bar:1bar:1bar": "3 2 1", "1:2.2:0.5 kPa": "1 1.5 2", "1e5, 2e5 Pa": "100000 200000",
		"0:100 barg": "0 10 20 30 40 50 60 70 80 90 100", "5:5MPa": "5", "-0.3:0.1:0.1 barg": "-0.3 -0.2 -0.1 0 0.1",
		"1:2": "never guessed", "1:2 mPas": "never guessed", "1bar:2MPa": "both bar and MPa", "1:2:0 bar": "more than", "1:2:5 bar": "longer than",
		"-1:1 MPa": "impossible", "1:2:3:4 bar": "two or three", "a:b": "not a number", "1e999 bar": "too large", "1,5:2 bar": "not a number",
	} {
		column, err := Condition{"P", text}.column("hydrate")
		if got := strings.Join(column.Cells, " "); err == nil && got != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestBandOfAStraightLine(t *testing.T) {
	run := fittest.Run(t, "[parameters]\na = { start = 1 }\nb = { start = 1 }\n[[data]]\nfile = \"t.csv\"\nkind = \"formula\"\nformula = \"a + b*x\"\n",
		"t.csv", "x,y\n1,1\n2,3\n3,2\n4,4\n")
	uncertainty.Assess(run)
	p, err := Run(run, Request{Conditions: []Condition{{"x", "2.5"}}, Band: true})
	if err != nil {
		t.Fatal(err)
	}
	// At the mean x the half-width is t s/√n, with s² = 1.8/2; for two degrees of freedom, t = 0.95 √(2/(1 - 0.95²)).
	half := 0.95 * math.Sqrt(2/(1-0.95*0.95)) * math.Sqrt(0.9/4)
	if band := p.band(0, 0); math.Abs(band[0]-(2.5-half)) > 1e-5 || math.Abs(band[1]-(2.5+half)) > 1e-5 { // finite differences
		t.Errorf("got %v, want 2.5 ± %g", band, half)
	}
}
