package fitting

import (
	"context"
	"encoding/json"
	"math"
	"slices"
	"sync"

	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/internal/tasks"
	"github.com/thermofit/thermofit/objective"
	"github.com/thermofit/thermofit/optimizers"
)

// Outcome is where a search ended. Positions are in the optimiser's variables.
type Outcome struct {
	Variables   []float64
	Rivals      [][]float64
	Status      result.Status
	Evaluations int
	History     []result.Improvement
}

// Method returns the optimiser that a job asks for.
func Method(o job.Optimizer) optimizers.Method {
	switch o.Method {
	case "nelder-mead":
		return optimizers.NelderMead{}
	case "genetic":
		return optimizers.Genetic{Population: o.Population, Generations: o.Generations, Islands: o.Islands}
	case "differential-evolution":
		return optimizers.DifferentialEvolution{Population: o.Population, Generations: o.Generations}
	case "cma-es":
		return optimizers.CMAES{Population: o.Population, Generations: o.Generations}
	case "least-squares":
		return optimizers.LeastSquares{}
	}
	return optimizers.Hybrid{Population: o.Population, Generations: o.Generations, Islands: o.Islands, Starts: o.Starts}
}

// Landscape presents a problem to the optimisers, with row weights or nil. Call release after the search.
func Landscape(problem *objective.Problem, weights [][]float64) (landscape optimizers.Problem, release func()) {
	var lock sync.Mutex
	var evaluators []*objective.Evaluator
	landscape = optimizers.Problem{Kinked: problem.Kinked(), NewObjective: func() optimizers.Objective {
		e := problem.NewEvaluator()
		e.SetRowWeights(weights)
		lock.Lock()
		defer lock.Unlock()
		evaluators = append(evaluators, e)
		return optimizers.Objective{Value: e.Objective, Residuals: e.Residuals, Loss: e.Loss}
	}}
	for _, free := range problem.Free() {
		landscape.Lower, landscape.Upper, landscape.Start = append(landscape.Lower, free.Lower), append(landscape.Upper, free.Upper), append(landscape.Start, free.Start)
	}
	return landscape, func() {
		for _, e := range evaluators {
			problem.Release(e)
		}
		evaluators = nil
	}
}

// Search fits a problem as its job asks.
//
// Where points stay unsolved, their penalties dwarf the other rows and pull the parameters towards
// themselves. A second search then holds those penalties constant, so that the rest are still fitted.
func Search(ctx context.Context, problem *objective.Problem, options job.Optimizer, task tasks.Task) (*Outcome, error) {
	if len(problem.Free()) == 0 {
		return &Outcome{Status: result.Evaluated}, nil
	}
	s := search{problem: problem, options: options, task: task}
	var saved checkpoint
	if task.Resume != nil {
		if err := json.Unmarshal(task.Resume, &saved); err != nil {
			return nil, err
		}
	}
	first := saved.First
	if first == nil {
		var err error
		if first, err = s.pass(ctx, saved, nil); err != nil || first.Status == result.Interrupted {
			return first, err
		}
		saved = checkpoint{First: first}
	}
	weights := solvedRows(problem, first.Variables)
	if weights == nil {
		return first, nil
	}
	second, err := s.pass(ctx, saved, weights)
	if err != nil {
		return nil, err
	}
	for i := range second.History {
		second.History[i].Evaluations += first.Evaluations
	}
	second.Evaluations, second.History = second.Evaluations+first.Evaluations, append(first.History, second.History...)
	return second, nil
}

type search struct {
	problem *objective.Problem
	options job.Optimizer
	task    tasks.Task
}

type checkpoint struct {
	First     *Outcome // once the first pass is over
	Optimizer []byte
}

func (s search) pass(ctx context.Context, from checkpoint, weights [][]float64) (*Outcome, error) {
	landscape, release := Landscape(s.problem, weights)
	defer release()
	if from.First != nil {
		landscape.Start = from.First.Variables
	}
	settings := optimizers.Settings{Seed: s.options.Seed, Workers: max(1, s.task.Workers), MaxEvaluations: s.options.MaxEvaluations, Resume: from.Optimizer}
	if s.task.Progress != nil {
		settings.Progress = func(p optimizers.Progress) bool { s.task.Progress(p.Done); return true }
	}
	if s.task.Checkpoint != nil {
		settings.Checkpoint = func(state func() []byte) {
			s.task.Checkpoint(func() []byte {
				encoded, _ := json.Marshal(checkpoint{from.First, state()}) // an Outcome holds no NaN
				return encoded
			})
		}
	}
	found, err := optimizers.Minimize(ctx, landscape, Method(s.options), settings)
	if err != nil && ctx.Err() == nil {
		return nil, err
	}
	return newOutcome(landscape, found), nil
}

var statusOf = map[optimizers.Stop]result.Status{
	optimizers.Converged: result.Converged, optimizers.Budget: result.Budget, optimizers.Interrupted: result.Interrupted,
}

func newOutcome(landscape optimizers.Problem, found optimizers.Result) *Outcome {
	outcome := &Outcome{Variables: found.X, Status: statusOf[found.Stop], Evaluations: found.Evaluations}
	if len(found.X) == 0 || slices.ContainsFunc(found.X, math.IsNaN) {
		outcome.Variables = centre(landscape)
	}
	for _, rival := range found.Rivals {
		outcome.Rivals = append(outcome.Rivals, rival.X)
	}
	for _, step := range found.History {
		outcome.History = append(outcome.History, result.Improvement{Evaluations: step.Evaluations, Objective: result.Number(step.Value)})
	}
	return outcome
}

// centre is all that can be said of a search that was interrupted before its first evaluation.
func centre(landscape optimizers.Problem) []float64 {
	x := slices.Clone(landscape.Start)
	for i := range x {
		if math.IsNaN(x[i]) {
			x[i] = (landscape.Lower[i] + landscape.Upper[i]) / 2
		}
	}
	return x
}

// solvedRows returns row weights that are zero for the unsolved training rows. It returns nil if
// there is none, or if too few are solved to fit the parameters.
func solvedRows(problem *objective.Problem, variables []float64) [][]float64 {
	e := problem.NewEvaluator()
	defer problem.Release(e)
	var weights [][]float64
	solved := 0
	for i, r := range e.Residuals(variables) {
		term := problem.Terms()[i]
		if !e.Unsolved(i, r) {
			if !term.Dependent {
				solved++
			}
			continue
		}
		if weights == nil {
			weights = UnitWeights(problem)
		}
		weights[term.Table][term.Row] = 0
	}
	if solved < len(variables) {
		return nil
	}
	return weights
}

// UnitWeights returns a weight of one for every row.
func UnitWeights(problem *objective.Problem) [][]float64 {
	var weights [][]float64
	for _, data := range problem.Definition().Data {
		weights = append(weights, slices.Repeat([]float64{1}, data.Rows))
	}
	return weights
}
