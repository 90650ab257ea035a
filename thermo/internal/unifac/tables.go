package unifac

import (
	"embed"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/thermo/internal/constants"
	"github.com/thermofit/thermofit/thermo/params"
)

//go:embed *.csv
var files embed.FS

// Tables is a published set of group parameters.
type Tables struct {
	family                string // the first part of its paths
	terms                 int    // how many of a, b and c it has
	source, citation      string
	groups, pairs, counts constants.Table
}

// The sets.
var (
	Original = load("unifac", 1, "Hansen et al. 1991 and Wittig et al. 2003", "Hansen et al. 1991, Ind. Eng. Chem. Res. 30:2352 (original UNIFAC)")
	PSRK     = load("psrk", 3, "Horstmann et al. 2005", "Horstmann et al. 2005, Fluid Phase Equilib. 227:157 (PSRK groups)")
)

func load(family string, terms int, source, citation string) *Tables {
	table := func(name string, keyColumns int) constants.Table {
		text, err := files.ReadFile(family + "-" + name + ".csv")
		if err != nil {
			panic("unifac: " + err.Error())
		}
		return constants.New(string(text), keyColumns)
	}
	return &Tables{family, terms, source + ", through the thermo library", citation, table("groups", 1), table("pairs", 2), table("counts", 1)}
}

// Counts reads the setting component.NAME.FAMILY, whose defaults are in a table of name, group and
// count. It is empty when the setting is missing.
func Counts(store *params.Store, table constants.Table, name, family, source string) (map[string]float64, error) {
	const example = "{ CH3 = 2, CH2 = 4 }"
	fallback := params.Setting{Path: params.Path("component", name, family), Counts: map[string]float64{}}
	for _, row := range table.All(name) {
		fallback.Counts[row.Text("group")], fallback.Source = row.Number("count"), source
	}
	counts := store.Setting(fallback, "group counts, such as "+example).Counts
	values := slices.Collect(maps.Values(counts))
	if store.Has(fallback.Path) && (len(values) == 0 || !(slices.Min(values) >= 0 && slices.Max(values) > 0)) {
		return nil, &params.Error{Path: fallback.Path, Problem: fallback.Path + " must count the molecule's groups", Remedy: "write it like " + example}
	}
	return counts, nil
}

// molecule returns a component's group counts, under the table's spelling.
func (t *Tables) molecule(store *params.Store, name string) (map[string]float64, error) {
	given, err := Counts(store, t.counts, name, t.family, "DDBST, through the thermo library")
	counts := map[string]float64{}
	for _, group := range slices.Sorted(maps.Keys(given)) {
		spelling := strings.ToUpper(group)
		if !t.groups.Find(spelling).Exists() {
			return nil, &params.Error{
				Path:    params.Path("component", name, t.family),
				Problem: fmt.Sprintf("%s has no group %q", strings.ToUpper(t.family), group),
				Remedy:  "choose from " + t.groupNames(),
			}
		}
		if given[group] > 0 {
			counts[spelling] += given[group]
		}
	}
	return counts, err
}

func (t *Tables) groupNames() string {
	var names []string
	for _, row := range t.groups.Rows() {
		names = append(names, row.Text("group"))
	}
	return strings.Join(names, ", ")
}

// size reads FAMILY.GROUP.R or Q.
func (t *Tables) size(store *params.Store, group, key string) *params.Param {
	return store.Number(params.Spec{
		Path: params.Path(t.family, group, key), Default: params.Default{Value: t.groups.Find(group).Number(key), Source: t.source},
		Plausible: params.Range{Min: 0.1, Max: 6}, Possible: params.Range{Min: 0, Max: 100},
	})
}

var pairTerms = []struct {
	key, unit string
	size      float64
}{{"a", "K", 3000}, {"b", "", 20}, {"c", "1/K", 0.05}}

// pair reads FAMILY.M.N.a, and b and c where the set has them, for two main groups.
func (t *Tables) pair(store *params.Store, m, n string) ([]*params.Param, error) {
	row, prefix := t.pairs.Find(m, n), params.Path(t.family, m, n)
	if !row.Exists() && !store.Has(params.Path(prefix, "a")) {
		return nil, &params.Error{
			Problem: fmt.Sprintf("%s has no parameters for the group pair %s and %s", strings.ToUpper(t.family), m, n),
			Remedy:  fmt.Sprintf("give or fit %s.a and %s.a, or choose another model", prefix, params.Path(t.family, n, m)),
		}
	}
	var terms []*params.Param
	for _, term := range pairTerms[:t.terms] {
		fallback := params.Default{Source: "default"}
		if row.Exists() {
			fallback = params.Default{Value: row.Number(term.key), Source: t.source}
		}
		terms = append(terms, store.Number(params.Spec{
			Path: params.Path(prefix, term.key), Unit: term.unit, Default: fallback, Plausible: params.Range{Min: -term.size, Max: term.size},
		}))
	}
	return terms, nil
}
