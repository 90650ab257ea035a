package crossval

import (
	"fmt"
	"strings"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/linear"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/internal/summary"
	"github.com/thermofit/thermofit/objective"
)

// pool adds up one table's deviations over the folds.
type pool struct {
	train, test fitting.Tally
	sources     map[string]*fitting.Tally // held-out rows alone
	sourceOf    []*fitting.Tally          // by row; nil without a source column
}

func newPools(fit *fitting.Fit) []pool {
	pools := make([]pool, len(fit.Parts))
	for table, part := range fit.Parts {
		column := part.Column("source")
		if column == nil {
			continue
		}
		p := &pools[table]
		p.sources, p.sourceOf = map[string]*fitting.Tally{}, make([]*fitting.Tally, len(part.Rows))
		names, rows := part.Split(column)
		for _, name := range names {
			p.sources[name] = &fitting.Tally{}
			for _, row := range rows[name] {
				p.sourceOf[row] = p.sources[name]
			}
		}
	}
	return pools
}

// score adds the folds to a fit's result, and puts their pooled held-out scores under each table's test.
func score(fit *fitting.Fit, p plan, refits []*refit) (warnings []string) {
	e := fit.Problem.NewEvaluator()
	defer fit.Problem.Release(e)
	pools, rank := newPools(fit), linear.New(fit).Rank()
	var samples [][]float64
	var unfinished, undetermined []string
	for k, r := range refits {
		if r == nil || r.Status == result.Interrupted {
			fit.Result.Status = result.Interrupted
			continue
		}
		fold := scoreFold(fit, p.folds[k], r, e.Evaluate(r.Values), pools)
		fit.Result.Folds, fit.Result.Status = append(fit.Result.Folds, fold), fit.Result.Status.Worse(fold.Status)
		for _, table := range fold.UnsolvedLines {
			warnings = append(warnings, fmt.Sprintf("%s: fitted without %s, the model has no solution for %d of the points (line %s); the deviations leave those out",
				table.Name, fold.Name, len(table.Value), summary.Spans(table.Value)))
		}
		if r.Status == result.Budget {
			unfinished = append(unfinished, fold.Name)
		} else {
			samples = append(samples, r.Values)
		}
		if r.Rank < rank {
			undetermined = append(undetermined, fold.Name)
		}
	}
	if unfinished != nil {
		warnings = append(warnings, "the search did not converge without "+strings.Join(unfinished, ", ")+": the pooled scores and the spread leave those folds out")
	}
	if undetermined != nil {
		warnings = append(warnings, "without "+strings.Join(undetermined, ", ")+" the other rows do not fix all the parameters, so the held-out scores there are a matter of chance")
	}
	fit.Result.Validation, fit.Result.Spread = p.description, result.SpreadOf(fit.Result.Parameters, samples)
	setPooled(fit.Result, pools)
	return warnings
}

func scoreFold(fit *fitting.Fit, heldOut unit, r *refit, evaluation *objective.Evaluation, pools []pool) result.Fold {
	fold := result.Fold{Name: heldOut.name, Status: r.Status}
	for i, p := range fit.Result.Parameters {
		fold.Parameters.Add(p.Name, r.Values[i])
	}
	for table, mask := range heldOut.mask(fit.Group) {
		part, points, p := fit.Parts[table], evaluation.Tables[table], &pools[table]
		var train, test fitting.Tally
		var unsolved []int
		for row, held := range mask {
			if fit.Problem.Definition().Data[table].IsTest(row) {
				continue
			}
			tallies := []*fitting.Tally{&train, &p.train}
			if held {
				if tallies = []*fitting.Tally{&test, &p.test}; p.sourceOf != nil {
					tallies = append(tallies, p.sourceOf[row])
				}
			}
			if r.Status != result.Converged {
				tallies = tallies[:1]
			}
			for _, tally := range tallies {
				tally.Add(fit.Problem, table, points, row)
			}
			if !points.Solved[row] {
				unsolved = append(unsolved, part.Line(row))
			}
		}
		if fold.Data.Add(part.Name, result.Scores{Train: train.Score(), Test: test.Score()}); unsolved != nil {
			fold.UnsolvedLines.Add(part.Name, unsolved)
			fold.Status = fold.Status.Worse(result.UnsolvedPoints)
		}
	}
	return fold
}

func setPooled(fit *result.Fit, pools []pool) {
	for table, p := range pools {
		name, data := fit.Data[table].Name, &fit.Data[table].Value
		pooled := result.Scores{Train: p.train.Score(), Test: p.test.Score()}
		if fit.Pooled.Add(name, pooled); pooled.Test == nil {
			continue
		}
		if data.Test != nil {
			fit.Reserved.Add(name, *data.Test)
		}
		data.Test = pooled.Test
		for i, source := range data.Sources {
			data.Sources[i].Value.Test = p.sources[source.Name].Score()
		}
	}
}
