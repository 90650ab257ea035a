package objective

import "math"

type residualForm int

const (
	absoluteResidual residualForm = iota
	relativeResidual
	logResidual
	sigmaResidual
)

var residualNames = []string{"absolute", "relative", "log", "sigma"}

func defaultResidual(kind, quantity string) residualForm {
	if kind != "formula" && (quantity == "P" || quantity == "rho") {
		return relativeResidual
	}
	return absoluteResidual
}

// of returns calculated minus measured in this form. A mole fraction of exactly zero has no
// relative error, and keeps its absolute one.
func (form residualForm) of(calculated, measured, sigma float64) float64 {
	switch {
	case form == sigmaResidual:
		return (calculated - measured) / sigma
	case form == absoluteResidual || measured == 0:
		return calculated - measured
	case form == logResidual:
		return math.Log(calculated / measured)
	}
	return (calculated - measured) / math.Abs(measured)
}

// An unsolved point must cost more than any solved one. So a residual, in units of the measured
// quantity's own size, is left as it is up to ceiling, and beyond that squeezed in below twice that;
// an unsolved point's lies between two and three times ceiling, and falls with its gap.
const ceiling = 1e4

func squeeze(r, limit float64) float64 {
	if math.Abs(r) <= limit {
		return r
	}
	return math.Copysign(limit*(2-1/(1+math.Log(math.Abs(r)/limit))), r)
}

func penalty(gap, limit float64) float64 {
	if !(gap >= 0) {
		return 3 * limit
	}
	return limit * (3 - 1/(1+gap))
}
