package objective

import (
	"cmp"
	"math"
	"slices"

	"github.com/thermofit/thermofit/thermo/params"
)

// Free is a fitted parameter. Optimisers move its variable, which is its value, the logarithm of that,
// or a model's better-conditioned stand-in; Evaluator.Values converts.
type Free struct {
	Path, Unit string
	Prior      *Prior

	Min, Max float64 // of the value; infinite where it has no bound of its own

	Lower, Upper float64 // of the variable
	Start        float64 // of the variable; NaN for none

	log, standIn bool
}

func freeParameters(d Definition, e *Evaluator) ([]Free, error) {
	var frees []Free
	var starts []float64
	var given []bool
	for _, p := range d.Parameters {
		if p.Fit == nil {
			continue
		}
		param := e.store.Number(params.Spec{Path: p.Path})
		free, start, err := newFree(p, param)
		if err != nil {
			return nil, err
		}
		frees, starts, given = append(frees, free), append(starts, start), append(given, p.Fit.Start != nil)
	}
	e.bind(frees)
	for i, start := range e.Variables(starts) {
		f := &frees[i]
		if math.IsInf(start, 0) || !given[i] && (start < f.Lower || start > f.Upper) {
			start = math.NaN()
		}
		if f.Start = start; f.standIn && !math.IsNaN(start) {
			f.Lower, f.Upper = min(f.Lower, start), max(f.Upper, start)
		}
	}
	return frees, nil
}

// newFree settles a parameter's bounds, and the value to start from (NaN for none).
func newFree(p Parameter, param *params.Param) (f Free, start float64, err error) {
	fit := p.Fit
	if err := checkFit(fit, param.Spec); err != nil {
		return f, 0, err
	}
	f = Free{Path: p.Path, Unit: param.Unit, Prior: fit.Prior, Min: math.Inf(-1), Max: math.Inf(1)}
	start = startValue(p, param)
	if param.Search != nil && fit.Min == nil && fit.Max == nil && !fit.Log {
		f.standIn, f.Lower, f.Upper = true, param.Search.Range.Min, param.Search.Range.Max
		return f, start, nil
	}
	if param.Plausible != (params.Range{}) {
		f.Min, f.Max = param.Plausible.Min, param.Plausible.Max
		if fit.Start != nil {
			f.Min, f.Max = min(f.Min, start), max(f.Max, start)
		}
	}
	f.Min, f.Max = *cmp.Or(fit.Min, &f.Min), *cmp.Or(fit.Max, &f.Max)
	if !(f.Min < f.Max) {
		return f, 0, pathError(p.Path, "%s: with its usual other bound, the range is %g to %g", p.Path, f.Min, f.Max).fix("give both min and max")
	}
	f.Lower, f.Upper, f.log = f.Min, f.Max, fit.Log || param.Log && f.Min > 0
	if f.log {
		if f.Min <= 0 && !math.IsInf(f.Min, -1) || f.Max <= 0 || fit.Start != nil && start <= 0 {
			return f, 0, pathError(p.Path, "%s has log = true, but its range or start is not above zero", p.Path).fix("give positive bounds, or remove log")
		}
		f.Lower, f.Upper = math.Log(max(f.Min, 0)), math.Log(f.Max)
	}
	if unbounded := math.IsInf(f.Lower, 0) || math.IsInf(f.Upper, 0); unbounded && !(start >= f.Min && start <= f.Max) {
		start = min(max(1, f.Min+1), f.Max-min(1, math.Abs(f.Max)/2+math.SmallestNonzeroFloat64))
	}
	return f, start, nil
}

func startValue(p Parameter, param *params.Param) float64 {
	switch {
	case p.Fit.Start != nil:
		return *p.Fit.Start
	case p.Source != "":
		return p.Value
	case p.Fit.Prior != nil:
		return p.Fit.Prior.Mean
	case param.Default.Source != "":
		return param.Default.Value
	}
	return math.NaN()
}

func checkFit(fit *Fit, spec params.Spec) error {
	path := spec.Path
	switch {
	case fit.Min != nil && fit.Max != nil && *fit.Min > *fit.Max:
		return pathError(path, "%s has min = %g above max = %g", path, *fit.Min, *fit.Max).fix("swap them")
	case fit.Min != nil && fit.Max != nil && *fit.Min == *fit.Max:
		return pathError(path, "%s has min equal to max", path).fix("widen the range, or fix it by writing just the number")
	case fit.Start != nil && (fit.Min != nil && *fit.Start < *fit.Min || fit.Max != nil && *fit.Start > *fit.Max):
		return pathError(path, "%s has start = %g outside its bounds", path, *fit.Start).fix("move the start, or remove it: none is needed")
	case fit.Prior != nil && !(fit.Prior.SD > 0):
		return pathError(path, "the prior of %s needs an sd above zero", path).fix("write prior = { mean = ..., sd = ... }")
	}
	// A generous bound is harmless; a range wholly outside what is possible is in the wrong unit.
	switch {
	case fit.Start != nil:
		return checkPossible(spec, ": start", *fit.Start)
	case fit.Max != nil && *fit.Max < spec.Possible.Min:
		return checkPossible(spec, ": max", *fit.Max)
	case fit.Min != nil && *fit.Min > spec.Possible.Max:
		return checkPossible(spec, ": min", *fit.Min)
	}
	return nil
}

// bind connects the evaluator to the free parameters.
func (e *Evaluator) bind(frees []Free) {
	e.frees, e.fitted, e.standIns = frees, nil, nil
	for i, free := range frees {
		e.fitted = append(e.fitted, e.store.Number(params.Spec{Path: free.Path}))
		if free.standIn {
			e.standIns = append(e.standIns, i)
		}
	}
	slices.SortStableFunc(e.standIns, func(i, j int) int { return e.fitted[i].Search.Order - e.fitted[j].Search.Order })
}

// Values converts the optimiser's variables to the fitted parameters' values.
func (e *Evaluator) Values(variables []float64) []float64 {
	e.setVariables(variables)
	values := make([]float64, len(e.fitted))
	for i, p := range e.fitted {
		values[i] = p.Value
	}
	return values
}

// Variables is the inverse of Values.
func (e *Evaluator) Variables(values []float64) []float64 {
	e.setValues(values)
	variables := slices.Clone(values)
	for i, free := range e.frees {
		if free.standIn {
			variables[i] = e.fitted[i].Search.FromValue(values[i])
		} else if free.log {
			variables[i] = math.Log(values[i])
		}
	}
	return variables
}

func (e *Evaluator) setValues(values []float64) {
	for i, p := range e.fitted {
		p.Value = values[i]
	}
	e.ties.apply()
}

func (e *Evaluator) setVariables(variables []float64) {
	for i, p := range e.fitted {
		switch free := &e.frees[i]; {
		case free.standIn:
			p.Value = 0 // so that no tie sees the previous evaluation's value
		case !free.log:
			p.Value = variables[i]
		case variables[i] == free.Lower:
			p.Value = free.Min
		case variables[i] == free.Upper:
			p.Value = free.Max
		default:
			p.Value = math.Exp(variables[i])
		}
	}
	e.ties.apply()
	for _, i := range e.standIns {
		e.fitted[i].Value = e.fitted[i].Search.ToValue(variables[i])
		e.ties.apply()
	}
}
