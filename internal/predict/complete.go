package predict

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/table"
	"github.com/thermofit/thermofit/objective"
)

// complete settles what is predicted, and takes the conditions that are not given from the run's table.
func (p *Prediction) complete(data *objective.Data, chosen string) error {
	if data.Kind == "formula" {
		return p.completeFormula(data, chosen)
	}
	if choices := p.choices(); chosen != "" && !slices.Contains(choices, chosen) {
		return fault.At("", 0, "--predict %s is not a choice for a %s table", chosen, data.Kind).Fix("the choices are %s", strings.Join(choices, ", "))
	}
	if data.Kind == "solid" && data.Phases == nil && len(Variables(data, "x", "w", "m", "y")) == 0 {
		if err := p.inheritPhases(); err != nil {
			return err
		}
	}
	data.Predict = cmp.Or(chosen, p.unknown(data))
	if data.Kind == "hydrate" && len(Variables(data, "y")) > 0 {
		p.replaceGas(data)
	}
	for _, v := range p.needed(data) {
		if err := p.inherit(v); err != nil {
			return err
		}
	}
	job.Fill(data, p.Input)
	return p.refuseUnread(data)
}

// choices lists what can be solved for.
func (p *Prediction) choices() []string {
	switch p.fitted().Kind {
	case "hydrate", "vapor-pressure":
		return []string{"P", "T"}
	case "vle":
		return []string{"P", "T", "xy"}
	case "solid":
		return []string{"x", "y", "P", "T"}
	case "critical-scaling":
		return []string{"xy"}
	}
	return []string{p.Fit.Problem.Outputs(p.table)[0].Quantity}
}

// replaceGas lets the request's y columns stand for the run's gas. If they leave out just one of its
// components, and leave room for it, that is the remainder.
func (p *Prediction) replaceGas(data *objective.Data) {
	fitted := p.fitted()
	lacking := slices.Concat(slices.Collect(maps.Keys(fitted.Gas)), fitted.Components)
	for _, v := range Variables(fitted, "y") {
		lacking = append(lacking, v.Component)
	}
	elsewhere := slices.Concat(Variables(data, "y"), Variables(fitted, Liquid...), []Variable{{Component: "water"}, {Component: data.Promoter}})
	slices.Sort(lacking)
	lacking = slices.DeleteFunc(slices.Compact(lacking), func(name string) bool {
		return slices.ContainsFunc(elsewhere, func(v Variable) bool { return v.Component == name })
	})
	sums := make([]float64, data.Rows)
	for _, v := range Variables(data, "y") {
		for row, y := range v.In(data) {
			if y > 0 {
				sums[row] += y
			}
		}
	}
	if data.Gas, data.Components = nil, nil; len(lacking) == 1 && slices.Min(sums) < 1-1e-6 {
		data.Components = lacking
		p.Notes = append(p.Notes, "The rest of the gas is "+lacking[0]+".")
	}
}

func (p *Prediction) completeFormula(data *objective.Data, chosen string) error {
	if chosen != "" && chosen != data.Predict {
		return fault.At("", 0, "--predict %s: the formula gives %s", chosen, data.Predict).Fix("leave --predict out")
	}
	inputs := FormulaInputs(p.fitted())
	lacking := slices.DeleteFunc(slices.Clone(inputs), func(v Variable) bool { return v.In(data) != nil })
	if len(lacking) == len(inputs) && len(inputs) > 0 {
		return fault.At(p.Input.File, 0, "none of the formula's columns is given").Fix("it reads %s", strings.Trim(fmt.Sprint(inputs), "[]"))
	}
	for _, v := range lacking {
		if err := p.inherit(v); err != nil {
			return err
		}
	}
	job.Fill(data, p.Input)
	return nil
}

// unknown chooses what to predict: T or P, whichever is not given, and otherwise what the run did.
func (p *Prediction) unknown(data *objective.Data) string {
	hasT, hasP := T.In(data) != nil, P.In(data) != nil
	composed := len(Variables(data, "x", "w", "m", "y")) > 0
	switch data.Kind {
	case "hydrate", "vapor-pressure":
		composed = true
	case "vle":
		liquid := Variables(p.fitted(), Liquid...)
		if !composed && (hasT && hasP || len(liquid) == 0 || !p.isConstant(liquid[0])) {
			return "xy"
		}
		if composed = true; !hasT && !hasP {
			hasT, hasP = p.isConstant(T), p.isConstant(P)
		}
		if hasT && hasP && data.Predict == "xy" && len(data.Components) > 2 && len(Variables(data, "y")) == 0 {
			return "P"
		}
	case "solid":
		switch {
		case !hasT:
			return "T"
		case composed && (hasP || P.In(p.fitted()) == nil || p.isConstant(P)):
			return data.Predict
		case composed:
			return "P"
		case slices.Contains(p.phases(), "S-L-V") && !hasP:
			return "P"
		}
		return "x" // and y, where there is a vapour
	}
	switch {
	case !composed || hasT == hasP || len(p.choices()) == 1:
		return data.Predict
	case hasT:
		return "P"
	}
	return "T"
}

// needed lists the run's columns that the calculation reads and the request lacks.
func (p *Prediction) needed(data *objective.Data) (needed []Variable) {
	fitted := p.fitted()
	given := func(quantities ...string) bool { return len(Variables(data, quantities...)) > 0 }
	quantities := []string{"T", "P"}
	switch data.Kind {
	case "hydrate":
		if !given("y") {
			quantities = append(quantities, "y")
		}
		fallthrough
	case "water-activity", "freezing-point":
		quantities = append(quantities, Liquid...)
	case "excess-enthalpy", "vle":
		if !given("x", "w", "m", "y") && data.Predict != "xy" {
			quantities = append(quantities, Liquid...)
		}
	case "critical-scaling":
		quantities = []string{"P"}
	case "lle":
		if p.Fit.Problem.Model(p.table).Liquid != "fluid" {
			quantities = []string{"T"}
		}
	case "solid":
		if phases := p.phases(); !slices.Contains(phases, "S-L") && !slices.Contains(phases, "S-V") && (phases != nil || given("x") && given("y")) {
			quantities = []string{"T"}
		}
	}
	for _, v := range Variables(fitted, quantities...) {
		named := v.Component != "" && v.Quantity != "y" && (v.Component == "water" && given(Liquid...) ||
			slices.ContainsFunc(Variables(data, Liquid...), func(g Variable) bool { return g.Component == v.Component || g.Component == "water" }))
		if v.In(data) == nil && !named && v.Quantity != cmp.Or(data.Predict, p.Fit.Problem.Outputs(p.table)[0].Quantity) {
			needed = append(needed, v)
		}
	}
	return needed
}

// usual returns a column's median in the run's table, and whether all its values are alike.
func (p *Prediction) usual(v Variable) (value float64, constant bool) {
	values := slices.Sorted(slices.Values(v.In(p.fitted())))
	if len(values) == 0 {
		return math.NaN(), false
	}
	return values[len(values)/2], Alike(p.fitted().Kind, v, values[0], values[len(values)-1])
}

func (p *Prediction) isConstant(v Variable) bool {
	_, constant := p.usual(v)
	return constant
}

// inherit adds a column that is constant in the run's table.
func (p *Prediction) inherit(v Variable) error {
	value, constant := p.usual(v)
	own := p.part().Columns[slices.IndexFunc(p.part().Columns, func(c table.Column) bool {
		return c.Role == table.Measured && c.Quantity == v.Quantity && c.Component == v.Component
	})]
	kind := p.fitted().Kind
	switch {
	case constant && math.IsNaN(value):
		return nil
	case !constant && v == P && kind == "liquid-density":
		p.Notes = append(p.Notes, "No P is given, so the liquid is saturated.")
		return nil
	case !constant:
		flag := fmt.Sprintf("--at %q", own.Standard()+"=VALUES")
		if (v == T || v == P) && kind != "formula" {
			flag = "--" + v.Quantity
		}
		return fault.At(p.Input.File, 0, "%s is not given, and it varies in the run's table %s", v, p.part().Name).
			Fix("give it with %s, or in a column headed %q", flag, own.Standard())
	}
	text := strconv.FormatFloat(own.Unit.FromSI(value), 'g', 10, 64)
	p.Notes = append(p.Notes, fmt.Sprintf("%s = %s is taken from the run.", v, strings.TrimSpace(text+" "+own.Unit.Name)))
	own.Header, own.Cells, own.Values, own.Sigma = own.Standard(), []string{text}, []float64{value}, nil
	return cross(p.Input, own)
}

// phases returns the request's labels of a solid table, or nil.
func (p *Prediction) phases() []string {
	for _, c := range p.Input.Columns {
		if c.Role == table.Label && c.Quantity == "phases" {
			labelled := &objective.Data{Phases: c.Cells}
			var phases []string
			for row := range c.Cells {
				phases = append(phases, SolidPhases(labelled, row))
			}
			return phases
		}
	}
	return nil
}

func (p *Prediction) inheritPhases() error {
	phases := SolidPhases(p.fitted(), 0)
	for row := range p.fitted().Rows {
		if SolidPhases(p.fitted(), row) != phases {
			return fault.At(p.Input.File, 0, "the phases are not given, and they vary in the run's table %s", p.part().Name).
				Fix("give --at phases=S-L, S-V or S-L-V, or a column headed phases")
		}
	}
	p.Notes = append(p.Notes, "The phases "+phases+" are taken from the run.")
	return cross(p.Input, table.Column{Header: "phases", Quantity: "phases", Cells: []string{phases}})
}

// readable lists the quantities that mean something to the kinds which do not check that themselves.
var readable = map[string][]string{
	"vapor-pressure": {"T", "P"}, "liquid-density": {"T", "P", "rho"}, "critical-scaling": {"T", "P", "x", "y"},
	"water-activity": {"T", "P", "x", "w", "m", "a"}, "freezing-point": {"T", "P", "x", "w", "m"}, "excess-enthalpy": {"T", "P", "x", "w", "m", "hE"},
}

// refuseUnread keeps a condition from being shown beside an answer that does not depend on it.
func (p *Prediction) refuseUnread(data *objective.Data) error {
	for _, c := range data.Columns {
		if allowed := readable[data.Kind]; allowed != nil && !slices.Contains(allowed, c.Quantity) {
			return fault.At(p.Input.File, 0, "%s means nothing to a %s table", Variable{c.Quantity, c.Component}, data.Kind).Fix("leave it out")
		}
	}
	return nil
}
