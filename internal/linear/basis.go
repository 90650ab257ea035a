package linear

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

// basis splits the variables' space into the directions that the data fix and those that they do not.
type basis struct {
	scales []float64   // of the variables, which give the Jacobian's columns unit length
	fixed  [][]float64 // steps along which A is the identity
	loose  [][]float64 // steps, of unit scaled length, that change no residual
	cutoff float64     // the singular value below which a direction is loose
}

// decompose takes the singular values of the weighted Jacobian, and from them the leverages.
func (m *Model) decompose() {
	p := len(m.Variables)
	weighted := mat.NewDense(max(p, len(m.Observations)), p, nil)
	for i, o := range m.Observations {
		floats.ScaleTo(weighted.RawRowView(i), math.Sqrt(o.Stratum.curvature), o.Gradient)
	}
	m.basis = basis{scales: make([]float64, p), cutoff: min(max(1e-8, 3*m.noise), 1e-3)}
	for j := range p {
		column := weighted.ColView(j).(*mat.VecDense)
		if length := mat.Norm(column, 2); length > 0 {
			m.scales[j] = 1 / length
			column.ScaleVec(m.scales[j], column)
		} else {
			m.scales[j] = max(1, math.Abs(m.Variables[j]))
		}
	}
	var svd mat.SVD
	directions, singular := mat.NewDense(p, p, nil), make([]float64, p)
	if svd.Factorize(weighted, mat.SVDThinV) {
		svd.VTo(directions)
		svd.Values(singular)
	} else {
		for j := range p {
			directions.Set(j, j, 1)
		}
	}
	for k, value := range singular {
		step := mat.Col(nil, k, directions)
		if floats.Mul(step, m.scales); value > m.cutoff {
			floats.Scale(1/value, step)
			m.fixed = append(m.fixed, step)
		} else {
			m.loose = append(m.loose, step)
		}
	}
	m.shareOut()
}

func (m *Model) shareOut() {
	u := make([]float64, m.Rank())
	for _, s := range m.Strata {
		s.leverage, s.share = 0, zeros(m.Rank(), m.Rank())
		for _, o := range s.members {
			for k, step := range m.fixed {
				u[k] = floats.Dot(step, o.Gradient)
			}
			for k, row := range s.share {
				floats.AddScaled(row, s.curvature*u[k], u)
			}
			o.Leverage = s.curvature * floats.Dot(u, u)
			s.leverage += o.Leverage
		}
	}
}

// Rank returns how many combinations of the parameters the data fix.
func (m *Model) Rank() int { return len(m.fixed) }

// Fixes reports whether the data say anything about a function with this gradient.
func (m *Model) Fixes(gradient []float64) bool {
	scaled := floats.MulTo(make([]float64, len(gradient)), gradient, m.scales)
	limit := max(1e-4, 30*m.cutoff) * floats.Norm(scaled, 2)
	for _, step := range m.loose {
		if !(math.Abs(floats.Dot(step, gradient)) <= limit) {
			return false
		}
	}
	return true
}

// Coordinates returns a gradient in the basis in which A is the identity. With all, the loose directions
// follow, as if they were only just fixed.
func (m *Model) Coordinates(gradient []float64, all bool) []float64 {
	var u []float64
	for _, step := range m.fixed {
		u = append(u, floats.Dot(step, gradient))
	}
	for i := 0; all && i < len(m.loose); i++ {
		u = append(u, floats.Dot(m.loose[i], gradient)/m.cutoff)
	}
	return u
}

// Stiffness returns the curvature of the objective along a step of the variables: stepᵀ A step.
func (m *Model) Stiffness(step []float64) float64 {
	sum := 0.0
	for _, o := range m.Observations {
		change := floats.Dot(o.Gradient, step)
		sum += o.Stratum.curvature * change * change
	}
	return sum
}

// Precision is how well a function of the parameters is known. Its numbers are NaN if it depends on
// observations of unknown scatter.
type Precision struct {
	Stderr   float64
	Quantile float64 // Student's t for 95 %, at Satterthwaite's degrees of freedom
	Rise     float64 // of the objective, when the function is moved by one standard error and the rest refitted
}

// HalfWidth returns that of the 95 % interval.
func (p Precision) HalfWidth() float64 { return p.Quantile * p.Stderr }

// Precision returns that of a function with this gradient, in the directions that the data fix.
func (m *Model) Precision(gradient []float64) Precision {
	return m.precision(m.Coordinates(gradient, false))
}

func (m *Model) precision(u []float64) Precision {
	variance, doubt := 0.0, 0.0
	for _, s := range m.Strata {
		part := s.part(u, u)
		variance += part
		if part != 0 {
			doubt += part * part / s.Freedom
		}
	}
	return Precision{math.Sqrt(variance), Quantile(variance * variance / doubt), variance / floats.Dot(u, u)}
}

// Covariance returns that of two functions with these gradients.
func (m *Model) Covariance(a, b []float64) float64 {
	u, v, sum := m.Coordinates(a, false), m.Coordinates(b, false), 0.0
	for _, s := range m.Strata {
		sum += s.part(u, v)
	}
	return sum
}

// part returns what the stratum's scatter adds to a covariance.
func (s *Stratum) part(u, v []float64) float64 {
	sum := 0.0
	for k, row := range s.share {
		sum += u[k] * floats.Dot(row, v)
	}
	if math.IsNaN(s.Scatter) && math.Abs(sum) <= 1e-9*floats.Norm(u, 2)*floats.Norm(v, 2) {
		return 0
	}
	return s.curvature * s.Scatter * s.Scatter * sum
}

// Quantile returns Student's t for a two-sided 95 % interval.
func Quantile(freedom float64) float64 {
	switch {
	case math.IsNaN(freedom):
		return freedom
	case freedom > 1e6:
		return distuv.UnitNormal.Quantile(0.975)
	}
	return distuv.StudentsT{Sigma: 1, Nu: max(1, freedom)}.Quantile(0.975)
}

// Tolerance returns how far the objective can rise within the 95 % interval of a typical function of the
// parameters. It is NaN if the scatter is unknown.
func (m *Model) Tolerance() float64 {
	sum := 0.0
	for k := range m.fixed {
		u := make([]float64, m.Rank())
		u[k] = 1
		if p := m.precision(u); p.Stderr != 0 {
			sum += p.HalfWidth() * p.HalfWidth()
		}
	}
	return sum / float64(m.Rank())
}
