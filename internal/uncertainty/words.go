package uncertainty

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/thermofit/thermofit/internal/summary"
)

// axis is a valley's member as the text names it: by the end of its path, and perhaps as a logarithm.
type axis struct {
	index      int
	name, unit string
	scale      float64 // its change for a unit change of the parameter
	slope      float64 // its change for a unit change of the leading axis
}

func (x axis) amount(text string) string { return strings.TrimSpace(text + " " + x.unit) }

func (a assessment) axes(v valley) (lead axis, others []axis) {
	for k, name := range shortNames(a.names(v.members)) {
		i := v.members[k]
		x := axis{index: i, name: name, unit: a.parameter(i).Unit, scale: 1}
		if a.logarithmic(i) {
			x.name, x.unit, x.scale = "ln "+name, "", 1/a.fit.Values[i]
		}
		if i == v.lead {
			lead = x
		} else {
			others = append(others, x)
		}
	}
	for k, x := range others {
		others[k].slope = v.direction[x.index] * x.scale / lead.scale
	}
	return lead, others
}

// describe says in words which combination the data fix, and which they do not.
func (a assessment) describe(v valley) string {
	lead, others := a.axes(v)
	step, change := a.precisions[v.lead].Stderr, "hardly changes"
	flat := !a.Fixes(a.Gradients[v.lead])
	if flat {
		change = "does not change"
	}
	if !(step > 0) || !a.parameter(v.lead).Identifiable {
		step = 0.01 * max(math.Abs(a.fit.Values[v.lead]), 1e-3)
	}
	step = math.Pow(10, math.Round(math.Log10(step*lead.scale)))
	var moves []string
	for _, x := range others {
		verb := "rises"
		if x.slope < 0 {
			verb = "falls"
		}
		moves = append(moves, fmt.Sprintf("%s %s by %s", x.name, verb, x.amount(summary.Digits(math.Abs(step*x.slope), 3))))
	}
	text := fmt.Sprintf("%s lie along a valley: the fit %s if %s rises by %s while %s.",
		sentence(a.names(v.members)), change, lead.name, lead.amount(summary.Short(step)), sentence(moves))
	if len(others) == 1 {
		text += " " + a.combination(lead, others[0])
	} else if !flat {
		text += fmt.Sprintf(" With the others fixed, %s would be known %s times better.", lead.name, summary.Digits(v.thinness, 2))
	}
	text += " Use them only together, with all their digits."
	if a.parameter(v.lead).Identifiable {
		text += " If the valley curves, the standard errors mislead: the profiles of `fit uncertainty` follow it."
	}
	return text
}

// combination names the direction across a valley of two parameters.
func (a assessment) combination(lead, other axis) string {
	sign := "-"
	if other.slope < 0 {
		sign = "+"
	}
	text := fmt.Sprintf("Near these values the data fix %s %s %s × %s", other.name, sign, summary.Digits(math.Abs(other.slope), 4), lead.name)
	gradient := floats.ScaleTo(make([]float64, len(a.Gradients)), other.scale, a.Gradients[other.index])
	floats.AddScaled(gradient, -other.slope*lead.scale, a.Gradients[lead.index])
	if half := a.Precision(gradient).HalfWidth(); half > 0 {
		text += " to ±" + other.amount(summary.Digits(half, 2)) + " (95 %)"
	}
	if a.parameter(other.index).Identifiable {
		return text + ", far better than either alone."
	}
	return text + ", but neither alone."
}

// shortNames drops the parts that all the paths begin with.
func shortNames(names []string) []string {
	prefix := names[0]
	for prefix != "" {
		prefix = prefix[:strings.LastIndex(strings.TrimSuffix(prefix, "."), ".")+1]
		if !slices.ContainsFunc(names, func(name string) bool { return !strings.HasPrefix(name, prefix) }) {
			break
		}
	}
	var short []string
	for _, name := range names {
		short = append(short, strings.TrimPrefix(name, prefix))
	}
	return short
}
