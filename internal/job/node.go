package job

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/internal/fault"
)

// document is a parsed file. It keeps the first fault found in it, so that reading can go on
// with zero values and check once.
type document struct {
	file, text string
	places     map[string]place
	err        error
}

// node is a value in a document, or the absence of one.
type node struct {
	doc    *document
	id     string
	key    string
	value  any // as the TOML library decodes it
	parent *node
}

func (n node) exists() bool { return n.value != nil }

// line is that of the node's key, or of the nearest table that exists above it.
func (n node) line() int {
	if p, ok := n.doc.places[n.id]; ok || n.parent == nil {
		return p.line
	}
	return n.parent.line()
}

func (n node) fault(format string, args ...any) *fault.Error {
	return fault.At(n.doc.file, n.line(), format, args...)
}

func (n node) fail(err error) {
	if n.doc.err == nil {
		n.doc.err = err
	}
}

func (n node) get(key string) node {
	values, _ := n.value.(map[string]any)
	return node{doc: n.doc, id: childID(n.id, key), key: key, value: values[key], parent: &n}
}

func (n node) isTable() bool {
	_, ok := n.value.(map[string]any)
	return ok
}

// children returns a table's entries in the document's order.
func (n node) children(example string) []node {
	values, ok := n.value.(map[string]any)
	if !ok && n.exists() {
		n.fail(n.fault("%s must be a table", n.key).Fix("write it like %s", example))
	}
	var children []node
	for _, key := range slices.Sorted(maps.Keys(values)) {
		children = append(children, n.get(key))
	}
	slices.SortStableFunc(children, node.compare)
	return children
}

func (n node) compare(other node) int {
	a, b := n.doc.places[n.id], n.doc.places[other.id]
	return cmp.Or(a.line-b.line, a.start-b.start)
}

// allow refuses a table's unknown keys.
func (n node) allow(example string, keys ...string) {
	for _, child := range n.children(example) {
		if !slices.Contains(keys, child.key) {
			n.fail(child.fault("unknown key %q; did you mean %q?", child.key, fault.Nearest(child.key, keys)).
				Fix("the keys here are %s", strings.Join(keys, ", ")))
		}
	}
}

// items returns a list's entries. A single value counts as a list of one.
func (n node) items() []node {
	var values []any
	switch list := n.value.(type) {
	case nil:
	case []any:
		values = list
	case []map[string]any:
		for _, entry := range list {
			values = append(values, entry)
		}
	default:
		return []node{n}
	}
	items := make([]node, len(values))
	for i, value := range values {
		items[i] = node{doc: n.doc, id: itemID(n.id, i), key: n.key, value: value, parent: &n}
	}
	return items
}

func (n node) text() string {
	text, ok := n.value.(string)
	if !ok && n.exists() {
		n.fail(n.fault("%s must be text", n.key).Fix("put it in quotes"))
	}
	return text
}

func (n node) isText() bool {
	_, ok := n.value.(string)
	return ok
}

func (n node) choice(choices ...string) string {
	text := n.text()
	if n.exists() && !slices.Contains(choices, text) {
		n.fail(n.fault("%s = %q is not a choice; did you mean %q?", n.key, text, fault.Nearest(text, choices)).
			Fix("the choices are %s", strings.Join(choices, ", ")))
	}
	return text
}

func (n node) number() float64 {
	switch value := n.value.(type) {
	case nil:
	case int64:
		return float64(value)
	case float64:
		if !math.IsNaN(value) && !math.IsInf(value, 0) {
			return value
		}
		n.fail(n.fault("%s must be a finite number", n.key).Fix("give a number, or leave the key out"))
	default:
		n.fail(n.fault("%s must be a number", n.key).Fix("write it without quotes or a unit, like 4.5e6"))
	}
	return 0
}

func (n node) optionalNumber() *float64 {
	if !n.exists() {
		return nil
	}
	return new(n.number())
}

func (n node) positive() float64 {
	value := n.number()
	if n.exists() && value <= 0 {
		n.fail(n.fault("%s must be above zero", n.key).Fix("correct it, or leave the key out"))
	}
	return value
}

// whole returns a whole number from least to most, and 0 for an absent key.
func (n node) whole(least, most int64) int64 {
	value, ok := n.value.(int64)
	if float, isFloat := n.value.(float64); isFloat && float == math.Trunc(float) && math.Abs(float) < 1e15 {
		value, ok = int64(float), true
	}
	if n.exists() && (!ok || value < least || value > most) {
		n.fail(n.fault("%s must be a whole number from %d to %d", n.key, least, most).Fix("correct it, or leave the key out"))
	}
	return value
}

func (n node) flag() bool {
	value, ok := n.value.(bool)
	if !ok && n.exists() {
		n.fail(n.fault("%s must be true or false", n.key).Fix("write it without quotes"))
	}
	return value
}
