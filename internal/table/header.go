package table

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/thermo/components"
)

// heading is what a header says by itself, before the job and the other columns are considered.
type heading struct {
	quantity   string // empty for a label
	component  string // canonical; empty when given by index, or not at all
	index      int    // of the component in the job's list, from 1
	bracketed  bool   // the index was written as in x[0], and counted from 0
	unit       Unit
	hasUnit    bool
	badUnit    string  // stands where a unit would, and is none of this quantity
	power      int     // the column holds 10^power times the quantity
	spread     float64 // an uncertainty for every row, as in "T (±0.1 K)"
	symbolFree bool    // a composition such as "MEG wt%"
	phaseless  bool    // a mole fraction that does not say of which phase, such as "CH4"
	doubtful   bool    // begins as the quantity's header does, and goes on in an unknown way

	uncertainty, expanded, relative bool
}

// symbols gives the quantity by the start of a header, longer spellings first.
var symbols = []struct {
	quantity string
	start    *regexp.Regexp
}{
	{"T", regexp.MustCompile(`^(?i:(?:(?:equilibrium|dissociation|freezing|boiling|melting|hydrate|formation)[ _])*(?:temperatur[ea]?|température|температура|temp\.?)|(?:freezing|boiling|melting)[ _]point|t|т|θ)`)},
	{"P", regexp.MustCompile(`^(?i:(?:(?:equilibrium|dissociation|vapou?r|saturation|total|absolute|bubble|hydrate|formation)[ _])*(?:pressure|pression|presi[oó]n|druck|давление|press?\.?)|p|р)`)},
	{"hE", regexp.MustCompile(`^(?i:excess[ _](?:molar[ _])?enthalpy|(?:heat|enthalpy)[ _]of[ _]mixing|h_?m?[_^ ]?e(?:xcess|x)?(?:_?m)?)`)},
	{"rho", regexp.MustCompile(`^(?i:(?:liquid[ _]|mass[ _])?(?:density|dichte|rho|ρ)(?:_?l)?)`)},
	{"x", regexp.MustCompile(`^(?i:liquid[ _](?:phase[ _])?mol(?:e|ar)?[ _]fraction)`)},
	{"y", regexp.MustCompile(`^(?i:(?:vapou?r|gas)[ _](?:phase[ _])?mol(?:e|ar)?[ _]fraction|y)`)},
	{"xx", regexp.MustCompile(`^(?i:xx)`)},
	{"x", regexp.MustCompile(`^(?i:x)`)},
	{"a", regexp.MustCompile(`^(?i:activity)|^a`)},
	{"w", regexp.MustCompile(`^(?i:w)`)},
	{"m", regexp.MustCompile(`^(?i:molality)|^m`)},
}

var (
	uncertaintyOf    = regexp.MustCompile(`^(?:([uU])_?([rc])?|(?i:sigma|σ|sd|std|stdev|uncertainty(?: of| in)?|unc))(?:[ _]+(.+)| ?\((.+?\)?)\)(.*))$|^([uUσ])([TPp]\b.*)$`)
	leadingScale     = regexp.MustCompile(`^(?:10\^(-?\d{1,2})|1(0{2,6}))[ ·*×]*(\pL.*)$`)
	measuredWord     = regexp.MustCompile(`(?i)(?:^|[ _,^(]+)(?:exp|expt|exptl|experimental|meas|measured|obs|observed|eq|equil|diss|sat|vap|tot|total|abs|out)\.?(?:\)|$|([ _]))`)
	derivedWord      = regexp.MustCompile(`(?i)(?:^|[^a-z]|^[tpxy])(?:calc?|calcd|calculated|model|pred|predicted|fit|fitted|dev|deviation|residual)(?:$|[^a-z])`)
	capitalSymbol    = regexp.MustCompile(`^M .*(?i:mol/kg)|^A (?i:water|h2o)$`)
	calories         = regexp.MustCompile(`(?i)cal[ /·.]*mol`)
	uncertaintyAfter = regexp.MustCompile(`^(.+?)[ _](?i:uncertainty|unc|sd|std|sigma)\b(.*)$`)
	spreadInHeader   = regexp.MustCompile(`^(.+?) ?± ?(\d*\.?\d+) ?([^%\d,.]*)$`)
	componentAt      = regexp.MustCompile(`^(?:(\d)|\((\d)\)|\[(\d)\])$`)
	waterActivity    = regexp.MustCompile(`^(?i:a_?w|water[ _]activity)(?: ?[\[(/] ?[-1][\])]?)?$`)
	formulaLike      = regexp.MustCompile(`^(?:(?:n|i|iso|neo|c)-?)?(?:C\d+\+?|(?i:but|pent|hex|hept|oct)anes(?: ?\+| plus)?|(?:[CHNOSF]\d*|Cl\d*|Br\d*){2,})$`)
)

// parseHeader reads a header such as "p / MPa", "x_CH4", "wt% MEG" or "U(P) [%]".
func parseHeader(header string) heading {
	if len(header) > maxHeaderLength {
		return heading{}
	}
	s := fold(header)
	if isDerived(s) {
		return heading{}
	}
	if m := uncertaintyOf.FindStringSubmatch(s); m != nil {
		return parseUncertainty(m[3]+m[4]+m[5]+m[7], m[1]+m[6] == "U", m[2] == "r")
	}
	if m := uncertaintyAfter.FindStringSubmatch(s); m != nil {
		return parseUncertainty(m[1]+m[2], false, false)
	}
	if m := spreadInHeader.FindStringSubmatch(s); m != nil {
		h := parseMeasured(m[1] + m[3])
		h.spread, _ = strconv.ParseFloat(m[2], 64)
		return h
	}
	m := leadingScale.FindStringSubmatch(s)
	if m == nil {
		return parseMeasured(s)
	}
	h := parseMeasured(m[3])
	h.power, _ = strconv.Atoi(m[1])
	h.power += len(m[2])
	return h
}

// isDerived recognises the header of calculated values, which must never pass for measured ones.
func isDerived(header string) bool {
	return derivedWord.MatchString(calories.ReplaceAllString(header, ""))
}

func parseUncertainty(of string, expanded, relative bool) heading {
	for _, cut := range unitCuts(of) {
		if key := unitKey(cut.unit); key == "%" || key == "percent" {
			h := parseMeasured(cut.name)
			h.unit, h.hasUnit = Unit{Name: "%", Factor: 0.01}, true
			h.uncertainty, h.expanded, h.relative = true, expanded, true
			return h
		}
	}
	h := parseMeasured(of)
	h.uncertainty, h.expanded = true, expanded
	if h.relative = relative || h.unit.Name == "%"; relative && !h.hasUnit {
		h.unit, h.hasUnit = plain, true
	}
	return h
}

func parseMeasured(s string) heading {
	if waterActivity.MatchString(s) {
		return heading{quantity: "a", component: "water"}
	}
	s = strings.TrimPrefix(s, "out_") // Clapeyron.jl marks a table's measured outputs so
	if capitalSymbol.MatchString(s) {
		s = strings.ToLower(s[:1]) + s[1:]
	}
	if h, ok := parseNamedAmount(s); ok {
		return h
	}
	var doubt heading
	for _, symbol := range symbols {
		start := symbol.start.FindString(s)
		if start == "" {
			continue
		}
		h := parseAfterSymbol(symbol.quantity, s[len(start):])
		if (start == "t" || start == "m" || start == "a" || start == "W") && h.badUnit != "" && !isUnit(h.badUnit) && otherUnit.MatchString(h.badUnit) {
			return heading{} // a time, a mass or a length
		}
		if h.quantity != "" && !h.doubtful {
			return h
		}
		if doubt.quantity == "" {
			doubt = h
		}
	}
	return doubt
}

var otherUnit = regexp.MustCompile(`^(?i:m?s|sec|min|h|hr|hours?|d|days?|[mk]?g|[nmc]?m|Å)$`)

// cut is one way to divide a header into a name and a unit.
type cut struct {
	name, unit string
	marked     bool // by brackets or a slash, so that an unknown unit is a fault
}

// unitCuts lists the ways to cut a unit from the end of s, the longest unit first.
func unitCuts(s string) []cut {
	var cuts []cut
	for i, c := range s {
		name, rest := s[:i], strings.TrimSpace(s[i+len(string(c)):])
		switch {
		case isOpen(name):
		case c == '[' && strings.HasSuffix(rest, "]"), c == '(' && strings.HasSuffix(rest, ")"), c == '{' && strings.HasSuffix(rest, "}"):
			cuts = append(cuts, cut{strings.TrimRight(name, " /,_"), strings.TrimSpace(rest[:len(rest)-1]), true})
		case c == '/':
			cuts = append(cuts, cut{strings.TrimSpace(name), rest, true})
		case (c == ' ' || c == '_' || c == ',') && rest != "" && !strings.ContainsAny(rest[:1], "[(") && (!isDigit(rest[0]) || len(rest) > 1):
			cuts = append(cuts, cut{name, strings.TrimPrefix(rest, "in "), false})
		case c == '°' || c == '%':
			cuts = append(cuts, cut{name, s[i:], false})
		}
	}
	return cuts
}

// isOpen reports whether s ends inside brackets.
func isOpen(s string) bool {
	return strings.Count(s, "[")+strings.Count(s, "(") > strings.Count(s, "]")+strings.Count(s, ")")
}

// parseAfterSymbol reads what follows a quantity's symbol: a component, a unit, both or nothing.
func parseAfterSymbol(quantity, rest string) heading {
	h := heading{quantity: quantity}
	if h.name(rest, false) {
		return h
	}
	cuts := unitCuts(rest)
	for _, c := range cuts {
		if unit, ok := ParseUnit(quantity, c.unit); ok {
			h.unit, h.hasUnit = unit, true
			if !h.name(c.name, true) {
				return unknownAfterSymbol(quantity, c.name)
			}
			return h
		}
	}
	for _, c := range cuts { // "x MEG [wt%]" is by mass, whatever its symbol
		if stated, ok := amountIn(c.unit); ok && quantity == "x" && stated.quantity == "w" && stated.name(c.name, true) {
			return stated
		}
	}
	for _, c := range cuts {
		if (c.marked || isUnit(c.unit) && len(c.unit) > 1) && !strings.ContainsAny(c.name, "[/") && h.name(c.name, true) {
			h.badUnit = c.unit
			return h
		}
	}
	if h.name(rest, true) {
		return h
	}
	return unknownAfterSymbol(quantity, rest)
}

func unknownAfterSymbol(quantity, rest string) heading {
	if rest != "" && (isDigit(rest[0]) || strings.Contains(" _[(/,'*.-", rest[:1])) {
		return heading{quantity: quantity, doubtful: true}
	}
	return heading{} // another word with the same first letters
}

var joinedQualifier = regexp.MustCompile(`^(?i:exp|eq|sat|vap|obs|meas)$`)

// name takes in the text between a symbol and its unit, and reports whether it makes sense.
// A component outside the built-in table must be set off from the symbol, and be allowed.
func (h *heading) name(text string, allowUnknown bool) bool {
	apart := text != "" && strings.Contains(" _(", text[:1])
	text = strings.Trim(measuredWord.ReplaceAllString(text, "$1"), " _,")
	if text == "" || joinedQualifier.MatchString(text) {
		return true
	}
	if !hasComponent(h.quantity) {
		return false
	}
	if m := componentAt.FindStringSubmatch(text); m != nil {
		h.index, _ = strconv.Atoi(m[1] + m[2] + m[3])
		if h.bracketed = m[3] != ""; h.bracketed {
			h.index++
		}
		return h.index > 0
	}
	if last := len(text) - 1; last > 0 && (text[0] == '(' && text[last] == ')' || text[0] == '[' && text[last] == ']') {
		text = text[1:last]
	}
	text = strings.TrimPrefix(text, "of ")
	if spaced := strings.ReplaceAll(text, "_", " "); components.Known(spaced) && (apart || !allLower(text) || len(text) > 4) {
		h.component = components.Canonical(spaced)
		return true
	}
	if allowUnknown && apart && !strings.ContainsAny(text, "[]/%*×^=") {
		h.component = components.Canonical(text)
		return true
	}
	return false
}

func allLower(s string) bool { return s == strings.ToLower(s) }

// parseNamedAmount reads a composition that has no symbol: "CH4", "CO2 [mol%]", "wt% MEG", "NaCl (mol/kg)".
func parseNamedAmount(s string) (heading, bool) {
	if len(s) > 1 && components.Known(s) {
		return heading{quantity: "x", component: components.Canonical(s), phaseless: true}, !strings.EqualFold(s, "no") && s != "HE" && s != "hE"
	}
	cuts := append(unitCuts(s), cut{unit: s})
	for i := len(s) - 1; i > 0; i-- {
		if s[i] == ' ' || s[i] == '_' || s[i-1] == '%' {
			cuts = append(cuts, cut{name: strings.TrimPrefix(strings.Trim(s[i:], " _()"), "of "), unit: s[:i]})
		}
	}
	for _, c := range cuts {
		h, ok := amountIn(c.unit)
		name := strings.Trim(c.name, " _,")
		if !ok || startsWithSymbol.MatchString(name) {
			continue
		}
		known := components.Known(name)
		if name == "" && h.phaseless || !known && (h.phaseless && !formulaLike.MatchString(name) || vagueName.MatchString(name)) {
			continue
		}
		if m := componentAt.FindStringSubmatch(name); m != nil && m[3] == "" {
			h.index, _ = strconv.Atoi(m[1] + m[2])
		} else if name != "" {
			h.component = components.Canonical(name)
		}
		h.symbolFree = true
		return h, true
	}
	return heading{}, false
}

var (
	startsWithSymbol = regexp.MustCompile(`^(?i:xx|[xywm]|molality)(?:$|[ _(\d])|^(?:xx|[xywm])[A-Z]`)
	vagueName        = regexp.MustCompile(`(?i)conc|inhibitor|salt|salinity|solute|promoter|additive|content|purity|[\[\]/%]`)
)

// amountIn finds the measure of composition that a unit implies.
func amountIn(name string) (heading, bool) {
	name = strings.Trim(name, "[]")
	mole, byMole := ParseUnit("x", name)
	mass, byMass := ParseUnit("w", name)
	molality, molal := ParseUnit("m", name)
	switch {
	case name == "" || isDigit(name[0]):
		return heading{}, false
	case byMole:
		return heading{quantity: "x", unit: mole, hasUnit: true, phaseless: true}, true
	case byMass:
		return heading{quantity: "w", unit: mass, hasUnit: true}, true
	}
	return heading{quantity: "m", unit: molality, hasUnit: true}, molal
}

// Standard returns the column's header in the standard form, such as "x methane" or "P [MPa]".
func (c Column) Standard() string {
	name := c.Quantity
	if c.Role == Uncertainty {
		name = "u " + name
		if c.Expanded {
			name = "U " + c.Quantity
		}
	}
	if c.Component != "" {
		name += " " + c.Component
	}
	if c.Unit.Name != "" {
		name += " [" + c.Unit.Name + "]"
	}
	return name
}
