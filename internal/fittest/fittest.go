// Package fittest runs jobs from tests.
package fittest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/internal/tasks"
	"github.com/thermofit/thermofit/internal/testenv"
)

// Write saves a job in a fresh folder and returns its file. In its text, $DATA stands for the examples'
// data folder and $OUTSIDE for the third-party one. Files are pairs of a name and a content.
func Write(t testing.TB, text string, files ...string) string {
	t.Helper()
	text = strings.ReplaceAll(text, "$DATA", filepath.ToSlash(filepath.Join(testenv.Root(t), "configs", "data")))
	if strings.Contains(text, "$OUTSIDE") {
		text = strings.ReplaceAll(text, "$OUTSIDE", filepath.ToSlash(testenv.Outside(t, "")))
	}
	dir := t.TempDir()
	files = append(files, "job.toml", text)
	for i := 0; i < len(files); i += 2 {
		if err := os.WriteFile(filepath.Join(dir, files[i]), []byte(files[i+1]), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(dir, "job.toml")
}

// Run fits a job given as for Write.
func Run(t testing.TB, text string, files ...string) *fitting.Run {
	t.Helper()
	return RunFile(t, Write(t, text, files...))
}

// Example fits configs/NAME.toml.
func Example(t testing.TB, name string) *fitting.Run {
	t.Helper()
	return RunFile(t, filepath.Join(testenv.Root(t), "configs", name+".toml"))
}

// RunFile fits a job file.
func RunFile(t testing.TB, file string) *fitting.Run {
	t.Helper()
	run, err := fitting.Prepare(file, job.Overrides{})
	if err == nil {
		err = run.Fit(t.Context(), tasks.Local{})
	}
	if err != nil {
		t.Fatal(err)
	}
	return run
}

// Value returns a fitted parameter's value, by the job's spelling of its path.
func Value(t testing.TB, fit *fitting.Fit, path string) float64 {
	t.Helper()
	p := fit.Result.Parameters.Get(path)
	if p == nil {
		t.Fatalf("%s was not fitted", path)
	}
	return p.Value
}

// Deviation returns a quantity's statistics, and fails if any of the rows is unsolved.
func Deviation(t testing.TB, score *result.Score, quantity string) result.Deviation {
	t.Helper()
	if score == nil || score.Unsolved > 0 || score.Quantities.Get(quantity) == nil {
		t.Fatalf("no complete deviation of %s in %+v", quantity, score)
	}
	return *score.Quantities.Get(quantity)
}
