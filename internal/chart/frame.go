package chart

import (
	"math"

	"gonum.org/v1/plot/vg"
)

// Sizes in pixels.
const (
	titleSize = 14
	axisSize  = 13
	tickSize  = 12
	smallSize = 11
	axisRoom  = 46 // under the frame, for the ticks' labels and the axis' title
)

// A frame is the area inside the axes, in pixels from the figure's top left corner.
type frame struct {
	left, right, top, bottom float64
	x, y                     scale
	xTicks, yTicks           []tick
}

func newFrame(f *Figure, top float64) *frame {
	var xs, ys [][]float64
	for _, s := range f.Series {
		if !s.Backdrop {
			xs, ys = append(xs, s.X), append(ys, s.Y, s.Upper)
		}
	}
	a := &frame{x: newScale(f.X, xs), y: newScale(f.Y, ys), top: top, bottom: top + f.Height, right: f.Width - 18}
	a.yTicks = a.y.ticks(f.Height / 50)
	a.left = math.Ceil(max(62, widest(a.yTicks)+34))
	a.xTicks = a.x.ticks((a.right - a.left) / 70)
	if width := widest(a.xTicks); width > 40 {
		a.right = math.Floor(f.Width - width/2)
		a.xTicks = a.x.ticks((a.right - a.left) / (1.3*width + 24))
	}
	return a
}

func widest(ticks []tick) (width float64) {
	for _, t := range ticks {
		width = max(width, textWidth(t.label, tickSize))
	}
	return width
}

func (a *frame) across(share float64) float64 { return a.left + share*(a.right-a.left) }
func (a *frame) up(share float64) float64     { return a.bottom - share*(a.bottom-a.top) }

// place finds the pixel of a value, which may lie outside the frame.
func (a *frame) place(x, y float64) (p vg.Point, ok bool) {
	const far = 1e6 // frames away; keeps clipping exact to well under a pixel
	u, v := a.x.position(x), a.y.position(y)
	if math.IsNaN(u) || math.IsNaN(v) {
		return p, false
	}
	return point(a.across(min(max(u, -far), far)), a.up(min(max(v, -far), far))), true
}

func point(x, y float64) vg.Point { return vg.Point{X: vg.Length(x), Y: vg.Length(y)} }

func (a *frame) drawGrid(out *svg) {
	out.path(`fill="none" stroke="`+gridColour+`"`, func() {
		for _, t := range a.xTicks {
			if t.label != "" {
				out.polyline(point(a.across(t.at), a.top), point(a.across(t.at), a.bottom))
			}
		}
		for _, t := range a.yTicks {
			if t.label != "" {
				out.polyline(point(a.left, a.up(t.at)), point(a.right, a.up(t.at)))
			}
		}
	})
}

func (t tick) length() float64 {
	if t.label == "" {
		return 2.5
	}
	return 5
}

func (a *frame) drawAxes(out *svg) {
	out.path(`fill="none" stroke="#444"`, func() {
		out.polygon(point(a.left, a.top), point(a.right, a.top), point(a.right, a.bottom), point(a.left, a.bottom))
		for _, t := range a.xTicks {
			out.polyline(point(a.across(t.at), a.bottom), point(a.across(t.at), a.bottom+t.length()))
		}
		for _, t := range a.yTicks {
			out.polyline(point(a.left, a.up(t.at)), point(a.left-t.length(), a.up(t.at)))
		}
	})
	for _, t := range a.xTicks {
		out.text(a.across(t.at), a.bottom+19, t.label, tickSize, centred)
	}
	for _, t := range a.yTicks {
		out.text(a.left-8, a.up(t.at)+4, t.label, tickSize, ` text-anchor="end"`)
	}
	out.text(a.across(0.5), a.bottom+38, shorten(a.x.title(), axisSize, a.right-a.left), axisSize, centred+sized(axisSize))
	out.text(-a.up(0.5), 16, shorten(a.y.title(), axisSize, a.bottom-a.top+20), axisSize, centred+sized(axisSize)+` transform="rotate(-90)"`)
}

func (a *frame) drawLabels(out *svg, labels []Label) {
	const halo = ` stroke="#fff" stroke-width="3" stroke-opacity=".8" stroke-linejoin="round" paint-order="stroke"`
	for _, label := range labels {
		if p, ok := a.place(label.X, label.Y); ok {
			text := shorten(label.Text, tickSize, a.right-a.left-8)
			half := textWidth(text, tickSize)/2 + 4
			x := min(max(float64(p.X), a.left+half), a.right-half)
			y := min(max(float64(p.Y), a.top+10), a.bottom-10)
			out.text(x, y+4, text, tickSize, centred+halo)
		}
	}
}
