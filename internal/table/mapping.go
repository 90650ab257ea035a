package table

import (
	"strconv"
	"strings"
)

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
