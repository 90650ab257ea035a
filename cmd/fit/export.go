package main

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/thermofit/thermofit/internal/export"
	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/runfolder"
	"github.com/thermofit/thermofit/internal/summary"
	"github.com/thermofit/thermofit/internal/table"
	"github.com/thermofit/thermofit/internal/terminal"
	"github.com/thermofit/thermofit/thermo/params"
)

func init() { commands = append(commands, newExportCommand) }

type exportFlags struct {
	export.Options
	outputFlags
	at, over string
	names    []string
}

func newExportCommand() *cobra.Command {
	var f exportFlags
	cmd := &cobra.Command{
		Use:   "export RUN --to FORMAT",
		Short: "Write a run's parameters for another tool",
		Long: `Write a run's parameters for another tool, and print the line that loads them there.

A term that the tool has no place for is refused. With --at or --over it is put into the tool's form,
and the worst error of that is printed. A file that is in the way is kept under another name.`,
		Example: `  fit export RUN --to thermo
  fit export RUN --to clapeyron --over 250:350 --out parameters
  fit export RUN --to neqsim --inter INTER.csv --comp COMP.csv`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.StringVar(&f.Format, "to", "", "the `FORMAT`: "+strings.Join(export.Formats(), ", "))
	flags.StringVar(&f.Out, "out", "", "the `PATH` of the file, or of the folder for clapeyron and neqsim (default: under RUN/exports)")
	flags.StringVar(&f.at, "at", "", "evaluate the terms that the tool lacks at `T`, such as 300 (kelvin) or 25degC")
	flags.StringVar(&f.over, "over", "", "refit the terms that the tool lacks over `TMIN:TMAX`")
	flags.StringVar(&f.Group, "group", "", "the `GROUP` to export, of a job with each")
	flags.StringSliceVar(&f.Only, "only", nil, "export only these `PARTS` of the set: nrtl, fluid, vapor-pressure, hydrate")
	flags.StringArrayVar(&f.names, "name", nil, "the tool's name, ID or CAS number of a component, as `NAME=THEIRS`; may be repeated")
	flags.StringVar(&f.Inter, "inter", "", "your NeqSim INTER.csv `FILE`, to write a patched copy of")
	flags.StringVar(&f.Comp, "comp", "", "your NeqSim COMP.csv `FILE`, to write a patched copy of")
	f.outputFlags.add(cmd)
	cmd.MarkFlagsMutuallyExclusive("at", "over")
	// Both fail only for a flag that does not exist.
	_ = cmd.MarkFlagRequired("to")
	_ = cmd.RegisterFlagCompletionFunc("to", cobra.FixedCompletions(export.Formats(), cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

func (f *exportFlags) run(cmd *cobra.Command, dir string) error {
	if err := f.parse(); err != nil {
		return err
	}
	open := runfolder.Open
	if f.Out == "" {
		open = runfolder.Edit
	}
	folder, run, err := open(dir)
	if err != nil {
		return err
	}
	defer folder.Close()
	exported, err := export.New(run, dir, f.Options)
	if err == nil {
		err = exported.Save()
	}
	if err != nil {
		return err
	}
	return show(cmd, f.outputFlags, exported, exported.Warnings, func(w io.Writer) { printExport(w, exported) })
}

// parse completes the options from the flags that are not plain text.
func (f *exportFlags) parse() (err error) {
	f.Format, f.Names = strings.ToLower(f.Format), map[string]string{}
	for _, mapping := range f.names {
		i := strings.LastIndex(mapping, "=")
		if i < 1 || f.Names[mapping[:i]] != "" {
			return fault.At("", 0, "--name %s: expected NAME=THEIRS, once for each component", mapping).Fix("for example: --name carbon-dioxide=CO2")
		}
		f.Names[mapping[:i]] = mapping[i+1:]
	}
	if f.at != "" {
		f.Span.Min, err = exportTemperature(f.at)
		f.Span.Max = f.Span.Min
	} else if f.over != "" {
		f.Span, err = exportSpan(f.over)
	}
	return err
}

// exportSpan reads TMIN:TMAX. A unit after the second serves a first that has none.
func exportSpan(text string) (span params.Range, err error) {
	bad := fault.At("", 0, "--over %s: expected TMIN:TMAX, the lower first", text).Fix("for example: --over 270:300, or --over 0degC:25degC")
	low, high, found := strings.Cut(text, ":")
	if !found {
		return span, bad
	}
	if _, unit, err := table.ParseQuantity("T", high); err == nil && isPlainNumber(low) {
		low += unit.Name
	}
	if span.Min, err = exportTemperature(low); err != nil {
		return span, err
	}
	if span.Max, err = exportTemperature(high); err == nil && span.Min > span.Max {
		err = bad
	}
	return span, err
}

func exportTemperature(text string) (float64, error) {
	if isPlainNumber(text) {
		text += " K"
	}
	T, _, err := table.ParseQuantity("T", text)
	return T, err
}

func isPlainNumber(text string) bool {
	_, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	return err == nil
}

func printExport(w io.Writer, e *export.Export) {
	line := func(format string, args ...any) { fmt.Fprintln(w, terminal.Plain(fmt.Sprintf(format, args...))) }
	for _, file := range e.Files {
		line("Wrote %s", file)
	}
	approximations := summary.Table{Columns: []summary.Column{summary.Text("approximated"), summary.Text("as"), summary.Numbers("T [K]"), summary.Text("worst error")}}
	for _, a := range e.Approximations {
		approximations.Add(a.Of, a.Form, export.Kelvins(params.Range{Min: a.Tmin, Max: a.Tmax}), a.WorstText())
	}
	terminal.Table(w, approximations)
	constants := summary.Table{Columns: []summary.Column{summary.Text("constant"), summary.Numbers("value"), summary.Text("unit")}}
	for _, c := range e.Constants {
		constants.Add(params.Quote(c.Path), summary.Short(c.Value), c.Unit)
	}
	if constants.Rows != nil {
		line("\nThe set holds together with these constants, which are not in the export. The tool's own may differ.")
		terminal.Table(w, constants)
	}
	line("\nLoad it with:\n  %s", strings.Join(e.Load, "\n  "))
	for _, note := range e.Notes {
		line("\nNote: %s.", note)
	}
}
