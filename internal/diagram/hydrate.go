package diagram

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/runfolder"
	"github.com/thermofit/thermofit/objective"
)

// dissociation is a calculated point of a hydrate's curve. Without a solution it has only P and a reason.
type dissociation struct {
	Point
	structure, phases, reason string
}

func (p dissociation) solved() bool { return !math.IsNaN(p.T) }

func (p dissociation) alike(q dissociation) bool {
	return p.solved() == q.solved() && p.structure == q.structure && p.phases == q.phases
}

// hydrateDiagram draws a curve for each of the commonest compositions in a table.
func hydrateDiagram(fit *fitting.Fit, data *objective.Data) (*Diagram, error) {
	d := &Diagram{Type: Hydrate, Name: fileName("hydrate-" + data.Name), Title: data.Name + ": hydrate dissociation"}
	T, P := data.Column("T", "").Values, data.Column("P", "").Values
	mixtures := byComposition(data)
	for i, rows := range mixtures {
		name, group := "measured, other compositions", "other"
		if i < mostSlices {
			if group = compositionName(data, rows[0]); len(mixtures) == 1 {
				group = ""
			}
			name = cmp.Or(group, "measured")
		}
		var points []Point
		for _, row := range rows {
			points = append(points, Point{T[row], P[row], none, none})
		}
		if i < mostSlices {
			line, err := dissociationLine(fit, data.Select(rows[:1]), points)
			if err != nil {
				return nil, err
			}
			d.addDissociation(group, line, points)
		}
		d.add(name, Measured, points...).Group = group
	}
	if len(mixtures) > mostSlices {
		d.find("curves are drawn for the %d best-measured of %d compositions", mostSlices, len(mixtures))
	}
	return d, nil
}

// byComposition lists the rows of each composition, the best-measured first.
func byComposition(data *objective.Data) (mixtures [][]int) {
	places := map[string]int{}
	for row := range data.Rows {
		key := ""
		for _, c := range data.Columns {
			if c.Component != "" {
				key += fmt.Sprintf("%.4g ", c.Values[row])
			}
		}
		if _, known := places[key]; !known {
			places[key], mixtures = len(mixtures), append(mixtures, nil)
		}
		mixtures[places[key]] = append(mixtures[places[key]], row)
	}
	slices.SortStableFunc(mixtures, func(a, b []int) int { return len(b) - len(a) })
	slices.SortFunc(mixtures[:min(len(mixtures), mostSlices)], func(a, b []int) int { return a[0] - b[0] })
	return mixtures
}

// compositionName leaves out the last of a gas's fractions, when that follows from the others.
func compositionName(data *objective.Data, row int) string {
	var parts []string
	gas := 0.0
	for _, c := range data.Columns {
		if value := c.Values[row]; c.Component != "" && value > 0 {
			if c.Quantity == "y" && gas > 0 && math.Abs(gas+value-1) < 1e-6 {
				continue
			} else if c.Quantity == "y" {
				gas += value
			}
			parts = append(parts, fmt.Sprintf("%s %s %.4g", c.Quantity, c.Component, value))
		}
	}
	return cmp.Or(strings.Join(parts, ", "), "no additive")
}

// dissociationLine finds T at each pressure, which stays single-valued where the line is steep or
// leans back, and closes in on each change of structure or phases.
func dissociationLine(fit *fitting.Fit, mixture *objective.Data, measured []Point) ([]dissociation, error) {
	low, high, coldest := math.Inf(1), 0.0, 273.15
	for _, p := range measured {
		low, high, coldest = min(low, p.P), max(high, p.P), min(coldest, p.T)
	}
	pressures := spaced(max(low/20, 1e3), max(min(4*high, highestPressure), 1.2*high), 150, true)
	var line []dissociation
	for round := 0; round < 5 && len(pressures) > 0; round++ {
		points, err := dissociate(fit, mixture, pressures)
		if err != nil {
			return nil, err
		}
		line, pressures = append(line, points...), nil
		slices.SortFunc(line, func(a, b dissociation) int { return cmp.Compare(a.P, b.P) })
		if warm := slices.IndexFunc(line, func(p dissociation) bool { return p.T > coldest-8 || p.P >= low }); warm > 0 {
			line = line[warm:]
		}
		for i, p := range line[1:] {
			if !p.alike(line[i]) {
				pressures = append(pressures, spaced(line[i].P, p.P, 8, true)[1:8]...)
			}
		}
	}
	return line, nil
}

func dissociate(fit *fitting.Fit, mixture *objective.Data, pressures []float64) ([]dissociation, error) {
	data := mixture.Select(make([]int, len(pressures)))
	data.Unmeasured, data.Predict, data.Residual, data.Test = true, "T", "", nil
	data.Column("P", "").Values = pressures
	data.Columns = slices.DeleteFunc(data.Columns, func(c objective.Column) bool { return c.Quantity == "T" })
	problem, err := fit.At(data)
	if err != nil {
		return nil, err
	}
	points := problem.NewEvaluator().Evaluate(nil).Tables[0]
	line := make([]dissociation, len(pressures))
	for row, P := range pressures {
		detail := func(name string) string { return runfolder.DetailCell(points.Details[row], name) }
		line[row] = dissociation{Point{points.Calculated[0][row], P, none, none}, detail("structure"), detail("phases"), detail("reason")}
	}
	return line, nil
}

// addDissociation adds one curve for each stretch of one structure and set of phases.
func (d *Diagram) addDissociation(group string, line []dissociation, measured []Point) {
	of := ""
	if group != "" {
		of = " (" + group + ")"
	}
	if !slices.ContainsFunc(line, dissociation.solved) {
		d.Lost = append(d.Lost, "there is no curve"+of+": "+line[len(line)/2].reason)
		return
	}
	for start, end := 0, 0; start < len(line); start = end {
		var points []Point
		for end = start; end < len(line) && line[end].alike(line[start]); end++ {
			points = append(points, line[end].Point)
		}
		first := line[start]
		if first.solved() {
			d.add(strings.TrimSpace(first.structure+" "+first.phases), Boundary, points...).Group = group
			if start > 0 && line[start-1].solved() {
				d.markChange(line[start-1], first, of)
			}
			continue
		}
		tip := line[max(start-1, 0)]
		if start == 0 {
			tip, first = line[end], line[end-1]
		}
		// A curve may end outside the measured range, but not inside it or between two stretches.
		if start > 0 && end < len(line) || slices.ContainsFunc(measured, func(p Point) bool { return p.P >= points[0].P && p.P <= points[len(points)-1].P }) {
			d.lost("curve"+of, tip.Point)
		} else {
			d.add("end of the curve", Landmark, tip.Point)
		}
		d.find("the curve%s ends at %s: %s", of, d.describe(tip.Point), first.reason)
	}
}

// markChange names the point between two stretches, taken by rising pressure.
func (d *Diagram) markChange(below, above dissociation, of string) {
	water := func(p dissociation) (string, string) {
		aqueous, guests, _ := strings.Cut(p.phases, "-H-")
		return aqueous, guests
	}
	waterBelow, guestsBelow := water(below)
	waterAbove, guestsAbove := water(above)
	switch {
	case below.structure != above.structure:
		d.mark("structure change, "+below.structure+" to "+above.structure+of, above.Point)
	case waterBelow != waterAbove:
		d.mark("quadruple point, I-Lw-H-"+guestsAbove+of, above.Point)
	case guestsBelow == "V" && guestsAbove == "L":
		d.mark("quadruple point, "+waterAbove+"-H-V-L"+of, above.Point)
	case guestsBelow == "L" && guestsAbove == "V":
		d.find("the guests%s are supercritical beyond %s: V there is a dense fluid, and no phase appears", of, d.describe(above.Point))
	case guestsBelow == "V-L" || guestsAbove == "V-L":
		d.mark("guests condense, "+below.phases+" to "+above.phases+of, above.Point)
	}
}
