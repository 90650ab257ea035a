package eos

import (
	"math"
	"testing"
)

func TestInverseCubeRoot(t *testing.T) {
	for x := 1e-300; x < 1e300; x *= 1.037 {
		if miss := math.Abs(inverseCubeRoot(x)*math.Cbrt(x) - 1); miss > 1e-15 { // a few roundings
			t.Fatalf("at %g the relative error is %g", x, miss)
		}
	}
}
