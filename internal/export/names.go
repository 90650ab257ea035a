package export

import (
	_ "embed"
	"encoding/csv"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/sheet"
	"github.com/thermofit/thermofit/thermo/components"
	"github.com/thermofit/thermofit/thermo/params"
)

//go:embed names.csv
var namesText string

// toolNames holds the tools' spellings by format and canonical name.
var toolNames = sync.OnceValue(func() map[[2]string]string {
	reader := csv.NewReader(strings.NewReader(namesText))
	reader.Comment = '#'
	rows, err := reader.ReadAll()
	if err != nil {
		panic("export: names.csv: " + err.Error())
	}
	names := map[[2]string]string{}
	for _, row := range rows[1:] {
		for i, format := range rows[0] {
			names[[2]string{format, row[0]}] = row[i]
		}
	}
	return names
})

// components lists those of the parts that the set still has.
func (s *set) components() []string {
	names := append(s.fluidNames(), s.liquids...)
	for _, v := range s.vapors {
		names = append(names, v.name)
	}
	for _, c := range s.cages {
		names = append(names, c.guest)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// checkNames makes the keys of the user's names canonical.
func (w *writer) checkNames() error {
	known, canonical := w.components(), map[string]string{}
	for _, ours := range slices.Sorted(maps.Keys(w.options.Names)) {
		name, theirs := components.Canonical(ours), w.options.Names[ours]
		switch {
		case w.format.name == nil:
			return refuse("%s does not take other names for components", w.format.tool).Fix("leave out --name")
		case !slices.Contains(known, name):
			return refuse("--name %s: the set has no such component; did you mean %q?", ours, fault.Nearest(name, known)).Fix("it has %s", strings.Join(known, ", "))
		case canonical[name] != "" || strings.TrimSpace(theirs) == "" || strings.ContainsFunc(theirs, unicode.IsControl):
			return refuse("--name %s: expected one name, on one line", ours).Fix("write it as --name NAME=THEIRS")
		}
		canonical[name] = theirs
	}
	w.options.Names = canonical
	return nil
}

// naming returns a target's name for a component, given the user's choice or "".
type naming func(w *writer, name, chosen string) (string, error)

// nameComponents finds the target's name of each component.
func (w *writer) nameComponents() error {
	w.names = map[string]string{}
	if w.format.name == nil {
		return nil
	}
	owners := map[string]string{}
	for _, name := range w.components() {
		theirs, err := w.format.name(w, name, w.options.Names[name])
		if err != nil {
			return err
		}
		if other := owners[strings.ToLower(theirs)]; other != "" {
			return refuse("%s and %s would both be %q in %s", other, name, theirs, w.format.tool).Fix("tell them apart with --name NAME=THEIRS")
		}
		w.names[name], owners[strings.ToLower(theirs)] = theirs, name
	}
	return nil
}

// theirs returns the target's names of some components.
func (w *writer) theirs(names ...string) []string {
	mapped := make([]string, len(names))
	for i, name := range names {
		mapped[i] = w.names[name]
	}
	return mapped
}

// byName is the naming of a tool with a database of its own.
func byName(w *writer, name, chosen string) (string, error) {
	if chosen != "" {
		return chosen, nil
	}
	if listed := toolNames()[[2]string{w.Format, name}]; listed != "" {
		return listed, nil
	}
	w.warn("%q is a guess at what %s calls that compound, and must match exactly: set it with --name %s", name, w.format.tool, quote(name+"=THEIRS"))
	return name, nil
}

// byCell is byName for a tool that reads CSV, where no name may pass for a spreadsheet's formula.
func byCell(w *writer, name, chosen string) (string, error) {
	theirs, err := byName(w, name, chosen)
	return sheet.Text(theirs), err
}

// byCAS is the naming of a tool that goes by registry numbers.
func byCAS(w *writer, name, chosen string) (string, error) {
	if chosen == "" {
		chosen = w.cas(name)
	}
	if validCAS(chosen) {
		return chosen, nil
	}
	problem := name + " has none"
	if chosen != "" {
		problem = quote(chosen) + " for " + name + " is not one: its form or its check digit is wrong"
	}
	return "", refuse("%s finds compounds by CAS number, and %s", w.format.tool, problem).
		Fix("add --name %s, or set %s in the job", quote(name+"=NUMBER"), params.Quote(params.Path("component", name, "cas")))
}

func (s *set) cas(name string) string {
	if p := s.given("component", name, "cas"); p != nil && p.Setting != nil {
		return p.Setting.Text
	}
	return components.CAS(name)
}

var casForm = regexp.MustCompile(`^[1-9][0-9]{1,6}-[0-9]{2}-[0-9]$`)

// validCAS checks the last digit, which is the sum of the others weighted by their place from the right.
func validCAS(number string) bool {
	if !casForm.MatchString(number) {
		return false
	}
	digits, sum := strings.ReplaceAll(number, "-", ""), 0
	for i, digit := range digits {
		sum += (len(digits) - 1 - i) * int(digit-'0')
	}
	return sum%10 == int(digits[len(digits)-1]-'0')
}
