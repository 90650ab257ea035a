package optimizers

import (
	"fmt"
	"maps"
	"math"
	"runtime"
	"slices"
	"testing"
)

// BenchmarkOverhead gives each method's own cost, on an objective that costs next to nothing.
func BenchmarkOverhead(b *testing.B) {
	for _, loss := range []string{"squares", "absolute"} {
		problem := boxed(fitting(4, nil, rosenbrock), 3, -2, 3)
		if loss == "absolute" {
			problem.NewObjective, problem.Kinked = fitting(4, absoluteLoss, rosenbrock), true
		}
		for _, name := range slices.Sorted(maps.Keys(allMethods)) {
			b.Run(loss+"/"+name, func(b *testing.B) {
				var before, after runtime.MemStats
				runtime.ReadMemStats(&before)
				evaluations := 0
				for b.Loop() {
					evaluations += mustMinimize(b, problem, allMethods[name], Settings{Seed: 1}).Evaluations
				}
				runtime.ReadMemStats(&after)
				b.ReportMetric(float64(b.Elapsed())/float64(evaluations), "ns/evaluation")
				b.ReportMetric(float64(after.Mallocs-before.Mallocs)/float64(evaluations), "allocs/evaluation")
			})
		}
	}
}

// BenchmarkWorkers fits a decay by absolute loss, to tables from short to long.
func BenchmarkWorkers(b *testing.B) {
	for _, rows := range []int{10, 1000, 10_000, 100_000} {
		t, y := noisyLine(1, rows)
		problem := boxed(fitting(rows, absoluteLoss, func(x []float64, i int) float64 {
			return x[0] + x[1]*math.Exp(-x[2]*t[i]) - y[i] - 3*math.Exp(-t[i])
		}), 3, -3, 10)
		problem.Kinked = true
		for _, workers := range []int{1, 2} {
			b.Run(fmt.Sprintf("rows=%d/workers=%d", rows, workers), func(b *testing.B) {
				var result Result
				for b.Loop() {
					result = mustMinimize(b, problem, Hybrid{}, Settings{Seed: 1, Workers: workers})
				}
				b.ReportMetric(float64(result.Evaluations), "evaluations")
				b.ReportMetric(result.Value, "value")
			})
		}
	}
}
