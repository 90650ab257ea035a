package job_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/runfolder"
	"github.com/thermofit/thermofit/internal/tasks"
)

// randomParameters defines a compound with an awkward name, and its mixture with water, to 17 digits.
func randomParameters(random *rand.Rand) (name, text string) {
	names := []string{"solvent", "1,4-my diol", "Lösung (2)", "a'b", "ол", "12", "a#b=c"}
	name = job.Quote(names[random.IntN(len(names))])
	near := func(value float64) float64 { return value * (1 + random.Float64()/10) }
	tiny := math.Ldexp(random.NormFloat64(), -20-random.IntN(1000))
	return name, fmt.Sprintf("[parameters]\nantoine.%[1]s = { A = %[2]v, B = %[3]v, C = %[4]v }\nnrtl.%[1]s.H2O = { a = %[5]v, b = %[6]v }\nnrtl.water.%[1]s.b = %[7]v\n",
		name, near(22), near(3600), near(-45), tiny, near(-50), math.Round(near(600)))
}

func evaluate(t *testing.T, file, text string) *fitting.Run {
	t.Helper()
	if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	run, err := fitting.Prepare(file, job.Overrides{})
	if err == nil {
		err = run.Fit(t.Context(), tasks.Local{})
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return run
}

func setValues(run *fitting.Run) map[string]float64 {
	values := map[string]float64{}
	for _, n := range run.Fits[0].Set().Numbers {
		values[n.Path] = n.Value
	}
	return values
}

// A saved set, included in a job that says nothing else, gives back every number and the objective, bit for bit.
func TestRandomSetsRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 20 {
		dir := t.TempDir()
		name, parameters := randomParameters(random)
		data := "[[data]]\nfile = 't.csv'\nkind = 'vle'\ncomponents = [" + name + ", 'water']\n"
		err := os.WriteFile(filepath.Join(dir, "t.csv"), []byte("T [K],P [kPa],x1\n350,80,0.2\n355,95,0.6\n"), 0o600)
		first := evaluate(t, filepath.Join(dir, "first.toml"), parameters+data)
		folder := runfolder.Folder{Dir: filepath.Join(dir, "run")}
		if err := errors.Join(err, folder.Save(first)); err != nil {
			t.Fatal(err)
		}
		second := evaluate(t, filepath.Join(dir, "second.toml"), "include = ['run']\n"+data)
		if before, after := setValues(first), setValues(second); len(before) < 6 || !reflect.DeepEqual(before, after) {
			t.Fatalf("the set\n%v\ncame back as\n%v", before, after)
		}
		if before, after := first.Fits[0].Result.Objective, second.Fits[0].Result.Objective; !reflect.DeepEqual(before, after) {
			t.Fatalf("the objective %v came back as %v", before, after)
		}
	}
}
