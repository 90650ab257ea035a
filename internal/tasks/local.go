package tasks

import (
	"context"
	"encoding/json"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Local runs tasks on goroutines.
type Local struct {
	Goroutines int                             // 0 means one per processor
	Progress   func(list string, done float64) // may be nil; called from one goroutine at a time
}

// Workers implements Runner.
func (l Local) Workers() int {
	if l.Goroutines > 0 {
		return l.Goroutines
	}
	return runtime.GOMAXPROCS(0)
}

// Run implements Runner.
func (l Local) Run(ctx context.Context, list List) ([]json.RawMessage, error) {
	results := make([]json.RawMessage, list.Count)
	slots := min(l.Workers(), list.Count)
	report := l.reporter(list)
	group, ctx := errgroup.WithContext(ctx)
	var next atomic.Int64
	for slot := range slots {
		group.Go(func() (err error) {
			defer func() {
				if cause := recover(); cause != nil {
					err = fmt.Errorf("internal error in a %s task: %v", list.Name, cause)
				}
			}()
			for i := int(next.Add(1)) - 1; i < list.Count && err == nil && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				task := Task{Index: i, Slot: slot, Workers: l.Workers() / slots, Progress: func(done float64) { report(i, done) }}
				results[i], err = list.Do(ctx, task)
				report(i, 1)
			}
			return err
		})
	}
	return results, group.Wait()
}

// reporter adds up the tasks' progress.
func (l Local) reporter(list List) func(task int, done float64) {
	if l.Progress == nil {
		return func(int, float64) {}
	}
	var lock sync.Mutex
	each, total := make([]float64, list.Count), 0.0
	return func(task int, done float64) {
		lock.Lock()
		defer lock.Unlock()
		if done > each[task] {
			total, each[task] = total+done-each[task], done
		}
		l.Progress(list.Name, total/float64(list.Count))
	}
}
