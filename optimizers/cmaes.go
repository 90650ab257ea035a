package optimizers

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// CMAES is the covariance matrix adaptation evolution strategy (Hansen, 2016, arXiv:1604.00772).
// It restarts with a doubled population until two runs in a row gain nothing. Samples beyond a
// bound are mirrored back inside.
type CMAES struct {
	Population  int // of the first run; default 2 (4 + 3 ln n) for n variables
	Generations int // of all runs together; default: until it converges or the budget is spent
}

func (c CMAES) begin(run *evaluator) (search, error) {
	if err := checkCounts(c, c.Population, c.Generations); err != nil {
		return nil, err
	}
	c.Population = max(cmp.Or(c.Population, 2*(4+int(3*math.Log(float64(run.size()))))), 4)
	run.expected = c.Population * min(100, cmp.Or(c.Generations, 100))
	return &cmaSearch{Options: c, Strategy: newStrategy(run, run.origin(), c.Population), Record: math.Inf(1)}, nil
}

type cmaSearch struct {
	Options    CMAES
	Strategy   *strategy
	Generation int
	Record     float64 // the best value of the runs that have ended
	Fruitless  int     // runs in a row that did not beat it
}

func (s *cmaSearch) advance(run *evaluator) status {
	s.Generation++
	if s.Strategy.generate(run) {
		end := s.Strategy.Best
		known := slices.ContainsFunc(run.Ends, func(p Point) bool { return run.distance(p.X, end.X) < 1e-6 })
		if s.Fruitless++; gained(s.Record, end.Value, 1e-6) && !known {
			s.Fruitless = 0
		}
		s.Record, run.Ends = min(s.Record, end.Value), append(run.Ends, end)
		s.Strategy = newStrategy(run, run.sample(run.random, 1)[0].X, min(2*s.Strategy.Population, 16*s.Options.Population))
	}
	return generationStatus("CMA-ES", s.Generation, s.Options.Generations, s.Fruitless == 2)
}

// A strategy is one run. Its variables are in widths of the box, from the box's corner.
type strategy struct {
	Population, Generation int
	Mean                   []float64
	Sigma                  float64
	Covariance             []float64   // by rows
	Axes                   [][]float64 // its eigenvectors
	Lengths                []float64   // the roots of its eigenvalues
	SigmaPath, Path        []float64
	Best                   Point
	Stall                  stall

	rates   rates
	samples []Point
	steps   [][]float64 // from the mean to each sample, over sigma
	ranking []int
	shift   []float64
}

// rates are the recombination weights and learning rates.
type rates struct {
	weights                               []float64
	mass                                  float64 // the effective number of parents
	sigma, damping, path, rankOne, rankMu float64
}

func newRates(variables, population int) rates {
	n, r := float64(variables), rates{weights: make([]float64, population/2)}
	for i := range r.weights {
		r.weights[i] = math.Log(float64(population+1) / float64(2*(i+1)))
	}
	floats.Scale(1/floats.Sum(r.weights), r.weights)
	r.mass = 1 / floats.Dot(r.weights, r.weights)
	r.sigma = (r.mass + 2) / (n + r.mass + 5)
	r.damping = 1 + 2*max(0, math.Sqrt((r.mass-1)/(n+1))-1) + r.sigma
	r.path = (4 + r.mass/n) / (n + 4 + 2*r.mass/n)
	r.rankOne = 2 / ((n+1.3)*(n+1.3) + r.mass)
	r.rankMu = min(1-r.rankOne, 2*(r.mass-2+1/r.mass)/((n+2)*(n+2)+r.mass))
	return r
}

func newStrategy(run *evaluator, from []float64, population int) *strategy {
	n := run.size()
	s := &strategy{Population: population, Mean: make([]float64, n), Sigma: 0.25, Covariance: make([]float64, n*n),
		Axes: matrix(n, n), Lengths: make([]float64, n), SigmaPath: make([]float64, n), Path: make([]float64, n),
		Best: Point{from, math.Inf(1)}}
	for j, v := range from {
		s.Mean[j] = (v - run.corner[j]) / run.width[j]
		s.Covariance[j*n+j], s.Axes[j][j], s.Lengths[j] = 1, 1, 1
	}
	return s
}

// generate makes one generation, and reports whether the run has ended.
func (s *strategy) generate(run *evaluator) bool {
	n := run.size()
	if s.samples == nil {
		s.rates, s.samples, s.steps = newRates(n, s.Population), run.points(s.Population), matrix(s.Population, n)
		s.ranking, s.shift = make([]int, s.Population), make([]float64, n)
	}
	s.Generation++
	for i, step := range s.steps {
		clear(step)
		for k, axis := range s.Axes {
			floats.AddScaled(step, s.Lengths[k]*run.random.NormFloat64(), axis)
		}
		for j, d := range step {
			s.samples[i].X[j] = run.mirror(j, run.corner[j]+run.width[j]*(s.Mean[j]+s.Sigma*d))
		}
		s.ranking[i] = i
	}
	run.evaluate(s.samples)
	slices.SortFunc(s.ranking, func(a, b int) int { return byValue(s.samples[a], s.samples[b]) })
	best, worst := s.samples[s.ranking[0]], s.samples[s.ranking[s.Population-1]]
	if best.Value < s.Best.Value {
		s.Best.set(best)
	}
	s.adapt()
	if s.Generation%(1+n/5) == 0 && !s.decompose() {
		return true
	}
	idle := s.Stall.update(s.Best.Value, 1e-9)
	spread := s.Sigma * slices.Max(s.Lengths)
	return !gained(worst.Value, best.Value, 1e-10) && idle >= 10 || !(spread > 1e-11 && spread < 1e100) || idle >= 100+20*n
}

// adapt moves the mean, and learns the step size and the covariance from the ranked steps.
func (s *strategy) adapt() {
	r, n := s.rates, len(s.Mean)
	clear(s.shift)
	for rank, weight := range r.weights {
		floats.AddScaled(s.shift, weight, s.steps[s.ranking[rank]])
	}
	floats.AddScaled(s.Mean, s.Sigma, s.shift)

	floats.Scale(1-r.sigma, s.SigmaPath)
	for k, axis := range s.Axes {
		floats.AddScaled(s.SigmaPath, math.Sqrt(r.sigma*(2-r.sigma)*r.mass)*floats.Dot(axis, s.shift)/s.Lengths[k], axis)
	}
	dimension := float64(n)
	expected := math.Sqrt(dimension) * (1 - 1/(4*dimension) + 1/(21*dimension*dimension))
	length := floats.Norm(s.SigmaPath, 2) / expected
	s.Sigma *= math.Exp(min(1, r.sigma/r.damping*(length-1)))

	floats.Scale(1-r.path, s.Path)
	kept := 1 - r.rankOne - r.rankMu
	if length < (1.4+2/(dimension+1))*math.Sqrt(1-math.Pow(1-r.sigma, float64(2*s.Generation))) {
		floats.AddScaled(s.Path, math.Sqrt(r.path*(2-r.path)*r.mass), s.shift)
	} else {
		kept += r.rankOne * r.path * (2 - r.path)
	}
	for j := range n {
		row := s.Covariance[j*n : (j+1)*n]
		floats.Scale(kept, row)
		floats.AddScaled(row, r.rankOne*s.Path[j], s.Path)
		for rank, weight := range r.weights {
			step := s.steps[s.ranking[rank]]
			floats.AddScaled(row, r.rankMu*weight*step[j], step)
		}
	}
}

// decompose updates the axes, and reports whether the covariance is still positive definite.
func (s *strategy) decompose() bool {
	n := len(s.Mean)
	var eigen mat.EigenSym
	if math.IsInf(finite(floats.Sum(s.Covariance)), 1) || !eigen.Factorize(mat.NewSymDense(n, s.Covariance), true) {
		return false
	}
	values, vectors := eigen.RawValues(), eigen.RawQ()
	for k, value := range values {
		s.Lengths[k] = math.Sqrt(value)
		mat.Col(s.Axes[k], k, vectors)
	}
	return values[0] > 1e-16*values[n-1]
}

// mirror reflects v at the bounds of variable j until it lies within them.
func (s *space) mirror(j int, v float64) float64 {
	lower, upper := s.lower[j], s.upper[j]
	switch {
	case v >= lower && v <= upper:
	case s.bounded(j):
		v = lower + math.Abs(math.Remainder(v-lower, 2*s.width[j]))
	case v < lower:
		v = 2*lower - v
	default:
		v = 2*upper - v
	}
	return s.clamp(j, v)
}
