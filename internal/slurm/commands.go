package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/thermofit/thermofit/internal/fault"
)

// command runs one of Slurm's programs, and returns what it printed.
func command(ctx context.Context, input, name string, args ...string) (string, error) {
	ctx, stop := context.WithTimeout(ctx, 2*time.Minute)
	defer stop()
	cmd := exec.CommandContext(ctx, name, args...)
	var complaint bytes.Buffer
	cmd.Stdin, cmd.Stderr = strings.NewReader(input), &complaint
	output, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s failed (%w): %s", name, err, strings.TrimSpace(complaint.String()))
	}
	return strings.TrimSpace(string(output)), nil
}

// Check makes sure that Slurm is there and accepts the user's options, which it returns as arguments.
func Check(ctx context.Context, options []string) ([]string, error) {
	for _, name := range []string{"sbatch", "squeue", "scancel"} {
		if _, err := exec.LookPath(name); err != nil {
			return nil, fault.At("", 0, "--slurm needs Slurm, and this machine has no %s", name).Fix("run it on the cluster's login node, or leave --slurm out")
		}
	}
	var args []string
	for _, option := range options {
		words, err := splitWords(option)
		if err != nil {
			return nil, fault.At("", 0, "--sbatch %s: %v", option, err).Fix("write the options as you would for sbatch")
		}
		args = append(args, words...)
	}
	for _, arg := range args {
		if name, _, _ := strings.Cut(arg, "="); slices.Contains([]string{"--array", "--wrap", "--wait", "-W", "--test-only"}, name) || strings.HasPrefix(name, "-a") {
			return nil, fault.At("", 0, "--sbatch %s: fit submits and waits for the array itself", arg).Fix("set the array's size with --slurm-jobs")
		}
	}
	if _, err := command(ctx, "#!/bin/sh\n", "sbatch", slices.Concat([]string{"--test-only", "--output=/dev/null"}, args)...); err != nil {
		return nil, fault.At("", 0, "Slurm does not accept the job: %v", err).Fix("check that the cluster is up, and the --sbatch options")
	}
	return args, nil
}

// splitWords splits options at blanks outside quotes. No shell sees them.
func splitWords(text string) ([]string, error) {
	var words []string
	var word strings.Builder
	var quote rune
	for _, r := range text + " " {
		switch {
		case quote == 0 && (r == '"' || r == '\''):
			quote = r
		case quote != 0 && r == quote:
			quote = 0
		case quote != 0 || !unicode.IsSpace(r):
			word.WriteRune(r)
		case word.Len() > 0:
			words = append(words, word.String())
			word.Reset()
		}
	}
	if quote != 0 {
		return nil, errors.New("a quote is not closed")
	}
	return words, nil
}

var arrayLimits = regexp.MustCompile(`(?:MaxArraySize\s*=\s*|max_array_tasks=)(\d+)`)

// arraySize returns wanted, or the most members that the cluster allows in one array if that is fewer.
func arraySize(ctx context.Context, wanted int) int {
	config, _ := command(ctx, "", "scontrol", "show", "config") // without it, sbatch will say if there is a limit
	for _, match := range arrayLimits.FindAllStringSubmatch(config, -1) {
		if limit, err := strconv.Atoi(match[1]); err == nil {
			wanted = min(wanted, limit)
		}
	}
	return max(1, wanted)
}

// submission is a job array that sbatch accepted.
type submission struct {
	id      string
	cluster []string // the option that names its cluster, if sbatch did
}

func submit(ctx context.Context, script string, members int, options []string) (submission, error) {
	args := slices.Concat([]string{"--job-name=thermofit", "--output=/dev/null"}, options, []string{"--parsable", fmt.Sprintf("--array=0-%d", members-1)})
	// Cutting sbatch short could leave a job whose number nobody knows.
	output, err := command(context.WithoutCancel(ctx), script, "sbatch", args...)
	if err != nil {
		return submission{}, err
	}
	id, cluster, named := strings.Cut(output[strings.LastIndexByte(output, '\n')+1:], ";")
	if _, err := strconv.Atoi(id); err != nil {
		return submission{}, fmt.Errorf("sbatch gave no job number: %s", output)
	}
	if named {
		return submission{id, []string{"--clusters=" + cluster}}, nil
	}
	return submission{id: id}, nil
}

// queued reports whether any member is still waiting or running.
func (s submission) queued(ctx context.Context) (bool, error) {
	output, err := command(ctx, "", "squeue", append([]string{"--noheader", "--format=%F", "--jobs=" + s.id}, s.cluster...)...)
	if err != nil && strings.Contains(err.Error(), "Invalid job id") {
		return false, nil
	}
	return slices.Contains(strings.Fields(output), s.id), err
}

func (s submission) cancel() error {
	_, err := command(context.Background(), "", "scancel", append(slices.Clip(s.cluster), s.id)...)
	return err
}

// shellQuote makes text one word to the shell, whatever it holds.
func shellQuote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }
