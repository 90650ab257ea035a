// Package expression compiles users' formulas and row filters to closures, which run at about
// the speed of native code and do not allocate. The expr library parses them.
package expression

import (
	"errors"
	"fmt"
	"strings"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"
)

// MaxLength bounds an expression's length in bytes, and with it the depth of its nesting.
const MaxLength = 10_000

// Variable points at a name's current value: one of the two is set.
type Variable struct {
	Number *float64
	Text   *string
}

// Scope finds a variable. Index is "" for a plain name, and "glycerol" for w["glycerol"].
type Scope func(name, index string) (Variable, error)

// Number compiles an arithmetic expression. A name that is not a plain word is written in quotes.
func Number(text string, scope Scope) (func() float64, error) {
	node, err := parse(text)
	if err != nil {
		return nil, err
	}
	return compiler{scope: scope, quotedNames: true}.number(node)
}

// Condition compiles an expression that is true or false.
func Condition(text string, scope Scope) (func() bool, error) {
	node, err := parse(text)
	if err != nil {
		return nil, err
	}
	return compiler{scope: scope}.condition(node)
}

type compiler struct {
	scope       Scope
	quotedNames bool
}

func parse(text string) (ast.Node, error) {
	if len(text) > MaxLength {
		return nil, fmt.Errorf("it is longer than the limit of %d characters", MaxLength)
	}
	if hasComment(text) {
		return nil, errors.New("// and /* would start a comment; divide with a single /")
	}
	tree, err := parser.Parse(text)
	if syntax, ok := errors.AsType[*file.Error](err); ok {
		return nil, fmt.Errorf("%s at character %d", syntax.Message, syntax.From+1)
	}
	if err != nil {
		return nil, err
	}
	return tree.Node, nil
}

func hasComment(text string) bool {
	var quote rune
	for i, r := range text {
		switch {
		case quote != 0 && r == quote:
			quote = 0
		case quote == 0 && strings.ContainsRune("\"'`", r):
			quote = r
		case quote == 0 && (strings.HasPrefix(text[i:], "//") || strings.HasPrefix(text[i:], "/*")):
			return true
		}
	}
	return false
}

// variable resolves a node that names one; ok is false for any other node.
func (c compiler) variable(node ast.Node) (v Variable, ok bool, err error) {
	switch n := node.(type) {
	case *ast.IdentifierNode:
		v, err = c.scope(n.Value, "")
		return v, true, err
	case *ast.StringNode:
		if c.quotedNames {
			v, err = c.scope(n.Value, "")
			return v, true, err
		}
	case *ast.MemberNode:
		name, isName := n.Node.(*ast.IdentifierNode)
		index, isText := n.Property.(*ast.StringNode)
		if isName && isText {
			v, err = c.scope(name.Value, index.Value)
			return v, true, err
		}
	}
	return v, false, nil
}
