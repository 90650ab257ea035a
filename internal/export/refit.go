package export

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/thermo/params"
)

// refits reports whether the user has allowed terms to be evaluated or refitted.
func (w *writer) refits() bool { return w.options.Span != params.Range{} }

// span returns the temperatures that the export is meant for.
func (w *writer) span() params.Range {
	if w.refits() {
		return w.options.Span
	}
	return w.measured
}

// spell writes a path with its value.
func (s *set) spell(parts ...string) string {
	return fmt.Sprintf("%s = %.6g", params.Quote(params.Path(parts...)), s.value(parts...))
}

// refitTerms puts everything into the format's forms, or refuses if that changes it without leave.
func (w *writer) refitTerms() error {
	var lacking, forms []string
	needs := func(form string, terms []string) bool {
		if lacking = append(lacking, terms...); terms != nil && !slices.Contains(forms, form) {
			forms = append(forms, form)
		}
		return terms != nil && w.refits()
	}
	span := w.options.Span
	for i, exact := range w.nrtl {
		if form := w.format.nrtl; needs(form.String(), form.lacks(exact, w.set)) {
			w.nrtl[i] = form.refit(exact, span)
			w.approximate("NRTL of "+exact.String(), form.String(), span, "activity coefficients", w.nrtl[i].worstError(exact, span))
		}
	}
	for i := range w.kij {
		if k := &w.kij[i]; needs(spellKij(w.format.kij...), k.lacks(w.format.kij, w.set)) {
			form, e := k.refit(w.format.kij, span)
			w.approximate("kij of "+k.String(), spellKij(form), span, "kij", e)
		}
	}
	for i := range w.pure {
		const form = "a = a0 [1 + c1 (1 - √(T/Tc))]²"
		if p := &w.pure[i]; needs(form, p.lacks(w.set)) {
			w.approximate("Mathias-Copeman function of "+p.name, form, span, "a(T)", p.refit(span))
		}
	}
	if lacking != nil && !w.refits() {
		return w.refuseTerms(lacking, forms)
	}
	return w.checkApproximations()
}

func spellKij(forms ...terms) string {
	var spelt []string
	for _, form := range forms {
		spelt = append(spelt, form.spell(kijKeys))
	}
	return "kij = " + strings.Join(spelt, " or ")
}

func (w *writer) refuseTerms(lacking, forms []string) error {
	remedy := fmt.Sprintf("it holds only %s\nadd --at T to evaluate at one temperature, or --over TMIN:TMAX to refit into that form; either prints its worst error\n", strings.Join(forms, "; "))
	if T := w.measured; T.Min == T.Max {
		remedy += fmt.Sprintf("for the fit's own temperature: --at %.6g", T.Min)
	} else {
		remedy += fmt.Sprintf("for the fit's own temperatures: --over %.6g:%.6g", T.Min, T.Max)
	}
	if len(w.parts) > 1 {
		remedy += fmt.Sprintf("\nor export one part of the set, as with --only %s", w.parts[0])
	}
	return refuse("%s has no place for %s", w.format.tool, strings.Join(lacking, ", ")).Fix("%s", remedy)
}

// approximate records the worst error in a quantity, which is relative unless that is kij.
func (w *writer) approximate(of, form string, span params.Range, quantity string, worst float64) {
	w.Approximations = append(w.Approximations, Approximation{of, form, span.Min, span.Max, quantity, worst, quantity != "kij"})
}

// checkApproximations warns of extrapolation and of errors that few uses could bear.
func (w *writer) checkApproximations() error {
	const largeFraction, largeKij, slack = 0.05, 0.01, 0.01
	for _, a := range w.Approximations {
		if math.IsNaN(a.Worst) || math.IsInf(a.Worst, 0) {
			return refuse("%s: the model has no finite value at %s K", a.Of, Kelvins(params.Range{Min: a.Tmin, Max: a.Tmax})).
				Fix("stay nearer to the fit's %s K", Kelvins(w.measured))
		}
		if a.Relative && a.Worst > largeFraction || !a.Relative && a.Worst > largeKij {
			w.warn("%s: the export is off by up to %s: narrow the range with --over, or fit again in the target's form", a.Of, a.WorstText())
		}
		if a.Tmin < w.measured.Min-slack || a.Tmax > w.measured.Max+slack {
			w.warn("the fit covers %s K, so the export extrapolates it; a plain number is in kelvin", Kelvins(w.measured))
		}
	}
	return nil
}

// WorstText writes the worst error with its quantity, such as "1.2 % in a(T)".
func (a Approximation) WorstText() string {
	const rounding = 1e-13
	size, unit := a.Worst, ""
	if size < rounding {
		size = 0
	}
	if a.Relative {
		size, unit = 100*size, " %"
	}
	return fmt.Sprintf("%.3g%s in %s", size, unit, a.Quantity)
}
