//go:build unix && slurm

// These tests need a Slurm whose MaxArraySize is 3: run them through .ci/with-slurm.

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/thermofit/thermofit/internal/fittest"
	"github.com/thermofit/thermofit/internal/testenv"
)

// awkwardDir has a name that is only safe in a script if it is quoted.
func awkwardDir(t *testing.T) string {
	return filepath.Join(t.TempDir(), `it's a "run" $HOME; 100%j`)
}

// queue lists the members of this test's arrays that are in the given states.
func queue(t *testing.T, states string) []string {
	t.Helper()
	output, err := exec.Command("squeue", "--noheader", "--array", "--format=%i", "--states="+states, "--name="+t.Name()).Output()
	if err != nil {
		t.Fatal(err)
	}
	return strings.Fields(string(output))
}

func TestSlurmEqualsLocal(t *testing.T) {
	dir := awkwardDir(t)
	isotherms := filepath.Join(testenv.Root(t), "configs", "methane-neopentane-isotherms.toml")
	promoter := filepath.Join(testenv.Root(t), "configs", "cyclohexane.toml")
	for _, c := range []struct {
		args []string
		said string
	}{
		{[]string{"run", isotherms}, "8 fit tasks in an array of 3"},
		{[]string{"crossval", promoter, "--folds", "5"}, "in an array of 3"},
	} {
		local, cluster := filepath.Join(dir, c.args[0], "local"), filepath.Join(dir, c.args[0], "cluster")
		start(t, "fit", append(c.args, "--out", local)...).expectExit(t, 0, "")
		start(t, "fit", append(c.args, "--out", cluster, "--slurm", "--sbatch=--partition=test --time=5")...).expectExit(t, 0, c.said)
		expectSameResult(t, local, cluster)
	}
	local, cluster, args := bootstrapped(t, dir, "200")
	start(t, "fit", append(args, "--slurm")...).expectExit(t, 0, "in an array of 3")
	expectSameResult(t, local, cluster)
}

func TestSlurmResubmitsAKilledTask(t *testing.T) {
	job, dir := fittest.Write(t, longJob), awkwardDir(t)
	local, cluster := filepath.Join(dir, "local"), filepath.Join(dir, "cluster")
	start(t, "fit", "run", job, "--out", local).expectExit(t, 0, "")
	p := start(t, "fit", "run", job, "--out", cluster, "--slurm", "--sbatch=--job-name="+t.Name())
	waitFor(t, "the task to begin", func() bool {
		files, _ := filepath.Glob(filepath.Join(cluster, "unfinished", "*", "fit@*"))
		return len(files) > 0
	})
	start(t, "scancel", append([]string{"--signal=KILL", "--full"}, queue(t, "RUNNING")...)...).expectExit(t, 0, "")
	p.expectExit(t, 0, "1 of 1 fit tasks were lost")
	expectSameResult(t, local, cluster)
}

func TestSlurmJobsAreCancelledOnInterrupt(t *testing.T) {
	out := awkwardDir(t)
	p := start(t, "fit", "run", fittest.Write(t, longJob), "--out", out, "--slurm", "--sbatch=--hold --job-name="+t.Name())
	waitFor(t, "the submission", func() bool { return len(queue(t, "PENDING")) > 0 })
	p.signal(t, syscall.SIGINT)
	p.expectExit(t, 1, "interrupted")
	if left := queue(t, "PENDING,RUNNING"); len(left) > 0 {
		t.Errorf("still queued: %v", left)
	}
	start(t, "fit", "resume", out).expectExit(t, 0, "")
}

func TestSlurmGivesUpOnTasksThatAreAlwaysLost(t *testing.T) {
	p := start(t, "fit", "run", fittest.Write(t, longJob), "--out", awkwardDir(t), "--slurm", "--sbatch=--hold --job-name="+t.Name())
	for range 4 {
		waitFor(t, "a submission", func() bool { return len(queue(t, "PENDING")) > 0 })
		start(t, "scancel", "--name="+t.Name()).expectExit(t, 0, "")
	}
	p.expectExit(t, 1, "lost in each of 4 submissions")
}

func TestSlurmRefusalWritesNothing(t *testing.T) {
	out := awkwardDir(t)
	start(t, "fit", "run", fittest.Write(t, longJob), "--out", out, "--slurm", "--sbatch=--partition=nowhere").expectExit(t, 2, "partition")
	if _, err := os.Stat(out); err == nil {
		t.Error("the run folder was made")
	}
}
