package diagram

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/internal/job"
)

// draw adds the regions' boundaries, the three-phase lines and the landmarks.
func (s *section) draw(d *Diagram, b *binary) {
	for _, r := range s.regions {
		kinds := r.kinds()
		var outline []Point
		for end, kind := range kinds {
			var points []Point
			for i, l := range r.levels {
				points = append(points, l.point(r.tie(i)[end].x[0]))
			}
			if kind != "S" {
				d.add(b.boundaryName(kind, kinds[1-end], end), Boundary, points...).Incomplete = r.lost
			}
			slices.Reverse(outline)
			outline = append(outline, points...)
		}
		slices.SortFunc(kinds[:], func(a, b string) int { return strings.Index("SLV", a) - strings.Index("SLV", b) })
		d.add(kinds[0]+" + "+kinds[1], Area, outline...)
	}
	for _, e := range s.events {
		switch e.kind {
		case criticalPoint:
			d.mark("critical point", e.at)
		case azeotrope:
			d.mark("azeotrope", e.at)
		case lostRegion:
			d.lost("two-phase region", e.at)
		case threePhases:
			var points []Point
			var texts []string
			for _, p := range e.phases {
				points, texts = append(points, Point{e.at.T, e.at.P, p.x[0], none}), append(texts, p.kind+" "+fractionText(p.x[0]))
			}
			d.add(e.label()+" line", ThreePhase, points...)
			d.find("%s line: %s, x %s %s", e.label(), d.describe(Point{e.at.T, e.at.P, none, none}), d.Component, strings.Join(texts, ", "))
		}
	}
	if slices.ContainsFunc(s.regions, func(r *region) bool { return r.kinds() == [2]string{"L", "L"} }) {
		d.find("the liquid splits in two")
	}
	if len(s.regions) == 0 {
		d.find("the model has one phase throughout")
	}
}

// boundaryName names the curve of a fluid beside another phase. A solid beside end i is component i.
func (b *binary) boundaryName(kind, other string, end int) string {
	fluid := map[string]string{"L": "liquid", "V": "vapour"}[kind]
	switch {
	case other == "S":
		return fmt.Sprintf("%s beside solid %s", fluid, b.names[end])
	case kind == other:
		return "two liquids"
	case kind == "L":
		return "bubble curve"
	}
	return "dew curve"
}

func (b *binary) newDiagram(kind, condition, title string) *Diagram {
	name := strings.Trim(strings.Join([]string{kind, b.names[0], b.names[1], condition}, "-"), "-")
	return &Diagram{Type: kind, Name: fileName(name), Title: title, Component: b.names[0], Warnings: b.store.Warnings()}
}

func fileName(name string) string { return job.FileName(strings.ReplaceAll(name, " ", "")) }

func (b *binary) pxy(T float64, points []sample) *Diagram {
	d := b.newDiagram(Pxy, fmt.Sprintf("%.6gK", T), fmt.Sprintf("%s at %.6g K", b, T))
	b.isotherm(T, rangeOf(points, sample.pressure)).draw(d, b)
	b.creditSolids(d, T)
	addSamples(d, points)
	return d
}

func (b *binary) txy(P float64, points []sample) *Diagram {
	d := b.newDiagram(Txy, pressureText(P), fmt.Sprintf("%s at %s", b, pressureText(P)))
	s, shown := b.isobar(P, rangeOf(points, sample.temperature))
	s.draw(d, b)
	if b.creditSolids(d, shown.Min); !b.boils {
		d.find("the vapour is left out, as it was in the fit")
	}
	addSamples(d, points)
	return d
}

// volatility draws (y1/x1)/(y2/x2) along each of some isotherms or isobars.
func (b *binary) volatility(cuts []slice) *Diagram {
	d := b.newDiagram(Volatility, "", "Relative volatility of "+b.names[0]+" to "+b.names[1])
	for _, c := range cuts {
		var s *section
		if c.T > 0 {
			s = b.isotherm(c.T, rangeOf(c.samples, sample.pressure))
		} else {
			s, _ = b.isobar(c.P, rangeOf(c.samples, sample.temperature))
		}
		for _, r := range s.regions {
			liquid := slices.Index([]string{r.kinds()[0], r.kinds()[1]}, "L")
			var points []Point
			for i, l := range r.levels {
				if t := r.tie(i); r.boils() && math.Min(t[0].x[0], t[1].x[1]) > 1e-13 {
					points = append(points, Point{l.T, l.P, t[liquid].x[0], t[1-liquid].x[0]})
				}
			}
			curve := d.add(c.String(), Boundary, points...)
			if curve.Group, curve.Incomplete = c.String(), r.lost; r.lost && len(points) > 0 {
				d.lost("curve at "+c.String(), points[len(points)-1])
			}
		}
		var points []Point
		for _, p := range c.samples {
			if p.kind == "vle" && p.X > 0 && p.X < 1 && p.Y > 0 && p.Y < 1 {
				points = append(points, p.Point)
			}
		}
		d.add(c.String(), Measured, points...).Group = c.String()
	}
	if len(cuts) == 1 {
		d.Name += "-" + fileName(cuts[0].String())
	}
	return d
}
