package tasks

import (
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"sync/atomic"
	"testing"
)

func squares(count int, calls *atomic.Int64, each func(Task)) List {
	return List{Name: "squares", Count: count, Do: func(_ context.Context, task Task) (json.RawMessage, error) {
		calls.Add(1)
		each(task)
		return json.RawMessage(strconv.Itoa(task.Index * task.Index)), nil
	}}
}

func checkSquares(t *testing.T, results []json.RawMessage, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	for i, result := range results {
		if string(result) != strconv.Itoa(i*i) {
			t.Fatalf("task %d gave %q", i, result)
		}
	}
}

func TestAnInterruptedTaskIsDoneAgainAndAFinishedOneIsNot(t *testing.T) {
	journal := Journal{t.TempDir()}
	var calls atomic.Int64
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	partial, err := Saving{Local{Goroutines: 1}, journal}.Run(ctx, squares(20, &calls, func(task Task) {
		if task.Index == 7 {
			interrupt()
		}
	}))
	if err != nil || Pending(partial)[0] != 8 {
		t.Fatalf("pending %v, error %v", Pending(partial), err)
	}
	calls.Store(0)
	results, err := Saving{Local{Goroutines: 4}, journal}.Run(t.Context(), squares(20, &calls, func(Task) {}))
	if checkSquares(t, results, err); calls.Load() != 13 {
		t.Errorf("%d tasks were done, want the 13 from number 7", calls.Load())
	}
}

// A crash or a full disk cuts the journal at any byte.
func TestACutJournalLosesOnlyItsTail(t *testing.T) {
	journal := Journal{t.TempDir()}
	var calls atomic.Int64
	list := squares(12, &calls, func(Task) {})
	results, err := Saving{Local{Goroutines: 1}, journal}.Run(t.Context(), list)
	checkSquares(t, results, err)
	files, _ := filepath.Glob(filepath.Join(journal.Dir, "*"))
	whole, _ := os.ReadFile(files[0])
	for length := range whole {
		if err := os.WriteFile(files[0], whole[:length], 0o644); err != nil {
			t.Fatal(err)
		}
		results, err := journal.Load(list)
		kept := slices.IndexFunc(results, func(r json.RawMessage) bool { return r == nil })
		if checkSquares(t, results[:kept], err); len(Pending(results)) != 12-kept {
			t.Fatalf("cut at %d: pending %v", length, Pending(results))
		}
	}
}

func TestAPanicIsAnError(t *testing.T) {
	var calls atomic.Int64
	if _, err := (Local{}).Run(t.Context(), squares(3, &calls, func(Task) { panic("boom") })); err == nil {
		t.Error("no error")
	}
}
