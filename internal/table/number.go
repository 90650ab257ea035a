package table

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

var (
	superscriptPower = regexp.MustCompile(`10([⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)`)
	// Look-alikes go first: NFKC would turn º into o and ˚ into a space.
	lookAlikes = strings.NewReplacer("º", "°", "˚", "°", "◦", "°", "−", "-", "⁻", "-", "–", "-", "—", "-", "‐", "-", "‑", "-", "‒", "-",
		"⋅", "·", "∙", "·", "•", "·", "∕", "/", "’", "'", "°С", "°C", "\u200b", "", "\u00ad", "", "\u200e", "", "\u200f", "", "\u2060", "")
)

// fold writes typographic forms plainly, and white space as single spaces.
func fold(s string) string {
	if strings.IndexFunc(s, func(r rune) bool { return r <= ' ' || r > unicode.MaxASCII }) < 0 {
		return s
	}
	s = superscriptPower.ReplaceAllString(strings.ToValidUTF8(s, "?"), "10^$1")
	return strings.Join(strings.Fields(norm.NFKC.String(lookAlikes.Replace(s))), " ")
}

func isMissing(cell string) bool {
	if cell == "" {
		return true
	}
	if len(cell) > 9 || isDigit(cell[len(cell)-1]) {
		return false
	}
	switch strings.ToLower(fold(cell)) {
	case "", "-", "--", "---", ".", "..", "...", "?", "*", "/", "na", "n/a", "n.a.", "n.a", "#n/a", "#nv", "<na>", "nan",
		"null", "(null)", `\n`, "none", "nil", "nd", "n.d.", "n/d", "missing":
		return true
	}
	return false
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

// number is the content of a cell.
type number struct {
	value float64
	sigma float64 // NaN unless the cell states it
	text  string  // as Go parses it, with the file's digits
}

const longestNumber = 100

// parseNumber reads a cell whose decimal mark is '.' or ','. The other mark may group thousands.
func parseNumber(cell string, mark byte) (number, bool) {
	if cell == "" || len(cell) > longestNumber || cell[0] >= 'A' && cell[0] <= 'z' {
		return number{}, false
	}
	if mark == '.' && strings.Trim(cell, "0123456789.-eE") == "" {
		value, err := strconv.ParseFloat(cell, 64)
		return number{value, math.NaN(), cell}, err == nil
	}
	cell = strings.TrimPrefix(fold(cell), "'") // a spreadsheet's mark for a number kept as text
	if !startsAsNumber(cell) {
		return number{}, false
	}
	for _, sign := range []string{"±", "+/-", "+-"} {
		if value, spread, found := strings.Cut(cell, sign); found {
			return parsePlusMinus(value, spread, mark)
		}
	}
	if open := strings.IndexByte(cell, '('); open > 0 {
		return parseConcise(cell[:open], cell[open+1:], mark)
	}
	return parseBare(cell, mark)
}

func startsAsNumber(cell string) bool {
	cell = strings.TrimLeft(cell, "+-., ")
	return cell != "" && isDigit(cell[0])
}

// parsePlusMinus reads the two sides of "274.1 ± 0.2" or "2.65 ± 1%".
func parsePlusMinus(value, spread string, mark byte) (number, bool) {
	spread, relative := strings.CutSuffix(spread, "%")
	n, ok := parseBare(value, mark)
	u, known := parseBare(spread, mark)
	if n.sigma = u.value; relative {
		n.sigma *= math.Abs(n.value) / 100
	}
	// In "1.2 ± 0.1e-3" the power may be meant for both.
	shared := strings.Contains(u.text, "e") && !strings.Contains(n.text, "e") && math.Abs(n.value) > 1e3*u.value
	return n, ok && known && u.value >= 0 && !shared
}

// parseConcise reads "274.1(2)", "274.1(0.2)" or "1.23(4)e-3", cut at its opening bracket.
func parseConcise(value, rest string, mark byte) (number, bool) {
	spread, power, closed := strings.Cut(rest, ")")
	n, ok := parseBare(strings.TrimSpace(value)+power, mark)
	u, known := parseBare(spread+power, mark)
	if n.sigma = u.value; strings.Trim(spread, "0123456789") == "" {
		digits, _ := strconv.ParseFloat(spread, 64)
		n.sigma = digits * lastPlace(n.text)
	}
	return n, closed && ok && known && u.value >= 0
}

var powerOfTen = regexp.MustCompile(`^ ?(?:[eEdD] ?|[×xX*·] ?10(?:\^|\*\*))([-+]?\d{1,3})$|^ ?[×xX*·] ?10(-\d{1,3})$`)

// parseBare reads a number that states no uncertainty.
func parseBare(s string, mark byte) (number, bool) {
	s = strings.TrimSpace(s)
	sign := ""
	if s != "" && (s[0] == '-' || s[0] == '+') {
		sign, s = strings.TrimPrefix(s[:1], "+"), strings.TrimSpace(s[1:])
	}
	power := strings.TrimLeft(s, "0123456789.,' ")
	whole, fraction, marked := strings.Cut(strings.TrimSpace(s[:len(s)-len(power)]), string(rune(mark)))
	grouped := whole
	whole, ok := ungroup(whole)
	if !ok || power != "" && whole != grouped || whole+fraction == "" || strings.ContainsAny(fraction, ".,' ") {
		return number{}, false
	}
	text := sign + whole
	if marked {
		text += "." + fraction
	}
	if power != "" {
		m := powerOfTen.FindStringSubmatch(power)
		if m == nil {
			return number{}, false
		}
		text += "e" + m[1] + m[2]
	}
	value, err := strconv.ParseFloat(text, 64)
	return number{value, math.NaN(), text}, err == nil
}

// ungroup removes the marks between thousands, which must stand every three digits.
func ungroup(whole string) (string, bool) {
	first := strings.IndexAny(whole, ".,' ")
	if first < 0 {
		return whole, true
	}
	groups := strings.Split(whole, whole[first:first+1])
	for _, group := range groups[1:] {
		if len(group) != 3 || strings.ContainsAny(group, ".,' ") {
			return "", false
		}
	}
	return strings.Join(groups, ""), first >= 1 && first <= 3 && whole[0] != '0'
}

// lastPlace is the value of one unit in the last digit of a number's text.
func lastPlace(text string) float64 {
	digits, exponent, _ := strings.Cut(strings.ToLower(text), "e")
	power, _ := strconv.Atoi(exponent)
	_, fraction, _ := strings.Cut(digits, ".")
	return math.Pow10(power - len(fraction))
}

// isNumber reports whether a cell is a number under either decimal mark.
func isNumber(cell string) bool {
	if _, ok := parseNumber(cell, '.'); ok {
		return true
	}
	_, ok := parseNumber(cell, ',')
	return ok
}

var numberWithUnit = regexp.MustCompile(`^([-+]?[\d.,]*\d\.?(?:[eE][-+]?\d+)?(?: ?± ?[\d.,]+)?) ?([\pL%°].*)$`)

// cutUnit splits "5 MPa". A cell that is not a number followed by a word comes back whole.
func cutUnit(cell string) (digits, unit string) {
	if cell == "" || len(cell) > longestNumber || cell[0] >= 'A' && cell[0] <= 'z' || isNumber(cell) {
		return cell, ""
	}
	if m := numberWithUnit.FindStringSubmatch(fold(cell)); m != nil {
		return m[1], m[2]
	}
	return cell, ""
}

// isValue reports whether a cell is a number, alone or with a unit.
func isValue(cell string) bool {
	if isNumber(cell) {
		return true
	}
	_, unit := cutUnit(cell)
	return unit != "" && isUnit(unit)
}

var quantities = []string{"T", "P", "x", "y", "xx", "w", "m", "a", "hE", "rho"}

func isUnit(name string) bool {
	name = fold(name)
	for _, quantity := range quantities {
		if _, ok := ParseUnit(quantity, name); ok {
			return true
		}
	}
	return false
}
