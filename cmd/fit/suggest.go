package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/thermofit/thermofit/internal/runfolder"
	"github.com/thermofit/thermofit/internal/suggest"
	"github.com/thermofit/thermofit/internal/terminal"
)

func init() { commands = append(commands, newSuggestCommand) }

func newSuggestCommand() *cobra.Command {
	var output outputFlags
	var options suggest.Options
	var temperatures, pressures string
	cmd := &cobra.Command{
		Use:   "suggest RUN",
		Short: "Find the next measurements that would shrink the uncertainty most",
		Long: "Finds the measurements that would shrink the standard errors most, and says by how much.\n" +
			"A condition without a range keeps the values that it has in the data. With no range at all, the data's own are searched.",
		Example: "  fit suggest runs/cyclohexane --T 275K:295K --P 0.1MPa:10MPa\n  fit suggest runs/acetone --T 275:290K --range 'x acetone=0.01:0.2' --count 5",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			_, run, err := runfolder.Open(args[0])
			if err != nil {
				return err
			}
			for _, shorthand := range [][2]string{{"T", temperatures}, {"P", pressures}} {
				if cmd.Flags().Changed(shorthand[0]) {
					options.Ranges = append(options.Ranges, shorthand[0]+"="+shorthand[1])
				}
			}
			report, err := suggest.Suggest(run, options)
			if err != nil {
				return err
			}
			return show(cmd, output, report, report.Warnings, func(w io.Writer) {
				for _, plan := range report.Plans {
					terminal.Paragraphs(w, plan.Heading())
					terminal.Table(w, plan.PointsTable())
					terminal.Table(w, plan.GainsTable())
				}
				terminal.Paragraphs(w, "The gains assume that the model holds at these conditions, and that new points scatter as the old ones do.")
			})
		},
	}
	output.add(cmd)
	cmd.Flags().StringVar(&temperatures, "T", "", "the temperatures within reach, as `LOW:HIGH` with a unit")
	cmd.Flags().StringVar(&pressures, "P", "", "the pressures within reach, as `LOW:HIGH` with a unit")
	cmd.Flags().StringArrayVar(&options.Ranges, "range", nil, "the range of any column, as `NAME=LOW:HIGH`; may be repeated")
	cmd.Flags().IntVar(&options.Count, "count", 3, "suggest `N` measurements")
	cmd.Flags().StringVar(&options.Table, "table", "", "of several fitted tables, add to the one with this `NAME`")
	return cmd
}
