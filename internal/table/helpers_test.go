package table

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/thermofit/thermofit/internal/fault"
)

// measured prints a table's quantities in SI, to 10 digits, which hides only the rounding of unit conversion.
func measured(t *Table) string {
	var columns []string
	for _, c := range t.Columns {
		if c.Role != Measured {
			continue
		}
		text := strings.TrimSpace(c.Quantity+" "+c.Component) + "="
		for i, value := range c.Values {
			if i > 0 {
				text += " "
			}
			if text += fmt.Sprintf("%.10g", value); c.Sigma != nil && !math.IsNaN(c.Sigma[i]) {
				text += fmt.Sprintf("±%.10g", c.Sigma[i])
			}
		}
		columns = append(columns, text)
	}
	return strings.Join(columns, "; ")
}

// atRow is measured for one row.
func atRow(t *Table, i int) string {
	one := &Table{}
	for _, c := range t.Columns {
		if c.Role == Measured {
			if c.Values = c.Values[i : i+1]; c.Sigma != nil {
				c.Sigma = c.Sigma[i : i+1]
			}
			one.Columns = append(one.Columns, c)
		}
	}
	return measured(one)
}

// example is a file with what must come of it: values, perhaps with a warning, or a fault.
type example struct {
	name, content string
	opt           Options
	want          string
	warning       string // part of one; "" means that there is none
	fault         string // part of its message
}

func check(t *testing.T, examples []example) {
	t.Helper()
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			got, err := Read("t", []byte(e.content), e.opt)
			if e.fault != "" {
				wantFault(t, err, e.fault)
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			if measured(got) != e.want {
				t.Errorf("got  %s\nwant %s", measured(got), e.want)
			}
			if warnings := strings.Join(got.Warnings, "\n"); !strings.Contains(warnings, e.warning) || e.warning == "" && warnings != "" {
				t.Errorf("warnings %q, want %q", warnings, e.warning)
			}
		})
	}
}

func wantFault(t *testing.T, err error, part string) {
	t.Helper()
	if _, ok := errors.AsType[*fault.Error](err); !ok || !strings.Contains(err.Error(), part) {
		t.Errorf("got error %v, want a fault with %q", err, part)
	}
}

func mapped(pairs ...string) []Mapping {
	var mappings []Mapping
	for i := 0; i < len(pairs); i += 2 {
		mappings = append(mappings, Mapping{As: pairs[i], Header: pairs[i+1]})
	}
	return mappings
}

func byPosition(headers ...string) []Mapping {
	var mappings []Mapping
	for i, as := range headers {
		mappings = append(mappings, Mapping{As: as, Position: i + 1})
	}
	return mappings
}
