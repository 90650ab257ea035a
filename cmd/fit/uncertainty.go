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
	commands = append(commands, newUncertaintyCommand)
	studies["uncertainty"] = func() study { return &uncertaintyStudy{} }
}

func newUncertaintyCommand() *cobra.Command {
	const usualResamples = 1000
	var flags studyFlags
	var s uncertaintyStudy
	var seed uint64
	cmd := &cobra.Command{
		Use:   "uncertainty RUN",
		Short: "Add bootstrap and profile intervals, and bands, to a run",
		Long: "Adds intervals that do not assume a linear model to a run, and bands on what it calculates.\n" +
			"With neither --bootstrap nor --profile it does both, with 1000 resamples.",
		Example: "  fit uncertainty runs/acetone\n  fit uncertainty runs/acetone --bootstrap 2000 --by source\n  fit uncertainty runs/acetone --profile",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := refuseEmpty(cmd, "bootstrap", "by"); err != nil {
				return err
			}
			if s.Bootstrap == 0 && (s.By != "" || !s.Profile) {
				s.Bootstrap, s.Profile = usualResamples, s.Profile || s.By == "" && !cmd.Flags().Changed("profile")
			}
			if cmd.Flags().Changed("seed") {
				s.Seed = &seed
			}
			return studyRun(cmd, &flags, args[0], &s)
		},
	}
	flags.add(cmd)
	cmd.Flags().IntVar(&s.Bootstrap, "bootstrap", 0, "refit to `N` resamples of the rows")
	cmd.Flags().StringVar(&s.By, "by", "", "resample whole groups of rows that share a value of `COLUMN`, such as source")
	cmd.Flags().BoolVar(&s.Profile, "profile", false, "move each parameter in steps, and refit the others")
	cmd.Flags().Uint64Var(&seed, "seed", 0, "seed `N` of the resamples, in place of the run's")
	return cmd
}

type uncertaintyStudy struct{ uncertainty.Options }

func (*uncertaintyStudy) name() string { return "uncertainty" }

func (s *uncertaintyStudy) check(run *fitting.Run) error { return s.Check(run) }

func (s *uncertaintyStudy) perform(ctx context.Context, run *fitting.Run, runner tasks.Runner) error {
	return s.Explore(ctx, run, runner)
}

func (*uncertaintyStudy) print(w io.Writer, run *fitting.Run) { terminal.Uncertainty(w, run) }
