package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/internal/runfolder"
	"github.com/thermofit/thermofit/internal/tasks"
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
	run, err := flags.prepare(cmd, file)
	if err != nil {
		return err
	}
	if err := s.check(run); err != nil {
		return err
	}
	if err := flags.check(cmd); err != nil {
		return err
	}
	folder, err := runfolder.Create(flags.out, run.Job)
	if err != nil {
		return err
	}
	defer folder.Close()
	return begin(cmd, &flags.studyFlags, folder, run, s)
}

// studyRun performs a study of a saved run, and adds to its folder. It takes the place of an
// unfinished study of that run.
func studyRun(cmd *cobra.Command, flags *studyFlags, dir string, s study) error {
	folder, err := runfolder.Lock(dir)
	if err != nil {
		return err
	}
	defer folder.Close()
	unfinished, run, err := folder.Unfinished()
	switch {
	case err != nil:
	case unfinished == nil:
		run, err = folder.Read()
	case unfinished.Before == nil:
		err = fault.At(dir, 0, "this folder's fit %s is not finished", unfinished.Command).Fix("finish it with `fit resume`")
	}
	if err != nil {
		return err
	}
	if err := s.check(run); err != nil {
		return err
	}
	if err := flags.check(cmd); err != nil {
		return err
	}
	return begin(cmd, flags, folder, run, s)
}

func begin(cmd *cobra.Command, flags *studyFlags, folder *runfolder.Folder, run *fitting.Run, s study) error {
	options, err := json.Marshal(s)
	if err != nil {
		return err
	}
	record, err := folder.Begin(s.name(), options, run)
	if err != nil {
		return err
	}
	return carryOut(cmd, flags, folder, record, run, s)
}

// recordedStudy returns the study that a folder's record describes.
func recordedStudy(folder *runfolder.Folder, record *runfolder.Study, run *fitting.Run) (study, error) {
	newStudy := studies[record.Command]
	if newStudy == nil {
		return nil, fault.At(folder.Dir, 0, "this release cannot go on with fit %s", record.Command).Fix("use thermofit %s, which began it", record.Version)
	}
	s := newStudy()
	if err := json.Unmarshal(record.Options, s); err != nil {
		return nil, err
	}
	return s, s.check(run)
}

// carryOut performs a recorded study, saves the run and prints it.
func carryOut(cmd *cobra.Command, flags *studyFlags, folder *runfolder.Folder, record *runfolder.Study, run *fitting.Run, s study) error {
	runner, done, err := flags.runner(cmd, folder, record.Journal)
	if err != nil {
		return err
	}
	began := time.Now()
	err = s.perform(cmd.Context(), run, runner)
	if done(); err == nil {
		run.Result.Timing.Seconds += time.Since(began).Seconds()
		err = save(cmd.Context(), folder, run)
	}
	if err != nil {
		return fmt.Errorf("%w\n  the tasks that were finished are kept: `fit resume %s` goes on from there", err, folder.Dir)
	}
	return showRun(cmd, flags.outputFlags, folder, run, s.print)
}

func save(ctx context.Context, folder *runfolder.Folder, run *fitting.Run) error {
	if ctx.Err() != nil {
		run.Result.Status = result.Interrupted
		return folder.Save(run)
	}
	if err := folder.Save(run); err != nil {
		return err
	}
	return folder.Finish()
}

func showRun(cmd *cobra.Command, flags outputFlags, folder *runfolder.Folder, run *fitting.Run, print func(io.Writer, *fitting.Run)) error {
	err := show(cmd, flags, run.Result, run.Result.Warnings, func(w io.Writer) {
		print(w, run)
		fmt.Fprintf(w, "Saved in %s\n", folder.Dir)
		if run.Result.Status == result.Interrupted {
			fmt.Fprintf(w, "Go on with: fit resume %s\n", folder.Dir)
		}
	})
	if err == nil && !run.Result.Status.Trusted() {
		return errUntrusted
	}
	return err
}
