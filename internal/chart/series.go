package chart

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const crowded = 600 // markers; more are drawn small

// drawSeries returns a note if it left points out.
func (a *frame) drawSeries(out *svg, series []Series, mostMarkers int) (note string) {
	clip := draw.Canvas{Rectangle: vg.Rectangle{Min: point(a.left, a.top), Max: point(a.right, a.bottom)}}
	for _, s := range series {
		if s.Kind == Band || s.Kind == Region {
			out.path(s.paint(), func() {
				for _, polygon := range a.polygons(&s) {
					out.polygon(clip.ClipPolygonXY(polygon)...)
				}
			})
		}
	}
	for _, s := range series {
		if s.Kind == Line {
			out.path(s.paint(), func() {
				for _, line := range clip.ClipLinesXY(a.stretches(s.X, s.Y)...) {
					out.polyline(line...)
				}
			})
		}
	}
	return a.drawPoints(out, series, mostMarkers)
}

// stretches splits a line at the values that cannot be shown.
func (a *frame) stretches(xs, ys []float64) (all [][]vg.Point) {
	var stretch []vg.Point
	for i := range min(len(xs), len(ys)) {
		if p, ok := a.place(xs[i], ys[i]); ok {
			stretch = append(stretch, p)
		} else if len(stretch) > 0 {
			all, stretch = append(all, stretch), nil
		}
	}
	if len(stretch) > 0 {
		all = append(all, stretch)
	}
	return all
}

func (a *frame) polygons(s *Series) (all [][]vg.Point) {
	if s.Kind == Region {
		return a.stretches(s.X, s.Y)
	}
	xs := slices.Clone(s.X[:min(len(s.X), len(s.Y), len(s.Upper))])
	for i := range xs {
		if !a.y.shows(s.Y[i]) || !a.y.shows(s.Upper[i]) {
			xs[i] = math.NaN()
		}
	}
	upper := a.stretches(xs, s.Upper)
	for i, lower := range a.stretches(xs, s.Y) {
		slices.Reverse(upper[i])
		all = append(all, append(lower, upper[i]...))
	}
	return all
}

func (a *frame) drawPoints(out *svg, series []Series, mostMarkers int) (note string) {
	placed := make([][]vg.Point, len(series))
	total := 0
	for i, s := range series {
		for j := 0; s.Kind == Points && j < min(len(s.X), len(s.Y)); j++ {
			if p, ok := a.place(s.X[j], s.Y[j]); ok && a.holds(p) {
				placed[i] = append(placed[i], p)
			}
		}
		total += len(placed[i])
	}
	shown := total
	for cell := 2.0; shown > mostMarkers && cell < a.right; cell *= 1.4 {
		shown = a.thin(placed, cell)
	}
	for i, s := range series {
		outline := s.outline(shown > crowded)
		out.path(s.paint(), func() {
			for _, p := range placed[i] {
				out.marker(p, outline)
			}
		})
	}
	if shown < total {
		return fmt.Sprintf("%d of %d points are drawn; the others lie next to drawn ones.", shown, total)
	}
	return ""
}

func (a *frame) holds(p vg.Point) bool {
	x, y := float64(p.X), float64(p.Y)
	return x > a.left-1 && x < a.right+1 && y > a.top-1 && y < a.bottom+1
}

// thin keeps one point of each series in each square of a grid, so that no outlier is lost, and counts them.
func (a *frame) thin(placed [][]vg.Point, cell float64) (count int) {
	columns := int((a.right+1)/cell) + 1
	taken := make([]int32, columns*(int((a.bottom+1)/cell)+1)) // by which series, from 1
	for i, points := range placed {
		placed[i] = slices.DeleteFunc(points, func(p vg.Point) bool {
			square := &taken[int(float64(p.Y)/cell)*columns+int(float64(p.X)/cell)]
			before := *square
			*square = int32(i + 1)
			return before == *square
		})
		count += len(placed[i])
	}
	return count
}
