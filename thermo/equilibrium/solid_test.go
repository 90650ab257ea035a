package equilibrium

import (
	"math"
	"testing"

	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/eos"
	"github.com/thermofit/thermofit/thermo/params"
	"github.com/thermofit/thermofit/thermo/solid"
)

// campestrini holds Table 1 and equation 19 of Campestrini et al. 2022.
var campestrini = map[string]float64{
	"component.methane.Tc": 190.56, "component.methane.Pc": 4.5992e6, "component.methane.omega": 0.01142,
	"component.neopentane.Tc": 433.74, "component.neopentane.Pc": 3.196e6, "component.neopentane.omega": 0.1961,
	"solid.neopentane.Tm": 256.6, "solid.neopentane.Hfus": 3260, "solid.neopentane.transition1.T": 140, "solid.neopentane.transition1.H": 2580,
	"kij.methane.neopentane.k0": -3.255e-2, "kij.methane.neopentane.k1": 1.334e-4,
}

func TestThreePhaseLine(t *testing.T) {
	s, _ := newFluid(t, "pr", campestrini, "methane", "neopentane")
	crystal := Solid{1, solid.New(params.Fixed(campestrini), "neopentane")}
	// From an independent NumPy implementation, to its four decimals.
	for _, want := range [][3]float64{{250, 0.4279, 0.0397}, {230, 1.3555, 0.1651}, {200, 1.8254, 0.3623}, {170, 1.2606, 0.5572}, {140, 0.4633, 0.7250}} {
		T := want[0]
		s.SetT(T)
		line := State{T, nan, binary(nan), binary(nan)}
		if _, ok := s.ThreePhase(crystal, &line, Pressure); !ok || math.Abs(line.P/1e6-want[1]) > 5e-5 || math.Abs(line.X[0]-want[2]) > 5e-5 {
			t.Fatalf("want %v, got %v", want, line)
		}

		// Each other way of asking must come back to the same point.
		x, y, P := line.X[0], line.Y[0], line.P
		for name, ask := range map[string]struct {
			state State
			solve func(*State) (float64, bool)
		}{
			"T from P":    {State{T + 2, P, binary(nan), binary(nan)}, func(p *State) (float64, bool) { return s.ThreePhase(crystal, p, Temperature) }},
			"T from x":    {State{nan, nan, binary(x), binary(nan)}, func(p *State) (float64, bool) { return s.ThreePhase(crystal, p, Temperature) }},
			"S-L x":       {State{T, P, binary(nan), binary(y)}, func(p *State) (float64, bool) { return s.Freeze(crystal, p, eos.Liquid, Composition) }},
			"S-L T":       {State{nan, P, binary(x), binary(y)}, func(p *State) (float64, bool) { return s.Freeze(crystal, p, eos.Liquid, Temperature) }},
			"S-L P":       {State{T, 2 * P, binary(x), binary(y)}, func(p *State) (float64, bool) { return s.Freeze(crystal, p, eos.Liquid, Pressure) }},
			"S-V y":       {State{T, P, binary(x), binary(nan)}, func(p *State) (float64, bool) { return s.Freeze(crystal, p, eos.Vapor, Composition) }},
			"S-V T":       {State{nan, P, binary(x), line.Y}, func(p *State) (float64, bool) { return s.Freeze(crystal, p, eos.Vapor, Temperature) }},
			"S-V frost P": {State{T, 0.99 * P, binary(x), line.Y}, func(p *State) (float64, bool) { return s.Freeze(crystal, p, eos.Vapor, Pressure) }},
		} {
			s.SetT(T)
			got := &ask.state
			if _, ok := ask.solve(got); !ok || math.Abs(got.T-T)+math.Abs(got.P/P-1)+math.Abs(got.X[0]-x)+math.Abs(got.Y[0]-y) > 1e-7 {
				t.Errorf("%s: want %v, got %v, %v", name, line, got, ok)
			}
		}
	}
}

func TestIdealSolubilityIsSchroedersEquation(t *testing.T) {
	store := params.Fixed(campestrini)
	s, err := NewLiquids(store, thermo.Model{Liquid: "ideal"}, []string{"ethane", "methane", "neopentane"})
	if err != nil {
		t.Fatal(err)
	}
	crystal := Solid{2, solid.New(store, "neopentane")}
	s.SetT(200)
	state := State{T: 200, P: 1e5, X: []float64{0.2, 0.6, 0.2}}
	want := math.Exp(-3260 / thermo.R * (1/200.0 - 1/256.6))
	if _, ok := s.Freeze(crystal, &state, eos.Liquid, Composition); !ok || math.Abs(state.X[2]-want) > 1e-12 || math.Abs(state.X[1]/state.X[0]-3) > 1e-12 {
		t.Errorf("got %v, want %v in a solvent of 1 to 3", state.X, want)
	}
	s.SetT(260)
	state.T = 260
	if gap, ok := s.Freeze(crystal, &state, eos.Liquid, Composition); ok || gap <= 0 {
		t.Errorf("a solubility above the melting point: %v, gap %v", state.X, gap)
	}
}
