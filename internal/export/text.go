package export

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/thermofit/thermofit/internal/summary"
	"github.com/thermofit/thermofit/thermo/params"
)

// number writes a value at full precision, with a decimal point or an exponent.
func number(value float64) string {
	if value == 0 {
		return "0.0"
	}
	text := strconv.FormatFloat(value, 'g', -1, 64)
	if size := math.Abs(value); size >= 1 && size < 1e15 {
		text = strconv.FormatFloat(value, 'f', -1, 64)
	}
	if !strings.ContainsAny(text, ".e") {
		text += ".0"
	}
	return text
}

func numbers(values ...float64) []string { return each(values, number) }

func each[T any](items []T, text func(T) string) []string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return texts
}

// list writes a list for Python or Julia.
func list(items []string) string { return "[" + strings.Join(items, ", ") + "]" }

// quote writes a string for Python or Java.
func quote(text string) string {
	var b strings.Builder
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			b.WriteString(`\` + string(r))
		case unicode.IsControl(r):
			fmt.Fprintf(&b, `\%03o`, r)
		default:
			b.WriteRune(r)
		}
	}
	return `"` + b.String() + `"`
}

// oneLine makes a text fit for a comment.
func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
}

// origin says in one line where an export comes from.
func (w *writer) origin() string {
	text := "thermofit " + w.run.Result.Version
	if title := w.run.Job.Title; title != "" {
		text += ": " + title
	}
	if group := summary.GroupName(w.fit); group != "" {
		text += ", " + w.run.Job.Each + " " + group
	}
	return oneLine(text + " (" + Kelvins(w.span()) + " K)")
}

// Kelvins writes a span of temperature, or a single one, without its unit.
func Kelvins(span params.Range) string {
	if span.Min == span.Max {
		return fmt.Sprintf("%.6g", span.Min)
	}
	return fmt.Sprintf("%.6g to %.6g", span.Min, span.Max)
}

// sample returns a temperature and an equimolar composition, for a load line.
func (w *writer) sample(components int) (T, x string) {
	return fmt.Sprintf("%.2f", middle(w.span())), fmt.Sprintf("[1/%d] * %[1]d", components)
}

// tidy rounds away what a change of unit has left in the last digits.
func tidy(value float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', 14, 64), 64) // it was just formatted
	return rounded
}
