package optimizers

import (
	"cmp"
	"slices"
)

// DifferentialEvolution is DE/rand/1/bin with a step factor and a crossover rate that evolve with
// each individual (Brest and others, 2006). Every other trial on average is drawn towards the best
// fifth of the population instead. The start is in the first population.
type DifferentialEvolution struct {
	Population  int // default 20 + 10 per variable, at most 200
	Generations int // default: until it converges or the budget is spent
}

func (de DifferentialEvolution) begin(run *evaluator) (search, error) {
	if err := checkCounts(de, de.Population, de.Generations); err != nil {
		return nil, err
	}
	de.Population = max(cmp.Or(de.Population, min(20+10*run.size(), 200)), 4)
	run.expected = de.Population * min(30, cmp.Or(de.Generations, 30))
	return &differentialSearch{Options: de}, nil
}

type differentialSearch struct {
	Options    DifferentialEvolution
	People     []Point
	Habits     []habit
	Generation int
	Stall      stall

	trials      []Point
	trialHabits []habit
	ranking     []int
}

// A habit is how an individual makes its trials.
type habit struct{ Factor, Crossover float64 }

func (s *differentialSearch) advance(run *evaluator) status {
	if s.Generation++; s.Generation == 1 {
		s.People = run.sample(run.random, s.Options.Population)
		s.Habits = slices.Repeat([]habit{{0.6, 0.9}}, len(s.People))
		run.pin(s.People[0].X)
		run.evaluate(s.People)
	} else {
		s.compete(run)
	}
	best, worst := slices.MinFunc(s.People, byValue).Value, slices.MaxFunc(s.People, byValue).Value
	// A level population may only be on a plateau, so it gets a few generations to find the edge.
	idle := s.Stall.update(best, 1e-9)
	converged := !gained(worst, best, 1e-8) && idle >= 10 || gathered(run, s.People, 1e-10) || idle >= 300+30*run.size()
	return generationStatus("differential evolution", s.Generation, s.Options.Generations, converged)
}

func (s *differentialSearch) compete(run *evaluator) {
	if s.trials == nil {
		s.trials, s.trialHabits, s.ranking = run.points(len(s.People)), make([]habit, len(s.People)), make([]int, len(s.People))
	}
	for i := range s.ranking {
		s.ranking[i] = i
	}
	slices.SortFunc(s.ranking, func(a, b int) int { return byValue(s.People[a], s.People[b]) })
	for i := range s.trials {
		s.propose(run, i)
	}
	run.evaluate(s.trials)
	for i, trial := range s.trials {
		if trial.Value <= s.People[i].Value {
			s.People[i].set(trial)
			s.Habits[i] = s.trialHabits[i]
		}
	}
}

func (s *differentialSearch) propose(run *evaluator, i int) {
	const changeOfHabit = 0.1
	random, h := run.random, s.Habits[i]
	if random.Float64() < changeOfHabit {
		h.Factor = 0.2 + 0.8*random.Float64()
	}
	if random.Float64() < changeOfHabit {
		h.Crossover = min(1.2*random.Float64(), 1)
	}
	s.trialHabits[i] = h
	picks := [4]int{i}
	for k := 1; k < len(picks); {
		if picks[k] = random.IntN(len(s.People)); !slices.Contains(picks[:k], picks[k]) {
			k++
		}
	}
	own, base, a, b := s.People[i].X, s.People[picks[1]].X, s.People[picks[2]].X, s.People[picks[3]].X
	leader := base
	if random.IntN(2) == 0 {
		base, leader = own, s.People[s.ranking[random.IntN(1+len(s.People)/5)]].X
	}
	forced := random.IntN(len(own))
	for j, v := range own {
		if j == forced || random.Float64() < h.Crossover {
			v = base[j] + h.Factor*(leader[j]-base[j]+a[j]-b[j])
		}
		// Going half way to a bound, rather than onto it, keeps the population from flattening there.
		if inside := run.clamp(j, v); inside != v {
			v = run.clamp(j, (inside+own[j])/2)
		}
		s.trials[i].X[j] = v
	}
}
