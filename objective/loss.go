package objective

import "math"

type lossShape int

const (
	squaresLoss lossShape = iota
	absoluteLoss
	huberLoss
	softL1Loss
	cauchyLoss
)

var lossNames = []string{"squares", "absolute", "huber", "soft-l1", "cauchy"}

// loss is what a residual r costs. The robust ones equal r² while |r| is well below scale, and
// beyond it grow as |r| (huber, soft-l1) or as ln |r| (cauchy).
type loss struct {
	shape lossShape
	scale float64
}

// at returns the loss, and its derivative with respect to r².
func (l loss) at(r float64) (value, weight float64) {
	size, s := math.Abs(r), l.scale
	switch l.shape {
	case absoluteLoss:
		return size, 0.5 / max(size, 1e-100)
	case huberLoss:
		if size > s {
			return s * (2*size - s), s / size
		}
	case softL1Loss:
		root := math.Sqrt(1 + r*r/(s*s))
		return 2 * r * r / (1 + root), 1 / root
	case cauchyLoss:
		z := r * r / (s * s)
		return s * s * math.Log1p(z), 1 / (1 + z)
	}
	return r * r, 1
}
