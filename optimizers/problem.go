// Package optimizers minimises functions of a few to a few dozen real variables within bounds.
// One seed gives one result, on any number of workers.
package optimizers

// Objective is one goroutine's copy of the function to minimise. Its functions must depend on
// their arguments alone, and must not keep x.
type Objective struct {
	// Value is the number to minimise. NaN counts as +Inf.
	Value func(x []float64) float64

	// Residuals is optional, and enables least squares. It returns a slice of constant length
	// that stays valid until the next call. Value is the sum of Loss over it.
	Residuals func(x []float64) []float64

	// Loss returns what residual i adds to Value, and its weight for reweighted least squares,
	// d(loss)/d(r²). Nil means squares: r², 1.
	Loss func(i int, r float64) (loss, weight float64)
}

// Problem says what to minimise and where.
type Problem struct {
	// NewObjective is called at most once per worker, possibly from several goroutines at once.
	NewObjective func() Objective

	// Lower and Upper bound each variable, and are infinite where there is no bound.
	// Equal bounds fix a variable.
	Lower, Upper []float64

	// Start is optional, and NaN where a variable has none. A variable with an infinite bound needs one.
	Start []float64

	// Kinked is true when Loss has a corner, as the absolute value has.
	Kinked bool
}

// Method is a minimisation algorithm. The zero value of each has good defaults.
type Method interface {
	begin(run *evaluator) (search, error)
}

// Settings hold what all methods share.
type Settings struct {
	Seed           uint64
	Workers        int // 0 means one per processor
	MaxEvaluations int // 0 means a budget that grows with the number of variables

	// Progress, if set, is called from one goroutine at a time after each generation or stage.
	// Returning false ends the search with Interrupted.
	Progress func(Progress) bool

	// Checkpoint, if set, is called at each point from which the search can be taken up again.
	// Calling state, before Checkpoint returns, encodes that point; a search given those bytes as
	// Resume, with the same problem, method, seed and budget, ends exactly as the uninterrupted one does.
	Checkpoint func(state func() []byte)
	Resume     []byte
}

// Progress describes a search under way.
type Progress struct {
	Stage       string
	Evaluations int
	Best        float64
	Done        float64 // a rough fraction of the work, from 0 to 1
}

// Stop is the reason why a search ended.
type Stop int

// A search is Interrupted until it is known to be anything else.
const (
	Interrupted Stop = iota // the context was cancelled, or Progress returned false
	Budget                  // the evaluations or generations ran out before convergence
	Converged
)

// Point is a position with its value.
type Point struct {
	X     []float64
	Value float64
}

// Improvement is a step of the convergence history.
type Improvement struct {
	Evaluations int
	Value       float64
}

// Result is the outcome of a search.
type Result struct {
	Point       // the best found; a variable held by a bound equals it exactly
	Stop        Stop
	Evaluations int
	History     []Improvement // at most a few hundred steps
	Rivals      []Point       // distinct other ends of local searches, best first
	HallOfFame  []Point       // from Genetic alone: the best distinct individuals, best first
}
