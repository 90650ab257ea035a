package hydrate

import "math"

// polynomial holds the coefficients of powers of t, from -1 to 1.
type polynomial [10]float64

const degree = len(polynomial{}) - 1

// lobatto holds the Chebyshev points that include both ends, so that neighbouring panels meet and no
// change of phase hides beyond the last point.
var lobatto = func() (points polynomial) {
	for i := range points {
		points[i] = -math.Cos(math.Pi * float64(i) / float64(degree))
	}
	return points
}()

// toChebyshev[k] weighs the values at the lobatto points into the coefficient of T_k, and chebyshev[k] is T_k.
var toChebyshev, chebyshev = func() (weights, powers [degree + 1]polynomial) {
	powers[0][0], powers[1][1] = 1, 1
	for k := range weights {
		for i := range lobatto {
			weights[k][i] = 2 / float64(degree) * math.Cos(math.Pi*float64(k*(degree-i))/float64(degree))
			if k%degree == 0 {
				weights[k][i] /= 2
			}
			if i%degree == 0 {
				weights[k][i] /= 2
			}
			if k >= 2 {
				if powers[k][i] = -powers[k-2][i]; i > 0 {
					powers[k][i] += 2 * powers[k-1][i-1]
				}
			}
		}
	}
	return weights, powers
}()

func (p *polynomial) dot(q *polynomial) float64 {
	return (p[0]*q[0] + p[1]*q[1] + p[2]*q[2]) + (p[3]*q[3] + p[4]*q[4] + p[5]*q[5]) + (p[6]*q[6] + p[7]*q[7] + (p[8]*q[8] + p[9]*q[9]))
}

// tail measures what a polynomial through values at the lobatto points leaves out.
func tail(values *polynomial) float64 {
	return math.Abs(values.dot(&toChebyshev[degree])) + 0.1*math.Abs(values.dot(&toChebyshev[degree-1]))
}

// through returns the polynomial through values at the lobatto points.
func through(values *polynomial) (p polynomial) {
	for k := range toChebyshev {
		c := values.dot(&toChebyshev[k])
		for i := k; i >= 0; i -= 2 {
			p[i] += c * chebyshev[k][i]
		}
	}
	return p
}

// at returns the value and the derivative by t.
func (p *polynomial) at(t float64) (value, slope float64) {
	t2 := t * t
	t4 := t2 * t2
	value = p[0] + p[1]*t + t2*(p[2]+p[3]*t) + t4*(p[4]+p[5]*t+t2*(p[6]+p[7]*t)+t4*(p[8]+p[9]*t))
	slope = p[1] + 2*t*p[2] + t2*(3*p[3]+4*t*p[4]) + t4*(5*p[5]+6*t*p[6]+t2*(7*p[7]+8*t*p[8])+9*t4*p[9])
	return value, slope
}
