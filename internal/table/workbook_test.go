package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"strconv"
	"testing"

	"github.com/xuri/excelize/v2"
)

// cells are a sheet's rows, of the types that excelize takes.
type cells = [][]any

// book returns a workbook whose first sheet holds rows, after edit, if any, has changed it.
func book(t testing.TB, rows cells, edit func(*excelize.File) error) string {
	t.Helper()
	f := excelize.NewFile()
	err := fillSheet(f, "Sheet1", rows)
	if edit != nil {
		err = errors.Join(err, edit(f))
	}
	content, writeErr := f.WriteToBuffer()
	if err := errors.Join(err, writeErr, f.Close()); err != nil {
		t.Fatal(err)
	}
	return content.String()
}

func fillSheet(f *excelize.File, name string, rows cells) error {
	_, err := f.NewSheet(name)
	for i := range rows {
		err = errors.Join(err, f.SetSheetRow(name, "A"+strconv.Itoa(i+1), &rows[i]))
	}
	return err
}

func withFormat(from, to, code string) func(*excelize.File) error {
	return func(f *excelize.File) error {
		style, err := f.NewStyle(&excelize.Style{CustomNumFmt: &code})
		return errors.Join(err, f.SetCellStyle("Sheet1", from, to, style))
	}
}

func TestWorkbooks(t *testing.T) {
	points := cells{{"T [K]", "P [MPa]"}, {273.5, 2.65}, {280, 5.125}}
	withSheet := func(rows cells) func(*excelize.File) error {
		return func(f *excelize.File) error { return fillSheet(f, "Other", rows) }
	}
	twoTables := book(t, cells{{"T [K]", "P [Pa]"}, {1, 2}}, withSheet(points))
	check(t, []example{
		{name: "rounded for display", content: book(t, points, withFormat("A2", "B3", "0")), want: cleanValues},
		{name: "numbers as text", content: book(t, cells{points[0], {"273,5", "2,65"}, {280, 5.125}}, nil), want: cleanValues},
		{name: "doubtful text", content: book(t, cells{points[0], {273.5, "2,650"}}, nil), fault: "ambiguous"},
		{name: "shown as per cent", content: book(t, cells{{"T [K]", "w MEG [%]"}, {270, 0.105}}, withFormat("B2", "B2", "0%")), want: "T=270; w ethylene-glycol=0.105"},
		{name: "with a per cent sign", content: book(t, cells{{"T [K]", "w MEG [%]"}, {270, 10.5}}, withFormat("B2", "B2", `0.0"%"`)), want: "T=270; w ethylene-glycol=0.105"},
		{name: "turned into a date", content: book(t, cells{points[0], {273.5, 45414}}, withFormat("B2", "B2", "dd. mmm")), fault: `t:2: "02. May"`},
		{name: "never calculated", content: book(t, points, func(f *excelize.File) error {
			return errors.Join(f.SetCellValue("Sheet1", "A4", 281), f.SetCellFormula("Sheet1", "B4", "B3+1"))
		}), fault: "no result for this formula"},
		{name: "merged", content: book(t, cells{{"w MEG", "T [K]"}, {0.1, 270}, {nil, 271}}, func(f *excelize.File) error { return f.MergeCell("Sheet1", "A2", "A3") }),
			want: "w ethylene-glycol=0.1 0.1; T=270 271"},
		{name: "hidden row", content: book(t, points, func(f *excelize.File) error { return f.SetRowVisible("Sheet1", 3, false) }), want: cleanValues, warning: "t:3: hidden"},
		{name: "notes first", content: book(t, cells{{"Notes"}, {"year", 2024}}, withSheet(points)), want: cleanValues},
		{name: "two tables", content: twoTables, fault: `sheet = "Sheet1"`},
		{name: "by name", content: twoTables, opt: Options{Sheet: "other"}, want: cleanValues},
		{name: "by number", content: twoTables, opt: Options{Sheet: "2"}, want: cleanValues},
		{name: "no such sheet", content: twoTables, opt: Options{Sheet: "x"}, fault: `"Sheet1", "Other"`},
		{name: "range", content: book(t, cells{{1, 2, 3}, {nil, "T [K]", "P [MPa]", "P [Pa]"}, {1, 273.5, 2.65, 1}, {2, 280, 5.125, 1}, {3, 3, 3}}, nil), opt: Options{Range: "$B$2:$C$4"}, want: cleanValues},
		{name: "cut short", content: twoTables[:len(twoTables)/2], fault: "damaged"},
		{name: "other archive", content: archive(t, "content.xml", 0), fault: "not an .xlsx"},
		{name: "unpacked size", content: archive(t, "xl/workbook.xml", maxUnpackedBytes+1), fault: "unpacks to more"},
	})
}

// archive returns a zip file of one empty part that claims a size.
func archive(t *testing.T, name string, size uint64) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	_, err := w.CreateRaw(&zip.FileHeader{Name: name, UncompressedSize64: size})
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return b.String()
}
