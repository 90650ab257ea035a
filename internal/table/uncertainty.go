package table

import (
	"cmp"
	"math"
	"slices"

	"github.com/thermofit/thermofit/internal/fault"
)

const defaultCoverage = 2

// foldUncertainties gives each measured column the standard uncertainties that other columns state for it.
func (r *reader) foldUncertainties(fields []*field) error {
	for _, general := range []bool{false, true} { // "u x methane" goes before "u x"
		for _, u := range fields {
			if u.Role != Uncertainty || (u.Component == "") != general {
				continue
			}
			used := false
			for _, f := range fields {
				if f.Role != Measured || f.Quantity != u.Quantity || !general && f.Component != u.Component {
					continue
				}
				if !u.heading.hasUnit && f.Unit != plain {
					return fault.At(r.File, r.header.line, "%q has no unit, while %q has one", u.title(), f.title()).
						Fix("Write [-] after it for an absolute fraction, or [%%] for per cent of the value.")
				}
				used = true
				r.foldUncertainty(u, f)
			}
			if !used {
				r.warn(r.header.line, "%q is the uncertainty of a quantity that the table lacks", u.title())
			}
		}
	}
	return nil
}

// foldUncertainty fills the rows of f that have no uncertainty yet.
func (r *reader) foldUncertainty(u, f *field) {
	if f.Sigma == nil {
		f.Sigma = slices.Repeat([]float64{math.NaN()}, len(f.Values))
	}
	for i, sigma := range u.Values {
		if u.heading.relative {
			sigma *= math.Abs(f.Values[i])
		}
		if u.Expanded {
			sigma /= cmp.Or(r.opt.Coverage, defaultCoverage)
		}
		if math.IsNaN(f.Sigma[i]) {
			f.Sigma[i] = sigma
		}
	}
}
