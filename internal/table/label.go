package table

import (
	"regexp"
	"slices"
	"strings"
)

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
