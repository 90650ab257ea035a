package crossval

import (
	"context"
	"fmt"
	"slices"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/linear"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/internal/tasks"
	"github.com/thermofit/thermofit/objective"
)

// Check returns what is wrong with the options for a prepared run.
func (o Options) Check(run *fitting.Run) error {
	_, err := o.plans(run)
	return err
}

// refit is the outcome of one fold.
type refit struct {
	Values []float64
	Status result.Status
	Rank   int // how many combinations of the parameters its rows fix
}

// Validate refits each fold of a fitted run, and adds the scores to its result.
func (o Options) Validate(ctx context.Context, run *fitting.Run, runner tasks.Runner) error {
	plans, err := o.plans(run)
	if err != nil {
		return err
	}
	var owners []*job.Group
	var folds []unit
	for i, p := range plans {
		owners, folds = append(owners, slices.Repeat(run.Groups[i:i+1], len(p.folds))...), append(folds, p.folds...)
	}
	refits, err := tasks.Run(ctx, runner, "folds", len(folds), func(ctx context.Context, task tasks.Task) (*refit, error) {
		return fitWithout(ctx, owners[task.Index], folds[task.Index], task)
	})
	if err != nil {
		return err
	}
	for _, fit := range run.Fits {
		p := plans[slices.Index(run.Groups, fit.Group)]
		if p.folds == nil {
			run.Warn(fit.Group, "not cross-validated: "+p.description)
			continue
		}
		first := slices.Index(owners, fit.Group)
		run.Warn(fit.Group, score(fit, p, refits[first:first+len(p.folds)])...)
		run.Result.Status = run.Result.Status.Worse(fit.Result.Status)
	}
	return nil
}

// fitWithout fits a group from scratch, in a problem of its own.
func fitWithout(ctx context.Context, group *job.Group, fold unit, task tasks.Task) (*refit, error) {
	problem, err := objective.New(training(group, fold))
	if err != nil {
		return nil, fmt.Errorf("without %s: %w", fold.name, err)
	}
	outcome, err := fitting.Search(ctx, problem, group.Job.Optimizer, task)
	if err != nil {
		return nil, fmt.Errorf("without %s: %w", fold.name, err)
	}
	r := &refit{Values: problem.NewEvaluator().Values(outcome.Variables), Status: outcome.Status}
	r.Rank = linear.New(&fitting.Fit{Group: &job.Group{Problem: problem}, Values: r.Values}).Rank()
	return r, nil
}

// training returns a group's definition as if the held-out rows had never been measured: they are not in its
// tables, so no default range, start or tabulation can depend on them. A table that is held out whole stays
// for the sake of its paths, and is never calculated.
func training(group *job.Group, fold unit) objective.Definition {
	definition := group.Problem.Definition()
	definition.Parameters, definition.Data = slices.Clone(definition.Parameters), slices.Clone(definition.Data)
	for i, p := range definition.Parameters {
		if p.Fit != nil && group.Job.FromEarlierFit(p.Path) {
			definition.Parameters[i].Value, definition.Parameters[i].Source = 0, ""
		}
	}
	for table, heldOut := range fold.mask(group) {
		data := definition.Data[table]
		var kept []int
		for row := range data.Rows {
			if !heldOut[row] && !data.IsTest(row) {
				kept = append(kept, row)
			}
		}
		if kept != nil {
			definition.Data[table] = data.Select(kept)
			continue
		}
		whole := *data
		whole.Test, definition.Data[table] = slices.Repeat([]bool{true}, data.Rows), &whole
	}
	return definition
}

// mask returns which rows of each table are the unit's.
func (u unit) mask(group *job.Group) [][]bool {
	mask := make([][]bool, len(group.Parts))
	for table, part := range group.Parts {
		mask[table] = make([]bool, len(part.Rows))
	}
	for _, p := range u.rows {
		mask[p.table][p.row] = true
	}
	return mask
}
