package expression

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/expr-lang/expr/ast"
)

var unaryFunctions = map[string]func(float64) float64{
	"exp": math.Exp, "expm1": math.Expm1, "log": math.Log, "ln": math.Log, "log1p": math.Log1p, "log10": math.Log10, "log2": math.Log2,
	"sqrt": math.Sqrt, "cbrt": math.Cbrt, "abs": math.Abs, "floor": math.Floor, "ceil": math.Ceil, "round": math.Round,
	"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "asin": math.Asin, "acos": math.Acos, "atan": math.Atan, "arctan": math.Atan,
	"sinh": math.Sinh, "cosh": math.Cosh, "tanh": math.Tanh, "asinh": math.Asinh, "acosh": math.Acosh, "atanh": math.Atanh,
	"erf": math.Erf, "erfc": math.Erfc, "gamma": math.Gamma,
}

var binaryFunctions = map[string]func(float64, float64) float64{
	"pow": math.Pow, "atan2": math.Atan2, "hypot": math.Hypot, "min": math.Min, "max": math.Max,
}

type number = func() float64

func (c compiler) number(node ast.Node) (number, error) {
	if value, ok := literal(node); ok {
		return func() float64 { return value }, nil
	}
	if v, ok, err := c.variable(node); ok {
		if err == nil && v.Number == nil {
			err = fmt.Errorf("%s is text, not a number", node)
		}
		value := v.Number
		return func() float64 { return *value }, err
	}
	switch n := node.(type) {
	case *ast.UnaryNode:
		operand, err := c.number(n.Node)
		switch n.Operator {
		case "-":
			return func() float64 { return -operand() }, err
		case "+":
			return operand, err
		}
	case *ast.BinaryNode:
		return c.arithmetic(n)
	case *ast.BuiltinNode:
		return c.call(n.Name, n.Arguments)
	case *ast.CallNode:
		return c.call(n.Callee.String(), n.Arguments)
	case *ast.ConditionalNode:
		return c.choice(n)
	}
	return nil, fmt.Errorf("%s is not a number", node)
}

func literal(node ast.Node) (float64, bool) {
	switch n := node.(type) {
	case *ast.IntegerNode:
		return float64(n.Value), true
	case *ast.FloatNode:
		return n.Value, true
	}
	return 0, false
}

func (c compiler) pair(left, right ast.Node) (a, b number, err error) {
	if a, err = c.number(left); err == nil {
		b, err = c.number(right)
	}
	return a, b, err
}

func (c compiler) arithmetic(n *ast.BinaryNode) (number, error) {
	a, b, err := c.pair(n.Left, n.Right)
	if err != nil {
		return nil, err
	}
	switch n.Operator {
	case "+":
		return func() float64 { return a() + b() }, nil
	case "-":
		return func() float64 { return a() - b() }, nil
	case "*":
		return func() float64 { return a() * b() }, nil
	case "/":
		return func() float64 { return a() / b() }, nil
	case "%":
		return func() float64 { return math.Mod(a(), b()) }, nil
	case "^", "**":
		switch exponent, _ := literal(n.Right); exponent {
		case 2:
			return func() float64 { x := a(); return x * x }, nil
		case 3:
			return func() float64 { x := a(); return x * x * x }, nil
		}
		return func() float64 { return math.Pow(a(), b()) }, nil
	}
	return nil, fmt.Errorf("%s is not a number", n)
}

func (c compiler) call(name string, arguments []ast.Node) (number, error) {
	if f, ok := unaryFunctions[name]; ok {
		if len(arguments) != 1 {
			return nil, fmt.Errorf("%s takes one argument", name)
		}
		a, err := c.number(arguments[0])
		return func() float64 { return f(a()) }, err
	}
	if f, ok := binaryFunctions[name]; ok {
		if len(arguments) != 2 {
			return nil, fmt.Errorf("%s takes two arguments", name)
		}
		a, b, err := c.pair(arguments[0], arguments[1])
		return func() float64 { return f(a(), b()) }, err
	}
	known := slices.Concat(slices.Sorted(maps.Keys(unaryFunctions)), slices.Sorted(maps.Keys(binaryFunctions)))
	return nil, fmt.Errorf("there is no function %s (there are %s)", name, strings.Join(known, ", "))
}

func (c compiler) choice(n *ast.ConditionalNode) (number, error) {
	holds, err := c.condition(n.Cond)
	if err != nil {
		return nil, err
	}
	a, b, err := c.pair(n.Exp1, n.Exp2)
	return func() float64 {
		if holds() {
			return a()
		}
		return b()
	}, err
}
