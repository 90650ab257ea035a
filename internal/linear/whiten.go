package linear

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Whitening gives gradients in coordinates in which the parameters' errors are independent and of size one.
// The length of a function's gradient is then its standard error, and a new measurement of a stratum
// observes its gradient times the errors, plus noise of the stratum's scatter.
type Whitening struct {
	// Scaled is false if the scatter is unknown. Lengths then have meaning only in relation to each other.
	Scaled bool

	model *Model
	root  *mat.TriDense // of B, where A is the identity; nil if not Scaled
	size  float64       // its typical element
}

// Whiten returns the model's whitening.
func (m *Model) Whiten() Whitening {
	w, rank := Whitening{model: m, size: 1}, m.Rank()
	if rank == 0 {
		return w
	}
	scatter := make([]float64, rank*rank)
	for _, s := range m.Strata {
		for k, row := range s.share {
			floats.AddScaled(scatter[k*rank:(k+1)*rank], s.curvature*s.Scatter*s.Scatter, row)
		}
	}
	var cholesky mat.Cholesky
	if b := mat.NewSymDense(rank, scatter); !floats.HasNaN(scatter) && cholesky.Factorize(b) {
		w.Scaled, w.root, w.size = true, &mat.TriDense{}, math.Sqrt(mat.Trace(b)/float64(rank))
		cholesky.UTo(w.root)
	}
	return w
}

// Of returns a gradient's coordinates. A direction that the data leave free counts as known very badly.
func (w Whitening) Of(gradient []float64) []float64 {
	const veryBadly = 1e5
	z := w.model.Coordinates(gradient, false)
	if w.Scaled {
		vector := mat.NewVecDense(len(z), z)
		vector.MulVec(w.root, vector)
	}
	free := !w.model.Fixes(gradient)
	for _, step := range w.model.loose {
		if z = append(z, 0); free {
			z[len(z)-1] = veryBadly * w.size * floats.Dot(step, gradient)
		}
	}
	return z
}

// Noise returns the scatter of a new residual in a stratum, on the scale of Of.
func (w Whitening) Noise(s *Stratum) float64 {
	if w.Scaled {
		return s.Scatter
	}
	return 1 / math.Sqrt(s.curvature)
}
