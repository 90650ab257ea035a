package diagram

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/thermofit/thermofit/thermo/eos"
)

// A place on a critical line is the vector (stretch ln(x1/x2), ln T, ln v), in which steps of one
// length are about equally hard.
const (
	stretch    = 0.15
	nearlyPure = 11.0 // ln(x1/x2) at which a line starts and ends
)

func composition(at r3.Vec) []float64 {
	u := at.X / stretch
	return []float64{1 / (1 + math.Exp(-u)), 1 / (1 + math.Exp(u))}
}

// criticality returns the two conditions of a critical point (Heidemann and Khalil 1980, in
// Michelsen's scaling): the least eigenvalue of the Hessian of the Helmholtz energy in the densities,
// and the third derivative along its eigenvector.
func criticality(fluid eos.Model, at r3.Vec) (eigenvalue, cubic float64) {
	fluid.SetT(math.Exp(at.Y))
	z, v := composition(at), math.Exp(at.Z)
	root, x := [2]float64{math.Sqrt(z[0]), math.Sqrt(z[1])}, make([]float64, 2)
	residual := func(a, b float64) float64 {
		n1, n2 := z[0]+a*root[0], z[1]+b*root[1]
		x[0], x[1] = n1/(n1+n2), n2/(n1+n2)
		return (n1 + n2) * fluid.Helmholtz(v/(n1+n2), x)
	}
	const h, k = 2e-4, 1e-3
	middle := residual(0, 0)
	m11 := 1 + (residual(h, 0)-2*middle+residual(-h, 0))/(h*h)
	m22 := 1 + (residual(0, h)-2*middle+residual(0, -h))/(h*h)
	m12 := (residual(h, h) - residual(h, -h) - residual(-h, h) + residual(-h, -h)) / (4 * h * h)
	eigenvalue = (m11+m22)/2 - math.Hypot((m11-m22)/2, m12)
	a, b := math.Sincos(math.Atan2(-2*m12, m11-m22) / 2)
	along := func(t float64) float64 { return residual(t*a, t*b) }
	cubic = (along(2*k)-2*along(k)+2*along(-k)-along(-2*k))/(2*k*k*k) - a*a*a/root[0] - b*b*b/root[1]
	// The eigenvector's sign is arbitrary: take that which moves towards the first component.
	return eigenvalue, cubic * math.Copysign(1, a*root[1]-b*root[0])
}

// settle moves a place onto the critical line, across the given direction, and returns the line's tangent.
func settle(fluid eos.Model, at, across r3.Vec) (found, tangent r3.Vec, ok bool) {
	const h = 1e-4
	for range 12 {
		f, g := criticality(fluid, at)
		var df, dg [3]float64
		for i, step := range [...]r3.Vec{{X: h}, {Y: h}, {Z: h}} {
			f1, g1 := criticality(fluid, r3.Add(at, step))
			f0, g0 := criticality(fluid, r3.Sub(at, step))
			df[i], dg[i] = (f1-f0)/(2*h), (g1-g0)/(2*h)
		}
		gradF, gradG := r3.Vec{X: df[0], Y: df[1], Z: df[2]}, r3.Vec{X: dg[0], Y: dg[1], Z: dg[2]}
		tangent = r3.Cross(gradF, gradG)
		volume := r3.Dot(tangent, across)
		step := r3.Scale(-1/volume, r3.Add(r3.Scale(f, r3.Cross(gradG, across)), r3.Scale(g, r3.Cross(across, gradF))))
		size := r3.Norm(step)
		if math.IsNaN(size) {
			break
		}
		if at = r3.Add(at, r3.Scale(min(1, 0.1/size), step)); size < 1e-5 {
			return at, r3.Unit(r3.Scale(volume, tangent)), true
		}
	}
	return at, tangent, false
}

// ending says why a line stops.
type ending int

const (
	atPure       ending = iota // the other component's critical point
	atThirdPhase               // a critical end point
	offScale
	notFollowed
)

func (b *binary) criticalPoint(at r3.Vec) Point {
	T, x := math.Exp(at.Y), composition(at)
	b.fluid.SetT(T)
	return Point{T, b.fluid.Pressure(math.Exp(at.Z), x), x[0], none}
}

// stable reports whether no other fluid would come out of a critical phase.
func (b *binary) stable(at r3.Vec) bool {
	p := b.criticalPoint(at)
	if !(p.P > 0) {
		return false
	}
	b.setT(p.T)
	ties, _ := b.solver.TieLines(p.P)
	for _, t := range ties {
		ends := [2]float64{math.Log(t.X[0] / t.X[1]), math.Log(t.Y[0] / t.Y[1])}
		if u := at.X / stretch; (ends[0]-u)*(ends[1]-u) < 0 && math.Abs(ends[0]-ends[1]) > 0.5 {
			return false
		}
	}
	return true
}

// criticalLine follows the stable critical points from a guess, by arclength, down to coldest.
func (b *binary) criticalLine(guess, direction r3.Vec, coldest float64) (line []Point, end ending) {
	at, tangent, ok := settle(b.fluid, guess, direction)
	if !ok {
		return nil, notFollowed
	} else if !b.stable(at) {
		return []Point{b.criticalPoint(at)}, atThirdPhase
	}
	line = []Point{b.criticalPoint(at)}
	end = notFollowed
	for stride := 0.01; stride > 2e-5 && len(line) < 2000; {
		last := line[len(line)-1]
		ahead := r3.Add(at, r3.Scale(stride, tangent))
		next, turned, ok := settle(b.fluid, ahead, tangent)
		p := b.criticalPoint(next)
		if ok = ok && r3.Norm(r3.Sub(next, ahead)) < 0.2*stride+1e-4; ok && !b.stable(next) {
			end, ok = atThirdPhase, false
		}
		scale := 2e6
		if math.Exp(next.Z) < 1.7*b.fluid.Covolume(composition(next)) {
			scale = 2e7 // a dense liquid's line is nearly upright
		}
		if !ok || math.Abs(math.Log(p.T/last.T)) > 0.01 || math.Abs(p.P-last.P) > 0.05*max(last.P, scale) {
			stride /= 2
			continue
		}
		at, tangent, line = next, turned, append(line, p)
		switch {
		case math.Abs(at.X) > nearlyPure*stretch && at.X*tangent.X > 0:
			return line, atPure
		case p.P > highestPressure && p.P > last.P || p.T < coldest:
			return line, offScale
		case end != atThirdPhase:
			stride = min(1.5*stride, 0.06)
		}
	}
	return line, end
}

// pureCritical returns the model's own critical point of a component, which under CPA is not the measured one.
func (b *binary) pureCritical(i int) (at r3.Vec, p Point) {
	Tc, _, _ := b.fluid.Critical(i)
	T := edge(0.8*Tc, 1.5*Tc, func(T float64) bool { _, ok := b.vaporPressure(i, T); return ok })
	P, vLiquid, vVapor, _ := b.solver.SaturationOf(i, T)
	b.current = T
	return r3.Vec{X: (2*pure(i) - 1) * nearlyPure * stretch, Y: math.Log(T), Z: math.Log((vLiquid + vVapor) / 2)}, Point{T, P, pure(i), none}
}

// liquidCritical looks at the highest pressure for the temperature below which the liquid splits.
func (b *binary) liquidCritical(coldest, warmest float64) (guess r3.Vec, found bool) {
	var middle float64
	splits := func(T float64) bool {
		b.setT(T)
		ties, _ := b.solver.TieLines(highestPressure)
		if len(ties) > 0 {
			middle = (ties[0].X[0] + ties[0].Y[0]) / 2
		}
		return len(ties) > 0
	}
	temperatures := spaced(coldest, warmest, 30, false)
	for i, T := range temperatures[1:] {
		if splits(temperatures[i]) && !splits(T) {
			T = edge(temperatures[i], T, splits)
			b.fluid.SetT(T)
			v, ok := b.fluid.LnPhi(highestPressure, fractions(middle), eos.Liquid, make([]float64, 2))
			return r3.Vec{X: stretch * math.Log(middle/(1-middle)), Y: math.Log(T), Z: math.Log(v)}, ok
		}
	}
	return guess, false
}
