package objective

import (
	"fmt"
	"math"

	"github.com/thermofit/thermofit/thermo/components"
	"github.com/thermofit/thermofit/thermo/params"
	"github.com/thermofit/thermofit/thermo/solid"
)

func init() { kinds["freezing-point"] = kind{predicts: []string{"T"}, build: newFreezingPoint} }

// freezingPoint is the temperature at which pure ice first forms as an aqueous solution cools.
type freezingPoint struct {
	aqueousRows
	ice *solid.Solid
	t   []float64
}

var freezingTemperatures = params.Range{Min: 120, Max: 300}

func newFreezingPoint(b *builder) (_ predictor, err error) {
	f := &freezingPoint{}
	if f.t, err = b.measured("T", "", freezingTemperatures); err != nil {
		return nil, err
	}
	if f.aqueousRows, err = b.aqueousRows(); err != nil {
		return nil, err
	}
	f.ice = solid.New(b.store, components.Water)
	return f, nil
}

func (f *freezingPoint) outputs() []Output { return []Output{{Quantity: "T", Measured: f.t}} }

func (f *freezingPoint) prepare(bool) {}

// predict walks from the melting point by the secant method, in steps short enough not to skip the
// first root. Its function is ln(f in the solution/f in ice), which is positive where ice forms.
func (f *freezingPoint) predict(row int, calculated []float64) (gap float64, solved bool) {
	const (
		longest      = 25    // K
		typicalSlope = -0.01 // 1/K, about -Hfus/RT²
		tolerance    = 1e-9  // K
	)
	cold, warm := math.Inf(-1), math.Inf(1)
	T, slope, gap := f.ice.Melting(), typicalSlope, math.Inf(1)
	var lastT, last float64
	for iteration := range 60 {
		lnA, ok := f.lnWaterActivity(row, T)
		drive := lnA - f.ice.LnRatio(T, f.p[row])
		if !ok || !(math.Abs(drive) < math.Inf(1)) {
			break
		}
		if gap = min(gap, math.Abs(drive)); drive > 0 {
			cold = T
		} else {
			warm = T
		}
		if iteration > 0 {
			slope = (drive - last) / (T - lastT)
		}
		step := math.Copysign(longest, drive)
		if math.Abs(drive) < -slope*longest {
			step = -drive / slope
		}
		if math.Abs(step) < tolerance && math.Abs(drive) < tolerance {
			calculated[0] = T + step
			return 0, true
		}
		lastT, last = T, drive
		if T += step; !(cold < T && T < warm) {
			T = (cold + warm) / 2
		}
		if T = min(max(T, freezingTemperatures.Min), freezingTemperatures.Max); T == lastT {
			break
		}
	}
	return gap, false
}

func (f *freezingPoint) describe(row int) []Detail {
	return whyUnsolved(f, row, fmt.Sprintf("the model has no freezing point from %g to %g K", freezingTemperatures.Min, freezingTemperatures.Max))
}
