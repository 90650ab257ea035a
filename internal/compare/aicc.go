package compare

import (
	"math"
	"slices"

	"github.com/thermofit/thermofit/internal/predict"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/objective"
)

// rank adds Akaike's criterion with the correction for small samples, or returns why it does not apply.
// With n values, objective F and K = parameters + 1 for the unknown scatter, it is
// -2 ln L + 2K + 2K(K+1)/(n-K-1). Up to a constant, -2 ln L is n ln(F/n) for squares (normal errors)
// and 2n ln(F/n) for the absolute loss (Laplace errors).
func (r *Report) rank(rows [][]row) (reason string) {
	loss, reason := likelihood(rows)
	if reason != "" {
		return reason
	}
	fitted := 0
	for _, places := range rows {
		if !places[0].heldOut() {
			fitted++
		}
	}
	values := make([]float64, len(r.Runs))
	for i, entry := range r.Runs {
		if values[i], reason = entry.aicc(loss, fitted); reason != "" {
			return entry.Run + " " + reason
		}
	}
	best, total := slices.Min(values), 0.0
	for _, value := range values {
		total += math.Exp((best - value) / 2)
	}
	for i, entry := range r.Runs {
		entry.AICc, entry.DeltaAICc, entry.Weight = result.Number(values[i]), result.Number(values[i]-best), result.Number(math.Exp((best-values[i])/2)/total)
	}
	return ""
}

// likelihood returns the loss of the fitted rows, if it is a likelihood and the same in all the runs.
func likelihood(rows [][]row) (loss, reason string) {
	for _, places := range rows {
		first := places[0]
		for _, place := range places {
			if place.heldOut() != first.heldOut() {
				return "", "the runs were not fitted to the same rows"
			}
			if place.heldOut() {
				continue
			}
			residual, own := place.fit.Problem.Scoring(place.table, 0)
			switch {
			case place.scoring() != first.scoring():
				return "", "the runs differ in what they predict, or in their residuals, losses or weights"
			case own != "squares" && own != "absolute":
				return "", "the " + own + " loss is no likelihood"
			case loss != "" && own != loss:
				return "", "the tables have different losses"
			case residual == "sigma" && uncertainInputs(place):
				return "", "with uncertain inputs, the residuals' weights depend on the model"
			}
			loss = own
		}
	}
	if loss == "" {
		return "", "no shared row was fitted"
	}
	return loss, ""
}

func uncertainInputs(r row) bool {
	return slices.ContainsFunc(r.data().Columns, func(c objective.Column) bool {
		return c.Sigma != nil && predict.Variable{Quantity: c.Quantity, Component: c.Component}.Among(r.fit.Problem.Outputs(r.table)) < 0
	})
}

func (e *Entry) aicc(loss string, sharedRows int) (value float64, reason string) {
	var n, total float64
	rows := 0
	for _, fit := range e.run.Fits {
		total += float64(fit.Result.Objective)
		for _, data := range fit.Result.Data {
			if train := data.Value.Train; train != nil && train.Unsolved > 0 {
				return 0, "has unsolved points"
			} else if train != nil {
				rows += train.N
			}
		}
		for _, term := range fit.Problem.Terms() {
			if term.Table < 0 {
				return 0, "has priors"
			} else if !term.Dependent {
				n++
			}
		}
	}
	k := float64(e.Parameters + 1)
	switch {
	case rows != sharedRows:
		return 0, "was fitted to rows that another run lacks"
	case e.Status == result.Budget || e.Status == result.Interrupted:
		return 0, "did not converge"
	case n <= k+1:
		return 0, "has too few points for its parameters"
	case !(total > 0):
		return 0, "fits exactly"
	}
	misfit := n * math.Log(total/n)
	if loss == "absolute" {
		misfit *= 2
	}
	return misfit + 2*k + 2*k*(k+1)/(n-k-1), ""
}
