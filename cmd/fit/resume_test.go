//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/thermofit/thermofit/internal/fittest"
)

// longJob is one fit that outlasts its first checkpoint. Its formula is slow on purpose.
var longJob = `
parameters = { a = { min = 0, max = 50 }, b = { min = -9000, max = 0 }, c = { min = -200, max = 200 } }
optimizer = { method = "differential-evolution" }
[[data]]
file = "$DATA/methane-acetone.csv"
kind = "formula"
columns = { T = 3, P = 4 }
predict = "P"
formula = "exp(a + b/(T + c))` + strings.Repeat(" + 0*T^1.5", 10) + `"
`

// process is a fit command under way.
type process struct {
	*exec.Cmd
	stderr bytes.Buffer
}

func start(t *testing.T, name string, args ...string) *process {
	t.Helper()
	p := &process{Cmd: exec.CommandContext(t.Context(), name, args...)}
	p.Stderr = &p.stderr
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	return p
}

func (p *process) expectExit(t *testing.T, want int, message string) {
	t.Helper()
	if err := p.Wait(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	if code := p.ProcessState.ExitCode(); code != want || !strings.Contains(p.stderr.String(), message) {
		t.Fatalf("%v: exit code %d, want %d with %q\n%s", p.Args, code, want, message, &p.stderr)
	}
}

func (p *process) signal(t *testing.T, signal syscall.Signal) {
	t.Helper()
	if err := p.Process.Signal(signal); err != nil {
		t.Fatal(err)
	}
}

func waitFor(t *testing.T, what string, ready func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !ready(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

// waitForFile waits until a run's journal has a file with such a name, and something in it.
func waitForFile(t *testing.T, dir, pattern string) {
	t.Helper()
	waitFor(t, pattern, func() bool {
		files, _ := filepath.Glob(filepath.Join(dir, "unfinished", "*", pattern))
		for _, file := range files {
			if info, err := os.Stat(file); err == nil && info.Size() > 0 {
				return true
			}
		}
		return false
	})
}

func savedResult(t *testing.T, dir string) map[string]json.RawMessage {
	t.Helper()
	var fields map[string]json.RawMessage
	content, err := os.ReadFile(filepath.Join(dir, "result.json"))
	if err == nil {
		err = json.Unmarshal(content, &fields)
	}
	if err != nil {
		t.Fatal(err)
	}
	delete(fields, "timing")
	return fields
}

func expectSameResult(t *testing.T, want, got string) {
	t.Helper()
	if a, b := savedResult(t, want), savedResult(t, got); !reflect.DeepEqual(a, b) {
		t.Fatalf("the results differ:\n%s\n%s", a, b)
	}
	if _, err := os.Stat(filepath.Join(got, "unfinished")); err == nil {
		t.Error("the finished run keeps its journal")
	}
}

// slowDown lets a process run in short bursts until it has a checkpoint, however fast the machine is.
func (p *process) slowDown(t *testing.T, dir string) {
	t.Helper()
	waitFor(t, "a checkpoint", func() bool {
		p.signal(t, syscall.SIGSTOP)
		time.Sleep(100 * time.Millisecond)
		p.signal(t, syscall.SIGCONT)
		files, _ := filepath.Glob(filepath.Join(dir, "unfinished", "*", "*.checkpoint"))
		return len(files) > 0
	})
}

func TestResumeEqualsAnUninterruptedRun(t *testing.T) {
	t.Parallel()
	job, dir := fittest.Write(t, longJob), t.TempDir()
	whole, cut := filepath.Join(dir, "whole"), filepath.Join(dir, "cut")
	start(t, "fit", "run", job, "--out", whole).expectExit(t, 0, "")

	p := start(t, "fit", "run", job, "--out", cut)
	p.slowDown(t, cut)
	p.signal(t, syscall.SIGSTOP)
	start(t, "fit", "resume", cut).expectExit(t, 2, "another fit command")
	p.signal(t, syscall.SIGINT)
	p.signal(t, syscall.SIGCONT)
	p.expectExit(t, 1, "best values so far")
	if status := string(savedResult(t, cut)["status"]); status != `"interrupted"` {
		t.Fatalf("status %s", status)
	}

	table := filepath.Join(cut, "data", "methane-acetone.csv")
	original, _ := os.ReadFile(table)
	for _, content := range [][]byte{bytes.Replace(original, []byte("2.50"), []byte("2.51"), 1), original} {
		if err := os.WriteFile(table, content, 0o644); err != nil {
			t.Fatal(err)
		}
		if !bytes.Equal(content, original) {
			start(t, "fit", "resume", cut).expectExit(t, 2, "has changed")
		}
	}
	start(t, "fit", "resume", cut, "--workers", "3").expectExit(t, 0, "")
	expectSameResult(t, whole, cut)
	start(t, "fit", "resume", cut).expectExit(t, 0, "nothing to resume")
}

// bootstrapped returns two copies of one run, the first with a bootstrap, and the arguments for that.
func bootstrapped(t *testing.T, dir, resamples string) (whole, other string, args []string) {
	t.Helper()
	job := fittest.Write(t, `
parameters.antoine.neopentane = { A = {}, B = {}, C = {} }
data = [{ file = "$DATA/neopentane-vapor-pressure.csv", kind = "vapor-pressure", components = ["neopentane"] }]`)
	whole, other = filepath.Join(dir, "whole"), filepath.Join(dir, "other")
	for _, out := range []string{whole, other} {
		start(t, "fit", "run", job, "--out", out).expectExit(t, 0, "")
	}
	start(t, "fit", "uncertainty", whole, "--bootstrap", resamples).expectExit(t, 0, "")
	return whole, other, []string{"uncertainty", other, "--bootstrap", resamples}
}

func TestAStudySurvivesAFullDiskAndAKill(t *testing.T) {
	t.Parallel()
	whole, cut, args := bootstrapped(t, t.TempDir(), "3000")

	// A limit on the size of files fails a write part-way, as a full disk does.
	start(t, "sh", append([]string{"-c", `trap "" XFSZ; ulimit -f 40; exec fit "$@"`, "sh"}, args...)...).expectExit(t, 1, "fit resume")
	waitForFile(t, cut, "bootstrap*@*")
	kept, _ := filepath.Glob(filepath.Join(cut, "unfinished", "*", "*@*"))

	p := start(t, "fit", "resume", cut, "--workers", "1")
	waitFor(t, "more tasks", func() bool {
		files, _ := filepath.Glob(filepath.Join(cut, "unfinished", "*", "*@*"))
		return len(files) > len(kept)
	})
	p.signal(t, syscall.SIGKILL)
	p.expectExit(t, -1, "")
	start(t, "fit", "resume", cut).expectExit(t, 0, "")
	expectSameResult(t, whole, cut)
}
