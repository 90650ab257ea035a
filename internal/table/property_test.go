package table

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/thermofit/thermofit/internal/fault"
)

func oneOf[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// randomTable writes random points in a random style, and returns them in SI by columns.
func randomTable(random *rand.Rand) (content string, want [][]float64) {
	separator := oneOf(random, ",", ";", "\t", "   ", " | ", ", ")
	mark, form := oneOf(random, ".", ","), oneOf(random, "%s [%s]", "%s (%s)", "%s/%s", "%s / %s")
	notation, digits := oneOf[byte](random, 'f', 'e', 'E'), 1+random.IntN(6)
	headers, rows := []string{"source"}, make([][]string, 1+random.IntN(12))
	for i := range rows {
		rows[i] = []string{oneOf(random, "Ng 1985", "de Roo", "Müller", "A-1")}
	}
	for _, c := range []struct {
		quantity, name string
		low, high      float64
	}{{"T", "T", 150, 600}, {"P", "p", 1e8, 1e9}, {"w", "w methanol", 0.06, 0.9}, {"hE", "hE", -5e3, 5e3}} {
		unit := oneOf(random, unitsOf(c.quantity)[1:]...).Unit
		headers, want = append(headers, fmt.Sprintf(form, c.name, unit.Name)), append(want, nil)
		for i := range rows {
			text := strconv.FormatFloat(unit.FromSI(c.low+(c.high-c.low)*random.Float64()), notation, digits, 64)
			value, _ := strconv.ParseFloat(text, 64)
			want[len(want)-1] = append(want[len(want)-1], unit.ToSI(value))
			if text = strings.Replace(text, ".", mark, 1); mark == "," && separator[0] == ',' {
				text = `"` + text + `"`
			}
			rows[i] = append(rows[i], strings.ReplaceAll(text, "-", oneOf(random, "-", "−")))
		}
	}
	end := oneOf(random, "", separator) + oneOf(random, "\n", "\r\n", "\r", "\n\n")
	content = oneOf(random, "", "Results\n", "# comment\n\n") + strings.Join(headers, separator) + end
	for _, cells := range rows {
		content += strings.Join(cells, separator) + end
	}
	return oneOf(random, content, "\ufeff"+content, encoded(utf16LE, "\ufeff"+content)), want
}

// A table comes back bit for bit, unless its decimal mark is truly ambiguous.
func TestRandomTablesRoundTrip(t *testing.T) {
	const tables = 600
	random, ambiguous := rand.New(rand.NewPCG(1, 2)), 0
	for range tables {
		content, want := randomTable(random)
		got, err := Read("t", []byte(content), Options{})
		if err != nil && strings.Contains(err.Error(), "is ambiguous") {
			ambiguous++
			continue
		}
		if err != nil || len(got.Columns) != 1+len(want) || len(got.Warnings) > 0 {
			t.Fatalf("%q: %v, %+v", content, err, got)
		}
		for j, values := range want {
			if fmt.Sprint(got.Columns[j+1].Values) != fmt.Sprint(values) {
				t.Fatalf("%q: column %d is %v, want %v", content, j+2, got.Columns[j+1].Values, values)
			}
		}
	}
	if ambiguous > tables/50 { // it takes three decimals everywhere, and no number that starts with 0 or reaches 1000
		t.Errorf("%d of %d tables were refused as ambiguous", ambiguous, tables)
	}
}

func FuzzRead(f *testing.F) {
	for _, e := range append(savedForms, refusals...) {
		f.Add([]byte(e.content), e.opt.Kind, e.opt.Range)
	}
	f.Add([]byte(thermoML(pressures, vapors)), "vle", "")
	f.Add([]byte(book(f, cells{{"T [K]", "x"}, {273.5, 0.5}}, nil)), "formula", "A1:B2")
	f.Fuzz(func(t *testing.T, content []byte, kind, area string) {
		_, surveyErr := Describe("t", content)
		got, err := Read("t", content, Options{Kind: kind, Range: area, Components: []string{"CO2", "water"}})
		for _, err := range []error{err, surveyErr} {
			if _, ok := errors.AsType[*fault.Error](err); err != nil && !ok {
				t.Fatalf("%v is not a fault", err)
			}
		}
		if err != nil {
			return
		}
		for _, c := range got.Columns {
			if rows := len(got.Lines); rows == 0 || len(c.Cells) != rows || c.Role != Label && len(c.Values) != rows || c.Sigma != nil && len(c.Sigma) != rows {
				t.Fatalf("column %+v does not have %d rows", c, rows)
			}
			for _, value := range c.Values {
				if math.IsInf(value, 0) || c.Role == Measured && kind != formulaKind && impossible(c.Quantity, value) != "" {
					t.Fatalf("column %q holds %v", c.Header, value)
				}
			}
		}
	})
}

// Whatever a header is read as, its standard form is read as the same.
func FuzzHeader(f *testing.F) {
	f.Add("T \xbaC")
	for _, spellings := range headerSpellings {
		for _, header := range spellings {
			f.Add(header)
		}
	}
	f.Fuzz(func(t *testing.T, header string) {
		h := parseHeader(header)
		if h.quantity == "" || h.doubtful || h.uncertainty || h.component != "" && !isKnown(h.component) {
			return
		}
		standard := Column{Role: Measured, Quantity: h.quantity, Component: h.component, Unit: h.unit}.Standard()
		if again := parseHeader(standard); again.quantity != h.quantity || again.component != h.component || again.unit.Name != h.unit.Name {
			t.Errorf("%q is %+v, but %q is %+v", header, h, standard, again)
		}
	})
}

func BenchmarkRead(b *testing.B) {
	for _, n := range []int{10_000, 100_000} {
		rows, text := cells{{"source", "T [K]", "P [MPa]", "y methane"}}, []byte("source,T [K],P [MPa],y methane\n")
		for i := range n {
			T, P := float64(27000+i%2000)/100, float64(2000+i%9973)/1000
			rows, text = append(rows, []any{"Ng 1985", T, P, 0.9}), fmt.Appendf(text, "Ng 1985,%g,%g,0.9\n", T, P)
		}
		for _, form := range [][2]string{{"csv", string(text)}, {"german", strings.NewReplacer(",", ";", ".", ",").Replace(string(text))}, {"xlsx", book(b, rows, nil)}} {
			b.Run(fmt.Sprintf("%s/%d", form[0], n), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					if got, err := Read("t", []byte(form[1]), Options{}); err != nil || len(got.Lines) != n {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
