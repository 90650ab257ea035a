package uncertainty

import (
	"fmt"
	"math"

	"github.com/thermofit/thermofit/internal/result"
)

// findRivals lists the search's other optima that the data cannot reject at 95 %.
func (a assessment) findRivals() (warnings []string) {
	const most = 5
	e := a.fit.Problem.NewEvaluator()
	defer a.fit.Problem.Release(e)
	e.SetRowWeights(a.Weights)
	limit := a.Objective*(1+1e-6) + 1e-20 // without a scatter, only an equal fit is a rival
	if tolerance := a.Tolerance(); tolerance > 0 {
		limit += tolerance
	}
	known, outside := [][]float64{a.fit.Values}, 0
	a.fit.Result.Rivals = nil
	for _, variables := range a.fit.Rivals {
		objective, values := e.Objective(variables), e.Values(variables)
		if !(objective <= limit) || len(known) > most || !a.isNew(values, known) {
			continue
		}
		rival := result.Rival{Objective: result.Number(objective + float64(a.fit.Result.Objective) - a.Objective)}
		if a.Weights == nil {
			rival.Objective = result.Number(objective)
		}
		beyond := false
		for i, p := range a.fit.Result.Parameters {
			rival.Parameters.Add(p.Name, values[i])
			beyond = beyond || p.Value.Interval != nil && math.Abs(values[i]-p.Value.Value) > a.precisions[i].HalfWidth()
		}
		if known, a.fit.Result.Rivals = append(known, values), append(a.fit.Result.Rivals, rival); beyond {
			outside++
		}
	}
	if outside > 0 {
		warnings = append(warnings, fmt.Sprintf("rival optima that fit about as well lie outside the 95 %% intervals (%d found): the intervals describe this optimum alone. `fit uncertainty --profile` covers them all", outside))
	}
	return warnings
}

// isNew reports whether values differ from each known optimum by more than a standard error, taken
// as no less than 1 % and no more than 25 %. Points of a perfectly flat valley are not optima of their own.
func (a assessment) isNew(values []float64, known [][]float64) bool {
	for _, other := range known {
		differs := false
		for i, value := range values {
			size := max(math.Abs(value), math.Abs(other[i]))
			least := 0.01 * size
			if stderr := a.precisions[i].Stderr; stderr > least {
				least = min(stderr, 0.25*size)
			}
			differs = differs || a.Fixes(a.Gradients[i]) && math.Abs(value-other[i]) > least
		}
		if !differs {
			return false
		}
	}
	return true
}
