package export

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/thermofit/thermofit/internal/fittest"
	"github.com/thermofit/thermofit/internal/fitting"
)

// langmuirRows returns C(T) in 1/bar by "guest structure cage".
func langmuirRows(t *testing.T, run *fitting.Run) map[string]func(T float64) float64 {
	constants := map[string]func(float64) float64{}
	for _, row := range readRows(t, readText(t, save(t, run, Options{Format: "langmuir"}).Files[0])) {
		A, B := parse(t, row["A [K/bar]"]), parse(t, row["B [K]"])
		constants[row["guest"]+" "+row["structure"]+" "+row["cage"]] = func(T float64) float64 { return A / T * math.Exp(B/T) }
	}
	return constants
}

func TestLangmuirConstantsReproduceThePressures(t *testing.T) {
	const job = "include = ['illbeigi-2011']\n[parameters]\n%s\n[[data]]\nname = 'points'\nfile = '$DATA/methane-%s.csv'\nkind = 'hydrate'\ngas = { methane = 1 }\npromoter = '%[2]s'"
	for promoter, cages := range map[string][]string{
		"cyclopentane":      {"cyclopentane sII 51264", "methane sI 512", "methane sI 51262", "methane sII 512", "methane sII 51264"},
		"methylcyclohexane": {"methane sH 435663", "methane sH 512", "methane sI 512", "methane sI 51262", "methane sII 512", "methane sII 51264", "methylcyclohexane sH 51268"},
	} {
		run := fittest.Run(t, fmt.Sprintf(job, fmt.Sprintf("kihara.%s = { sigma = { min = 2, max = 4.5 }, epsilon = 400 }", promoter), promoter))
		if got := slices.Sorted(maps.Keys(langmuirRows(t, run))); !slices.Equal(got, cages) {
			t.Errorf("the cages are %v", got)
		}
		e := save(t, run, Options{Format: "langmuir"})
		var paths strings.Builder
		largest := 0.0
		for i, row := range readRows(t, readText(t, e.Files[0])) {
			fmt.Fprintf(&paths, "langmuir.%s.%s.%s = { A = %s, B = %s }\n", row["guest"], row["structure"], row["cage"], row["A [K/bar]"], row["B [K]"])
			largest = max(largest, e.Approximations[i].Worst)
		}
		again := fittest.Run(t, fmt.Sprintf(job, paths.String(), promoter))
		for row, want := range run.Fits[0].Evaluation.Tables[0].Calculated[0] {
			// An error in a large cage's constant moves the pressure by a small multiple of itself.
			near(t, promoter, again.Fits[0].Evaluation.Tables[0].Calculated[0][row], want, 4*largest)
		}
		if largest > 1e-3 { // over 20 K the form is known to be this good
			t.Errorf("the form is off by %g", largest)
		}
	}
}

func TestChenGuoHasNoLangmuirTable(t *testing.T) {
	refused(t, fittest.Example(t, "methylcyclohexane-chen-guo"), Options{Format: "langmuir"}, "Chen-Guo")
}
