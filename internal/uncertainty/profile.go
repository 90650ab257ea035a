package uncertainty

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/internal/summary"
	"github.com/thermofit/thermofit/internal/tasks"
)

// side is one half of a parameter's profile.
type side struct {
	Points   []profilePoint
	End      result.Number // none if the objective stays below the threshold
	Doubtful bool          // a refit above the threshold did not converge
	Walled   bool          // the end is where points turn unsolved
}

type profilePoint struct{ Value, Objective float64 }

func profile(ctx context.Context, run *fitting.Run, fits []assessment, runner tasks.Runner) error {
	var walks []walk
	for _, a := range fits {
		for i := range a.fit.Values {
			walks = append(walks, walk{assessment: a, index: i, sign: -1}, walk{assessment: a, index: i, sign: 1})
		}
	}
	sides, err := tasks.Run(ctx, runner, "profile", len(walks), func(ctx context.Context, task tasks.Task) (*side, error) {
		w := walks[task.Index]
		return w.run(ctx)
	})
	if err != nil || ctx.Err() != nil {
		return err
	}
	var warnings [][]string
	for _, a := range fits {
		a.fit.Result.Profiles = nil
		lowest := a.Objective
		for i := range a.fit.Values {
			lowest, sides = min(lowest, a.setProfile(i, sides[0], sides[1])), sides[2:]
		}
		var own []string
		if lowest < a.Objective-0.01*a.Tolerance() {
			own = append(own, fmt.Sprintf("it reaches an objective of %s, below the fit's %s, so the fit is not the best there is; run it again with another seed or method",
				summary.Digits(lowest, 6), summary.Digits(a.Objective, 6)))
		}
		warnings = append(warnings, own)
	}
	rewarn(run, "profile", warnings)
	return nil
}

// allowance returns how far the objective may rise within a parameter's 95 % interval. For one table and
// squares that is the F test's t² s². It is not above zero if the scatter is unknown.
func (a assessment) allowance(i int) float64 {
	if p := a.precisions[i]; a.Fixes(a.Gradients[i]) {
		return p.Quantile * p.Quantile * p.Rise
	}
	return a.Tolerance()
}

// setProfile joins a parameter's two sides, and returns the lowest objective on them.
func (a assessment) setProfile(i int, low, high *side) (lowest float64) {
	points := slices.Concat(low.Points, []profilePoint{{a.fit.Values[i], a.Objective}}, high.Points)
	slices.SortStableFunc(points, func(a, b profilePoint) int { return cmp.Compare(a.Value, b.Value) })
	threshold := a.Objective + a.allowance(i)
	p := result.Profile{Threshold: result.Number(threshold)}
	crossings := 0
	for k, point := range points {
		p.Values, p.Objectives = append(p.Values, point.Value), append(p.Objectives, point.Objective)
		if k > 0 && points[k-1].Objective <= threshold && point.Objective > 1.01*threshold-0.01*a.Objective &&
			slices.ContainsFunc(points[k:], func(later profilePoint) bool { return later.Objective < 0.99*threshold+0.01*a.Objective }) {
			crossings++
		}
	}
	a.parameter(i).Profile = &result.Interval{Low: low.End, High: high.End}
	switch {
	case !(a.allowance(i) > 0):
		a.parameter(i).Profile, p.Threshold, p.Note = nil, result.None, "none, since there is no scatter to judge the objective by"
	case low.Doubtful || high.Doubtful:
		p.Note = "some refits did not converge, so the interval may be too narrow"
	case low.Walled || high.Walled:
		p.Note = "it ends where some points lose their solution"
	case crossings > 0:
		p.Note = "the interval spans separate optima, and some values between them fit worse"
	}
	a.fit.Result.Profiles.Add(a.fit.Result.Parameters[i].Name, p)
	return math.Min(a.Objective, slices.Min(p.Objectives))
}
