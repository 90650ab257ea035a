package solid

import (
	"math"
	"slices"
	"testing"

	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/params"
)

// ln(fS/fL) is (gS - gL)/RT, so its derivatives must give back the heats, heat capacity and volume.
func TestDerivativesGiveBackTheProperties(t *testing.T) {
	const Tm, Hfus, dCp, dV, Pm = 250.0, 4000.0, 12.0, 8e-6, 2e5
	s := New(params.Fixed(map[string]float64{
		"solid.new.Tm": Tm, "solid.new.Hfus": Hfus, "solid.new.dCp": dCp, "solid.new.dV": dV, "solid.new.Pm": Pm,
		"solid.new.transition1.T": 140, "solid.new.transition1.H": 2500, "solid.new.transition2.T": 180, "solid.new.transition2.H": 300,
	}), "new")
	if s.LnRatio(Tm, Pm) != 0 || s.Melting() != Tm || !slices.Equal(s.Transitions(), []float64{180, 140}) {
		t.Errorf("ln ratio %g at %g K, transitions %v", s.LnRatio(Tm, Pm), s.Melting(), s.Transitions())
	}
	for T, transitions := range map[float64]float64{260: 0, 200: 0, 160: 300, 100: 2800} {
		const h = 1e-3
		heat := thermo.R * T * T * (s.LnRatio(T+h, Pm) - s.LnRatio(T-h, Pm)) / (2 * h)
		volume := -thermo.R * T * (s.LnRatio(T, Pm+1e6) - s.LnRatio(T, Pm)) / 1e6
		if want := Hfus + dCp*(T-Tm) + transitions; math.Abs(heat/want-1) > 1e-8 || math.Abs(volume/dV-1) > 1e-8 { // of the differences
			t.Errorf("at %g K: hL - hS = %g, want %g; vL - vS = %g", T, heat, want, volume)
		}
	}
	if jump := s.LnRatio(140+1e-9, Pm) - s.LnRatio(140-1e-9, Pm); math.Abs(jump) > 1e-9 {
		t.Errorf("the fugacity jumps by %g at a transition", jump)
	}
}

func TestNewSolidNeedsOnlyItsMeltingPointAndHeat(t *testing.T) {
	store := params.Fixed(nil)
	if ice := New(store, "water"); ice.Melting() != 273.15 || ice.LnRatio(260, 1e5) >= 0 || len(store.Missing()) > 0 {
		t.Errorf("ice melts at %g K, and lacks %v", ice.Melting(), store.Missing())
	}
	if New(store, "new"); len(store.Missing()) != 2 {
		t.Errorf("missing: %v", store.Missing())
	}
}
