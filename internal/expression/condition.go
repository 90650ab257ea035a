package expression

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/expr-lang/expr/ast"
)

type condition = func() bool

// equal ignores the last digits, which a conversion of units disturbs: 35 % is 0.35.
func equal(a, b float64) bool {
	return a == b || math.Abs(a-b) <= 1e-13*min(math.Abs(a), math.Abs(b))
}

var numberTests = map[string]func(a, b float64) bool{
	"==": equal,
	"!=": func(a, b float64) bool { return !equal(a, b) },
	"<":  func(a, b float64) bool { return a < b && !equal(a, b) },
	">":  func(a, b float64) bool { return a > b && !equal(a, b) },
	"<=": func(a, b float64) bool { return a < b || equal(a, b) },
	">=": func(a, b float64) bool { return a > b || equal(a, b) },
}

var textTests = map[string]func(a, b string) bool{
	"==":         func(a, b string) bool { return a == b },
	"!=":         func(a, b string) bool { return a != b },
	"contains":   strings.Contains,
	"startsWith": strings.HasPrefix,
	"endsWith":   strings.HasSuffix,
}

func (c compiler) condition(node ast.Node) (condition, error) {
	switch n := node.(type) {
	case *ast.BoolNode:
		return func() bool { return n.Value }, nil
	case *ast.UnaryNode:
		if n.Operator == "not" || n.Operator == "!" {
			holds, err := c.condition(n.Node)
			return func() bool { return !holds() }, err
		}
	case *ast.BinaryNode:
		switch n.Operator {
		case "and", "&&", "or", "||":
			return c.logic(n)
		case "in":
			return c.membership(n)
		}
		if numberTests[n.Operator] != nil || textTests[n.Operator] != nil {
			return c.comparison(n.Operator, n.Left, n.Right)
		}
	}
	return nil, fmt.Errorf("%s is not a comparison", node)
}

func (c compiler) logic(n *ast.BinaryNode) (condition, error) {
	a, err := c.condition(n.Left)
	if err != nil {
		return nil, err
	}
	b, err := c.condition(n.Right)
	if n.Operator == "and" || n.Operator == "&&" {
		return func() bool { return a() && b() }, err
	}
	return func() bool { return a() || b() }, err
}

func (c compiler) membership(n *ast.BinaryNode) (condition, error) {
	list, ok := n.Right.(*ast.ArrayNode)
	if !ok {
		return nil, fmt.Errorf(`"in" takes a list in brackets, not %s`, n.Right)
	}
	tests := make([]condition, len(list.Nodes))
	for i, item := range list.Nodes {
		var err error
		if tests[i], err = c.comparison("==", n.Left, item); err != nil {
			return nil, err
		}
	}
	return func() bool { return slices.ContainsFunc(tests, func(holds condition) bool { return holds() }) }, nil
}

func (c compiler) comparison(operator string, left, right ast.Node) (condition, error) {
	s, t := c.text(left), c.text(right)
	if test := textTests[operator]; s != nil && t != nil && test != nil {
		return func() bool { return test(*s, *t) }, nil
	}
	a, b, err := c.pair(c.unquoted(left), c.unquoted(right))
	test := numberTests[operator]
	if err == nil && test == nil {
		err = fmt.Errorf("%s compares texts", operator)
	}
	return func() bool { return test(a(), b()) }, err
}

// text returns where a node's text is, or nil if it is not text.
func (c compiler) text(node ast.Node) *string {
	if v, ok, _ := c.variable(node); ok {
		return v.Text
	}
	if quoted, ok := node.(*ast.StringNode); ok {
		return &quoted.Value
	}
	return nil
}

// unquoted lets a label column of numbers be compared with "212.59" as well as 212.59.
func (c compiler) unquoted(node ast.Node) ast.Node {
	if quoted, ok := node.(*ast.StringNode); ok && !c.quotedNames {
		if value, err := strconv.ParseFloat(quoted.Value, 64); err == nil {
			return &ast.FloatNode{Value: value}
		}
	}
	return node
}
