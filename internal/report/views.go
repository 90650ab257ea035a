package report

import (
	"math"
	"slices"

	"github.com/thermofit/thermofit/internal/predict"
)

// A view is a way to plot some rows of a table: the plot that the field uses for their kind.
type view struct {
	name    string // begins the caption
	rows    []row
	traces  []trace    // that share one pair of axes; none if only calculated against measured can be shown
	logUp   bool       // the vertical axis is always logarithmic
	along   variable   // what a curve sweeps; the zero variable if no curve can be drawn
	held    []variable // what a curve keeps constant
	predict string     // what a curve solves for; empty for what the table does
	phases  string     // of a solid table
	reach   reach
}

// A trace is one branch of a plot, such as the bubble points.
type trace struct {
	across, up variable
	name       string // of the curve, where there are two
	dashed     bool
}

// reach says how far a curve goes beyond its points.
type reach int

const (
	nearPoints reach = iota
	wholeComposition
	toConsolutePoint
	toCriticalPressure
)

var (
	temperature = predict.T
	pressure    = predict.P
)

// viewsOf chooses the plots of a table.
func viewsOf(rows []row) []view {
	first := rows[0]
	output := variable{Quantity: first.outputs[0].Quantity, Component: first.outputs[0].Component}
	conditions := predict.Variables(first.data, "T", "P")
	switch first.data.Kind {
	case "hydrate":
		return []view{hydrateView(rows, output)}
	case "vapor-pressure":
		return []view{{name: "Vapour pressure", rows: rows, traces: []trace{{across: temperature, up: pressure}}, logUp: true, along: temperature}}
	case "liquid-density":
		return []view{propertyView("Liquid density", rows, output, conditions)}
	case "water-activity":
		return []view{propertyView("Water activity", rows, output, append(liquidOf(rows), conditions...))}
	case "freezing-point":
		return []view{propertyView("Freezing point", rows, output, append(liquidOf(rows), predict.Variables(first.data, "P")...))}
	case "excess-enthalpy":
		v := propertyView("Excess enthalpy", rows, output, append(liquidOf(rows), conditions...))
		if isBinary(first) && isFraction(v.along) {
			v.reach = wholeComposition
		}
		return []view{v}
	case "vle":
		return vleViews(rows)
	case "lle":
		return []view{lleView(rows)}
	case "solid":
		return solidViews(rows)
	case "critical-scaling":
		return []view{{
			name: "Isotherms near the critical point", rows: rows, along: pressure, reach: toCriticalPressure,
			traces: envelope(output, variable{Quantity: "y", Component: output.Component}, pressure),
		}}
	case "formula":
		return []view{propertyView("The formula", rows, output, predict.FormulaInputs(first.data))}
	}
	return []view{{rows: rows}}
}

func hydrateView(rows []row, output variable) view {
	v := view{
		name: "Hydrate dissociation conditions", rows: rows, traces: []trace{{across: temperature, up: pressure}}, logUp: true,
		along: temperature, held: predict.Variables(rows[0].data, "x", "w", "m", "y"),
	}
	if output == temperature {
		v.along = pressure
	}
	return v
}

// propertyView plots a property against the input that takes most values, or the first if it takes nearly as many.
func propertyView(name string, rows []row, property variable, inputs []variable) view {
	v, most := view{name: name, rows: rows}, 0.0
	for i, input := range inputs {
		count := 1.0
		if len(inputs) > 1 {
			count = float64(len(levels(rows, input)))
		}
		if i == 0 {
			count *= 1.9
		}
		if count > most {
			v.along, most = input, count
		}
	}
	if len(inputs) > 0 {
		v.traces = []trace{{across: v.along, up: property}}
		v.held = slices.DeleteFunc(slices.Clone(inputs), func(input variable) bool { return input == v.along })
	}
	return v
}

func isFraction(v variable) bool { return v.Component != "" && v.Quantity != "m" }

func isBinary(r row) bool { return len(predict.Blank(r.fit, r.table).Components) == 2 }

// liquidOf lists the columns of the liquid's composition, without one that is the remainder of the others.
func liquidOf(rows []row) []variable {
	columns := predict.Variables(rows[0].data, predict.Liquid...)
	if len(columns) < 2 {
		return columns
	}
	water := slices.IndexFunc(columns, func(v variable) bool { return v.Component == "water" })
	switch kind := rows[0].data.Kind; {
	case kind == "water-activity" || kind == "freezing-point":
		if water >= 0 {
			return slices.Delete(columns, water, water+1)
		}
	case len(columns) == len(predict.Blank(rows[0].fit, rows[0].table).Components):
		return columns[:len(columns)-1]
	}
	return columns
}

// compositionOf returns the variable by which a binary's liquid is plotted.
func compositionOf(rows []row) variable {
	if liquid := liquidOf(rows); len(liquid) > 0 {
		return liquid[0]
	}
	if others := predict.Variables(rows[0].data, "y", "xx"); len(others) > 0 {
		return variable{Quantity: "x", Component: others[0].Component}
	}
	return variable{Quantity: "x", Component: rows[0].data.Solid}
}

func envelope(x, y, up variable) []trace {
	return []trace{{x, up, "model, liquid", false}, {y, up, "model, vapour", true}}
}

// vleViews sorts each source's points into isotherms, isobars or lines of one composition.
func vleViews(rows []row) (views []view) {
	if !isBinary(rows[0]) {
		return []view{{rows: rows}}
	}
	x := compositionOf(rows)
	var isotherms, isobars, isopleths []row
	for _, source := range bySource(rows) {
		nT, nP, nX := len(levels(source, temperature)), len(levels(source, pressure)), len(levels(source, x))
		switch {
		case 2*nX < min(nT, nP) && !spanOf(source, x).empty():
			isopleths = append(isopleths, source...)
		case nP < nT:
			isobars = append(isobars, source...)
		default:
			isotherms = append(isotherms, source...)
		}
	}
	views = append(envelopeViews("Isotherms", isotherms, x, temperature, pressure), envelopeViews("Isobars", isobars, x, pressure, temperature)...)
	if len(isopleths) > 0 {
		views = append(views, view{
			name: "Bubble pressures", rows: isopleths, traces: []trace{{across: temperature, up: pressure}}, along: temperature, held: []variable{x}, predict: "P",
		})
	}
	return views
}

// envelopeViews is P-x-y or T-x-y. Where the liquid stays dilute, as of a gas in water, each phase has its own axes.
func envelopeViews(name string, rows []row, x, held, up variable) []view {
	if len(rows) == 0 {
		return nil
	}
	y := variable{Quantity: "y", Component: x.Component}
	v := view{name: name, rows: rows, traces: envelope(x, y, up), along: x, held: []variable{held}, predict: up.Quantity, reach: wholeComposition}
	liquid := spanOf(rows, x)
	if liquid.empty() || isFraction(x) && liquid.high > 0.15 && liquid.low < 0.85 {
		return []view{v}
	}
	vapour := v
	v.traces, v.reach = []trace{{across: x, up: up}}, nearPoints
	vapour.traces, vapour.reach, vapour.name = []trace{{across: y, up: up}}, nearPoints, name+", vapour"
	if spanOf(rows, y).empty() {
		return []view{v}
	}
	return []view{v, vapour}
}

func lleView(rows []row) view {
	first := rows[0]
	if !isBinary(first) {
		return view{rows: rows}
	}
	component := compositionOf(rows).Component
	v := view{name: "Coexisting liquids", rows: rows, along: temperature, reach: toConsolutePoint}
	for _, quantity := range []string{"x", "xx"} {
		v.traces = append(v.traces, trace{across: variable{Quantity: quantity, Component: component}, up: temperature})
	}
	if first.fit.Problem.Model(first.table).Liquid == "fluid" {
		v.held = predict.Variables(first.data, "P")
	}
	return v
}

// solidViews has a plot for each set of phases, and each of x, y and the three-phase P that was measured with it.
func solidViews(rows []row) (views []view) {
	x := compositionOf(rows)
	x.Quantity = "x"
	y := variable{Quantity: "y", Component: x.Component}
	names := map[string]string{"S-L": "Solubility of the solid", "S-V": "Frost points", "S-L-V": "Solid, liquid and vapour"}
	for _, group := range groupBy(rows, func(i int) string { return predict.SolidPhases(rows[i].data, rows[i].index) }) {
		before, phases := len(views), predict.SolidPhases(group[0].data, group[0].index)
		for _, shown := range []variable{x, y, pressure} {
			if spanOf(group, shown).empty() || shown == pressure && phases != "S-L-V" {
				continue
			}
			v := propertyView(names[phases], group, shown, []variable{temperature})
			if phases != "S-L-V" {
				v = propertyView(names[phases], group, shown, predict.Variables(group[0].data, "T", "P"))
			}
			if v.phases, v.predict = phases, shown.Quantity; !isBinary(group[0]) {
				v.along, v.held = variable{}, nil
			}
			views = append(views, v)
		}
		if len(views) == before {
			views = append(views, view{rows: group})
		}
	}
	return views
}

// spansDecades reports whether values need a logarithmic axis: on a linear one, a third would crowd into the first 2 %.
func spansDecades(rows []row, variables ...variable) bool {
	s := spanOf(rows, variables...)
	if !(s.low > 0) || s.high < 100*s.low {
		return false
	}
	crowded, count := 0, 0
	for _, v := range variables {
		for _, r := range rows {
			if value := r.measured(v); !math.IsNaN(value) {
				if count++; value < 0.02*s.high {
					crowded++
				}
			}
		}
	}
	return 3*crowded >= count
}
