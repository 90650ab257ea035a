package hydrate

import (
	"math"

	"github.com/thermofit/thermofit/thermo/params"
)

// structure is a hydrate crystal's unit cell.
type structure struct {
	name   string
	waters float64
	cages  []cage // the smallest first
}

// cage is a type of cavity, named after its faces: 51262 has twelve pentagons and two hexagons.
type cage struct {
	name         string
	count        float64 // in a unit cell
	radius       float64 // mean, Å
	coordination float64 // water molecules in its wall
}

const mostCages = 3

const geometrySource = "Sloan and Koh 2008, Clathrate Hydrates of Natural Gases, 3rd edition"

var (
	structureI  = &structure{"sI", 46, []cage{{"512", 2, 3.95, 20}, {"51262", 6, 4.33, 24}}}
	structureII = &structure{"sII", 136, []cage{{"512", 16, 3.91, 20}, {"51264", 8, 4.73, 28}}}
	structureH  = &structure{"sH", 34, []cage{{"512", 3, 3.91, 20}, {"435663", 2, 4.06, 20}, {"51268", 1, 5.71, 36}}}

	allStructures = []*structure{structureI, structureII, structureH}
)

// perWater is the number of cages of one type for each water molecule.
func (s *structure) perWater(cage int) float64 { return s.cages[cage].count / s.waters }

// lnVacancy returns -Σ ν ln load, where a cage's load is 1/(1 - Σ θ). The numbers of cages are
// small multiples of the fewest, so one logarithm serves them all.
func (s *structure) lnVacancy(loads *[mostCages]float64) float64 {
	product, fewest := 0.0, 1.0
	switch a, b := loads[0], loads[1]; s {
	case structureI:
		product, fewest = a*b*b*b, 2
	case structureII:
		product, fewest = a*a*b, 8
	default:
		product = a * a * a * b * b * loads[2]
	}
	if product <= math.MaxFloat64 {
		return -fewest / s.waters * log(product)
	}
	sum := 0.0
	for cage := range s.cages {
		sum -= s.perWater(cage) * math.Log(loads[cage])
	}
	return sum
}

// shell is a sphere over which water molecules of a cage's wall are smeared.
type shell struct {
	radius, waters *params.Param // Å, and a count
}

// readShell reads cage.STRUCTURE.CAGE.radius and .coordination, each followed by suffix, which
// tells the shells of one cage apart.
func readShell(store *params.Store, s *structure, cage int, suffix string, radius, waters params.Default) shell {
	path := params.Path("cage", s.name, s.cages[cage].name)
	mean := s.cages[cage].radius
	return shell{
		radius: store.Number(params.Spec{
			Path: params.Path(path, "radius"+suffix), Unit: "Å", Default: radius,
			Plausible: params.Range{Min: 0.9 * mean, Max: 1.1 * mean}, Possible: params.Range{Min: 2.5, Max: 15},
		}),
		waters: store.Number(params.Spec{
			Path: params.Path(path, "coordination"+suffix), Default: waters,
			Plausible: params.Range{Min: 1, Max: 40}, Possible: params.Range{Min: 0, Max: 200},
		}),
	}
}

// meanShell reads a cage's wall as one shell.
func meanShell(store *params.Store, s *structure, cage int) []shell {
	c := s.cages[cage]
	return []shell{readShell(store, s, cage, "",
		params.Default{Value: c.radius, Source: geometrySource}, params.Default{Value: c.coordination, Source: geometrySource})}
}
