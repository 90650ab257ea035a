package suggest

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A measurement is the gradients of what it observes, each divided by its scatter, in whitened coordinates.
type measurement [][]float64

// knowledge is a root of the parameters' covariance, in the coordinates in which that starts as the identity.
// Updating the root, and not the covariance, keeps its precision when a measurement says very much.
type knowledge struct {
	root       [][]float64
	parameters [][]float64 // each one's gradient, times the root
}

func newKnowledge(parameters [][]float64) knowledge {
	k := knowledge{parameters: parameters}
	for i := range parameters[0] {
		k.root = append(k.root, make([]float64, len(parameters[0])))
		k.root[i][i] = 1
	}
	return k
}

// with returns the knowledge after some measurements, by Potter's update.
func (k knowledge) with(measurements ...measurement) knowledge {
	next := knowledge{clone(k.root), clone(k.parameters)}
	seen := make([]float64, len(k.root))
	for _, gradient := range slices.Concat(measurements...) {
		clear(seen)
		for i, row := range next.root {
			floats.AddScaled(seen, gradient[i], row)
		}
		total := 1 + floats.Dot(seen, seen)
		for _, row := range slices.Concat(next.root, next.parameters) {
			floats.AddScaled(row, -floats.Dot(row, seen)/(total+math.Sqrt(total)), seen)
		}
	}
	return next
}

func clone(rows [][]float64) [][]float64 {
	copied := make([][]float64, len(rows))
	for i, row := range rows {
		copied[i] = slices.Clone(row)
	}
	return copied
}

func (k knowledge) stderr(parameter int) float64 { return floats.Norm(k.parameters[parameter], 2) }

// size returns the geometric mean of the standard errors, which no choice of units changes but by a factor.
func (k knowledge) size() float64 {
	sum := 0.0
	for i := range k.parameters {
		sum += math.Log(k.stderr(i))
	}
	return math.Exp(sum / float64(len(k.parameters)))
}

// choose returns count different measurements that together shrink size most, the most telling first. It adds
// the best in turn, and then exchanges each for a better one while that helps.
func choose(start knowledge, measurements []measurement, count int) []int {
	const mostRounds = 3
	best := func(kept, among []int) int {
		k, winner, smallest := start.with(picked(measurements, kept)...), -1, 0.0
		for _, i := range among {
			if size := k.with(measurements[i]).size(); !slices.Contains(kept, i) && (winner < 0 || size < smallest) {
				winner, smallest = i, size
			}
		}
		return winner
	}
	all := make([]int, len(measurements))
	for i := range all {
		all[i] = i
	}
	var chosen, ordered []int
	for range count {
		chosen = append(chosen, best(chosen, all))
	}
	for round, changed := 0, count > 1; changed && round < mostRounds; round++ {
		changed = false
		for i, old := range chosen {
			chosen[i] = best(slices.Delete(slices.Clone(chosen), i, i+1), all)
			changed = changed || chosen[i] != old
		}
	}
	for range count {
		ordered = append(ordered, best(ordered, chosen))
	}
	return ordered
}

func picked(measurements []measurement, indices []int) []measurement {
	var list []measurement
	for _, i := range indices {
		list = append(list, measurements[i])
	}
	return list
}
