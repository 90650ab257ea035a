// Package speed benchmarks whole fits.
package speed

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/runfolder"
	"github.com/thermofit/thermofit/internal/tasks"
	"github.com/thermofit/thermofit/internal/testenv"
	"github.com/thermofit/thermofit/internal/uncertainty"
)

// wholeRun does what fit run does, but for starting the process and printing.
func wholeRun(b *testing.B, file string, workers int) {
	evaluations := 0
	for b.Loop() {
		run, err := fitting.Prepare(file, job.Overrides{})
		if err == nil {
			err = run.Fit(b.Context(), tasks.Local{Goroutines: workers})
		}
		if err != nil {
			b.Fatal(err)
		}
		uncertainty.Assess(run)
		if err := (&runfolder.Folder{Dir: b.TempDir()}).Save(run); err != nil {
			b.Fatal(err)
		}
		evaluations = run.Fits[0].Result.Evaluations
	}
	b.ReportMetric(float64(evaluations), "evaluations")
}

func BenchmarkWorkers(b *testing.B) {
	testenv.Outside(b, "")
	for _, name := range []string{"bench/scipy/jobs/promoter", "bench/scipy/jobs/kij", "bench/scipy/jobs/nrtl", "bench/scipy/jobs/methane", "configs/acetone-nrtl"} {
		for _, workers := range []int{1, 2} {
			b.Run(fmt.Sprintf("%s/%d", filepath.Base(name), workers), func(b *testing.B) {
				wholeRun(b, filepath.Join(testenv.Root(b), name+".toml"), workers)
			})
		}
	}
}
