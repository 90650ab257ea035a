package eos

import "math"

// soaveRedlichKwong is P = RT/(v - b) - a/(v (v + b)), with the constants that put its critical
// point at Tc and Pc, and Soave's m(ω) as the thermo library has it. For non-polar fluids.
var soaveRedlichKwong = form{
	d1: 1, d2: 0,
	omegaA: 1 / (9 * (math.Cbrt(2) - 1)), omegaB: (math.Cbrt(2) - 1) / 3,
	m:        func(omega float64) float64 { return 0.480 + omega*(1.574-0.176*omega) },
	citation: "Soave 1972, Chem. Eng. Sci. 27:1197 (equation of state)",
}
