package runfolder_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/thermofit/thermofit/internal/fittest"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/runfolder"
	"github.com/thermofit/thermofit/internal/uncertainty"
)

const lineJob = `
[parameters]
a = { start = 1 }
b = { start = 1 }
[[data]]
name = "line"
file = "t.csv"
kind = "formula"
formula = "a + b*x"
[optimizer]
method = "least-squares"
`

const lineTable = "source,x,y\n=1+1,-1,-2.1\n@x,0,0.2\n-minus,1,1.9\n+plus,2,4.1\n"

func savedRun(t testing.TB, run *fitting.Run) *runfolder.Folder {
	t.Helper()
	uncertainty.Assess(run)
	folder, err := runfolder.Create(filepath.Join(t.TempDir(), "run"), run.Job)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { folder.Close() })
	if err := folder.Save(run); err != nil {
		t.Fatal(err)
	}
	return folder
}

func contentOf(t testing.TB, folder *runfolder.Folder, name string) []byte {
	t.Helper()
	content, err := os.ReadFile(folder.Path(name))
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func TestAReopenedRunDrawsTheSameReport(t *testing.T) {
	folder := savedRun(t, fittest.Example(t, "cyclohexane"))
	before := map[string][]byte{}
	for _, name := range []string{"report.html", "tables.md", "tables.tex", "plots/cyclohexane.svg", "plots/valley.svg"} {
		before[name] = contentOf(t, folder, name)
	}
	run, err := folder.Read()
	if err != nil {
		t.Fatal(err)
	}
	run.Result.Timing.Seconds += 100
	if err := folder.Save(run); err != nil {
		t.Fatal(err)
	}
	for name, content := range before {
		if !bytes.Equal(content, contentOf(t, folder, name)) {
			t.Errorf("%s changed", name)
		}
	}
}

func TestRedrawRemovesStalePlotsAndShowsDiagrams(t *testing.T) {
	run := fittest.Run(t, lineJob, "t.csv", lineTable)
	folder := savedRun(t, run)
	err := folder.WriteAll(map[string][]byte{"plots/old.svg": nil, "plots/notes.txt": []byte("mine"), "diagrams/d.svg": []byte("<svg/>")})
	if err != nil {
		t.Fatal(err)
	}
	if err := folder.Redraw(run); err != nil {
		t.Fatal(err)
	}
	if _, err := os.Stat(folder.Path("plots/old.svg")); err == nil {
		t.Error("a stale plot is left")
	}
	if string(contentOf(t, folder, "plots/notes.txt")) != "mine" || !bytes.Contains(contentOf(t, folder, "report.html"), []byte("diagrams/d.svg")) {
		t.Error("a file that is no plot was changed, or the diagram is not shown")
	}
}

func TestAFailureToDrawKeepsTheFit(t *testing.T) {
	run := fittest.Run(t, lineJob, "t.csv", lineTable)
	folder := savedRun(t, run)
	for _, name := range []string{"result.json", "report.html"} {
		if err := os.Remove(folder.Path(name)); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Mkdir(folder.Path("report.html"), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := folder.Save(run); err == nil || !strings.Contains(err.Error(), "the fit is saved") {
		t.Errorf("got %v", err)
	}
	if _, err := folder.Read(); err != nil {
		t.Error(err)
	}
}

func TestPointsKeepTextAsTextAndNumbersAsNumbers(t *testing.T) {
	folder := savedRun(t, fittest.Run(t, lineJob, "t.csv", lineTable))
	records, err := csv.NewReader(bytes.NewReader(contentOf(t, folder, "points/line.csv"))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	got := []string{records[1][0], records[2][0], records[3][0], records[4][0], records[1][1], records[1][2]}
	if want := "'=1+1 '@x '-minus '+plus -1 -2.1"; strings.Join(got, " ") != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// madeUp returns rows of y = x + sin(x) in so many groups.
func madeUp(rows, groups int) string {
	var b strings.Builder
	b.WriteString("source,x,y\n")
	for i := range rows {
		x := float64(i) / float64(rows) * 10
		fmt.Fprintf(&b, "%d,%.6f,%.6f\n", i%groups, x, x+math.Sin(x)+math.Sin(float64(i*i)))
	}
	return b.String()
}

func BenchmarkSave(b *testing.B) {
	const optimizer = "[optimizer]\nmethod = \"least-squares\"\n"
	tables, series, parameters := strings.TrimSuffix(lineJob, optimizer), "0", "[parameters]\n"
	for i := range 39 {
		tables += fmt.Sprintf("[[data]]\nname = \"t%d\"\nfile = \"t.csv\"\nkind = \"formula\"\nformula = \"a + b*x\"\n", i)
	}
	for i := range 50 {
		series, parameters = series+fmt.Sprintf(" + c%d*cos(%[1]d*x/3)", i), parameters+fmt.Sprintf("c%d = { start = 1 }\n", i)
	}
	fourier := parameters + fmt.Sprintf("[[data]]\nfile = \"t.csv\"\nkind = \"formula\"\nformula = %q\n", series) + optimizer
	for _, c := range []struct {
		name string
		run  func(*testing.B) *fitting.Run
	}{
		{"promoter", func(b *testing.B) *fitting.Run { return fittest.Example(b, "cyclopentane") }},
		{"eight concentrations", func(b *testing.B) *fitting.Run { return fittest.Example(b, "acetone") }},
		{"eight isotherms", func(b *testing.B) *fitting.Run { return fittest.Example(b, "methane-neopentane") }},
		{"100000 rows", func(b *testing.B) *fitting.Run { return fittest.Run(b, lineJob, "t.csv", madeUp(100_000, 40)) }},
		{"40 tables", func(b *testing.B) *fitting.Run { return fittest.Run(b, tables+optimizer, "t.csv", madeUp(2500, 3)) }},
		{"50 parameters", func(b *testing.B) *fitting.Run { return fittest.Run(b, fourier, "t.csv", madeUp(500, 1)) }},
		{"50 groups", func(b *testing.B) *fitting.Run {
			return fittest.Run(b, "each = \"source\"\n"+lineJob, "t.csv", madeUp(1000, 50))
		}},
	} {
		b.Run(c.name, func(b *testing.B) {
			run := c.run(b)
			folder := savedRun(b, run)
			for b.Loop() {
				if err := folder.Save(run); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(len(contentOf(b, folder, "report.html")))/1000, "kB-report")
		})
	}
}
