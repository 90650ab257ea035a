package speed

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

const manyRowsJob = `include = ["illbeigi-2011"]
model.dissolved-gas = false
parameters.kihara.methylcyclohexane = { sigma = { min = 2, max = 4.5 }, epsilon = { min = 100, max = 1000 } }
data = [{ file = "rows.csv", kind = "hydrate", gas = { methane = 1 }, promoter = "methylcyclohexane", structure = "sH" }]
`

// BenchmarkRows fits a promoter to invented points, scattered by 1 % about a line in ln P and T.
func BenchmarkRows(b *testing.B) {
	for _, rows := range []int{1000, 10_000, 100_000} {
		random, table := rand.New(rand.NewPCG(1, 2)), []byte("T [K],P [MPa]\n")
		for range rows {
			along := random.Float64()
			table = fmt.Appendf(table, "%.3f,%.4f\n", 274+14*along, 1.4*math.Exp(1.9*along+0.01*random.NormFloat64()))
		}
		dir := b.TempDir()
		for name, content := range map[string][]byte{"job.toml": []byte(manyRowsJob), "rows.csv": table} {
			if err := os.WriteFile(filepath.Join(dir, name), content, 0o666); err != nil {
				b.Fatal(err)
			}
		}
		for _, workers := range []int{1, 2} {
			b.Run(fmt.Sprintf("%d/%d", rows, workers), func(b *testing.B) {
				wholeRun(b, filepath.Join(dir, "job.toml"), workers)
				var memory runtime.MemStats
				runtime.ReadMemStats(&memory)
				b.ReportMetric(float64(memory.Sys)/1e6, "peak-MB") // of the process so far
			})
		}
	}
}
