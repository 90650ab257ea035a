package export

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// The readers in this file follow each tool's own loader, and share nothing with the writers.

// loaded is what a tool makes of some files, under its own names of the components.
type loaded struct {
	tau, alpha, kij map[[2]string]func(T float64) float64
	critical        map[string][3]float64
	cpa             map[string]*loadedCPA
	association     map[[2]site][2]float64 // ε in J/mol and β
	elliott         bool
	lnPressure      map[string]func(T float64) float64
}

type loadedCPA struct {
	a0, b, c1, Tc float64
	sites         []string
}

type site struct{ component, kind string }

func newLoaded() *loaded {
	type functions = map[[2]string]func(float64) float64
	return &loaded{
		tau: functions{}, alpha: functions{}, kij: functions{}, critical: map[string][3]float64{},
		cpa: map[string]*loadedCPA{}, association: map[[2]site][2]float64{}, lnPressure: map[string]func(float64) float64{},
	}
}

func flat(value float64) func(float64) float64 { return func(float64) float64 { return value } }

func mirror(m map[[2]string]func(float64) float64, i, j string, f func(float64) float64) {
	m[[2]string{i, j}], m[[2]string{j, i}] = f, f
}

// setTau takes τ = a + b/T + e ln T + f T + g/T².
func (l *loaded) setTau(i, j string, a, b, e, f, g float64) {
	l.tau[[2]string{i, j}] = func(T float64) float64 { return a + b/T + e*math.Log(T) + f*T + g/(T*T) }
}

func (l *loaded) setBond(first, second site, epsilon, beta float64) {
	l.association[[2]site{first, second}], l.association[[2]site{second, first}] = [2]float64{epsilon, beta}, [2]float64{epsilon, beta}
}

// bondUnlikeSites sets the bonds between the sites of two components that have different names.
func (l *loaded) bondUnlikeSites(i, j string, epsilon, beta float64) {
	l.setBond(site{i, "e"}, site{j, "H"}, epsilon, beta)
	l.setBond(site{i, "H"}, site{j, "e"}, epsilon, beta)
}

func readText(t *testing.T, file string) string {
	t.Helper()
	content, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(strings.TrimPrefix(string(content), "\ufeff"), "\r", "")
}

func readJSON[T any](t *testing.T, file string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(readText(t, file)), &value); err != nil {
		t.Fatal(err)
	}
	return value
}

func parse(t *testing.T, text string) float64 {
	t.Helper()
	value, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil {
		t.Fatal(err)
	}
	return value
}

// readRows returns the rows of a CSV text by column name.
func readRows(t *testing.T, text string) (rows []map[string]string) {
	t.Helper()
	reader := csv.NewReader(strings.NewReader(text))
	reader.FieldsPerRecord = -1
	records, err := reader.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, cell := range record[:min(len(record), len(records[0]))] {
			row[records[0][i]] = cell
		}
		rows = append(rows, row)
	}
	return rows
}

// cells parses a row's cells in columns that are separated by spaces.
func cells(t *testing.T, row map[string]string, columns string) (values []float64) {
	t.Helper()
	for column := range strings.FieldsSeq(columns) {
		values = append(values, parse(t, row[column]))
	}
	return values
}

const gasConstant = 8.31446261815324

func readClapeyron(t *testing.T, files ...string) *loaded {
	l := newLoaded()
	for _, file := range files {
		lines := strings.SplitN(readText(t, file), "\n", 3)
		kinds := regexp.MustCompile(`\b(like|unlike|assoc)\b`).FindAllString(strings.ToLower(lines[1]), -1)
		if !strings.HasPrefix(lines[0], "Clapeyron Database File") || len(kinds) != 1 {
			t.Fatalf("Clapeyron would skip %s", file)
		}
		for _, row := range readRows(t, lines[2]) {
			name := func(column string) string { return strings.Split(row[column], "~|~")[0] }
			l.addClapeyronRow(t, kinds[0], row, name("species")+name("species1"), name("species2"))
		}
	}
	return l
}

func (l *loaded) addClapeyronRow(t *testing.T, kind string, row map[string]string, i, j string) {
	switch {
	case kind == "assoc":
		l.setBond(site{i, row["site1"]}, site{j, row["site2"]}, gasConstant*parse(t, row["epsilon_assoc"]), parse(t, row["bondvol"]))
	case kind == "like" && row["c1"] != "":
		v := cells(t, row, "a b c1")
		l.cpa[i] = &loadedCPA{a0: v[0], b: v[1], c1: v[2]}
		l.cpa[i].Tc, _ = strconv.ParseFloat(row["Tc"], 64) // the shipped table leaves it to another
		for _, kind := range []string{"e", "H", "A"} {
			if count := row["n_"+kind]; count != "" {
				l.cpa[i].sites = append(l.cpa[i].sites, slices.Repeat([]string{kind}, int(parse(t, count)))...)
			}
		}
	case kind == "like":
		l.critical[i] = [3]float64(cells(t, row, "Tc Pc acentricfactor"))
	case row["k"] != "":
		mirror(l.kij, i, j, flat(parse(t, row["k"])))
	case row["t0"] != "":
		v := cells(t, row, "t0 t1 t2 t3 a0 a1")
		l.setTau(i, j, v[0], v[1], v[2], v[3], 0)
		mirror(l.alpha, i, j, func(T float64) float64 { return v[4] + v[5]*T })
	default:
		v := cells(t, row, "a b c")
		l.setTau(i, j, v[0], v[1], 0, 0, 0)
		mirror(l.alpha, i, j, flat(v[2]))
	}
}

func readThermo(t *testing.T, files ...string) *loaded {
	l, table := newLoaded(), readJSON[struct {
		Metadata struct {
			Symmetric        bool
			Necessary        []string `json:"necessary keys"`
			CASs             []string
			Tcs, Pcs, Omegas []float64
		}
		Data map[string]map[string]json.RawMessage
	}](t, files[0])
	for key, members := range table.Data {
		v := map[string]float64{}
		for _, name := range table.Metadata.Necessary {
			v[name] = parse(t, string(members[name]))
		}
		i, j, _ := strings.Cut(key, " ")
		if !table.Metadata.Symmetric {
			l.setTau(i, j, v["aij"], v["bij"], v["eij"], v["fij"], v["gij"])
			l.alpha[[2]string{i, j}] = func(T float64) float64 { return v["alphaij"] + v["dij"]*T }
		} else if parse(t, strings.ReplaceAll(i, "-", "")) < parse(t, strings.ReplaceAll(j, "-", "")) {
			mirror(l.kij, i, j, flat(v["kij"]))
		}
	}
	for i, Tc := range table.Metadata.Tcs {
		l.critical[table.Metadata.CASs[i]] = [3]float64{Tc, table.Metadata.Pcs[i], table.Metadata.Omegas[i]}
	}
	return l
}

// readTeqp names the components by position.
func readTeqp(t *testing.T, files ...string) *loaded {
	l, file := newLoaded(), readJSON[struct {
		Kind     string
		Validate *bool
		Model    map[string]json.RawMessage
	}](t, files[0])
	var columns [3][]float64
	var kmat [][]float64
	var pures []map[string]json.RawMessage
	targets := map[string]any{
		"Tcrit / K": &columns[0], "pcrit / Pa": &columns[1], "acentric": &columns[2], "kmat": &kmat,
		"pures": &pures, "cubic": new(string), "radial_dist": new(string), "R_gas / J/mol/K": new(float64),
	}
	for key, text := range file.Model {
		if err := json.Unmarshal(text, targets[key]); err != nil || file.Kind == "CPA" && (file.Validate == nil || *file.Validate) {
			t.Fatalf("teqp would reject %s: %v", key, err)
		}
	}
	for i := range columns[0] {
		l.critical[strconv.Itoa(i)] = [3]float64{columns[0][i], columns[1][i], columns[2][i]}
	}
	for i, row := range kmat {
		for j, k := range row {
			l.kij[[2]string{strconv.Itoa(i), strconv.Itoa(j)}] = flat(k)
		}
	}
	at := func(i int, key string) float64 { return parse(t, string(pures[i][key])) }
	for i := range pures {
		c := &loadedCPA{a0: at(i, "a0i / Pa m^6/mol^2"), b: at(i, "bi / m^3/mol"), c1: at(i, "c1"), Tc: at(i, "Tc / K")}
		if err := json.Unmarshal(pures[i]["sites"], &c.sites); err != nil || c.sites == nil {
			t.Fatalf("sites: %v", err)
		}
		l.cpa[strconv.Itoa(i)] = c
		for j := range pures {
			l.bondUnlikeSites(strconv.Itoa(i), strconv.Itoa(j), (at(i, "epsABi / J/mol")+at(j, "epsABi / J/mol"))/2, math.Sqrt(at(i, "betaABi")*at(j, "betaABi")))
		}
	}
	return l
}

func readCoolProp(t *testing.T, files ...string) *loaded {
	l, script := newLoaded(), readText(t, files[0])
	matches := func(pattern string) [][]string { return regexp.MustCompile(pattern).FindAllStringSubmatch(script, -1) }
	names := strings.Split(matches(`AbstractState\("\w+", "(.*)"\)`)[0][1], "&")
	for _, m := range matches(`set_binary_interaction_double\((\d+), (\d+), "kij", (.*)\)`) {
		mirror(l.kij, names[int(parse(t, m[1]))], names[int(parse(t, m[2]))], flat(parse(t, m[3])))
	}
	for _, m := range matches(`(?s)\{"name".*?\}`) {
		var fluid struct {
			Name             string
			Tc, Pc, Acentric float64
		}
		if err := json.Unmarshal([]byte(m[0]), &fluid); err != nil {
			t.Fatal(err)
		}
		l.critical[fluid.Name] = [3]float64{fluid.Tc, fluid.Pc, fluid.Acentric}
	}
	return l
}

// readNeqSim reads INTER, and COMP if it is there, with the kij columns of one model under mixing rule 9 or 10.
func readNeqSim(plain, sloped string) func(*testing.T, ...string) *loaded {
	return func(t *testing.T, files ...string) *loaded {
		l, own := newLoaded(), map[string][]float64{}
		for _, file := range files[1:] {
			for _, row := range readRows(t, readText(t, file)) {
				name, Tc := row["NAME"], parse(t, row["TC"])+273.15
				if row["ACSFACT"] != "" {
					l.critical[name] = [3]float64{Tc, parse(t, row["PC"]) * 1e5, parse(t, row["ACSFACT"])}
				}
				if row["aCPA_SRK"] != "" {
					c := cells(t, row, "aCPA_SRK bCPA_SRK mCPA_SRK associationenergy associationboundingvolume_SRK")
					sites := map[string][]string{"4C": {"H", "H", "e", "e"}, "2B": {"H", "e"}, "1A": {"e"}, "2A": {"e", "e"}}[row["associationscheme"]]
					l.cpa[name], own[name] = &loadedCPA{c[0] / 1e5, c[1] / 1e5, c[2], Tc, sites}, c[3:]
					l.bondUnlikeSites(name, name, c[3], c[4])
				}
			}
		}
		for _, row := range slices.Backward(readRows(t, readText(t, files[0]))) { // the first match wins
			i, j := row["COMP1"], row["COMP2"]
			v := cells(t, row, plain+" "+sloped+" NRTLALPHA NRTLGIJ NRTLGJI cpaEpsCross cpaBetaCross")
			power := map[string]float64{"0": 1, "1": -1}[row["KIJTType"]]
			mirror(l.kij, i, j, func(T float64) float64 { return v[0] + v[1]*math.Pow(T, power) })
			mirror(l.alpha, i, j, flat(v[2]))
			l.setTau(i, j, 0, v[3], 0, 0, 0)
			l.setTau(j, i, 0, v[4], 0, 0, 0)
			if own[i] != nil && own[j] != nil {
				l.bondUnlikeSites(i, j, cmp.Or(v[5], (own[i][0]+own[j][0])/2), cmp.Or(v[6], math.Sqrt(own[i][1]*own[j][1])))
				l.elliott = len(own) == 2 && row["cpaAssosiationType"] == "0"
			}
		}
		return l
	}
}

// readChemSep skips 16 lines as DWSIM does, and then the comments with which pr.ipd goes on.
func readChemSep(t *testing.T, files ...string) *loaded {
	l, text := newLoaded(), readText(t, files[0])
	nrtl := strings.Contains(text, "\nUnits=cal/mol\n")
	for _, line := range slices.Backward(strings.Split(strings.TrimRight(text, "\n"), "\n")[16:]) { // the first row wins
		switch f := strings.Fields(line); {
		case nrtl:
			l.setTau(f[0], f[1], 0, parse(t, f[2])/1.98721, 0, 0, 0)
			l.setTau(f[1], f[0], 0, parse(t, f[3])/1.98721, 0, 0, 0)
			mirror(l.alpha, f[0], f[1], flat(parse(t, f[4])))
		case f[0] != "#":
			mirror(l.kij, f[0], f[1], flat(parse(t, f[2])))
		}
	}
	return l
}

func readDWSIM(t *testing.T, files ...string) *loaded {
	l := newLoaded()
	for _, row := range readJSON[[]struct {
		ID1, ID2, Name1, Name2                     string
		A12, A21, B12, B21, C12, C21, Alpha12, Kij float64
	}](t, files[0]) {
		if row.Name1 != "" {
			mirror(l.kij, row.Name1, row.Name2, flat(row.Kij))
			continue
		}
		l.tau[[2]string{row.ID1, row.ID2}] = func(T float64) float64 { return (row.A12 + row.B12*T + row.C12*T*T) / (1.98721 * T) }
		l.tau[[2]string{row.ID2, row.ID1}] = func(T float64) float64 { return (row.A21 + row.B21*T + row.C21*T*T) / (1.98721 * T) }
		mirror(l.alpha, row.ID1, row.ID2, flat(row.Alpha12))
	}
	return l
}

func readAspen(t *testing.T, files ...string) *loaded {
	l, text, parameter := newLoaded(), readText(t, files[0]), ""
	if long := regexp.MustCompile(`.{80}`).FindString(text); long != "" {
		t.Fatalf("too long a line: %s", long)
	}
	for line := range strings.Lines(strings.ReplaceAll(text, "&\n", "")) {
		f := append(strings.Fields(line), "")
		values := func(from, count int) (v []float64) {
			if len(f)-1 != from+count {
				t.Fatalf("expected %d elements: %s", count, line)
			}
			for _, word := range f[from : from+count] {
				v = append(v, parse(t, word))
			}
			return v
		}
		switch {
		case f[0] == "PROP-LIST":
			parameter = f[1]
		case f[0] == "BPVAL" && parameter == "NRTL":
			v := values(3, 8)
			l.setTau(f[1], f[2], v[0], v[1], v[4], v[5], 0)
			mirror(l.alpha, f[1], f[2], func(T float64) float64 { return v[2] + v[3]*(T-273.15) })
		case f[0] == "BPVAL" && parameter == "PRKBV":
			v := values(3, 5)
			l.kij[[2]string{f[1], f[2]}] = func(T float64) float64 { return v[0] + v[1]*T + v[2]/T }
		case f[0] == "PVAL" && parameter == "PLXANT":
			c := values(2, 9)
			l.lnPressure[f[1]] = func(T float64) float64 {
				return c[0] + c[1]/(T+c[2]) + c[3]*T + c[4]*math.Log(T) + c[5]*math.Pow(T, c[6])
			}
		}
	}
	return l
}
