package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/thermofit/thermofit/internal/crossval"
	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/tasks"
	"github.com/thermofit/thermofit/internal/terminal"
)

func init() {
	commands = append(commands, newCrossvalCommand)
	studies["crossval"] = func() study { return &crossvalStudy{} }
}

func newCrossvalCommand() *cobra.Command {
	var flags jobStudyFlags
	var s crossvalStudy
	cmd := &cobra.Command{
		Use:   "crossval JOB",
		Short: "Refit without each group or fold of rows, and score what was left out",
		Long: "Fits the job, then refits it from scratch without each group or fold of rows, and scores those.\n" +
			"With no flag it leaves out one source at a time, or makes five folds if there is only one source.",
		Example: "  fit crossval job.toml --by source\n  fit crossval methane-neopentane.toml --by isotherm\n  fit crossval acetone.toml --folds 5 --repeats 3\n  fit crossval acetone.toml --extrapolate high-P",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := refuseEmpty(cmd, "by", "folds", "repeats", "extrapolate", "fraction"); err != nil {
				return err
			}
			return studyJob(cmd, &flags, args[0], &s)
		},
	}
	flags.add(cmd)
	cmd.Flags().StringVar(&s.By, "by", "", "leave out the rows of one value of `COLUMN` at a time; with --folds, keep them together")
	cmd.Flags().IntVar(&s.Folds, "folds", 0, "divide the rows at random into `K` folds")
	cmd.Flags().IntVar(&s.Repeats, "repeats", 0, "divide them `N` times over")
	cmd.Flags().StringVar(&s.Extrapolate, "extrapolate", "", "hold out one `END` of the data: high-T, low-T, high-P or low-P")
	cmd.Flags().Float64Var(&s.Fraction, "fraction", 0, "the `SHARE` of the rows that --extrapolate holds out (default 0.2)")
	return cmd
}

// refuseEmpty refuses flags that are given as zero or as nothing, which would pass for not given.
func refuseEmpty(cmd *cobra.Command, names ...string) error {
	for _, name := range names {
		if flag := cmd.Flags().Lookup(name); flag.Changed && flag.Value.String() == flag.DefValue {
			return fault.At("", 0, "--%s cannot be %q", name, flag.DefValue).Fix("leave it out, or see `%s --help`", cmd.CommandPath())
		}
	}
	return nil
}

type crossvalStudy struct{ crossval.Options }

func (*crossvalStudy) name() string { return "crossval" }

func (s *crossvalStudy) check(run *fitting.Run) error { return s.Check(run) }

func (s *crossvalStudy) perform(ctx context.Context, run *fitting.Run, runner tasks.Runner) error {
	if err := new(runStudy).perform(ctx, run, runner); err != nil || ctx.Err() != nil {
		return err
	}
	return s.Validate(ctx, run, runner)
}

func (*crossvalStudy) print(w io.Writer, run *fitting.Run) { terminal.Crossval(w, run) }
