package fitting

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/objective"
)

func newFit(group *job.Group, outcome *Outcome) *Fit {
	e := group.Problem.NewEvaluator()
	defer group.Problem.Release(e)
	f := &Fit{Group: group, Values: e.Values(outcome.Variables), Rivals: outcome.Rivals}
	f.Evaluation = e.Evaluate(f.Values)
	f.Result = &result.Fit{
		Group: group.Name, Status: outcome.Status, Objective: result.Number(f.Evaluation.Objective),
		Evaluations: max(1, outcome.Evaluations), History: outcome.History,
	}
	for i, free := range group.Problem.Free() {
		f.Result.Parameters.Add(group.Job.Spelling(free.Path), result.Parameter{
			Path: free.Path, Value: f.Values[i], Unit: free.Unit, Min: result.Number(free.Min), Max: result.Number(free.Max),
			AtBound: AtBound(free, outcome.Variables[i]), Errors: result.Errors{Stderr: result.None},
		})
	}
	numbers, _ := e.Numbers(f.Values)
	for _, p := range group.Job.Parameters {
		if i := slices.IndexFunc(numbers, func(n objective.Number) bool { return p.Equals != "" && n.Path == p.Path }); i >= 0 {
			f.Result.Tied.Add(group.Job.Spelling(p.Path), result.Tied{Path: p.Path, Value: result.Number(numbers[i].Value), Unit: numbers[i].Unit, Equals: p.Equals})
		}
	}
	for table, part := range group.Parts {
		data := f.scoreTable(table)
		if f.Result.Data.Add(part.Name, data); len(data.UnsolvedLines) > 0 {
			f.Result.Status = f.Result.Status.Worse(result.UnsolvedPoints)
		}
	}
	return f
}

// AtBound reports whether a variable has ended on a bound, to within what a search resolves.
func AtBound(free objective.Free, variable float64) bool {
	near := func(bound float64) bool {
		return !math.IsInf(bound, 0) && math.Abs(variable-bound) <= min(1e-6*(free.Upper-free.Lower), 1e-5*math.Abs(bound)+1e-14)
	}
	return near(free.Lower) || near(free.Upper)
}

func (f *Fit) warnings(search result.Status) []string {
	var warnings []string
	switch search {
	case result.Interrupted:
		warnings = append(warnings, "the search was interrupted: these are the best values so far, and `fit resume` goes on from here")
	case result.Budget:
		warnings = append(warnings, fmt.Sprintf("the search stopped after %d evaluations without converging: raise max-evaluations or generations under [optimizer], or narrow the bounds", f.Result.Evaluations))
	}
	for table, data := range f.Result.Data {
		if len(data.Value.UnsolvedLines) > 0 {
			warnings = append(warnings, f.unsolvedWarning(table))
		}
	}
	for _, entry := range f.Result.Parameters {
		if p := entry.Value; p.AtBound {
			warnings = append(warnings, fmt.Sprintf("%s is on its bound, %.6g: the bound sets this value, not the data. Widen its min and max, fix it, or give it a prior", entry.Name, p.Value))
		}
	}
	return warnings
}

func (f *Fit) unsolvedWarning(table int) string {
	const named = 12
	part, points, lines := f.Parts[table], f.Evaluation.Tables[table], f.Result.Data[table].Value.UnsolvedLines
	var list []string
	for _, line := range lines[:min(named, len(lines))] {
		list = append(list, strconv.Itoa(line))
	}
	if len(lines) > named {
		list = append(list, "...")
	}
	warning := fmt.Sprintf("%s: the model has no solution for %d of %d points (line %s)", part.Name, len(lines), len(part.Rows), strings.Join(list, ", "))
	if points.Details != nil {
		for _, detail := range points.Details[slices.Index(points.Solved, false)] {
			if detail.Name == "reason" {
				warning += fmt.Sprintf("; on line %d, %s", lines[0], detail.Text)
			}
		}
	}
	return warning
}
