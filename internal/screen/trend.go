package screen

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// cloud is values at positions, of which any can be estimated from its neighbours.
type cloud struct {
	positions [][]float64 // each coordinate scaled to a range of one
	values    []float64
	classes   []string // only points of one class are neighbours
}

// estimate is what a point's neighbours say of its value.
type estimate struct {
	value      float64
	inflation  float64 // the standard deviation of the point's difference from it, in units of one point's scatter
	neighbours []int   // nil if there are too few
	terms      int
	scatter    float64 // of the neighbours about their trend
}

// nearest returns up to count of the reference points that are admitted, nearest first.
func (c cloud) nearest(point int, reference []int, count int, admit func(int) bool) []int {
	found, distances := make([]int, 0, count+1), make([]float64, 0, count+1)
	for _, other := range reference {
		distance := 0.0
		for j, x := range c.positions[other] {
			distance += (x - c.positions[point][j]) * (x - c.positions[point][j])
		}
		if len(found) == count && distance >= distances[count-1] || other == point || c.classes[other] != c.classes[point] || !admit(other) {
			continue
		}
		at, _ := slices.BinarySearch(distances, distance)
		found, distances = slices.Insert(found, at, other), slices.Insert(distances, at, distance)
		found, distances = found[:min(count, len(found))], distances[:min(count, len(found))]
	}
	return found
}

// estimate fits the neighbours with a constant, a plane or a paraboloid, as their number allows: by least
// squares, or if resistant by least absolute deviations.
func (c cloud) estimate(point int, reference []int, resistant bool, admit func(int) bool) estimate {
	const fewest = 3
	dimensions := len(c.positions[point])
	neighbours := c.nearest(point, reference, min(12+6*dimensions, 60), admit)
	if len(neighbours) < fewest {
		return estimate{}
	}
	design := c.design(point, neighbours)
	terms := len(design[0])
	weights := slices.Repeat([]float64{1}, len(neighbours))
	coefficients, variance := c.regress(design, neighbours, weights)
	for round := 0; resistant && round < 12; round++ {
		for i, row := range design {
			weights[i] = math.Abs(c.values[neighbours[i]] - floats.Dot(row, coefficients))
		}
		typical := floats.Sum(weights) / float64(len(weights))
		if typical == 0 {
			break
		}
		for i, size := range weights {
			weights[i] = typical / max(size, 0.02*typical)
		}
		coefficients, _ = c.regress(design, neighbours, weights)
	}
	squares := 0.0
	for i, row := range design {
		squares += math.Pow(c.values[neighbours[i]]-floats.Dot(row, coefficients), 2)
	}
	return estimate{coefficients[0], math.Sqrt(1 + variance), neighbours, terms, math.Sqrt(squares / float64(len(neighbours)-terms))}
}

// design returns each neighbour's terms: 1, its offsets from the point and perhaps their squares.
func (c cloud) design(point int, neighbours []int) [][]float64 {
	design := make([][]float64, len(neighbours))
	for i := range design {
		design[i] = []float64{1}
	}
	var offsets [][]float64
	for j, centre := range c.positions[point] {
		offset := make([]float64, len(neighbours))
		for i, other := range neighbours {
			offset[i] = c.positions[other][j] - centre
		}
		if reach := floats.Norm(offset, math.Inf(1)); reach > 0 {
			floats.Scale(1/reach, offset)
			offsets = append(offsets, offset)
		}
	}
	for power := 1; power <= 2 && len(neighbours) >= 2*(1+power*len(offsets)); power++ {
		for _, offset := range offsets {
			for i, x := range offset {
				design[i] = append(design[i], math.Pow(x, float64(power)))
			}
		}
	}
	return design
}

// regress returns the coefficients, and the variance of the first for unit scatter. A slight ridge keeps
// collinear terms harmless.
func (c cloud) regress(design [][]float64, neighbours []int, weights []float64) (coefficients []float64, variance float64) {
	terms := len(design[0])
	normal, right := make([]float64, terms*terms), mat.NewDense(terms, 2, nil)
	for i, row := range design {
		for j, x := range row {
			floats.AddScaled(normal[j*terms:(j+1)*terms], weights[i]*x, row)
			right.Set(j, 0, right.At(j, 0)+weights[i]*x*c.values[neighbours[i]])
		}
	}
	for j := 1; j < terms; j++ {
		normal[j*terms+j] += 1e-6 * normal[0]
	}
	right.Set(0, 1, 1)
	var cholesky mat.Cholesky
	if !cholesky.Factorize(mat.NewSymDense(terms, normal)) || cholesky.SolveTo(right, right) != nil {
		return make([]float64, terms), math.Inf(1)
	}
	return mat.Col(nil, 0, right), right.At(0, 1)
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// spread estimates a normal standard deviation about zero from the median size.
func spread(values []float64) float64 {
	const quartile = 0.6745 // of the unit normal distribution
	sizes := make([]float64, len(values))
	for i, value := range values {
		sizes[i] = math.Abs(value)
	}
	return median(sizes) / quartile
}

// thinned returns at most a thousand of the points, evenly chosen, which keeps the search for neighbours linear.
func thinned(points []int) []int {
	const most = 1000
	if len(points) <= most {
		return points
	}
	kept := make([]int, most)
	for i := range kept {
		kept[i] = points[i*len(points)/most]
	}
	return kept
}
