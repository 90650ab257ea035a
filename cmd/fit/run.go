package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/tasks"
	"github.com/thermofit/thermofit/internal/terminal"
	"github.com/thermofit/thermofit/internal/uncertainty"
)

func init() {
	commands = append(commands, newRunCommand)
	studies["run"] = func() study { return &runStudy{} }
}

func newRunCommand() *cobra.Command {
	var flags jobStudyFlags
	cmd := &cobra.Command{
		Use:     "run JOB",
		Short:   "Fit a job, print the tables and save a run folder",
		Example: "  fit run cyclopentane.toml\n  fit run cyclopentane.toml --data cyclopentane=mine.csv --out runs/mine",
		Args:    cobra.ExactArgs(1),
		RunE:    func(cmd *cobra.Command, args []string) error { return studyJob(cmd, &flags, args[0], &runStudy{}) },
	}
	flags.add(cmd)
	return cmd
}

type runStudy struct{}

func (*runStudy) name() string { return "run" }

func (*runStudy) check(*fitting.Run) error { return nil }

func (*runStudy) perform(ctx context.Context, run *fitting.Run, runner tasks.Runner) error {
	if err := run.Fit(ctx, runner); err != nil {
		return err
	}
	uncertainty.Assess(run)
	return nil
}

func (*runStudy) print(w io.Writer, run *fitting.Run) { terminal.Run(w, run) }
