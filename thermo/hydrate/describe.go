package hydrate

import "fmt"

// Equilibrium describes a point that has been solved, or says why it was not.
type Equilibrium struct {
	Structure   string
	Phases      string // such as Lw-H-V: Lw or I for the water, H, and V, L or both for the guests
	Occupancies []Occupancy

	Reason string // empty when solved
}

// Occupancy is the fraction of the cages of one type that hold one guest.
type Occupancy struct {
	Cage, Guest string
	Fraction    float64
}

// Describe tells of the point that was last given to Solve.
func (s *Solver) Describe() Equilibrium {
	o := s.outcome
	T, P := s.unknown.conditions(s.known, o.value)
	if o.failure != solved {
		return Equilibrium{Reason: s.reason(T, P)}
	}
	if !s.moveTo(o.value) || !s.fluids.calculate(T, P, s.point, s.shifted) {
		return Equilibrium{Structure: s.candidates[o.candidate].structure.name}
	}
	c, water := s.candidates[o.candidate], "Lw"
	if _, ice := s.instability(o.candidate); ice {
		water = "I"
	}
	e := Equilibrium{Structure: c.structure.name, Phases: water + "-H-" + s.fluids.gas.phases()}
	theta := newOccupancies(c.structure, len(s.guests))
	c.occupancies(T, P, s.values.fugacities(), theta)
	for cage, fractions := range theta {
		for i, g := range s.guests {
			if g.enters(c.structure, cage) {
				e.Occupancies = append(e.Occupancies, Occupancy{c.structure.cages[cage].name, g.name, fractions[i]})
			}
		}
	}
	return e
}

func (s *Solver) reason(T, P float64) string {
	o, where := s.outcome, fmt.Sprintf("%.4g MPa", P/1e6)
	if s.unknown == Temperature {
		where = fmt.Sprintf("%.5g K", T)
	}
	structure := s.candidates[o.candidate].structure.name
	switch {
	case o.failure == noFluids && s.system.excessPromoter():
		return fmt.Sprintf("%s forms no liquid of its own beside the gas here", s.system.Promoter)
	case o.failure == noFluids:
		return "the fluid models give no aqueous phase beside the gas here"
	case o.failure == undefined:
		return fmt.Sprintf("the model of %s has no value at %s", structure, where)
	case o.failure == notConverged:
		return fmt.Sprintf("the search for %s did not converge, near %s", structure, where)
	case o.failure == alwaysStable:
		return fmt.Sprintf("%s is still stable at %s, where the fluid phases or the search end", structure, where)
	case s.unknown == Temperature:
		return "no hydrate is stable at any temperature at this pressure"
	case s.system.excessPromoter():
		return fmt.Sprintf("no hydrate is stable at this temperature while %s is a liquid of its own; %s comes closest, near %s", s.system.Promoter, structure, where)
	case s.fluids.calculate(T, 1.2*P, s.point, s.shifted) && s.fluids.gas.phases() != "V":
		return fmt.Sprintf(`no hydrate is stable at this temperature; it comes closest near %s, where the guests are liquid and the line is steep: use predict = "T"`, where)
	}
	return fmt.Sprintf("no hydrate is stable at any pressure at this temperature; %s comes closest, near %s", structure, where)
}
