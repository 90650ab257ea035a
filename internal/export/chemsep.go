package export

import (
	"fmt"
	"slices"
	"strings"
)

// An interaction parameter library of ChemSep. DWSIM's reader of it skips exactly 16 lines, and splits
// the rest on spaces.
func init() {
	formats["chemsep"] = format{
		tool: "ChemSep", file: "chemsep.ipd", write: writeChemSep, name: byCAS,
		parts: []part{nrtlPart, fluidPart}, fluids: cubics, onePart: true, pairsOnly: true,
		nrtl: nrtlForm{tau: terms{inverse}}, kij: constantKij,
	}
}

// calorieR is the gas constant as DWSIM has it, in cal/(mol K).
const calorieR = 1.98721

func writeChemSep(w *writer) error {
	const headLines = 16
	model, block := w.cubic(), []string{"#", "# CAS1 CAS2 k12 names"}
	if w.nrtl != nil {
		model, block = "NRTL", []string{"Units=cal/mol", "#", "# CAS1 CAS2 A12 A21 alpha12 names"}
	}
	block = append([]string{"[IPD]", "Comment=" + model + " from thermofit"}, block...)
	lines := make([]string, headLines-len(block))
	lines[1] = " " + w.origin()
	lines = append(lines, block...)
	addRow := func(p pair, values ...float64) {
		lines = append(lines, strings.Join(slices.Concat(w.theirs(p[:]...), numbers(values...), []string{oneLine(p[0] + "/" + p[1])}), " "))
	}
	for _, p := range w.nrtl {
		addRow(p.pair, calorieR*p.tau[0][inverse], calorieR*p.tau[1][inverse], p.alpha[0])
	}
	for _, k := range w.kij {
		addRow(k.pair, k.k[constant])
	}
	w.listCritical()
	w.load("In ChemSep, choose %s, and load its interaction parameters from %s", model, w.add("", fmt.Appendln(nil, strings.Join(lines, "\n"))))
	w.note("DWSIM cannot open an .ipd file: export --to dwsim for it")
	return nil
}
