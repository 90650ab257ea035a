package report

import (
	"math"

	"github.com/thermofit/thermofit/internal/chart"
)

// tieLineFigure is the right-angled triangle in which three components' coexisting liquids are shown.
func (p *panel) tieLineFigure() (f chart.Figure, ok bool) {
	const components = 3
	first := p.rows[0]
	if first.data.Kind != "lle" || len(first.outputs) != 2*components || len(p.rows) > mostMatched {
		return f, false
	}
	var named []string
	for _, output := range first.outputs[:components] {
		if !output.Dependent {
			named = append(named, output.Component)
		}
	}
	f.X, f.Y = chart.Axis{Label: "x, xx " + named[0]}, chart.Axis{Label: "x, xx " + named[1]}
	measured := chart.Series{Name: "measured tie line", Kind: chart.Line, Style: chart.Grey, Thin: true}
	calculated := chart.Series{Name: "model", Kind: chart.Line, Style: chart.Ink, Dashed: true}
	unsolved := chart.Series{Name: "no solution", Style: chart.Ink, Marker: chart.Cross}
	extend := func(s *chart.Series, x, y float64) { s.X, s.Y = append(s.X, x), append(s.Y, y) }
	for _, e := range p.entries {
		f.Series = append(f.Series, e.markers(func(r row, add func(x, y float64)) {
			for _, phase := range []string{"x", "xx"} {
				modelX, x := r.pair(variable{Quantity: phase, Component: named[0]})
				modelY, y := r.pair(variable{Quantity: phase, Component: named[1]})
				add(x, y)
				extend(&measured, x, y)
				if extend(&calculated, modelX, modelY); !r.solved() {
					extend(&unsolved, x, y)
				}
			}
			extend(&measured, math.NaN(), math.NaN())
			extend(&calculated, math.NaN(), math.NaN())
		})...)
	}
	if f.Series = append(append(f.Series, measured, calculated), p.key()...); unsolved.X != nil {
		f.Series = append(f.Series, unsolved)
	}
	return f, true
}
