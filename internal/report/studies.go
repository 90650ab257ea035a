package report

import (
	"math"
	"slices"
	"strconv"

	"github.com/thermofit/thermofit/internal/chart"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/internal/summary"
)

// mostOfAKind limits the figures that repeat for each parameter or group.
const mostOfAKind = 9

// A quota counts such figures, and says how many it turned away.
type quota struct{ asked int }

func (q *quota) allows() bool { q.asked++; return q.asked <= mostOfAKind }

func (d *document) limited(write func(*quota)) {
	var q quota
	if d.grid(inThrees, func() { write(&q) }); q.asked > mostOfAKind {
		d.paragraph("aside", "These are the first "+strconv.Itoa(mostOfAKind)+" of "+strconv.Itoa(q.asked)+" such figures; result.json has the numbers of all.")
	}
}

func ofGroup(fit *fitting.Fit) string {
	if fit.Name == nil {
		return ""
	}
	return ", " + fit.Job.Each + " " + *fit.Name
}

func parameterAxis(p result.Entry[result.Parameter]) chart.Axis {
	return chart.Axis{Label: p.Name, Unit: p.Value.Unit}
}

// groupFigures plots each parameter against the groups' values, where those are numbers.
func (d *document) groupFigures(q *quota) {
	var groups []float64
	for _, fit := range d.run.Fits {
		value, err := strconv.ParseFloat(summary.GroupName(fit), 64)
		if err != nil {
			return
		}
		groups = append(groups, value)
	}
	if len(groups) < 3 {
		return
	}
	axis := chart.Axis{Label: d.run.Job.Each}
	for _, t := range d.run.Job.Tables {
		if column := t.Column(axis.Label); column != nil {
			axis.Unit = unitSymbol(column.Unit.Name)
		}
	}
	for _, first := range d.run.Fits[0].Result.Parameters {
		if !q.allows() {
			continue
		}
		values := chart.Series{Name: "fitted value", X: groups}
		bars := chart.Series{Kind: chart.Line, Thin: true}
		for i, fit := range d.run.Fits {
			p := fit.Result.Parameters.Get(first.Name)
			if values.Y = append(values.Y, p.Value); p.Interval != nil {
				bars.Name, bars.X = "95 % interval", append(bars.X, groups[i], groups[i], math.NaN())
				bars.Y = append(bars.Y, float64(p.Interval.Low), float64(p.Interval.High), math.NaN())
			}
		}
		f := chart.Figure{X: axis, Y: parameterAxis(first), Series: []chart.Series{values, bars}}
		d.figure("each-"+job.FileName(first.Name), f, first.Name+" in each fit.")
	}
}

func (d *document) crossValidation() {
	if how := summary.Validation(d.run); len(how) > 0 {
		d.paragraph("text", how...)
		d.paragraph("aside", "The test rows under Deviations pool what the folds held out. The plots above show the fit to all rows.")
	}
	d.table("Pooled over the folds", summary.Pooled(d.run))
	d.table("Deviations in each fold", summary.Folds(d.run))
	d.table("Parameters between the folds", summary.Spread(d.run))
	d.limited(func(q *quota) {
		for _, fit := range d.run.Fits {
			for i := 0; len(fit.Result.Folds) > 1 && i < len(fit.Result.Data); i++ {
				d.foldFigures(fit, i, q)
			}
		}
	})
}

// foldFigures compares each fold's deviation on the rows that it fitted with that on the rows that it held out.
func (d *document) foldFigures(fit *fitting.Fit, table int, q *quota) {
	data := fit.Result.Data[table]
	if data.Value.Train == nil {
		return
	}
	for _, quantity := range data.Value.Train.Quantities {
		unit := fitting.UnitOf(fit.Parts[table].Table.Table, data.Value.Kind, quantity.Name)
		axis, relative := chart.Axis{Label: "mean |deviation| of " + quantity.Name, Unit: unitSymbol(fitting.DifferenceUnit(unit))}, quantity.Name == "P"
		if relative {
			axis.Unit = "%"
		}
		size := func(score *result.Score) float64 {
			if score == nil || score.Quantities.Get(quantity.Name) == nil {
				return math.NaN()
			} else if relative {
				return float64(score.Quantities.Get(quantity.Name).AADPercent)
			}
			return float64(score.Quantities.Get(quantity.Name).MAE) / unit.Factor
		}
		train, test, all := chart.Series{Name: "fitted rows"}, chart.Series{Name: "held-out rows", Style: 1, Hollow: true}, span{0, 0}
		for i, fold := range fit.Result.Folds {
			if scores := fold.Data.Get(data.Name); scores != nil {
				train.X, train.Y, test.Y = append(train.X, float64(i+1)), append(train.Y, size(scores.Train)), append(test.Y, size(scores.Test))
				all = all.with(size(scores.Train)).with(size(scores.Test))
			}
		}
		if test.X, axis.Max = train.X, 1.08*all.high; q.allows() {
			f := chart.Figure{X: chart.Axis{Label: "fold, in the table's order", Integer: true}, Y: axis, Series: []chart.Series{train, test}}
			d.figure("folds-"+job.FileName(data.Name), f, "Each fold's deviation in "+data.Name+ofGroup(fit)+".")
		}
	}
}

func (d *document) intervals() {
	if t := summary.Intervals(d.run); len(t.Rows) > 0 {
		d.rows(t)
	}
	d.paragraph("aside", summary.IntervalNotes(d.run)...)
	d.table("Bands on the calculated values", summary.Bands(d.run))
	d.limited(func(q *quota) {
		for _, fit := range d.run.Fits {
			if b := fit.Result.Bootstrap; b != nil && len(b.Samples) > 0 && q.allows() {
				d.bootstrapFigure(fit)
			}
			for _, p := range fit.Result.Parameters {
				if profile := fit.Result.Profiles.Get(p.Name); profile != nil && len(profile.Values) > 1 && q.allows() {
					d.figure("profile-"+job.FileName(p.Name), profileFigure(fit, p, profile),
						"Profile of "+p.Name+ofGroup(fit)+": the lowest objective with the other parameters refitted.")
				}
			}
		}
	})
}

func bestFit(x, y float64) chart.Series {
	return chart.Series{Name: "best fit", Style: 1, Marker: chart.Diamond, X: []float64{x}, Y: []float64{y}}
}

func profileFigure(fit *fitting.Fit, p result.Entry[result.Parameter], profile *result.Profile) chart.Figure {
	best := float64(fit.Result.Objective)
	f := chart.Figure{X: parameterAxis(p), Y: chart.Axis{Label: "objective"}, Series: []chart.Series{
		{Name: "profile", Kind: chart.Line, X: profile.Values, Y: profile.Objectives}, bestFit(p.Value.Value, best),
	}}
	if threshold := float64(profile.Threshold); profile.Threshold.Exists() && threshold > best {
		limit := level(threshold, false)
		limit.Name, limit.Dashed = "95 % limit", true
		f.Series = append(f.Series, limit)
		f.Y.Min, f.Y.Max = min(best, slices.Min(profile.Objectives))-0.1*(threshold-best), best+2*(threshold-best)
	}
	// An open side may run on for many decades, and would squeeze the other into the axis.
	const lopsided = 20
	below, above := p.Value.Value-profile.Values[0], profile.Values[len(profile.Values)-1]-p.Value.Value
	if near := min(below, above); near > 0 && max(below, above) > lopsided*near && p.Value.Profile != nil &&
		!(p.Value.Profile.Low.Exists() && p.Value.Profile.High.Exists()) && !(p.Value.Min.Exists() && p.Value.Max.Exists()) {
		f.X.Min, f.X.Max = p.Value.Value-1.1*min(below, lopsided*near), p.Value.Value+1.1*min(above, lopsided*near)
	}
	return f
}

// bootstrapFigure shows the refits: of the most correlated pair, or the distribution of a single parameter.
func (d *document) bootstrapFigure(fit *fitting.Fit) {
	parameters, samples := fit.Result.Parameters, fit.Result.Bootstrap.Samples
	refits := chart.Series{Name: "refits", Thin: true}
	first, second, ok := closestPair(fit.Result)
	if !ok && len(parameters) > 1 {
		first, second, ok = 0, 1, true
	}
	for i, sample := range samples {
		refits.X, refits.Y = append(refits.X, sample[first]), append(refits.Y, 100*float64(i+1)/float64(len(samples)))
		if ok {
			refits.Y[i] = sample[second]
		}
	}
	f := chart.Figure{X: parameterAxis(parameters[first])}
	if ok {
		f.Y, f.Series = parameterAxis(parameters[second]), []chart.Series{refits, bestFit(fit.Values[first], fit.Values[second])}
	} else {
		slices.Sort(refits.X)
		refits.Kind = chart.Line
		f.Y, f.Series = chart.Axis{Label: "refits up to this value", Unit: "%"}, []chart.Series{refits}
	}
	d.figure("bootstrap", f, "The bootstrap's refits"+ofGroup(fit)+".")
}
