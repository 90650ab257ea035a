package main

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/internal/terminal"
)

// jobFlags are those of the commands that read a job.
type jobFlags struct {
	data []string
	seed uint64
}

func (f *jobFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&f.data, "data", nil, "read a table from another file, as `NAME=FILE`; may be repeated")
	cmd.Flags().Uint64Var(&f.seed, "seed", 0, "seed `N` of the random numbers, in place of the job's")
}

// prepare reads and checks a job.
func (f *jobFlags) prepare(cmd *cobra.Command, file string) (*fitting.Run, error) {
	overrides := job.Overrides{Data: map[string]string{}}
	for _, swap := range f.data {
		name, table, ok := strings.Cut(swap, "=")
		if !ok || table == "" || overrides.Data[name] != "" {
			return nil, fault.At("", 0, "--data %s: expected NAME=FILE, once for each table", swap).Fix("NAME is the name of one of the job's [[data]] tables")
		}
		overrides.Data[name] = table
	}
	if f.seed > math.MaxInt64 {
		return nil, fault.At("", 0, "--seed %d is too large", f.seed).Fix("a job file holds seeds up to %d", int64(math.MaxInt64))
	}
	if cmd.Flags().Changed("seed") {
		overrides.Seed = &f.seed
	}
	return fitting.Prepare(file, overrides)
}

// outputFlags choose what a command prints.
type outputFlags struct {
	json, quiet bool
}

func (f *outputFlags) add(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.json, "json", false, "print the result as JSON, and nothing else, on standard output")
	cmd.Flags().BoolVar(&f.quiet, "quiet", false, "print only warnings and errors")
}

// show prints a command's outcome: value as JSON, or what text writes, and then the warnings.
func show[T any](cmd *cobra.Command, flags outputFlags, value T, warnings []string, text func(io.Writer)) error {
	if flags.json {
		encoded, err := result.Encode(value)
		if err != nil {
			return err
		}
		fmt.Fprintf(cmd.OutOrStdout(), "%s", encoded)
	} else if !flags.quiet {
		text(cmd.OutOrStdout())
	}
	terminal.Warnings(cmd.ErrOrStderr(), warnings)
	return nil
}
