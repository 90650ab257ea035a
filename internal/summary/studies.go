package summary

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/result"
)

// Each table here has no rows if the run lacks what it shows.

// Correlations lists the correlations of at least a given size, strongest first.
func Correlations(run *fitting.Run, least float64) Table {
	t := Table{Columns: []Column{Text(run.Job.Each), Text("parameter"), Text("and"), Numbers("correlation")}}
	for _, fit := range run.Fits {
		for _, c := range fit.Result.Correlations {
			if size := math.Abs(c.Value); size >= least {
				decimals := min(max(3, 2-int(math.Ceil(math.Log10(1-size+1e-12)))), 9) // enough to tell it from 1
				t.Add(GroupName(fit), c.First, c.Second, strconv.FormatFloat(c.Value, 'f', decimals, 64))
			}
		}
	}
	return t.Trimmed()
}

// Valleys returns a paragraph for each valley.
func Valleys(run *fitting.Run) []string {
	var paragraphs []string
	for _, fit := range run.Fits {
		for _, valley := range fit.Result.Valleys {
			paragraphs = append(paragraphs, ofGroup(fit)+valley.Text)
		}
	}
	return paragraphs
}

func ofGroup(fit *fitting.Fit) string {
	if fit.Name == nil {
		return ""
	}
	return fit.Job.Each + " " + *fit.Name + ": "
}

// Rivals sets the optima that fit about as well beside the best.
func Rivals(run *fitting.Run) Table {
	t := Table{Columns: []Column{Text(run.Job.Each), Text("rival optima"), Numbers("best")}}
	most := 0
	for _, fit := range run.Fits {
		most = max(most, len(fit.Result.Rivals))
	}
	for i := range most {
		t.Columns = append(t.Columns, Numbers(fmt.Sprintf("rival %d", i+1)))
	}
	for _, fit := range run.Fits {
		add := func(name string, best float64, of func(result.Rival) float64) {
			cells := append([]string{GroupName(fit), name, Digits(best, 5)}, make([]string, most)...)
			for i, rival := range fit.Result.Rivals {
				cells[3+i] = Digits(of(rival), 5)
			}
			t.Add(cells...)
		}
		if len(fit.Result.Rivals) == 0 {
			continue
		}
		add("objective", float64(fit.Result.Objective), func(r result.Rival) float64 { return float64(r.Objective) })
		for i, p := range fit.Result.Parameters {
			add(p.Name, p.Value.Value, func(r result.Rival) float64 { return r.Parameters[i].Value })
		}
	}
	return t.Trimmed()
}

// Intervals sets each parameter's bootstrap and profile intervals beside that from the covariance.
func Intervals(run *fitting.Run) Table {
	t := Table{Columns: []Column{
		Text(run.Job.Each), Text("parameter"), Numbers("value"), Text("unit"), Text("95 % by covariance"), Text("by bootstrap"), Text("by profile"),
	}}
	for _, fit := range run.Fits {
		if fit.Result.Bootstrap == nil && fit.Result.Profiles == nil {
			continue
		}
		for _, entry := range fit.Result.Parameters {
			p, covariance := entry.Value, Interval(entry.Value.Interval)
			if covariance == "" {
				covariance, _, _ = strings.Cut(p.Note, ",")
			}
			t.Add(GroupName(fit), entry.Name, Digits(p.Value, 5), p.Unit, covariance, Interval(p.Bootstrap), Interval(p.Profile))
		}
	}
	return t.Trimmed()
}

// IntervalNotes returns the sentences that belong under Intervals.
func IntervalNotes(run *fitting.Run) []string {
	var notes []string
	open := false
	for _, fit := range run.Fits {
		for _, p := range fit.Result.Parameters {
			open = open || isOpen(p.Value.Bootstrap) || isOpen(p.Value.Profile)
		}
		if b := fit.Result.Bootstrap; b != nil {
			note := fmt.Sprintf("Bootstrap: %d refits, resampled by row", b.Resamples)
			if b.By != "" {
				note = fmt.Sprintf("Bootstrap: %d refits, resampled by %s", b.Resamples, b.By)
			}
			if b.Failed > 0 {
				note = fmt.Sprintf("%s%s; %d failed (no convergence, or too few distinct rows) and are not used", ofGroup(fit), note, b.Failed)
			}
			if !slices.Contains(notes, note+".") {
				notes = append(notes, note+".")
			}
		}
		for _, profile := range fit.Result.Profiles {
			if profile.Value.Note != "" {
				notes = append(notes, fmt.Sprintf("%sProfile of %s: %s.", ofGroup(fit), profile.Name, profile.Value.Note))
			}
		}
	}
	if open {
		notes = append(notes, "An open end means that the data set no limit on that side, as far as the parameter's bounds let it go.")
	}
	return notes
}

func isOpen(i *result.Interval) bool { return i != nil && !(i.Low.Exists() && i.High.Exists()) }

// Bands lists how wide the band on each table's calculated values is, at its narrowest and at its widest.
func Bands(run *fitting.Run) Table {
	t := Table{Columns: []Column{Text(run.Job.Each), Text("95 % band"), Text("of"), Text("by"), Numbers("narrowest"), Numbers("widest"), Numbers("at line")}}
	for _, fit := range run.Fits {
		for _, band := range fit.Result.Bands {
			table := slices.IndexFunc(fit.Result.Data, func(d result.Entry[result.Data]) bool { return d.Name == band.Data })
			narrowest, widest, line := result.Number(math.Inf(1)), result.Number(-1), 0
			for i := range band.Lines {
				if half := (band.High[i] - band.Low[i]) / 2; half.Exists() {
					if narrowest = min(narrowest, half); half > widest {
						widest, line = half, band.Lines[i]
					}
				}
			}
			if widest > 0 && table >= 0 {
				t.Add(GroupName(fit), band.Data, strings.TrimSpace(band.Quantity+" "+band.Component), band.Method,
					"±"+Difference(fit, table, band.Quantity, narrowest), "±"+Difference(fit, table, band.Quantity, widest), strconv.Itoa(line))
			}
		}
	}
	return t.Trimmed()
}
