package optimizers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

const (
	evaluationsPerVariable = 25_000 // the default budget
	maxWorkers             = 4096

	// grain is the least work that repays waking another goroutine.
	grain = 60 * time.Microsecond
)

// The evaluator owns the workers, the budget and the ledger. Timings decide only which worker
// does a piece of work, never what the work is.
type evaluator struct {
	space
	ledger
	ctx     context.Context
	problem Problem
	random  *rand.Rand
	budget  int
	starved bool // a step wanted more evaluations than were left

	residualCount int       // 0 without Objective.Residuals
	slopes        []float64 // of each residual's loss at its corner, or 0
	corners       int       // how many of those are not 0

	lead     *worker      // the driving goroutine's
	idle     chan *worker // those that nobody is using
	unhired  int
	hiring   sync.WaitGroup
	hireCost time.Duration
	expected int          // evaluations that the method is sure to need
	cost     atomic.Int64 // of one evaluation, in nanoseconds
	failure  atomic.Pointer[error]

	modelsLock sync.Mutex
	models     []*linearModel // spare, since each holds a Jacobian
}

func newEvaluator(ctx context.Context, problem Problem, domain space, settings Settings) *evaluator {
	workers := min(cmp.Or(settings.Workers, runtime.GOMAXPROCS(0)), maxWorkers)
	run := &evaluator{space: domain, ctx: ctx, problem: problem, idle: make(chan *worker, workers), unhired: workers - 1}
	run.budget = cmp.Or(settings.MaxEvaluations, evaluationsPerVariable*(domain.size()+2))
	run.Source = rand.NewPCG(settings.Seed, 0x9e3779b97f4a7c15)
	run.random = rand.New(run.Source)
	return run
}

// open makes the first worker and evaluates the origin, so that even a search that is cancelled
// at once has a point to show.
func (run *evaluator) open() error {
	began := time.Now()
	run.lead = run.newWorker()
	run.hireCost = time.Since(began)
	w := run.lead
	if w.Value == nil {
		return errors.New("the objective has no Value function")
	}
	run.Best = Point{X: run.origin()}
	run.expand(w.whole, run.Best.X)
	began = time.Now()
	if w.Residuals == nil {
		run.Best.Value = finite(w.Value(w.whole))
	} else {
		r := w.Residuals(w.whole)
		run.residualCount, run.Best.Value = len(r), w.total(r)
	}
	run.cost.Store(int64(time.Since(began)))
	run.Evaluations = 1
	run.record(Improvement{1, run.Best.Value})
	if run.problem.Kinked && w.Loss != nil {
		run.slopes, run.corners = cornerSlopes(w.Loss, run.residualCount)
	}
	return nil
}

func (run *evaluator) remaining() int { return run.budget - run.Evaluations }

// halted reports whether evaluations have stopped for good. From then on every value is +Inf,
// so that the step under way runs out quickly and improves nothing.
func (run *evaluator) halted() bool { return run.ctx.Err() != nil || run.failure.Load() != nil }

// catch, when deferred, turns a panic into the search's failure.
func (run *evaluator) catch() {
	if cause := recover(); cause != nil {
		err := fmt.Errorf("the objective panicked: %v", cause)
		run.failure.CompareAndSwap(nil, &err)
	}
}

// evaluate fills in the values of points, as far as the budget goes, and offers them to the ledger.
func (run *evaluator) evaluate(points []Point) {
	if left := run.remaining(); len(points) > left {
		for i := left; i < len(points); i++ {
			points[i].Value = math.Inf(1)
		}
		points, run.starved = points[:left], true
	}
	run.spread(len(points), 1, func(w *worker, i int) { points[i].Value = w.value(points[i].X) })
	for _, p := range points {
		run.Evaluations++
		run.offer(p)
	}
}

// A task does item i of a batch with a worker that is its own for the time.
type task func(w *worker, i int)

// spread does a batch for the driving goroutine. Each item takes about the given evaluations.
func (run *evaluator) spread(count, evaluations int, do task) {
	run.hire(count * evaluations)
	if b := run.share(run.lead, count, evaluations, do); b != nil {
		run.idle <- run.lead // for the items still under way to share their own work with
		b.helpers.Wait()
		run.lead = <-run.idle
	}
}

// hire makes more workers in the background, once the work ahead looks like repaying them.
func (run *evaluator) hire(next int) {
	ahead := time.Duration(run.cost.Load()) * time.Duration(max(run.expected-run.Evaluations, run.Evaluations, next))
	if run.unhired == 0 || ahead < 2*run.hireCost+time.Millisecond {
		return
	}
	count := min(run.unhired, int(ahead/(run.hireCost+time.Millisecond)), cap(run.idle)-run.unhired)
	run.unhired -= count
	for range count {
		run.hiring.Go(func() {
			defer run.catch()
			run.idle <- run.newWorker()
		})
	}
}

// A batch hands out its items to whichever worker asks next.
type batch struct {
	count, chunk int
	do           task
	next         atomic.Int64
	helpers      sync.WaitGroup
}

// share works through a batch with w, and takes on idle workers while enough is left. If it
// returns a batch, the caller must wait for its helpers.
func (run *evaluator) share(w *worker, count, evaluations int, do task) *batch {
	each := max(time.Duration(run.cost.Load())*time.Duration(evaluations), 1)
	for i := 0; i < count; i++ {
		if left := count - i; left > 1 && each*time.Duration(left) >= 2*grain && len(run.idle) > 0 {
			b := &batch{count: count, chunk: 1 + int(time.Microsecond/each), do: do}
			b.next.Store(int64(i))
			run.work(w, b, each)
			return b
		}
		do(w, i)
	}
	return nil
}

// work takes items from b until none is left. Each worker brings in the next, so a large pool
// wakes only as far as the batch lasts.
func (run *evaluator) work(w *worker, b *batch, each time.Duration) {
	defer run.catch()
	for {
		end := int(b.next.Add(int64(b.chunk)))
		if end-b.chunk >= b.count {
			return
		}
		if each*time.Duration(b.count-end) >= grain {
			select {
			case helper := <-run.idle:
				b.helpers.Go(func() {
					run.work(helper, b, each)
					run.idle <- helper
				})
			default:
			}
		}
		for i := end - b.chunk; i < min(end, b.count); i++ {
			b.do(w, i)
		}
	}
}

// A worker is one copy of the objective.
type worker struct {
	Objective
	run   *evaluator
	whole []float64
	calls int
}

func (run *evaluator) newWorker() *worker {
	// The spare capacity keeps two workers' vectors off one cache line.
	whole := slices.Grow(slices.Clone(run.problem.Lower), 8)
	return &worker{Objective: run.problem.NewObjective(), run: run, whole: whole}
}

func finite(v float64) float64 {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return math.Inf(1)
	}
	return v
}

func (w *worker) value(x []float64) float64 {
	if w.run.halted() {
		return math.Inf(1)
	}
	w.run.expand(w.whole, x)
	began := w.startClock()
	v := w.Value(w.whole)
	w.stopClock(began)
	return finite(v)
}

// residuals copies the residuals at x into dst.
func (w *worker) residuals(dst, x []float64) {
	if w.run.halted() {
		for i := range dst {
			dst[i] = math.NaN()
		}
		return
	}
	w.run.expand(w.whole, x)
	began := w.startClock()
	r := w.Residuals(w.whole)
	w.stopClock(began)
	if len(r) != len(dst) {
		panic(fmt.Sprintf("it returned %d residuals, then %d", len(dst), len(r)))
	}
	copy(dst, r)
}

// total is the value that residuals add up to.
func (w *worker) total(residuals []float64) float64 {
	var sum float64
	for i, r := range residuals {
		loss := r * r
		if w.Loss != nil {
			loss, _ = w.Loss(i, r)
		}
		if math.IsNaN(r) {
			return math.Inf(1)
		}
		sum += loss
	}
	return finite(sum)
}

// startClock times the first few evaluations and one in 32 after that. It returns zero for the others.
func (w *worker) startClock() time.Time {
	if w.calls++; w.calls > 4 && w.calls%32 != 0 {
		return time.Time{}
	}
	return time.Now()
}

func (w *worker) stopClock(began time.Time) {
	if !began.IsZero() {
		// The cap keeps one pause of the process from passing for a costly objective.
		old := w.run.cost.Load()
		w.run.cost.Store((old + min(int64(time.Since(began)), 3*old+100)) / 2)
	}
}
