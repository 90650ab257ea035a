package screen

import (
	"slices"
	"strings"

	"github.com/thermofit/thermofit/internal/predict"
)

// gather divides rows into runs that have the same key and alike values of some variables.
func (s *screening) gather(rows []int, key func(row int) string, alike []predict.Variable) [][]int {
	const recent = 50 // runs that a row is tried against: the rows of a series stand near each other
	var runs [][]int
	byKey := map[string][]int{}
	for _, row := range rows {
		k := key(row)
		candidates := byKey[k][max(0, len(byKey[k])-recent):]
		i := slices.IndexFunc(candidates, func(run int) bool {
			return !slices.ContainsFunc(alike, func(v predict.Variable) bool {
				values := v.In(s.data)
				return !predict.Alike(s.data.Kind, v, values[row], values[runs[run][0]])
			})
		})
		if i >= 0 {
			runs[candidates[i]] = append(runs[candidates[i]], row)
		} else {
			byKey[k], runs = append(byKey[k], len(runs)), append(runs, []int{row})
		}
	}
	return runs
}

// rowsWhere returns the rows that meet a condition and are no copies.
func (s *screening) rowsWhere(condition func(row int) bool) (rows []int) {
	for row := range s.data.Rows {
		if !s.repeated[row] && condition(row) {
			rows = append(rows, row)
		}
	}
	return rows
}

// seriesName joins a series' source with what else sets it apart.
func (s *screening) seriesName(row int, details ...string) string {
	parts := slices.DeleteFunc(append([]string{s.label("source", row)}, details...), func(part string) bool { return part == "" })
	if len(parts) == 0 {
		return s.part.Name
	}
	return strings.Join(parts, ", ")
}
