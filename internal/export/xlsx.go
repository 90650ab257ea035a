package export

import (
	"errors"
	"path/filepath"
	"strings"

	"github.com/xuri/excelize/v2"
)

// The table of the CSV format as a workbook, with a second sheet on where it came from.
func init() {
	formats["xlsx"] = format{tool: "a workbook", file: "parameters.xlsx", write: writeWorkbook}
}

func writeWorkbook(w *writer) error {
	if !strings.EqualFold(filepath.Ext(w.out), ".xlsx") {
		w.warn("spreadsheets open a workbook only if its name ends in .xlsx")
	}
	about := [][]string{{"title", w.run.Job.Title}, {"thermofit", w.run.Result.Version}, {"status", string(w.run.Result.Status)}}
	for _, warning := range w.run.Result.Warnings {
		about = append(about, []string{"warning", warning})
	}
	for _, citation := range w.run.Result.Citations {
		about = append(about, []string{"citation", citation})
	}
	book := excelize.NewFile()
	defer book.Close()
	_, err := book.NewSheet("about")
	err = errors.Join(err, book.SetSheetName(book.GetSheetName(0), "parameters"),
		fillSheet(book, "parameters", w.wholeRows(), numericColumn), fillSheet(book, "about", about, func(int) bool { return false }),
		book.SetColWidth("parameters", "B", "B", 42), book.SetColWidth("parameters", "C", "F", 14), book.SetColWidth("parameters", "G", "G", 60),
		book.SetPanes("parameters", &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	if err != nil {
		return err
	}
	content, err := book.WriteToBuffer()
	if err != nil {
		return err
	}
	w.load(`import pandas; table = pandas.read_excel(%s, "parameters")`, quote(w.add("", content.Bytes())))
	return nil
}

// fillSheet writes text as text, and below the header each number as its digits: excelize would cut a float to 15.
func fillSheet(book *excelize.File, name string, rows [][]string, numeric func(column int) bool) error {
	for r, row := range rows {
		for c, text := range row {
			set := book.SetCellStr
			if r > 0 && numeric(c) {
				set = book.SetCellDefault
			}
			cell, err := excelize.CoordinatesToCellName(c+1, r+1)
			if err == nil && text != "" {
				err = set(name, cell, text)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}
