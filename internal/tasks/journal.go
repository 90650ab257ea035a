package tasks

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/thermofit/thermofit/internal/wholefile"
)

// checkpointEvery is the most work that a killed task loses.
const checkpointEvery = time.Second

// Journal keeps finished tasks, and the checkpoints of unfinished ones, in a folder that exists.
// Each process appends to a file of its own, and a record counts only if its checksum holds: so neither
// a crash, a full disk nor another machine can spoil what is there.
type Journal struct{ Dir string }

// Load returns the results saved for a list, with nil for each task that is not finished.
func (j Journal) Load(list List) ([]json.RawMessage, error) {
	entries, err := os.ReadDir(j.Dir)
	if err != nil {
		return nil, err
	}
	results := make([]json.RawMessage, list.Count)
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), list.Name+"@") {
			continue
		}
		content, err := os.ReadFile(filepath.Join(j.Dir, entry.Name()))
		if err != nil {
			return nil, err
		}
		for line := range bytes.Lines(content) {
			if index, result, ok := decodeRecord(line); ok && index < list.Count {
				results[index] = result
			}
		}
	}
	return results, nil
}

// A record is one line: a checksum of the rest, the task's index, and its result.
func encodeRecord(index int, result []byte) []byte {
	body := fmt.Appendf(nil, "%d %s\n", index, result)
	return fmt.Appendf(nil, "%08x %s", crc32.ChecksumIEEE(body), body)
}

func decodeRecord(line []byte) (index int, result []byte, ok bool) {
	checksum, body, _ := bytes.Cut(line, []byte(" "))
	number, result, _ := bytes.Cut(body, []byte(" "))
	index, err := strconv.Atoi(string(number))
	ok = err == nil && index >= 0 && string(checksum) == fmt.Sprintf("%08x", crc32.ChecksumIEEE(body))
	return index, bytes.TrimSuffix(result, []byte("\n")), ok
}

// Pending returns the indices of the tasks without a result.
func Pending(results []json.RawMessage) []int {
	var pending []int
	for i, result := range results {
		if result == nil {
			pending = append(pending, i)
		}
	}
	return pending
}

// Do runs some of a list's tasks, each from its last checkpoint, and saves each as it finishes.
// It writes their results into results.
func (j Journal) Do(ctx context.Context, local Local, list List, indices []int, results []json.RawMessage) error {
	if len(indices) == 0 {
		return nil
	}
	file, err := os.CreateTemp(j.Dir, list.Name+"@*")
	if err != nil {
		return err
	}
	var lock sync.Mutex
	done, err := local.Run(ctx, List{Name: list.Name, Count: len(indices), Do: func(ctx context.Context, task Task) (json.RawMessage, error) {
		task.Index = indices[task.Index]
		result, err := j.attempt(ctx, list, task)
		if err == nil && ctx.Err() == nil {
			lock.Lock()
			defer lock.Unlock()
			_, err = file.Write(encodeRecord(task.Index, result))
		}
		return result, err
	}})
	for i, result := range done {
		results[indices[i]] = result
	}
	return errors.Join(err, file.Close())
}

// attempt does one task, saving checkpoints on the way.
func (j Journal) attempt(ctx context.Context, list List, task Task) (json.RawMessage, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var failure error
	saved := time.Now()
	task.Resume = j.checkpoint(list, task.Index)
	task.Checkpoint = func(state func() []byte) {
		if time.Since(saved) < checkpointEvery || failure != nil {
			return
		}
		if failure = wholefile.Replace(j.checkpointFile(list, task.Index), encodeRecord(task.Index, state())); failure != nil {
			stop()
		}
		saved = time.Now()
	}
	result, err := list.Do(ctx, task)
	return result, errors.Join(failure, err)
}

func (j Journal) checkpointFile(list List, index int) string {
	return filepath.Join(j.Dir, fmt.Sprintf("%s.%d.checkpoint", list.Name, index))
}

// checkpoint returns a task's saved state, or nil. Without one the task starts afresh, to the same end.
func (j Journal) checkpoint(list List, index int) []byte {
	content, _ := os.ReadFile(j.checkpointFile(list, index))
	if _, state, ok := decodeRecord(content); ok {
		return state
	}
	return nil
}

// BestSoFar fills in, for each unfinished task that has a checkpoint, what it had reached by then.
func (j Journal) BestSoFar(list List, results []json.RawMessage) {
	stopped, stop := context.WithCancel(context.Background())
	stop()
	for _, i := range Pending(results) {
		if state := j.checkpoint(list, i); state != nil {
			results[i], _ = list.Do(stopped, Task{Index: i, Workers: 1, Progress: func(float64) {}, Resume: state}) // on failure it stays unfinished
		}
	}
}

// Saving is a Runner on this machine that skips the tasks which its journal holds, and adds the others.
type Saving struct {
	Local
	Journal Journal
}

// Run implements Runner.
func (s Saving) Run(ctx context.Context, list List) ([]json.RawMessage, error) {
	results, err := s.Journal.Load(list)
	if err != nil {
		return nil, err
	}
	return results, s.Journal.Do(ctx, s.Local, list, Pending(results), results)
}
