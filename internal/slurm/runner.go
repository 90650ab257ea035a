// Package slurm works through a list of tasks as a Slurm job array, on a folder that the nodes share.
package slurm

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/thermofit/thermofit/internal/tasks"
)

// submissions is how often a list is submitted before its lost tasks are given up.
const submissions = 4

// Runner submits the tasks that its journal lacks, waits, and submits again those that were lost.
type Runner struct {
	Journal  tasks.Journal // at an absolute path
	Worker   []string      // the command that does one member's share; the batch file and the member's number follow
	Options  []string      // for sbatch
	Jobs     int           // the most members in an array
	Progress func(list string, done float64)
	Say      func(message string)
}

// batch is the work of one job array. Member k does every Members-th of Indices, from the k-th.
type batch struct {
	List    string
	Indices []int
	Members int
}

// Workers implements tasks.Runner.
func (r Runner) Workers() int { return 1 }

// Run implements tasks.Runner.
func (r Runner) Run(ctx context.Context, list tasks.List) ([]json.RawMessage, error) {
	for round := 0; ; round++ {
		results, err := r.Journal.Load(list)
		pending := tasks.Pending(results)
		switch {
		case err != nil || len(pending) == 0:
			return results, err
		case ctx.Err() != nil:
			r.Journal.BestSoFar(list, results)
			return results, nil
		case round == submissions:
			return nil, fmt.Errorf("%d of %d %s tasks were lost in each of %d submissions%s", len(pending), list.Count, list.Name, submissions, r.lastWords())
		case round > 0:
			r.Say(fmt.Sprintf("%d of %d %s tasks were lost; submitting them again", len(pending), list.Count, list.Name))
		}
		if err := r.submitAndWait(ctx, list, batch{list.Name, pending, arraySize(ctx, min(len(pending), r.Jobs))}); err != nil {
			return nil, err
		}
	}
}

func (r Runner) submitAndWait(ctx context.Context, list tasks.List, b batch) error {
	file, err := os.CreateTemp(r.Journal.Dir, "batch-*")
	if err != nil {
		return err
	}
	if err := errors.Join(json.NewEncoder(file).Encode(b), file.Close()); err != nil {
		return err
	}
	job, err := submit(ctx, r.script(file.Name()), b.Members, r.Options)
	if err != nil {
		return err
	}
	r.Say(fmt.Sprintf("Slurm job %s: %d %s tasks in an array of %d", job.id, len(b.Indices), list.Name, b.Members))
	if err = r.wait(ctx, job, list); err != nil || ctx.Err() != nil {
		if err := job.cancel(); err != nil {
			r.Say(fmt.Sprintf("job %s may still be running: %v", job.id, err))
		}
	}
	return err
}

func (r Runner) script(batchFile string) string {
	var words []string
	for _, word := range append(r.Worker[:len(r.Worker):len(r.Worker)], batchFile) {
		words = append(words, shellQuote(word))
	}
	return fmt.Sprintf("#!/bin/sh\nexec %s \"$SLURM_ARRAY_TASK_ID\" >>%s-\"$SLURM_ARRAY_TASK_ID\".log 2>&1\n", strings.Join(words, " "), shellQuote(batchFile))
}

// wait returns when the array has left the queue. It asks less and less often, to spare the controller.
func (r Runner) wait(ctx context.Context, job submission, list tasks.List) error {
	const mostFailures, settle = 30, 2 * time.Second
	began, failures := time.Now(), 0
	for pause(ctx, min(200*time.Millisecond+time.Since(began)/20, 30*time.Second)) {
		queued, err := job.queued(ctx)
		if err != nil {
			if failures++; failures == mostFailures {
				return err
			}
			continue
		}
		failures = 0
		results, err := r.Journal.Load(list)
		if err != nil {
			return err
		}
		pending := len(tasks.Pending(results))
		if r.Progress(list.Name, 1-float64(pending)/float64(list.Count)); !queued {
			if pending > 0 {
				pause(ctx, settle) // a shared folder may show the last results late
			}
			break
		}
	}
	return nil
}

// pause reports whether it lasted its whole time.
func pause(ctx context.Context, length time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(length):
		return true
	}
}

// lastWords returns what a member printed, to explain a loss.
func (r Runner) lastWords() string {
	entries, _ := os.ReadDir(r.Journal.Dir) // this only adds to an error
	for _, entry := range entries {
		if log := filepath.Join(r.Journal.Dir, entry.Name()); strings.HasSuffix(log, ".log") {
			if content, _ := os.ReadFile(log); len(content) > 0 {
				return fmt.Sprintf("; %s ends:\n%s", log, strings.TrimSpace(string(content[max(0, len(content)-500):])))
			}
		}
	}
	return "; check the time and memory limits, and that the nodes see this folder and this program"
}
