package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/thermofit/thermofit/internal/screen"
	"github.com/thermofit/thermofit/internal/tasks"
	"github.com/thermofit/thermofit/internal/terminal"
)

func init() { commands = append(commands, newScreenCommand) }

func newScreenCommand() *cobra.Command {
	var input jobFlags
	var output outputFlags
	cmd := &cobra.Command{
		Use:   "screen JOB",
		Short: "Look for doubtful measurements",
		Long: "Fits the job and flags outliers, sources that disagree with the rest, duplicates, points with much leverage,\n" +
			"and series that fail a consistency test. It removes nothing and writes no file.",
		Example: "  fit screen acetone.toml\n  fit screen acetone.toml --data acetone=mine.csv --json",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			run, err := input.prepare(cmd, args[0])
			if err != nil {
				return err
			}
			if err := run.Fit(cmd.Context(), tasks.Local{}); err != nil {
				return err
			}
			report, err := screen.Screen(cmd.Context(), run)
			if err != nil {
				return err
			}
			return show(cmd, output, report, report.Warnings, func(w io.Writer) { printScreening(w, report) })
		},
	}
	input.add(cmd)
	output.add(cmd)
	return cmd
}

func printScreening(w io.Writer, report *screen.Report) {
	const mostRows = 200
	if report.Title != "" {
		terminal.Paragraphs(w, report.Title)
	}
	terminal.Table(w, report.SeriesTable(screen.Clapeyron))
	terminal.Table(w, report.SeriesTable(screen.Consistency))
	findings := report.FindingsTable()
	more := len(findings.Rows) - mostRows
	findings.Rows = findings.Rows[:min(mostRows, len(findings.Rows))]
	if terminal.Table(w, terminal.Wrapped(findings)); more > 0 {
		fmt.Fprintf(w, "There are %d more findings; --json lists them all.\n", more)
	}
	terminal.Paragraphs(w, report.Verdicts()...)
}
