// Package chart draws a plain description of a figure as compact SVG, fit for a file or for inlining in a page.
//
// The SVG has no ids, scripts, style sheets or fonts, so any number of figures can share a page. Geometry and
// clipping come from gonum/plot's vg and draw packages. Its Plot type is not used: that parses twelve fonts at
// every start of the program, and writes one element per marker.
package chart

import "cmp"

// A Figure is one pair of axes with what is drawn on them. Shaded series lie under lines, and lines under points.
type Figure struct {
	Title  string
	X, Y   Axis
	Series []Series
	Labels []Label
	Notes  []string // small print under the legend
	// Width is that of the whole figure and Height that of the framed area, in pixels; zero means 640 and 360.
	// The legend and the notes go underneath, so they never hide data.
	Width, Height float64
	// MostPoints is how many markers are drawn before overlapping ones are left out; zero means 2500.
	MostPoints int
}

// An Axis is titled "Label [Unit]".
type Axis struct {
	Label, Unit string
	Log         bool    // values that are not positive are left out
	Integer     bool    // ticks at whole numbers only
	Min, Max    float64 // the range shown; when they are equal, it is taken from the data
}

// A Kind says how a series is drawn.
type Kind int

const (
	Points Kind = iota // a marker at each X, Y
	Line               // a line through X, Y, with a gap at each NaN
	Band               // shaded between Y and Upper, with a gap at each NaN
	Region             // the shaded polygon X, Y; NaN separates polygons
)

// A Series is a set of values drawn in one way. Series of one name share an entry in the legend; those without
// a name have none. A series without values still has its entry, which serves to explain a kind of marker.
type Series struct {
	Name  string
	Kind  Kind
	X, Y  []float64
	Upper []float64 // the other edge of a Band
	Style Style
	// Marker overrides the shape that belongs to the style.
	Marker Marker
	Hollow bool // of points
	Dashed bool // of lines
	Thin   bool // of lines; of points, small
	// Backdrop series do not widen the axes; they are cut off at the frame.
	Backdrop bool
}

// A Label is text centred on a position in the units of the axes, and moved inside the frame if need be.
type Label struct {
	X, Y float64
	Text string
}

// SVG draws the figure. Equal figures give equal bytes.
func (f Figure) SVG() []byte {
	if f.Width == 0 {
		f.Width = 640
	}
	if f.Height == 0 {
		f.Height = 360
	}
	out := &svg{}
	area := newFrame(&f, out.title(f.Title, f.Width))
	area.drawGrid(out)
	notes := f.Notes
	if note := area.drawSeries(out, f.Series, cmp.Or(f.MostPoints, 2500)); note != "" {
		notes = append(notes[:len(notes):len(notes)], note)
	}
	area.drawAxes(out)
	area.drawLabels(out, f.Labels)
	bottom := drawLegend(out, f.Series, area.bottom+axisRoom, f.Width)
	bottom = drawNotes(out, notes, bottom, f.Width)
	return out.document(f.description(), f.Width, bottom+4)
}

// description is what a screen reader says for the figure.
func (f Figure) description() string {
	if f.Title != "" {
		return f.Title
	}
	return f.Y.title() + " against " + f.X.title()
}

func (a Axis) title() string {
	if a.Unit == "" || a.Unit == "-" {
		return a.Label
	}
	return a.Label + " [" + a.Unit + "]"
}
