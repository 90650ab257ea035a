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

const logBits = 7

// logSteps holds 1/c and ln c for evenly spaced c from 1 to 2.
var logSteps = func() (steps [1 << logBits]struct{ inverse, ln float64 }) {
	for i := range steps {
		c := 1 + (float64(i)+0.5)/(1<<logBits)
		steps[i].inverse, steps[i].ln = 1/c, math.Log(c)
	}
	return steps
}()

// log is math.Log to within 1e-15 of the larger of 1 and the result, without a division: each step of the solver waits for one.
func log(x float64) float64 {
	if !(x > 1e-300 && x < 1e300) {
		return math.Log(x)
	}
	const mantissaBits, bias = 52, 1023
	bits := math.Float64bits(x)
	step := &logSteps[bits>>(mantissaBits-logBits)%(1<<logBits)]
	r := math.Float64frombits(bits%(1<<mantissaBits)+bias<<mantissaBits)*step.inverse - 1
	r2 := r * r
	return float64(int(bits>>mantissaBits)-bias)*math.Ln2 + step.ln + (r + r2*(r*(1./3)-1./2) + r2*r2*(r*(1./5)-1./4-r2*(1./6)))
}
