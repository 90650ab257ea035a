// Package fitting takes a job through the optimiser to its result.
package fitting

import (
	"context"
	"fmt"
	"slices"

	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/internal/tasks"
	"github.com/thermofit/thermofit/internal/version"
	"github.com/thermofit/thermofit/objective"
)

// Run is a job with its result. The terminal, the run folder, the report and the exports are all
// made from it.
type Run struct {
	Job    *job.Job
	Groups []*job.Group

	InputWarnings []string // what is doubtful in the job before anything is fitted

	Result *result.Result // nil until it is fitted or restored
	Fits   []*Fit         // one for each of Result.Fits
}

// Fit is one group at its fitted values.
type Fit struct {
	*job.Group
	Result     *result.Fit
	Values     []float64             // of Problem.Free()
	Evaluation *objective.Evaluation // exact
	Rivals     [][]float64           // other ends of the search, as variables; nil in a restored run
}

// Prepare reads a job and builds its problems. Every mistake in the input is found here.
func Prepare(file string, overrides job.Overrides) (*Run, error) {
	j, err := job.Load(file, overrides)
	if err != nil {
		return nil, err
	}
	groups, err := j.Groups()
	if err != nil {
		return nil, err
	}
	warnings := appendNew(nil, j.Warnings...)
	for _, group := range groups {
		warnings = appendNew(warnings, group.Warnings...)
	}
	return &Run{Job: j, Groups: groups, InputWarnings: warnings}, nil
}

// Fit fits every group. If ctx is cancelled, the result is the best so far.
func (r *Run) Fit(ctx context.Context, runner tasks.Runner) error {
	outcomes, err := tasks.Run(ctx, runner, "fit", len(r.Groups), func(ctx context.Context, task tasks.Task) (*Outcome, error) {
		return Search(ctx, r.Groups[task.Index].Problem, r.Job.Optimizer, task)
	})
	if err != nil {
		return err
	}
	r.Fits, r.Result = nil, &result.Result{
		Format: result.Format, Title: r.Job.Title, Version: version.String(), Method: r.Job.Optimizer.Method, Seed: r.Job.Optimizer.Seed,
		Warnings: []string{}, Fits: []*result.Fit{}, Citations: []string{},
	}
	r.Warn(nil, r.InputWarnings...)
	for i, group := range r.Groups {
		if outcomes[i] == nil {
			r.Result.Status = result.Interrupted
			r.Warn(group, "the run was interrupted before this fit began")
			continue
		}
		fit := newFit(group, outcomes[i])
		r.Fits, r.Result.Fits = append(r.Fits, fit), append(r.Result.Fits, fit.Result)
		r.Result.Status = r.Result.Status.Worse(fit.Result.Status)
		r.Result.Citations = appendNew(r.Result.Citations, group.Problem.Citations()...)
		r.Warn(group, fit.warnings(outcomes[i].Status)...)
	}
	return nil
}

// Restore takes up a saved result of the same job.
func (r *Run) Restore(saved *result.Result) error {
	r.Result, r.Fits = saved, nil
	for _, s := range saved.Fits {
		i := slices.IndexFunc(r.Groups, func(g *job.Group) bool {
			return g.Name == nil && s.Group == nil || g.Name != nil && s.Group != nil && *g.Name == *s.Group
		})
		samePath := func(free objective.Free, p result.Entry[result.Parameter]) bool { return free.Path == p.Value.Path }
		if i < 0 || !slices.EqualFunc(r.Groups[i].Problem.Free(), s.Parameters, samePath) || len(r.Groups[i].Parts) != len(s.Data) {
			return fmt.Errorf("the result is not that of %s", r.Job.File)
		}
		fit := &Fit{Group: r.Groups[i], Result: s, Values: s.Values()}
		e := fit.Problem.NewEvaluator()
		fit.Evaluation = e.Evaluate(fit.Values)
		fit.Problem.Release(e)
		r.Fits = append(r.Fits, fit)
	}
	return nil
}

// Warn adds warnings to the result, each once. They are about one group, or about all if that is nil.
func (r *Run) Warn(group *job.Group, warnings ...string) {
	for _, warning := range warnings {
		if group != nil && group.Name != nil {
			warning = r.Job.Each + " " + *group.Name + ": " + warning
		}
		r.Result.Warnings = appendNew(r.Result.Warnings, warning)
	}
}

func appendNew(list []string, texts ...string) []string {
	for _, text := range texts {
		if !slices.Contains(list, text) {
			list = append(list, text)
		}
	}
	return list
}
