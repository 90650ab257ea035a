package optimizers

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Genetic is a real-coded genetic algorithm on a ring of islands, with tournament selection,
// blend crossover, Gaussian mutation scaled to each range, elitism and migration. The start is in
// the first population. A field left at zero takes its default.
type Genetic struct {
	Population  int // on all islands together; default 40 + 20 per variable, at most 400
	Generations int // default: until it converges or the budget is spent
	Islands     int // default 4, or as many as have 5 individuals each
	Tournament  int // contestants for each parent; default 2
	Migration   int // generations between migrations; default 10
	Patience    int // it has converged after this many generations without a gain of 1e-6; default 60
	HallOfFame  int // length of Result.HallOfFame; default 10
}

const (
	smallestIsland = 5
	blendReach     = 0.5 // how far beyond its parents a child may lie, as a fraction of their distance
)

// checkCounts refuses sizes that are negative, or too large to allocate.
func checkCounts(method Method, population int, others ...int) error {
	const largestPopulation = 1_000_000
	switch {
	case population < 0 || slices.Min(others) < 0:
		return fmt.Errorf("%T: a count cannot be negative", method)
	case population > largestPopulation:
		return fmt.Errorf("%T: a population of %d is above the limit of %d", method, population, largestPopulation)
	}
	return nil
}

func (g Genetic) begin(run *evaluator) (search, error) {
	if err := checkCounts(g, g.Population, g.Generations, g.Islands, g.Tournament, g.Migration, g.Patience, g.HallOfFame); err != nil {
		return nil, err
	}
	g = g.withDefaults(run.size())
	run.expected = g.Population * min(g.Patience, cmp.Or(g.Generations, g.Patience))
	return &geneticSearch{Archipelago: archipelago{Options: g}}, nil
}

func (g Genetic) withDefaults(variables int) Genetic {
	g.Population = max(cmp.Or(g.Population, min(40+20*variables, 400)), smallestIsland)
	g.Islands = min(cmp.Or(g.Islands, 4), g.Population/smallestIsland)
	g.Tournament = cmp.Or(g.Tournament, 2)
	g.Migration = cmp.Or(g.Migration, 10)
	g.Patience = cmp.Or(g.Patience, 60)
	g.HallOfFame = cmp.Or(g.HallOfFame, 10)
	return g
}

type geneticSearch struct {
	Archipelago archipelago
	Stall       stall
}

// A stall counts the generations since the last gain.
type stall struct {
	Value       float64
	Generations int
}

func (s *stall) update(value, tolerance float64) int {
	if s.Generations++; s.Generations == 1 || gained(s.Value, value, tolerance) {
		s.Value, s.Generations = value, 1
	}
	return s.Generations - 1
}

// generationStatus reports on a population method whose generations may be limited.
func generationStatus(stage string, generation, limit int, converged bool) status {
	now := status{stage: stage, done: 1 - 1/(1+float64(generation)/100)}
	if limit > 0 {
		now.done = max(now.done, float64(generation)/float64(limit))
	}
	if converged {
		now.stop = Converged
	} else if limit > 0 && generation >= limit {
		now.stop = Budget
	}
	return now
}

func (s *geneticSearch) advance(run *evaluator) status {
	a := &s.Archipelago
	a.evolve(run, true)
	s.honour(run)
	idle := s.Stall.update(run.Best.Value, 1e-6)
	// Near a minimum of zero the relative gains never end, but the moves do.
	converged := idle >= a.Options.Patience || a.Generation > a.Options.Patience && a.settled(run)
	return generationStatus("genetic search", a.Generation, a.Options.Generations, converged)
}

// honour enters the newest individuals in the hall of fame.
func (s *geneticSearch) honour(run *evaluator) {
	places, hall := s.Archipelago.Options.HallOfFame, run.HallOfFame
	for _, p := range s.Archipelago.children {
		rank, _ := slices.BinarySearchFunc(hall, p, byValue)
		twin := func(q Point) bool { return slices.Equal(p.X, q.X) }
		if rank >= places || math.IsInf(p.Value, 1) || slices.ContainsFunc(hall, twin) {
			continue
		}
		if len(hall) < places {
			hall = append(hall, p.clone())
		}
		place := hall[len(hall)-1]
		place.set(p)
		copy(hall[rank+1:], hall[rank:])
		hall[rank] = place
	}
	run.HallOfFame = hall
}

// An archipelago is a population split into islands, each kept sorted with its best first.
type archipelago struct {
	Options    Genetic
	People     []Point
	Generation int

	children []Point
}

// island returns the part of a population that lives on island k.
func (a *archipelago) island(population []Point, k int) []Point {
	return population[k*len(population)/a.Options.Islands : (k+1)*len(population)/a.Options.Islands]
}

// evolve makes one generation. The first is a sample, which holds the start if seeded is true.
func (a *archipelago) evolve(run *evaluator, seeded bool) {
	if a.Generation++; a.Generation == 1 {
		a.children = run.sample(run.random, a.Options.Population)
		if seeded {
			run.pin(a.children[0].X)
		}
		a.People = run.points(a.Options.Population)
		for i := range a.People {
			copy(a.People[i].X, a.children[i].X)
		}
	} else {
		a.breed(run)
	}
	run.evaluate(a.children)
	for k := range a.Options.Islands {
		survive(a.island(a.People, k), a.island(a.children, k))
	}
	if a.Generation%a.Options.Migration == 0 {
		a.migrate()
	}
}

func (a *archipelago) breed(run *evaluator) {
	if a.children == nil {
		a.children = run.points(a.Options.Population)
	}
	for k := range a.Options.Islands {
		parents := a.island(a.People, k)
		for _, child := range a.island(a.children, k) {
			mother := a.tournament(run, len(parents))
			father := a.tournament(run, len(parents)-1)
			if father >= mother {
				father++
			}
			mate(run, child.X, parents[mother].X, parents[father].X)
		}
	}
}

// tournament returns the best of a few random ranks.
func (a *archipelago) tournament(run *evaluator, ranks int) int {
	winner := ranks
	for range a.Options.Tournament {
		winner = min(winner, run.random.IntN(ranks))
	}
	return winner
}

// mate blends two parents and mutates the child. Half of the children are blended variable by
// variable, and half along the line through their parents, which keeps them in a slanting valley.
func mate(run *evaluator, child, mother, father []float64) {
	random := run.random
	blend := func() float64 { return (1+2*blendReach)*random.Float64() - blendReach }
	alongLine, t := random.IntN(2) == 0, 2*blend()-0.5
	mutant := random.IntN(3 * len(child)) // a third of the children have one variable mutated
	for j := range child {
		if !alongLine {
			t = blend()
		}
		v := mother[j] + t*(father[j]-mother[j])
		if j == mutant {
			size := 0.3 / float64(int(1)<<random.IntN(6))
			v += size * run.scale(j, v) * random.NormFloat64()
		}
		child[j] = run.clamp(j, v)
	}
}

// survive keeps the best of the parents and their children, without twins.
func survive(people, children []Point) {
	last := len(people) - 1
	for _, child := range children {
		if !(child.Value < people[last].Value) {
			continue
		}
		rank, tied := slices.BinarySearchFunc(people, child, byValue)
		if tied && slices.Equal(people[rank].X, child.X) {
			continue
		}
		place := people[last]
		place.set(child)
		copy(people[rank+1:], people[rank:])
		people[rank] = place
	}
}

// migrate copies each island's best to the one before it in the ring.
func (a *archipelago) migrate() {
	first := a.People[0].clone()
	for k := 1; k < a.Options.Islands; k++ {
		survive(a.island(a.People, k-1), a.island(a.People, k)[:1])
	}
	survive(a.island(a.People, a.Options.Islands-1), []Point{first})
}

// settled reports whether the whole population has gathered on one point.
func (a *archipelago) settled(run *evaluator) bool { return gathered(run, a.People, 1e-9) }

// gathered reports whether all points are within size, in scales, of the first.
func gathered(run *evaluator, points []Point, size float64) bool {
	return !slices.ContainsFunc(points, func(p Point) bool { return run.distance(points[0].X, p.X) > size })
}
