package objective

import (
	"fmt"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/thermo/components"
	"github.com/thermofit/thermofit/thermo/params"
)

// checkParameters finds paths that no model reads, numbers that are missing, and impossible values.
func checkParameters(d Definition, store *params.Store) error {
	readDescriptions(d, store)
	numbers, settings := map[string]*params.Param{}, map[string]bool{}
	for _, p := range store.Read() {
		numbers[p.Path] = p
	}
	for _, s := range store.Settings() {
		settings[s.Path] = true
	}
	for _, p := range d.Parameters {
		number := numbers[p.Path]
		switch {
		case number != nil && p.Setting != nil:
			return pathError(p.Path, "%s must be a number", p.Path).fix("write it without quotes, or as {} to fit it")
		case settings[p.Path] && p.Setting == nil:
			return pathError(p.Path, "%s is a setting, and cannot be a number or be fitted", p.Path).fix("give a name in quotes, or a table of group counts")
		case number == nil && !settings[p.Path] && !p.Optional:
			return unreadPath(d, p.Path, readPaths(store))
		case number != nil && !number.Varies:
			if err := checkPossible(number.Spec, "", p.Value); err != nil {
				return err
			}
		}
	}
	return missingError(d, store.Missing())
}

func readPaths(store *params.Store) []string {
	var paths []string
	for _, p := range store.Read() {
		paths = append(paths, p.Path)
	}
	for _, s := range store.Settings() {
		paths = append(paths, s.Path)
	}
	return paths
}

// readDescriptions reads what only describes a compound, so that it is checked and saved: a CAS number,
// and, for a compound that the table lacks, those of its constants that this job happens not to need.
func readDescriptions(d Definition, store *params.Store) {
	readers := map[string]func(*params.Store, string) *params.Param{
		"M": components.MolarMass, "Vl": components.LiquidVolume, "Tc": components.CriticalTemperature,
		"Pc": components.CriticalPressure, "omega": components.AcentricFactor,
	}
	used := d.componentsInUse()
	for _, p := range d.Parameters {
		parts := strings.Split(p.Path, ".")
		if len(parts) != 3 || parts[0] != "component" || !slices.Contains(used, parts[1]) {
			continue
		}
		if parts[2] == "cas" && p.Setting != nil {
			store.Setting(params.Setting{Path: p.Path}, "")
		} else if read := readers[parts[2]]; read != nil && !components.Known(parts[1]) && p.Fit == nil && p.Setting == nil {
			read(store, parts[1])
		}
	}
}

func (d Definition) componentsInUse() []string {
	var names []string
	for _, data := range d.Data {
		names = append(append(names, data.Components...), data.Promoter, data.Solid)
		for name := range data.Gas {
			names = append(names, name)
		}
		for _, c := range data.Columns {
			names = append(names, c.Component)
		}
	}
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return name == "" })
}

func pathError(path, format string, args ...any) *InputError {
	return &InputError{Path: path, Problem: fmt.Sprintf(format, args...)}
}

func unreadPath(d Definition, path string, read []string) *InputError {
	err := pathError(path, "this job's model never reads %s", path)
	if nearest := fault.Nearest(path, read); nearest != "" {
		err.Problem += fmt.Sprintf("; the nearest path that it reads is %s", nearest)
	}
	if strings.HasPrefix(path, "nrtl.") && d.Model.Liquid != "" && d.Model.Liquid != "nrtl" {
		return err.fix(`the liquid model is %q: set liquid = "nrtl" under [model], or remove the path`, d.Model.Liquid)
	}
	return err.fix("correct it or remove it; `fit check` then lists every path that the model reads")
}

func checkPossible(spec params.Spec, part string, value float64) error {
	if spec.Possible.Contains(value) {
		return nil
	}
	unit, remedy := "", "check the value"
	if spec.Unit != "" {
		unit, remedy = " "+spec.Unit, "give it in "+spec.Unit
	}
	return pathError(spec.Path, "%s%s = %g%s cannot be right (%g to %g%s)", spec.Path, part, value, unit, spec.Possible.Min, spec.Possible.Max, unit).fix("%s", remedy)
}

// missingError lists all that is missing at once, ready to paste into a job.
func missingError(d Definition, missing []params.Spec) error {
	if len(missing) == 0 {
		return nil
	}
	var remedy strings.Builder
	remedy.WriteString("give each under [parameters], as a value or as {} to fit it:")
	for _, spec := range missing {
		fmt.Fprintf(&remedy, "\n  %s = ...", params.Quote(spec.Path))
		if spec.Unit != "" {
			remedy.WriteString("  # " + spec.Unit)
		}
	}
	err := &InputError{Problem: "the model needs values that nobody gave"}
	for _, name := range d.componentsInUse() {
		if !components.Known(name) {
			fmt.Fprintf(&remedy, "\n%s is not in the component table (the nearest name there is %s)", name, fault.Nearest(name, components.Names()))
		}
	}
	return err.fix("%s", remedy.String())
}
