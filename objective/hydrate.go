package objective

import (
	"math"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/thermo/hydrate"
	"github.com/thermofit/thermofit/thermo/params"
)

func init() {
	kinds["hydrate"] = kind{predicts: []string{"P", "T"}, keys: []string{"gas", "promoter", "structure"}, build: buildHydrate}
}

var (
	hydrateTemperatures = params.Range{Min: 120, Max: 400}
	hydratePressures    = params.Range{Min: 1, Max: 2e9}
	hydrateStructures   = []string{"sI", "sII", "sH"}
)

// hydratePoints predicts the pressure or the temperature at which a hydrate dissociates.
type hydratePoints struct {
	solver *hydrate.Solver
	output Output
}

func buildHydrate(b *builder) (predictor, error) {
	if s := b.data.Structure; s != "" && !slices.Contains(hydrateStructures, s) {
		return nil, unknownChoice("structure", s, hydrateStructures)
	}
	T, P, err := b.hydrateConditions()
	if err != nil {
		return nil, err
	}
	gas, err := b.gas()
	if err != nil {
		return nil, err
	}
	aqueous, err := b.aqueous()
	if err != nil {
		return nil, err
	}
	system := hydrate.System{Gas: gas.names, Aqueous: aqueous.names, Promoter: b.data.Promoter, Structure: b.data.Structure}
	for _, name := range b.data.Components {
		if name != system.Promoter && !slices.Contains(system.Gas, name) && !slices.Contains(system.Aqueous, name) {
			return nil, keyError("components", "%s is among the components, but nothing says how much of it there is", name).
				fix(`add it to the gas, name it as the promoter, or give a column such as "w %s [%%]"`, name)
		}
	}
	points := make([]hydrate.Point, b.data.Rows)
	for row := range points {
		if points[row] = (hydrate.Point{T: T[row], P: P[row], Gas: gas.row(row), Aqueous: aqueous.row(row)}); !(aqueous.row(row)[0] > 0) {
			return nil, rowError(row, "the aqueous phase holds no water").fix("check its composition, and whether that is in per cent")
		}
	}
	h, unknown := &hydratePoints{output: Output{Quantity: "P", Measured: P}}, hydrate.Pressure
	if b.predict == "T" {
		h.output, unknown = Output{Quantity: "T", Measured: T}, hydrate.Temperature
	}
	if unknown == hydrate.Pressure && !b.data.Unmeasured && slices.ContainsFunc(b.data.Phases, lacksVapor) {
		b.store.Warn(`%s: some rows have liquid guests and no vapour, where the hydrate line is almost vertical and may lean back; predict = "T" suits them`, b.data.Name)
	}
	h.solver, err = hydrate.NewSolver(b.store, b.model, system, unknown, points)
	return h, err
}

// lacksVapor reports whether a label such as Lw-H-L names phases, and no vapour among them.
func lacksVapor(phases string) bool {
	return strings.Count(phases, "-") >= 2 && !strings.ContainsAny(strings.ToUpper(phases), "VG")
}

// hydrateConditions reads T and P, and refuses a pressure too low for water to be anything but vapour.
func (b *builder) hydrateConditions() (T, P []float64, err error) {
	if T, err = b.column("T", hydrateTemperatures); err != nil {
		return nil, nil, err
	}
	if P, err = b.column("P", hydratePressures); err != nil || b.data.Unmeasured {
		return T, P, err
	}
	for row := range T {
		// Ice's vapour pressure, through the IAPWS values at the triple point and at 230 K.
		if boiling := 611.657 * math.Exp(6150*(1/273.16-1/min(T[row], 273.16))); P[row] < boiling {
			return nil, nil, rowError(row, "P = %.6g Pa cannot be right for a hydrate at %.6g K: it is below the vapour pressure of water", P[row], T[row]).
				fix("check the value, and the unit in the column's header")
		}
	}
	return T, P, nil
}

func (h *hydratePoints) outputs() []Output { return []Output{h.output} }

func (h *hydratePoints) prepare(exact bool) { h.solver.Prepare(exact) }

func (h *hydratePoints) predict(row int, calculated []float64) (gap float64, solved bool) {
	calculated[0], gap, solved = h.solver.Solve(row)
	return gap, solved
}

// describe gives "structure", "phases" and "theta CAGE GUEST", or "reason".
func (h *hydratePoints) describe(int) []Detail {
	e := h.solver.Describe()
	if e.Reason != "" {
		return []Detail{{Name: "reason", Text: e.Reason}}
	}
	details := []Detail{{Name: "structure", Text: e.Structure}}
	if e.Phases != "" {
		details = append(details, Detail{Name: "phases", Text: e.Phases})
	}
	for _, o := range e.Occupancies {
		details = append(details, Detail{Name: "theta " + o.Cage + " " + o.Guest, Value: o.Fraction})
	}
	return details
}
