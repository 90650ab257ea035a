package export

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/internal/fault"
)

// The tables INTER and COMP of NeqSim, which it can only replace whole.
func init() {
	formats["neqsim"] = format{
		tool: "NeqSim", file: "neqsim", write: writeNeqSim, name: byCell,
		parts: []part{nrtlPart, fluidPart, hydratePart}, fluids: append([]string{"cpa"}, cubics...), structures: []string{"sI", "sII"},
		nrtl: nrtlForm{tau: terms{inverse}}, kij: []terms{{constant, linear}, {constant, inverse}},
	}
}

const interHeader = "ID,COMP1,COMP2,HVTYPE,KIJSRK,KIJTSRK,KIJTType,KIJPR,KIJTPR,KIJPCSAFT,HVALPHA,HVGIJ,HVGJI,CalcWij,W1,W2,W3,WSTYPE,KIJWS," +
	"NRTLALPHA,NRTLGIJ,NRTLGJI,GIJVISC,HVGIJT,HVGJIT,WSGIJT,WSGJIT,cpakij_SRK,cpakijT_SRK,cpakijx_SRK,cpakjix_SRK,cpakij_PR,KIJWSunifac," +
	"aijDesMath,bijDesMath,cpaAssosiationType,cpaBetaCross,cpaEpsCross,KIJWhitsonSoriede"

// neqSimSchemes are NeqSim's names. Its 1A and 2A have only lone pairs.
var neqSimSchemes = map[string]string{"inert": "0", "2b": "2B", "4c": "4C", "solvating": "1A", "solvating-2": "2A"}

func writeNeqSim(w *writer) error {
	var replace string
	for _, write := range []func() (string, error){w.neqSimInter, w.neqSimComp} {
		statement, err := write()
		if err != nil {
			return err
		}
		replace += statement
	}
	if w.nrtl != nil {
		w.load("%s%s", replace, w.neqSimSystem("SystemNRTL", w.liquids, 2))
	}
	if w.pure != nil {
		w.loadNeqSimFluid(replace)
	}
	if w.Load == nil {
		w.load("%s", cmp.Or(strings.TrimSpace(replace), "Copy the cells of "+w.Files[0]+" into NeqSim's COMP.csv"))
	}
	if w.cages != nil {
		w.warn("NeqSim has its own lattice properties, fixed in its code: the same Langmuir constants will not give the fit's hydrate pressures")
	}
	return nil
}

// loadNeqSimFluid states the mixing rule, since that and not the table chooses the formula of kij(T).
func (w *writer) loadNeqSimFluid(replace string) {
	class, rule := map[string]string{"PR": "SystemPrEos", "SRK": "SystemSrkEos"}[w.cubic()], 2
	if w.fluid == "cpa" {
		class, rule = "SystemSrkCPAs", 10
	} else if slices.ContainsFunc(w.kij, func(k kijPair) bool { return k.k.beyond(terms{constant}) != nil }) {
		rule = 9
	}
	w.load("%s%s", replace, w.neqSimSystem(class, w.fluidNames(), rule))
	if rule != 2 && w.kij != nil {
		w.warn("use setMixingRule(%d): other rules drop the temperature term of kij, or read it as another formula. The rule applies to every pair of your fluid", rule)
	}
}

func (w *writer) neqSimSystem(class string, names []string, rule int) string {
	T, _ := w.sample(len(names))
	added := each(w.theirs(names...), func(name string) string { return "fluid.addComponent(" + quote(name) + ", 1.0); " })
	return fmt.Sprintf("var fluid = new neqsim.thermo.system.%s(%s, 1.0); %sfluid.setMixingRule(%d);", class, T, strings.Join(added, ""), rule)
}

// replaceTable adds a table's file, and returns the statement that loads it. NeqSim puts the path into SQL as it is.
func (w *writer) replaceTable(name string, table *patchedTable) string {
	path := strings.ReplaceAll(w.add(name+".csv", table.encode()), "'", "''")
	return fmt.Sprintf("neqsim.util.database.NeqSimDataBase.replaceTable(%q, %s); ", name, quote(path))
}

func (w *writer) neqSimInter() (statement string, err error) {
	if w.nrtl == nil && w.kij == nil {
		if w.options.Inter != "" {
			w.note("the set has no pairs, so %s needs no change", w.options.Inter)
		}
		return "", nil
	}
	table := &patchedTable{header: strings.Split(interHeader, ",")}
	if w.options.Inter == "" {
		w.warn("this INTER.csv holds only the set's pairs, and loading it discards all of NeqSim's others: give --inter with your INTER.csv to get a patched copy")
	} else if table, err = readTable(w.options.Inter, "ID", "COMP1", "COMP2"); err != nil {
		return "", err
	}
	for _, p := range w.nrtl {
		for _, row := range w.interRows(table, p.pair) {
			d := slices.Index(w.theirs(p.pair[:]...), row.get("COMP1"))
			row.setNumbers("NRTLALPHA NRTLGIJ NRTLGJI", p.alpha[0], p.tau[d][inverse], p.tau[1-d][inverse])
		}
	}
	for _, k := range w.kij {
		for _, row := range w.interRows(table, k.pair) {
			w.patchKij(row, k)
		}
	}
	for _, b := range w.bonds {
		if err := w.patchBond(w.interRows(table, b.pair), b); err != nil {
			return "", err
		}
	}
	return w.replaceTable("INTER", table), table.complete()
}

// interRows returns a pair's rows in either order, adding one if it has none.
func (w *writer) interRows(table *patchedTable, p pair) []patchedRow {
	names := w.theirs(p[:]...)
	rows := table.find(func(row patchedRow) bool {
		first, second := row.get("COMP1"), row.get("COMP2")
		return first == names[0] && second == names[1] || first == names[1] && second == names[0]
	})
	if rows != nil {
		return rows
	}
	id := 0
	for _, row := range table.rows {
		taken, _ := strconv.Atoi(row.get("ID")) // any other ID cannot clash
		id = max(id, taken)
	}
	row := table.addRow("0")
	row.set("ID COMP1 COMP2 HVTYPE WSTYPE", strconv.Itoa(id+1), names[0], names[1], "Classic", "Classic")
	return []patchedRow{row}
}

func (w *writer) patchKij(row patchedRow, k kijPair) {
	slope, form := k.k[linear], "0"
	if k.k[inverse] != 0 {
		slope, form = k.k[inverse], "1"
	}
	plain, sloped := "KIJ"+w.cubic(), "KIJT"+w.cubic()
	if w.fluid == "cpa" {
		plain, sloped = "cpakij_SRK", "cpakijT_SRK"
		row.setNumbers("cpakijx_SRK cpakjix_SRK", k.k[constant], k.k[constant])
	}
	row.setNumbers(plain+" "+sloped, k.k[constant], slope)
	if slope == 0 || row.get("KIJTType") == form {
		return
	}
	row.set("KIJTType", form)
	for _, other := range []string{"KIJTSRK", "KIJTPR", "cpakijT_SRK"} {
		if value, _ := strconv.ParseFloat(row.get(other), 64); other != sloped && value != 0 {
			w.warn("KIJTType of %s is now %s, which also changes the meaning of that row's %s", k, form, other)
		}
	}
}

func (w *writer) patchBond(rows []patchedRow, b bond) error {
	if b.beta == 0 && b.first.beta*b.second.beta != 0 || b.epsilon == 0 && b.first.epsilon+b.second.epsilon != 0 && b.beta != 0 {
		return refuse("NeqSim reads the zero cross term of %s as a request for CR-1", b).Fix("export --to clapeyron")
	}
	for _, row := range rows {
		row.set("cpaAssosiationType", map[bool]string{true: "0", false: "1"}[b.elliott])
		if row.setNumbers("cpaBetaCross cpaEpsCross", 0, 0); b.given != nil {
			row.setNumbers("cpaBetaCross cpaEpsCross", b.beta, b.epsilon)
		}
	}
	return nil
}

func (w *writer) neqSimComp() (statement string, err error) {
	table := &patchedTable{header: []string{"NAME"}, grows: true}
	if w.options.Comp != "" {
		if table, err = readTable(w.options.Comp, "NAME"); err != nil {
			return "", err
		}
	}
	for _, name := range w.components() {
		rows := table.find(func(row patchedRow) bool { return row.get("NAME") == w.names[name] })
		if rows == nil && !table.grows {
			return "", fault.At(w.options.Comp, 0, "there is no row for %q", w.names[name]).
				Fix("give its name there with --name %s, or add a row: NeqSim needs many more constants than the set has", quote(name+"=THEIRS"))
		} else if rows == nil {
			rows = []patchedRow{table.addRow("")}
			rows[0].set("NAME", w.names[name])
		}
		for _, row := range rows {
			w.patchCages(row, name)
			if err := w.patchPure(row, name); err != nil {
				return "", err
			}
		}
	}
	switch {
	case w.pure == nil && w.cages == nil:
		return "", nil
	case table.grows:
		w.warn("%s lists the cells of COMP.csv that the set changes, and NeqSim cannot load it: until they are copied over, NeqSim keeps its own. "+
			"Give --comp with your COMP.csv to get a patched copy", w.add("COMP-changes.csv", table.encode()))
		return "", nil
	}
	return w.replaceTable("COMP", table), table.complete()
}

func (w *writer) patchPure(row patchedRow, name string) error {
	i := slices.Index(w.fluidNames(), name)
	if i < 0 {
		return nil
	}
	p := w.pure[i]
	row.setNumbers("TC", tidy(p.Tc-celsiusZero))
	if M, known := w.molarMass(name); known {
		row.setNumbers("MOLARMASS", M)
	}
	if w.has("component", name, "Pc") {
		row.setNumbers("PC", tidy(p.Pc/bar))
	}
	if w.has("component", name, "omega") {
		row.setNumbers("ACSFACT", p.omega)
	}
	if w.fluid != "cpa" {
		return nil
	}
	scheme, known := neqSimSchemes[p.scheme]
	if !known {
		return w.refuseScheme(p)
	}
	const scale = 1e5 // of a0 and b
	row.setNumbers("aCPA_SRK bCPA_SRK mCPA_SRK associationenergy associationboundingvolume_SRK", tidy(scale*p.a0), tidy(scale*p.b), p.c1, p.epsilon, p.beta)
	row.set("associationsites associationscheme", strconv.Itoa(len(schemeSites[p.scheme])), scheme)
	return nil
}

// patchCages writes both sets of Langmuir columns, of which the fluid's model picks one. A gas keeps
// NeqSim's constants in a structure that the set lacks, and a promoter is kept out of it.
func (w *writer) patchCages(row patchedRow, name string) {
	own := slices.DeleteFunc(slices.Clone(w.cages), func(c cageConstant) bool { return c.guest != name })
	if len(own) == 0 {
		return
	}
	row.set("HydrateFormer", "yes")
	for i, structure := range w.format.structures {
		if !own[0].promoter && !slices.ContainsFunc(w.cages, func(c cageConstant) bool { return c.structure == structure }) {
			continue
		}
		for j, size := range []string{"Small", "Large"} {
			var c cageConstant
			if k := slices.IndexFunc(own, func(c cageConstant) bool { return c.structure == structure && c.cage == structureCages[structure][j] }); k >= 0 {
				c = own[k]
			}
			row.setNumbers(fmt.Sprintf("HydrateA%d%s HydrateB%[1]d%[2]s A%[1]d_%[3]sGF B%[1]d_%[3]sGF", i+1, size, strings.ToLower(size)), c.A, c.B, c.A, c.B)
		}
	}
}
