// Command fit fits thermodynamic parameters to measurements.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/terminal"
	"github.com/thermofit/thermofit/internal/version"
)

// The exit codes.
const (
	exitDone      = 0
	exitUntrusted = 1 // saved, but not to be trusted; or failed for a reason other than the input
	exitBadInput  = 2
)

// errUntrusted ends a command whose output has already said why it is not to be trusted.
var errUntrusted = errors.New("the result is not to be trusted")

// commands holds a constructor from each command's file.
var commands []func() *cobra.Command

func main() { os.Exit(execute()) }

func execute() (code int) {
	defer func() {
		if cause := recover(); cause != nil {
			fmt.Fprintf(os.Stderr, "error: thermofit itself failed: %v\n  please report this, with the job and its tables\n", cause)
			code = exitUntrusted
		}
	}()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once

	began := false
	root := newRoot()
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
		began = err == nil
		return err
	}
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return exitDone
	}
	if errors.Is(err, errUntrusted) {
		return exitUntrusted
	}
	if !began {
		err = fault.At("", 0, "%v", err).Fix("usage: %s\n`%s --help` says more", cmd.UseLine(), cmd.CommandPath())
	}
	fmt.Fprintf(os.Stderr, "error: %s\n", terminal.Plain(err.Error()))
	if _, bad := errors.AsType[*fault.Error](err); bad {
		return exitBadInput
	}
	return exitUntrusted
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "fit",
		Short: "Fit thermodynamic parameters to measurements",
		Long: `thermofit fits thermodynamic parameters to measurements, as a TOML job declares.

Start with an example:
  fit init cyclopentane
  fit run cyclopentane.toml

Exit codes: 0 done; 1 saved, but not to be trusted; 2 bad input, nothing written.`,
		Version:      version.String(),
		SilenceUsage: true, SilenceErrors: true,
	}
	for _, newCommand := range commands {
		root.AddCommand(newCommand())
	}
	return root
}
