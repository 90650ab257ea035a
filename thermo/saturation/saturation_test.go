package saturation

import (
	"math"
	"strings"
	"testing"

	"github.com/thermofit/thermofit/thermo/params"
)

func storeAt(low, high float64, numbers map[string]float64) *params.Store {
	store := params.Fixed(numbers)
	store.Temperatures = params.Temperatures{Range: params.Range{Min: low, Max: high}, Mean: (low + high) / 2}
	return store
}

func TestChoiceOfCorrelation(t *testing.T) {
	for _, c := range []struct {
		name      string
		low, high float64
		family    string
		warning   string
	}{
		{"water", 280, 370, "antoine", ""},
		{"water", 280, 600, "dippr101", ""},
		{"water", 250, 290, "dippr101", "extrapolated"},
		{"1,4-dioxane", 288, 300, "dippr101", ""}, // its Antoine row starts at 427 K
		{"cyclooctane", 400, 410, "antoine", "doubtful"},
	} {
		store := storeAt(c.low, c.high, nil)
		New(store, c.name).Check(c.low, c.high)
		warnings := strings.Join(store.Warnings(), "\n")
		if path := store.Read()[0].Path; !strings.HasPrefix(path, c.family) || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%+v read %s, and warned %q", c, path, warnings)
		}
	}
}

// Water boils at 373.124 K (REFPROP); the correlations are good to half a per cent.
func TestBothFormsBoilWaterAndSurviveSaving(t *testing.T) {
	for _, high := range []float64{380, 600} {
		store := storeAt(300, high, nil)
		P := New(store, "water").Pressure(373.124)
		if math.Abs(P/101325-1) > 0.005 {
			t.Errorf("%s gives %g Pa", store.Read()[0].Path, P)
		}
		saved := map[string]float64{}
		for _, p := range store.Read() {
			saved[p.Path] = p.Value
		}
		if again := New(storeAt(300, 980-high, saved), "water").Pressure(373.124); again != P {
			t.Errorf("the saved set gives %g Pa, want %g", again, P)
		}
	}
}

func TestRowThatFailedItsChecksIsNotUsed(t *testing.T) {
	store := params.Fixed(nil)
	if New(store, "trans-1,4-dimethylcyclohexane"); len(store.Missing()) != 3 {
		t.Errorf("missing: %v", store.Missing())
	}
}
