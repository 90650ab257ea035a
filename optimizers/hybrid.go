package optimizers

import (
	"cmp"
	"math"
	"slices"
)

// Hybrid works in rounds: a short genetic search, then local searches from several distinct good
// individuals. It adds rounds while the local searches disagree, and polishes the best end. It
// first descends from the start, whose optimum wins unless another is clearly better.
// A field left at zero takes its default.
type Hybrid struct {
	Population  int // of each round; default 24 + 8 per variable, at most 120, but 4 per start
	Generations int // of each round; default 4
	Islands     int // default 4
	Starts      int // local searches in each round; default 8
}

const (
	startSpacing = 0.15 // between the starts of one round, in scales
	usualStarts  = 8
	enoughHits   = 4
	agreement    = 3e-3 // relative difference within which two ends are equally good
)

func (h Hybrid) begin(run *evaluator) (search, error) {
	if err := checkCounts(h, h.Population, h.Generations, h.Islands, h.Starts); err != nil {
		return nil, err
	}
	h.Starts = min(cmp.Or(h.Starts, usualStarts), 10_000)
	h.Population = cmp.Or(h.Population, max(min(24+8*run.size(), 120), 4*h.Starts))
	h.Generations = cmp.Or(h.Generations, 4)
	run.expected = 3 * (h.Population*h.Generations + h.Starts*20*run.size())
	s := &hybridSearch{Options: h}
	if run.hasWholeStart() && !math.IsInf(run.Best.Value, 1) {
		s.FromStart = newDescent(run, run.Best, false)
	}
	return s, nil
}

type hybridSearch struct {
	Options     Hybrid
	FromStart   *descent
	Rounds      int
	Archipelago *archipelago // during a genetic search
	Descents    []*descent   // under way
	Verdicts    []Point      // where the independent descents ended, or were given up
	Polish      *descent
	CutShort    bool // by the budget
}

func (s *hybridSearch) advance(run *evaluator) status {
	now := status{stage: "local searches", done: max(
		0.8*float64(run.Evaluations)/float64(run.Evaluations+run.expected), float64(run.Evaluations)/float64(s.allowance(run)))}
	switch {
	case s.FromStart != nil && !s.FromStart.Ended:
		if run.descend([]*descent{s.FromStart}) {
			run.Ends = append(run.Ends, s.FromStart.Point)
		}
	case s.Polish != nil:
		now.stage = "polish"
		if run.descend([]*descent{s.Polish}) {
			run.Best.set(s.winner(run))
			if now.stop = Converged; s.CutShort {
				now.stop = Budget
			}
		}
	case s.Rounds > 0 && run.remaining() < min(run.budget/4, 200*run.size()): // keep enough to polish
		s.CutShort = s.Archipelago != nil || len(s.Descents) > 0 || s.wantsRound(run)
		s.Archipelago, s.Descents, s.Polish = nil, nil, newDescent(run, run.Best, false)
	case s.Archipelago != nil || len(s.Descents) <= s.Options.Starts/4 && s.wantsRound(run):
		now.stage = "genetic search"
		if s.Archipelago == nil && s.wantsCrossing(run) {
			s.cross(run)
		} else {
			s.breed(run)
		}
	case len(s.Descents) > 0 && (run.Evaluations < s.allowance(run) || len(run.Ends) == 0):
		s.race(run)
	default:
		s.Descents, s.Polish = nil, newDescent(run, run.Best, false)
	}
	return now
}

// allowance is the number of evaluations after which the search for other optima stops. Beyond
// a few variables it shrinks: evaluations are then costly, and no number of them would cover the space.
func (s *hybridSearch) allowance(run *evaluator) int {
	n := run.size()
	allowance := max(min(15_000*n, 1_000_000/n), 10_000)
	if s.FromStart == nil {
		allowance = max(allowance, 60_000)
	}
	return max(allowance, 4*s.Options.Population*min(s.Options.Generations, 1e6))
}

// tally counts the independent descents that reached the best value, and the other values reached.
func (s *hybridSearch) tally(run *evaluator) (hits, others int) {
	for i, p := range s.Verdicts {
		if agree(run, p, run.Best) {
			hits++
		} else if !slices.ContainsFunc(s.Verdicts[:i], func(q Point) bool { return agree(run, p, q) }) {
			others++
		}
	}
	return hits, others
}

// wantsRound reports whether the local searches so far leave room for doubt. Each different end
// hints at more that are unseen, and a best that few have reached may well not be the best.
func (s *hybridSearch) wantsRound(run *evaluator) bool {
	if s.Rounds > 0 && run.Evaluations >= s.allowance(run) {
		return false
	}
	n := run.size()
	hits, others := s.tally(run)
	wanted := min(12+6*n, 48) + 2*min(others, 2*n*n)
	if hits < enoughHits {
		wanted *= 3
	}
	return s.Rounds*min(s.Options.Starts, usualStarts) < wanted
}

// wantsCrossing reports whether the next round should cross the ends found so far. That pays
// where there are many minima, and independent searches rarely meet.
func (s *hybridSearch) wantsCrossing(run *evaluator) bool {
	hits, others := s.tally(run)
	return s.Rounds%2 == 1 && hits < enoughHits && others >= 4 && len(run.Ends) >= 4
}

// cross begins a round's local searches from the best offspring of the best ends.
func (s *hybridSearch) cross(run *evaluator) {
	const nearEnd = 0.02 // in scales
	slices.SortStableFunc(run.Ends, byValue)
	parents := run.distinct([]Point{run.Best}, run.Ends, 20, nearEnd)
	pick := func() []float64 { return parents[min(run.random.IntN(len(parents)), run.random.IntN(len(parents)))].X }
	children := run.points(2 * s.Options.Population)
	for _, child := range children {
		base, donor, other := pick(), pick(), pick()
		if run.random.IntN(2) == 0 {
			other = base // plain exchange, rather than a move by the difference of two ends
		}
		for j, v := range base {
			if run.random.IntN(2) == 0 {
				v += donor[j] - other[j]
			}
			child.X[j] = run.clamp(j, v)
		}
	}
	run.evaluate(children)
	slices.SortStableFunc(children, byValue)
	for _, p := range run.distinct(slices.Clone(run.Ends), children, s.Options.Starts, nearEnd)[len(run.Ends):] {
		d := newDescent(run, p, true)
		if d.Crossed = true; d.Simplex != nil {
			d.Simplex.Step = nearEnd
		}
		s.Descents = append(s.Descents, d)
	}
	s.Rounds++
}

// agree reports whether two ends are as good as each other.
func agree(run *evaluator, a, b Point) bool {
	return !gained(max(a.Value, b.Value), min(a.Value, b.Value), agreement) || run.distance(a.X, b.X) < 1e-4
}

// breed makes one generation, and after a round's last begins its local searches.
func (s *hybridSearch) breed(run *evaluator) {
	if s.Archipelago == nil {
		options := Genetic{Population: s.Options.Population, Islands: s.Options.Islands}
		s.Archipelago = &archipelago{Options: options.withDefaults(run.size())}
	}
	s.Archipelago.evolve(run, s.Rounds == 0 && !run.hasWholeStart())
	if s.Archipelago.Generation < s.Options.Generations {
		return
	}
	people := s.Archipelago.People
	slices.SortStableFunc(people, byValue)
	for _, p := range run.distinct(nil, people, s.Options.Starts, startSpacing) {
		s.Descents = append(s.Descents, newDescent(run, p, true))
	}
	s.Archipelago = nil
	s.Rounds++
}

// race gives each descent a turn, and drops those that have ended or are too slow to catch the best.
func (s *hybridSearch) race(run *evaluator) {
	const horizon = 20 // turns
	run.descend(s.Descents)
	s.Descents = slices.DeleteFunc(s.Descents, func(d *descent) bool {
		hopeless := d.Marquardt != nil && horizon*d.Pace < d.Value-run.Best.Value
		if d.Ended {
			run.Ends = append(run.Ends, d.Point)
		}
		if (d.Ended || hopeless) && !d.Crossed {
			s.Verdicts = append(s.Verdicts, d.Point)
		}
		return d.Ended || hopeless
	})
}

// winner chooses between the optimum of the start and the polished best. Exchanged terms or
// flipped signs give equal optima, and the user's own is the one that they can recognise.
func (s *hybridSearch) winner(run *evaluator) Point {
	best := s.Polish.Point
	if s.FromStart == nil {
		return best
	}
	own := s.FromStart.Point
	if gained(own.Value, best.Value, 1e-6) && own.Value-best.Value > run.resolution(own) {
		return best
	}
	run.Ends = append(run.Ends, best)
	return own
}

// resolution is how much the value changes for a move too small to matter. It stands in for a
// relative tolerance at a minimum of zero.
func (run *evaluator) resolution(at Point) float64 {
	if run.remaining() < 2 {
		return 0
	}
	change, x := math.Inf(1), slices.Clone(at.X)
	for _, nudge := range []float64{-1e-10, 1e-10} {
		for j, v := range at.X {
			x[j] = run.clamp(j, v+nudge*run.scale(j, v))
		}
		change = min(change, math.Abs(run.lead.value(x)-at.Value))
		run.Evaluations++
	}
	return min(finiteOrZero(change), math.Abs(at.Value))
}
