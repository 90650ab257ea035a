// Package tasks works through a study's list of independent, seeded tasks. However a list is worked
// through, the results are the same.
package tasks

import (
	"context"
	"encoding/json"
	"math/rand/v2"
)

// List is a number of tasks. Building it must be cheap and must give the same list every time,
// since a resumed run and each member of a job array build it again.
type List struct {
	Name  string // unique within a study, and safe as a file name
	Count int
	Do    func(ctx context.Context, task Task) (json.RawMessage, error)
}

// Task is one entry of a List, with the means to do it.
type Task struct {
	Index   int
	Slot    int // below the runner's Workers, and shared by no two tasks at a time: an index for reusable scratch
	Workers int // how many goroutines the task may use

	Progress   func(done float64)        // never nil
	Checkpoint func(state func() []byte) // may be nil; see optimizers.Settings
	Resume     []byte
}

// Runner works through lists.
type Runner interface {
	// Run returns each task's result. If ctx is cancelled it returns no error: tasks that were not
	// begun are nil, and those under way give what they have so far.
	Run(ctx context.Context, list List) ([]json.RawMessage, error)

	// Workers is the most tasks that run at once in this process.
	Workers() int
}

// Run is Runner.Run for results of a type that JSON holds exactly.
func Run[T any](ctx context.Context, runner Runner, name string, count int, do func(context.Context, Task) (*T, error)) ([]*T, error) {
	encoded, err := runner.Run(ctx, List{Name: name, Count: count, Do: func(ctx context.Context, task Task) (json.RawMessage, error) {
		value, err := do(ctx, task)
		if err != nil {
			return nil, err
		}
		return json.Marshal(value)
	}})
	results := make([]*T, count)
	for i := 0; err == nil && i < count; i++ {
		if encoded[i] != nil {
			err = json.Unmarshal(encoded[i], &results[i])
		}
	}
	return results, err
}

// Random returns the random numbers of one task.
func Random(seed uint64, index int) *rand.Rand {
	mixer := rand.NewPCG(seed, uint64(index))
	return rand.New(rand.NewPCG(mixer.Uint64(), mixer.Uint64()))
}
