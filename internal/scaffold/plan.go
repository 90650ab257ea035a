package scaffold

import (
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/internal/table"
	"github.com/thermofit/thermofit/thermo/components"
)

// unknown stands for a name or a unit that only the user knows.
const unknown = "?"

func isUnknown(name string) bool { return strings.HasPrefix(name, unknown) }

// plan is what can be told of a table's job.
type plan struct {
	*table.Outline
	path      string
	stem      string   // the file's name, less its extension
	inName    []string // the compounds that the file's name mentions
	kind      string
	kindDoubt string // why the kind is only a guess
}

func newPlan(path string, outline *table.Outline) *plan {
	stem := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	p := &plan{Outline: outline, path: path, stem: stem, inName: compoundsIn(stem), kind: outline.Kind}
	if p.kind == "" {
		p.kind, p.kindDoubt = p.guessKind()
	}
	return p
}

var wordBreak = regexp.MustCompile(`[-_+ .()]+`)

// compoundsIn finds the built-in compounds in a file's name, such as "carbon-dioxide_MEG".
func compoundsIn(stem string) []string {
	// File names drop the commas of "1,4-dioxane".
	withoutCommas := map[string]string{}
	for _, name := range components.Names() {
		withoutCommas[strings.ReplaceAll(name, ",", "")] = name
	}
	words := wordBreak.Split(strings.ToLower(stem), -1)
	var found []string
	for i := 0; i < len(words); i++ {
		for end := min(len(words), i+4); end > i; end-- {
			name := strings.Join(words[i:end], "-")
			if components.Known(name) && len(name) > 1 || withoutCommas[name] != "" {
				if withoutCommas[name] != "" {
					name = withoutCommas[name]
				}
				found, i = appendNew(found, components.Canonical(name)), end-1
				break
			}
		}
	}
	return found
}

func appendNew(names []string, more ...string) []string {
	for _, name := range more {
		if name != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// measured returns the columns of any of the quantities.
func (p *plan) measured(quantities ...string) []table.Sketch {
	return slices.DeleteFunc(slices.Clone(p.Columns), func(s table.Sketch) bool {
		return s.Role != table.Measured || !slices.Contains(quantities, s.Quantity)
	})
}

func (p *plan) has(quantities ...string) bool { return len(p.measured(quantities...)) > 0 }

// named returns the compounds that the headers of these quantities name.
func (p *plan) named(quantities ...string) []string {
	var names []string
	for _, s := range p.measured(quantities...) {
		names = appendNew(names, s.Component)
	}
	return names
}

var (
	hydrateWord = regexp.MustCompile(`(?i:hydrate|clathrate)|\bL[wW]?-H\b|\bH-[VL]`)
	boilingWord = regexp.MustCompile(`(?i)vapou?r|psat|pvap|antoine|boiling`)
	vleWord     = regexp.MustCompile(`(?i)vle|[pt]xy|bubble`)
	solidWord   = regexp.MustCompile(`^S-[LV]`)
)

// mentions reports whether the file's name, or a label of its first row, matches.
func (p *plan) mentions(word *regexp.Regexp) bool {
	return word.MatchString(p.stem) || slices.ContainsFunc(p.Columns, func(s table.Sketch) bool {
		return s.Role == table.Label && word.MatchString(s.Cells[0])
	})
}

func (p *plan) guessKind() (kind, doubt string) {
	analysis := slices.ContainsFunc(p.Columns, func(s table.Sketch) bool { return s.Phaseless })
	switch {
	case p.has("hE"):
		return "excess-enthalpy", ""
	case p.has("rho"):
		return "liquid-density", ""
	case p.has("a"):
		return "water-activity", ""
	case p.has("xx"):
		return "lle", ""
	case p.has("x") && p.has("w") && p.measured("w")[0].Index > 0:
		return "lle", "w is taken for the second liquid's mole fraction"
	case p.mentions(solidWord):
		return "solid", ""
	case !p.has("T", "P"):
		return "formula", "no header names a temperature or a pressure"
	case p.has("x") && p.has("y") && !analysis && !p.mentions(hydrateWord):
		return "vle", ""
	case !p.has("P") && p.has("x", "w", "m"):
		return "freezing-point", "T and a composition could also be vle or solid"
	case p.mentions(hydrateWord), analysis:
		return "hydrate", ""
	case p.has("x") && (p.mentions(vleWord) || !p.gasOverSolution()):
		return "vle", "T, P and x could also be hydrate"
	case p.has("x", "y", "w", "m"):
		return "hydrate", "T, P and a composition could also be vle"
	case p.mentions(boilingWord):
		return "vapor-pressure", ""
	case len(p.inName) == 1 && !isGas(p.inName[0]):
		return "vapor-pressure", "T and P could also be hydrate"
	}
	return "hydrate", "T and P could also be vapor-pressure"
}

// gasOverSolution reports whether the file is named after a gas, and its x is of something that dissolves in water.
func (p *plan) gasOverSolution() bool {
	return slices.ContainsFunc(p.inName, isGas) && slices.ContainsFunc(p.named("x"), components.MixesWithWater)
}

func isGas(name string) bool {
	return slices.Contains([]string{
		"methane", "ethane", "propane", "n-butane", "isobutane", "ethylene", "propylene", "cyclopropane",
		"carbon-dioxide", "nitrogen", "hydrogen-sulfide", "oxygen", "argon", "krypton", "xenon", "hydrogen",
	}, name)
}

// mixture returns the components in the order that x1, x2 refer to, and whether any came from the file's name.
func (p *plan) mixture(fewest int) (names []string, guessed bool) {
	if p.Components != nil {
		return p.Components, false
	}
	names = p.named("x", "y", "xx", "w", "m")
	for _, s := range p.Columns {
		fewest = max(fewest, s.Index)
	}
	for _, name := range p.inName {
		if len(names) < fewest && !slices.Contains(names, name) {
			names, guessed = append(names, name), true
		}
	}
	for len(names) < fewest {
		names = append(names, unknown+strconv.Itoa(len(names)+1))
	}
	return names, guessed
}
