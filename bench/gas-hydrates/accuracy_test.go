package gashydrates

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/thermofit/thermofit/internal/fittest"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/internal/testenv"
)

const withSet = "include = [\"gas-hydrates-1\"]\n"

func read(t testing.TB, file string) string {
	t.Helper()
	content, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func records(t *testing.T, file string) [][]string {
	t.Helper()
	reader := csv.NewReader(strings.NewReader(read(t, file)))
	reader.Comment = '#'
	rows, err := reader.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows[1:]
}

// tablesOf returns a job's tables for use in another folder, with the structure left to the model.
func tablesOf(t *testing.T, file string) string {
	testenv.Outside(t, "hydrate")
	here, _ := filepath.Abs(".")
	text := read(t, file)
	text = regexp.MustCompile(`(?m)^structure = .*\n`).ReplaceAllString(text[strings.Index(text, "[[data]]"):], "")
	return strings.ReplaceAll(text, `file = "`, `file = "`+filepath.ToSlash(here)+"/")
}

func chapoyTable(inhibitor string) string {
	return fmt.Sprintf("\n[[data]]\nfile = \"$DATA/methane-%s.csv\"\nkind = \"hydrate\"\ngas = { methane = 1 }\npredict = \"T\"\ntest = true\n", inhibitor)
}

// meanDeviation pools the training and held-out rows of some tables, and fails if one is unsolved.
func meanDeviation(t *testing.T, fit *fitting.Fit, tables ...string) float64 {
	t.Helper()
	var n, sum float64
	for _, name := range tables {
		data := fit.Result.Data.Get(name)
		for _, score := range []*result.Score{data.Train, data.Test} {
			if score != nil {
				n, sum = n+float64(score.N), sum+float64(score.N)*float64(fittest.Deviation(t, score, "T").MAE)
			}
		}
	}
	return sum / n
}

// detail returns a text detail of each row of a table, such as its structure.
func detail(fit *fitting.Fit, table int, name string) (texts []string) {
	for _, details := range fit.Evaluation.Tables[table].Details {
		for _, d := range details {
			if d.Name == name {
				texts = append(texts, d.Text)
			}
		}
	}
	return texts
}

func checkPureStructures(t *testing.T, fit *fitting.Fit) {
	t.Helper()
	known := map[string]string{"methane": "sI", "ethane": "sI", "co2": "sI", "h2s": "sI", "nitrogen": "sII", "propane": "sII", "isobutane": "sII"}
	for table, part := range fit.Parts {
		if want, pure := known[part.Name]; pure {
			if got := slices.Compact(detail(fit, table, "structure")); !slices.Equal(got, []string{want}) {
				t.Errorf("%s forms %v, want %s", part.Name, got, want)
			}
		}
	}
}

func TestEveryPointSolvesAsDocumented(t *testing.T) {
	fit := fittest.Run(t, withSet+tablesOf(t, "hydrates.toml")+chapoyTable("propylene-glycol")+chapoyTable("glycerol")).Fits[0]
	checkPureStructures(t, fit)

	page, covered := read(t, "../../docs/gas-hydrates.md"), []string{}
	for _, system := range records(t, "published.csv") {
		tables := strings.Fields(system[1])
		covered = append(covered, tables...)
		row := regexp.MustCompile(`(?m)^\| ` + regexp.QuoteMeta(system[0]) + ` \|[^|]*\|[^|]*\| \**([\d.]+)`).FindStringSubmatch(page)
		if row == nil {
			t.Fatalf("the docs lack %s", system[0])
		}
		documented, _ := strconv.ParseFloat(row[1], 64)
		if got := meanDeviation(t, fit, tables...); math.Abs(got-documented) > 6e-4 { // rounding
			t.Errorf("%s: mean |ΔT| = %.4f K, but the docs say %g", system[0], got, documented)
		}
	}
	files, _ := filepath.Glob(testenv.Outside(t, "hydrate") + "/*.csv")
	for _, file := range files {
		if !slices.Contains(covered, strings.TrimSuffix(filepath.Base(file), ".csv")) {
			t.Errorf("%s is not scored", file)
		}
	}
	for table, part := range fit.Parts {
		if (part.Name == "co2" || part.Name == "ethane") && !slices.Contains(detail(fit, table, "phases"), "Lw-H-L") {
			t.Errorf("%s is never liquid", part.Name)
		}
	}
}

func TestOtherModelsReproduceThePureGases(t *testing.T) {
	for _, model := range []string{"hielscher", "ballard-sloan"} {
		fit := fittest.Run(t, fmt.Sprintf("[model]\nfluid = \"srk\"\nhydrate = %q\n", model)+tablesOf(t, model+".toml")).Fits[0]
		checkPureStructures(t, fit)
		var all []string
		for _, part := range fit.Parts {
			all = append(all, part.Name)
		}
		t.Logf("%s: mean |ΔT| = %.3f K over every table", model, meanDeviation(t, fit, all...))
		for _, system := range records(t, "published.csv")[:7] {
			got := meanDeviation(t, fit, system[1])
			if t.Logf("%s, %s: %.3f K", model, system[0], got); got > 0.68 { // the worst published figure for a pure gas
				t.Errorf("%s misses %s by %.3f K", model, system[0], got)
			}
		}
	}
}

// A source is on one side in every table of every job, natural gases are never fitted, and no job reads
// a hydrate point of propylene glycol or glycerol.
func TestJobsKeepTheSplit(t *testing.T) {
	heldOut := strings.Split(strings.TrimSpace(read(t, "held-out.txt")), "\n")
	sources := map[string]bool{}
	for _, file := range []string{"hydrates.toml", "hielscher.toml", "ballard-sloan.toml", "chapoy.toml"} {
		group := prepare(t, file)
		for table, part := range group.Parts {
			names, rows := part.Split(part.Column("source"))
			for _, source := range names {
				sources[source] = true
				want := part.Name == "natural-gas" || slices.Contains(heldOut, source)
				if slices.ContainsFunc(rows[source], func(row int) bool { return group.Problem.Definition().Data[table].IsTest(row) != want }) {
					t.Errorf("%s, %s: %s should be held out: %v", file, part.Name, source, want)
				}
			}
		}
		if text := read(t, file); strings.Contains(text, "glycerol.csv") || strings.Contains(text, "propylene-glycol.csv") {
			t.Errorf("%s reads Chapoy's points", file)
		}
	}
	if 4*len(heldOut) < len(sources) {
		t.Errorf("only %d of %d sources are held out", len(heldOut), len(sources))
	}
}

func prepare(t testing.TB, file string) *job.Group {
	testenv.Outside(t, "hydrate")
	run, err := fitting.Prepare(file, job.Overrides{})
	if err != nil {
		t.Fatal(err)
	}
	return run.Groups[0]
}

// BenchmarkEvaluation changes every hydrate parameter between evaluations of the whole training set.
func BenchmarkEvaluation(b *testing.B) {
	problem := prepare(b, "hydrates.toml").Problem
	e := problem.NewEvaluator()
	var values []float64
	for _, free := range problem.Free() {
		values = append(values, setNumber(b, free.Path))
	}
	here := e.Variables(values)
	there := slices.Clone(here)
	for i := range there {
		there[i] *= 1 + 1e-5
	}
	e.Objective(here) // fills the tables of the fluids
	for b.Loop() {
		e.Objective(there)
		here, there = there, here
	}
	b.ReportMetric(float64(len(problem.Terms())-len(values)), "points")
}

func setNumber(t testing.TB, path string) float64 {
	t.Helper()
	line := regexp.MustCompile(`(?m)^` + regexp.QuoteMeta(path) + ` = (.*)$`).FindStringSubmatch(read(t, "../../configs/sets/gas-hydrates-1.toml"))
	if line == nil {
		t.Fatalf("the set lacks %s", path)
	}
	value, _ := strconv.ParseFloat(line[1], 64)
	return value
}

// BenchmarkWholeFit runs both stages of gas-hydrates-1.
func BenchmarkWholeFit(b *testing.B) {
	testenv.Outside(b, "hydrate")
	for b.Loop() {
		for _, file := range []string{"fluids.toml", "hydrates.toml"} {
			if status := fittest.RunFile(b, file).Result.Status; status != result.Converged {
				b.Fatal(file, status)
			}
		}
	}
}
