package report

import (
	"math"
	"slices"

	"github.com/thermofit/thermofit/internal/chart"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/result"
)

func (d *document) search() {
	var v *valley
	d.guard(func() { v = closestValley(d.run) })
	if v == nil {
		d.grid(inTwos, d.convergenceFigure)
		return
	}
	d.grid(inThrees, func() {
		d.convergenceFigure()
		d.valleyFigures(v)
	})
}

func (d *document) convergenceFigure() {
	f := chart.Figure{X: chart.Axis{Label: "evaluations", Integer: true}, Y: chart.Axis{Label: "lowest objective so far"}}
	all, longest := noSpan, 0
	for i, fit := range d.run.Fits {
		line := chart.Series{Kind: chart.Line, Style: chart.Style(i)}
		for _, step := range fit.Result.History {
			if n := len(line.Y); n > 0 {
				line.X, line.Y = append(line.X, float64(step.Evaluations)), append(line.Y, line.Y[n-1])
			}
			line.X, line.Y = append(line.X, float64(step.Evaluations)), append(line.Y, float64(step.Objective))
			all = all.with(float64(step.Objective))
		}
		if n := len(line.Y); n > 0 && len(fit.Values) > 0 {
			line.X, line.Y = append(line.X, float64(fit.Result.Evaluations)), append(line.Y, line.Y[n-1])
			end := chart.Series{Style: line.Style, X: line.X[n:], Y: line.Y[n:]}
			if fit.Name != nil && len(d.run.Fits) <= mostEntries {
				end.Name = d.run.Job.Each + " " + *fit.Name
			}
			f.Series, longest = append(f.Series, line, end), max(longest, fit.Result.Evaluations)
		}
	}
	if f.Series != nil {
		f.X.Log, f.Y.Log = longest > 100, all.high > 5*all.low
		d.figure("convergence", f, "Convergence of the "+d.run.Result.Method+" search; the symbol is where it stopped.")
	}
}

// closestPair returns the two parameters that the data tell apart least.
func closestPair(fit *result.Fit) (first, second int, ok bool) {
	index := func(name string) int {
		return slices.IndexFunc(fit.Parameters, func(p result.Entry[result.Parameter]) bool { return p.Name == name })
	}
	switch {
	case len(fit.Parameters) == 2:
		first, second = 0, 1
	case len(fit.Correlations) > 0:
		first, second = index(fit.Correlations[0].First), index(fit.Correlations[0].Second)
	case len(fit.Valleys) > 0 && len(fit.Valleys[0].Parameters) > 1:
		first, second = index(fit.Valleys[0].Parameters[0]), index(fit.Valleys[0].Parameters[1])
	}
	return max(first, 0), max(second, 0), first != second && min(first, second) >= 0
}

// closestValley surveys the most correlated pair, in the fit where they are most so. It is nil if there is none.
func closestValley(run *fitting.Run) *valley {
	var fit *fitting.Fit
	strongest := -1.0
	for _, candidate := range run.Fits {
		strength := 0.0
		if c := candidate.Result.Correlations; len(c) > 0 {
			strength = math.Abs(c[0].Value)
		}
		if _, _, ok := closestPair(candidate.Result); ok && candidate.Result.Status.Trusted() && strength > strongest {
			fit, strongest = candidate, strength
		}
	}
	if fit == nil {
		return nil
	}
	first, second, _ := closestPair(fit.Result)
	if v := surveyValley(fit, first, second); len(v.cuts) > 2 {
		return v
	}
	return nil
}

func (d *document) valleyFigures(v *valley) {
	fit, first, second := v.fit, v.first, v.second
	a, b := fit.Result.Parameters[first], fit.Result.Parameters[second]
	caption := "The objective's valley for the most correlated pair" + ofGroup(fit) + ", as far as it could be followed within the bounds."
	if len(fit.Values) > 2 {
		caption += " The other parameters keep their fitted values, so it is narrower than if they were refitted."
	}
	if v.stride > 1 {
		caption += " It is estimated from an evenly spaced sample of the rows."
	}
	floor := chart.Series{Name: "floor", Kind: chart.Line, Style: chart.Ink, Thin: true}
	height := chart.Series{Kind: chart.Line}
	for _, c := range v.cuts {
		floor.X, floor.Y, height.Y = append(floor.X, c.first), append(floor.Y, c.second), append(height.Y, c.floor/v.best)
	}
	height.X = floor.X
	plan := chart.Figure{X: parameterAxis(a), Y: parameterAxis(b), Series: []chart.Series{floor, bestFit(a.Value.Value, b.Value.Value)}}
	if v.isThin() {
		caption += " It is too thin to shade: just off the line, the objective doubles."
	} else {
		plan.Series = append(v.contours(), plan.Series...)
	}
	if len(fit.Result.Rivals) > 0 && len(fit.Values) == 2 {
		rivals := chart.Series{Name: "rival optima", Style: 1, Marker: chart.Diamond, Hollow: true}
		for _, rival := range fit.Result.Rivals {
			rivals.X, rivals.Y = append(rivals.X, rival.Parameters[first].Value), append(rivals.Y, rival.Parameters[second].Value)
		}
		plan.Series = append(plan.Series, rivals)
	}
	d.figure("valley", plan, caption)
	side := chart.Figure{X: plan.X, Y: chart.Axis{Label: "objective / best objective"}, Series: []chart.Series{height, bestFit(a.Value.Value, 1)}}
	if slices.Max(height.Y) > valleyLevels[0] || slices.Max(height.Y) < 1.1 {
		side.Y.Min, side.Y.Max = min(0.99, slices.Min(height.Y))-0.02*(min(slices.Max(height.Y), 2)-1), min(max(slices.Max(height.Y), 1.1), valleyLevels[0])
	}
	d.figure("valley-floor", side, "The objective along that floor. Where it is flat, the data do not choose between the pairs of values.")
}
