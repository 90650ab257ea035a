package optimizers

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
)

// ErrNoFiniteValue means that the objective was NaN or infinite at every point tried.
var ErrNoFiniteValue = errors.New("the objective has no finite value at any point that was tried")

// A search is a method under way. Its exported fields are its whole state between two steps, and
// go into checkpoints.
type search interface {
	advance(run *evaluator) status
}

// status is what a search says after a step.
type status struct {
	stage string
	done  float64 // rough fraction of the work
	stop  Stop    // Interrupted while there is more to do
}

// Minimize searches for the lowest value of the problem's objective. A nil method means Hybrid{}.
//
// A cancelled search returns the best point so far, with Stop set to Interrupted and no error.
// The errors are an invalid problem, method or Resume state, a panic in the objective, and
// ErrNoFiniteValue.
func Minimize(ctx context.Context, problem Problem, method Method, settings Settings) (Result, error) {
	if method == nil {
		method = Hybrid{}
	}
	if settings.Workers < 0 || settings.MaxEvaluations < 0 {
		return Result{}, errors.New("the numbers of workers and evaluations cannot be negative")
	}
	domain, err := newSpace(problem)
	if err != nil {
		return Result{}, err
	}
	run := newEvaluator(ctx, problem, domain, settings)
	stop, err := run.drive(method, settings)
	run.hiring.Wait()
	if failure := run.failure.Load(); failure != nil {
		err = *failure
	}
	if err != nil {
		return Result{}, err
	}
	if stop != Interrupted && math.IsInf(run.Best.Value, 1) {
		return Result{}, ErrNoFiniteValue
	}
	return run.result(stop), nil
}

// drive takes a search from its beginning, or from a checkpoint, to its end.
func (run *evaluator) drive(method Method, settings Settings) (Stop, error) {
	defer run.catch()
	if err := run.open(); err != nil {
		return Interrupted, err
	}
	if run.size() == 0 {
		return Converged, nil
	}
	state, err := method.begin(run)
	if err != nil {
		return Interrupted, err
	}
	identity := fmt.Sprintf("%#v %v %v %v %v %v %v", reflect.Indirect(reflect.ValueOf(method)),
		run.problem.Lower, run.problem.Upper, run.start, run.problem.Kinked, settings.Seed, run.budget)
	if len(settings.Resume) > 0 {
		if err := restore(settings.Resume, identity, &run.ledger, state); err != nil {
			return Interrupted, err
		}
	}
	encode := func() []byte { return checkpoint(identity, &run.ledger, state) }
	for {
		now := state.advance(run)
		switch {
		case run.halted():
			return Interrupted, nil
		case run.starved:
			now.stop = Budget
		case now.stop == Interrupted && settings.Checkpoint != nil:
			settings.Checkpoint(encode)
		}
		run.Done = max(run.Done, min(now.done, 0.99))
		if now.stop != Interrupted {
			run.snapToBounds()
			run.Done = 1
		}
		goOn := settings.Progress == nil ||
			settings.Progress(Progress{now.stage, run.Evaluations, run.Best.Value, run.Done})
		if now.stop != Interrupted || !goOn {
			return now.stop, nil
		}
	}
}

// snapToBounds moves each variable that ended a hair from a bound onto it, unless that costs
// more than the searches resolve.
func (run *evaluator) snapToBounds() {
	const hair, tolerance = 1e-6, 1e-8
	for j := range run.size() {
		for _, bound := range []float64{run.lower[j], run.upper[j]} {
			gap := math.Abs(run.Best.X[j] - bound)
			if gap == 0 || gap > hair*run.width[j] || run.remaining() == 0 {
				continue
			}
			moved := run.Best.clone()
			moved.X[j] = bound
			moved.Value = run.lead.value(moved.X)
			run.Evaluations++
			if moved.Value <= run.Best.Value+tolerance*math.Abs(run.Best.Value) {
				run.Best = moved
			}
		}
	}
}

func (run *evaluator) result(stop Stop) Result {
	whole := func(p Point) Point {
		x := slices.Clone(run.problem.Lower)
		run.expand(x, p.X)
		return Point{x, p.Value}
	}
	result := Result{Point: whole(run.Best), Stop: stop, Evaluations: run.Evaluations, History: run.closedHistory()}
	for _, p := range run.rivals() {
		result.Rivals = append(result.Rivals, whole(p))
	}
	for _, p := range run.HallOfFame {
		result.HallOfFame = append(result.HallOfFame, whole(p))
	}
	return result
}
