// Package suggest finds the next measurements that would shrink a fit's standard errors most.
package suggest

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/linear"
	"github.com/thermofit/thermofit/internal/predict"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/objective"
)

// Options say what may be measured.
type Options struct {
	Table  string   // may be empty if only one is fitted
	Ranges []string // such as "T=275K:290K"; none for the data's own
	Count  int
}

// Report is a plan for each fit of a run.
type Report struct {
	Format   int      `json:"format"`
	Title    string   `json:"title"`
	Plans    []*Plan  `json:"plans"`
	Warnings []string `json:"warnings"`
}

// Plan is the measurements suggested for one fit. Its numbers are SI.
type Plan struct {
	Group      *string                    `json:"group"`
	Data       string                     `json:"data"`
	Ranges     result.Ordered[[2]float64] `json:"ranges"`
	Points     []Point                    `json:"points"`
	Parameters result.Ordered[Gain]       `json:"parameters"`

	fit   *fitting.Fit
	table int
}

// Point is one measurement to make.
type Point struct {
	Conditions result.Ordered[result.Number] `json:"conditions"`
	Expected   result.Ordered[result.Number] `json:"expected"`
	Shrink     result.Number                 `json:"shrink_percent"` // of the standard errors' geometric mean, with the points before it
}

// Gain is what the points do for one parameter. A standard error is missing where the fit has none.
type Gain struct {
	Stderr     result.Number `json:"stderr"`
	After      result.Number `json:"stderr_after"`
	Shrink     result.Number `json:"shrink_percent"`
	EvenShrink result.Number `json:"evenly_spaced_shrink_percent"` // by as many points spread over the same ranges
	Note       string        `json:"note,omitempty"`
}

// Suggest plans the next measurements for each fit of a run.
func Suggest(run *fitting.Run, options Options) (*Report, error) {
	const most = 50
	if options.Count < 1 || options.Count > most {
		return nil, fault.At("", 0, "--count %d is not from 1 to %d", options.Count, most).Fix("measure a few, fit again, and ask for more")
	}
	report := &Report{Format: result.Format, Title: run.Job.Title, Warnings: []string{}}
	var refusal error
	for _, fit := range run.Fits {
		plan, warnings, err := options.plan(fit)
		if input, ok := errors.AsType[*objective.InputError](err); ok {
			err = fault.At("", 0, "the model cannot be calculated within these ranges: %s", input.Problem).Fix("check the ranges and their units")
		}
		if err != nil {
			refusal, warnings = cmp.Or(refusal, err), []string{"no suggestion: " + strings.ReplaceAll(err.Error(), "\n  ", "; ")}
		} else {
			report.Plans = append(report.Plans, plan)
		}
		for _, warning := range warnings {
			if fit.Name != nil {
				warning = run.Job.Each + " " + *fit.Name + ": " + warning
			}
			report.Warnings = append(report.Warnings, warning)
		}
	}
	if report.Plans == nil {
		return nil, refusal
	}
	return report, nil
}

func (o Options) plan(fit *fitting.Fit) (*Plan, []string, error) {
	if len(fit.Values) == 0 {
		return nil, nil, fault.At("", 0, "this run fitted nothing, so no measurement would improve it").Fix("write {} for a parameter in the job to fit it")
	}
	if status := fit.Result.Status; status == result.Budget || status == result.Interrupted {
		return nil, nil, fault.At("", 0, "this run's search did not converge").Fix("finish it with `fit resume`, or run the job again with a larger budget")
	}
	model := linear.New(fit)
	index, err := o.table(fit, model)
	if err != nil {
		return nil, nil, err
	}
	f, err := newField(fit, index, model, o.Ranges)
	if err != nil {
		return nil, nil, err
	}
	var warnings []string
	count := min(o.Count, len(f.measurements))
	if count < o.Count {
		warnings = append(warnings, fmt.Sprintf("the ranges hold only %d different conditions at which the model has a solution", count))
	}
	var gradients [][]float64
	for _, gradient := range model.Gradients {
		gradients = append(gradients, f.whitening.Of(gradient))
	}
	now := newKnowledge(gradients)
	after, plan := now, &Plan{Group: fit.Name, Data: fit.Parts[index].Name, fit: fit, table: index}
	for _, s := range f.spans {
		plan.Ranges.Add(s.String(), [2]float64{s.low, s.high})
	}
	for _, i := range choose(now, f.measurements, count) {
		after = after.with(f.measurements[i])
		point := f.point(i)
		if point.Shrink = shrink(now.size(), after.size()); model.Rank() < len(fit.Values) {
			point.Shrink = result.None
		}
		plan.Points = append(plan.Points, point)
	}
	even := now.with(picked(f.measurements, f.evenlySpaced(count))...)
	for i, p := range fit.Result.Parameters {
		plan.Parameters.Add(p.Name, gain(p.Value, model.Fixes(model.Gradients[i]), now.stderr(i), after.stderr(i), even.stderr(i)))
	}
	return plan, warnings, nil
}

func shrink(before, after float64) result.Number { return result.Number(100 * (1 - after/before)) }

func gain(p result.Parameter, fixed bool, now, after, even float64) Gain {
	g := Gain{Stderr: p.Stderr, After: p.Stderr * result.Number(after/now), Shrink: shrink(now, after), EvenShrink: shrink(now, even), Note: p.Note}
	if !fixed {
		if g.Shrink, g.EvenShrink, g.Note = result.None, result.None, "stays unidentifiable"; after < 0.1*now {
			g.Note = "becomes identifiable"
		}
	}
	return g
}

// table returns the index of the table to add to, which must have solved rows in the fit.
func (o Options) table(fit *fitting.Fit, model *linear.Model) (int, error) {
	var names []string
	for index, part := range fit.Parts {
		if !slices.ContainsFunc(model.Strata, func(s *linear.Stratum) bool { return s.Table == index }) {
			continue
		}
		if names = append(names, part.Name); part.Name == o.Table {
			return index, nil
		}
	}
	switch {
	case len(names) == 0:
		return 0, fault.At("", 0, "this run has no solved row in its fit").Fix("mend the fit first")
	case o.Table != "":
		return 0, fault.At("", 0, "--table: no fitted table is named %q", o.Table).Fix("the choices are %s", strings.Join(names, ", "))
	case len(names) > 1:
		return 0, fault.At("", 0, "this run fits several tables").Fix("say which kind of measurement to plan with --table: %s", strings.Join(names, ", "))
	}
	return slices.IndexFunc(fit.Parts, func(p job.Part) bool { return p.Name == names[0] }), nil
}

// variable returns an output as a column.
func variable(output objective.Output) predict.Variable {
	return predict.Variable{Quantity: output.Quantity, Component: output.Component}
}
