// Package objective turns measured points and parameters into residuals, and those into one number.
//
// New checks a Definition and returns a Problem; each goroutine takes its own Evaluator of it.
package objective

import (
	"slices"
	"strings"

	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/params"
)

// Definition is everything that a Problem is made from. Paths are canonical.
type Definition struct {
	Model      thermo.Model // an empty name takes its default
	Parameters []Parameter
	Data       []*Data
}

// Parameter gives a path a number, a setting, a tie or a range to fit in.
type Parameter struct {
	Path    string
	Value   float64 // of a fixed number; with Fit and a Source, a value to start from if Fit has none
	Source  string
	Setting *params.Setting
	Equals  string // an expression of other paths
	Fit     *Fit

	// Optional marks a value from a parameter set, which the models need not read.
	Optional bool
}

// Fit says how to fit a parameter. The zero Fit searches the path's plausible range.
type Fit struct {
	Min, Max, Start *float64
	Log             bool // search on a logarithmic scale
	Prior           *Prior
}

// Prior adds ((value - Mean)/SD)² to the objective.
type Prior struct{ Mean, SD float64 }

// modelFor fills in the defaults for a kind of data.
func (d Definition) modelFor(kind string) thermo.Model {
	m := d.Model
	if m.Vapor == "" {
		if m.Vapor = "fluid"; m.Fluid == "" {
			m.Vapor = "ideal"
		}
	}
	if m.Fluid == "" {
		m.Fluid = "pr"
	}
	if m.Hydrate == "" {
		m.Hydrate = "vdwp"
	}
	switch {
	case m.Liquid != "":
	case slices.ContainsFunc(d.Parameters, func(p Parameter) bool { return strings.HasPrefix(p.Path, "nrtl.") }):
		m.Liquid = "nrtl"
	case m.Fluid == "cpa" || kind == "vle" || kind == "solid":
		m.Liquid = "fluid"
	default:
		m.Liquid = "unifac"
	}
	return m
}

// newStore returns a store of the given values, for one goroutine.
func (d Definition) newStore() *params.Store {
	numbers, settings := map[string]params.Given{}, map[string]params.Setting{}
	for _, p := range d.Parameters {
		if p.Setting != nil {
			settings[p.Path] = params.Setting{Path: p.Path, Text: p.Setting.Text, Counts: p.Setting.Counts, Source: p.Source}
		} else {
			numbers[p.Path] = params.Given{Value: p.Value, Source: p.Source, Varies: p.Fit != nil || p.Equals != ""}
		}
	}
	store := params.NewStore(numbers, settings)
	if T := d.temperatures(); len(T) > 0 {
		sum := 0.0
		for _, t := range T {
			sum += t
		}
		store.Temperatures = params.Temperatures{Range: params.Range{Min: slices.Min(T), Max: slices.Max(T)}, Mean: sum / float64(len(T))}
	}
	return store
}

// temperatures returns those of the training rows, or of all rows when none is for training.
func (d Definition) temperatures() []float64 {
	var training, heldOut []float64
	for _, data := range d.Data {
		column := data.Column("T", "")
		if column == nil || data.Kind == "formula" {
			continue
		}
		for row, T := range column.Values {
			switch {
			case !(T > 0):
			case data.IsTest(row):
				heldOut = append(heldOut, T)
			default:
				training = append(training, T)
			}
		}
	}
	if len(training) == 0 {
		return heldOut
	}
	return training
}
