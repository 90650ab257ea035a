package diagram

import (
	"math"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/internal/chart"
)

// fixedStyles keep one colour for one meaning in every picture. The first that a name starts with counts.
var fixedStyles = []struct {
	start string
	style chart.Style
}{
	{"bubble", 0}, {"measured liquid beside", 2}, {"measured liquid and", chart.Grey}, {"measured liquid", 0}, {"L + V", 5},
	{"dew", 1}, {"measured vapour beside", 4}, {"measured vapour", 1},
	{"liquid beside", 2}, {"S + L", 2}, {"vapour beside", 4}, {"S + V", 4},
	{"two liquids", 3}, {"L + L", 3}, {"S + S", chart.Grey}, {"measured, other", chart.Grey},
}

var landmarkMarkers = map[string]chart.Marker{
	"critical point": chart.Circle, "pure critical point": chart.Circle, "triple point": chart.Triangle, "azeotrope": chart.Diamond,
	"critical end point": chart.Wedge, "critical end point beside solid": chart.Wedge, "structure change": chart.Diamond,
	"end of the curve": chart.Plus, "not followed beyond here": chart.Cross, "guests condense": chart.Wedge,
}

// figure describes the picture. A global diagram has a second one, with a logarithmic pressure.
func (d *Diagram) figure(logarithmic bool) chart.Figure {
	f := chart.Figure{Title: d.Title, Notes: slices.Clone(d.Lost)}
	place := d.axes(&f, logarithmic)
	var keys []string
	several := d.Type == Hydrate && slices.ContainsFunc(d.Curves, func(c Curve) bool { return c.Group != "" })
	onTop := slices.Clone(d.Curves)
	slices.SortStableFunc(onTop, func(a, b Curve) int { return layer(a) - layer(b) })
	for _, c := range onTop {
		s := chart.Series{Name: c.Name, Kind: chart.Line, Style: d.style(c, &keys), Dashed: c.Incomplete}
		for _, p := range c.Points {
			x, y := place(p)
			s.X, s.Y = append(s.X, x), append(s.Y, y)
		}
		switch c.Role {
		case Area:
			s.Kind, s.Name = chart.Region, ""
			f.Labels = append(f.Labels, areaLabel(&f, s, c.Name)...)
		case Pure:
			s.Name, s.Thin = c.Group+" alone", true
		case Metastable:
			s.Dashed, s.Thin = true, true
		case Landmark:
			if s.Kind, s.Hollow, s.Marker = chart.Points, true, landmarkMarkers[c.Name]; s.Marker == 0 {
				s.Name, s.Marker = "quadruple point", chart.Square
			}
		case Measured:
			s.Kind, s.Hollow, s.Thin = chart.Points, strings.HasSuffix(c.Name, "held out"), d.Type == Global || len(c.Points) > 80
		case Boundary:
			if several {
				s.Name = c.Group
			}
		}
		f.Series = append(f.Series, s)
	}
	return f
}

// layer puts the landmarks last, over the measured points and at the end of the legend.
func layer(c Curve) int {
	if c.Role == Landmark {
		return 1
	}
	return 0
}

// style picks a curve's colour; keys holds the groups and names that have one so far.
func (d *Diagram) style(c Curve, keys *[]string) chart.Style {
	for _, fixed := range fixedStyles {
		if strings.HasPrefix(c.Name, fixed.start) && c.Role != Landmark {
			return fixed.style
		}
	}
	key := c.Group
	if c.Role == Pure && key == d.Component {
		return chart.Ink
	} else if c.Role == Pure {
		return chart.Grey
	}
	if c.Role == Landmark || key == "" && (c.Role == Measured || c.Role == ThreePhase && d.Type != Global) {
		return chart.Ink
	} else if key == "" {
		key = c.Name
	}
	if !slices.Contains(*keys, key) {
		*keys = append(*keys, key)
	}
	return chart.Style(slices.Index(*keys, key))
}

// axes sets up the figure's axes, and returns the way to place a point on them.
func (d *Diagram) axes(f *chart.Figure, logarithmic bool) func(Point) (x, y float64) {
	lowP, highP := d.span(func(p Point) float64 { return p.P }, Boundary, ThreePhase, Area, Measured)
	if d.Type == Global {
		_, highP = d.span(func(p Point) float64 { return p.P }, Boundary)
		if _, marked := d.span(func(p Point) float64 { return p.P }, Landmark, Measured); highP >= 0.95*highestPressure {
			highP = min(highP, max(2*marked, d.highestLocus()))
		}
	}
	pressure, unit := chart.Axis{Label: "P", Unit: "MPa"}, 1e6
	if highP < 5e5 {
		pressure.Unit, unit = "kPa", 1e3
	}
	temperature := chart.Axis{Label: "T", Unit: "K"}
	fraction := chart.Axis{Label: "mole fraction of " + d.Component, Max: 1}
	if _, most := d.span(func(p Point) float64 { return p.X }, Measured); most > 0 && most < 0.06 && d.Type != Global {
		fraction.Max = 1.5 * most
		f.Notes = append(f.Notes, "The axis is cut to the measured compositions; the table has the whole diagram.")
	}
	switch d.Type {
	case Pxy:
		low, _ := d.span(func(p Point) float64 { return p.P }, Boundary, Measured)
		if pressure.Min, pressure.Max = max(0, low-0.15*(highP-low))/unit, (highP+0.06*(highP-lowP))/unit; d.openAt(func(p Point) bool { return p.P == highP }) {
			pressure.Max = highP / unit
		}
		f.X, f.Y = fraction, pressure
		return func(p Point) (float64, float64) { return p.X, p.P / unit }
	case Txy:
		low, high := d.span(func(p Point) float64 { return p.T }, Boundary, Area, Measured)
		temperature.Min, temperature.Max = low-0.05*(high-low), high+0.05*(high-low)
		if d.openAt(func(p Point) bool { return p.T == low }) {
			temperature.Min = low
		}
		if d.openAt(func(p Point) bool { return p.T == high }) {
			temperature.Max = high
		}
		f.X, f.Y = fraction, temperature
		return func(p Point) (float64, float64) { return p.X, p.T }
	case Volatility:
		fraction.Label += " in the liquid"
		f.X, f.Y = fraction, chart.Axis{Label: "relative volatility", Log: true}
		return func(p Point) (float64, float64) { return p.X, p.volatility() }
	case Global:
		if pressure.Max = 1.1 * highP / unit; logarithmic {
			lowest, _ := d.span(func(p Point) float64 { return p.P }, Landmark)
			pressure.Log, pressure.Min, pressure.Max = true, max(lowest/30, 1e-3)/unit, highestPressure/unit
		}
	case Hydrate:
		pressure.Log = true
	}
	f.X, f.Y = temperature, pressure
	return func(p Point) (float64, float64) { return p.T, p.P / unit }
}

// span is the range of a coordinate over the curves of some roles; 0 and 0 if there are none.
func (d *Diagram) span(value func(Point) float64, roles ...Role) (low, high float64) {
	low = math.Inf(1)
	for _, c := range d.Curves {
		for _, p := range c.Points {
			if v := value(p); slices.Contains(roles, c.Role) && !math.IsNaN(v) {
				low, high = min(low, v), max(high, v)
			}
		}
	}
	return min(low, high), high
}

// highestLocus is the top of the critical lines that come back down.
func (d *Diagram) highestLocus() (top float64) {
	for _, c := range d.Curves {
		highest := slices.MaxFunc(c.Points, func(a, b Point) int { return int(math.Copysign(1, a.P-b.P)) })
		if c.Role == Boundary && highest.P < 0.95*highestPressure {
			top = max(top, highest.P)
		}
	}
	return top
}

// openAt reports whether a region is cut off at an edge of what was calculated.
func (d *Diagram) openAt(onEdge func(Point) bool) bool {
	return slices.ContainsFunc(d.Curves, func(c Curve) bool {
		ends := slices.DeleteFunc(slices.Clone(c.Points), func(p Point) bool { return !onEdge(p) })
		return c.Role == Area && len(ends) > 1 && math.Abs(ends[0].X-ends[len(ends)-1].X) > closed
	})
}

// areaLabel names a region halfway up, if there is room. Its outline runs down one side and up the other.
func areaLabel(f *chart.Figure, outline chart.Series, name string) []chart.Label {
	n := len(outline.X) / 2
	low, high := max(outline.Y[n], f.Y.Min), min(outline.Y[0], f.Y.Max)
	for i := range n {
		left, right := outline.X[n-1-i], min(outline.X[n+i], f.X.Max)
		if y := outline.Y[n+i]; y >= (low+high)/2 {
			if right-left > 0.1*f.X.Max && high-low > 0.05*(f.Y.Max-f.Y.Min) {
				return []chart.Label{{X: (left + right) / 2, Y: y, Text: name}}
			}
			break
		}
	}
	return nil
}
