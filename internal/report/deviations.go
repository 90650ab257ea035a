package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/thermofit/thermofit/internal/chart"
	"github.com/thermofit/thermofit/internal/fitting"
)

// scored lists the outputs that were measured in some row of the panel, by quantity.
func (p *panel) scored() (quantities [][]int) {
	first := p.rows[0]
	for k, output := range first.outputs {
		v := variable{Quantity: output.Quantity, Component: output.Component}
		measured := func(r row) bool { _, value := r.pair(v); return !math.IsNaN(value) }
		if !fitting.Reported(first.data, output) || !slices.ContainsFunc(p.rows, measured) {
			continue
		}
		if last := len(quantities) - 1; last >= 0 && first.outputs[quantities[last][0]].Quantity == output.Quantity {
			quantities[last] = append(quantities[last], k)
		} else {
			quantities = append(quantities, []int{k})
		}
	}
	return quantities
}

// pair returns an output of a row as calculated and as scored. Both are NaN if the row has no such output.
func (r row) pair(v variable) (calculated, measured float64) {
	k := v.Among(r.outputs)
	if k < 0 || r.outputs[k].Measured == nil {
		return math.NaN(), math.NaN()
	}
	return r.points.Calculated[k][r.index], r.outputs[k].Measured[r.index]
}

// variablesOf names outputs of one quantity, and gives the variable that stands for them all on an axis.
func (p *panel) variablesOf(outputs []int) (variables []variable, pooled variable) {
	for _, k := range outputs {
		output := p.rows[0].outputs[k]
		variables = append(variables, variable{Quantity: output.Quantity, Component: output.Component})
	}
	if pooled = variables[0]; len(variables) > 1 {
		pooled.Component = ""
	}
	return variables, pooled
}

// deviationFigure shows calculated minus measured: in per cent if that is what was fitted.
func (p *panel) deviationFigure(outputs []int) chart.Figure {
	first := p.rows[0]
	variables, pooled := p.variablesOf(outputs)
	residual, _ := first.fit.Problem.Scoring(first.table, outputs[0])
	relative, unit := residual == "relative" || residual == "log", first.unit(pooled)
	f := chart.Figure{Y: chart.Axis{Label: pooled.String() + ": calculated − measured", Unit: unitSymbol(fitting.DifferenceUnit(unit))}}
	if relative {
		f.Y.Unit = "%"
	} else if unit.Name == "%" {
		f.Y.Unit = "percentage points"
	}
	against, log := p.abscissa(pooled)
	f.X = first.axis(against)
	acrossUnit, all := first.unit(against), span{0, 0}
	f.X.Log = log && acrossUnit.Offset == 0
	for _, e := range p.entries {
		f.Series = append(f.Series, e.markers(func(r row, add func(x, y float64)) {
			for _, v := range variables {
				calculated, measured := r.pair(v)
				x, y := measured, (calculated-measured)/unit.Factor
				if against != pooled {
					x = r.measured(against)
				}
				if relative {
					y = 100 * (calculated - measured) / math.Abs(measured)
				}
				if !math.IsNaN(y) && !math.IsInf(y, 0) {
					add(acrossUnit.FromSI(x), y)
					all = all.with(y)
				}
			}
		})...)
	}
	if size := 1.12 * max(-all.low, all.high); size > 0 {
		f.Y.Min, f.Y.Max = -size, size
	}
	f.Series = append(append(f.Series, p.key()...), level(0, f.X.Log))
	f.Notes = p.unsolvedNote()
	return f
}

// abscissa chooses what deviations are plotted against: what the curves sweep, or a condition that every row has.
func (p *panel) abscissa(output variable) (v variable, log bool) {
	candidates := []variable{p.along}
	if len(p.traces) > 0 {
		if candidates = append(candidates, p.traces[0].across, p.traces[0].up); p.along == output {
			candidates = candidates[2:]
		}
	}
	for _, v := range candidates {
		if !slices.ContainsFunc(p.rows, func(r row) bool { return math.IsNaN(r.measured(v)) }) {
			return v, v == p.traces[0].up && p.up.log || v == p.traces[0].across && p.across.log
		}
	}
	return output, false
}

// level is a line right across a figure.
func level(y float64, log bool) chart.Series {
	line := chart.Series{Kind: chart.Line, Style: chart.Grey, Thin: true, Backdrop: true, X: []float64{-1e299, 1e299}, Y: []float64{y, y}}
	if log {
		line.X[0] = 1e-299
	}
	return line
}

func (p *panel) unsolvedNote() []string {
	count := 0
	for _, r := range p.rows {
		if !r.solved() {
			count++
		}
	}
	if count == 0 {
		return nil
	}
	return []string{fmt.Sprintf("Not shown: %d of %d points, for which the model has no solution.", count, len(p.rows))}
}

// parityFigure shows calculated against measured, for tables that no pair of axes can show.
func (p *panel) parityFigure(outputs []int) chart.Figure {
	variables, pooled := p.variablesOf(outputs)
	axis, unit, all := p.rows[0].axis(pooled), p.rows[0].unit(pooled), noSpan
	axis.Log = spansDecades(p.rows, variables...) && unit.Offset == 0
	f := chart.Figure{X: axis, Y: axis, Notes: p.unsolvedNote()}
	f.X.Label, f.Y.Label = axis.Label+", measured", axis.Label+", calculated"
	for _, e := range p.entries {
		f.Series = append(f.Series, e.markers(func(r row, add func(x, y float64)) {
			for _, v := range variables {
				if calculated, measured := r.pair(v); !math.IsNaN(calculated + measured) {
					add(unit.FromSI(measured), unit.FromSI(calculated))
					all = all.with(unit.FromSI(measured))
				}
			}
		})...)
	}
	if f.Series = append(f.Series, p.key()...); !all.empty() {
		ends := []float64{all.low, all.high}
		f.Series = append(f.Series, chart.Series{Name: "perfect agreement", Kind: chart.Line, Style: chart.Grey, Thin: true, X: ends, Y: ends})
	}
	return f
}
