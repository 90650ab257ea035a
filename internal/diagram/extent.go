package diagram

import (
	"cmp"
	"slices"

	"github.com/thermofit/thermofit/thermo/params"
)

// aside is how far from a pure component's own transition a level is put, to catch a thin region beside it.
const aside = 1e-6

// isotherm cuts the binary at T, from below the lowest pure pressure to just above the last liquid and
// vapour. Where these never meet, it ends a little above the highest measured pressure.
func (b *binary) isotherm(T float64, measured params.Range) *section {
	var seeds []float64
	for i := range b.names {
		P, ok := b.vaporPressure(i, T)
		if c := b.solidOf(i); ok && c != nil && T < c.Model.Melting() {
			P, ok = b.sublimationPressure(c, T)
		}
		if ok {
			seeds = append(seeds, P*(1-aside), P*(1+aside))
		}
	}
	low := 1e5
	if len(seeds) > 0 {
		low = max(slices.Min(seeds)/3, 1e-9)
	}
	at := func(P float64) level { return b.level(T, P) }
	survey := cut(merged(low, highestPressure, spaced(low, highestPressure, 60, true), seeds), at)
	extent := survey.extent(func(l level) float64 { return l.P }, highestPressure)
	if len(seeds) > 0 {
		extent.Max = max(extent.Max, slices.Max(seeds))
	}
	if extent.Max == 0 {
		return survey
	}
	high := max(extent.Max, measured.Max)
	if survey.boilsAt(func(l level) bool { return l.P == highestPressure }) {
		high = max(high, cmp.Or(measured.Max, 20e6))
	}
	high += 0.08 * (high - min(extent.Min, high/1.1))
	return cut(merged(low, high, spaced(low, high, 20, true), spaced(low, high, 80, false), seeds, survey.interiors(func(l level) float64 { return l.P })), at)
}

// isobar cuts the binary at P, over the range in which it boils and that of the measured points.
// It also returns that range, with margins.
func (b *binary) isobar(P float64, measured params.Range) (*section, params.Range) {
	var seeds, anchors []float64
	for i := range b.names {
		if T, ok := b.boilingPoint(i, P); ok && b.boils {
			anchors = append(anchors, T)
		} else if b.fluid != nil && b.boils {
			Tc, _, _ := b.fluid.Critical(i)
			anchors = append(anchors, Tc)
		}
	}
	if measured.Max > 0 {
		anchors = append(anchors, measured.Min, measured.Max)
	}
	if len(anchors) == 0 {
		anchors = append(anchors, b.store.Temperatures.Mean)
	}
	low, high := 0.85*slices.Min(anchors), 1.15*slices.Max(anchors)
	for _, c := range b.solids {
		if seeds = append(seeds, c.Model.Melting()); !b.boils && c.Model.Melting() > low {
			high = max(high, 1.05*c.Model.Melting())
		}
	}
	for _, T := range slices.Concat(seeds, anchors) {
		seeds = append(seeds, T*(1-aside), T*(1+aside))
	}
	at := func(T float64) level { return b.level(T, P) }
	temperature := func(l level) float64 { return l.T }
	survey := cut(merged(low, high, spaced(low, high, 100, false), seeds), at)
	extent := survey.extent(temperature, high)
	if measured.Max > 0 {
		extent = params.Range{Min: min(cmp.Or(extent.Min, measured.Min), measured.Min), Max: max(extent.Max, measured.Max)}
	}
	if extent.Max == 0 {
		return survey, params.Range{Min: low, Max: high}
	}
	margin := max(0.1*(extent.Max-extent.Min), 1)
	low, high = extent.Min-margin, extent.Max+margin
	return cut(merged(low, high, spaced(low, high, 100, false), seeds, survey.interiors(temperature)), at), params.Range{Min: low, Max: high}
}

// merged returns the lists' values from low to high, sorted.
func merged(low, high float64, lists ...[]float64) []float64 {
	values := slices.DeleteFunc(slices.Concat(lists...), func(value float64) bool { return value < low || value > high })
	slices.Sort(values)
	return slices.Compact(values)
}

// extent is the range of what is worth seeing: the regions of liquid and vapour, and the ends of the
// others. Without a vapour only upper ends count, and a region that reaches limit has none.
func (s *section) extent(value func(level) float64, limit float64) params.Range {
	var values []float64
	boiling := slices.ContainsFunc(s.regions, (*region).boils)
	for _, r := range s.regions {
		first, last := value(r.levels[0]), value(r.levels[len(r.levels)-1])
		if r.boils() {
			values = append(values, first)
		}
		if last < limit && (r.boils() || !boiling) {
			values = append(values, last)
		}
	}
	if len(values) == 0 {
		return params.Range{}
	}
	return params.Range{Min: slices.Min(values), Max: slices.Max(values)}
}

func (s *section) boilsAt(where func(level) bool) bool {
	return slices.ContainsFunc(s.regions, func(r *region) bool { return r.boils() && slices.ContainsFunc(r.levels, where) })
}

// interiors returns a value inside each region, so that a second cut misses none.
func (s *section) interiors(value func(level) float64) (values []float64) {
	for _, r := range s.regions {
		values = append(values, value(r.levels[len(r.levels)/2]))
	}
	return values
}
