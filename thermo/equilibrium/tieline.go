package equilibrium

import (
	"math"

	"github.com/thermofit/thermofit/thermo/eos"
)

// point is a phase of a binary, placed by u = ln(x1/x2), which keeps the digits of a trace.
type point struct {
	u       float64
	x       [2]float64
	lnF     [2]float64 // ln(f/P)
	v       float64
	packing float64
}

// potential is the slope of the Gibbs energy over RT in x1. It rises with u wherever a phase is stable.
func (p *point) potential() float64 { return p.lnF[0] - p.lnF[1] }

func (p *point) gibbs() float64 { return p.x[0]*p.lnF[0] + p.x[1]*p.lnF[1] }

// separation is x1 of b less x1 of a.
func separation(a, b *point) float64 { return a.x[1]*b.x[0] - a.x[0]*b.x[1] }

func logit(x []float64) float64 { return clamp(math.Log(x[0]/x[1]), 40) }

func (s *Solver) place(p *point, P, u float64, root eos.Phase) bool {
	x := s.scan.x[:]
	ratio := math.Exp(-math.Abs(u))
	major, minor := 0, 1
	if u < 0 {
		major, minor = 1, 0
	}
	x[major] = 1 / (1 + ratio)
	x[minor] = ratio * x[major]
	v, ok := s.model.LnPhi(P, x, root, s.lnPhi)
	lnMajor := math.Log(x[major])
	p.u, p.x, p.v, p.packing = u, s.scan.x, v, s.packing(v, x)
	p.lnF[major], p.lnF[minor] = lnMajor+s.lnPhi[major], lnMajor-math.Abs(u)+s.lnPhi[minor]
	return ok && math.Abs(p.potential()) < math.Inf(1)
}

// stiffness is d(potential)/du: 1 in an ideal mixture, and 0 on the spinodal.
func (s *Solver) stiffness(p *point, P float64, root eos.Phase) float64 {
	var shifted point
	if !s.place(&shifted, P, p.u+difference, root) {
		return math.NaN()
	}
	return (shifted.potential() - p.potential()) / difference
}

// TieLine finds a binary's liquid x and vapour y at P; the "vapour" may be a second, lighter liquid.
// On entry they say where to look, and either may be NaN or zero: of two tie lines, as beside an
// azeotrope, it finds the nearer. It never returns one phase twice.
func (s *Solver) TieLine(P float64, x, y []float64) (gap float64, ok bool) {
	var ends [2]point
	if s.guessTie(&ends, P, x, y) && s.convergeTie(&ends, P, [2]eos.Phase{eos.Liquid, eos.Vapor}) &&
		ends[0].packing > ends[1].packing && s.onStableRoot(&ends[1], P) {
		copy(x, ends[0].x[:])
		copy(y, ends[1].x[:])
		return 0, true
	}
	ties, gap := s.TieLines(P)
	if len(ties) == 0 {
		return gap, false
	}
	best, nearest := &ties[0], math.Inf(1)
	for i := range ties {
		tie, distance := &ties[i], 0.0
		if given(x) {
			distance += math.Abs(tie.X[0] - x[0])
		}
		if given(y) {
			distance += math.Abs(tie.Y[0] - y[0])
		}
		if tie.Liquids {
			distance += 2 // any tie line with a vapour comes first
		}
		if distance < nearest {
			best, nearest = tie, distance
		}
	}
	copy(x, best.X[:])
	copy(y, best.Y[:])
	return 0, true
}

func given(x []float64) bool { return x[0]+x[1] > 0 }

func (s *Solver) onStableRoot(p *point, P float64) bool {
	s.scan.x = p.x
	v, ok := s.model.LnPhi(P, s.scan.x[:], eos.Stable, s.lnPhi)
	return ok && math.Abs(v/p.v-1) < trivial
}

// guessTie starts from the given ends. If one is missing, or they may lie beside an azeotrope, it puts
// the other where the model's K values say, so that the side is the model's however near y is to x.
func (s *Solver) guessTie(ends *[2]point, P float64, x, y []float64) bool {
	var u [2]float64
	if given(x) && given(y) {
		u = [2]float64{logit(x), logit(y)}
	} else {
		s.model.volatilities(s.lnKP)
		lnAlpha := s.lnKP[0] - s.lnKP[1]
		switch {
		case given(x):
			u = [2]float64{logit(x), logit(x) + lnAlpha}
		case given(y):
			u = [2]float64{logit(y) - lnAlpha, logit(y)}
		default:
			return false
		}
	}
	if !s.place(&ends[0], P, u[0], eos.Liquid) || !s.place(&ends[1], P, u[1], eos.Vapor) {
		return false
	}
	if given(x) && given(y) && (math.Abs(u[1]-u[0]) > 1.5 || ends[0].packing < 1.5*ends[1].packing) {
		return true
	}
	shift := ends[0].potential() - ends[1].potential()
	if given(x) {
		return s.place(&ends[1], P, u[1]+shift, eos.Vapor)
	}
	return s.place(&ends[0], P, u[0]-shift, eos.Liquid)
}

// convergeTie is Newton's method on equal fugacities. By the Gibbs-Duhem equation, each end moves by
// the other's distance from its tangent, over its stiffness and their separation. The ends never
// cross, and end outside the spinodal. Short steps supply the next stiffness themselves.
func (s *Solver) convergeTie(ends *[2]point, P float64, roots [2]eos.Phase) bool {
	a, b := &ends[0], &ends[1]
	var stiffness, anchor, anchored [2]float64
	var known [2]bool
	closing, last := 0, 0.0
	for range 60 {
		width := b.u - a.u
		if math.Abs(width) < trivial && math.Abs(a.packing/b.packing-1) < 100*trivial || closing > 4 {
			return false
		}
		for i := range ends {
			if !known[i] {
				stiffness[i] = s.stiffness(&ends[i], P, roots[i])
				anchor[i], anchored[i] = ends[i].u, stiffness[i]
			}
		}
		r0, r1, apart := b.lnF[0]-a.lnF[0], b.lnF[1]-a.lnF[1], separation(a, b)
		step := [2]float64{(b.x[0]*r0 + b.x[1]*r1) / (stiffness[0] * apart), (a.x[0]*r0 + a.x[1]*r1) / (stiffness[1] * apart)}
		for i, outward := range [2]float64{-1, 1} {
			if !(stiffness[i] > 0) {
				step[i] = outward * math.Copysign(min(1, max(0.15, 0.6*math.Abs(width))), width)
			} else if !(stiffness[1-i] > 0) {
				step[i] = 0
			}
		}
		size := max(math.Abs(step[0]), math.Abs(step[1]))
		// What is left after this step is at most its share of the last one, times itself.
		if size*size < 1e-12*last && size < 1e-6*math.Abs(width) || max(math.Abs(r0), math.Abs(r1)) < 2e-14 && size < 1e-3*math.Abs(width) {
			a.nudge(step[0])
			b.nudge(step[1])
			return true
		}
		if last = size; !limitTieStep(ends, &step) {
			return false
		}
		if (step[0]-step[1])/width > 0.2 && math.Abs(width) < 1 {
			closing++
		}
		for i := range ends {
			end, move := &ends[i], step[i]
			before := end.potential()
			if move != 0 && !s.place(end, P, end.u+move, roots[i]) {
				return false
			}
			if known[i] = true; math.Abs(move) > difference {
				chord := (end.potential() - before) / move
				known[i] = math.Abs(chord-stiffness[i]) < 0.1*chord
				// The chord is the stiffness halfway. Carry on its change since the last such place.
				stiffness[i], anchor[i], anchored[i] = chord+(chord-anchored[i])*clamp(move/2/(end.u-move/2-anchor[i]), 1), end.u-move/2, chord
			}
		}
	}
	return false
}

// nudge moves a point's composition by a step so short that the first order is exact, and nothing else.
func (p *point) nudge(step float64) {
	shift := p.x[0] * p.x[1] * step
	p.u, p.x[0], p.x[1] = p.u+step, p.x[0]+shift, p.x[1]-shift
}

// limitTieStep shortens a step that would leave the region where the equations are nearly linear.
func limitTieStep(ends *[2]point, step *[2]float64) bool {
	for i := range step {
		// A trace may fall by any factor, or rise until it is no longer one.
		u, limit := ends[i].u, 1.5
		if math.Abs(u) > 3 {
			limit = max(limit, math.Abs(u)-2)
		}
		step[i] = clamp(step[i], limit)
	}
	if shrink := (step[0] - step[1]) / (ends[1].u - ends[0].u); shrink > 0.6 {
		step[0], step[1] = step[0]*0.6/shrink, step[1]*0.6/shrink
	}
	return math.Abs(ends[0].u+step[0]) < 600 && math.Abs(ends[1].u+step[1]) < 600
}
