package linear

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/thermofit/thermofit/objective"
)

// A function returns a new slice for each position, or nil where it has no value.
type function func(x []float64) []float64

// slope is a function's derivative along one variable.
type slope struct {
	values []float64 // nil if it could not be taken
	step   float64
	noise  float64 // estimated error, relative to the derivative's norm
}

// differentiate searches for the step at which rounding, solver noise and curvature together do least harm.
func differentiate(f function, x, centre []float64, j int, free objective.Free) slope {
	const goodEnough, stride, tries = 1e-8, 16, 6
	step := 2e-5 * math.Abs(x[j])
	if step == 0 {
		step = 2e-6 * min(1, free.Upper-free.Lower)
	}
	widest := (free.Upper - free.Lower) / 8
	best := difference(f, x, centre, j, free, min(step, widest))
	for _, factor := range []float64{stride, 1.0 / stride} {
		from, improved := best.step, false
		for try := 0; try < tries && best.noise > goodEnough && from*factor <= widest; try++ {
			from *= factor
			next := difference(f, x, centre, j, free, from)
			if next.noise < best.noise {
				best, improved = next, true
			} else if best.noise < lostInNoise {
				break
			}
		}
		if improved && best.noise < lostInNoise {
			break
		}
	}
	return best
}

// lostInNoise is the relative error at which a derivative counts as zero.
const lostInNoise = 0.02

// difference extrapolates from second-order differences at a step and at twice that (Richardson), whose
// disagreement estimates the error. They are central unless a bound or a missing value is in the way.
func difference(f function, x, centre []float64, j int, free objective.Free, step float64) slope {
	at := func(multiples ...float64) [][]float64 {
		var values [][]float64
		for _, multiple := range multiples {
			moved := slices.Clone(x)
			if moved[j] += multiple * step; moved[j] < free.Lower || moved[j] > free.Upper {
				return nil
			}
			value := f(moved)
			if value == nil {
				return nil
			}
			values = append(values, value)
		}
		return values
	}
	if v := at(2, -2, 1, -1); v != nil {
		return extrapolate(len(centre), step, func(i int) (near, far float64) {
			return (v[2][i] - v[3][i]) / 2, (v[0][i] - v[1][i]) / 4
		})
	}
	for _, side := range []float64{1, -1} {
		if v := at(4*side, 2*side, side); v != nil {
			return extrapolate(len(centre), step, func(i int) (near, far float64) {
				four, two, one := v[0][i]-centre[i], v[1][i]-centre[i], v[2][i]-centre[i]
				return side * (4*one - two) / 2, side * (4*two - four) / 4
			})
		}
	}
	return slope{step: step, noise: math.Inf(1)}
}

func extrapolate(n int, step float64, change func(i int) (near, far float64)) slope {
	s := slope{values: make([]float64, n), step: step, noise: 1}
	disagreement := 0.0
	for i := range s.values {
		near, far := change(i)
		s.values[i], disagreement = (4*near-far)/(3*step), math.Hypot(disagreement, (near-far)/step)
	}
	if size := floats.Norm(s.values, 2); size > 0 {
		s.noise = min(1, disagreement/size)
	}
	return s
}
