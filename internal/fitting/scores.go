package fitting

import (
	"math"

	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/objective"
)

// Tally adds up the deviations of rows, from one evaluation or several. The zero Tally is empty.
type Tally struct {
	rows, unsolved int
	quantities     result.Ordered[sums]
}

type sums struct {
	absolute, relative moments
}

type moments struct {
	n                             int
	sum, sizes, squares, greatest float64
}

func (m *moments) add(x float64) {
	m.n++
	m.sum, m.sizes, m.squares, m.greatest = m.sum+x, m.sizes+math.Abs(x), m.squares+x*x, max(m.greatest, math.Abs(x))
}

// summary returns the mean size, the mean, the root mean square and the greatest size.
func (m moments) summary() (size, mean, rms, greatest result.Number) {
	if m.n == 0 {
		return result.None, result.None, result.None, result.None
	}
	n := float64(m.n)
	return result.Number(m.sizes / n), result.Number(m.sum / n), result.Number(math.Sqrt(m.squares / n)), result.Number(m.greatest)
}

// Reported reports whether an output's deviations are shown and counted: a remainder's are not.
func Reported(data *objective.Data, output objective.Output) bool {
	return !output.Dependent || data.Column(output.Quantity, output.Component) != nil
}

// Add counts one row of a problem's table.
func (t *Tally) Add(problem *objective.Problem, table int, points objective.Points, row int) {
	if t.rows++; !points.Solved[row] {
		t.unsolved++
	}
	for k, output := range problem.Outputs(table) {
		if output.Measured == nil || math.IsNaN(output.Measured[row]) || !Reported(problem.Definition().Data[table], output) {
			continue
		}
		if t.quantities.Get(output.Quantity) == nil {
			t.quantities.Add(output.Quantity, sums{})
		}
		if !points.Solved[row] {
			continue
		}
		s, measured := t.quantities.Get(output.Quantity), output.Measured[row]
		deviation := points.Calculated[k][row] - measured
		if s.absolute.add(deviation); measured != 0 {
			s.relative.add(100 * deviation / math.Abs(measured))
		}
	}
}

// Score returns the statistics, or nil if no row was added.
func (t *Tally) Score() *result.Score {
	if t.rows == 0 {
		return nil
	}
	score := &result.Score{N: t.rows, Unsolved: t.unsolved}
	for _, q := range t.quantities {
		d := result.Deviation{N: q.Value.absolute.n}
		d.MAE, d.Bias, d.RMSE, d.Max = q.Value.absolute.summary()
		d.AADPercent, d.BiasPercent, _, d.MaxPercent = q.Value.relative.summary()
		score.Quantities.Add(q.Name, d)
	}
	return score
}

// ScoreRows returns the training and held-out statistics of some rows of a table; nil rows means all.
func ScoreRows(problem *objective.Problem, table int, points objective.Points, rows []int) result.Scores {
	var train, test Tally
	add := func(row int) {
		if problem.Definition().Data[table].IsTest(row) {
			test.Add(problem, table, points, row)
		} else {
			train.Add(problem, table, points, row)
		}
	}
	if rows == nil {
		for row := range points.Solved {
			add(row)
		}
	}
	for _, row := range rows {
		add(row)
	}
	return result.Scores{Train: train.Score(), Test: test.Score()}
}

func (f *Fit) scoreTable(table int) result.Data {
	part, points := f.Parts[table], f.Evaluation.Tables[table]
	data := result.Data{Kind: part.Data.Kind, Scores: ScoreRows(f.Problem, table, points, nil)}
	if column := part.Column("source"); column != nil {
		names, rows := part.Split(column)
		for _, name := range names {
			data.Sources.Add(name, ScoreRows(f.Problem, table, points, rows[name]))
		}
	}
	for row, solved := range points.Solved {
		if !solved {
			data.UnsolvedLines = append(data.UnsolvedLines, part.Line(row))
		}
	}
	return data
}
