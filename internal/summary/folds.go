package summary

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/result"
)

// Validation says how the folds were made.
func Validation(run *fitting.Run) []string {
	var sentences []string
	for _, fit := range run.Fits {
		if text := "Cross-validation: " + fit.Result.Validation + "."; fit.Result.Validation != "" && !slices.Contains(sentences, text) {
			sentences = append(sentences, text)
		}
	}
	return sentences
}

// Pooled lists each table's deviations over all the folds, and those of the job's own test rows.
func Pooled(run *fitting.Run) Table {
	t := Table{Columns: append([]Column{Text(run.Job.Each), Text("data")}, ScoreColumns...)}
	for _, fit := range run.Fits {
		for i, pooled := range fit.Result.Pooled {
			add := func(role string, score *result.Score) {
				first := len(t.Rows)
				t.AddScores(fit.Parts[i], result.Scores{Test: score}, GroupName(fit), pooled.Name)
				for _, row := range t.Rows[first:] {
					row[2] = role
				}
			}
			data, reserved := fit.Result.Data[i].Value, fit.Result.Reserved.Get(pooled.Name)
			if pooled.Value.Test == nil {
				reserved = data.Test
			}
			add("full fit", data.Train)
			add("folds: train", pooled.Value.Train)
			add("folds: held out", pooled.Value.Test)
			add("job's test rows", reserved)
		}
	}
	return t.Trimmed()
}

// Spans writes ascending line numbers as in "3-7, 12", and only the first few spans of many.
func Spans(lines []int) string {
	const most = 3
	var spans []string
	for start := 0; start < len(lines); {
		if len(spans) == most {
			return fmt.Sprintf("%s +%d", strings.Join(spans, ", "), len(lines)-start)
		}
		end := start + 1
		for end < len(lines) && lines[end] == lines[end-1]+1 {
			end++
		}
		span := strconv.Itoa(lines[start])
		if end > start+1 {
			span += "-" + strconv.Itoa(lines[end-1])
		}
		spans, start = append(spans, span), end
	}
	return strings.Join(spans, ", ")
}

// Folds lists each fold's deviations on its training rows and on those that it held out.
func Folds(run *fitting.Run) Table {
	t := Table{Columns: []Column{
		Text(run.Job.Each), Text("held out"), Text("data"), Text("of"), Numbers("n train"), Numbers("train AAD %"),
		Numbers("n test"), Numbers("test AAD %"), Numbers("bias %"), Numbers("mean |dev|"), Text("note"),
	}}
	for _, fit := range run.Fits {
		for _, fold := range fit.Result.Folds {
			for i, data := range fold.Data {
				train, test := data.Value.Train, data.Value.Test
				if test == nil {
					continue
				}
				name := ""
				if len(fold.Data) > 1 {
					name = data.Name
				}
				byName := func(a, b result.Entry[result.Deviation]) int { return strings.Compare(a.Name, b.Name) }
				for _, q := range slices.SortedFunc(slices.Values(test.Quantities), byName) {
					count, trained := "0", ""
					if train != nil && train.Quantities.Get(q.Name) != nil {
						count, trained = strconv.Itoa(RowsWith(train, q.Name)), Percent(train.Quantities.Get(q.Name).AADPercent)
					}
					t.Add(GroupName(fit), fold.Name, name, q.Name, count, trained, strconv.Itoa(RowsWith(test, q.Name)),
						Percent(q.Value.AADPercent), Percent(q.Value.BiasPercent), Difference(fit, i, q.Name, q.Value.MAE), foldNote(fold, test))
				}
			}
		}
	}
	return t.Trimmed()
}

func foldNote(fold result.Fold, test *result.Score) string {
	switch {
	case test.Unsolved > 0:
		return fmt.Sprintf("%d unsolved", test.Unsolved)
	case fold.Status.Trusted():
		return ""
	}
	return string(fold.Status)
}

// Difference writes a difference, given in SI, in the unit that one of a fit's tables has for the quantity.
func Difference(fit *fitting.Fit, table int, quantity string, value result.Number) string {
	if !value.Exists() {
		return ""
	}
	part := fit.Parts[table]
	unit := fitting.UnitOf(part.Table.Table, part.Data.Kind, quantity)
	return strings.TrimSpace(Digits(float64(value)/unit.Factor, 3) + " " + fitting.DifferenceUnit(unit))
}

// Spread lists how far each parameter moves between the folds.
func Spread(run *fitting.Run) Table {
	t := Table{Columns: []Column{
		Text(run.Job.Each), Text("parameter"), Numbers("all rows"), Text("unit"), Numbers("std. error"), Numbers("sd of folds"), Text("in the folds"),
	}}
	for _, fit := range run.Fits {
		for i, entry := range fit.Result.Spread {
			p, s := fit.Result.Parameters[i].Value, entry.Value
			span := Digits(s.Min, 7)
			if s.SD.Exists() {
				span = Interval(&result.Interval{Low: s.Min, High: s.Max})
			}
			t.Add(GroupName(fit), entry.Name, Digits(p.Value, 7), p.Unit, Digits(p.Stderr, 2), Digits(s.SD, 2), span)
		}
	}
	return t.Trimmed()
}
