package export

import (
	"slices"
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/internal/sheet"
	"github.com/thermofit/thermofit/thermo"
)

// The CSV tables of Clapeyron.jl. They win over the built-in ones cell by cell, so zeros are written
// too, and any extra column would become a parameter.
func init() {
	formats["clapeyron"] = format{
		tool: "Clapeyron.jl", file: "clapeyron", write: writeClapeyron, name: byCell,
		parts: []part{nrtlPart, fluidPart}, fluids: append([]string{"cpa"}, cubics...), everyPair: true,
		nrtl: nrtlForm{tau: terms{inverse, constant, linear, logarithm}, slope: true}, kij: constantKij,
	}
}

func writeClapeyron(w *writer) error {
	if w.nrtl != nil {
		w.clapeyronNRTL()
	}
	switch {
	case w.pure == nil:
	case w.fluid == "cpa":
		w.clapeyronCPA()
	default:
		w.clapeyronCubic()
	}
	return nil
}

// clapeyronModel writes a model's tables, by kind, and the line that builds it. A table without rows is left out.
func (w *writer) clapeyronModel(model string, names []string, like, unlike, assoc [][]string) {
	var files []string
	for i, rows := range [][][]string{like, unlike, assoc} {
		if len(rows) < 2 {
			continue
		}
		var table sheet.Writer
		for _, row := range rows {
			table.Row(row...)
		}
		kind := []string{"like", "unlike", "assoc"}[i]
		head := "Clapeyron Database File\nthermofit " + model + " [csvtype = " + kind + "]\n"
		files = append(files, w.add(model+"_"+kind+".csv", append([]byte(head), table.Bytes()...)))
	}
	w.load("using Clapeyron; model = %s(%s; userlocations=%s)", model, list(each(w.theirs(names...), quoteJulia)), list(each(files, quoteJulia)))
}

func quoteJulia(text string) string { return strings.ReplaceAll(quote(text), "$", `\$`) }

func (w *writer) clapeyronNRTL() {
	model, rows := "NRTL", [][]string{{"species1", "species2", "a", "b", "c"}}
	plain := terms{constant, inverse}
	if slices.ContainsFunc(w.nrtl, func(p nrtlPair) bool {
		return p.slope[0] != 0 || p.tau[0].beyond(plain) != nil || p.tau[1].beyond(plain) != nil
	}) {
		model, rows = "aspenNRTL", [][]string{{"species1", "species2", "t0", "t1", "t2", "t3", "a0", "a1"}}
	}
	for _, p := range w.nrtl {
		for d, tau := range p.tau {
			values := numbers(tau[constant], tau[inverse], tau[logarithm], tau[linear], p.alphaAtZero(d), p.slope[d])
			if model == "NRTL" {
				values = numbers(tau[constant], tau[inverse], p.alpha[d])
			}
			rows = append(rows, append(w.theirs(p.direction(d)), values...))
		}
	}
	w.clapeyronModel(model, w.liquids, nil, rows, nil)
}

func (w *writer) clapeyronKij() [][]string {
	rows := [][]string{{"species1", "species2", "k"}}
	for _, k := range w.kij {
		rows = append(rows, append(w.theirs(k.pair[:]...), number(k.k[constant])))
	}
	return rows
}

// clapeyronSpecies returns the first two cells of a like row.
func (w *writer) clapeyronSpecies(name string) []string {
	M, known := w.molarMass(name)
	if !known {
		w.warn("the set has no molar mass of %s: fill in its Mw, unless Clapeyron.jl knows the compound", name)
		return []string{w.names[name], ""}
	}
	return []string{w.names[name], number(M)}
}

func (w *writer) clapeyronCubic() {
	like := [][]string{{"species", "Mw", "Tc", "Pc", "acentricfactor"}}
	for _, p := range w.pure {
		like = append(like, append(w.clapeyronSpecies(p.name), numbers(p.Tc, p.Pc, p.omega)...))
	}
	w.clapeyronModel(w.cubic(), w.fluidNames(), like, w.clapeyronKij(), nil)
}

// clapeyronCPA writes every bond as rows of its own, since cross-association is otherwise off.
func (w *writer) clapeyronCPA() {
	sites := []string{"H", "e"}
	if slices.ContainsFunc(w.pure, func(p pureFluid) bool { return p.scheme == "1a" }) {
		sites = append(sites, "A")
	}
	like := [][]string{append([]string{"species", "Mw", "Tc", "a", "b", "c1"}, each(sites, func(site string) string { return "n_" + site })...)}
	assoc := [][]string{{"species1", "site1", "species2", "site2", "epsilon_assoc", "bondvol"}}
	addRows := func(first, second pureFluid, epsilon, beta float64) {
		for _, i := range slices.Compact(slices.Clone(schemeSites[first.scheme])) {
			for _, j := range slices.Compact(slices.Clone(schemeSites[second.scheme])) {
				if sitesBond(i, j) && (first.name != second.name || i >= j) {
					assoc = append(assoc, []string{w.names[first.name], i, w.names[second.name], j, number(epsilon / thermo.R), number(beta)})
				}
			}
		}
	}
	for _, p := range w.pure {
		counts := each(sites, func(site string) string {
			return strconv.Itoa(strings.Count(strings.Join(schemeSites[p.scheme], ""), site))
		})
		like = append(like, slices.Concat(w.clapeyronSpecies(p.name), numbers(p.Tc, p.a0, p.b, p.c1), counts))
		addRows(p, p, p.epsilon, p.beta)
	}
	for _, b := range w.bonds {
		if b.elliott {
			w.approximate("Elliott's rule for "+b.String(), "a cross epsilon and beta", w.span(), "the association strength", b.makeExplicit(w.span()))
		}
		addRows(b.first, b.second, b.epsilon, b.beta)
	}
	w.clapeyronModel("sCPA", w.fluidNames(), like, w.clapeyronKij(), assoc)
	w.note("build the model with sCPA: CPA has another radial distribution function, and the files cannot say which is meant")
}
