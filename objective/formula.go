package objective

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/internal/expression"
	"github.com/thermofit/thermofit/thermo/params"
)

func init() { kinds["formula"] = kind{keys: []string{"formula"}, build: newFormula} }

// formula is the user's own expression. A name in it is a column if the table has one, and
// otherwise a parameter.
type formula struct {
	value  func() float64
	inputs []*formulaInput
	output Output
}

type formulaInput struct {
	name    string
	values  []float64
	current float64
}

func newFormula(b *builder) (predictor, error) {
	if b.data.Formula == "" {
		return nil, keyError("formula", "a formula table needs a formula").fix(`add one, such as formula = "b1*(1-exp(-b2*x))"`)
	}
	f := &formula{}
	var err error
	f.value, err = expression.Number(b.data.Formula, func(name, index string) (expression.Variable, error) { return f.variable(b, name, index) })
	if err != nil {
		return nil, keyError("formula", "the formula cannot be read: %v", err).fix("use + - * / ^, parentheses and functions; put a column's name in quotes if it has spaces")
	}
	for _, input := range f.inputs {
		if _, err := b.input(input.name, "", params.Range{}); err != nil {
			return nil, err
		}
	}
	if f.output.Quantity, err = f.predicted(b); err != nil {
		return nil, err
	}
	f.output.Measured, err = b.measured(f.output.Quantity, "", params.Range{})
	return f, err
}

func (f *formula) input(name string) *formulaInput {
	if i := slices.IndexFunc(f.inputs, func(input *formulaInput) bool { return input.name == name }); i >= 0 {
		return f.inputs[i]
	}
	return nil
}

func (f *formula) variable(b *builder, name, index string) (expression.Variable, error) {
	column := b.data.Column(name, "")
	switch {
	case index != "" || column == nil && strings.ContainsAny(name, ". "):
		return expression.Variable{}, fmt.Errorf("%s is neither a column of numbers nor a bare name", strings.TrimSuffix(name+"."+index, "."))
	case column != nil && b.store.Has(name):
		return expression.Variable{}, fmt.Errorf("%s is both a column and a parameter", name)
	case column != nil:
		if f.input(name) == nil {
			f.inputs = append(f.inputs, &formulaInput{name: name, values: column.Values})
		}
		return expression.Variable{Number: &f.input(name).current}, nil
	case name == "pi" && !b.store.Has(name):
		return expression.Variable{Number: new(math.Pi)}, nil
	}
	return expression.Variable{Number: &b.store.Number(params.Spec{Path: name}).Value}, nil
}

// predicted returns the column that the formula calculates: predict, else the only one that it does not read, else y.
func (f *formula) predicted(b *builder) (string, error) {
	var unread []string
	for _, column := range b.data.Columns {
		if f.input(column.Quantity) == nil {
			unread = append(unread, column.Quantity)
		}
	}
	switch {
	case b.predict != "" && f.input(b.predict) != nil:
		return "", keyError("predict", "the formula reads %s, the column that it is to predict", b.predict).fix("solve it for %s", b.predict)
	case b.predict != "" && (b.data.Unmeasured || slices.Contains(unread, b.predict)):
		return b.predict, nil
	case b.predict == "" && len(unread) == 1:
		return unread[0], nil
	case b.predict == "" && slices.Contains(unread, "y"):
		return "y", nil
	}
	return "", keyError("predict", "predict must name the column of numbers that the formula calculates").fix("the columns that it does not read are: %s", strings.Join(unread, ", "))
}

func (f *formula) outputs() []Output { return []Output{f.output} }

func (f *formula) prepare(bool) {}

func (f *formula) predict(row int, calculated []float64) (gap float64, solved bool) {
	for _, input := range f.inputs {
		input.current = input.values[row]
	}
	calculated[0] = f.value()
	return 1, !math.IsNaN(calculated[0]) && !math.IsInf(calculated[0], 0)
}
