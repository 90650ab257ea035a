package optimizers

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

const (
	maxHistory = 300
	maxRivals  = 10

	// sameEnd is the distance, in scales, within which two points count as one optimum.
	sameEnd = 0.01
)

// A ledger is the part of a search's state that all methods share. Only the driving goroutine
// touches it, always in the same order, which keeps results independent of the workers.
type ledger struct {
	Source      *rand.PCG
	Evaluations int
	Done        float64
	Best        Point
	History     []Improvement
	Ends        []Point // where local searches ended
	HallOfFame  []Point
}

func (p Point) clone() Point { return Point{slices.Clone(p.X), p.Value} }

func (p *Point) set(to Point) {
	copy(p.X, to.X)
	p.Value = to.Value
}

func byValue(a, b Point) int { return cmp.Compare(a.Value, b.Value) }

// gained reports whether after is below before by more than the relative tolerance.
func gained(before, after, tolerance float64) bool {
	return before-after > tolerance*math.Abs(after)
}

// offer keeps p if it is the best so far.
func (l *ledger) offer(p Point) {
	if p.Value < l.Best.Value {
		l.Best.set(p)
		l.record(Improvement{l.Evaluations, p.Value})
	}
}

// record adds a step to the history if it is an improvement. A full history loses every other step.
func (l *ledger) record(step Improvement) {
	if n := len(l.History); math.IsInf(step.Value, 1) || n > 0 && step.Value >= l.History[n-1].Value {
		return
	}
	if len(l.History) == maxHistory {
		for i := range maxHistory / 2 {
			l.History[i] = l.History[2*i]
		}
		l.History = l.History[:maxHistory/2]
	}
	l.History = append(l.History, step)
}

// closedHistory returns a history that ends on the answer, which can lie a rounding error above
// the lowest value seen.
func (l *ledger) closedHistory() []Improvement {
	if math.IsInf(l.Best.Value, 1) {
		return nil
	}
	for i, step := range l.History {
		if step.Value <= l.Best.Value {
			return append(l.History[:i], Improvement{step.Evaluations, l.Best.Value})
		}
	}
	return append(l.History, Improvement{l.Evaluations, l.Best.Value})
}

// rivals returns the best ends of local searches that differ from the answer and from each other.
func (run *evaluator) rivals() []Point {
	slices.SortStableFunc(run.Ends, byValue)
	return run.distinct([]Point{run.Best}, run.Ends, maxRivals, sameEnd)[1:]
}
