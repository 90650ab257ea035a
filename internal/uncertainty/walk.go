package uncertainty

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/linear"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/objective"
	"github.com/thermofit/thermofit/optimizers"
)

// walk moves one parameter away from its optimum in one direction, and refits the others at each step.
type walk struct {
	assessment
	index int
	sign  float64

	problem *objective.Problem // in which the parameter is a variable of its own
	side    side
}

// station is a point of a walk.
type station struct {
	position  float64 // the parameter's value or its logarithm, times the walk's sign
	height    float64 // the root of the objective's rise over the allowance: 1 at the interval's end
	variables []float64
	solved    bool
}

func (w *walk) run(ctx context.Context) (*side, error) {
	w.side.End = result.None
	if !(w.allowance(w.index) > 0) {
		return &w.side, nil
	}
	var err error
	if w.problem, err = w.ownVariable(); err != nil {
		return nil, err
	}
	e := w.fit.Problem.NewEvaluator()
	defer w.fit.Problem.Release(e)
	reached := math.Inf(-1)
	var origins [][]float64
	for _, optimum := range w.optima() {
		origins = append(origins, e.Values(optimum))
	}
	for _, values := range origins { // a rival beyond the end found so far carries the interval on
		if position := w.position(values[w.index]); position > reached && err == nil {
			origin := station{position: position, variables: linear.Variables(w.problem, values), solved: true}
			if !math.IsInf(reached, -1) {
				if origin, err = w.settle(ctx, position, origin.variables); err != nil || origin.height > 1 {
					continue
				}
			}
			reached, err = w.outwards(ctx, origin)
		}
	}
	if w.side.End = result.None; !math.IsInf(reached, 0) {
		w.side.End = result.Number(w.value(reached))
	}
	return &w.side, err
}

// ownVariable gives the parameter explicit bounds, if it has none, so that no stand-in takes its place.
func (w *walk) ownVariable() (*objective.Problem, error) {
	free := w.fit.Problem.Free()[w.index]
	if !math.IsInf(free.Min, -1) || !math.IsInf(free.Max, 1) {
		return w.fit.Problem, nil
	}
	definition := w.fit.Problem.Definition()
	definition.Parameters = slices.Clone(definition.Parameters)
	i := slices.IndexFunc(definition.Parameters, func(p objective.Parameter) bool { return p.Path == free.Path })
	definition.Parameters[i].Fit = &objective.Fit{Min: &free.Min, Max: &free.Max, Prior: free.Prior}
	return objective.New(definition)
}

func (w *walk) position(value float64) float64 {
	if w.logarithmic(w.index) {
		return w.sign * math.Log(max(value, 0))
	}
	return w.sign * value
}

func (w *walk) value(position float64) float64 {
	value, free := w.sign*position, w.fit.Problem.Free()[w.index]
	if w.logarithmic(w.index) {
		value = math.Exp(value)
	}
	return min(max(value, free.Min), free.Max)
}

// outwards returns the outermost position at which the height passes 1, or +Inf if it ends below that.
// It goes on well beyond, since the floor of a valley may fall again.
func (w *walk) outwards(ctx context.Context, origin station) (float64, error) {
	const mostSteps, farEnough, climb = 30, 1.5, 0.25
	free := w.fit.Problem.Free()[w.index]
	edge := max(w.position(free.Min), w.position(free.Max))
	longest := math.Abs(w.position(free.Max)-w.position(free.Min)) / 20
	step := w.firstStep() * climb
	inside, outside := origin, station{}
	for before, last, count := origin, origin, 0; count < mostSteps && last.position < edge && last.height < farEnough; count++ {
		position := min(last.position+min(step, longest), edge)
		next, err := w.settle(ctx, position, last.variables, extrapolated(before, last, position))
		if err != nil {
			return 0, err
		}
		if next.height <= 1 {
			inside, outside = next, station{}
		} else if outside.variables == nil {
			outside = next
		}
		step = (position - last.position) * min(2, climb/max(next.height-last.height, 0))
		step = max(step, (position-last.position)/2)
		before, last = last, next
	}
	if outside.variables == nil {
		return math.Inf(1), nil
	}
	return w.crossing(ctx, inside, outside)
}

// firstStep guesses the distance to the interval's end.
func (w *walk) firstStep() float64 {
	size, half := math.Abs(w.fit.Values[w.index]), w.precisions[w.index].HalfWidth()
	if w.logarithmic(w.index) {
		size, half = 1, half/size
	}
	if !w.Fixes(w.Gradients[w.index]) || !(half > 0) {
		return max(size, 1e-6)
	}
	if !w.parameter(w.index).Identifiable && size > 0 {
		return min(half, size/2)
	}
	return half
}

// extrapolated continues the line through two stations.
func extrapolated(a, b station, position float64) []float64 {
	variables := slices.Clone(b.variables)
	for j := 0; j < len(variables) && a.position != b.position; j++ {
		variables[j] += (b.variables[j] - a.variables[j]) * (position - b.position) / (b.position - a.position)
	}
	return variables
}

// crossing finds where the height is 1, by false position kept away from the bracket's ends.
func (w *walk) crossing(ctx context.Context, inside, outside station) (float64, error) {
	const mostSteps, tolerance = 16, 2e-4
	for range mostSteps {
		share := 0.5
		if outside.height < 3 {
			share = min(max((1-inside.height)/(outside.height-inside.height), 0.02), 0.98)
		}
		position := inside.position + share*(outside.position-inside.position)
		next, err := w.settle(ctx, position, inside.variables, extrapolated(inside, outside, position))
		if err != nil || math.Abs(next.height-1) < tolerance {
			return position, err
		}
		if next.height < 1 {
			inside = next
		} else {
			outside = next
		}
	}
	w.side.Walled = !outside.solved
	return (inside.position + outside.position) / 2, nil
}

// settle refits the other parameters at a position, from the best of some starts.
func (w *walk) settle(ctx context.Context, position float64, starts ...[]float64) (station, error) {
	landscape, release := fitting.Landscape(w.problem, w.Weights)
	defer release()
	e := w.problem.NewEvaluator()
	e.SetRowWeights(w.Weights)
	values := e.Values(starts[0])
	values[w.index] = w.value(position)
	own := e.Variables(values)[w.index]
	landscape.Lower[w.index], landscape.Upper[w.index] = own, own
	lowest := math.Inf(1)
	for k, start := range starts {
		start = slices.Clone(start)
		for j := range start {
			start[j] = min(max(start[j], landscape.Lower[j]), landscape.Upper[j])
		}
		if value := e.Objective(start); k == 0 || value < lowest {
			landscape.Start, lowest = start, value
		}
	}
	w.problem.Release(e)
	found, err := optimizers.Minimize(ctx, landscape, optimizers.Local{}, optimizers.Settings{Seed: 1, Workers: 1})
	if errors.Is(err, optimizers.ErrNoFiniteValue) || ctx.Err() != nil {
		return station{position: position, height: math.Inf(1), variables: landscape.Start}, nil
	} else if err != nil {
		return station{}, err
	}
	s := station{position, math.Sqrt(max(0, found.Value-w.Objective) / w.allowance(w.index)), found.X, allSolved(w.problem, w.Weights, found.X)}
	if found.Stop != optimizers.Converged {
		w.side.Doubtful = w.side.Doubtful || s.height > 1
	} else if s.solved {
		w.side.Points = append(w.side.Points, profilePoint{values[w.index], found.Value})
	}
	return s, nil
}

// allSolved reports whether every row that has weight has a solution.
func allSolved(problem *objective.Problem, weights [][]float64, variables []float64) bool {
	e := problem.NewEvaluator()
	defer problem.Release(e)
	e.SetRowWeights(weights)
	for i, r := range e.Residuals(variables) {
		if e.Unsolved(i, r) {
			return false
		}
	}
	return true
}
