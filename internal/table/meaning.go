package table

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/thermo/components"
)

func isKnown(component string) bool { return component != "" && components.Known(component) }

// resolve settles each column's quantity, component and unit, now that its cells are known.
func (r *reader) resolve(fields []*field) error {
	if r.opt.Kind == formulaKind {
		return r.resolveFormula(fields)
	}
	r.inferHeadings(fields)
	for _, mapped := range []bool{true, false} { // the job's choices first, since they displace others
		for _, f := range fields {
			if f.mapped != mapped {
				continue
			}
			if err := r.resolveField(f, fields); err != nil {
				return err
			}
		}
	}
	if !slices.ContainsFunc(fields, func(f *field) bool { return f.Role == Measured }) {
		problem := "no header names a quantity"
		if r.header.line == 0 {
			problem = "the table has no header"
		}
		return fault.At(r.File, max(r.header.line, r.Lines[0]-1), "%s", problem).
			Fix(`Write headers such as T [K] and P [MPa], or say in the job's [[data]] what the columns hold, as in` + "\n" +
				`columns = { "T [K]" = 1, "P [MPa]" = 2 }`)
	}
	return r.checkSecondLiquid(fields)
}

// inferHeadings reads the headers that have a meaning only beside the others: a formula in a gas
// analysis, a ± after a quantity, and a unit that stands for its quantity.
func (r *reader) inferHeadings(fields []*field) {
	has := func(is func(heading) bool) bool {
		return slices.ContainsFunc(fields, func(f *field) bool { return f.Role == Measured && is(f.heading) })
	}
	analysis := has(func(h heading) bool { return h.phaseless })
	for j, f := range fields {
		if f.Role != Label || f.mapped || !slices.ContainsFunc(f.Cells, isNumber) {
			continue
		}
		name := bareUnit(f.Header)
		if (name == "±" || name == "+/-") && j > 0 && fields[j-1].Role == Measured && !fields[j-1].heading.phaseless {
			f.Role, f.heading = Uncertainty, fields[j-1].heading
		}
		if analysis && formulaLike.MatchString(name) && name != "NO" {
			f.Role, f.heading = Measured, heading{quantity: "x", component: components.Canonical(name), phaseless: true}
		}
		for _, quantity := range []string{"T", "P"} {
			unit, ok := ParseUnit(quantity, name)
			if ok && (len(name) > 2 || name == "K" || name == "Pa") && !has(func(h heading) bool { return h.quantity == quantity }) {
				f.Role, f.heading = Measured, heading{quantity: quantity, unit: unit, hasUnit: true}
				r.note("column %q is read as %s, by its unit", f.Header, quantity)
			}
		}
	}
}

func (r *reader) resolveField(f *field, fields []*field) error {
	if f.Role == Label {
		return r.checkLabel(f)
	}
	h := &f.heading
	empty := !slices.ContainsFunc(f.Cells, func(cell string) bool { return !isMissing(cell) })
	vague := h.phaseless || h.index > 0 && empty || !h.hasUnit && !isKnown(h.component) && h.index == 0
	if !f.mapped && vague && !slices.ContainsFunc(f.Cells, isValue) && (empty || h.phaseless || hasComponent(h.quantity)) {
		f.demote(f.Header)
		return nil
	}
	f.Quantity = h.quantity
	displaced := func(sameComponent bool) bool {
		return !f.mapped && slices.ContainsFunc(fields, func(g *field) bool {
			return g.mapped && g.Role == f.Role && g.Quantity == f.Quantity && (!sameComponent || g.Component == f.Component)
		})
	}
	err := r.resolveComponent(f, fields)
	if displaced(err == nil) {
		r.note("column %q is not used: the job takes %s from another", f.Header, f.Quantity)
		f.demote(f.Header)
		return nil
	}
	if err != nil {
		return err
	}
	return r.resolveUnit(f)
}

// solute matches the canonical names of compounds that stay in the water of a hydrate experiment.
var solute = regexp.MustCompile(`(?:ol|one|water|ide|ate|furan|pyran|oxane|oxolane|amine|acid|urea)$`)

func isGas(component string) bool {
	return !solute.MatchString(component) || strings.HasSuffix(component, "oxide") || strings.HasSuffix(component, "sulfide") ||
		strings.HasSuffix(component, "fluoride")
}

func (r *reader) resolveComponent(f *field, fields []*field) error {
	h, listed := f.heading, r.opt.Components
	f.Component = h.component
	switch {
	case h.phaseless && r.opt.Kind != "" && r.opt.Kind != "hydrate" && !(h.hasUnit && oneLiquid[r.opt.Kind]):
		return r.ambiguous(f, "does not say which phase it describes", "x "+h.component+bracket(h.unit), "y "+h.component+bracket(h.unit))
	case h.phaseless && isGas(h.component) && !oneLiquid[r.opt.Kind]:
		f.Quantity = "y"
	case h.phaseless && !strings.Contains(strings.ToLower(f.Header), "mol"):
		return r.ambiguous(f, "does not say whether it is by mass or by mole", "w "+h.component+bracket(h.unit), "x "+h.component+bracket(h.unit))
	case h.symbolFree && !h.phaseless && r.opt.Kind == "hydrate" && isKnown(h.component) && isGas(h.component):
		return r.ambiguous(f, "is not by mole, so it cannot describe the gas", "w "+h.component+bracket(h.unit))
	case !hasComponent(h.quantity) || h.component != "" || h.uncertainty && h.index == 0:
	case h.quantity == "a" && h.index == 0 && r.opt.Kind == "water-activity":
		f.Component = "water"
	case h.bracketed && !slices.ContainsFunc(fields, func(g *field) bool { return g.heading.bracketed && g.heading.index == 1 }):
		return r.ambiguous(f, "may count the components from 0 or from 1", f.Quantity+" NAME")
	case h.index > len(listed) || len(listed) == 0 || h.index == 0 && len(listed) > 2:
		return fault.At(r.File, r.header.line, "column %q does not name its component, and the job lists %d", f.title(), len(listed)).
			Fix("In the job's [[data]], list them in the table's order, as in components = [\"ethanol\", \"water\"],\nor write %s",
				r.mapping(f, f.Quantity+" NAME"+bracket(h.unit)))
	default:
		f.Component = components.Canonical(listed[max(h.index, 1)-1])
		if h.index == 0 && f.Component == "water" && len(listed) == 2 && (h.quantity == "m" || h.quantity == "w") {
			return r.ambiguous(f, "does not name its component", f.Quantity+" "+listed[1]+bracket(h.unit))
		}
	}
	return nil
}

// oneLiquid has the kinds whose only composition is that of a liquid.
var oneLiquid = map[string]bool{"water-activity": true, "freezing-point": true, "excess-enthalpy": true}

func bracket(u Unit) string {
	if u.Name == "" {
		return ""
	}
	return " [" + u.Name + "]"
}

func (r *reader) resolveUnit(f *field) error {
	h := &f.heading
	if r.codePage && strings.ContainsFunc(h.badUnit, func(c rune) bool { return c > unicode.MaxASCII }) {
		return fault.At(r.File, r.header.line, "the file is not Unicode, and the header %q makes no sense in windows-1252", f.Header).
			Fix(`Save it as UTF-8, or name its code page in the job's [[data]], as in encoding = "gbk".`)
	}
	if h.badUnit != "" {
		return fault.At(r.File, r.header.line, "%q in the header %q is not a unit of %s", h.badUnit, f.Header, f.Quantity).
			Fix("Use one of %s, in the header or in the job's [[data]]:\n%s", unitNames(f.Quantity), r.mapping(f, f.exampleHeader()))
	}
	if err := r.takeCellUnits(f); err != nil {
		return err
	}
	if !h.hasUnit && needsUnit(f.Quantity) {
		return fault.At(r.File, r.header.line, "column %q has no unit", f.title()).
			Fix("Add one of %s to the header, or to the job's [[data]]:\n%s", unitNames(f.Quantity), r.mapping(f, f.exampleHeader()))
	}
	if h.hasUnit {
		f.Unit = h.unit
	}
	if f.Unit = f.Unit.scaled(-h.power); f.Role == Uncertainty {
		f.Unit.Offset = 0
	} else if f.Quantity == "P" && f.Unit.Offset != 0 {
		r.note("column %q is a gauge pressure: %g Pa is added", f.title(), f.Unit.Offset)
	}
	return nil
}

func (f *field) title() string {
	if f.Header == "" {
		return strconv.Itoa(f.position)
	}
	return f.Header
}

func (f *field) exampleHeader() string {
	c := f.Column
	c.Unit.Name = "UNIT" // not a real one, which would be copied unread
	return c.Standard()
}

// mapping returns the line of a job that gives a column a meaning.
func (r *reader) mapping(f *field, as string) string {
	return "columns = { " + f.entry(as) + " }"
}

func (f *field) entry(as string) string {
	if f.Header == "" {
		return fmt.Sprintf("%q = %d", as, f.position)
	}
	return fmt.Sprintf("%q = %q", as, f.Header)
}

func (r *reader) ambiguous(f *field, why string, meanings ...string) error {
	for i, as := range meanings {
		meanings[i] = r.mapping(f, as)
	}
	return fault.At(r.File, r.header.line, "column %q %s", f.title(), why).
		Fix("Say what it holds in the job's [[data]]:\n%s\nor leave it out of the fit: %s", strings.Join(meanings, " or "), r.mapping(f, "note"))
}

// checkSecondLiquid catches tables of two liquids that call the second one w.
func (r *reader) checkSecondLiquid(fields []*field) error {
	var entries []string
	for _, f := range fields {
		if f.Role != Measured || r.opt.Kind != "lle" {
			continue
		}
		if f.Quantity == "xx" {
			return nil
		}
		if f.Quantity == "w" && !f.mapped {
			entries = append(entries, f.entry("xx "+f.Component+bracket(f.Unit)))
		}
	}
	if len(entries) == 0 {
		return nil
	}
	return fault.At(r.File, r.header.line, "w means a mass fraction, and the table has no second liquid (xx)").
		Fix("If these are the second liquid's mole fractions, say so in the job's [[data]]:\ncolumns = { %s }", strings.Join(entries, ", "))
}
