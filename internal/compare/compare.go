// Package compare sets runs side by side, on the rows that they share.
package compare

import (
	"fmt"
	"slices"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/result"
)

// Report is a comparison.
type Report struct {
	Format   int      `json:"format"`
	Rows     int      `json:"rows"` // that every run has and solves
	Runs     []*Entry `json:"runs"`
	Notes    []string `json:"notes"`
	Warnings []string `json:"warnings"`

	tables []row // one of each shared table, in the first run
}

// Entry is one run's side.
type Entry struct {
	Run        string                 `json:"run"`
	Title      string                 `json:"title"`
	Status     result.Status          `json:"status"`
	Parameters int                    `json:"parameters"`
	Rows       int                    `json:"rows"`     // all its own
	Unsolved   int                    `json:"unsolved"` // of the shared rows
	Data       result.Ordered[Scores] `json:"data"`     // by the first run's names of the tables
	AICc       result.Number          `json:"aicc"`
	DeltaAICc  result.Number          `json:"delta_aicc"`
	Weight     result.Number          `json:"akaike_weight"`

	run *fitting.Run
}

// Scores are deviations on shared rows. Each is nil if there are no such rows.
type Scores struct {
	Train    *result.Score `json:"train,omitempty"`    // held out by no run
	Test     *result.Score `json:"test,omitempty"`     // held out by every run
	Mixed    *result.Score `json:"mixed,omitempty"`    // held out by some
	Crossval *result.Score `json:"crossval,omitempty"` // pooled over this run's folds
}

// Compare compares runs under the given names.
func Compare(names []string, runs []*fitting.Run) (*Report, error) {
	report := &Report{Format: result.Format, Notes: []string{}, Warnings: []string{}}
	var indices []index
	for i, run := range runs {
		indices = append(indices, newIndex(run))
		entry := &Entry{
			Run: names[i], Title: run.Job.Title, Status: run.Result.Status, Rows: len(indices[i].keys),
			AICc: result.None, DeltaAICc: result.None, Weight: result.None, run: run,
		}
		for _, fit := range run.Fits {
			entry.Parameters += len(fit.Values)
		}
		report.Runs = append(report.Runs, entry)
	}
	rows := shared(indices)
	if rows == nil {
		return nil, fault.At("", 0, "these runs have no row in common").Fix("compare runs of the same measurements, read as the same kind and with the same columns")
	}
	report.score(rows)
	for i, entry := range report.Runs {
		if entry.Rows > len(rows) {
			report.Warnings = append(report.Warnings, fmt.Sprintf("%s: %d of its %d rows are not in every run, and are left out", entry.Run, entry.Rows-len(rows), entry.Rows))
		}
		if entry.Unsolved > 0 {
			report.Warnings = append(report.Warnings, fmt.Sprintf("%s has no solution for %d rows, which are left out of every run's deviations", entry.Run, entry.Unsolved))
		} else if !entry.Status.Trusted() {
			report.Warnings = append(report.Warnings, fmt.Sprintf("%s has the status %s", entry.Run, entry.Status))
		}
		report.addCrossval(i, rows)
	}
	report.noteValidations()
	if reason := report.rank(rows); reason != "" {
		report.Notes = append(report.Notes, "No AICc: "+reason+".")
	}
	return report, nil
}

func tableName(r row) string { return r.fit.Parts[r.table].Name }

func (r *Report) score(rows [][]row) {
	type tallies struct{ train, test, mixed fitting.Tally }
	var all [][]tallies // by table and run
	for _, places := range rows {
		table := slices.IndexFunc(r.tables, func(t row) bool { return tableName(t) == tableName(places[0]) })
		if table < 0 {
			table, r.tables, all = len(all), append(r.tables, places[0]), append(all, make([]tallies, len(places)))
		}
		solved, heldOut, fitters := true, 0, 0
		for i, place := range places {
			if !place.solved() {
				solved, r.Runs[i].Unsolved = false, r.Runs[i].Unsolved+1
			}
			if place.heldOut() {
				heldOut++
			} else if len(place.fit.Values) > 0 {
				fitters++
			}
		}
		if !solved {
			continue
		}
		r.Rows++
		for i, place := range places {
			switch t := &all[table][i]; {
			case heldOut == 0:
				place.addTo(&t.train)
			case fitters == 0:
				place.addTo(&t.test)
			default:
				place.addTo(&t.mixed)
			}
		}
	}
	for table, byRun := range all {
		for i, t := range byRun {
			r.Runs[i].Data.Add(tableName(r.tables[table]), Scores{Train: t.train.Score(), Test: t.test.Score(), Mixed: t.mixed.Score()})
		}
	}
}

// addCrossval copies a run's pooled held-out scores, if all its rows are shared ones.
func (r *Report) addCrossval(run int, rows [][]row) {
	entry := r.Runs[run]
	if !slices.ContainsFunc(entry.run.Fits, func(f *fitting.Fit) bool { return f.Result.Folds != nil }) {
		return
	}
	if entry.Rows > len(rows) {
		r.Notes = append(r.Notes, entry.Run+" was cross-validated on other rows, so those scores are not shown.")
		return
	}
	seen := map[row]bool{}
	for _, places := range rows {
		own := row{fit: places[run].fit, table: places[run].table}
		if pooled := own.fit.Result.Pooled; !seen[own] && pooled != nil {
			scores := entry.Data.Get(tableName(places[0]))
			seen[own], scores.Crossval = true, merged(scores.Crossval, pooled[own.table].Value.Test)
		}
	}
}

func (r *Report) noteValidations() {
	var ways []string
	for _, entry := range r.Runs {
		if way := entry.run.Fits[0].Result.Validation; way != "" && !slices.Contains(ways, way) {
			ways = append(ways, way)
		}
	}
	switch {
	case len(ways) == 1:
		r.Notes = append(r.Notes, "Cross-validation: "+ways[0]+".")
	case len(ways) > 1:
		r.Warnings = append(r.Warnings, "the runs were cross-validated in different ways, so those scores cannot be compared")
	}
}
