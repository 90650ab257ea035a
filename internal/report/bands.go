package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/thermofit/thermofit/internal/chart"
	"github.com/thermofit/thermofit/internal/result"
)

// A margin is how far a confidence band reaches to each side of the model, at one place along a curve.
type margin struct{ along, below, above float64 }

// bands shades the result's confidence bands about the curves. The result has them at the measured
// conditions, so their widths are interpolated between those, and they end with the points.
func (p *panel) bands() (regions []chart.Series) {
	shown := p.shown()
	for _, s := range p.series {
		for i, t := range p.traces {
			margins, upwards := p.margins(s, t.across), false
			if margins == nil {
				margins, upwards = p.margins(s, t.up), true
			}
			region := chart.Series{Kind: chart.Region, Style: p.styleOf(s), Backdrop: true}
			for _, corner := range outline(s.curve, i, margins, upwards) {
				x, y := shown(corner)
				region.X, region.Y = append(region.X, x), append(region.Y, y)
			}
			if region.X != nil {
				regions = append(regions, region)
			}
		}
	}
	if regions != nil {
		regions = append(regions, chart.Series{Name: "95 % confidence band", Kind: chart.Region, Style: chart.Ink})
	}
	return regions
}

func (p *panel) margins(s *series, v variable) (margins []margin) {
	first := s.typical()
	i := slices.IndexFunc(first.fit.Result.Bands, func(b result.Band) bool {
		return b.Data == first.data.Name && b.Quantity == v.Quantity && b.Component == v.Component
	})
	if i < 0 {
		return nil
	}
	band, byLine := first.fit.Result.Bands[i], map[int]row{}
	for _, r := range s.rows {
		byLine[r.line()] = r
	}
	for j, line := range band.Lines[:min(len(band.Lines), len(band.Calculated), len(band.Low), len(band.High))] {
		if r, ok := byLine[line]; ok {
			m := margin{r.calculated(p.along), float64(band.Low[j] - band.Calculated[j]), float64(band.High[j] - band.Calculated[j])}
			if !math.IsNaN(m.along + m.below + m.above) {
				margins = append(margins, m)
			}
		}
	}
	slices.SortStableFunc(margins, func(a, b margin) int { return cmp.Compare(a.along, b.along) })
	return margins
}

// outline goes out along one edge of a band and back along the other, for each unbroken stretch of the curve.
func outline(curve []node, trace int, margins []margin, upwards bool) (corners []spot) {
	if len(margins) < 2 {
		return nil
	}
	var back []spot
	closeStretch := func() {
		if slices.Reverse(back); len(back) > 0 {
			corners, back = append(append(corners, back...), spot{math.NaN(), math.NaN()}), nil
		}
	}
	first, last := margins[0].along, margins[len(margins)-1].along
	for i, n := range curve {
		// The band runs on to the first node beyond each end, so that it covers the outermost points.
		if !n.solved || curve[min(i+1, len(curve)-1)].along <= first || curve[max(i-1, 0)].along >= last {
			closeStretch()
			continue
		}
		m, low, high := interpolate(margins, n.along), n.at[trace], n.at[trace]
		if upwards {
			low.up, high.up = low.up+m.below, high.up+m.above
		} else {
			low.across, high.across = low.across+m.below, high.across+m.above
		}
		corners, back = append(corners, low), append(back, high)
	}
	closeStretch()
	return corners
}

func interpolate(margins []margin, along float64) margin {
	i, _ := slices.BinarySearchFunc(margins, along, func(m margin, along float64) int { return cmp.Compare(m.along, along) })
	if i == 0 || i == len(margins) {
		return margins[max(i-1, 0)]
	}
	a, b := margins[i-1], margins[i]
	t := (along - a.along) / (b.along - a.along)
	return margin{along, a.below + t*(b.below-a.below), a.above + t*(b.above-a.above)}
}
