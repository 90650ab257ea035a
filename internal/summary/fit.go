package summary

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/result"
)

// Parameters lists the fitted and tied parameters of every fit.
func Parameters(run *fitting.Run) Table {
	t := Table{Columns: []Column{Text(run.Job.Each), Text("parameter"), Numbers("value"), Text("unit"), Numbers("std. error"), Text("95 % interval"), Text("note")}}
	for _, fit := range run.Fits {
		for _, entry := range fit.Result.Parameters {
			p := entry.Value
			note := p.Note
			if note == "" && p.AtBound {
				note = "on its bound"
			}
			t.Add(GroupName(fit), entry.Name, Digits(p.Value, 7), p.Unit, Digits(p.Stderr, 2), Interval(p.Interval), note)
		}
		for _, entry := range fit.Result.Tied {
			t.Add(GroupName(fit), entry.Name, Digits(entry.Value.Value, 7), entry.Value.Unit, "", "", "= "+entry.Value.Equals)
		}
	}
	return t.Trimmed()
}

// GroupName returns a fit's value of each, or "".
func GroupName(fit *fitting.Fit) string {
	if fit.Name == nil {
		return ""
	}
	return *fit.Name
}

// Interval writes an interval with enough digits to tell its ends apart.
func Interval(interval *result.Interval) string {
	if interval == nil {
		return ""
	}
	digits := 4
	for digits < 15 && interval.Low.Exists() && Digits(interval.Low, digits-1) == Digits(interval.High, digits-1) {
		digits++
	}
	end := func(value result.Number) string {
		if !value.Exists() {
			return "open"
		}
		return Digits(value, digits)
	}
	return end(interval.Low) + " to " + end(interval.High)
}

// Deviations lists how well each table is reproduced, and with bySource each of its sources.
func Deviations(run *fitting.Run, bySource bool) Table {
	t := Table{Columns: append([]Column{Text(run.Job.Each), Text("data")}, ScoreColumns...)}
	for _, fit := range run.Fits {
		for i, data := range fit.Result.Data {
			t.AddScores(fit.Parts[i], data.Value.Scores, GroupName(fit), data.Name)
			if sources := data.Value.Sources; bySource && len(sources) > 1 {
				for _, source := range sources {
					t.AddScores(fit.Parts[i], source.Value, GroupName(fit), "  "+source.Name)
				}
			}
		}
	}
	return t.Trimmed()
}

// ScoreColumns are the columns that AddScores fills.
var ScoreColumns = []Column{
	Text("rows"), Numbers("n"), Numbers("unsolved"), Text("of"), Numbers("AAD %"), Numbers("bias %"), Numbers("max %"), Numbers("mean |dev|"), Numbers("max |dev|"),
}

// AddScores adds a row for each role and quantity, after the given leading cells.
func (t *Table) AddScores(part job.Part, scores result.Scores, leading ...string) {
	for _, role := range []result.Entry[*result.Score]{{Name: "train", Value: scores.Train}, {Name: "test", Value: scores.Test}} {
		if role.Value == nil {
			continue
		}
		unsolved := ""
		if role.Value.Unsolved > 0 {
			unsolved = strconv.Itoa(role.Value.Unsolved)
		}
		for _, q := range role.Value.Quantities {
			unit := fitting.UnitOf(part.Table.Table, part.Data.Kind, q.Name)
			inUnit := func(value result.Number) string {
				if !value.Exists() {
					return ""
				}
				return strings.TrimSpace(Digits(float64(value)/unit.Factor, 3) + " " + fitting.DifferenceUnit(unit))
			}
			d := q.Value
			t.Add(append(leading[:len(leading):len(leading)], role.Name, strconv.Itoa(RowsWith(role.Value, q.Name)), unsolved, q.Name,
				Percent(d.AADPercent), Percent(d.BiasPercent), Percent(d.MaxPercent), inUnit(d.MAE), inUnit(d.Max))...)
		}
	}
}

// RowsWith counts a score's rows less those that lack a quantity. A row may hold several values of it.
func RowsWith(score *result.Score, quantity string) int {
	return min(score.N, score.Quantities.Get(quantity).N+score.Unsolved)
}

// Percent writes a deviation in per cent.
func Percent(value result.Number) string {
	switch {
	case !value.Exists():
		return ""
	case value >= 1e6 || value <= -1e6:
		return Digits(value, 3)
	case value > -0.0005 && value < 0.0005:
		return "0.000"
	}
	return fmt.Sprintf("%.3f", value)
}

// Verdict says in a sentence how the run ended.
func Verdict(run *fitting.Run) string {
	evaluations, objective := 0, result.Number(0)
	for _, fit := range run.Result.Fits {
		evaluations, objective = evaluations+fit.Evaluations, objective+fit.Objective
	}
	after := fmt.Sprintf("after %d evaluations; objective %s.", evaluations, Digits(objective, 6))
	if len(run.Fits) > 1 {
		after = fmt.Sprintf("after %d evaluations in %d fits.", evaluations, len(run.Fits))
	}
	switch run.Result.Status {
	case result.Evaluated:
		if objective == 0 { // as when every row is held out
			return "Evaluated, with nothing to fit."
		}
		return "Evaluated, with nothing to fit; objective " + Digits(objective, 6) + "."
	case result.Converged:
		return "Converged " + after
	case result.Budget:
		return "NOT CONVERGED: the budget ran out " + after
	case result.UnsolvedPoints:
		return "NOT TO BE TRUSTED: the model has no solution for some points, and the deviations leave those out."
	}
	return "INTERRUPTED " + after
}
