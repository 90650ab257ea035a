package terminal

import (
	"fmt"
	"io"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/summary"
)

// Run prints a run's parameters, deviations and verdict.
func Run(w io.Writer, run *fitting.Run) {
	title(w, run)
	Table(w, summary.Parameters(run))
	const strong, most = 0.9, 10 // weaker correlations, and more of them, are in the report
	correlations := summary.Correlations(run, strong)
	correlations.Rows = correlations.Rows[:min(most, len(correlations.Rows))]
	Table(w, correlations)
	Paragraphs(w, summary.Valleys(run)...)
	Table(w, summary.Rivals(run))
	Table(w, summary.Deviations(run, true))
	fmt.Fprintln(w, summary.Verdict(run))
}

func title(w io.Writer, run *fitting.Run) {
	if run.Job.Title != "" {
		fmt.Fprintln(w, Plain(run.Job.Title))
	}
}
