// Package params gives every number in every model a path, a unit, a plausible range and a source.
//
// A model asks a Store for each number while it is built, keeps the *Param, and reads its Value
// whenever it calculates. Whoever fits the model writes Value between calculations.
package params

import (
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/internal/cacheline"
)

// Path joins the parts of a path, such as Path("kihara", "methane", "sigma").
func Path(parts ...string) string { return strings.Join(parts, ".") }

// Quote writes a path as jobs and expressions need it: kihara."1,4-dioxane".sigma.
func Quote(path string) string {
	parts := strings.Split(path, ".")
	for i, part := range parts {
		if part == "" || strings.ContainsFunc(part, needsQuotes) {
			parts[i] = strconv.Quote(part)
		}
	}
	return Path(parts...)
}

func needsQuotes(r rune) bool {
	return !(r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' || r == '-' || r == '_')
}

// Range is an interval. The zero Range stands for none.
type Range struct{ Min, Max float64 }

// Contains reports whether value lies in r, or r is the zero Range.
func (r Range) Contains(value float64) bool {
	return r == Range{} || value >= r.Min && value <= r.Max
}

// Default is a built-in value. The zero Default stands for none, so that the number must be given.
type Default struct {
	Value  float64
	Source string
}

// Spec describes a number that a model reads.
type Spec struct {
	Path      string
	Unit      string // empty for a pure number
	Default   Default
	Plausible Range // searched when a fit has no bounds of its own
	Possible  Range // a value outside is a mistake, most likely of unit
	Log       bool  // search on a logarithmic scale
}

// Param is a number in a model.
type Param struct {
	Spec
	Value  float64
	Source string
	Varies bool // it is fitted, or tied to others; otherwise Value never changes

	// Search, which a model may set, replaces Plausible with a better variable to search in.
	Search *Search
}

// Search is a change of variable that undoes a strong correlation: for example ln P at the middle
// temperature in place of Antoine's A. It is used only for a fit without bounds of its own.
// Its functions may read the Value of parameters that have no Search, or a lower Order.
type Search struct {
	Range     Range
	Order     int
	ToValue   func(variable float64) float64
	FromValue func(value float64) float64
}

// Setting is a choice that is saved with the numbers, but never fitted: a text, or counts of groups.
type Setting struct {
	Path   string
	Text   string
	Counts map[string]float64
	Source string
}

// Group is the parameters that one part of a model reads, so that its work can be reused.
type Group struct {
	varying []*Param
	seen    []float64
}

// Varies reports whether any of the group's parameters can ever change.
func (g *Group) Varies() bool { return len(g.varying) > 0 }

// Changed reports whether any value differs from that at the previous call. The first call says true.
func (g *Group) Changed() bool {
	changed := g.seen == nil
	if changed {
		g.seen = cacheline.Floats(len(g.varying))
	}
	for i, p := range g.varying {
		if g.seen[i] != p.Value {
			g.seen[i], changed = p.Value, true
		}
	}
	return changed
}
