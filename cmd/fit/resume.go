package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/runfolder"
	"github.com/thermofit/thermofit/internal/terminal"
)

func init() { commands = append(commands, newResumeCommand) }

func newResumeCommand() *cobra.Command {
	var flags studyFlags
	cmd := &cobra.Command{
		Use:   "resume RUN",
		Short: "Go on with a run, a cross-validation or an uncertainty study that was cut short",
		Long: `Go on with the command that was cut short in a run folder, by Ctrl-C, a crash or a full disk.
Finished tasks are kept, a long fit goes on from its last checkpoint, and the result is that of an uninterrupted run.`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return resume(cmd, &flags, args[0]) },
	}
	flags.add(cmd)
	return cmd
}

func resume(cmd *cobra.Command, flags *studyFlags, dir string) error {
	if err := flags.check(cmd); err != nil {
		return err
	}
	folder, err := runfolder.Lock(dir)
	if err != nil {
		return err
	}
	defer folder.Close()
	record, run, err := folder.Unfinished()
	if err != nil {
		return err
	}
	if record == nil {
		return showFinished(cmd, flags.outputFlags, folder)
	}
	s, err := recordedStudy(folder, record, run)
	if err != nil {
		return err
	}
	return carryOut(cmd, flags, folder, record, run, s)
}

func showFinished(cmd *cobra.Command, flags outputFlags, folder *runfolder.Folder) error {
	if _, err := os.Stat(folder.Path("result.json")); err != nil {
		return fault.At(folder.Dir, 0, "this run was cut short before any work began").Fix("start it again")
	}
	run, err := folder.Read()
	if err != nil {
		return err
	}
	if !flags.quiet {
		fmt.Fprintln(cmd.ErrOrStderr(), "This run is finished: there is nothing to resume.")
	}
	return showRun(cmd, flags, folder, run, terminal.Run)
}
