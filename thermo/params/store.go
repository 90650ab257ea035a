package params

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// Given is a number from a job or a parameter set.
type Given struct {
	Value  float64
	Source string
	Varies bool
}

// Temperatures summarises the rows being fitted, in K. Models use it to choose a correlation and
// to centre a Search.
type Temperatures struct {
	Range
	Mean float64
}

// Store hands out parameters, and records which were read and which are missing.
// A missing number does not stop a model from being built, so that all can be listed at once.
type Store struct {
	Temperatures Temperatures

	numbers  map[string]Given
	settings map[string]Setting

	byPath       map[string]*Param
	read         []*Param
	readSettings []Setting
	missing      []Spec
	warnings     []string
	citations    []string
	tracking     []*Group
}

// NewStore returns a Store of given values, keyed by canonical path. It does not change the maps.
func NewStore(numbers map[string]Given, settings map[string]Setting) *Store {
	const room = 298.15
	return &Store{
		Temperatures: Temperatures{Range{room, room}, room},
		numbers:      numbers, settings: settings, byPath: map[string]*Param{},
	}
}

// Fixed returns a Store of fixed numbers.
func Fixed(values map[string]float64) *Store {
	numbers := map[string]Given{}
	for path, value := range values {
		numbers[path] = Given{Value: value, Source: "given"}
	}
	return NewStore(numbers, nil)
}

// Number returns the parameter at spec.Path: given, else default, else NaN and recorded as missing.
// Every call with one path returns the same *Param.
func (s *Store) Number(spec Spec) *Param {
	p := s.byPath[spec.Path]
	if p == nil {
		p = &Param{Spec: spec, Value: spec.Default.Value, Source: spec.Default.Source}
		if given, ok := s.numbers[spec.Path]; ok {
			p.Value, p.Source, p.Varies = given.Value, given.Source, given.Varies
		} else if spec.Default.Source == "" {
			p.Value = math.NaN()
			s.missing = append(s.missing, spec)
		}
		s.byPath[spec.Path] = p
		s.read = append(s.read, p)
	}
	for _, group := range s.tracking {
		if p.Varies && !slices.Contains(group.varying, p) {
			group.varying = append(group.varying, p)
		}
	}
	return p
}

// Setting returns the given setting at fallback.Path, else fallback. A fallback without a Source is
// no default: the setting is then recorded as missing, with example in place of a unit.
func (s *Store) Setting(fallback Setting, example string) Setting {
	setting, given := s.settings[fallback.Path]
	if !given {
		setting = fallback
	}
	if slices.ContainsFunc(s.readSettings, func(read Setting) bool { return read.Path == setting.Path }) {
		return setting
	}
	s.readSettings = append(s.readSettings, setting)
	if !given && fallback.Source == "" {
		s.missing = append(s.missing, Spec{Path: fallback.Path, Unit: example})
	}
	return setting
}

// Has reports whether a number or setting was given at path, or anywhere below it.
func (s *Store) Has(path string) bool {
	below := func(given string) bool {
		return strings.HasPrefix(given, path) && (len(given) == len(path) || given[len(path)] == '.')
	}
	for given := range s.numbers {
		if below(given) {
			return true
		}
	}
	for given := range s.settings {
		if below(given) {
			return true
		}
	}
	return false
}

// Track returns the group of the parameters that build asks for. Calls may nest.
func (s *Store) Track(build func()) *Group {
	group := &Group{}
	s.tracking = append(s.tracking, group)
	build()
	s.tracking = s.tracking[:len(s.tracking)-1]
	return group
}

// Warn records something that the user must know, once.
func (s *Store) Warn(format string, args ...any) {
	s.warnings = appendNew(s.warnings, fmt.Sprintf(format, args...))
}

// Cite records the reference for a model in use, once.
func (s *Store) Cite(reference string) { s.citations = appendNew(s.citations, reference) }

func appendNew(list []string, text string) []string {
	if slices.Contains(list, text) {
		return list
	}
	return append(list, text)
}

// Read returns the parameters asked for, in order.
func (s *Store) Read() []*Param { return s.read }

// Settings returns the settings asked for, in order.
func (s *Store) Settings() []Setting { return s.readSettings }

// Missing returns what was asked for but has no value. A model built with any must not be used.
func (s *Store) Missing() []Spec { return s.missing }

// Warnings returns what Warn recorded.
func (s *Store) Warnings() []string { return s.warnings }

// Citations returns what Cite recorded.
func (s *Store) Citations() []string { return s.citations }
