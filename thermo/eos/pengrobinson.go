package eos

import "math"

// pengRobinson is P = RT/(v - b) - a/(v² + 2bv - b²) with the 1976 m(ω) for every ω, and the
// constants as Campestrini et al. 2022 print them (equations 13 to 17). For non-polar fluids.
var pengRobinson = form{
	d1: 1 + math.Sqrt2, d2: 1 - math.Sqrt2,
	omegaA: 0.45724, omegaB: 0.07780,
	m:        func(omega float64) float64 { return 0.37464 + omega*(1.54226-0.26992*omega) },
	citation: "Peng and Robinson 1976, Ind. Eng. Chem. Fundam. 15:59 (equation of state)",
}
