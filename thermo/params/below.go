package params

import (
	"maps"
	"slices"
	"strings"
)

// Below returns, sorted, the parts that follow path in the paths of the given numbers:
// for "antoine", the compounds that have Antoine constants.
func (s *Store) Below(path string) []string {
	parts := map[string]bool{}
	for given := range s.numbers {
		if rest, ok := strings.CutPrefix(given, path+"."); ok {
			part, _, _ := strings.Cut(rest, ".")
			parts[part] = true
		}
	}
	return slices.Sorted(maps.Keys(parts))
}
