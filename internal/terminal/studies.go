package terminal

import (
	"fmt"
	"io"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/summary"
)

// Crossval prints a run's folds, how the parameters move between them, and the pooled scores.
func Crossval(w io.Writer, run *fitting.Run) {
	const mostRows = 60
	title(w, run)
	Paragraphs(w, summary.Validation(run)...)
	if folds := summary.Folds(run); len(folds.Rows) <= mostRows {
		Table(w, folds)
	} else {
		fmt.Fprintln(w, "The folds are too many to list here; they are in result.json and in the report.")
	}
	Table(w, summary.Spread(run))
	Paragraphs(w, summary.Valleys(run)...)
	Table(w, summary.Pooled(run))
	fmt.Fprintln(w, summary.Verdict(run))
}

// Uncertainty prints a run's intervals and bands.
func Uncertainty(w io.Writer, run *fitting.Run) {
	title(w, run)
	Table(w, summary.Intervals(run))
	Paragraphs(w, summary.IntervalNotes(run)...)
	Table(w, summary.Bands(run))
}
