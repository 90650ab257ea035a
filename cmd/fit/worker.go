package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/thermofit/thermofit/internal/runfolder"
	"github.com/thermofit/thermofit/internal/slurm"
)

const workerCommand = "slurm-member"

func init() { commands = append(commands, newWorkerCommand) }

func newWorkerCommand() *cobra.Command {
	return &cobra.Command{
		Use:    workerCommand + " RUN BATCH MEMBER",
		Short:  "Do one member's share of a job array; --slurm starts this",
		Hidden: true,
		Args:   cobra.ExactArgs(3),
		RunE: func(cmd *cobra.Command, args []string) error {
			folder := &runfolder.Folder{Dir: args[0]}
			record, run, err := folder.Unfinished()
			if err != nil || record == nil {
				return err
			}
			s, err := recordedStudy(folder, record, run)
			if err != nil {
				return err
			}
			member, err := slurm.NewMember(record.Journal, args[1], args[2])
			if err == nil {
				err = s.perform(cmd.Context(), run, member)
			}
			if errors.Is(err, slurm.ErrShareDone) {
				return nil
			}
			return err
		},
	}
}
