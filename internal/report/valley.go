package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/thermofit/thermofit/internal/chart"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/objective"
)

// valleyLevels are the contours, as multiples of the best objective, from the outermost.
var valleyLevels = [...]float64{2, 1.25}

const (
	stepsPerSide    = 10
	mostValleyTerms = 400 // of more residuals, a sample is taken
)

// A valley is the objective over two parameters. It can be far thinner than any grid would resolve, so its floor
// is followed instead: at each value of the first parameter, the residuals are linearised in the second.
type valley struct {
	fit           *fitting.Fit
	evaluator     *objective.Evaluator
	first, second int
	stride        int   // every stride-th row takes part
	terms         []int // the residuals of those rows
	best          float64
	cuts          []cut // in order of the first parameter
}

// A cut across the valley, at one value of the first parameter.
type cut struct {
	first, second float64 // at the floor
	floor         float64
	walls         [len(valleyLevels)]span // of the second parameter; empty above the level
}

func surveyValley(fit *fitting.Fit, first, second int) *valley {
	v := &valley{fit: fit, evaluator: fit.Problem.NewEvaluator(), first: first, second: second}
	defer fit.Problem.Release(v.evaluator)
	v.sampleRows()
	a, b := fit.Values[first], fit.Values[second]
	r := v.residuals(a, b)
	if v.best = v.objective(r, r, 0); !(v.best > 0) {
		return v
	}
	// How far the floor runs before the objective doubles, were the model linear and the loss squares.
	da, db := v.slope(a, b, r, true), v.slope(a, b, r, false)
	tilt := -floats.Dot(da, db) / floats.Dot(db, db)
	for i := range da {
		da[i] += tilt * db[i]
	}
	free := fit.Problem.Free()[first]
	extent := min(math.Sqrt(floats.Dot(r, r)/floats.Dot(da, da)), (free.Max-free.Min)/2, 1e3*max(math.Abs(a), 1))
	middle, ok := v.cutAt(a, b)
	if !ok || !(extent > 1e-12*math.Abs(a)) {
		return v
	}
	v.cuts = slices.Concat([]cut{middle}, v.side(middle, -extent, tilt), v.side(middle, extent, tilt))
	slices.SortFunc(v.cuts, func(a, b cut) int { return cmp.Compare(a.first, b.first) })
	return v
}

func (v *valley) sampleRows() {
	terms := v.fit.Problem.Terms()
	v.stride = (len(terms) + mostValleyTerms - 1) / mostValleyTerms
	var weights [][]float64
	for _, data := range v.fit.Problem.Definition().Data {
		weights = append(weights, make([]float64, data.Rows))
	}
	rows := -1
	for i, term := range terms {
		if i == 0 || term.Table != terms[i-1].Table || term.Row != terms[i-1].Row {
			rows++
		}
		if term.Table >= 0 && rows%v.stride != 0 {
			continue
		}
		if v.terms = append(v.terms, i); term.Table >= 0 {
			weights[term.Table][term.Row] = float64(v.stride)
		}
	}
	v.evaluator.SetRowWeights(weights)
}

// side follows the floor one way. Where the optimum is flat the extent is far overrated, and it is tried again shorter.
func (v *valley) side(middle cut, extent, tilt float64) (cuts []cut) {
	for range 3 {
		if cuts = v.follow(middle, extent/stepsPerSide, tilt); len(cuts) > stepsPerSide/2 {
			break
		}
		if extent /= 30; len(cuts) > 0 {
			extent = cuts[len(cuts)-1].first - middle.first
		}
	}
	return cuts
}

// follow steps along the floor until it has left the outermost contour, the bounds, or the model's solutions.
func (v *valley) follow(from cut, step, tilt float64) (cuts []cut) {
	free, bend, shortened, width := v.fit.Problem.Free()[v.first], 0.0, 0, from.walls[0].width()
	for len(cuts) < 3*stepsPerSide && from.floor < valleyLevels[0]*v.best {
		a := min(max(from.first+step, free.Min), free.Max)
		if math.Abs(a-from.first) < 1e-3*math.Abs(step) {
			break
		}
		next, ok := v.cutAt(a, from.second+(tilt+bend)*(a-from.first))
		if steep := next.floor-from.floor > 0.4*v.best; (!ok || steep) && shortened < 4 {
			step, bend, shortened = step/3, bend/3, shortened+1
			continue
		}
		if !ok || next.walls[0].width() > 3*width && !v.wallsHold(next) {
			break
		}
		chord := (next.second - from.second) / (next.first - from.first)
		bend, tilt, from, cuts = chord-tilt, chord, next, append(cuts, next)
		if len(cuts) > stepsPerSide {
			step *= 1.2
		}
	}
	return cuts
}

// wallsHold checks a cut's outer walls against the model. They fail where the valley turns along the second parameter.
func (v *valley) wallsHold(c cut) bool {
	for _, b := range []float64{c.walls[0].low, c.walls[0].high} {
		if r := v.residuals(c.first, b); !(v.objective(r, r, 0) < 2*valleyLevels[0]*v.best) {
			return false
		}
	}
	return true
}

// cutAt finds the floor from a guess of the second parameter. It fails where the floor lies outside the bounds.
func (v *valley) cutAt(a, b float64) (c cut, ok bool) {
	free := v.fit.Problem.Free()[v.second]
	for range 5 {
		b = min(max(b, free.Min), free.Max)
		r := v.residuals(a, b)
		slope := v.slope(a, b, r, false)
		width := math.Sqrt(floats.Dot(r, r) / floats.Dot(slope, slope))
		if !(width < math.Inf(1)) {
			break
		}
		height := func(t float64) float64 { return v.objective(r, slope, t) }
		shift := lowest(height, span{max(-2*width, free.Min-b), min(2*width, free.Max-b)})
		if math.Abs(shift) > 0.3*width {
			b += shift
			continue
		}
		c = cut{first: a, second: b + shift, floor: height(shift)}
		for i, level := range valleyLevels {
			if c.walls[i] = noSpan; c.floor < level*v.best {
				c.walls[i].low = max(b+crossing(height, shift, shift-4*width, level*v.best), free.Min)
				c.walls[i].high = min(b+crossing(height, shift, shift+4*width, level*v.best), free.Max)
			}
		}
		return c, true
	}
	return c, false
}

// residuals are NaN where a point is unsolved.
func (v *valley) residuals(a, b float64) []float64 {
	values := slices.Clone(v.fit.Values)
	values[v.first], values[v.second] = a, b
	all := v.evaluator.Residuals(v.evaluator.Variables(values))
	r := make([]float64, len(v.terms))
	for i, term := range v.terms {
		if r[i] = all[term]; v.evaluator.Unsolved(term, r[i]) {
			r[i] = math.NaN()
		}
	}
	return r
}

// slope differentiates the residuals r at a, b by the first parameter or by the second.
func (v *valley) slope(a, b float64, r []float64, byFirst bool) []float64 {
	moved, index := &b, v.second
	if byFirst {
		moved, index = &a, v.first
	}
	free := v.fit.Problem.Free()[index]
	step := 1e-6 * cmp.Or(max(math.Abs(*moved), math.Abs(v.fit.Values[index])), min(free.Max-free.Min, 1))
	if *moved+step > free.Max {
		step = -step
	}
	*moved += step
	slope := v.residuals(a, b)
	for i := range slope {
		slope[i] = (slope[i] - r[i]) / step
	}
	return slope
}

// objective is that of the residuals r + t*slope.
func (v *valley) objective(r, slope []float64, t float64) (sum float64) {
	for i, term := range v.terms {
		loss, _ := v.evaluator.Loss(term, r[i]+t*slope[i])
		sum += loss
	}
	return sum
}

// isThin reports whether the contours would hardly show beside the line of the floor.
func (v *valley) isThin() bool {
	floor, widest := noSpan, 0.0
	for _, c := range v.cuts {
		floor, widest = floor.with(c.second), max(widest, c.walls[0].width())
	}
	return widest < 0.025*floor.width()
}

// contours returns a region for each level, whose ends are drawn to where the floor crosses it.
func (v *valley) contours() (regions []chart.Series) {
	for i, level := range valleyLevels {
		region := chart.Series{Name: fmt.Sprintf("< %g × best", level), Kind: chart.Region, Style: []chart.Style{5, 0}[i]}
		var back []spot
		add := func(s spot) { region.X, region.Y = append(region.X, s.across), append(region.Y, s.up) }
		for j, c := range v.cuts {
			inside := !c.walls[i].empty()
			if j > 0 && inside == v.cuts[j-1].walls[i].empty() {
				before := v.cuts[j-1]
				t := (level*v.best - before.floor) / (c.floor - before.floor)
				add(spot{before.first + t*(c.first-before.first), before.second + t*(c.second-before.second)})
			}
			if inside {
				add(spot{c.first, c.walls[i].low})
				back = append(back, spot{c.first, c.walls[i].high})
			}
			if !inside || j == len(v.cuts)-1 {
				for _, s := range slices.Backward(back) {
					add(s)
				}
				add(spot{math.NaN(), math.NaN()})
				back = nil
			}
		}
		regions = append(regions, region)
	}
	return regions
}

// lowest finds the minimum of a function with one dip, by golden sections.
func lowest(f func(float64) float64, within span) float64 {
	const golden = 0.6180339887498949
	a, b := within.high-golden*within.width(), within.low+golden*within.width()
	fa, fb := f(a), f(b)
	for range 16 {
		if fa < fb {
			within.high, b, fb = b, a, fa
			a = within.high - golden*within.width()
			fa = f(a)
		} else {
			within.low, a, fa = a, b, fb
			b = within.low + golden*within.width()
			fb = f(b)
		}
	}
	return (a + b) / 2
}

// crossing bisects for where f rises through a level.
func crossing(f func(float64) float64, below, above, level float64) float64 {
	for range 9 {
		if middle := (below + above) / 2; f(middle) < level {
			below = middle
		} else {
			above = middle
		}
	}
	return (below + above) / 2
}
