package export

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/thermofit/thermofit/optimizers"
	"github.com/thermofit/thermofit/thermo/activity"
	"github.com/thermofit/thermofit/thermo/params"
)

// nrtlPair holds τ and α = alpha + slope (T - 273.15), from the first component to the second and back.
type nrtlPair struct {
	pair
	tau          [2]series
	alpha, slope [2]float64
}

const (
	celsiusZero = 273.15 // K
	usualAlpha  = 0.3
)

var tauKeys = [termCount]string{"a", "b", "c", "d", "e"}

// direction returns the components of τ_ij and α_ij.
func (p pair) direction(d int) (i, j string) { return p[d], p[1-d] }

// alphaAtZero is α at 0 K, for the targets whose slope has no offset.
func (p nrtlPair) alphaAtZero(d int) float64 { return p.alpha[d] - celsiusZero*p.slope[d] }

func (s *set) describeNRTL() {
	for _, owner := range s.owners("nrtl", "a") {
		if !slices.Contains(s.liquids, owner[0]) {
			s.liquids = append(s.liquids, owner[0])
		}
		if owner[0] > owner[1] {
			continue
		}
		p := nrtlPair{pair: pair(owner)}
		for d := range 2 {
			i, j := p.direction(d)
			for t, key := range tauKeys {
				p.tau[d][t] = s.value("nrtl", i, j, key)
			}
			shared := func(key string) float64 {
				if s.has("nrtl", i, j, key) {
					return s.value("nrtl", i, j, key)
				}
				return s.value("nrtl", j, i, key)
			}
			p.alpha[d], p.slope[d] = shared("alpha"), shared("alpha-slope")
		}
		s.nrtl = append(s.nrtl, p)
	}
	slices.Sort(s.liquids)
}

// nrtlForm is the NRTL of a target.
type nrtlForm struct {
	tau      terms // the first is the one to hold τ at a single temperature
	slope    bool  // α may depend on T
	directed bool  // α may differ between the directions
}

func (f nrtlForm) String() string {
	form := "tau = " + terms(slices.Sorted(slices.Values(f.tau))).spell(tauKeys)
	switch {
	case f.directed:
		return form
	case f.slope:
		return form + ", one alpha(T)"
	}
	return form + ", one constant alpha"
}

// lacks names the terms of a pair that the form has no place for.
func (f nrtlForm) lacks(p nrtlPair, s *set) (lacking []string) {
	for d := range 2 {
		i, j := p.direction(d)
		for _, t := range p.tau[d].beyond(f.tau) {
			lacking = append(lacking, s.spell("nrtl", i, j, tauKeys[t]))
		}
		if !f.directed && p.alpha[0] != p.alpha[1] {
			lacking = append(lacking, s.spell("nrtl", i, j, "alpha"))
		}
		if p.slope[d] != 0 && s.has("nrtl", i, j, "alpha-slope") && (!f.slope || !f.directed && p.slope[0] != p.slope[1]) {
			lacking = append(lacking, s.spell("nrtl", i, j, "alpha-slope"))
		}
	}
	return lacking
}

// refit puts a pair into a form that lacks some of its terms.
func (f nrtlForm) refit(exact nrtlPair, span params.Range) nrtlPair {
	p := exact
	for d, tau := range exact.tau {
		if tau.beyond(f.tau) != nil {
			p.tau[d] = f.tau.fit(tau.at, span)
		}
		if !f.slope {
			p.alpha[d], p.slope[d] = p.alpha[d]+p.slope[d]*(middle(span)-celsiusZero), 0
		}
	}
	if !f.directed {
		alpha, slope := (p.alpha[0]+p.alpha[1])/2, (p.slope[0]+p.slope[1])/2
		p.alpha, p.slope = [2]float64{alpha, alpha}, [2]float64{slope, slope}
	}
	const negligible = 1e-9
	if p.worstError(exact, span) < negligible {
		return p
	}
	return f.compensate(p, exact, span)
}

// compensate adjusts each τ of p to the exact activity coefficients, and α too if that has had to change.
func (f nrtlForm) compensate(p, exact nrtlPair, span params.Range) nrtlPair {
	const reach = 5 // of a shift in τ, or in its slope by ln T
	T, centre := nodes(span, 7), middle(span)
	want, upper := exact.lnGammas(T), []float64{0, reach, reach, 0, 0}
	if p.alpha != exact.alpha || p.slope != exact.slope {
		upper[0] = math.Abs(p.alpha[0]+p.slope[0]*(centre-celsiusZero)) / 2
	}
	if len(T) > 1 && slices.Contains(f.tau, constant) {
		upper[3], upper[4] = reach, reach
	}
	shifted := func(shifts []float64) nrtlPair {
		q := p
		for d := range 2 {
			q.alpha[d] += shifts[0]
			q.tau[d][inverse] += (shifts[1+d] - shifts[3+d]) * centre
			q.tau[d][constant] += shifts[3+d]
		}
		return q
	}
	residuals := func(shifts []float64) []float64 {
		return floats.SubTo(make([]float64, len(want)), shifted(shifts).lnGammas(T), want)
	}
	problem := optimizers.Problem{
		Lower: floats.ScaleTo(make([]float64, len(upper)), -1, upper), Upper: upper, Start: make([]float64, len(upper)),
		NewObjective: func() optimizers.Objective {
			return optimizers.Objective{Residuals: residuals, Value: func(shifts []float64) float64 {
				r := residuals(shifts)
				return floats.Dot(r, r)
			}}
		},
	}
	best, err := optimizers.Minimize(context.Background(), problem, optimizers.LeastSquares{}, optimizers.Settings{Workers: 1})
	if err != nil || !(shifted(best.X).worstError(exact, span) < p.worstError(exact, span)) {
		return p
	}
	return shifted(best.X)
}

// worstError is the largest relative error in an activity coefficient of the binary.
func (p nrtlPair) worstError(exact nrtlPair, span params.Range) (largest float64) {
	T := nodes(span, checkNodes)
	want := exact.lnGammas(T)
	for i, got := range p.lnGammas(T) {
		largest = max(largest, math.Abs(math.Expm1(got-want[i])))
	}
	return largest
}

// lnGammas tabulates the binary's ln γ over all compositions, infinite dilution included.
func (p nrtlPair) lnGammas(temperatures []float64) (table []float64) {
	const steps = 50
	values := map[string]float64{}
	for d := range 2 {
		i, j := p.direction(d)
		for t, key := range tauKeys {
			values[params.Path("nrtl", i, j, key)] = p.tau[d][t]
		}
		values[params.Path("nrtl", i, j, "alpha")], values[params.Path("nrtl", i, j, "alpha-slope")] = p.alpha[d], p.slope[d]
	}
	model, _ := activity.New(params.Fixed(values), "nrtl", p.pair[:]) // NRTL is never refused
	var lnGamma [2]float64
	for _, T := range temperatures {
		model.SetT(T)
		for step := range steps + 1 {
			x := float64(step) / steps
			model.LnGamma([]float64{x, 1 - x}, lnGamma[:])
			table = append(table, lnGamma[:]...)
		}
	}
	return table
}
