package uncertainty

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/linear"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/internal/tasks"
	"github.com/thermofit/thermofit/objective"
	"github.com/thermofit/thermofit/optimizers"
)

// resampler refits a fit to random draws of its rows.
type resampler struct {
	assessment
	clusters []job.Cluster // drawn whole
	pools    [][]int       // of each table, the rows that are drawn singly
	starts   [][]float64
}

// resample is the outcome of one refit. It has no values if that failed.
type resample struct{ Values []float64 }

func (o Options) bootstrap(ctx context.Context, run *fitting.Run, fits []assessment, runner tasks.Runner) error {
	seed := *cmp.Or(o.Seed, &run.Job.Optimizer.Seed)
	var resamplers []*resampler
	for _, a := range fits {
		resamplers = append(resamplers, newResampler(a, o.By))
	}
	samples, err := tasks.Run(ctx, runner, "bootstrap", len(fits)*o.Bootstrap, func(ctx context.Context, task tasks.Task) (*resample, error) {
		return resamplers[task.Index/o.Bootstrap].refit(ctx, tasks.Random(seed, task.Index))
	})
	if err != nil || ctx.Err() != nil {
		return err
	}
	var warnings [][]string
	for i, r := range resamplers {
		warnings = append(warnings, r.summarize(samples[i*o.Bootstrap:(i+1)*o.Bootstrap], o.By))
	}
	rewarn(run, "bootstrap", warnings)
	return nil
}

func newResampler(a assessment, by string) *resampler {
	r := &resampler{assessment: a, pools: make([][]int, len(a.fit.Parts)), starts: a.optima()}
	if by != "" {
		r.clusters = a.fit.Clusters(by)
	}
	for table, data := range a.fit.Problem.Definition().Data {
		for row := 0; row < data.Rows && (by == "" || a.fit.Parts[table].Column(by) == nil); row++ {
			if !data.IsTest(row) && r.solved(table, row) {
				r.pools[table] = append(r.pools[table], row)
			}
		}
	}
	return r
}

func (r *resampler) solved(table, row int) bool { return r.Weights == nil || r.Weights[table][row] > 0 }

// draw returns how often each row is drawn. Each table keeps its number of rows, unless clusters are drawn.
func (r *resampler) draw(random *rand.Rand) [][]float64 {
	weights := make([][]float64, len(r.pools))
	for table, pool := range r.pools {
		weights[table] = make([]float64, len(r.fit.Parts[table].Rows))
		for range pool {
			weights[table][pool[random.IntN(len(pool))]]++
		}
	}
	for range r.clusters {
		for table, rows := range r.clusters[random.IntN(len(r.clusters))].Rows {
			for _, row := range rows {
				if r.solved(table, row) {
					weights[table][row]++
				}
			}
		}
	}
	return weights
}

// refit descends from the fit's optimum and from each rival, and keeps the best.
func (r *resampler) refit(ctx context.Context, random *rand.Rand) (*resample, error) {
	weights := r.draw(random)
	distinct := 0
	for _, o := range r.Observations {
		if !o.Dependent && (o.Table < 0 || weights[o.Table][o.Row] > 0) {
			distinct++
		}
	}
	if distinct < r.Rank() {
		return &resample{}, nil
	}
	landscape, release := fitting.Landscape(r.fit.Problem, weights)
	defer release()
	r.redrawPriors(&landscape, random)
	best := optimizers.Result{Point: optimizers.Point{Value: math.Inf(1)}}
	for _, start := range r.starts {
		landscape.Start = start
		found, err := optimizers.Minimize(ctx, landscape, optimizers.Local{}, optimizers.Settings{Seed: random.Uint64(), Workers: 1})
		if release(); err != nil {
			return nil, err
		}
		if found.Value < best.Value {
			best = found
		}
	}
	if best.Stop != optimizers.Converged || !allSolved(r.fit.Problem, weights, best.X) {
		return &resample{}, nil
	}
	e := r.fit.Problem.NewEvaluator()
	defer r.fit.Problem.Release(e)
	return &resample{e.Values(best.X)}, nil
}

// redrawPriors moves each prior's mean by a draw from that prior. It is an observation like the others,
// and held still it would make the intervals too narrow.
func (r *resampler) redrawPriors(landscape *optimizers.Problem, random *rand.Rand) {
	var shifts []float64 // of the last terms
	for _, free := range r.fit.Problem.Free() {
		if free.Prior != nil {
			shifts = append(shifts, random.NormFloat64())
		}
	}
	if shifts == nil {
		return
	}
	plain := landscape.NewObjective
	landscape.NewObjective = func() optimizers.Objective {
		o := plain()
		residuals := func(x []float64) []float64 {
			values := o.Residuals(x)
			for i, shift := range shifts {
				values[len(values)-len(shifts)+i] += shift
			}
			return values
		}
		return optimizers.Objective{Residuals: residuals, Loss: o.Loss, Value: func(x []float64) (sum float64) {
			for i, r := range residuals(x) {
				loss, _ := o.Loss(i, r)
				sum += loss
			}
			return sum
		}}
	}
}

// tail returns the share of refits to leave out on each side. With few units the resamples scatter less than
// repeated experiments would, which a smaller share makes up for (the expanded percentile interval).
func (r *resampler) tail() float64 {
	units, freedom := float64(r.Freedom()+r.Rank()), float64(r.Freedom())
	if r.clusters != nil {
		units, freedom = float64(len(r.clusters)), float64(len(r.clusters)-1)
	}
	freedom = max(1, freedom)
	return distuv.UnitNormal.CDF(-linear.Quantile(freedom) * math.Sqrt(units/freedom))
}

func (r *resampler) summarize(resamples []*resample, by string) (warnings []string) {
	const savedSamples, enoughRefits, enoughClusters = 1000, 200, 8
	var samples [][]float64
	for _, s := range resamples {
		if s != nil && s.Values != nil {
			samples = append(samples, s.Values)
		}
	}
	b := &result.Bootstrap{Resamples: len(resamples), Failed: len(resamples) - len(samples), By: by, Tail: r.tail()}
	switch {
	case r.Freedom() == 0:
		samples, warnings = nil, append(warnings, "no intervals, since the fit has no degrees of freedom")
	case 2*b.Failed > b.Resamples:
		samples, warnings = nil, append(warnings, fmt.Sprintf("no intervals, since %d of %d refits failed", b.Failed, b.Resamples))
	case 20*b.Failed > b.Resamples:
		warnings = append(warnings, fmt.Sprintf("%d of %d refits failed, so the intervals may be too narrow", b.Failed, b.Resamples))
	case len(samples) < enoughRefits:
		warnings = append(warnings, fmt.Sprintf("%d refits place the ends of a 95 %% interval only roughly; use 1000", len(samples)))
	}
	if n := len(r.clusters); n > 0 && n < enoughClusters {
		warnings = append(warnings, fmt.Sprintf("%d values of %s are too few to say how far another would differ, so the intervals may be too narrow", n, by))
	}
	b.Spread, b.Samples = result.SpreadOf(r.fit.Result.Parameters, samples), append([][]float64{}, samples[:min(savedSamples, len(samples))]...)
	r.fit.Result.Bootstrap = b
	for i := range r.fit.Values {
		r.parameter(i).Bootstrap = r.interval(i, samples, b.Tail)
	}
	return append(warnings, r.withdrawHeld(samples)...)
}

// withdrawHeld removes the interval of a parameter that a bound holds in most refits, and those of the
// others in its valley. The refits then agree because of the bound, however little the data say.
func (r *resampler) withdrawHeld(samples [][]float64) (warnings []string) {
	for i, free := range r.fit.Problem.Free() {
		held := 0
		for _, sample := range samples {
			if fitting.AtBound(objective.Free{Lower: free.Min, Upper: free.Max}, sample[i]) {
				held++
			}
		}
		if 4*held <= 3*len(samples) {
			continue
		}
		names := r.names([]int{i})
		name := names[0]
		for _, valley := range r.fit.Result.Valleys {
			if slices.Contains(valley.Parameters, name) {
				names = valley.Parameters
			}
		}
		for _, member := range names {
			r.fit.Result.Parameters.Get(member).Bootstrap = nil
		}
		warnings = append(warnings, fmt.Sprintf("no interval for %s: %d of %d refits end on a bound of %s, so they agree for that reason alone. Use the profile",
			sentence(names), held, len(samples), name))
	}
	return warnings
}

// interval is open where it reaches a bound, and on both sides for a parameter on which no residual
// depends: that stays wherever a refit starts.
func (r *resampler) interval(i int, samples [][]float64, tail float64) *result.Interval {
	if len(samples) == 0 {
		return nil
	}
	interval := &result.Interval{Low: result.None, High: result.None}
	if !r.Fixes(r.Gradients[i]) {
		return interval
	}
	values := make([]float64, len(samples))
	for k, sample := range samples {
		values[k] = sample[i]
	}
	low, high := percentiles(values, tail)
	free := r.fit.Problem.Free()[i]
	if low > free.Min {
		interval.Low = result.Number(low)
	}
	if high < free.Max {
		interval.High = result.Number(high)
	}
	if interval.Low == interval.High {
		return nil // an exact fit
	}
	return interval
}

// percentiles sorts values, and returns those that leave at most a share tail beyond them on either side.
func percentiles(values []float64, tail float64) (low, high float64) {
	slices.Sort(values)
	beyond := max(0, int(tail*float64(len(values)+1))-1)
	return values[beyond], values[len(values)-1-beyond]
}
