package job

import (
	"fmt"
	"math"
	"strings"

	"github.com/thermofit/thermofit/internal/expression"
	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/table"
)

// selectRows applies where and test.
func (t *Table) selectRows() error {
	where := t.node.get("where")
	kept, err := t.rowsWhere(where, true)
	if err != nil {
		return err
	}
	for row, keep := range kept {
		if keep {
			t.Kept = append(t.Kept, row)
		}
	}
	if len(t.Kept) == 0 {
		return where.fault("no row of %s is left to use", t.File).Fix("check where: quantities in it are SI (K, Pa), and compositions are fractions")
	}
	test := t.node.get("test")
	if t.Data.Test, err = t.rowsWhere(test, false); err != nil {
		return err
	}
	heldOut := false
	for _, row := range t.Kept {
		heldOut = heldOut || t.Data.Test[row]
	}
	if test.isText() && !heldOut {
		t.Warnings = append(t.Warnings, fmt.Sprintf("%s: test matches no row, so none is held out", t.Name))
	}
	return nil
}

// rowsWhere evaluates a condition, or a plain true or false, for every row.
func (t *Table) rowsWhere(n node, absent bool) ([]bool, error) {
	holds := func() bool { return absent }
	var cursor rowCursor
	if value, ok := n.value.(bool); ok {
		holds = func() bool { return value }
	} else if text := n.text(); n.doc.err != nil {
		return nil, n.doc.err
	} else if n.exists() {
		var err error
		holds, err = expression.Condition(text, func(name, index string) (expression.Variable, error) { return cursor.variable(t, name, index) })
		if err != nil {
			return nil, n.fault("%s cannot be read: %v", n.key, err).
				Fix(`write a condition such as 'source == "Sun 2002" and P <= 10e6', 'w["glycerol"] < 0.4' or 'column["Run name"] in ["a", "b"]'`)
		}
	}
	rows := make([]bool, len(t.Lines))
	for row := range rows {
		cursor.move(row)
		rows[row] = holds()
	}
	return rows, nil
}

// rowCursor holds one row's value of each column that a condition reads.
type rowCursor []*cell

type cell struct {
	column *table.Column
	number float64
	text   string
}

func (c *rowCursor) variable(t *Table, name, index string) (expression.Variable, error) {
	if name == "column" && index != "" {
		name, index = index, ""
	}
	name = strings.TrimSpace(name + " " + index)
	column := t.Column(name)
	if column == nil {
		return expression.Variable{}, fmt.Errorf("the table has no column %s; the nearest is %s", name, fault.Nearest(name, t.ColumnNames()))
	}
	current := &cell{column: column, number: math.NaN()}
	*c = append(*c, current)
	if column.Values == nil {
		return expression.Variable{Text: &current.text}, nil
	}
	return expression.Variable{Number: &current.number}, nil
}

func (c rowCursor) move(row int) {
	for _, current := range c {
		if current.column.Values == nil {
			current.text = current.column.Cells[row]
		} else {
			current.number = current.column.Values[row]
		}
	}
}
