package report

import (
	"maps"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/internal/chart"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/summary"
)

// dataFigures plots one table.
func (d *document) dataFigures(t *job.Table) {
	rows := rowsOf(d.run, t)
	if len(rows) == 0 {
		return
	}
	d.heading(3, t.Name)
	d.paragraph("aside", describeTable(t, rows))
	defer func() { d.panels = 0 }()
	var drawn []row // the rows of the latest view, whose deviations need no second showing
	for _, v := range viewsOf(rows) {
		panels := inPanels(v.divide())
		if panels == nil {
			panels = [][]*series{nil}
		}
		repeated := len(drawn) > 0 && &drawn[0] == &v.rows[0]
		drawn, d.panels = v.rows, len(panels)
		for _, all := range panels {
			d.panelFigures(job.FileName(t.Name), newPanel(&v, all), !repeated)
		}
	}
}

// panelFigures sets the measured points beside their residuals, or above them if those come in pairs.
func (d *document) panelFigures(file string, p *panel, withDeviations bool) {
	var scored [][]int
	if withDeviations {
		scored = p.scored()
	}
	const longLegend = 16
	rest := inTwos
	if len(p.entries) > longLegend {
		rest = alone
	}
	above := len(p.traces) > 0 && len(scored) == 2
	if above {
		d.grid(alone, func() { d.measuredFigure(file, p) })
	}
	if f, ok := p.tieLineFigure(); ok {
		d.grid(alone, func() {
			d.figure(file, f, "Tie lines. Symbols are measured; each calculated line passes through the middle of a measured one.")
		})
	}
	d.grid(rest, func() {
		if len(p.traces) > 0 && !above {
			d.measuredFigure(file, p)
		}
		for _, outputs := range scored {
			_, v := p.variablesOf(outputs)
			quantity := job.FileName(v.Quantity)
			if len(p.traces) == 0 {
				d.figure(file+"-parity-"+quantity, p.parityFigure(outputs), "Calculated against measured "+v.String()+".")
			}
			d.figure(file+"-residuals-"+quantity, p.deviationFigure(outputs), "Residuals: "+v.String()+".")
		}
	})
}

func (d *document) measuredFigure(file string, p *panel) {
	var notes []string
	if err := p.traceCurves(); err != nil {
		p.series, notes = nil, []string{"The model's curves could not be calculated: " + err.Error()}
	}
	f := p.measuredFigure()
	f.Notes = append(f.Notes, notes...)
	d.figure(file, f, p.caption(f))
}

func (p *panel) caption(f chart.Figure) string {
	caption := p.name
	constant := slices.DeleteFunc(slices.Clone(p.held), func(v variable) bool { return !p.isConstant(v) })
	if conditions := conditionsOf(p.rows[len(p.rows)/2], constant); conditions != nil {
		caption += " (" + strings.Join(conditions, ", ") + ")"
	}
	switch {
	case p.series != nil:
		caption += ". Symbols are measured; lines are the model."
	case len(p.rows) <= mostMatched:
		caption += ". Coloured symbols are measured; a stroke joins each to the model at its own conditions."
	default:
		caption += ". Measured points only: their conditions differ too much to share curves."
	}
	if slices.ContainsFunc(f.Series, func(s chart.Series) bool { return s.Kind == chart.Region }) {
		caption += " The band is that of the model, not of a new measurement."
	}
	return caption
}

// describeTable says what was measured, and how it was scored.
func describeTable(t *job.Table, rows []row) string {
	first, data := rows[0], rows[0].data
	parts := []string{data.Kind + ", " + counted(len(rows), "point")}
	add := func(label, text string) {
		if text != "" {
			parts = append(parts, label+" "+text)
		}
	}
	var gas []string
	for _, name := range slices.Sorted(maps.Keys(data.Gas)) {
		if len(data.Gas) > 1 {
			name += " " + summary.Short(data.Gas[name])
		}
		gas = append(gas, name)
	}
	if len(data.Components) > 0 {
		parts[0] += " of " + strings.Join(data.Components, " + ")
	}
	add("gas", strings.Join(gas, ", "))
	add("promoter", data.Promoter)
	add("structure", data.Structure)
	add("solid", data.Solid)
	add("formula", data.Formula)
	residual, loss := first.fit.Problem.Scoring(first.table, 0)
	add(residual, "residuals")
	add("loss", loss)
	if data.Weight != 0 {
		add("weight", summary.Short(data.Weight))
	}
	if t.Column("source") != nil && !(&view{rows: rows}).hasSources() {
		add("source", first.source())
	}
	return strings.Join(parts, " · ")
}
