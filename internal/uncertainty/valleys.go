package uncertainty

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// valley is parameters that can make up for each other.
type valley struct {
	members   []int     // ascending
	lead      int       // the member that gains most from the others being fixed
	thinness  float64   // by how many times its error would then shrink
	direction []float64 // how each parameter follows when the lead rises by one
}

// thin is the thinness from which a valley is reported; for two parameters, a correlation of 0.995.
const thin = 10

// valleys finds the parameters whose errors the others inflate, and groups those that are correlated.
func (a assessment) valleys() []valley {
	p := len(a.Gradients)
	var steps mat.Dense // column i moves parameter i alone
	if _, illConditioned := steps.Inverse(mat.NewDense(p, p, slices.Concat(a.Gradients...))).(mat.Condition); illConditioned && math.IsNaN(mat.Sum(&steps)) {
		return nil
	}
	coordinates, thinness := make([][]float64, p), make([]float64, p)
	var pending []int
	for i, gradient := range a.Gradients {
		coordinates[i] = a.Coordinates(gradient, !a.Fixes(gradient))
		coordinates[i] = append(coordinates[i], make([]float64, p-len(coordinates[i]))...)
		if thinness[i] = floats.Norm(coordinates[i], 2) * math.Sqrt(a.Stiffness(mat.Col(nil, i, &steps))); thinness[i] > thin {
			pending = append(pending, i)
		}
	}
	var valleys []valley
	for len(pending) > 0 {
		members := linked(&pending, func(i, j int) bool {
			return math.Abs(floats.Dot(coordinates[i], coordinates[j])) > 0.5*floats.Norm(coordinates[i], 2)*floats.Norm(coordinates[j], 2)
		})
		v := valley{members: members, lead: members[0]}
		for _, i := range members {
			if thinness[i] > 1.01*thinness[v.lead] {
				v.lead = i
			}
		}
		lead := coordinates[v.lead]
		for _, u := range coordinates {
			v.direction = append(v.direction, floats.Dot(u, lead)/floats.Dot(lead, lead))
		}
		if v.thinness = thinness[v.lead]; len(members) > 1 {
			valleys = append(valleys, v)
		}
	}
	return valleys
}

// linked removes and returns the first of pending with all that a chain of links joins to it.
func linked(pending *[]int, link func(i, j int) bool) []int {
	members := []int{(*pending)[0]}
	*pending = (*pending)[1:]
	for next := 0; next < len(members); next++ {
		*pending = slices.DeleteFunc(*pending, func(j int) bool {
			joins := link(members[next], j)
			if joins {
				members = append(members, j)
			}
			return joins
		})
	}
	slices.Sort(members)
	return members
}

// judgeRanges marks as not identifiable what the data fix in principle but not in practice: a parameter
// whose interval is wider than its whole range, and a long valley that ends on a bound. A lone parameter
// that a bound holds back is identifiable. A valley's members stand or fall together.
func (a assessment) judgeRanges(valleys []valley) {
	// covers reports whether the interval is large both against the range searched and against the value.
	covers := func(i int, ofRange, ofValue float64) bool {
		free, own := a.fit.Problem.Free()[i], make([]float64, len(a.Gradients))
		own[i] = 1
		return 2*a.Precision(own).HalfWidth() > ofRange*(free.Upper-free.Lower) && 2*a.precisions[i].HalfWidth() > ofValue*math.Abs(a.fit.Values[i])
	}
	for i := range a.precisions {
		if p := a.parameter(i); !p.AtBound && covers(i, 1, 1) {
			p.Identifiable = false
		}
	}
	for _, v := range valleys {
		bounded := slices.ContainsFunc(v.members, func(i int) bool { return a.parameter(i).AtBound })
		if slices.ContainsFunc(v.members, func(i int) bool { return !a.parameter(i).Identifiable || bounded && covers(i, 0.25, 0.25) }) {
			for _, i := range v.members {
				a.parameter(i).Identifiable = false
			}
		}
	}
}
