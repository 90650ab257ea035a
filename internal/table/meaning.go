package table

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/thermo/components"
)

func isKnown(component string) bool { return component != "" && components.Known(component) }

// name gives each column its heading: the one that the job maps to it, or else its own.
func (r *reader) name(headers []string) ([]*field, error) {
	fields := make([]*field, len(headers))
	for j, header := range headers {
		fields[j] = &field{Column: Column{Header: header}, position: j + 1}
		r.head(fields[j], header)
	}
	return fields, r.applyMappings(fields)
}

func (r *reader) applyMappings(fields []*field) error {
	for _, m := range r.opt.Columns {
		f, err := r.mappedField(m, fields)
		if err != nil {
			return err
		}
		own := f.heading
		f.mapped = true
		r.head(f, m.As)
		h := &f.heading
		if h.doubtful || h.badUnit != "" {
			return r.notStandard("columns", m.As, *h)
		}
		if own.quantity == h.quantity && own.hasUnit && !h.hasUnit || isFraction(own.quantity) && isFraction(h.quantity) && !h.hasUnit {
			h.unit, h.hasUnit, h.power = own.unit, own.hasUnit, own.power
		} else if own.quantity == h.quantity && own.hasUnit && own.unit.scaled(-own.power) != h.unit {
			r.warn(r.header.line, "column %q is read as %q, as the job says, against its own unit", f.Header, m.As)
		}
	}
	return nil
}

func (r *reader) head(f *field, header string) { r.assign(f, header, parseHeader(header)) }

func (r *reader) assign(f *field, header string, h heading) {
	if f.heading = h; r.opt.Kind == formulaKind {
		f.heading = heading{}
	}
	f.demote(header)
	if h := f.heading; h.quantity != "" && !h.doubtful {
		f.Role, f.Quantity = Measured, h.quantity
		if h.uncertainty {
			f.Role, f.Expanded = Uncertainty, h.expanded
		}
	}
}

// demote makes the column a label.
func (f *field) demote(name string) {
	name = strings.Join(strings.Fields(name), " ")
	switch {
	case name == "":
		name = "column " + strconv.Itoa(f.position)
	case isStandardLabel(name):
		name = strings.ToLower(name)
	}
	f.Role, f.Quantity, f.Component, f.Unit, f.Sigma = Label, name, "", plain, nil
}

func (r *reader) mappedField(m Mapping, fields []*field) (*field, error) {
	var found []*field
	var headers []string
	for _, same := range []func(*field) bool{
		func(f *field) bool {
			return m.Header == "" && f.position == m.Position || m.Header != "" && f.Header == m.Header
		},
		func(f *field) bool { return m.Header != "" && sameHeader(f.Header, m.Header) },
		func(f *field) bool { return m.Header != "" && sameHeader(r.header.cell(f.position-1), m.Header) },
	} {
		for _, f := range fields {
			if same(f) {
				found = append(found, f)
			}
		}
		if len(found) > 0 {
			break
		}
	}
	for _, f := range fields {
		headers = append(headers, strconv.Quote(excerpt(f.Header)))
	}
	switch {
	case len(found) == 0 && m.Header == "":
		return nil, r.jobFault("columns", "%s has no column %d", r.File, m.Position).Fix("Its columns count from 1 to %d.", len(fields))
	case len(found) == 0 && r.header.line == 0:
		return nil, r.jobFault("columns", "%s has no header, so no column %q", r.File, m.Header).Fix("Give the position: columns = { %q = 1 }", m.As)
	case len(found) == 0:
		return nil, r.jobFault("columns", "%s has no column %q", r.File, m.Header).Fix("Its headers are %s.", strings.Join(headers, ", "))
	case len(found) > 1:
		return nil, r.jobFault("columns", "%s has %d columns headed %q", r.File, len(found), m.Header).
			Fix("Give the position: columns = { %q = %d }", m.As, found[0].position)
	case found[0].mapped:
		return nil, r.jobFault("columns", "column %d of %s is given two meanings", found[0].position, r.File).Fix("Keep one.")
	}
	return found[0], nil
}

func (r *reader) notStandard(key, header string, h heading) error {
	if h.badUnit != "" {
		return r.jobFault(key, "%q in %q is not a unit of %s", h.badUnit, header, h.quantity).Fix("Use one of %s.", unitNames(h.quantity))
	}
	return r.jobFault(key, "%q is not a standard header", header).Fix(`Write the quantity, any component and the unit: "T [K]", "w methanol [%%]".`)
}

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
	c.Unit = unitsOf(c.Quantity)[0].Unit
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

var (
	amountWord   = regexp.MustCompile(`(?i)(?:wt|mass|mol|mole|vol|weight)[ ._-]*(?:%|frac|percent)|%[ _]*(?:wt|w/w|v/v|mol|mass|vol)|ppm|mol ?/ ?(?:kg|l|dm)|g ?/ ?(?:kg|l\b)|molality|molarity|salinity|inhibitor|\b(?:salt|brine|glycol|solute)\b|\bconc(?:\b|entration)`)
	saltFormula  = regexp.MustCompile(`\b(?:Li|Na|K|Mg|Ca|Ba|Zn|NH4)\d?(?:Cl|Br|I|SO4|NO3|CO3|HCO3)\d?\b|\bTBA[BCF]\b`)
	quantityWord = regexp.MustCompile(`(?i)temperat|pressure|^[Δδd][ _]?[TP]\b|^z[ _\d]`)
	wordBreak    = regexp.MustCompile(`[ _()\[\]/]+`)
)

// checkLabel refuses to pass over, in silence, numbers that look like a quantity.
func (r *reader) checkLabel(f *field) error {
	header := fold(f.Header)
	if f.mapped || r.set != nil || len(header) > maxHeaderLength || !slices.ContainsFunc(f.Cells, isValue) {
		return nil
	}
	if isDerived(header) {
		r.note("column %q is calculated, not measured, and is not used", f.Header)
		return nil
	}
	amount := amountWord.MatchString(header) || saltFormula.MatchString(header)
	if amount && r.opt.Kind == "hydrate" {
		return r.ambiguous(f, "looks like a composition, but does not say of what, or in which measure", "w NAME [%]", "y NAME")
	}
	names := slices.ContainsFunc(wordBreak.Split(header, -1), func(word string) bool { return len(word) > 1 && isKnown(word) && !strings.EqualFold(word, "no") })
	if amount || names || f.heading.doubtful || quantityWord.MatchString(header) || formulaLike.MatchString(header) && strings.ContainsAny(header, "123456789") {
		r.warn(r.header.line, "column %q looks like a quantity but is not understood, and is not used; name it under `columns`, or mark it as a label: %s",
			f.Header, r.mapping(f, "note"))
	}
	return nil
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

// resolveFormula makes a quantity of every column that is mostly numbers. "u NAME" is the
// standard uncertainty of the column NAME.
func (r *reader) resolveFormula(fields []*field) error {
	named := map[string]*field{}
	for _, f := range fields {
		if other := named[f.Quantity]; other != nil && other.mapped != f.mapped {
			if other.mapped {
				f.Quantity = "column " + strconv.Itoa(f.position)
			} else {
				other.Quantity = "column " + strconv.Itoa(other.position)
			}
		}
		if other := named[f.Quantity]; other == nil || f.mapped {
			named[f.Quantity] = f
		}
		cells := row{cells: f.Cells}
		if 2*cells.count(isNumber) > len(f.Cells)-cells.count(isMissing) {
			f.Role = Measured
		}
	}
	for _, f := range fields {
		if of, ok := strings.CutPrefix(f.Quantity, "u "); ok && f.Role == Measured && named[of] != nil && named[of].Role == Measured {
			f.Role, f.Quantity, f.heading.hasUnit = Uncertainty, of, true
		}
	}
	if r.header.line == 0 && len(r.opt.Columns) == 0 {
		return fault.At(r.File, r.Lines[0], "the table has no header").Fix(`Name its columns in the job's [[data]], as in columns = { x = 1, y = 2 }`)
	}
	return nil
}
