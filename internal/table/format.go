package table

import "github.com/xuri/excelize/v2"

func (r *reader) rows(content []byte) ([]row, error) { return r.textRows(content) }

func columnName(n int) string {
	name, _ := excelize.ColumnNumberToName(n) // n is within the limit on columns
	return name
}
