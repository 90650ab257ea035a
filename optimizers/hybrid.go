package optimizers

import (
	"cmp"
	"math"
	"slices"
)

// Hybrid works in rounds: a short genetic search, then local searches from several distinct good
// individuals. It adds rounds while the local searches disagree, and polishes the best end. The
// first round also descends from the start, whose optimum wins unless another is clearly better.
// A field left at zero takes its default.
type Hybrid struct {
	Population  int // of each round; default 24 + 8 per variable, at most 120
	Generations int // of each round; default 5
	Islands     int // default 4
	Starts      int // local searches in each round; default 6
}

func (h Hybrid) begin(run *evaluator) (search, error) {
	if err := checkCounts(h, h.Population, h.Generations, h.Islands, h.Starts); err != nil {
		return nil, err
	}
	h.Population = cmp.Or(h.Population, min(24+8*run.size(), 120))
	h.Generations = cmp.Or(h.Generations, 5)
	h.Starts = cmp.Or(h.Starts, 6)
	run.expected = h.Population*h.Generations + h.Starts*20*run.size()
	s := &hybridSearch{Options: h}
	if run.hasWholeStart() && !math.IsInf(run.Best.Value, 1) {
		s.FromStart = newDescent(run, run.Best, false)
	}
	return s, nil
}

type hybridSearch struct {
	Options     Hybrid
	FromStart   *descent
	Round       int
	Archipelago *archipelago
	Descents    []*descent
	Polish      *descent
}

func (s *hybridSearch) advance(run *evaluator) status {
	now := status{stage: "local searches", done: 1 - 1/(1+float64(run.Evaluations)/float64(run.expected))}
	switch {
	case s.FromStart != nil && !s.FromStart.Ended:
		if run.descend([]*descent{s.FromStart}) {
			run.Ends = append(run.Ends, s.FromStart.Point)
		}
	case s.Polish != nil:
		now.stage = "polish"
		if run.descend([]*descent{s.Polish}) {
			run.Best.set(s.Polish.Point)
			if s.FromStart != nil && !gained(s.FromStart.Value, s.Polish.Value, 1e-6) {
				run.Best.set(s.FromStart.Point)
			}
			now.stop = Converged
		}
	case s.Descents == nil:
		now.stage = "genetic search"
		if s.Archipelago == nil {
			s.Archipelago = &archipelago{Options: Genetic{Population: s.Options.Population, Islands: s.Options.Islands}.withDefaults(run.size())}
		}
		if s.Archipelago.evolve(run, s.Round == 0); s.Archipelago.Generation == s.Options.Generations {
			people := s.Archipelago.People
			slices.SortStableFunc(people, byValue)
			for _, p := range run.distinct(nil, people, s.Options.Starts, 0.1) {
				s.Descents = append(s.Descents, newDescent(run, p, true))
			}
			s.Archipelago = nil
			if s.Round++; s.Descents == nil && s.Round >= 10 {
				s.Polish = newDescent(run, run.Best, false)
			}
		}
	case run.descend(s.Descents):
		for _, d := range s.Descents {
			run.Ends = append(run.Ends, d.Point)
		}
		s.Descents = nil
		hits := 0
		for _, p := range run.Ends {
			if !gained(p.Value, run.Best.Value, 1e-3) {
				hits++
			}
		}
		if s.Round >= 2 && hits >= 5 || s.Round >= 4*run.size() || run.Evaluations > 40000 {
			s.Polish = newDescent(run, run.Best, false)
		}
	}
	return now
}
