// Package predict calculates a fitted model at conditions that were not measured.
package predict

import (
	"math"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/internal/expression"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/objective"
)

// Variable names a column or an output: a quantity, and its component if it has one.
type Variable struct{ Quantity, Component string }

// The variables that most kinds have.
var (
	T = Variable{Quantity: "T"}
	P = Variable{Quantity: "P"}
)

func (v Variable) String() string { return strings.TrimSpace(v.Quantity + " " + v.Component) }

// In returns the variable's column of a table, or nil.
func (v Variable) In(data *objective.Data) []float64 {
	if c := data.Column(v.Quantity, v.Component); c != nil {
		return c.Values
	}
	return nil
}

// Among returns the variable's place among outputs, or -1.
func (v Variable) Among(outputs []objective.Output) int {
	return slices.IndexFunc(outputs, func(o objective.Output) bool { return o.Quantity == v.Quantity && o.Component == v.Component })
}

// Variables lists a table's columns of the given quantities.
func Variables(data *objective.Data, quantities ...string) (found []Variable) {
	for _, c := range data.Columns {
		if slices.Contains(quantities, c.Quantity) {
			found = append(found, Variable{c.Quantity, c.Component})
		}
	}
	return found
}

// Liquid lists the measures of a liquid's composition.
var Liquid = []string{"x", "w", "m"}

// Alike reports whether two values were meant as one condition: they differ by no more than a thermostat
// drifts, a barometer moves or a mixture is weighed in.
func Alike(kind string, v Variable, a, b float64) bool {
	gap := math.Abs(a - b)
	switch {
	case math.IsNaN(gap):
		return math.IsNaN(a) && math.IsNaN(b)
	case kind == "formula":
		return gap == 0
	case v == T:
		return gap <= 0.6
	case v == P || v.Quantity == "m":
		return gap <= 0.015*min(a, b)
	}
	return gap <= min(0.002, 0.02*min(a, b, 1-a, 1-b)) || gap == 0
}

// Blank returns a table without rows or columns that describes the same system as one of a fit's tables.
func Blank(fit *fitting.Fit, table int) *objective.Data {
	data := *fit.Problem.Definition().Data[table]
	blank := &objective.Data{
		Name: data.Name, Kind: data.Kind, Components: slices.Clone(data.Components), Gas: data.Gas, Promoter: data.Promoter,
		Structure: data.Structure, Solid: data.Solid, Formula: data.Formula, Predict: data.Predict, Unmeasured: true,
	}
	first := fit.Problem.Outputs(table)[0]
	switch data.Kind {
	case "formula":
		blank.Predict = first.Quantity
	case "critical-scaling":
		blank.Components = []string{first.Component}
	case "vle", "lle", "solid", "excess-enthalpy":
		for _, v := range Variables(&data, "x", "w", "m", "y", "xx") {
			if !slices.Contains(blank.Components, v.Component) {
				blank.Components = append(blank.Components, v.Component)
			}
		}
	}
	return blank
}

// Calculation is a table of conditions with the fitted model's answers.
type Calculation struct {
	Data     *objective.Data
	Outputs  []objective.Output
	Warnings []string
	objective.Points
}

// Calculate solves every row of an unmeasured table by the exact path.
func Calculate(fit *fitting.Fit, data *objective.Data) (*Calculation, error) {
	problem, err := fit.At(data)
	if err != nil {
		return nil, err
	}
	c := &Calculation{data, problem.Outputs(0), problem.Warnings(), problem.NewEvaluator().Evaluate(nil).Tables[0]}
	if data.Kind == "lle" && len(Variables(data, "x", "w", "m", "xx")) == 0 {
		c.nameLiquidsAs(fit.Evaluation.Tables[slices.IndexFunc(fit.Parts, func(p job.Part) bool { return p.Name == data.Name })])
	}
	return c, nil
}

// nameLiquidsAs makes x the same one of two liquids as it is in the fitted points.
func (c *Calculation) nameLiquidsAs(fitted objective.Points) {
	n, example := len(c.Outputs)/2, slices.Index(fitted.Solved, true)
	richer := func(p objective.Points, row int) bool { return p.Calculated[0][row] > p.Calculated[n][row] }
	for row := 0; example >= 0 && row < c.Data.Rows; row++ {
		if richer(c.Points, row) != richer(fitted, example) {
			for k := range n {
				c.Calculated[k][row], c.Calculated[n+k][row] = c.Calculated[n+k][row], c.Calculated[k][row]
			}
		}
	}
}

// Values returns a variable as it was calculated, else as it was given, else nil.
func (c *Calculation) Values(v Variable) []float64 {
	if k := v.Among(c.Outputs); k >= 0 {
		return c.Calculated[k]
	}
	return v.In(c.Data)
}

// FormulaInputs lists the columns that a table's formula reads.
func FormulaInputs(data *objective.Data) (inputs []Variable) {
	// The formula was read once before, when the job was loaded.
	_, _ = expression.Number(data.Formula, func(name, _ string) (expression.Variable, error) {
		if v := (Variable{Quantity: name}); v.In(data) != nil && !slices.Contains(inputs, v) {
			inputs = append(inputs, v)
		}
		return expression.Variable{Number: new(float64)}, nil
	})
	return inputs
}

// SolidPhases returns S-L, S-V or S-L-V for a row of a solid table, from its label or else its compositions.
func SolidPhases(data *objective.Data, row int) string {
	var liquid, vapor bool
	if data.Phases != nil && data.Phases[row] != "" {
		label := strings.ToUpper(data.Phases[row])
		liquid, vapor = strings.Contains(label, "L"), strings.Contains(label, "V")
	} else {
		for _, c := range data.Columns {
			if !math.IsNaN(c.Values[row]) {
				liquid, vapor = liquid || slices.Contains(Liquid, c.Quantity), vapor || c.Quantity == "y"
			}
		}
	}
	switch {
	case liquid == vapor:
		return "S-L-V"
	case liquid:
		return "S-L"
	}
	return "S-V"
}
