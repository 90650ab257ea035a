package slurm

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strconv"

	"github.com/thermofit/thermofit/internal/tasks"
)

// ErrShareDone is how a Member ends its study early, once it has done its share.
var ErrShareDone = errors.New("this member's share is done")

// Member is the tasks.Runner of one member of a job array. It follows the study through the lists
// that are finished, does its share of the one that was submitted, and stops there.
type Member struct {
	tasks.Local
	journal tasks.Journal
	batch   batch
	number  int
}

// NewMember reads a member's share from the two arguments that the batch script gives it.
func NewMember(journal tasks.Journal, batchFile, number string) (*Member, error) {
	cores, _ := strconv.Atoi(os.Getenv("SLURM_CPUS_PER_TASK")) // unset means one
	m := &Member{Local: tasks.Local{Goroutines: max(1, cores)}, journal: journal}
	content, err := os.ReadFile(batchFile)
	if err == nil {
		err = json.Unmarshal(content, &m.batch)
	}
	if err == nil {
		m.number, err = strconv.Atoi(number)
	}
	return m, err
}

// Run implements tasks.Runner.
func (m *Member) Run(ctx context.Context, list tasks.List) ([]json.RawMessage, error) {
	results, err := m.journal.Load(list)
	switch {
	case err != nil:
		return nil, err
	case list.Name != m.batch.List && len(tasks.Pending(results)) > 0:
		return nil, fmt.Errorf("the %s tasks, which come first, are not finished", list.Name)
	case list.Name != m.batch.List:
		return results, nil
	}
	var share []int
	for k, index := range m.batch.Indices {
		if k%max(1, m.batch.Members) == m.number && index >= 0 && index < list.Count && results[index] == nil {
			share = append(share, index)
		}
	}
	if err := errors.Join(m.journal.Do(ctx, m.Local, list, share, results), ctx.Err()); err != nil {
		return nil, err
	}
	return nil, ErrShareDone
}
