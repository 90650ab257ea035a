// Package crossval refits a job without some of its rows, and scores the fit on those.
package crossval

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/tasks"
)

// Options say how to divide the rows. The zero Options leave out one source at a time if there are
// several, and else make five folds.
type Options struct {
	By          string  // a column whose groups stay together
	Folds       int     // 0 means one for each group
	Repeats     int     // of the random division; 0 means 1
	Extrapolate string  // such as "high-T" or "low-P", in place of the above
	Fraction    float64 // of the rows that Extrapolate holds out; 0 means a fifth
}

// place is a row of one of a group's tables.
type place struct{ table, row int }

// unit is rows that are held out together.
type unit struct {
	name string
	rows []place
}

// plan is the folds of one group. It has none if the group cannot be divided.
type plan struct {
	description string
	folds       []unit
}

func (o Options) validate() error {
	const mostRepeats = 1000
	problem := func(text string, args ...any) *fault.Error { return fault.At("", 0, text, args...) }
	switch {
	case o.Extrapolate != "" && (o.By != "" || o.Folds != 0 || o.Repeats != 0):
		return problem("--extrapolate makes one split of its own").Fix("leave out --by, --folds and --repeats")
	case o.Fraction != 0 && o.Extrapolate == "":
		return problem("--fraction belongs to --extrapolate").Fix("add --extrapolate high-T, low-T, high-P or low-P")
	case !(o.Fraction >= 0 && o.Fraction < 1):
		return problem("--fraction %g is not between 0 and 1", o.Fraction).Fix("0.2 holds out a fifth of the rows")
	case o.Folds < 0 || o.Folds == 1:
		return problem("--folds %d: there must be at least 2", o.Folds).Fix("5 or 10 is usual")
	case o.Repeats < 0 || o.Repeats > mostRepeats:
		return problem("--repeats %d is not from 1 to %d", o.Repeats, mostRepeats).Fix("leave it out to divide the rows once")
	case o.Repeats > 1 && o.Folds == 0:
		return problem("--repeats needs random folds").Fix("add --folds K")
	}
	return nil
}

// plans divides each group of a run.
func (o Options) plans(run *fitting.Run) ([]plan, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	var plans []plan
	var refusal error
	for _, group := range run.Groups {
		if len(group.Problem.Free()) == 0 {
			return nil, fault.At(run.Job.File, 0, "this job fits nothing, so there is nothing to cross-validate").Fix("`fit run` scores it as it is")
		}
		p, err := o.plan(group)
		if err == nil {
			err = p.checkTraining(group)
		}
		if err != nil {
			p, refusal = plan{description: strings.ReplaceAll(err.Error(), "\n  ", "; ")}, cmp.Or(refusal, err)
		}
		plans = append(plans, p)
	}
	if !slices.ContainsFunc(plans, func(p plan) bool { return p.folds != nil }) {
		return nil, refusal
	}
	return plans, nil
}

func (o Options) plan(group *job.Group) (plan, error) {
	if o.Extrapolate != "" {
		return o.extreme(group)
	}
	if o.By == "" && o.Folds == 0 {
		if p, err := (Options{By: "source"}).plan(group); err == nil && p.checkTraining(group) == nil {
			return p, nil
		}
		o.Folds = max(2, min(5, len(singleRows(group))))
	}
	units, what := singleRows(group), "rows"
	if o.By != "" {
		if err := group.Job.RequireColumn("--by", o.By); err != nil {
			return plan{}, err
		}
		units, what = unitsBy(group, o.By), "values of "+o.By
		if len(units) < 2 {
			return plan{}, fault.At("", 0, "all the rows to fit have the same %s, so leaving it out would leave nothing", o.By).
				Fix("use --folds K without --by, --extrapolate high-T, or --by with another column")
		}
	}
	if least := max(2, o.Folds); len(units) < least {
		return plan{}, fault.At("", 0, "%d folds need as many %s, and there are %d to fit", least, what, len(units)).
			Fix("use --folds K with a smaller K, or --by with another column")
	}
	if o.Folds == 0 {
		return plan{"one " + o.By + " left out at a time", units}, nil
	}
	return o.deal(units, group.Job.Optimizer.Seed), nil
}

func singleRows(group *job.Group) []unit {
	var units []unit
	for table, data := range group.Problem.Definition().Data {
		for row := range data.Rows {
			if !data.IsTest(row) {
				units = append(units, unit{rows: []place{{table, row}}})
			}
		}
	}
	return units
}

// unitsBy gathers the rows to fit by their value in a column. A table without it is in no unit.
func unitsBy(group *job.Group, column string) []unit {
	var units []unit
	for _, cluster := range group.Clusters(column) {
		u := unit{name: cmp.Or(cluster.Name, "(blank)")}
		for table, rows := range cluster.Rows {
			for _, row := range rows {
				u.rows = append(u.rows, place{table, row})
			}
		}
		units = append(units, u)
	}
	return units
}

// deal shuffles the units, and gives each in turn to the fold with the fewest rows.
// Single rows are dealt table by table, so that every fold has its share of each.
func (o Options) deal(units []unit, seed uint64) plan {
	p := plan{description: fmt.Sprintf("%d random folds", o.Folds)}
	if o.By != "" {
		p.description += ", each " + o.By + " kept together"
	}
	if o.Repeats > 1 {
		p.description += fmt.Sprintf(", %d times over", o.Repeats)
	}
	for repeat := range max(1, o.Repeats) {
		order := slices.Clone(units)
		tasks.Random(seed, repeat).Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
		if o.By == "" {
			slices.SortStableFunc(order, func(a, b unit) int { return a.rows[0].table - b.rows[0].table })
		}
		folds := make([]unit, o.Folds)
		for _, u := range order {
			smallest := 0
			for k := range folds {
				if len(folds[k].rows) < len(folds[smallest].rows) {
					smallest = k
				}
			}
			folds[smallest].rows = append(folds[smallest].rows, u.rows...)
		}
		for k := range folds {
			if folds[k].name = fmt.Sprintf("fold %d", k+1); o.Repeats > 1 {
				folds[k].name += fmt.Sprintf(" of repeat %d", repeat+1)
			}
		}
		p.folds = append(p.folds, folds...)
	}
	return p
}

// extreme holds out the rows at one end of a column. Rows of almost equal value, such as an isotherm's,
// stay together.
func (o Options) extreme(group *job.Group) (plan, error) {
	end, name, _ := strings.Cut(o.Extrapolate, "-")
	sign := map[string]float64{"high": 1, "low": -1}[end]
	if sign == 0 || name == "" {
		return plan{}, fault.At("", 0, "--extrapolate %s is not understood", o.Extrapolate).Fix("write high-T, low-T, high-P or low-P; any other column of numbers works too")
	}
	if err := group.Job.RequireColumn("--extrapolate", name); err != nil {
		return plan{}, err
	}
	value := func(p place) float64 {
		part := group.Parts[p.table]
		if column := part.Column(name); column != nil && column.Values != nil {
			return sign * column.Values[part.Rows[p.row]]
		}
		return math.NaN()
	}
	var rows []place
	for _, u := range singleRows(group) {
		if !math.IsNaN(value(u.rows[0])) {
			rows = append(rows, u.rows[0])
		}
	}
	slices.SortStableFunc(rows, func(a, b place) int { return cmp.Compare(value(b), value(a)) })
	count := max(1, int(math.Round(cmp.Or(o.Fraction, 0.2)*float64(len(rows)))))
	if count < len(rows) {
		same := value(rows[count-1]) - 0.002*(value(rows[0])-value(rows[len(rows)-1]))
		for count < len(rows) && value(rows[count]) >= same {
			count++
		}
	}
	if count >= len(rows) {
		return plan{}, fault.At("", 0, "--extrapolate %s would leave no row with a number for %s to fit", o.Extrapolate, name).Fix("choose a column of numbers that varies, or a smaller --fraction")
	}
	edge := group.Parts[rows[count-1].table]
	column := edge.Column(name)
	limit := strings.TrimSpace(fmt.Sprintf("%s %s %s %s", name, map[string]string{"high": ">=", "low": "<="}[end], column.Cells[edge.Rows[rows[count-1].row]], column.Unit.Name))
	return plan{fmt.Sprintf("the %d rows of %sest %s left out", count, end, name), []unit{{limit, rows[:count]}}}, nil
}

// checkTraining refuses a fold that leaves fewer measured values than parameters.
func (p plan) checkTraining(group *job.Group) error {
	measured, total := map[place]int{}, 0
	for _, term := range group.Problem.Terms() {
		if !term.Dependent {
			measured[place{term.Table, term.Row}]++
			total++
		}
	}
	for _, fold := range p.folds {
		left := total
		for _, row := range fold.rows {
			left -= measured[row]
		}
		if count := len(group.Problem.Free()); left < count {
			return fault.At("", 0, "without %s there are fewer measured values to fit (%d) than parameters (%d)", fold.name, left, count).
				Fix("hold out fewer rows at a time, with more --folds")
		}
	}
	return nil
}
