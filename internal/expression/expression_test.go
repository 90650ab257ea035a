package expression

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

func scope(name, index string) (Variable, error) {
	switch name + index {
	case "x":
		return Variable{Number: new(2.0)}, nil
	case "wMEG", "mole fraction":
		percent := 35.0
		return Variable{Number: new(percent * 0.01)}, nil
	case "source":
		return Variable{Text: new("Ng 1985")}, nil
	}
	return Variable{}, fmt.Errorf("no %s", name)
}

func TestNumber(t *testing.T) {
	for text, want := range map[string]float64{
		"1/2": 0.5, "2^3^2": 512, "-2^2": -4, "x**3 - x": 6, "10000000000*10000000000": 1e20, "x^-.5": math.Sqrt(0.5),
		"exp(log(x))": 2, "4*atan(1)": math.Pi, "max(x, 3) + abs(-1)": 4, "x > 1 ? 5 : 6": 5, `100*"mole fraction"`: 35, "7 % x": 1,
	} {
		value, err := Number(text, scope)
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if math.Abs(value()/want-1) > 1e-15 { // a few roundings
			t.Errorf("%s = %g, want %g", text, value(), want)
		}
	}
}

func TestCondition(t *testing.T) {
	for text, want := range map[string]bool{
		`source == "Ng 1985" and x <= 2`: true, `source in ["a", "Ng 1985"]`: true, `source not in ["Ng 1985"]`: false,
		`w["MEG"] <= 0.35`: true, `w["MEG"] > 0.35`: false, `1 < x < 3`: true, `not (x in [1, 2])`: false, `x == "2.0"`: true,
		`source startsWith "Ng" || false`: true, `source != "http://a"`: true,
	} {
		holds, err := Condition(text, scope)
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if holds() != want {
			t.Errorf("%s is %v", text, !want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"1 // 2": "comment", "now()": "no function now", "y": "no y", "source + 1": "is text", "exp(1, 2)": "one argument",
		"1 +": "character", "1..9": "not a number", strings.Repeat("(", MaxLength+1): "longer than",
	} {
		if _, err := Number(text, scope); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20s: got %v, want %q", text, err, want)
		}
	}
}

func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"x*(1-exp(-x))", `x > 1 ? w["MEG"] : 2`, "", "x[", "'", "-!x"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		value, err := Number(text, scope)
		if err != nil {
			return
		}
		if first, second := value(), value(); math.Float64bits(first) != math.Float64bits(second) {
			t.Errorf("%q changes its value", text)
		}
	})
}
