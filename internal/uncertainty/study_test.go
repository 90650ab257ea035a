package uncertainty

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/thermofit/thermofit/internal/fittest"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/internal/tasks"
)

// scattered returns 200 points about a line, from 20 sources that each lie off it by a normal offset.
func scattered(offset float64) string {
	random, table := rand.New(rand.NewPCG(5, 6)), "source,x,y\n"
	for source := range 20 {
		own := offset * random.NormFloat64()
		for range 10 {
			x := 2*random.Float64() - 1
			table += fmt.Sprintf("lab %d,%v,%v\n", source, x, 3+2*x+own+0.1*random.NormFloat64())
		}
	}
	return table
}

func explored(t *testing.T, options Options, job, table string) *result.Fit {
	t.Helper()
	run := assessed(t, job, "d.csv", table)
	if err := options.Explore(t.Context(), run, tasks.Local{}); err != nil {
		t.Fatal(err)
	}
	return run.Fits[0].Result
}

func width(interval *result.Interval) float64 { return float64(interval.High - interval.Low) }

// For a linear model with normal errors, Student's interval is exact.
func TestProfileAndBootstrapOfALineAreStudents(t *testing.T) {
	for _, entry := range explored(t, Options{Bootstrap: 2000, Profile: true}, line, scattered(0)).Parameters {
		p := entry.Value
		if miss := math.Hypot(float64(p.Profile.Low-p.Interval.Low), float64(p.Profile.High-p.Interval.High)); !(miss < 2e-4*width(p.Interval)) { // the walk's tolerance
			t.Errorf("%s: profile %v, Student %v", entry.Name, p.Profile, p.Interval)
		}
		// 200 rows and 2000 refits give the ratio a standard deviation of 0.05.
		if ratio := width(p.Bootstrap) / width(p.Interval); !(math.Abs(ratio-1) < 0.15) {
			t.Errorf("%s: bootstrap %v, Student %v", entry.Name, p.Bootstrap, p.Interval)
		}
	}
}

// When the offsets dominate, ten rows of a source count as one: the intercept's interval grows by about √10.
func TestBootstrapBySourceSeesTheirOffsets(t *testing.T) {
	a := explored(t, Options{Bootstrap: 1000, By: "source"}, line, scattered(1)).Parameters.Get("a")
	if ratio := width(a.Bootstrap) / width(a.Interval); !(ratio > 2.7 && ratio < 4) {
		t.Errorf("by source %v, by row %v", a.Bootstrap, a.Interval)
	}
}

// A parameter's profile does not depend on how it is written, unlike the covariance's interval.
func TestProfileFollowsAChangeOfVariable(t *testing.T) {
	const data, table = "\n[[data]]\nfile = 'd.csv'\nkind = 'formula'\npredict = 'y'\nformula = ", "x,y\n1,1.5\n2,1.2\n3,4.1\n4,3.3\n5,5.6\n"
	plain := explored(t, Options{Profile: true}, "parameters.a = { start = 1 }"+data+"'a*x'", table).Parameters[0].Value.Interval
	curved := explored(t, Options{Profile: true}, "parameters.a = { start = 1 }"+data+"'exp(a)*x'", table).Parameters[0].Value.Profile
	if miss := math.Hypot(math.Exp(float64(curved.Low))-float64(plain.Low), math.Exp(float64(curved.High))-float64(plain.High)); !(miss < 2e-4*width(plain)) { // the walk's tolerance
		t.Errorf("exp of %v is not %v", curved, plain)
	}
}

func BenchmarkThousandBootstraps(b *testing.B) {
	for _, name := range []string{"cyclohexane", "methylcyclohexane", "acetone"} {
		b.Run(name, func(b *testing.B) {
			run := fittest.Example(b, name)
			Assess(run)
			for b.Loop() {
				if err := (Options{Bootstrap: 1000}).Explore(b.Context(), run, tasks.Local{}); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(run.Fits[0].Result.Bootstrap.Failed), "failed")
		})
	}
}
