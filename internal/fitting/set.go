package fitting

import (
	"math"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/objective"
	"github.com/thermofit/thermofit/thermo/params"
)

// Set is a fit's complete parameter set: the model choices that mattered, and everything that was read.
type Set struct {
	Model    [][2]string // keys of [model] with their values
	Numbers  []objective.Number
	Settings []params.Setting
}

// Set returns the fit's parameter set, sorted by path. A fitted or tied number's source says so.
func (f *Fit) Set() Set {
	e := f.Problem.NewEvaluator()
	defer f.Problem.Release(e)
	numbers, settings := e.Numbers(f.Values)
	origins := map[string]string{}
	for _, p := range f.Result.Parameters {
		origins[p.Value.Path] = "fitted"
	}
	for _, p := range f.Result.Tied {
		origins[p.Value.Path] = "tied: " + p.Value.Equals
	}
	for i, n := range numbers {
		if origin, ok := origins[n.Path]; ok {
			numbers[i].Source = origin
		}
	}
	settings = slices.Clone(settings)
	slices.SortFunc(numbers, func(a, b objective.Number) int { return strings.Compare(a.Path, b.Path) })
	slices.SortFunc(settings, func(a, b params.Setting) int { return strings.Compare(a.Path, b.Path) })
	return Set{ModelChoices(f.Problem), numbers, settings}
}

// ModelChoices returns the keys of [model] that a problem's tables depend on, with their values. A liquid
// model that differs between the tables was left to the defaults, and is left out.
func ModelChoices(problem *objective.Problem) [][2]string {
	reads := func(suffix string, families ...string) bool {
		return slices.ContainsFunc(problem.Paths(), func(path string) bool {
			family, _, dotted := strings.Cut(path, ".")
			return dotted && slices.Contains(families, family) && strings.HasSuffix(path, suffix)
		})
	}
	matters := map[string]bool{"fluid": reads(".Pc", "component") || reads("", "cpa", "psrk", "kij")}
	model, liquids := problem.Model(0), map[string]bool{}
	for table, data := range problem.Definition().Data {
		m := problem.Model(table)
		switch data.Kind {
		case "formula", "critical-scaling", "liquid-density":
			continue
		case "hydrate":
			matters["hydrate"], matters["dissolved-gas"] = true, true
		case "vle", "solid":
			matters["vapor"] = matters["vapor"] || m.Liquid != "fluid"
		}
		model.Liquid, liquids[m.Liquid] = m.Liquid, true
		if m.Liquid == "fluid" || m.Liquid == "ideal" || reads("", m.Liquid) {
			matters["liquid"] = true
		}
	}
	matters["liquid"] = matters["liquid"] && len(liquids) == 1
	return slices.DeleteFunc(job.ModelKeys(model), func(choice [2]string) bool { return !matters[choice[0]] })
}

// At returns the fitted model for other tables: usually Unmeasured ones, to calculate at new conditions.
// It has no free parameters. The job's other constants remain, for components that the fit did not need.
func (f *Fit) At(tables ...*objective.Data) (*objective.Problem, error) {
	definition := objective.Definition{Model: f.Job.Model, Data: tables}
	set, fixed := f.Set(), map[string]bool{}
	for _, n := range set.Numbers {
		definition.Parameters, fixed[n.Path] = append(definition.Parameters, objective.Parameter{Path: n.Path, Value: n.Value, Source: n.Source, Optional: true}), true
	}
	for _, s := range set.Settings {
		definition.Parameters, fixed[s.Path] = append(definition.Parameters, objective.Parameter{Path: s.Path, Setting: &s, Source: s.Source, Optional: true}), true
	}
	for _, p := range f.Job.Parameters {
		if p.Optional && !fixed[p.Path] {
			definition.Parameters = append(definition.Parameters, p)
		}
	}
	return objective.New(definition)
}

// Ranges returns the span of each of a table's columns over the rows that were fitted, in SI, under
// names such as "T" and "x acetone". A job that only evaluates counts all its rows.
func (f *Fit) Ranges(table int) result.Ordered[params.Range] {
	var ranges result.Ordered[params.Range]
	data := f.Problem.Definition().Data[table]
	for _, c := range data.Columns {
		span := params.Range{Min: math.Inf(1), Max: math.Inf(-1)}
		for row, value := range c.Values {
			if !math.IsNaN(value) && (!data.IsTest(row) || len(f.Values) == 0) {
				span = params.Range{Min: min(span.Min, value), Max: max(span.Max, value)}
			}
		}
		if span.Min <= span.Max {
			ranges.Add(strings.TrimSpace(c.Quantity+" "+c.Component), span)
		}
	}
	return ranges
}
