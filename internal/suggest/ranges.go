package suggest

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/predict"
	"github.com/thermofit/thermofit/internal/table"
	"github.com/thermofit/thermofit/objective"
)

// span is a variable's range, in SI.
type span struct {
	predict.Variable
	low, high float64
}

// parseRange reads "T=275K:290K", "w methanol=5:30%" or "T=280K".
func parseRange(fit *fitting.Fit, index int, text string) (span, error) {
	part := fit.Parts[index]
	name, values, ok := strings.Cut(text, "=")
	ends := strings.Split(values, ":")
	if !ok || len(ends) > 2 {
		return span{}, fault.At("", 0, "--range %s is not understood", text).Fix(`write NAME=LOW:HIGH, such as T=275K:290K or "x acetone=0.01:0.1"`)
	}
	column := part.Column(strings.TrimSpace(name))
	if column == nil || column.Role != table.Measured {
		var names []string
		for _, c := range part.Data.Columns {
			names = append(names, predict.Variable{Quantity: c.Quantity, Component: c.Component}.String())
		}
		return span{}, fault.At("", 0, "--range: %s has no measured column %q", part.Name, name).Fix("its columns are %s", strings.Join(names, ", "))
	}
	low, high := strings.TrimSpace(ends[0]), strings.TrimSpace(ends[len(ends)-1])
	if _, err := strconv.ParseFloat(low, 64); err == nil && part.Data.Kind != "formula" { // one unit at the end serves both
		low += strings.TrimLeftFunc(high, func(r rune) bool { return unicode.IsDigit(r) || strings.ContainsRune("+-.e", r) })
	}
	s := span{Variable: predict.Variable{Quantity: column.Quantity, Component: column.Component}}
	var err error
	if s.low, err = parseValue(part.Data.Kind, s.Quantity, low); err != nil {
		return s, err
	}
	if s.high, err = parseValue(part.Data.Kind, s.Quantity, high); err == nil && s.low > s.high {
		err = fault.At("", 0, "--range %s runs backwards", text).Fix("put the lower end first")
	}
	return s, err
}

func parseValue(kind, quantity, text string) (float64, error) {
	if kind != "formula" {
		value, _, err := table.ParseQuantity(quantity, text)
		return value, err
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return 0, fault.At("", 0, "--range: %q is not a number", text).Fix("a formula's columns have no units")
	}
	return value, nil
}

// measuredSpans returns the data's own range of each input that can vary alone: not one of several
// fractions, which must add up.
func measuredSpans(data *objective.Data, inputs []predict.Variable) (spans []span) {
	const most = 3
	for _, v := range inputs {
		values := slices.DeleteFunc(slices.Clone(v.In(data)), math.IsNaN)
		if len(values) > 0 && len(spans) < most && len(predict.Variables(data, v.Quantity)) == 1 &&
			!predict.Alike(data.Kind, v, slices.Min(values), slices.Max(values)) {
			spans = append(spans, span{v, slices.Min(values), slices.Max(values)})
		}
	}
	return spans
}

// at returns the value a share of the way along. A wide range of pressures is divided logarithmically.
func (s span) at(share float64) float64 {
	if s.Variable == predict.P && s.low > 0 && s.high > 20*s.low {
		return min(s.low*math.Pow(s.high/s.low, share), s.high)
	}
	return min(s.low+share*(s.high-s.low), s.high)
}

// candidates returns a table of conditions: a grid over the spans, at each measured setting of the other
// inputs.
func candidates(fit *fitting.Fit, index int, inputs []predict.Variable, spans []span) *objective.Data {
	const budget, finest = 2500, 41
	data := fit.Problem.Definition().Data[index]
	others := slices.DeleteFunc(slices.Clone(inputs), func(v predict.Variable) bool {
		return slices.ContainsFunc(spans, func(s span) bool { return s.Variable == v })
	})
	rows := settings(data, others)
	varying := 0
	for _, s := range spans {
		if s.high > s.low {
			varying++
		}
	}
	levels := min(max(int(math.Pow(float64(budget/len(rows)), 1/float64(max(1, varying)))), 2), finest)
	grid := make([][]float64, len(spans))
	for j, s := range spans {
		count := levels
		if s.high == s.low {
			count = 1
		}
		for k := range j {
			grid[k] = repeatEach(grid[k], count)
		}
		for range rows {
			for level := range count {
				grid[j] = append(grid[j], s.at(float64(level)/float64(max(1, count-1))))
			}
		}
		rows = repeatEach(rows, count)
	}
	measured, conditions := data.Select(rows), predict.Blank(fit, index)
	conditions.Rows, conditions.Phases = len(rows), measured.Phases
	if data.Kind == "hydrate" {
		conditions.Phases = nil // they follow from the conditions
	}
	for _, v := range inputs {
		values := v.In(measured)
		if j := slices.IndexFunc(spans, func(s span) bool { return s.Variable == v }); j >= 0 {
			values = grid[j]
		}
		conditions.Columns = append(conditions.Columns, objective.Column{Quantity: v.Quantity, Component: v.Component, Values: values})
	}
	return conditions
}

// settings returns a row for each of the first few distinct settings of some variables.
func settings(data *objective.Data, variables []predict.Variable) (rows []int) {
	const most = 40
	for row := 0; row < data.Rows && len(rows) < most; row++ {
		seen := slices.ContainsFunc(rows, func(other int) bool {
			return (data.Kind != "solid" || predict.SolidPhases(data, row) == predict.SolidPhases(data, other)) &&
				!slices.ContainsFunc(variables, func(v predict.Variable) bool { return !predict.Alike(data.Kind, v, v.In(data)[row], v.In(data)[other]) })
		})
		if !seen {
			rows = append(rows, row)
		}
	}
	return rows
}

func repeatEach[T any](values []T, count int) []T {
	var repeated []T
	for _, value := range values {
		repeated = append(repeated, slices.Repeat([]T{value}, count)...)
	}
	return repeated
}
