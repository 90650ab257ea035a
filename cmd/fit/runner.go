package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/runfolder"
	"github.com/thermofit/thermofit/internal/slurm"
	"github.com/thermofit/thermofit/internal/tasks"
	"github.com/thermofit/thermofit/internal/terminal"
)

// studyFlags are those of every command that performs a study. They choose where its tasks run.
type studyFlags struct {
	outputFlags
	workers   int
	slurm     bool
	slurmJobs int
	sbatch    []string
}

func (f *studyFlags) add(cmd *cobra.Command) {
	f.outputFlags.add(cmd)
	cmd.Flags().IntVar(&f.workers, "workers", 0, "use `N` processor cores (default: all); the result does not depend on it")
	cmd.Flags().BoolVar(&f.slurm, "slurm", false, "run the tasks as a Slurm job array; the nodes must see the run folder and this program")
	cmd.Flags().IntVar(&f.slurmJobs, "slurm-jobs", 16, "share the tasks among at most `N` members of the array")
	cmd.Flags().StringArrayVar(&f.sbatch, "sbatch", nil, "pass `OPTIONS` on to sbatch, as in --sbatch='--partition=short --time=30'")
}

func (f *studyFlags) check(cmd *cobra.Command) (err error) {
	const mostWorkers = 4096
	switch {
	case f.workers < 0 || f.workers > mostWorkers:
		return fault.At("", 0, "--workers %d is not from 1 to %d", f.workers, mostWorkers).Fix("leave it out to use every core")
	case f.slurmJobs < 1:
		return fault.At("", 0, "--slurm-jobs %d is not above zero", f.slurmJobs).Fix("give the most jobs that may run at once")
	case f.slurm:
		f.sbatch, err = slurm.Check(cmd.Context(), f.sbatch)
	case len(f.sbatch) > 0 || cmd.Flags().Changed("slurm-jobs"):
		return fault.At("", 0, "--sbatch and --slurm-jobs mean nothing without --slurm").Fix("add --slurm, or remove them")
	}
	return err
}

// runner returns what works through a study's tasks. Call done before printing.
func (f *studyFlags) runner(cmd *cobra.Command, folder *runfolder.Folder, journal tasks.Journal) (runner tasks.Runner, done func(), err error) {
	var progress *terminal.Progress
	if !f.quiet {
		progress = terminal.NewProgress(cmd.ErrOrStderr())
	}
	if !f.slurm {
		return tasks.Saving{Local: tasks.Local{Goroutines: f.workers, Progress: progress.Show}, Journal: journal}, progress.Clear, nil
	}
	program, err := os.Executable()
	if err != nil {
		return nil, nil, err
	}
	dir, err := filepath.Abs(folder.Dir)
	return slurm.Runner{
		Journal: journal, Worker: []string{program, workerCommand, dir}, Options: f.sbatch, Jobs: f.slurmJobs, Progress: progress.Show,
		Say: func(message string) {
			if progress.Clear(); !f.quiet {
				fmt.Fprintln(cmd.ErrOrStderr(), message)
			}
		},
	}, progress.Clear, err
}
