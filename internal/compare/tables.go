package compare

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/internal/summary"
)

// RunsTable lists the runs with their sizes and ranks.
func (r *Report) RunsTable() summary.Table {
	t := summary.Table{Columns: []summary.Column{
		summary.Text("run"), summary.Numbers("parameters"), summary.Numbers("rows"), summary.Numbers("unsolved"), summary.Numbers("AICc"), summary.Numbers("ΔAICc"), summary.Numbers("weight"),
	}}
	for _, e := range r.Runs {
		cells := []string{e.Run, strconv.Itoa(e.Parameters), strconv.Itoa(e.Rows), "", "", "", ""}
		if e.Unsolved > 0 {
			cells[3] = strconv.Itoa(e.Unsolved)
		}
		if e.AICc.Exists() {
			cells[4], cells[5], cells[6] = fmt.Sprintf("%.1f", e.AICc), fmt.Sprintf("%.1f", e.DeltaAICc), fmt.Sprintf("%.2f", e.Weight)
		}
		t.Add(cells...)
	}
	return t.Trimmed()
}

// ScoresTable lists the runs' deviations, those on the same rows next to each other.
func (r *Report) ScoresTable() summary.Table {
	t := summary.Table{Columns: []summary.Column{
		summary.Text("data"), summary.Text("rows"), summary.Text("of"), summary.Text("run"), summary.Numbers("n"),
		summary.Numbers("AAD %"), summary.Numbers("bias %"), summary.Numbers("max %"), summary.Numbers("mean |dev|"),
	}}
	for table, first := range r.tables {
		name := ""
		if len(r.tables) > 1 {
			name = tableName(first)
		}
		for role, label := range []string{"train", "test", "test in some", "cross-validated"} {
			var scores []*result.Score
			var quantities []string
			for _, e := range r.Runs {
				s := e.Data[table].Value
				score := []*result.Score{s.Train, s.Test, s.Mixed, s.Crossval}[role]
				if score == nil {
					score = &result.Score{}
				}
				for _, q := range score.Quantities {
					if !slices.Contains(quantities, q.Name) {
						quantities = append(quantities, q.Name)
					}
				}
				scores = append(scores, score)
			}
			for _, quantity := range quantities {
				for i, score := range scores {
					if d := score.Quantities.Get(quantity); d != nil {
						t.Add(name, label, quantity, r.Runs[i].Run, strconv.Itoa(summary.RowsWith(score, quantity)-score.Unsolved), summary.Percent(d.AADPercent),
							summary.Percent(d.BiasPercent), summary.Percent(d.MaxPercent), summary.Difference(first.fit, first.table, quantity, d.MAE))
					}
				}
			}
		}
	}
	return t.Trimmed()
}

// Remarks returns the sentences that belong under the tables.
func (r *Report) Remarks() []string {
	remarks := slices.Clone(r.Notes)
	if r.Runs[0].AICc.Exists() {
		remarks = append(remarks, "The lowest AICc is best. A ΔAICc below 2 is no evidence against a run, and one above 10 is strong evidence.")
	}
	return remarks
}
