package diagram

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/thermofit/thermofit/thermo/params"
)

// sample is a measured row of a binary. Y is the second liquid in an lle row.
type sample struct {
	Point
	kind    string
	heldOut bool
}

func (s sample) temperature() float64 { return s.T }

func (s sample) pressure() float64 { return s.P }

func rangeOf(samples []sample, value func(sample) float64) (r params.Range) {
	for _, s := range samples {
		if v := value(s); v > 0 {
			r = params.Range{Min: min(cmp.Or(r.Min, v), v), Max: max(r.Max, v)}
		}
	}
	return r
}

// slice is an isotherm, or else an isobar, with the rows measured on it.
type slice struct {
	T, P    float64
	samples []sample
}

func (s slice) String() string {
	if s.T > 0 {
		return fmt.Sprintf("%.6g K", s.T)
	}
	return pressureText(s.P)
}

// Rows lie on an isotherm or an isobar if they are this close to it.
const (
	nearT = 0.5  // K
	nearP = 0.01 // relative
)

func isothermOf(samples []sample, T float64) slice {
	return slice{T: T, samples: slices.DeleteFunc(slices.Clone(samples), func(s sample) bool { return !(math.Abs(s.T-T) <= nearT) || math.IsNaN(s.P) })}
}

// isobarOf takes in the rows of liquids and solids that state no pressure, which matters little to them.
func isobarOf(samples []sample, P float64) slice {
	return slice{P: P, samples: slices.DeleteFunc(slices.Clone(samples), func(s sample) bool { return math.Abs(s.P/P-1) > nearP })}
}

// mostSlices limits how many isotherms or isobars are drawn unasked.
const mostSlices = 8

// clusters returns the mean of each run of three or more close values, for the best-filled runs.
func clusters(samples []sample, value func(sample) float64, width func(float64) float64) []float64 {
	var values []float64
	for _, s := range samples {
		if v := value(s); v > 0 {
			values = append(values, v)
		}
	}
	slices.Sort(values)
	var runs [][]float64
	for len(values) > 0 {
		n := 1
		for n < len(values) && values[n]-values[0] <= width(values[0]) {
			n++
		}
		if n >= 3 {
			runs = append(runs, values[:n])
		}
		values = values[n:]
	}
	slices.SortStableFunc(runs, func(a, b []float64) int { return len(b) - len(a) })
	var means []float64
	for _, run := range runs[:min(len(runs), mostSlices)] {
		sum := 0.0
		for _, v := range run {
			sum += v
		}
		means = append(means, sum/float64(len(run)))
	}
	slices.Sort(means)
	return means
}

func isotherms(samples []sample) (found []slice) {
	for _, T := range clusters(samples, sample.temperature, func(float64) float64 { return nearT }) {
		if s := isothermOf(samples, math.Round(T*100)/100); len(s.samples) > 0 {
			if pressures := rangeOf(s.samples, sample.pressure); pressures.Max > pressures.Min*(1+2*nearP) {
				found = append(found, s)
			}
		}
	}
	return found
}

func isobars(samples []sample) (found []slice) {
	for _, P := range clusters(samples, sample.pressure, func(P float64) float64 { return nearP * P }) {
		s := isobarOf(samples, P)
		if temperatures := rangeOf(s.samples, sample.temperature); temperatures.Max-temperatures.Min > 2*nearT {
			found = append(found, s)
		}
	}
	return found
}

func covered(found []slice) (rows int) {
	for _, s := range found {
		rows += len(s.samples)
	}
	return rows
}

// median returns the middle of the values above zero, or fallback.
func median(samples []sample, value func(sample) float64, fallback float64) float64 {
	var values []float64
	for _, s := range samples {
		if v := value(s); v > 0 {
			values = append(values, v)
		}
	}
	if slices.Sort(values); len(values) == 0 {
		return fallback
	}
	return values[len(values)/2]
}

// addSamples adds each measured composition as a point of its own.
func addSamples(d *Diagram, samples []sample) {
	byName := map[string][]Point{}
	var names []string
	for _, s := range samples {
		for i, x := range [2]float64{s.X, s.Y} {
			name := "measured liquid"
			if i == 1 && s.kind != "lle" {
				name = "measured vapour"
			}
			if s.kind == "solid" {
				name += " beside solid"
			}
			if s.heldOut {
				name += ", held out"
			}
			if math.IsNaN(x) {
				continue
			} else if byName[name] == nil {
				names = append(names, name)
			}
			byName[name] = append(byName[name], Point{s.T, s.P, x, none})
		}
	}
	slices.Sort(names)
	for _, name := range names {
		d.add(name, Measured, byName[name]...)
	}
}
