package main

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/thermofit/thermofit/internal/summary"
	"github.com/thermofit/thermofit/internal/table"
	"github.com/thermofit/thermofit/internal/terminal"
)

func init() { commands = append(commands, newCheckCommand) }

func newCheckCommand() *cobra.Command {
	var flags jobFlags
	var output outputFlags
	cmd := &cobra.Command{
		Use:   "check JOB",
		Short: "Show how each table was read, and every path that the model reads",
		Long: `Show how each table of a job was read, and every path that its model reads, with value, unit and source.
Given a table, a workbook or a ThermoML document in place of a job, list what it holds. Nothing is written.`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if isTable(args[0]) {
				return checkTable(cmd, output, args[0])
			}
			run, err := flags.prepare(cmd, args[0])
			if err != nil {
				return err
			}
			inspection := summary.Inspect(run)
			return show(cmd, output, inspection, inspection.Warnings, func(w io.Writer) { terminal.Inspection(w, inspection) })
		},
	}
	flags.add(cmd)
	output.add(cmd)
	return cmd
}

func isTable(file string) bool {
	return slices.Contains([]string{".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xlsm", ".xls", ".xml"}, strings.ToLower(filepath.Ext(file)))
}

func checkTable(cmd *cobra.Command, output outputFlags, file string) error {
	content, err := table.Load(file)
	if err != nil {
		return err
	}
	lines, err := table.Describe(file, content)
	if err != nil {
		return err
	}
	return show(cmd, output, map[string][]string{"contents": lines}, nil, func(w io.Writer) { fmt.Fprintln(w, terminal.Plain(strings.Join(lines, "\n"))) })
}
