package job

import (
	"slices"
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/internal/fault"
)

// Cluster is the rows to fit that share a value in a column, such as one source's.
type Cluster struct {
	Name string
	Rows [][]int // of each of the group's tables
}

// Clusters divides the rows that a group fits by a column, in order of first appearance. The rows of a
// table without that column are in none.
func (g *Group) Clusters(name string) []Cluster {
	var clusters []Cluster
	index := map[string]int{}
	for table, part := range g.Parts {
		column := part.Column(name)
		if column == nil {
			continue
		}
		names, rows := part.Split(column)
		for _, name := range names {
			key := name
			if column.Values != nil {
				key = strconv.FormatFloat(column.Values[part.Rows[rows[name][0]]], 'g', 12, 64)
			}
			fitted := slices.DeleteFunc(rows[name], g.Problem.Definition().Data[table].IsTest)
			if len(fitted) == 0 {
				continue
			}
			if _, seen := index[key]; !seen {
				index[key], clusters = len(clusters), append(clusters, Cluster{name, make([][]int, len(g.Parts))})
			}
			own := &clusters[index[key]].Rows[table]
			*own = append(*own, fitted...)
		}
	}
	return clusters
}

// RequireColumn returns an error that blames a flag, unless some table has the column.
func (j *Job) RequireColumn(flag, name string) error {
	var columns []string
	for _, t := range j.Tables {
		if t.Column(name) != nil {
			return nil
		}
		columns = append(columns, slices.DeleteFunc(t.ColumnNames(), func(c string) bool { return slices.Contains(columns, c) })...)
	}
	return fault.At("", 0, "%s: no table has a column %q", flag, name).
		Fix("the columns are %s", strings.Join(columns, ", "))
}
