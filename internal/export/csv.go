package export

import (
	"maps"
	"slices"

	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/internal/sheet"
	"github.com/thermofit/thermofit/internal/summary"
	"github.com/thermofit/thermofit/thermo/params"
)

// The complete sets as one long table.
func init() { formats["csv"] = format{tool: "CSV", file: "parameters.csv", write: writeCSV} }

// wholeHeader heads wholeRows. A choice that is not a number stands under "setting".
var wholeHeader = []string{"group", "path", "value", "unit", "stderr", "setting", "source"}

func numericColumn(column int) bool {
	return wholeHeader[column] == "value" || wholeHeader[column] == "stderr"
}

func (w *writer) wholeRows() [][]string {
	rows := [][]string{wholeHeader}
	cell := func(n result.Number) string {
		if !n.Exists() {
			return ""
		}
		return number(float64(n))
	}
	for _, fit := range w.fits {
		group, whole := summary.GroupName(fit), describeWhole(fit)
		for _, p := range whole.Parameters {
			rows = append(rows, []string{group, p.Name, cell(result.Number(p.Value.Value)), p.Value.Unit, cell(p.Value.Stderr), "", p.Value.Source})
		}
		for _, s := range whole.Settings {
			for _, name := range slices.Sorted(maps.Keys(s.Value.Counts)) {
				rows = append(rows, []string{group, params.Path(s.Name, name), number(s.Value.Counts[name]), "", "", "", s.Value.Source})
			}
			if s.Value.Counts == nil {
				rows = append(rows, []string{group, s.Name, "", "", "", s.Value.Text, s.Value.Source})
			}
		}
		for _, choice := range whole.Model {
			rows = append(rows, []string{group, params.Path("model", choice.Name), "", "", "", choice.Value, ""})
		}
	}
	return rows
}

func writeCSV(w *writer) error {
	var table sheet.Writer
	for _, row := range w.wholeRows() {
		table.Row(row...)
	}
	w.loadCSV(w.add("", table.Bytes()))
	return nil
}

func (w *writer) loadCSV(path string) {
	w.load(`import pandas; table = pandas.read_csv(%s, float_precision="round_trip")`, quote(path))
}
