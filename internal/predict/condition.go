package predict

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/table"
	"github.com/thermofit/thermofit/thermo/components"
)

const (
	mostRows     = 1_000_000
	defaultSteps = 10
)

// A Condition is a quantity with its values, as the command line gives it: "T" and "275:290:1 K".
type Condition struct{ Name, Values string }

var numberAndUnit = regexp.MustCompile(`^\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*?)\s*$`)

// column reads a condition: one value, a list A,B,C, or a range FROM:TO or FROM:TO:STEP.
func (c Condition) column(kind string) (table.Column, error) {
	column := table.Column{Role: table.Measured, Quantity: strings.TrimSpace(c.Name), Unit: table.Unit{Factor: 1}}
	if kind == "solid" && column.Quantity == "phases" {
		return table.Column{Header: "phases", Quantity: "phases", Cells: strings.Split(c.Values, ",")}, nil
	}
	numbers, unit, err := c.numbers()
	if err != nil {
		return column, err
	}
	if kind != "formula" {
		err = c.identify(&column, unit)
	} else if unit != "" {
		err = c.fault("a formula takes plain numbers, in the units of the table that it was fitted to").Fix("leave out %q", unit)
	}
	for i := 0; err == nil && i < len(numbers); i++ {
		text := strconv.FormatFloat(numbers[i], 'g', -1, 64)
		column.Cells, column.Values = append(column.Cells, text), append(column.Values, column.Unit.ToSI(numbers[i]))
		if kind != "formula" {
			_, _, err = table.ParseQuantity(column.Quantity, text+" "+column.Unit.Name)
		}
	}
	column.Header = column.Standard()
	return column, err
}

func (c Condition) fault(format string, args ...any) *fault.Error {
	e := fault.At("", 0, format, args...)
	e.Problem = c.Name + " = " + c.Values + ": " + e.Problem
	return e
}

// identify gives a column the quantity, component and unit that the condition names.
func (c Condition) identify(column *table.Column, unit string) (err error) {
	name := column.Quantity
	if open := strings.LastIndex(name, "["); open >= 0 && strings.HasSuffix(name, "]") {
		if unit != "" {
			return c.fault("the unit is given twice").Fix("put it after the name or after the numbers")
		}
		name, unit = name[:open], name[open+1:len(name)-1]
	}
	quantity, component, _ := strings.Cut(strings.TrimSpace(name), " ")
	isComposition := slices.Contains([]string{"x", "y", "xx", "w", "m"}, quantity)
	if !isComposition && quantity != "T" && quantity != "P" || isComposition == (component == "") {
		return c.fault("%q is not a condition", name).Fix(`give T, P, or a composition such as "x acetone", "y CO2" or "w methanol [%%]"`)
	}
	column.Quantity, column.Component = quantity, components.Canonical(component)
	var known bool
	if column.Unit, known = table.ParseUnit(quantity, unit); !known {
		_, _, err = table.ParseQuantity(quantity, strings.TrimSpace("1 "+unit))
		refusal := c.fault("the unit of %s is missing or unknown, and a unit is never guessed", quantity)
		if listing, ok := err.(*fault.Error); ok {
			refusal.Remedy = listing.Remedy
		}
		return refusal
	}
	return nil
}

// numbers returns the values as they were written, and the unit, which must follow the last of them.
func (c Condition) numbers() (numbers []float64, unit string, err error) {
	const forms = `write 280K, a list such as 275,280,290K, or a range such as 275:290K or 275:290:0.5K`
	separator := ","
	if strings.Contains(c.Values, ":") {
		separator = ":"
	}
	for _, part := range strings.Split(c.Values, separator) {
		match := numberAndUnit.FindStringSubmatch(part)
		if match == nil || strings.Contains(match[2], ",") {
			return nil, "", c.fault("%q is not a number", part).Fix(forms)
		}
		number, err := strconv.ParseFloat(match[1], 64)
		if err != nil {
			return nil, "", c.fault("%s is too large", match[1]).Fix(forms)
		}
		if unit != "" && match[2] != "" && match[2] != unit {
			return nil, "", c.fault("the numbers are in both %s and %s", unit, match[2]).Fix("give them all in one unit")
		}
		if numbers = append(numbers, number); match[2] != "" {
			unit = match[2]
		}
	}
	if separator == "," {
		return numbers, unit, nil
	}
	if len(numbers) > 3 {
		return nil, "", c.fault("a range has two or three numbers").Fix(forms)
	}
	numbers, err = c.steps(numbers)
	return numbers, unit, err
}

// steps runs from the first number towards the second, up or down.
func (c Condition) steps(numbers []float64) (values []float64, err error) {
	from, length := numbers[0], numbers[1]-numbers[0]
	step := length / defaultSteps
	if len(numbers) == 3 {
		step = math.Copysign(numbers[2], length)
	}
	count := math.Floor(length/step + 1e-9)
	switch {
	case length == 0:
		return numbers[:1], nil
	case !(count < mostRows):
		return nil, c.fault("this range has more than %d values", mostRows).Fix("take a longer step")
	case count < 1:
		return nil, c.fault("the step is longer than the range").Fix("the order is FROM:TO:STEP")
	}
	for i := range int(count) + 1 {
		value := from + float64(i)*step
		if i > 0 && math.Abs(value) < 1e-12*math.Abs(step)*count {
			value = 0
		}
		value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 13, 64), 64) // 0.1 + 0.2 is to be 0.3
		values = append(values, value)
	}
	return values, nil
}

// cross repeats each row of a table for each of a column's values.
func cross(t *table.Table, column table.Column) error {
	rows, count := len(t.Lines), len(column.Cells)
	if rows*count > mostRows {
		return fault.At("", 0, "these conditions combine into more than %d points", mostRows).Fix("take longer steps")
	}
	for i := range t.Columns {
		c := &t.Columns[i]
		if c.Role == column.Role && c.Quantity == column.Quantity && c.Component == column.Component {
			return fault.At(t.File, 0, "%s is given twice", Variable{c.Quantity, c.Component}).Fix("give it either in the table or once on the command line")
		}
		c.Cells, c.Values, c.Sigma = repeatEach(c.Cells, count), repeatEach(c.Values, count), nil
	}
	if column.Cells = slices.Repeat(column.Cells, rows); column.Values != nil {
		column.Values = slices.Repeat(column.Values, rows)
	}
	t.Lines, t.Columns = repeatEach(t.Lines, count), append(t.Columns, column)
	return nil
}

func repeatEach[T any](list []T, count int) (repeated []T) {
	for _, item := range list {
		for range count {
			repeated = append(repeated, item)
		}
	}
	return repeated
}
