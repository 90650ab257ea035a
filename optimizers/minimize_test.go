package optimizers

import (
	"context"
	"errors"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"pgregory.net/rapid"
)

// rugged has several minima, a corner in its loss if asked, and a region of NaN.
func rugged(kinked bool) Problem {
	var loss lossFunc
	if kinked {
		loss = absoluteLoss
	}
	problem := boxed(fitting(6, loss, func(x []float64, i int) float64 {
		v := float64(i)
		return math.Sin(x[0]*v) + x[1]*math.Sqrt(x[2]+1) - math.Cos(v*x[2]) - 0.1*v
	}), 3, -2, 3)
	problem.Kinked, problem.Start = kinked, []float64{1, 1, 1}
	return problem
}

// watched calls see before each evaluation.
func watched(p Problem, see func(x []float64)) Problem {
	inner := p.NewObjective
	p.NewObjective = func() Objective {
		o := inner()
		value, residuals := o.Value, o.Residuals
		o.Value = func(x []float64) float64 { see(x); return value(x) }
		if residuals != nil {
			o.Residuals = func(x []float64) []float64 { see(x); return residuals(x) }
		}
		return o
	}
	return p
}

func TestInvariants(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 4).Draw(t, "variables")
		problem := Problem{Kinked: rapid.Bool().Draw(t, "kinked")}
		for range n {
			scale := math.Pow(10, float64(rapid.IntRange(-8, 8).Draw(t, "decade")))
			lower := scale * float64(rapid.IntRange(-3, 3).Draw(t, "lower"))
			upper := lower + scale*rapid.SampledFrom([]float64{0, 1e-14, 1e-6, 1, 5}).Draw(t, "width")
			start := rapid.SampledFrom([]float64{math.NaN(), lower, upper, (lower + upper) / 2}).Draw(t, "start")
			if !math.IsNaN(start) {
				lower = rapid.SampledFrom([]float64{lower, math.Inf(-1)}).Draw(t, "open below")
				upper = rapid.SampledFrom([]float64{upper, math.Inf(1)}).Draw(t, "open above")
			}
			problem.Lower, problem.Upper, problem.Start = append(problem.Lower, lower), append(problem.Upper, upper), append(problem.Start, start)
		}
		var loss lossFunc
		if problem.Kinked {
			loss = absoluteLoss
		}
		bad := rapid.SampledFrom([]float64{0, 2e4, 1e200, math.NaN(), math.Inf(1), math.Inf(-1)}).Draw(t, "bad residual")
		problem.NewObjective = fitting(n+1, loss, func(x []float64, i int) float64 {
			if math.Sin(7*x[0]) > 0.5 {
				return bad
			}
			return math.Cos(x[i%n]) + 0.1*x[(i+1)%n] - 2
		})
		var calls, outside atomic.Int64
		counted := watched(problem, func(x []float64) {
			calls.Add(1)
			for j, v := range x {
				if !(v >= problem.Lower[j] && v <= problem.Upper[j]) || math.IsInf(v, 0) {
					outside.Add(1)
				}
			}
		})
		name := rapid.SampledFrom(slices.Sorted(maps.Keys(allMethods))).Draw(t, "method")
		settings := Settings{Seed: rapid.Uint64().Draw(t, "seed"), MaxEvaluations: rapid.IntRange(1, 3000).Draw(t, "budget")}
		result, err := Minimize(context.Background(), counted, allMethods[name], settings)
		if outside.Load() > 0 || calls.Load() > int64(settings.MaxEvaluations) {
			t.Fatalf("%d evaluations, with %d values out of bounds", calls.Load(), outside.Load())
		}
		if errors.Is(err, ErrNoFiniteValue) {
			return
		}
		if err != nil || result.Stop == Interrupted || int64(result.Evaluations) != calls.Load() {
			t.Fatalf("%+v after %d calls: %v", result, calls.Load(), err)
		}
		if value := problem.NewObjective().Value(result.X); value != result.Value || math.IsInf(value, 0) {
			t.Fatalf("reported %g at a point whose value is %g", result.Value, value)
		}
		history := result.History
		for i := 1; i < len(history); i++ {
			if history[i].Value >= history[i-1].Value || history[i].Evaluations < history[i-1].Evaluations {
				t.Fatalf("history %v", history)
			}
		}
		if last := history[len(history)-1]; last.Value != result.Value || last.Evaluations > result.Evaluations {
			t.Fatalf("the history ends on %v, and the search on %+v", last, result)
		}
	})
}

func TestWorkersChangeNothing(t *testing.T) {
	for name, method := range allMethods {
		for _, budget := range []int{37, 420, 1500} {
			problem := rugged(budget != 420)
			want := mustMinimize(t, problem, method, Settings{Seed: 5, Workers: 1, MaxEvaluations: budget})
			var made atomic.Int64
			slow := watched(problem, func([]float64) {
				for began := time.Now(); time.Since(began) < 40*time.Microsecond; { // costly enough to share out
				}
			})
			inner := slow.NewObjective
			slow.NewObjective = func() Objective { made.Add(1); return inner() }
			for _, workers := range []int{2, 7} {
				made.Store(0)
				got := mustMinimize(t, slow, method, Settings{Seed: 5, Workers: workers, MaxEvaluations: budget})
				if !reflect.DeepEqual(got, want) || made.Load() > int64(workers) {
					t.Errorf("%s, budget %d, %d objectives for %d workers:\n got %+v\nwant %+v", name, budget, made.Load(), workers, got, want)
				}
			}
		}
	}
}

func TestCostlyEvaluationsOverlap(t *testing.T) {
	for _, name := range []string{"hybrid", "least-squares", "genetic", "differential-evolution", "cma-es"} {
		var running atomic.Int64
		var overlapped atomic.Bool
		problem := watched(chain(8), func([]float64) {
			if running.Add(1) > 1 {
				overlapped.Store(true)
			}
			time.Sleep(time.Millisecond)
			running.Add(-1)
		})
		mustMinimize(t, problem, allMethods[name], Settings{Workers: 2, Progress: func(Progress) bool { return !overlapped.Load() }, MaxEvaluations: 1000})
		if !overlapped.Load() {
			t.Errorf("%s never used its second worker", name)
		}
	}
}

func TestResumingEndsAsTheUninterruptedSearch(t *testing.T) {
	withoutStart, withoutResiduals := rugged(false), boxed(plain(rastrigin), 2, -5.12, 8.5)
	far := chain(12)
	withoutStart.Start, far.Start = nil, slices.Repeat([]float64{-1.2}, 12)
	for name, method := range allMethods {
		resumed := 0
		for _, problem := range []Problem{rugged(true), withoutStart, withoutResiduals, far} {
			if name == "least-squares" && problem.NewObjective().Residuals == nil {
				continue
			}
			var states [][]byte
			settings := Settings{Seed: 3, Workers: 1, MaxEvaluations: 6000, Checkpoint: func(state func() []byte) { states = append(states, state()) }}
			want := mustMinimize(t, problem, method, settings)
			settings.Checkpoint, settings.Workers = nil, 2
			for i := len(states) - 1; i >= 0; i -= 1 + len(states)/25 {
				settings.Resume = states[i]
				resumed++
				if got := mustMinimize(t, problem, method, settings); !reflect.DeepEqual(got, want) {
					t.Fatalf("%s from checkpoint %d of %d:\n got %+v\nwant %+v", name, i, len(states), got, want)
				}
			}
		}
		if resumed < 3 {
			t.Errorf("%s gave only %d checkpoints", name, resumed)
		}
	}
}

func TestCancellingKeepsTheBestAndAGoodCheckpoint(t *testing.T) {
	for name, method := range allMethods {
		settings := Settings{Seed: 1, Workers: 1, MaxEvaluations: 3000}
		want := mustMinimize(t, rugged(true), method, settings)
		for after := 1; after < want.Evaluations-3; after += 1 + want.Evaluations/9 {
			ctx, cancel := context.WithCancel(t.Context())
			var last []byte
			calls, first := 0, settings
			first.Checkpoint = func(state func() []byte) { last = state() }
			got, err := Minimize(ctx, watched(rugged(true), func([]float64) {
				if calls++; calls == after {
					cancel()
				}
			}), method, first)
			cancel()
			value := rugged(true).NewObjective().Value
			if err != nil || got.Stop != Interrupted || calls != after || got.Value != value(got.X) || got.Value > value(rugged(true).Start) {
				t.Fatalf("%s, cancelled after %d evaluations, made %d: %+v, %v", name, after, calls, got, err)
			}
			second := settings
			second.Resume = last
			if got := mustMinimize(t, rugged(true), method, second); !reflect.DeepEqual(got, want) {
				t.Fatalf("%s, resumed after %d evaluations:\n got %+v\nwant %+v", name, after, got, want)
			}
		}
	}
}

func TestProgress(t *testing.T) {
	for name, method := range allMethods {
		var seen []Progress
		result := mustMinimize(t, chain(4), method, Settings{Progress: func(p Progress) bool { seen = append(seen, p); return true }})
		ordered := slices.IsSortedFunc(seen, func(a, b Progress) int { return int(math.Floor(1e9 * (a.Done - b.Done))) })
		if last := seen[len(seen)-1]; !ordered || last.Done != 1 || last.Best != result.Value || last.Evaluations != result.Evaluations || last.Stage == "" {
			t.Errorf("%s: %+v", name, seen)
		}
		if result := mustMinimize(t, chain(50), method, Settings{Progress: func(Progress) bool { return false }}); result.Stop != Interrupted {
			t.Errorf("%s ignored Progress", name)
		}
	}
}

func TestForeignCheckpointsAreRefused(t *testing.T) {
	var state []byte
	mustMinimize(t, rugged(false), Hybrid{}, Settings{Checkpoint: func(encode func() []byte) { state = encode() }})
	damaged := slices.Clone(state)
	damaged[len(damaged)/2]++
	for name, c := range map[string]struct {
		problem  Problem
		method   Method
		settings Settings
	}{
		"damaged":       {rugged(false), Hybrid{}, Settings{Resume: damaged}},
		"cut short":     {rugged(false), Hybrid{}, Settings{Resume: state[:9]}},
		"other seed":    {rugged(false), Hybrid{}, Settings{Resume: state, Seed: 1}},
		"other method":  {rugged(false), CMAES{}, Settings{Resume: state}},
		"other options": {rugged(false), Hybrid{Starts: 2}, Settings{Resume: state}},
		"other problem": {chain(3), Hybrid{}, Settings{Resume: state}},
	} {
		if _, err := Minimize(t.Context(), c.problem, c.method, c.settings); !errors.Is(err, ErrResume) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestErrors(t *testing.T) {
	sphere := plain(func(x []float64) float64 { return x[0] * x[0] })
	one := func(v float64) []float64 { return []float64{v} }
	for _, c := range []struct {
		problem Problem
		method  Method
		want    string
	}{
		{Problem{Lower: one(0), Upper: one(1)}, nil, "no objective"},
		{boxed(plain(nil), 1, 0, 1), nil, "no Value"},
		{Problem{NewObjective: sphere, Lower: one(0)}, nil, "1 lower bounds, 0 upper bounds"},
		{boxed(sphere, 1, 2, 1), nil, "no number lies between"},
		{boxed(sphere, 1, math.NaN(), 1), nil, "no number lies between"},
		{boxed(sphere, 1, 0, math.Inf(1)), nil, "needs a start"},
		{Problem{NewObjective: sphere, Lower: one(0), Upper: one(1), Start: one(2)}, nil, "not within the bounds"},
		{boxed(sphere, 1, 0, 1), LeastSquares{}, "needs an objective with residuals"},
		{boxed(sphere, 1, 0, 1), Genetic{Islands: -1}, "negative"},
		{boxed(sphere, 1, 0, 1), CMAES{Population: 1 << 30}, "above the limit"},
	} {
		if _, err := Minimize(t.Context(), c.problem, c.method, Settings{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestNoFiniteValue(t *testing.T) {
	problem := boxed(fitting(2, nil, func([]float64, int) float64 { return math.NaN() }), 2, 0, 1)
	for name, method := range allMethods {
		if _, err := Minimize(t.Context(), problem, method, Settings{}); !errors.Is(err, ErrNoFiniteValue) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestAPanicBecomesAnError(t *testing.T) {
	for name, method := range allMethods {
		for _, after := range []int64{1, 25} {
			var calls atomic.Int64
			problem := watched(chain(8), func([]float64) {
				time.Sleep(300 * time.Microsecond) // so that other workers are at work too
				if calls.Add(1) >= after {
					panic("out of range")
				}
			})
			if _, err := Minimize(t.Context(), problem, method, Settings{Workers: 3}); err == nil || !strings.Contains(err.Error(), "out of range") {
				t.Errorf("%s, at evaluation %d: %v", name, after, err)
			}
		}
	}
}
