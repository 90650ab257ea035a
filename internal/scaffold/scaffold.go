// Package scaffold writes a first job for a table, from its headers.
package scaffold

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/table"
	"github.com/thermofit/thermofit/thermo/components"
)

// Job returns a commented job for a table, which it names by tablePath as given. A line marked CHECK
// is a guess that runs; one marked TODO needs what only the user knows. A unit is never guessed.
func Job(tablePath string) (jobText string, err error) {
	content, err := table.Load(tablePath)
	if err != nil {
		return "", err
	}
	outline, err := table.Survey(tablePath, content)
	if err != nil {
		return "", err
	}
	w := &writer{plan: newPlan(tablePath, outline)}
	w.data()
	w.parameters()
	body := w.String()
	w.Reset()
	w.line("title = %s", quote(w.stem))
	if w.fromGasSet() {
		w.line("include = [%q]", gasSet)
	}
	if strings.Contains(body, "# CHECK") {
		w.comment("Lines marked CHECK are guesses.")
	}
	if strings.Contains(body, "# TODO") {
		w.comment("Lines marked TODO need what the table does not say: replace each ?, here and in the parameters.")
	}
	w.comment("`fit check` on this file shows how the table is read; `fit run` fits it.")
	return w.String() + body, nil
}

type writer struct {
	*plan
	strings.Builder
	compounds []string // the mixture, or a hydrate's gas
	promoter  string
}

func (w *writer) line(format string, args ...any) { fmt.Fprintf(w, format+"\n", args...) }

// comment keeps a user's text on its one line.
func (w *writer) comment(format string, args ...any) {
	w.line("# %s", strings.Join(strings.FieldsFunc(fmt.Sprintf(format, args...), unicode.IsControl), " "))
}

func quote(text string) string {
	return job.Quote(strings.ToValidUTF8(text, "?"))
}

func quoteAll(names []string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = quote(name)
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}

var bareKey = regexp.MustCompile(`^[A-Za-z0-9_-]+$`)

func key(name string) string {
	if bareKey.MatchString(name) {
		return name
	}
	return quote(name)
}

func (w *writer) data() {
	w.line("\n[[data]]")
	w.line("file = %s", quote(filepath.ToSlash(w.path)))
	if w.Sheet != "" {
		w.line("sheet = %s  # CHECK: the file also holds", quote(w.Sheet))
		for _, other := range w.Others {
			w.comment("  %s", other)
		}
	}
	if w.Range != "" {
		w.line("range = %q  # CHECK: the first of several tables", w.Range)
	}
	if w.kindDoubt == "" {
		w.line("kind = %q", w.kind)
	} else {
		w.line("kind = %q  # CHECK: %s", w.kind, w.kindDoubt)
	}
	switch w.kind {
	case "formula":
		w.formula()
		return
	case "hydrate":
		w.guests()
	case "vapor-pressure", "liquid-density":
		w.components(1)
	case "water-activity", "freezing-point":
		w.solutes()
	default:
		w.components(2)
	}
	if w.kind == "solid" {
		w.solid()
	}
	w.columns()
	w.constants()
	w.comment(`where = "T > 273.15"  # the rows to use; quantities are SI`)
}

func (w *writer) components(fewest int) {
	names, guessed := w.mixture(fewest)
	w.list(names, guessed)
}

func (w *writer) list(names []string, guessed bool) {
	w.compounds = names
	remark := ""
	switch {
	case slices.ContainsFunc(names, isUnknown):
		remark = "  # TODO: name the compounds"
	case guessed:
		remark = "  # CHECK: from the file's name"
	}
	if remark != "" && slices.ContainsFunc(w.measured("x", "y", "xx", "w", "m"), func(s table.Sketch) bool { return s.Component == "" }) {
		remark += "; the first is that of x or x1"
	}
	w.line("components = %s%s", quoteAll(names), remark)
}

func (w *writer) solutes() {
	isWater := func(name string) bool { return name == components.Water }
	w.inName = slices.DeleteFunc(w.inName, isWater)
	names, guessed := w.mixture(1)
	if len(names) == 1 && isWater(names[0]) {
		names, guessed = w.mixture(2)
	}
	w.list(appendNew(names, components.Water), guessed)
}

func (w *writer) solid() {
	if w.Solid != "" {
		w.line("solid = %s", quote(w.Solid))
		return
	}
	w.line("solid = %q  # TODO: the compound that freezes", unknown)
}

// guests writes the gas and the promoter of a hydrate table.
func (w *writer) guests() {
	mentioned := appendNew(slices.Clone(w.Components), w.inName...)
	w.compounds = w.named("y")
	for _, s := range w.measured("x") {
		if s.Phaseless && !components.MixesWithWater(s.Component) {
			w.compounds = appendNew(w.compounds, s.Component)
		}
	}
	gases := slices.DeleteFunc(slices.Clone(mentioned), func(name string) bool { return !isGas(name) })
	switch {
	case len(w.compounds) > 0:
	case len(gases) == 1:
		w.line("gas = { %s = 1 }  # CHECK: from the file's name; water-free mole fractions", key(gases[0]))
		w.compounds = gases
	default:
		w.line("gas = { %q = 1 }  # TODO: water-free mole fractions, such as { methane = 0.9, ethane = 0.1 }", unknown)
		w.compounds = []string{unknown}
	}
	for _, name := range mentioned {
		if !isGas(name) && name != components.Water && !components.MixesWithWater(name) && !slices.Contains(w.compounds, name) {
			w.line("promoter = %s  # CHECK: from the file's name; an excess liquid", quote(name))
			w.promoter = name
			break
		}
	}
	if slices.ContainsFunc(w.named("x", "w", "m"), components.MixesWithWater) {
		w.comment("promoter = \"NAME\"  # if a solute enters the cages, and does not only lower the water's activity")
	}
	w.comment(`structure = "sII"  # sI, sII or sH; left out, the most stable one`)
}

// columns maps the headers that do not say enough.
func (w *writer) columns() {
	var entries []string
	mark := "CHECK: w is read as the second liquid"
	for _, s := range w.Columns {
		as := ""
		switch {
		case s.LacksUnit:
			as, mark = s.Standard()+" [?]", "TODO: the units, such as K, degC, MPa or bar"
		case w.kind == "lle" && s.Quantity == "w" && s.Index > 0 && !w.has("xx"):
			as = fmt.Sprintf("xx%d", s.Index)
		default:
			continue
		}
		if entry := quote(as) + " = "; !slices.ContainsFunc(entries, func(e string) bool { return strings.HasPrefix(e, entry) }) {
			entries = append(entries, entry+quote(s.Header))
		}
	}
	if len(entries) > 0 {
		w.line("columns = { %s }  # %s", strings.Join(entries, ", "), mark)
	}
}

// constants asks for a condition that the table lacks.
func (w *writer) constants() {
	switch {
	case !w.has("T"):
		w.line(`constants = { "T [K]" = "?" }  # TODO: the table has no temperature`)
	case !w.has("P") && slices.Contains([]string{"vle", "hydrate", "vapor-pressure"}, w.kind):
		w.line(`constants = { "P [kPa]" = "?" }  # TODO: the table has no pressure`)
	}
}

var identifier = regexp.MustCompile(`^[A-Za-z]\w*$`)

// formula proposes a straight line between the first and the last column of numbers.
func (w *writer) formula() {
	var numeric []table.Sketch
	for _, s := range w.Columns {
		if s.Numeric && s.Role != table.Uncertainty {
			numeric = append(numeric, s)
			w.comment("column %d: %s", s.Position, strings.TrimSpace(s.Header+" "+s.Cells[0]+" ..."))
		}
	}
	if len(numeric) < 2 {
		w.line("formula = %q  # TODO: a fit needs two columns of numbers", unknown)
		return
	}
	x, y := numeric[0], numeric[len(numeric)-1]
	if x.Header == "y" || y.Header == "x" {
		x, y = y, x
	}
	if !identifier.MatchString(x.Header) || !identifier.MatchString(y.Header) || x.Header == y.Header {
		w.line("columns = { x = %d, y = %d }  # CHECK: by position; for another kind, write \"T [K]\" = 1 and the like", x.Position, y.Position)
		x.Header, y.Header = "x", "y"
	}
	w.line("formula = \"b1 + b2*%s\"  # CHECK: a straight line", x.Header)
	w.line("predict = %q  # CHECK", y.Header)
}
