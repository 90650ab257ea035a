package export

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/internal/result"
)

// An interaction table of Caleb Bell's thermo. Its loader attaches no meaning to the names of the
// parameters, so the load line hands each to the model.
func init() {
	formats["thermo"] = format{
		tool: "thermo", file: "thermo.json", write: writeThermo, name: byCAS,
		parts: []part{nrtlPart, fluidPart}, fluids: cubics, onePart: true, everyPair: true,
		nrtl: nrtlForm{tau: terms{inverse, constant, linear, logarithm, inverseSquare}, slope: true, directed: true}, kij: constantKij,
	}
}

type thermoTable struct {
	Metadata thermoMetadata                          `json:"metadata"`
	Data     result.Ordered[result.Ordered[float64]] `json:"data"`
}

type thermoMetadata struct {
	Type       string                  `json:"type"`
	Source     string                  `json:"source"`
	Components int                     `json:"components"`
	Symmetric  bool                    `json:"symmetric"`
	Necessary  []string                `json:"necessary keys"`
	Missing    result.Ordered[float64] `json:"missing"`
	TDependent bool                    `json:"T dependent"`
	PDependent bool                    `json:"P dependent"`

	// The loader keeps these without reading them.
	Names  []string  `json:"names"`
	CASs   []string  `json:"CASs"`
	Tcs    []float64 `json:"Tcs,omitempty"`
	Pcs    []float64 `json:"Pcs,omitempty"`
	Omegas []float64 `json:"omegas,omitempty"`
}

// thermoTerm is a parameter of a table, and the argument of thermo's NRTL class that takes it.
type thermoTerm struct {
	key, argument string
	always        bool
	missing       float64
	of            func(p nrtlPair, direction int) float64
}

func tauTerm(t term) func(nrtlPair, int) float64 {
	return func(p nrtlPair, d int) float64 { return p.tau[d][t] }
}

var thermoTerms = []thermoTerm{
	{"aij", "tau_as", true, 0, tauTerm(constant)},
	{"bij", "tau_bs", true, 0, tauTerm(inverse)},
	{"eij", "tau_es", false, 0, tauTerm(logarithm)},
	{"fij", "tau_fs", false, 0, tauTerm(linear)},
	{"gij", "tau_gs", false, 0, tauTerm(inverseSquare)},
	{"alphaij", "alpha_cs", true, usualAlpha, nrtlPair.alphaAtZero},
	{"dij", "alpha_ds", false, 0, func(p nrtlPair, d int) float64 { return p.slope[d] }},
}

func writeThermo(w *writer) error {
	names := w.components()
	table := thermoTable{Metadata: thermoMetadata{Source: w.origin(), Components: 2, Names: names, CASs: w.theirs(names...)}}
	class, arguments := w.cubic()+"MIX", ""
	if w.nrtl != nil {
		class, arguments = "NRTL", table.fillNRTL(w)
	} else {
		arguments = table.fillCubic(w)
	}
	content, err := result.Encode(table)
	w.load(`from thermo import %s; from thermo.interaction_parameters import InteractionParameterDB; db = InteractionParameterDB(); `+
		`db.load_json(%s, "fit"); CASs = %s; model = %[1]s(%[4]s)`, class, quote(w.add("", content)), list(each(table.Metadata.CASs, quote)), arguments)
	w.note("the components are, in order: %s", strings.Join(names, ", "))
	return err
}

func (t *thermoTable) fillNRTL(w *writer) (arguments string) {
	used := slices.DeleteFunc(slices.Clone(thermoTerms), func(term thermoTerm) bool {
		return !term.always && !slices.ContainsFunc(w.nrtl, func(p nrtlPair) bool { return term.of(p, 0) != 0 || term.of(p, 1) != 0 })
	})
	T, x := w.sample(len(w.liquids))
	t.Metadata.Type, t.Metadata.TDependent, arguments = "NRTL original T", true, fmt.Sprintf("T=%s, xs=%s", T, x)
	for _, term := range used {
		t.Metadata.Necessary = append(t.Metadata.Necessary, term.key)
		t.Metadata.Missing.Add(term.key, term.missing)
		arguments += fmt.Sprintf(`, %s=db.get_ip_asymmetric_matrix("fit", CASs, %q)`, term.argument, term.key)
	}
	for _, p := range w.nrtl {
		for d := range 2 {
			var values result.Ordered[float64]
			for _, term := range used {
				values.Add(term.key, term.of(p, d))
			}
			t.Data.Add(strings.Join(w.theirs(p.direction(d)), " "), values)
		}
	}
	return arguments
}

func (t *thermoTable) fillCubic(w *writer) (arguments string) {
	m := &t.Metadata
	m.Type, m.Symmetric, m.Necessary, m.Missing = w.cubic()+" kij", true, []string{"kij"}, result.Ordered[float64]{{Name: "kij"}}
	m.Tcs, m.Pcs, m.Omegas = w.criticalColumns()
	for _, k := range w.kij {
		// A key whose numbers are not in their order as integers silently reads as zero.
		key := w.theirs(k.pair[:]...)
		slices.SortFunc(key, func(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) })
		t.Data.Add(strings.Join(key, " "), result.Ordered[float64]{{Name: "kij", Value: k.k[constant]}})
	}
	T, x := w.sample(len(w.pure))
	return fmt.Sprintf(`T=%s, P=1e5, zs=%s, kijs=db.get_ip_symmetric_matrix("fit", CASs, "kij"), `+
		`**{key: db.metadata["fit"][key] for key in ["Tcs", "Pcs", "omegas"]}`, T, x)
}
