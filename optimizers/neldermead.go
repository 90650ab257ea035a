package optimizers

import (
	"math"
	"slices"
)

// NelderMead is the downhill simplex, scaled to each variable's range, with coefficients that
// adapt to the dimension (Gao and Han, 2012). Trial points are projected onto the bounds. It
// restarts with a fresh simplex until that gains nothing.
type NelderMead struct{}

func (NelderMead) begin(run *evaluator) (search, error) {
	return &localSearch{Descent: &descent{Point: run.Best.clone(), Simplex: &simplex{Step: wideSimplex}}}, nil
}

const (
	// The edges of a first simplex, in scales.
	wideSimplex   = 0.1
	narrowSimplex = 1e-3

	// rescueEvaluations, per variable, limit a simplex that follows least squares.
	rescueEvaluations = 150
)

type simplex struct {
	Step      float64
	Allowance int     // evaluations; 0 means no limit
	Vertices  []Point // best first; empty before each restart
	Restarts  int
	Base      Point // on which this simplex was built
	Used      int

	centroid, reflected, other Point
}

// iterate makes one move, keeps best up to date, and reports whether the search has ended.
func (s *simplex) iterate(p *probe, best *Point, rough bool) bool {
	if s.centroid.X == nil {
		scratch := p.run.points(3)
		s.centroid, s.reflected, s.other = scratch[0], scratch[1], scratch[2]
	}
	used := p.used
	if len(s.Vertices) == 0 {
		s.build(p, *best)
	} else {
		s.move(p)
	}
	s.Used += p.used - used
	if s.Vertices[0].Value < best.Value {
		best.set(s.Vertices[0])
	}
	if s.Allowance > 0 && s.Used >= s.Allowance {
		return true
	}
	valueTolerance, sizeTolerance := 1e-12, 1e-10
	if rough {
		valueTolerance, sizeTolerance = 1e-5, 1e-5
	}
	worst := s.Vertices[len(s.Vertices)-1]
	if gained(worst.Value, best.Value, valueTolerance) && !s.within(p.run, sizeTolerance) {
		return false
	}
	// Near a minimum of zero every gain is relatively large, so a restart must also have moved.
	paid := gained(s.Base.Value, best.Value, 100*valueTolerance) && p.run.distance(s.Base.X, best.X) > 100*sizeTolerance
	if !paid && (s.Restarts > 0 || s.Step == narrowSimplex) {
		return true
	}
	s.Vertices = s.Vertices[:0]
	s.Restarts++
	return false
}

// build makes a simplex on base. Restarts point it in alternate directions.
func (s *simplex) build(p *probe, base Point) {
	run := p.run
	s.Base, s.Vertices = base.clone(), run.points(run.size()+1)
	s.Vertices[0].set(base)
	for j, v := range base.X {
		step := s.Step * run.scale(j, v)
		if s.Restarts > 0 {
			step *= float64(1-2*((s.Restarts+j)%2)) / 4
		}
		if v+step > run.upper[j] || v+step < run.lower[j] {
			step = -step
		}
		vertex := &s.Vertices[j+1]
		copy(vertex.X, base.X)
		vertex.X[j] = run.clamp(j, v+step)
		vertex.Value = p.value(vertex.X)
	}
	slices.SortStableFunc(s.Vertices, byValue)
}

func (s *simplex) move(p *probe) {
	n := len(s.Vertices) - 1
	dimension := float64(max(n, 2))
	expansion, contraction, shrinkage := 1+2/dimension, 0.75-0.5/dimension, 1-1/dimension
	clear(s.centroid.X)
	for _, vertex := range s.Vertices[:n] {
		for j, v := range vertex.X {
			s.centroid.X[j] += v
		}
	}
	for j := range n {
		s.centroid.X[j] /= float64(n)
	}
	worst := s.Vertices[n]
	along(p, &s.reflected, s.centroid.X, worst.X, -1)
	switch reflected := s.reflected.Value; {
	case reflected < s.Vertices[0].Value:
		if along(p, &s.other, s.centroid.X, worst.X, -expansion); s.other.Value < reflected {
			s.replaceWorst(s.other)
		} else {
			s.replaceWorst(s.reflected)
		}
		return
	case reflected < s.Vertices[n-1].Value:
		s.replaceWorst(s.reflected)
		return
	case reflected < worst.Value:
		along(p, &s.other, s.centroid.X, worst.X, -contraction)
	default:
		along(p, &s.other, s.centroid.X, worst.X, contraction)
	}
	if s.other.Value < min(s.reflected.Value, worst.Value) {
		s.replaceWorst(s.other)
		return
	}
	for i := 1; i <= n; i++ {
		along(p, &s.Vertices[i], s.Vertices[0].X, s.Vertices[i].X, shrinkage)
	}
	slices.SortStableFunc(s.Vertices, byValue)
}

// along sets dst to the point that lies the fraction t of the way from a to b, and evaluates it.
func along(p *probe, dst *Point, a, b []float64, t float64) {
	for j := range a {
		dst.X[j] = p.run.clamp(j, a[j]+t*(b[j]-a[j]))
	}
	dst.Value = p.value(dst.X)
}

func (s *simplex) replaceWorst(with Point) {
	i := len(s.Vertices) - 1
	s.Vertices[i].set(with)
	for ; i > 0 && s.Vertices[i].Value < s.Vertices[i-1].Value; i-- {
		s.Vertices[i], s.Vertices[i-1] = s.Vertices[i-1], s.Vertices[i]
	}
}

// within reports whether no vertex is further than size, in scales, from the best.
func (s *simplex) within(run *evaluator, size float64) bool {
	for j, v := range s.Vertices[0].X {
		limit := max(size*run.scale(j, v), 1e-15*math.Abs(v))
		for _, vertex := range s.Vertices[1:] {
			if math.Abs(vertex.X[j]-v) > limit {
				return false
			}
		}
	}
	return true
}
