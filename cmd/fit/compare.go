package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/thermofit/thermofit/internal/compare"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/runfolder"
	"github.com/thermofit/thermofit/internal/terminal"
)

func init() { commands = append(commands, newCompareCommand) }

func newCompareCommand() *cobra.Command {
	var output outputFlags
	cmd := &cobra.Command{
		Use:     "compare RUN...",
		Short:   "Set runs side by side, on the rows that they share",
		Long:    "Scores runs on the rows that they share, with their numbers of parameters, their held-out scores and, where valid, AICc.",
		Example: "  fit compare runs/acetone runs/acetone-nrtl",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			var runs []*fitting.Run
			for _, dir := range args {
				_, run, err := runfolder.Open(dir)
				if err != nil {
					return err
				}
				runs = append(runs, run)
			}
			report, err := compare.Compare(args, runs)
			if err != nil {
				return err
			}
			return show(cmd, output, report, report.Warnings, func(w io.Writer) {
				terminal.Table(w, report.RunsTable())
				terminal.Table(w, report.ScoresTable())
				terminal.Paragraphs(w, report.Remarks()...)
			})
		},
	}
	output.add(cmd)
	return cmd
}
