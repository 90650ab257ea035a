package uncertainty

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/linear"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/internal/tasks"
)

// Options choose the intervals that take refits.
type Options struct {
	Bootstrap int    // how many resamples; 0 for none
	By        string // a column whose groups are resampled whole, in place of rows
	Profile   bool
	Seed      *uint64 // nil for the job's
}

// Check returns what is wrong with the options for a fitted run.
func (o Options) Check(run *fitting.Run) error {
	const fewest, most = 10, 1_000_000
	if o.Bootstrap != 0 && (o.Bootstrap < fewest || o.Bootstrap > most) {
		return fault.At("", 0, "--bootstrap %d is not from %d to %d", o.Bootstrap, fewest, most).Fix("1000 is usual")
	}
	for _, fit := range run.Fits {
		if len(fit.Values) == 0 {
			return fault.At("", 0, "this run fitted nothing, so it has no uncertainty to estimate").Fix("write {} for a parameter in the job to fit it")
		}
		if status := fit.Result.Status; status == result.Budget || status == result.Interrupted {
			return fault.At("", 0, "this run's search did not converge, so there is no optimum to explore around").Fix("finish it with `fit resume`, or run the job again with a larger budget")
		}
	}
	if o.By == "" {
		return nil
	}
	if err := run.Job.RequireColumn("--by", o.By); err != nil {
		return err
	}
	for _, fit := range run.Fits {
		if len(fit.Clusters(o.By)) == 1 {
			return fault.At("", 0, "--by %s: all the rows of a fit have the same %[1]s, so there is nothing to resample", o.By).Fix("leave out --by to resample rows")
		}
	}
	return nil
}

// Explore adds bootstrap and profile intervals, and bands, to a fitted run. Each replaces an earlier one.
func (o Options) Explore(ctx context.Context, run *fitting.Run, runner tasks.Runner) error {
	var fits []assessment
	for _, fit := range run.Fits {
		fits = append(fits, newAssessment(fit))
	}
	if o.Profile {
		if err := profile(ctx, run, fits, runner); err != nil {
			return err
		}
	}
	if o.Bootstrap > 0 && ctx.Err() == nil {
		if err := o.bootstrap(ctx, run, fits, runner); err != nil {
			return err
		}
	}
	for _, fit := range run.Fits {
		if ctx.Err() != nil {
			break
		}
		if err := setBands(fit); err != nil {
			return err
		}
	}
	return nil
}

// rewarn replaces the warnings of an earlier study of the same name.
func rewarn(run *fitting.Run, study string, warnings [][]string) {
	run.Result.Warnings = slices.DeleteFunc(run.Result.Warnings, func(w string) bool {
		return strings.HasPrefix(w, study+": ") || run.Job.Each != "" && strings.Contains(w, ": "+study+": ")
	})
	for i, list := range warnings {
		for _, warning := range list {
			run.Warn(run.Fits[i].Group, study+": "+warning)
		}
	}
}

// optima returns the variables of the fit and of its rivals.
func (a assessment) optima() [][]float64 {
	optima := [][]float64{a.Variables}
	for _, rival := range a.fit.Result.Rivals {
		var values []float64
		for _, p := range rival.Parameters {
			values = append(values, p.Value)
		}
		optima = append(optima, linear.Variables(a.fit.Problem, values))
	}
	return optima
}

// setBands saves the band at each table's rows, or at an even selection of many.
func setBands(fit *fitting.Fit) error {
	const mostRows = 200
	fit.Result.Bands = nil
	for table, data := range fit.Problem.Definition().Data {
		part, count := fit.Parts[table], min(data.Rows, mostRows)
		var rows, lines []int
		for i := range count {
			row := i * (data.Rows - 1) / max(1, count-1)
			rows, lines = append(rows, row), append(lines, part.Line(row))
		}
		selected := data.Select(rows)
		if selected.Test = nil; selected.Residual == "sigma" {
			selected.Residual = "absolute" // the same calculated values, for less work
		}
		limits, err := Band(fit, selected)
		if err != nil {
			return fmt.Errorf("the band of %s: %w", part.Name, err)
		}
		for k, output := range fit.Problem.Outputs(table) {
			if fitting.Reported(data, output) {
				fit.Result.Bands = append(fit.Result.Bands, result.Band{
					Data: part.Name, Quantity: output.Quantity, Component: output.Component, Method: limits.Method, Lines: lines,
					Calculated: numbers(limits.Calculated[k]), Low: numbers(limits.Low[k]), High: numbers(limits.High[k]),
				})
			}
		}
	}
	return nil
}

func numbers(values []float64) []result.Number {
	list := make([]result.Number, len(values))
	for i, value := range values {
		list[i] = result.Number(value)
	}
	return list
}
