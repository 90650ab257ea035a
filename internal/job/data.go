package job

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/table"
	"github.com/thermofit/thermofit/objective"
	"github.com/thermofit/thermofit/thermo/components"
)

// Table is one [[data]] entry with its file.
type Table struct {
	*table.Table
	Name    string
	Content []byte // of the file
	Options table.Options
	Data    *objective.Data // every row of the file
	Kept    []int           // the rows that where keeps

	nearest int
	node    node
}

var dataKeys = []string{
	"name", "file", "kind", "components", "gas", "promoter", "structure", "solid", "formula", "nearest",
	"predict", "residual", "loss", "scale", "weight", "where", "test",
	"columns", "constants", "coverage", "sheet", "range", "decimal", "separator", "encoding",
}

func (j *Job) readTables(files map[string]string) error {
	items := j.root.get("data").items()
	if len(items) == 0 {
		return j.root.fault("the job has no data").Fix("add a [[data]] table with a file and a kind; `fit init` lists examples")
	}
	var names []string
	for _, item := range items {
		t := newTable(item)
		if j.root.doc.err != nil {
			return j.root.doc.err
		}
		if slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(FileName(name), FileName(t.Name)) }) {
			return item.get("name").fault("two tables are named %q", t.Name).Fix("give each [[data]] a name of its own")
		}
		j.Tables, names = append(j.Tables, t), append(names, t.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if !slices.Contains(names, name) {
			return fault.At("", 0, "--data: %s has no table named %q", j.File, name).Fix("its tables are %s", strings.Join(names, ", "))
		}
	}
	for _, t := range j.Tables {
		if err := t.read(files[t.Name]); err != nil {
			return err
		}
		j.Warnings = append(j.Warnings, t.Warnings...)
	}
	return nil
}

func newTable(n node) *Table {
	n.allow("[[data]]", dataKeys...)
	for _, key := range [][2]string{{"file", `"points.csv"`}, {"kind", `"hydrate"`}} {
		if n.get(key[0]).text() == "" {
			n.fail(n.fault("this [[data]] has no %s", key[0]).Fix("add a line such as %s = %s", key[0], key[1]))
		}
	}
	file := filepath.Base(strings.ReplaceAll(n.get("file").text(), `\`, "/"))
	t := &Table{node: n, Name: cmp.Or(n.get("name").text(), strings.TrimSuffix(file, filepath.Ext(file)), "data")}
	t.nearest = int(n.get("nearest").whole(1, math.MaxInt32))
	t.Data = &objective.Data{
		Name: t.Name, Kind: n.get("kind").choice(objective.Kinds()...),
		Promoter: components.Canonical(n.get("promoter").text()), Solid: components.Canonical(n.get("solid").text()),
		Structure: n.get("structure").choice("sI", "sII", "sH"), Formula: n.get("formula").text(),
		Predict: n.get("predict").text(), Residual: n.get("residual").text(), Loss: n.get("loss").text(),
		Scale: n.get("scale").positive(), Weight: n.get("weight").positive(),
	}
	for _, item := range n.get("components").items() {
		t.Data.Components = append(t.Data.Components, componentName(item, item.text(), t.Data.Components))
	}
	t.Data.Gas = readGas(n.get("gas"))
	t.Options = readOptions(n, t.Data)
	return t
}

func componentName(n node, spelling string, others []string) string {
	name := components.Canonical(spelling)
	switch {
	case slices.Contains(others, name):
		n.fail(n.fault("%s is listed twice", name).Fix("remove one"))
	case name == "" || strings.Contains(name, "."):
		n.fail(n.fault("%q cannot name a component", spelling).Fix("use a name without dots"))
	}
	return name
}

func readGas(n node) map[string]float64 {
	if n.isText() {
		return map[string]float64{componentName(n, n.text(), nil): 1}
	}
	gas := map[string]float64{}
	for _, child := range n.children("gas = { methane = 0.9, ethane = 0.1 }") {
		gas[componentName(child, child.key, slices.Collect(maps.Keys(gas)))] = child.number()
	}
	return gas
}

func readOptions(n node, data *objective.Data) table.Options {
	o := table.Options{
		Kind: data.Kind, Components: data.Components, Coverage: n.get("coverage").positive(),
		Range: n.get("range").text(), Decimal: n.get("decimal").text(), Separator: n.get("separator").text(), Encoding: n.get("encoding").text(),
		JobFile: n.doc.file, Line: func(key string) int { return n.get(key).line() },
	}
	if sheet := n.get("sheet"); sheet.isText() {
		o.Sheet = sheet.text()
	} else if sheet.exists() {
		o.Sheet = strconv.FormatInt(sheet.whole(1, math.MaxInt32), 10)
	}
	for _, c := range n.get("columns").children(`columns = { "T [K]" = "Temp" }`) {
		if c.isText() {
			o.Columns = append(o.Columns, table.Mapping{As: c.key, Header: c.text()})
		} else {
			o.Columns = append(o.Columns, table.Mapping{As: c.key, Position: int(c.whole(1, 100_000))})
		}
	}
	for _, c := range n.get("constants").children(`constants = { "P [kPa]" = 101.3 }`) {
		if c.isText() {
			o.Constants = append(o.Constants, table.Constant{As: c.key, Text: c.text()})
		} else {
			o.Constants = append(o.Constants, table.Constant{As: c.key, Value: c.number()})
		}
	}
	return o
}

// read reads the table's file, or override in its place, and applies where and test.
func (t *Table) read(override string) (err error) {
	key := t.node.get("file")
	file := cmp.Or(override, resolve(key))
	if _, err := os.Stat(file); errors.Is(err, os.ErrNotExist) && override == "" {
		return key.fault("there is no file %q", file).Fix("the path is relative to the job file; write a Windows path in single quotes")
	}
	if t.Content, err = table.Load(file); err != nil {
		return err
	}
	if t.Table, err = table.Read(file, t.Content, t.Options); err != nil {
		return err
	}
	Fill(t.Data, t.Table)
	return t.selectRows()
}

// Fill gives data the rows of a table.
func Fill(data *objective.Data, t *table.Table) {
	data.Rows, data.Columns, data.Phases, data.Test = len(t.Lines), nil, nil, nil
	for _, c := range t.Columns {
		if c.Role == table.Measured {
			data.Columns = append(data.Columns, objective.Column{Quantity: c.Quantity, Component: c.Component, Values: c.Values, Sigma: c.Sigma})
		} else if c.Role == table.Label && c.Quantity == "phases" {
			data.Phases = c.Cells
		}
	}
}

// Column finds a column by its label, its header, or a quantity such as "T" or "x acetone". It is nil if none matches.
func (t *Table) Column(name string) *table.Column {
	quantity, component, _ := strings.Cut(name, " ")
	for _, matches := range []func(table.Column) bool{
		func(c table.Column) bool { return c.Header == name || c.Quantity == name && c.Component == "" },
		func(c table.Column) bool {
			return c.Quantity == quantity && c.Component == components.Canonical(component)
		},
		func(c table.Column) bool { return c.Role == table.Label && strings.EqualFold(c.Quantity, name) },
	} {
		if i := slices.IndexFunc(t.Columns, func(c table.Column) bool { return c.Role != table.Uncertainty && matches(c) }); i >= 0 {
			return &t.Columns[i]
		}
	}
	return nil
}

// ColumnNames lists the names that Column finds.
func (t *Table) ColumnNames() []string {
	var names []string
	for _, c := range t.Columns {
		if c.Role != table.Uncertainty {
			names = append(names, strings.TrimSpace(c.Quantity+" "+c.Component))
		}
	}
	return names
}
