package optimizers

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// A space holds the variables that can move. Methods see only these.
type space struct {
	index        []int // of each among the problem's variables
	lower, upper []float64
	start        []float64 // NaN where there is none

	// Populations are drawn from the box [corner, corner+width]: the bounds, or a region around
	// the start where a bound is missing. Searches may leave the box, but never the bounds.
	corner, width []float64
}

func newSpace(p Problem) (space, error) {
	var s space
	switch n := len(p.Lower); {
	case p.NewObjective == nil:
		return s, errors.New("the problem has no objective")
	case len(p.Upper) != n || len(p.Start) != 0 && len(p.Start) != n:
		return s, fmt.Errorf("the problem has %d lower bounds, %d upper bounds and %d start values", n, len(p.Upper), len(p.Start))
	}
	for j, lower := range p.Lower {
		upper, start := p.Upper[j], math.NaN()
		if len(p.Start) > 0 {
			start = p.Start[j]
		}
		switch {
		case !(lower <= upper) || math.IsInf(lower, 1) || math.IsInf(upper, -1):
			return s, fmt.Errorf("variable %d: no number lies between the bounds %g and %g", j, lower, upper)
		case start < lower || start > upper || math.IsInf(start, 0):
			return s, fmt.Errorf("variable %d: the start %g is not within the bounds %g and %g", j, start, lower, upper)
		case math.IsInf(upper-lower, 1) && math.IsNaN(start):
			return s, fmt.Errorf("variable %d needs a start or two finite bounds", j)
		case lower < upper:
			s.add(j, lower, upper, start)
		}
	}
	return s, nil
}

func (s *space) add(index int, lower, upper, start float64) {
	from, to := lower, upper
	if math.IsInf(upper-lower, 1) {
		reach := 1.5 * math.Abs(start)
		if reach == 0 {
			reach = 1
		}
		from, to = max(lower, start-reach), min(upper, start+reach)
	}
	s.index = append(s.index, index)
	s.lower, s.upper, s.start = append(s.lower, lower), append(s.upper, upper), append(s.start, start)
	s.corner, s.width = append(s.corner, from), append(s.width, to-from)
}

func (s *space) size() int { return len(s.index) }

// expand writes the moving variables x into a vector of all the problem's variables.
func (s *space) expand(whole, x []float64) {
	for j, i := range s.index {
		whole[i] = x[j]
	}
}

func (s *space) bounded(j int) bool { return !math.IsInf(s.upper[j]-s.lower[j], 1) }

func (s *space) hasWholeStart() bool { return !slices.ContainsFunc(s.start, math.IsNaN) }

// origin is the start, with the middle of the range for each variable that has none.
func (s *space) origin() []float64 {
	x := slices.Clone(s.start)
	for j := range x {
		if math.IsNaN(x[j]) {
			x[j] = s.corner[j] + s.width[j]/2
		}
	}
	return x
}

// clamp returns the finite value nearest to v that variable j may take.
func (s *space) clamp(j int, v float64) float64 {
	const largest = 1e300
	switch {
	case v <= s.lower[j]:
		return s.lower[j]
	case v >= s.upper[j]:
		return s.upper[j]
	case math.Abs(v) <= largest:
		return v
	case math.IsNaN(v):
		return s.corner[j]
	}
	return min(max(math.Copysign(largest, v), s.lower[j]), s.upper[j])
}

// scale is the size of a large move of variable j from the value v.
func (s *space) scale(j int, v float64) float64 {
	if s.bounded(j) {
		return s.width[j]
	}
	return max(math.Abs(v), s.width[j]/3)
}

// distance is the largest difference between two points in any variable, in scales.
func (s *space) distance(a, b []float64) float64 {
	var largest float64
	for j := range a {
		largest = max(largest, math.Abs(a[j]-b[j])/s.scale(j, a[j]))
	}
	return largest
}

// distinct appends to kept up to count finite candidates, in order, that are further than
// radius from all kept before them.
func (s *space) distinct(kept, candidates []Point, count int, radius float64) []Point {
	count += len(kept)
	for _, c := range candidates {
		near := func(p Point) bool { return s.distance(p.X, c.X) <= radius }
		if len(kept) < count && !math.IsInf(c.Value, 1) && !slices.ContainsFunc(kept, near) {
			kept = append(kept, c)
		}
	}
	return kept
}

// points allocates count points in one block.
func (s *space) points(count int) []Point {
	n := s.size()
	block, points := make([]float64, count*n), make([]Point, count)
	for i := range points {
		points[i] = Point{block[i*n : (i+1)*n : (i+1)*n], math.Inf(1)}
	}
	return points
}

// sample returns a Latin hypercube over the box.
func (s *space) sample(random *rand.Rand, count int) []Point {
	points := s.points(count)
	for j := range s.size() {
		for i, stratum := range random.Perm(count) {
			points[i].X[j] = s.clamp(j, s.corner[j]+s.width[j]*((float64(stratum)+random.Float64())/float64(count)))
		}
	}
	return points
}

// pin gives x the start values of the variables that have one.
func (s *space) pin(x []float64) {
	for j, v := range s.start {
		if !math.IsNaN(v) {
			x[j] = v
		}
	}
}
