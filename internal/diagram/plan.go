package diagram

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/objective"
	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/params"
)

// Request says what to draw. The zero Request means the diagrams that suit the run's data.
type Request struct {
	Types      []string
	T, P       []float64 // of isotherms and isobars
	Components []string  // canonical; none, or two with that of the composition axis first
}

// Draw calculates the diagrams of some of a run's fits. Bad requests are a *fault.Error.
func Draw(fits []*fitting.Fit, request Request) ([]*Diagram, error) {
	var diagrams []*Diagram
	for _, fit := range fits {
		drawn, err := drawFit(fit, request, len(fits) == 1)
		if refusal, ok := errors.AsType[*params.Error](err); ok {
			return nil, fault.At("", 0, "%s", refusal.Problem).Fix("%s", refusal.Remedy)
		} else if input, ok := errors.AsType[*objective.InputError](err); ok {
			return nil, fault.At("", 0, "%s", input.Problem).Fix("%s", input.Remedy)
		} else if err != nil {
			return nil, err
		}
		for _, d := range drawn {
			if fit.Name != nil {
				d.Name, d.Title = d.Name+"-"+fileName(*fit.Name), fmt.Sprintf("%s (%s %s)", d.Title, fit.Job.Each, *fit.Name)
			}
			for base, n := d.Name, 2; slices.ContainsFunc(diagrams, func(other *Diagram) bool { return strings.EqualFold(other.Name, d.Name) }); n++ {
				d.Name = fmt.Sprintf("%s-%d", base, n)
			}
			diagrams = append(diagrams, d)
		}
	}
	if len(diagrams) == 0 {
		return nil, fault.At("", 0, "the run has no table to draw such a diagram for").
			Fix("hydrate tables and the vle, lle and solid tables of two components have diagrams;\nfor another pair under the run's model, name it, as in --components ethanol,water --P 101.325kPa")
	}
	return diagrams, nil
}

// wants reports whether a type is asked for, by name or by its condition, or else is usual.
func (r Request) wants(kind string, usual bool) bool {
	switch {
	case len(r.Types) > 0:
		return slices.Contains(r.Types, kind)
	case len(r.T)+len(r.P) > 0:
		return kind == Pxy && len(r.T) > 0 || kind == Txy && len(r.P) > 0
	}
	return usual
}

func drawFit(fit *fitting.Fit, request Request, alone bool) (diagrams []*Diagram, err error) {
	for _, data := range fit.Problem.Definition().Data {
		if data.Kind == "hydrate" && request.wants(Hydrate, len(request.Components) == 0) {
			d, err := hydrateDiagram(fit, data)
			if err != nil {
				return nil, err
			}
			diagrams = append(diagrams, d)
		}
	}
	systems, err := systemsOf(fit, request.Components)
	if err != nil {
		return nil, err
	}
	for _, s := range systems {
		drawn, err := s.draw(request, alone)
		if err != nil {
			return nil, err
		}
		diagrams = append(diagrams, drawn...)
	}
	return diagrams, nil
}

// system is a pair of components, with all that a fit knows of it.
type system struct {
	names      [2]string
	model      thermo.Model
	parameters []objective.Parameter
	samples    []sample
	vapor      bool // some table has one
}

// systemsOf gathers the tables of two components by their pair, or only those of the wanted pair.
func systemsOf(fit *fitting.Fit, wanted []string) ([]*system, error) {
	fixed, err := fit.At()
	if err != nil {
		return nil, err
	}
	var systems []*system
	parameters := fixed.Definition().Parameters
	if len(wanted) == 2 {
		systems = []*system{{names: [2]string(wanted), model: fit.Problem.Model(0), parameters: parameters}}
	}
	for table, data := range fit.Problem.Definition().Data {
		outputs, names := compositions(fit, table)
		if len(names) != 2 {
			continue
		}
		i := slices.IndexFunc(systems, func(s *system) bool { return s.names == [2]string(names) || s.names == [2]string{names[1], names[0]} })
		if i < 0 && len(wanted) > 0 {
			continue
		} else if i < 0 {
			i, systems = len(systems), append(systems, &system{names: [2]string(names), parameters: parameters})
		}
		if s := systems[i]; len(s.samples) == 0 || data.Kind == "vle" {
			s.model = fit.Problem.Model(table)
		}
		systems[i].addSamples(data, outputs)
	}
	return systems, nil
}

// compositions returns a table's mole fractions, and its components with those that its columns name first.
// They are the outputs of the same table when it predicts them.
func compositions(fit *fitting.Fit, table int) (outputs []objective.Output, names []string) {
	data := *fit.Problem.Definition().Data[table]
	predict, drawn := map[string]string{"vle": "xy", "lle": "x", "solid": "x"}[data.Kind]
	if !drawn {
		return nil, nil
	}
	data.Predict, data.Residual, data.Unmeasured = predict, "", true
	outputs = fit.Problem.Outputs(table)
	if problem, err := fit.At(&data); err == nil {
		outputs = problem.Outputs(0)
	}
	for _, dependent := range []bool{false, true} {
		for _, o := range outputs {
			if o.Component != "" && o.Dependent == dependent && !slices.Contains(names, o.Component) {
				names = append(names, o.Component)
			}
		}
	}
	return outputs, names
}

func (s *system) addSamples(data *objective.Data, outputs []objective.Output) {
	value := func(quantity string, row int) float64 {
		if column := data.Column(quantity, ""); column != nil {
			return column.Values[row]
		}
		return none
	}
	for row := range data.Rows {
		p := sample{Point{value("T", row), value("P", row), none, none}, data.Kind, data.IsTest(row)}
		for _, o := range outputs {
			s.vapor = s.vapor || o.Quantity == "y"
			if o.Component == s.names[0] && o.Measured != nil && o.Quantity == "x" {
				p.X = o.Measured[row]
			} else if o.Component == s.names[0] && o.Measured != nil {
				p.Y = o.Measured[row]
			}
		}
		s.samples = append(s.samples, p)
	}
}

func (s *system) newStore(temperatures params.Range) *params.Store {
	numbers, settings := map[string]params.Given{}, map[string]params.Setting{}
	for _, p := range s.parameters {
		if p.Setting != nil {
			settings[p.Path] = *p.Setting
		} else {
			numbers[p.Path] = params.Given{Value: p.Value, Source: p.Source}
		}
	}
	store := params.NewStore(numbers, settings)
	if temperatures.Max > 0 {
		store.Temperatures = params.Temperatures{Range: temperatures, Mean: (temperatures.Min + temperatures.Max) / 2}
	}
	return store
}

// slices returns the isotherms and isobars asked for, or else those on which the rows lie. Where that is
// both, the kind that holds more rows is the usual one.
func (s *system) slices(request Request) (atT, atP []slice, isothermal bool) {
	atT, atP = isotherms(s.samples), isobars(s.samples)
	boiling := slices.ContainsFunc(s.samples, func(p sample) bool { return p.kind == "vle" })
	isothermal = boiling && covered(atT) >= covered(atP)
	if len(atT) == 0 {
		atT = []slice{isothermOf(s.samples, math.Round(100*median(s.samples, sample.temperature, 298.15))/100)}
	}
	if len(atP) == 0 {
		atP = []slice{isobarOf(s.samples, median(s.samples, sample.pressure, 101325))}
	}
	if len(request.T)+len(request.P) > 0 {
		isothermal = len(request.T) > 0
	}
	if len(request.T) > 0 {
		atT = nil
	}
	if len(request.P) > 0 {
		atP = nil
	}
	for _, T := range request.T {
		atT = append(atT, isothermOf(s.samples, T))
	}
	for _, P := range request.P {
		atP = append(atP, isobarOf(s.samples, P))
	}
	return atT, atP, isothermal
}

func (s *system) draw(request Request, alone bool) (diagrams []*Diagram, err error) {
	atT, atP, isothermal := s.slices(request)
	fluid := s.model.Liquid == "fluid"
	both := slices.ContainsFunc(s.samples, func(p sample) bool { return p.kind == "vle" && !math.IsNaN(p.X+p.Y) })
	pxy, txy := request.wants(Pxy, isothermal), request.wants(Txy, !isothermal)
	volatility, global := request.wants(Volatility, both && alone), request.wants(Global, fluid && alone)
	if global && !fluid {
		return nil, fault.At("", 0, "a global diagram needs one equation of state for liquid and vapour, but the run's liquid is %s", s.model.Liquid).
			Fix(`draw pxy or txy, or fit with liquid = "fluid"`)
	} else if !pxy && !txy && !volatility && !global {
		return nil, nil
	}
	used := slices.Clone(s.samples)
	for _, T := range request.T {
		used = append(used, sample{Point: Point{T: T}})
	}
	newStore := func() *params.Store { return s.newStore(rangeOf(used, sample.temperature)) }
	b, err := newBinary(newStore, s.model, s.names, s.vapor || fluid || len(s.samples) == 0 || pxy || volatility)
	if err != nil {
		return nil, err
	}
	for _, c := range atT {
		if pxy {
			diagrams = append(diagrams, b.pxy(c.T, c.samples))
		}
	}
	for _, c := range atP {
		if txy {
			diagrams = append(diagrams, b.txy(c.P, c.samples))
		}
	}
	if volatility && isothermal {
		diagrams = append(diagrams, b.volatility(atT))
	} else if volatility {
		diagrams = append(diagrams, b.volatility(atP))
	}
	if global {
		diagrams = append(diagrams, b.global(s.samples))
	}
	return diagrams, nil
}
