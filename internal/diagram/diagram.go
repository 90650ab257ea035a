// Package diagram calculates the phase diagrams of a fitted model, with the measured points on them.
package diagram

import (
	"fmt"
	"math"
	"strings"
)

// The types of diagram, as the command spells them.
const (
	Pxy        = "pxy"
	Txy        = "txy"
	Volatility = "volatility"
	Global     = "global"
	Hydrate    = "hydrate"
)

// Types lists the types of diagram.
var Types = []string{Pxy, Txy, Volatility, Global, Hydrate}

// Diagram is one picture's curves and points.
type Diagram struct {
	Type      string
	Name      string // of its files
	Title     string
	Component string // whose mole fractions X and Y are
	Curves    []Curve

	Findings []string // what can be read off it, such as an azeotrope
	Lost     []string // branches that could not be followed
	Warnings []string // of the models
}

// Role says what a curve is, and so how it is drawn.
type Role int

// The roles. A Landmark's or Measured curve's points are not joined.
const (
	Boundary   Role = iota // of a two-phase region, or of a mixture in the P-T plane
	Pure                   // a line of one component
	ThreePhase             // three phases of a binary
	Metastable             // a line that a solid hides
	Landmark               // a calculated critical, triple or quadruple point, or an azeotrope
	Measured
	Area // the outline of a two-phase region, which the picture shades
)

// Curve is a run of points. Curves with one Name share a line of the legend.
type Curve struct {
	Name       string
	Role       Role
	Group      string // curves of one group share a colour; empty for a colour per Name
	Points     []Point
	Incomplete bool // it ends where it could not be followed
}

// Point is a state, in SI. X is the composition drawn; Y is that of a coexisting vapour, where the
// curve is of pairs. Either is NaN where it has no meaning.
type Point struct{ T, P, X, Y float64 }

var none = math.NaN()

func (d *Diagram) add(name string, role Role, points ...Point) *Curve {
	if len(points) == 0 {
		return &Curve{}
	}
	d.Curves = append(d.Curves, Curve{Name: name, Role: role, Points: points})
	return &d.Curves[len(d.Curves)-1]
}

// mark adds a landmark, and says where it is.
func (d *Diagram) mark(name string, p Point) {
	legend, _, _ := strings.Cut(name, ",")
	d.add(legend, Landmark, p)
	d.find("%s: %s", name, d.describe(p))
}

func (d *Diagram) find(format string, args ...any) {
	d.Findings = append(d.Findings, fmt.Sprintf(format, args...))
}

// lost reports a branch that ends at p for no physical reason.
func (d *Diagram) lost(name string, p Point) {
	d.add("not followed beyond here", Landmark, p).Incomplete = true
	d.Lost = append(d.Lost, fmt.Sprintf("the %s could not be followed beyond %s", name, d.describe(p)))
}

func (d *Diagram) describe(p Point) string {
	text := fmt.Sprintf("%.2f K", p.T)
	if !math.IsNaN(p.P) {
		text += ", " + pressureText(p.P)
	}
	if !math.IsNaN(p.X) {
		text += fmt.Sprintf(", x %s %s", d.Component, fractionText(p.X))
	}
	if !math.IsNaN(p.Y) {
		text += ", y " + fractionText(p.Y)
	}
	return text
}

func pressureText(P float64) string {
	if P < 2e5 {
		return fmt.Sprintf("%.4g kPa", P/1e3)
	}
	return fmt.Sprintf("%.4g MPa", P/1e6)
}

func fractionText(x float64) string {
	switch {
	case x > 0 && x < 1e-3:
		return fmt.Sprintf("%.3g", x)
	case x < 1 && x > 1-1e-3:
		return fmt.Sprintf("1 - %.3g", 1-x)
	}
	return fmt.Sprintf("%.4f", x)
}

// spaced returns count + 1 values from first to last, evenly or in a geometric series.
func spaced(first, last float64, count int, geometric bool) []float64 {
	values := make([]float64, count+1)
	for i := range values {
		part := float64(i) / float64(count)
		if values[i] = first + (last-first)*part; geometric {
			values[i] = first * math.Pow(last/first, part)
		}
	}
	values[count] = last
	return values
}

// edge returns the last value from inside towards outside at which holds is still true.
func edge(inside, outside float64, holds func(float64) bool) float64 {
	for range 40 {
		if middle := (inside + outside) / 2; holds(middle) {
			inside = middle
		} else {
			outside = middle
		}
	}
	return inside
}
