// Package uncertainty says how well a fit's parameters and predictions are known.
package uncertainty

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/linear"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/internal/summary"
)

// Assess adds standard errors, intervals, correlations, valleys and rival optima to a fitted run.
func Assess(run *fitting.Run) {
	for _, fit := range run.Fits {
		if len(fit.Values) > 0 {
			run.Warn(fit.Group, assess(fit)...)
		}
	}
}

// assessment is a fit with the precision of each parameter.
type assessment struct {
	*linear.Model
	fit        *fitting.Fit
	precisions []linear.Precision
}

func newAssessment(fit *fitting.Fit) assessment {
	a := assessment{Model: linear.New(fit), fit: fit}
	for _, gradient := range a.Gradients {
		a.precisions = append(a.precisions, a.Precision(gradient))
	}
	return a
}

func assess(fit *fitting.Fit) (warnings []string) {
	a := newAssessment(fit)
	for i, gradient := range a.Gradients {
		a.parameter(i).Errors = result.Errors{Stderr: result.None, Identifiable: a.Fixes(gradient)}
	}
	fit.Result.Freedom = new(a.Freedom())
	valleys := a.valleys()
	a.judgeRanges(valleys)
	for i := range a.precisions {
		a.setErrors(i)
	}
	if fit.Result.Status == result.Interrupted {
		return nil
	}
	fit.Result.Correlations, fit.Result.Valleys = a.correlations(), nil
	for _, v := range valleys {
		fit.Result.Valleys = append(fit.Result.Valleys, result.Valley{Parameters: a.names(v.members), Text: a.describe(v)})
	}
	return slices.Concat(a.missingErrors(valleys), a.chiSquares(), a.findRivals())
}

func (a assessment) parameter(i int) *result.Parameter { return &a.fit.Result.Parameters[i].Value }

func (a assessment) names(members []int) []string {
	var names []string
	for _, i := range members {
		names = append(names, a.fit.Result.Parameters[i].Name)
	}
	return names
}

// The reasons for a missing standard error.
const (
	onBound         = "on its bound"
	notIdentifiable = "not identifiable"
	noFreedom       = "no degrees of freedom"
	exactFit        = "the fit is exact"
	notConverged    = "not converged"
	rough           = "points turn unsolved nearby"
)

func (a assessment) setErrors(i int) {
	p, precision := a.parameter(i), a.precisions[i]
	switch status := a.fit.Result.Status; {
	case status == result.Budget || status == result.Interrupted:
		p.Note = notConverged
	case a.Rough:
		p.Note = rough
	case p.AtBound && !p.Identifiable:
		p.Note = onBound + ", " + notIdentifiable
	case p.AtBound:
		p.Note = onBound
	case !p.Identifiable:
		p.Note = notIdentifiable
	case math.IsNaN(precision.Stderr):
		p.Note = noFreedom
	case precision.Stderr == 0:
		p.Note = exactFit
	default:
		half := precision.HalfWidth()
		low, high := p.Value-half, p.Value+half
		if a.logarithmic(i) {
			low, high = p.Value*math.Exp(-half/p.Value), p.Value*math.Exp(half/p.Value)
		}
		p.Stderr, p.Interval = result.Number(precision.Stderr), &result.Interval{Low: result.Number(low), High: result.Number(high)}
	}
}

// logarithmic reports whether a parameter is searched on a logarithmic scale, on which its interval is then symmetric.
func (a assessment) logarithmic(i int) bool {
	value := a.fit.Values[i]
	return value > 0 && math.Abs(a.Gradients[i][i]/value-1) < 1e-6 && math.Abs(a.Gradients[i][i]-1) > 1e-6
}

func (a assessment) correlations() []result.Correlation {
	var list []result.Correlation
	for i, first := range a.Gradients {
		for j := i + 1; j < len(a.Gradients); j++ {
			second := a.Gradients[j]
			value := a.Covariance(first, second) / (a.precisions[i].Stderr * a.precisions[j].Stderr)
			if a.Fixes(first) && a.Fixes(second) && result.Number(value).Exists() {
				names := a.names([]int{i, j})
				list = append(list, result.Correlation{First: names[0], Second: names[1], Value: min(max(value, -1), 1)})
			}
		}
	}
	slices.SortStableFunc(list, func(a, b result.Correlation) int { return cmp.Compare(math.Abs(b.Value), math.Abs(a.Value)) })
	return list
}

// missingErrors explains the notes. The fit itself warns of bounds and of a search that did not converge.
func (a assessment) missingErrors(valleys []valley) (warnings []string) {
	explained := map[int]bool{}
	for _, v := range valleys {
		if !a.parameter(v.members[0]).Identifiable {
			warnings = append(warnings, sentence(a.names(v.members))+" are not identifiable: they lie along a valley, of which the data fix only a combination. Fix one, give it a prior, or add other data")
			for _, i := range v.members {
				explained[i] = true
			}
		}
	}
	for _, reason := range [][2]string{
		{notIdentifiable, "not identifiable, since the calculated values hardly change with it. Fix it, give it a prior, or add data that depend on it"},
		{noFreedom, `no degrees of freedom are left to estimate the scatter from. Add points, fit fewer parameters, or state uncertainties and use residual = "sigma"`},
		{exactFit, "the fit is exact, so there is no scatter to estimate it from"},
		{rough, "the least change of the parameters leaves some points without a solution"},
	} {
		var members []int
		for i := range a.precisions {
			if strings.HasSuffix(a.parameter(i).Note, reason[0]) && !explained[i] {
				members = append(members, i)
			}
		}
		if members != nil {
			warnings = append(warnings, "no standard error for "+sentence(a.names(members))+": "+reason[1])
		}
	}
	return warnings
}

func (a assessment) chiSquares() (warnings []string) {
	for _, s := range a.Strata {
		if !(s.Tail < linear.Unlikely || s.Tail > 1-linear.Unlikely) {
			continue
		}
		finding := "far less than the stated uncertainties allow (reduced chi-square %s); the standard errors rest on those, and may be too large"
		if s.Tail < linear.Unlikely {
			finding = "more than the stated uncertainties allow (reduced chi-square %s); the standard errors rest on the scatter instead, which is " + summary.Digits(s.Scatter, 3) + " times as large"
		}
		warnings = append(warnings, fmt.Sprintf("%s: %s scatters "+finding, a.fit.Parts[s.Table].Name, s.Quantity, summary.Digits(s.ChiSquare, 3)))
	}
	return warnings
}

// sentence joins words as in "a, b and c".
func sentence(words []string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " and " + words[len(words)-1]
}
