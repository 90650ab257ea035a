package job

import (
	"errors"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/thermofit/thermofit/internal/fault"
)

// place is where a key stands in a document. The TOML library does not say.
type place struct {
	line       int
	statement  int // offset of the header or top-level assignment that holds it
	start, end int // offsets of its value, or of its header; zero for a table that only dotted keys imply
}

// parse decodes a document into a tree that knows the line of every key.
func parse(file, text string) (node, error) {
	var values map[string]any
	if _, err := toml.Decode(text, &values); err != nil {
		return node{}, syntaxError(file, text, err)
	}
	l := locator{text: text, line: 1, places: map[string]place{}, entries: map[string]int{}}
	l.document()
	return node{doc: &document{file: file, text: text, places: l.places}, value: values}, nil
}

func syntaxError(file, text string, err error) error {
	syntax, ok := errors.AsType[toml.ParseError](err)
	if !ok {
		return fault.At(file, 0, "this is not valid TOML: %v", err)
	}
	return fault.At(file, syntax.Position.Line, "this is not valid TOML: %s", syntax.Message).
		Fix("%s", explain(text, syntax.Position.Line))
}

// locator walks a document that is known to be valid TOML.
type locator struct {
	text      string
	at, line  int
	statement int
	places    map[string]place // by id
	entries   map[string]int   // how many each [[array]] has so far
}

func childID(parent, key string) string { return parent + "\x00" + key }

func itemID(parent string, i int) string { return parent + "\x01" + strconv.Itoa(i) }

func (l *locator) peek() byte {
	if l.at >= len(l.text) {
		return 0
	}
	return l.text[l.at]
}

func (l *locator) advance(n int) {
	n = min(n, len(l.text)-l.at)
	l.line += strings.Count(l.text[l.at:l.at+n], "\n")
	l.at += n
}

// until advances to the first of the given characters, or to the end.
func (l *locator) until(characters string) {
	n := strings.IndexAny(l.text[l.at:], characters)
	if n < 0 {
		n = len(l.text)
	}
	l.advance(n)
}

// skip passes blanks, comments and commas, and reports whether anything is left.
func (l *locator) skip() bool {
	for l.at < len(l.text) {
		switch l.peek() {
		case '#':
			l.until("\n")
		case ' ', '\t', '\r', '\n', ',':
			l.advance(1)
		default:
			return true
		}
	}
	return false
}

func (l *locator) document() {
	table := ""
	for l.skip() {
		if l.statement = l.at; l.peek() != '[' {
			l.assignment(table)
			continue
		}
		brackets := 1
		if strings.HasPrefix(l.text[l.at:], "[[") {
			brackets = 2
		}
		l.advance(brackets)
		table = l.key("")
		if brackets == 2 {
			l.entries[table]++
			table = itemID(table, l.entries[table]-1)
		}
		l.advance(brackets)
		l.places[table] = place{l.line, l.statement, l.statement, l.at}
	}
}

// key reads a dotted key below parent, and returns its id.
func (l *locator) key(id string) string {
	for l.skip() {
		start := l.at
		if c := l.peek(); c == '"' || c == '\'' {
			l.quoted()
		} else {
			l.until(" \t.=]")
		}
		name := l.text[start:l.at]
		if unquoted, err := strconv.Unquote(name); err == nil && name[0] == '"' {
			name = unquoted
		} else {
			name = strings.Trim(name, `"'`)
		}
		id = childID(id, name)
		if _, seen := l.places[id]; !seen {
			l.places[id] = place{line: l.line, statement: l.statement}
		}
		if l.skip(); l.peek() != '.' {
			break
		}
		if l.advance(1); l.entries[id] > 0 {
			id = itemID(id, l.entries[id]-1)
		}
	}
	return id
}

func (l *locator) assignment(parent string) {
	id := l.key(parent)
	l.advance(1)
	l.value(id)
}

func (l *locator) value(id string) {
	l.skip()
	p := place{line: l.line, statement: l.statement, start: l.at}
	switch l.peek() {
	case '"', '\'':
		l.quoted()
	case '[':
		l.advance(1)
		for i := 0; l.skip() && l.peek() != ']'; i++ {
			l.value(itemID(id, i))
		}
		l.advance(1)
	case '{':
		for l.advance(1); l.skip() && l.peek() != '}'; {
			l.assignment(id)
		}
		l.advance(1)
	default:
		l.advance(1)
		l.until(",]}#\n")
	}
	p.end = p.start + len(strings.TrimRight(l.text[p.start:l.at], " \t\r"))
	l.places[id] = p
}

func (l *locator) quoted() {
	quote := l.text[l.at : l.at+1]
	if triple := strings.Repeat(quote, 3); strings.HasPrefix(l.text[l.at:], triple) {
		quote = triple
	}
	for l.advance(len(quote)); l.at < len(l.text) && !strings.HasPrefix(l.text[l.at:], quote); l.advance(1) {
		if quote[0] == '"' && l.peek() == '\\' {
			l.advance(1)
		}
	}
	for l.advance(len(quote)); len(quote) == 3 && l.peek() == quote[0]; {
		l.advance(1)
	}
}
