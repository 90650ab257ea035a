// Package components names chemical compounds, and supplies their pure-component constants.
package components

import (
	_ "embed"
	"slices"
	"strings"
	"sync"

	"github.com/thermofit/thermofit/thermo/internal/constants"
)

// Water is the canonical name of water.
const Water = "water"

//go:embed components.csv
var tableText string

var table = constants.New(tableText, 1)

var byAlias = sync.OnceValue(func() map[string]string {
	names := map[string]string{}
	for _, row := range table.Rows() {
		name := row.Text("name")
		for _, alias := range append(strings.Split(row.Text("aliases"), ";"), name, row.Text("cas")) {
			if alias != "" {
				names[normalize(alias)] = name
			}
		}
	}
	return names
})

func normalize(name string) string {
	return strings.Join(strings.Fields(strings.ToLower(name)), "-")
}

// Canonical returns the one spelling of a name, formula, CAS number or short name: lower case, with
// hyphens for spaces. A compound that the table lacks keeps its own name, spelt that way.
// Every other function in thermo takes canonical names.
func Canonical(name string) string {
	name = normalize(name)
	if canonical, ok := byAlias()[name]; ok {
		return canonical
	}
	return name
}

// Known reports whether the table has a compound, under any of its names.
func Known(name string) bool {
	_, ok := byAlias()[normalize(name)]
	return ok
}

// Names lists the table's compounds.
func Names() []string {
	var names []string
	for _, row := range table.Rows() {
		names = append(names, row.Text("name"))
	}
	return names
}

// MixesWithWater reports whether a compound is known to form no liquid of its own beside water
// at hydrate temperatures.
func MixesWithWater(name string) bool { return table.Find(name).Text("mixes-with-water") != "" }

// CanonicalPath returns the one spelling of a parameter's path, given in parts: component names are
// canonical, and a symmetric pair is in alphabetical order.
func CanonicalPath(parts []string) string {
	parts = slices.Clone(parts)
	names := parts[min(1, len(parts)):][:nameCount(parts)]
	for i, name := range names {
		names[i] = Canonical(name)
	}
	if len(names) == 2 && (parts[0] == "kij" || parts[0] == "cpa") {
		slices.Sort(names)
	}
	return strings.Join(parts, ".")
}

// nameCount is the number of parts after the first that name components.
func nameCount(parts []string) int {
	if len(parts) < 3 {
		return 0
	}
	switch parts[0] {
	case "lattice", "cage", "scaling", "unifac", "psrk", "ppr78":
		return 0
	case "nrtl", "kij", "chen-guo-pair":
		return 2
	case "cpa":
		return min(2, len(parts)-2)
	}
	return 1
}
