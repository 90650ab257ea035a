package linear

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/thermofit/thermofit/objective"
)

// Stratum is observations that share a scatter: one quantity of one table, or the priors.
type Stratum struct {
	Table          int // -1 for the priors
	Quantity       string
	Residual, Loss string
	Count          int // of independent observations

	// Scatter is the standard deviation that would make least squares as precise as this loss is: for
	// squares, that of the residuals. It is NaN if the fit leaves no freedom to estimate it.
	Scatter float64
	Freedom float64 // of Scatter; infinite where stated uncertainties give it

	// ChiSquare is the reduced chi-square of sigma residuals under squares, and Tail the chance of one
	// at least as large. Both are NaN otherwise.
	ChiSquare, Tail float64

	members   []*Observation
	leverage  float64     // the members' sum
	curvature float64     // w E[ψ′]
	share     [][]float64 // its part of A, in the basis in which A is the identity
}

// Unlikely is the chance below which a chi-square contradicts the stated uncertainties.
const Unlikely = 0.01

// leastFreedom is what a stratum needs to estimate its own scatter.
const leastFreedom = 0.5

func (m *Model) stratify() {
	count := 0
	for i := range m.Observations {
		o := &m.Observations[i]
		quantity := ""
		if o.Table >= 0 {
			quantity = m.fit.Problem.Outputs(o.Table)[o.Output].Quantity
		}
		k := slices.IndexFunc(m.Strata, func(s *Stratum) bool { return s.Table == o.Table && s.Quantity == quantity })
		if k < 0 {
			s := &Stratum{Table: o.Table, Quantity: quantity}
			if o.Table >= 0 {
				s.Residual, s.Loss = m.fit.Problem.Scoring(o.Table, o.Output)
			}
			k, m.Strata = len(m.Strata), append(m.Strata, s)
		}
		o.Stratum = m.Strata[k]
		if o.Stratum.members = append(o.Stratum.members, o); !o.Dependent {
			o.Stratum.Count++
			count++
		}
	}
	for _, s := range m.Strata {
		s.leverage = float64(len(m.Variables)*s.Count) / float64(max(1, count))
	}
}

func (m *Model) measureStrata(e *objective.Evaluator) {
	for _, s := range m.Strata {
		s.ChiSquare, s.Tail, s.Freedom = math.NaN(), math.NaN(), float64(s.Count)-s.leverage
		if s.Table < 0 {
			s.curvature, s.Scatter, s.Freedom = 1, 1, math.Inf(1)
			continue
		}
		weight := cmp.Or(m.fit.Problem.Definition().Data[s.Table].Weight, 1)
		switch s.curvature = weight; {
		case s.Freedom < leastFreedom:
			s.Scatter = math.NaN()
		case s.Loss == "absolute":
			s.measureAbsolute(weight)
		default:
			s.measureSmooth(e, weight)
		}
		if s.Residual == "sigma" && s.Loss == "squares" {
			s.trustStated()
		}
	}
}

// measureSmooth follows Huber (1981, section 7.6), with his correction for small samples.
func (s *Stratum) measureSmooth(e *objective.Evaluator, weight float64) {
	squares, slopes := 0.0, make([]float64, len(s.members))
	for i, o := range s.members {
		influence := func(r float64) float64 {
			_, w := e.Loss(o.term, r)
			return r * w / weight
		}
		r, h := o.Residual, 1e-6*math.Abs(o.Residual)
		squares, slopes[i] = squares+influence(r)*influence(r), 1
		if s.Loss != "squares" && h > 0 {
			slopes[i] = (influence(r+h) - influence(r-h)) / (2 * h)
		}
	}
	mean, variance := stat.PopMeanVariance(slopes, nil)
	if !(mean > 0) {
		s.Scatter = math.NaN()
		return
	}
	// A fit draws as many residuals as it has parameters into the core of the loss. If it holds no
	// others, the scale is far below the scatter, and the loss is in effect the absolute one.
	if core := mean * float64(s.Count); core < s.leverage+1 && mean < 0.5 {
		s.Scatter = s.sparsity()
		s.curvature = weight * math.Sqrt(squares/s.Freedom) / cmp.Or(s.Scatter, 1)
		return
	}
	correction := 1.0
	if len(slopes) > 1 {
		correction += s.leverage / float64(s.Count) * variance / (mean * mean)
	}
	s.curvature, s.Scatter = weight*mean, correction*math.Sqrt(squares/s.Freedom)/mean
}

// measureAbsolute uses E[ψ′] = f(0), the residuals' density at zero, and E[ψ²] = 1/4.
func (s *Stratum) measureAbsolute(weight float64) {
	if s.Scatter = s.sparsity(); s.Scatter > 0 {
		s.curvature = weight / (2 * s.Scatter)
	}
}

// sparsity estimates 1/(2 f(0)) from the share of residuals that lie near zero, with a window that narrows
// as the cube root of their number. Those that the fit itself has made zero are left out.
func (s *Stratum) sparsity() float64 {
	sizes := make([]float64, len(s.members))
	for i, o := range s.members {
		sizes[i] = math.Abs(o.Residual)
	}
	slices.Sort(sizes)
	sizes = sizes[min(int(math.Round(s.leverage)), len(sizes)-1):]
	n := float64(len(sizes))
	rank := math.Ceil((n + 1) * min(0.6, 2/math.Cbrt(n)))
	rank = min(rank, n)
	return cmp.Or(sizes[int(rank)-1]*(n+1)/rank, stat.Mean(sizes, nil))
}

// trustStated takes the stated uncertainties at their word, unless the scatter is too large for that.
func (s *Stratum) trustStated() {
	if s.Freedom >= leastFreedom {
		s.ChiSquare = s.Scatter * s.Scatter
		s.Tail = distuv.ChiSquared{K: s.Freedom}.Survival(s.ChiSquare * s.Freedom)
	}
	if !(s.Tail < Unlikely) {
		s.Scatter, s.Freedom = 1, math.Inf(1)
	}
}

// borrowScatter gives a stratum that is too small for its own scatter that of one scored in the same way.
func (m *Model) borrowScatter() {
	for _, s := range m.Strata {
		for _, other := range m.Strata {
			if math.IsNaN(s.Scatter) && other.Scatter > 0 && other.Quantity == s.Quantity && other.Residual == s.Residual && other.Loss == s.Loss {
				s.Scatter, s.Freedom = other.Scatter, other.Freedom
			}
		}
	}
}
