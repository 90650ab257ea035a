package objective

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/internal/expression"
	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/thermo/components"
	"github.com/thermofit/thermofit/thermo/params"
)

// tie keeps a parameter equal to an expression of others.
type tie struct {
	param *params.Param
	value func() float64
}

// ties are ordered so that each comes after those that it reads.
type ties []tie

func (all ties) apply() {
	for _, t := range all {
		t.param.Value = t.value()
	}
}

type tieCompiler struct {
	store   *params.Store
	equals  map[string]string
	known   map[string]bool
	pending []string // the chain of ties being compiled
	done    map[string]bool
	ties    ties
}

// compileTies compiles the ties of the parameters that the models have read, and of those that these read.
func compileTies(parameters []Parameter, store *params.Store) (ties, error) {
	c := tieCompiler{store: store, equals: map[string]string{}, known: map[string]bool{}, done: map[string]bool{}}
	for _, p := range parameters {
		if p.Equals != "" {
			c.equals[p.Path] = p.Equals
		}
	}
	if len(c.equals) == 0 {
		return nil, nil
	}
	for _, p := range parameters {
		c.known[p.Path] = p.Setting == nil
	}
	for _, p := range store.Read() {
		c.known[p.Path] = true
	}
	for _, p := range store.Read() {
		if err := c.compile(p); err != nil {
			return nil, err
		}
	}
	return c.ties, nil
}

func (c *tieCompiler) compile(p *params.Param) error {
	text := c.equals[p.Path]
	if text == "" || c.done[p.Path] {
		return nil
	}
	if slices.Contains(c.pending, p.Path) {
		return pathError(p.Path, "the ties go round in a circle: %s -> %s", strings.Join(c.pending, " -> "), p.Path).fix("fit or fix one of them")
	}
	c.pending = append(c.pending, p.Path)
	var nested error
	value, err := expression.Number(c.quotePaths(text), func(name, _ string) (expression.Variable, error) {
		switch {
		case c.known[name]:
			other := c.store.Number(params.Spec{Path: name})
			nested = c.compile(other)
			return expression.Variable{Number: &other.Value}, nested
		case name == "pi":
			return expression.Variable{Number: new(math.Pi)}, nil
		}
		return expression.Variable{}, fmt.Errorf("there is no %s; the nearest path is %s", name, fault.Nearest(name, slices.Sorted(maps.Keys(c.known))))
	})
	if nested != nil {
		return nested
	}
	if err != nil {
		return pathError(p.Path, "the tie of %s cannot be read: %v", p.Path, err).fix(`write arithmetic on paths, such as equals = "2 * kihara.methane.sigma"`)
	}
	c.pending, c.done[p.Path], c.ties = c.pending[:len(c.pending)-1], true, append(c.ties, tie{p, value})
	return nil
}

var (
	numberOrName = regexp.MustCompile(`\d[\d.]*(?:[eE][-+]?\d+)?|"[^"]*"|[A-Za-z_]\w*`)
	dottedPath   = regexp.MustCompile(`^[A-Za-z_][\w-]*(?:\.(?:"[^"]*"|'[^']*'|[\w-]+))+`)
	pathPart     = regexp.MustCompile(`"[^"]*"|'[^']*'|[^.]+`)
)

// quotePaths puts each dotted path in quotes, in its canonical spelling, so that it parses as one name.
func (c *tieCompiler) quotePaths(text string) string {
	var out strings.Builder
	for len(text) <= expression.MaxLength {
		token := numberOrName.FindStringIndex(text)
		if token == nil {
			break
		}
		out.WriteString(text[:token[0]])
		rest := text[token[0]:]
		path, length := c.leadingPath(rest, token[1]-token[0])
		if length == 0 {
			path, length = rest[:token[1]-token[0]], token[1]-token[0]
		} else {
			path = strconv.Quote(path)
		}
		out.WriteString(path)
		text = rest[length:]
	}
	return out.String() + text
}

// leadingPath finds the path at the start of text. A hyphen may be part of a name or a minus sign:
// the longest reading that is a known path wins.
func (c *tieCompiler) leadingPath(text string, firstWord int) (path string, length int) {
	match := dottedPath.FindString(text)
	for end := len(match); end > 0; end = strings.LastIndexByte(match[:end], '-') {
		if path := canonicalPath(match[:end]); c.known[path] {
			if !strings.Contains(path, ".") {
				return "", 0
			}
			return path, end
		}
	}
	if match == "" || text[firstWord] == '-' && text[:firstWord] == "pi" {
		return "", 0
	}
	return canonicalPath(match), len(match)
}

func canonicalPath(text string) string {
	parts := pathPart.FindAllString(text, -1)
	for i, part := range parts {
		parts[i] = strings.Trim(part, `"'`)
	}
	return components.CanonicalPath(parts)
}
