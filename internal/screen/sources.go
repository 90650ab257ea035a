package screen

import (
	"math"
	"slices"

	"github.com/thermofit/thermofit/internal/summary"
)

// offset is how one source's residuals differ from the trend of the other sources'.
type offset struct {
	source string
	rows   []int     // that lie among the others' conditions
	gaps   []float64 // of those
	median float64
}

// findSources flags, one at a time and the worst first, the sources that lie off the others. It returns the
// usable rows of the rest.
func (r residuals) findSources() []int {
	const limit, mostFlagged = 3, 10
	column := r.part.Column("source")
	rows := slices.Clone(r.usable)
	if column == nil {
		return rows
	}
	sourceOf := func(row int) string { return column.Cells[r.part.Rows[row]] }
	for range mostFlagged {
		offsets := r.offsets(rows, sourceOf)
		worst, size, scatter := r.worstOffset(offsets)
		if size < limit {
			break
		}
		own := slices.DeleteFunc(slices.Clone(rows), func(row int) bool { return sourceOf(row) != worst.source })
		rest := slices.DeleteFunc(rows, func(row int) bool { return sourceOf(row) == worst.source })
		others := "the other sources'"
		if !slices.ContainsFunc(rest, func(row int) bool { return sourceOf(row) != sourceOf(rest[0]) }) {
			others = sourceOf(rest[0]) + "'s (either may be wrong)"
		}
		r.flag(Source, own, "%s is %s than %s, %s times the scatter within a source; %d of its points could be compared",
			r.name(), r.describe(worst.rows[0], worst.median), others, summary.Digits(math.Abs(worst.median)/scatter, 2), len(worst.rows))
		rows = rest
	}
	return rows
}

func (r residuals) offsets(rows []int, sourceOf func(int) string) []offset {
	const extrapolated = 1.5 // the inflation beyond which the others are too far away to judge by
	var offsets []offset
	index, reference := map[string]int{}, thinned(rows)
	for _, row := range reference {
		source := sourceOf(row)
		e := r.estimate(row, reference, true, func(other int) bool { return sourceOf(other) != source })
		if e.neighbours == nil || e.inflation > extrapolated || e.terms == 1 && !r.surrounded(row, e.neighbours) {
			continue
		}
		if _, seen := index[source]; !seen {
			index[source], offsets = len(offsets), append(offsets, offset{source: source})
		}
		o := &offsets[index[source]]
		o.rows, o.gaps = append(o.rows, row), append(o.gaps, r.values[row]-e.value)
	}
	for i := range offsets {
		offsets[i].median = median(offsets[i].gaps)
	}
	return offsets
}

// surrounded reports whether a point lies within the span of others in every coordinate.
func (c cloud) surrounded(point int, others []int) bool {
	for j, x := range c.positions[point] {
		if !slices.ContainsFunc(others, func(o int) bool { return c.positions[o][j] <= x }) || !slices.ContainsFunc(others, func(o int) bool { return c.positions[o][j] >= x }) {
			return false
		}
	}
	return true
}

// worstOffset measures each median against what chance and the usual differences between laboratories give.
// Those can be told from five sources on; with fewer they are taken to equal the scatter within a source.
func (r residuals) worstOffset(offsets []offset) (worst offset, size, scatter float64) {
	const fewestRows, fewestSources = 2, 5
	var within, medians []float64
	for _, o := range offsets {
		if n := float64(len(o.gaps)); n >= fewestRows {
			medians = append(medians, o.median)
			for _, gap := range o.gaps {
				if gap != o.median {
					within = append(within, gap-o.median)
				}
			}
		}
	}
	if len(within) < 4 {
		return worst, 0, 0
	}
	scatter = max(spread(within), r.floor)
	between := scatter
	if len(medians) >= fewestSources {
		between = max(between, spread(medians))
	}
	for _, o := range offsets {
		n := float64(len(o.gaps))
		agreed := slices.Min(o.gaps)*slices.Max(o.gaps) > 0 || n > 3 // or one wild point of two or three would do
		if z := math.Abs(o.median) / math.Sqrt(between*between+math.Pi/2*scatter*scatter/n); n >= fewestRows && agreed && z > size {
			worst, size = o, z
		}
	}
	return worst, size, scatter
}
