package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/internal/chart"
)

const (
	mostEntries = 24  // beyond this many pairs of a series and a source, sources are not told apart
	overhang    = 0.3 // how far, in widths of the measured range, a curve may widen an axis
	mostMatched = 400 // points that are each joined to their calculated value
)

// A panel is one pair of axes of a view, with the series that it shows.
type panel struct {
	*view
	rows       []row
	series     []*series // nil if there are no curves
	entries    []entry
	across, up scaled // the measured ranges
}

// An entry of the legend is the points that look alike, in all the figures of a panel.
type entry struct {
	name   string
	style  chart.Style
	rows   []row
	series *series
}

func newPanel(v *view, all []*series) *panel {
	p := &panel{view: v, rows: v.rows, series: all}
	if all == nil {
		p.addEntries(&series{rows: v.rows}, true)
	} else {
		p.rows = nil
		for _, s := range all {
			p.rows = append(p.rows, s.rows...)
			p.addEntries(s, true)
		}
	}
	if len(all) > 1 && len(p.entries) > mostEntries {
		p.entries = nil
		for _, s := range all {
			p.addEntries(s, false)
		}
	}
	if len(v.traces) > 0 {
		var across []variable
		for _, t := range v.traces {
			across = append(across, t.across)
		}
		up := v.traces[0].up
		p.across = scaled{spanOf(p.rows, across...), v.reach != wholeComposition && spansDecades(p.rows, across...)}
		p.up = scaled{spanOf(p.rows, up), v.logUp || spansDecades(p.rows, up)}
		if p.up.width() == 0 { // a lone point gives no scale, so the model's value does
			p.up.span = p.up.with(p.rows[0].calculated(up))
		}
		if v.reach == wholeComposition {
			p.across.span = span{0, 1}
		}
		if v.reach == wholeComposition && up.Quantity == "hE" {
			p.up = scaled{span: p.up.with(0)}
		}
	}
	return p
}

func (p *panel) addEntries(s *series, perSource bool) {
	groups := [][]row{s.rows}
	if perSource {
		groups = bySource(s.rows)
	}
	for _, rows := range groups {
		name := s.name
		if source := shortSource(rows[0].source()); perSource && !strings.HasSuffix(name, source) && (len(p.series) < 2 || p.hasSources()) {
			name = strings.TrimPrefix(name+", "+source, ", ")
		}
		p.entries = append(p.entries, entry{cmp.Or(name, "measured"), chart.Style(len(p.entries)), rows, s})
	}
}

// hasSources reports whether the view's points come from more than one source.
func (v *view) hasSources() bool {
	first := v.rows[0].source()
	return slices.ContainsFunc(v.rows, func(r row) bool { return r.source() != first })
}

// shortSource leaves out a DOI that follows a name. The table of deviations has the source in full.
func shortSource(source string) string {
	name, _, _ := strings.Cut(source, " doi:")
	return name
}

// markers returns an entry's points, with the held-out ones hollow.
func (e entry) markers(place func(r row, add func(x, y float64))) []chart.Series {
	fitted, heldOut := chart.Series{Name: e.name, Style: e.style}, chart.Series{Name: e.name, Style: e.style, Hollow: true}
	for _, r := range e.rows {
		s := &fitted
		if r.heldOut() {
			s = &heldOut
		}
		place(r, func(x, y float64) { s.X, s.Y = append(s.X, x), append(s.Y, y) })
	}
	return slices.DeleteFunc([]chart.Series{fitted, heldOut}, func(s chart.Series) bool { return s.X == nil })
}

// key explains the hollow markers, if there are any.
func (p *panel) key() []chart.Series {
	if slices.ContainsFunc(p.rows, row.heldOut) {
		return []chart.Series{{Name: "hollow: held out", Style: chart.Ink, Hollow: true}}
	}
	return nil
}

// shown converts a place to the table's units.
func (p *panel) shown() func(spot) (x, y float64) {
	across, up := p.rows[0].unit(p.traces[0].across), p.rows[0].unit(p.traces[0].up)
	return func(s spot) (x, y float64) { return across.FromSI(s.across), up.FromSI(s.up) }
}

// measuredFigure shows the points with the model.
func (p *panel) measuredFigure() chart.Figure {
	f, shown := chart.Figure{X: p.acrossAxis(), Y: p.upAxis()}, p.shown()
	unsolved := chart.Series{Name: "no solution", Style: chart.Ink, Marker: chart.Cross}
	for _, e := range p.entries {
		f.Series = append(f.Series, e.markers(func(r row, add func(x, y float64)) {
			for _, t := range p.traces {
				x, y := shown(spot{r.measured(t.across), r.measured(t.up)})
				if add(x, y); !r.solved() {
					unsolved.X, unsolved.Y = append(unsolved.X, x), append(unsolved.Y, y)
				}
			}
		})...)
	}
	if p.series == nil {
		f.Series = append(f.Series, p.matched()...)
	} else {
		f.Series, f.Notes = slices.Concat(f.Series, p.curves(), p.bands()), p.missingCurves()
	}
	if f.Series = append(f.Series, p.key()...); unsolved.X != nil {
		f.Series = append(f.Series, unsolved)
	}
	return f
}

// styleOf returns the style of a series' curve: that of its points, unless several sources share it alone.
func (p *panel) styleOf(s *series) chart.Style {
	if len(p.series) == 1 {
		return chart.Ink
	}
	return p.entries[slices.IndexFunc(p.entries, func(e entry) bool { return e.series == s })].style
}

func (p *panel) curves() (lines []chart.Series) {
	shown := p.shown()
	for i, t := range p.traces {
		lines = append(lines, chart.Series{Name: cmp.Or(t.name, "model"), Kind: chart.Line, Style: chart.Ink, Dashed: t.dashed})
		for _, s := range p.series {
			line := chart.Series{Kind: chart.Line, Style: p.styleOf(s), Dashed: t.dashed, Backdrop: true}
			for _, n := range s.curve {
				x, y := shown(n.at[i])
				line.X, line.Y = append(line.X, x), append(line.Y, y)
			}
			lines = append(lines, line)
		}
	}
	if p.reach == toConsolutePoint {
		for _, s := range p.series {
			lines = append(lines, p.closures(s)...)
		}
	}
	return lines
}

// closures join the two liquids where they end side by side: the last of the way to a consolute point is not resolved.
func (p *panel) closures(s *series) (lines []chart.Series) {
	const near = 0.02 // of the axis
	for i := 1; i < len(s.curve); i++ {
		end, beyond := s.curve[i-1], s.curve[i]
		if beyond.solved {
			end, beyond = beyond, end
		}
		if end.solved && !beyond.solved && math.Abs(p.across.share(end.at[0].across)-p.across.share(end.at[1].across)) < near {
			x0, y := p.shown()(end.at[0])
			x1, _ := p.shown()(end.at[1])
			lines = append(lines, chart.Series{Kind: chart.Line, Style: p.styleOf(s), Backdrop: true, X: []float64{x0, x1}, Y: []float64{y, y}})
		}
	}
	return lines
}

// missingCurves names the series whose curves do not enter the figure.
func (p *panel) missingCurves() []string {
	near := func(share float64) bool { return share > -overhang && share < 1+overhang }
	var names []string
	for _, s := range p.series {
		if !slices.ContainsFunc(s.curve, func(n node) bool { return near(p.across.share(n.at[0].across)) && near(p.up.share(n.at[0].up)) }) {
			names = append(names, cmp.Or(s.name, "these points"))
		}
	}
	if names == nil {
		return nil
	}
	return []string{"The model has no curve within these axes for " + strings.Join(names, "; ") + "."}
}

// matched stands in for curves: a stroke from each measured point to the model's value for it.
func (p *panel) matched() []chart.Series {
	if len(p.rows) > mostMatched {
		return nil
	}
	shown := p.shown()
	ends := chart.Series{Name: "calculated", Style: chart.Grey, Marker: chart.Plus, Thin: true}
	strokes := chart.Series{Kind: chart.Line, Style: chart.Grey, Thin: true}
	for _, r := range p.rows {
		for _, t := range p.traces {
			x0, y0 := shown(spot{r.measured(t.across), r.measured(t.up)})
			x, y := shown(spot{r.calculated(t.across), r.calculated(t.up)})
			if !math.IsNaN(x0 + y0) {
				ends.X, ends.Y = append(ends.X, x), append(ends.Y, y)
				strokes.X, strokes.Y = append(strokes.X, x0, x, math.NaN()), append(strokes.Y, y0, y, math.NaN())
			}
		}
	}
	return []chart.Series{ends, strokes}
}

func (p *panel) acrossAxis() chart.Axis {
	first := p.traces[0].across
	axis := p.fitAxis(first, p.across, func(s spot) float64 { return s.across })
	if len(p.traces) > 1 {
		axis.Label = first.Quantity + ", " + p.traces[1].across.String()
	}
	if p.reach == wholeComposition {
		axis.Min, axis.Max = 0, p.rows[0].unit(first).FromSI(1)
	}
	return axis
}

func (p *panel) upAxis() chart.Axis {
	return p.fitAxis(p.traces[0].up, p.up, func(s spot) float64 { return s.up })
}

// fitAxis spans the measured values and as much of the curves as lies near them.
func (p *panel) fitAxis(v variable, measured scaled, of func(spot) float64) chart.Axis {
	axis, unit := p.rows[0].axis(v), p.rows[0].unit(v)
	if axis.Log = measured.log; axis.Log && unit.Offset != 0 { // gauge pressures may be negative
		axis.Log = unit.FromSI(measured.low) > 0
		measured.log = false
	}
	all := measured
	for _, s := range p.series {
		for _, n := range s.curve {
			for _, at := range n.at[:len(p.traces)] {
				if share := measured.share(of(at)); share > -overhang && share < 1+overhang && p.shows(n) {
					all.span = all.with(of(at))
				}
			}
		}
	}
	if all = (scaled{span{unit.FromSI(all.low), unit.FromSI(all.high)}, axis.Log}); p.series != nil && all.width() > 0 {
		axis.Min, axis.Max = all.value(-0.03), all.value(1.03)
	}
	return axis
}
