package uncertainty

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/thermofit/thermofit/internal/fittest"
)

// checkCoverage fits simulated tables, and wants each 95 % interval to hold the truth 92 to 98 % of the time.
// With this many trials, that is 3.4 binomial standard deviations either way.
func checkCoverage(t *testing.T, job string, truth []float64, simulate func(*rand.Rand) string) {
	const trials = 600
	t.Parallel()
	random, covered := rand.New(rand.NewPCG(1, 2)), make([]float64, len(truth))
	for range trials {
		for i, p := range assessed(t, job, "d.csv", simulate(random)).Fits[0].Result.Parameters {
			if in := p.Value.Interval; in != nil && float64(in.Low) <= truth[i] && truth[i] <= float64(in.High) {
				covered[i] += 100.0 / trials
			}
		}
	}
	t.Logf("covered %.1f %%", covered)
	for _, percent := range covered {
		if percent < 92 || percent > 98 {
			t.Fail()
		}
	}
}

func TestCoverageOfAntoine(t *testing.T) {
	truth := []float64{21, 2500, -40}
	const job = "parameters.antoine.neopentane = { A = {}, B = {}, C = {} }\noptimizer.method = 'least-squares'\n" +
		"[[data]]\nfile = 'd.csv'\nkind = 'vapor-pressure'\ncomponents = ['neopentane']\n"
	for _, c := range []struct {
		name, keys string
		rows       int
		wild       float64 // the share of points that scatter ten times as much
	}{
		{"squares", "", 12, 0},
		{"absolute", "loss = 'absolute'", 30, 0},
		{"huber with outliers", "loss = 'huber'\nscale = 0.003", 30, 0.1},
		{"cauchy with outliers", "loss = 'cauchy'\nscale = 0.005", 30, 0.1},
	} {
		t.Run(c.name, func(t *testing.T) {
			checkCoverage(t, job+c.keys, truth, func(random *rand.Rand) string {
				table := "T [K],P [Pa]\n"
				for row := range c.rows {
					T, scatter := 260+110*float64(row)/float64(c.rows-1), 0.002
					if random.Float64() < c.wild {
						scatter *= 10
					}
					table += fmt.Sprintf("%v,%v\n", T, math.Exp(truth[0]-truth[1]/(T+truth[2])+scatter*random.NormFloat64()))
				}
				return table
			})
		})
	}
}

func TestCoverageOfKij(t *testing.T) {
	const data = "[[data]]\nfile = 'd.csv'\nkind = 'vle'\ncomponents = ['methane', 'neopentane']\n"
	table := func(pressure func(row int) float64) string {
		text := "T [K],P [Pa],x methane\n"
		for row := range 16 {
			text += fmt.Sprintf("%d,%v,%v\n", 230+35*(row/4), pressure(row), 0.1*float64(1+row%4))
		}
		return text
	}
	exact := fittest.Run(t, "parameters.kij.methane.neopentane = { k0 = -0.03, k1 = 1.3e-4 }\n"+data, "d.csv", table(func(int) float64 { return 4e6 }))
	checkCoverage(t, "parameters.kij.methane.neopentane = { k0 = {}, k1 = {} }\noptimizer.method = 'least-squares'\n"+data, []float64{-0.03, 1.3e-4}, func(random *rand.Rand) string {
		return table(func(row int) float64 {
			return exact.Fits[0].Evaluation.Tables[0].Calculated[0][row] * math.Exp(0.005*random.NormFloat64())
		})
	})
}
