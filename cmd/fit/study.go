package main

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/runfolder"
	"github.com/thermofit/thermofit/internal/tasks"
	"github.com/thermofit/thermofit/internal/terminal"
)

// study is the work of a command that fits. Its exported fields are its options: with the run folder
// they are all that it depends on, so that it can be saved as JSON and done again elsewhere.
type study interface {
	// name is the command's, and the study's key in studies.
	name() string

	// check finds bad input, before anything is written.
	check(run *fitting.Run) error

	// perform does the work, all that is slow through runner, and leaves the outcome in run.Result.
	// If ctx is cancelled, that is the best so far, with the status interrupted.
	perform(ctx context.Context, run *fitting.Run, runner tasks.Runner) error

	// print writes the outcome for people.
	print(w io.Writer, run *fitting.Run)
}

// studies returns an empty study by its name. Each command's file adds its own.
var studies = map[string]func() study{}

// studyFlags are those of every command that performs a study.
type studyFlags struct {
	outputFlags
	workers int
}

func (f *studyFlags) add(cmd *cobra.Command) {
	f.outputFlags.add(cmd)
	cmd.Flags().IntVar(&f.workers, "workers", 0, "use `N` processor cores (default: all); the result does not depend on it")
}

func (f *studyFlags) check() error {
	const most = 4096
	if f.workers < 0 || f.workers > most {
		return fault.At("", 0, "--workers %d is not from 1 to %d", f.workers, most).Fix("leave it out to use every core")
	}
	return nil
}

// jobStudyFlags are those of a study that starts from a job, and makes a run folder.
type jobStudyFlags struct {
	jobFlags
	studyFlags
	out string
}

func (f *jobStudyFlags) add(cmd *cobra.Command) {
	f.jobFlags.add(cmd)
	f.studyFlags.add(cmd)
	cmd.Flags().StringVar(&f.out, "out", "", "save in `DIR`, which must be new or empty (default: a fresh folder under runs/)")
}

// studyJob performs a study of a job, in a new run folder.
func studyJob(cmd *cobra.Command, flags *jobStudyFlags, file string, s study) error {
	if err := flags.check(); err != nil {
		return err
	}
	run, err := flags.prepare(cmd, file)
	if err != nil {
		return err
	}
	if err := s.check(run); err != nil {
		return err
	}
	folder, err := runfolder.Create(flags.out, run.Job)
	if err != nil {
		return err
	}
	return carryOut(cmd, &flags.studyFlags, folder, run, s)
}

func carryOut(cmd *cobra.Command, flags *studyFlags, folder *runfolder.Folder, run *fitting.Run, s study) error {
	var progress *terminal.Progress
	if !flags.quiet {
		progress = terminal.NewProgress(cmd.ErrOrStderr())
	}
	began := time.Now()
	err := s.perform(cmd.Context(), run, tasks.Local{Goroutines: flags.workers, Progress: progress.Show})
	progress.Clear()
	if err != nil {
		return err
	}
	run.Result.Timing.Seconds += time.Since(began).Seconds()
	if err := folder.Save(run); err != nil {
		return err
	}
	err = show(cmd, flags.outputFlags, run.Result, run.Result.Warnings, func(w io.Writer) {
		s.print(w, run)
		fmt.Fprintf(w, "Saved in %s\n", folder.Dir)
	})
	if err == nil && !run.Result.Status.Trusted() {
		return errUntrusted
	}
	return err
}
