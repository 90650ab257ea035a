package export

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/objective"
	"github.com/thermofit/thermofit/thermo/hydrate"
	"github.com/thermofit/thermofit/thermo/params"
)

// cageConstant is the Langmuir constant of a guest in a cage, as C = (A/T) exp(B/T) in 1/bar.
type cageConstant struct {
	guest, structure, cage string
	promoter               bool
	A, B                   float64
	Approximation
}

const bar = 1e5 // Pa

// structureCages lists each structure's cages, the smallest first.
var structureCages = map[string][]string{"sI": {"512", "51262"}, "sII": {"512", "51264"}, "sH": {"512", "435663", "51268"}}

// describeCages finds the cages that each guest enters, in the structures that the format has.
// Chen-Guo's largest cage has no Langmuir constant, and its others mean nothing without it.
func (w *writer) describeCages() error {
	if w.model["hydrate"] == "chen-guo" {
		return nil
	}
	for table, data := range w.fit.Problem.Definition().Data {
		if data.Kind != "hydrate" {
			continue
		}
		guests, formed := occupants(w.fit.Evaluation.Tables[table].Details, data.Promoter)
		for _, structure := range w.format.structures {
			if data.Structure != "" && data.Structure != structure {
				continue
			}
			for _, guest := range guests {
				promoter, cages := guest == data.Promoter, structureCages[structure]
				switch {
				case (promoter || structure == "sH") && !formed[structure]:
					continue
				case promoter:
					cages = cages[len(cages)-1:]
				case structure == "sH":
					cages = cages[:len(cages)-1]
				}
				for _, cage := range cages {
					if err := w.addCage(cageConstant{guest: guest, structure: structure, cage: cage, promoter: promoter}); err != nil {
						return err
					}
				}
			}
		}
	}
	slices.SortStableFunc(w.cages, func(a, b cageConstant) int { return strings.Compare(a.guest, b.guest) })
	return nil
}

// occupants returns the guests of a table's solved points, and the structures that hold its promoter.
func occupants(rows [][]objective.Detail, promoter string) (guests []string, promoted map[string]bool) {
	promoted = map[string]bool{}
	for _, details := range rows {
		structure := ""
		for _, detail := range details {
			if detail.Name == "structure" {
				structure = detail.Text
			} else if words := strings.Fields(detail.Name); len(words) == 3 && words[0] == "theta" {
				promoted[structure] = promoted[structure] || words[2] == promoter
				if !slices.Contains(guests, words[2]) {
					guests = append(guests, words[2])
				}
			}
		}
	}
	return guests, promoted
}

// addCage adds a cage unless the run's model left its structure out, or the guest does not fit in it.
func (w *writer) addCage(c cageConstant) error {
	if slices.ContainsFunc(w.cages, func(o cageConstant) bool { return o.guest == c.guest && o.structure == c.structure && o.cage == c.cage }) {
		return nil
	}
	store, span := w.store(), temperatures(w.fit, "hydrate")
	var failure error
	timesT := func(T float64) float64 {
		C, err := hydrate.Langmuir(store, w.model["hydrate"], c.guest, c.structure, c.cage, T)
		if err != nil {
			failure = err
		}
		return C * bar * T
	}
	const negligible = 1e-100 // K/bar: what is left of a guest that is far too large
	if timesT(middle(span)) < negligible && failure == nil || slices.ContainsFunc(store.Read(), func(p *params.Param) bool { return !w.has(p.Path) }) {
		return nil
	}
	if w.refits() {
		span = w.options.Span
	}
	c.A, c.B = fitExponential(timesT, span)
	if path := params.Path("langmuir", c.guest, c.structure, c.cage); w.has(path, "A") {
		c.A, c.B = w.value(path, "A"), w.value(path, "B")
	}
	c.Approximation = Approximation{
		Of: c.guest + " in " + c.structure + " " + c.cage, Form: fmt.Sprintf("C = (%.6g/T) exp(%.6g/T) per bar", c.A, c.B),
		Tmin: span.Min, Tmax: span.Max, Quantity: "C", Relative: true,
		Worst: worst(func(T float64) float64 { return c.A*math.Exp(c.B/T)/timesT(T) - 1 }, span),
	}
	if failure != nil {
		return refuse("%v", failure)
	}
	w.cages = append(w.cages, c)
	return nil
}

// reportCages says what the Langmuir constants are worth.
func (w *writer) reportCages() error {
	for _, c := range w.cages {
		w.Approximations = append(w.Approximations, c.Approximation)
	}
	if model := w.model["hydrate"]; w.cages != nil && model != "vdwp" {
		w.warn("these are the Langmuir constants at low pressure: where the %s model lets its cages shrink with pressure, they do not follow", model)
	}
	return w.checkApproximations()
}
