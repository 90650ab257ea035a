// Package result is the one value that a fit produces, and that result.json holds.
// Its JSON names are a promise to users' scripts: add to them, and rename none.
package result

// Format is the version of result.json that this release writes and reads.
const Format = 1

// Status says how far a fit can be taken at its word.
type Status string

// The statuses, from best to worst.
const (
	Evaluated      Status = "evaluated"
	Converged      Status = "converged"
	Budget         Status = "budget"
	UnsolvedPoints Status = "unsolved-points"
	Interrupted    Status = "interrupted"
)

var ranks = map[Status]int{Evaluated: 1, Converged: 2, Budget: 3, UnsolvedPoints: 4, Interrupted: 5}

// Worse returns the worse of two statuses.
func (s Status) Worse(other Status) Status {
	if ranks[other] > ranks[s] {
		return other
	}
	return s
}

// Trusted reports whether a command with this status exits with 0.
func (s Status) Trusted() bool { return s == Converged || s == Evaluated }

// Result is the outcome of a job.
type Result struct {
	Format    int      `json:"format"`
	Status    Status   `json:"status"`
	Title     string   `json:"title"`
	Version   string   `json:"version"`
	Method    string   `json:"method"`
	Seed      uint64   `json:"seed"`
	Warnings  []string `json:"warnings"`
	Timing    Timing   `json:"timing"`
	Fits      []*Fit   `json:"fits"`
	Citations []string `json:"citations"`
}

// Timing is the only part of a Result that differs between two runs of one job.
type Timing struct {
	Seconds float64 `json:"seconds"`
}

// Fit is the outcome for one group of a job.
type Fit struct {
	Group       *string            `json:"group"`
	Status      Status             `json:"status"`
	Objective   Number             `json:"objective"`
	Evaluations int                `json:"evaluations"`
	Parameters  Ordered[Parameter] `json:"parameters"`     // the fitted ones, as the job spelt them, in the problem's order
	Tied        Ordered[Tied]      `json:"tied,omitempty"` // those that follow from them
	Data        Ordered[Data]      `json:"data"`           // by table, in the problem's order
	History     []Improvement      `json:"history,omitempty"`
	Studies
}

// Parameter is a fitted parameter.
type Parameter struct {
	Path    string  `json:"path"`
	Value   float64 `json:"value"`
	Unit    string  `json:"unit"`
	Min     Number  `json:"min"`
	Max     Number  `json:"max"`
	AtBound bool    `json:"at_bound"`
	Errors
}

// Tied is a parameter that equals an expression of others.
type Tied struct {
	Path   string `json:"path"`
	Value  Number `json:"value"`
	Unit   string `json:"unit"`
	Equals string `json:"equals"`
}

// Improvement is a step of the search.
type Improvement struct {
	Evaluations int    `json:"evaluations"`
	Objective   Number `json:"objective"`
}

// Values returns the fitted parameters' values.
func (f *Fit) Values() []float64 {
	values := make([]float64, len(f.Parameters))
	for i, p := range f.Parameters {
		values[i] = p.Value.Value
	}
	return values
}
