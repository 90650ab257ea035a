package hydrate

import "math"

const (
	expBits  = 8
	expSteps = 1 << expBits
)

var powersOfTwo = func() (powers [expSteps]uint64) {
	for i := range powers {
		powers[i] = math.Float64bits(math.Exp2(float64(i) / expSteps))
	}
	return powers
}()

// exp is math.Exp to within 1e-13, in about a third of the time. The cell integrals and the
// Langmuir constants spend half of theirs here.
func exp(x float64) float64 {
	if !(x > -700 && x < 700) {
		return math.Exp(x)
	}
	// x = steps·ln 2/expSteps + r. Adding the shifter rounds, and leaves steps in the low bits.
	const shifter = 3 << 51
	shifted := float64(x*(expSteps/math.Ln2)) + shifter
	steps := math.Float64bits(shifted)
	r := x - (shifted-shifter)*(math.Ln2/expSteps)
	scale := math.Float64frombits(powersOfTwo[steps%expSteps] + steps>>expBits<<52)
	return scale + scale*(r+r*r*(1./2+r*(1./6)+r*r*(1./24)))
}
