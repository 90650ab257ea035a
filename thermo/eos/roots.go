package eos

import "math"

// outerRoots returns the smallest and largest real roots of z³ + c2 z² + c1 z + c0. The smallest
// comes from dividing out the largest, which keeps its digits when it is tiny, as at low pressure.
func outerRoots(c2, c1, c0 float64) (low, high float64) {
	const clearly = 1 + 1e-6 // beyond what rounding does to the discriminant
	shift := c2 * (1.0 / 3)
	p, r := shift*shift-c1*(1.0/3), shift*(shift*shift-c1/2)+c0/2
	cube := p * p * p
	if high = -shift; r*r < cube {
		high += 2 * math.Sqrt(p) * math.Cos(math.Acos(-r/math.Sqrt(cube))/3)
	} else if size := math.Abs(r) + math.Sqrt(r*r-cube); size > 1e-300 {
		inverse := inverseCubeRoot(size)
		high -= math.Copysign(1, r) * inverse * (size*inverse + p)
	}
	if step := (((high+c2)*high+c1)*high + c0) / ((3*high+2*c2)*high + c1); math.Abs(step) < 1e-4*math.Abs(high) {
		high -= step
	}
	if r*r > clearly*cube {
		return high, high
	}
	product := -c0 / high
	sum := (c1 - product) / high
	discriminant := sum*sum - 4*product
	if discriminant < 0 || sum <= 0 {
		return high, high
	}
	middle := (sum + math.Sqrt(discriminant)) / 2
	return min(product/middle, high), max(middle, high)
}

// inverseCubeRoot returns x^(-1/3) for a positive, normal x. It needs no division, which is most of
// the cost of math.Cbrt: a third of the exponent is a guess within 5 %, and each step takes the
// binomial series of (1 - e)^(-1/3) to third order.
func inverseCubeRoot(x float64) float64 {
	const one, centring = 1023 << 52, 1 << 48
	y := math.Float64frombits(one/3*4 - centring - math.Float64bits(x)/3)
	for range 2 {
		e := 1 - x*y*(y*y)
		y += y * e * (1.0/3 + e*(2.0/9+e*(14.0/81)))
	}
	return y
}
