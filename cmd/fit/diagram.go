package main

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/thermofit/thermofit/internal/diagram"
	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/runfolder"
	"github.com/thermofit/thermofit/internal/table"
	"github.com/thermofit/thermofit/internal/terminal"
	"github.com/thermofit/thermofit/thermo/components"
)

func init() { commands = append(commands, newDiagramCommand) }

type diagramFlags struct {
	outputFlags
	types, temperatures, pressures, components []string
	group                                      string
}

func newDiagramCommand() *cobra.Command {
	var flags diagramFlags
	cmd := &cobra.Command{
		Use:   "diagram RUN",
		Short: "Draw the phase diagrams of a run's model, with the measured points",
		Long: `Draws phase diagrams into RUN/diagrams, each as CSV and SVG, and adds them to the report.
Without flags, those that suit the run's tables.

  pxy         P against composition at one T, with any solid regions
  txy         T against composition at one P
  volatility  relative volatility against the liquid's composition
  global      a binary's critical, three-phase and pure lines in the P-T plane
  hydrate     dissociation P against T, with structure changes and quadruple points`,
		Example: "  fit diagram runs/mine\n  fit diagram runs/mine --T 230K --P 2MPa\n  fit diagram runs/mine --type global --components methane,CO2",
		Args:    cobra.ExactArgs(1),
		RunE:    func(cmd *cobra.Command, args []string) error { return drawDiagrams(cmd, &flags, args[0]) },
	}
	flags.add(cmd)
	cmd.Flags().StringSliceVar(&flags.types, "type", nil, "draw these `TYPES`: "+strings.Join(diagram.Types, ", "))
	cmd.Flags().StringSliceVar(&flags.temperatures, "T", nil, "draw isotherms at these `TEMPERATURES`, such as 230K or 25degC")
	cmd.Flags().StringSliceVar(&flags.pressures, "P", nil, "draw isobars at these `PRESSURES`, such as 2MPa or 1atm")
	cmd.Flags().StringArrayVar(&flags.components, "components", nil, "draw this `PAIR`, such as methane,CO2, with the first on the composition axis")
	cmd.Flags().StringVar(&flags.group, "group", "", "of a job with each, draw only the group with this `NAME`")
	return cmd
}

// savedDiagram is what --json prints of a diagram.
type savedDiagram struct {
	Name     string   `json:"name"`
	Type     string   `json:"type"`
	Title    string   `json:"title"`
	Files    []string `json:"files"`
	Findings []string `json:"findings"`
	Complete bool     `json:"complete"`
}

func drawDiagrams(cmd *cobra.Command, flags *diagramFlags, dir string) error {
	request, err := flags.request()
	if err != nil {
		return err
	}
	folder, run, err := runfolder.Open(dir)
	if err != nil {
		return err
	}
	fits, err := flags.chooseFits(run)
	if err != nil {
		return err
	}
	diagrams, err := diagram.Draw(fits, request)
	if err != nil {
		return err
	}
	outcome := struct {
		Format   int            `json:"format"`
		Diagrams []savedDiagram `json:"diagrams"`
		Warnings []string       `json:"warnings"`
	}{Format: run.Result.Format, Warnings: []string{}}
	files, trusted := map[string][]byte{}, run.Result.Status.Trusted()
	if !trusted {
		outcome.Warnings = append(outcome.Warnings, fmt.Sprintf("the run's status is %s, so its diagrams are not to be trusted either", run.Result.Status))
	}
	for _, d := range diagrams {
		saved := savedDiagram{Name: d.Name, Type: d.Type, Title: d.Title, Findings: append([]string{}, d.Findings...), Complete: len(d.Lost) == 0}
		drawn := d.Files()
		for _, name := range slices.Sorted(maps.Keys(drawn)) {
			files["diagrams/"+name], saved.Files = drawn[name], append(saved.Files, "diagrams/"+name)
		}
		for _, warning := range d.Warnings {
			if !slices.Contains(outcome.Warnings, warning) {
				outcome.Warnings = append(outcome.Warnings, warning)
			}
		}
		for _, lost := range d.Lost {
			outcome.Warnings = append(outcome.Warnings, d.Name+": "+lost)
		}
		outcome.Diagrams, trusted = append(outcome.Diagrams, saved), trusted && saved.Complete
	}
	if err := folder.WriteAll(files); err != nil {
		return err
	}
	if err := folder.Save(run); err != nil {
		return err
	}
	err = show(cmd, flags.outputFlags, outcome, outcome.Warnings, func(w io.Writer) {
		for _, d := range outcome.Diagrams {
			fmt.Fprintln(w, terminal.Plain(d.Name))
			for _, finding := range d.Findings {
				fmt.Fprintln(w, "  "+terminal.Plain(finding))
			}
		}
		fmt.Fprintf(w, "Saved as CSV and SVG in %s\n", folder.Path("diagrams"))
	})
	if err == nil && !trusted {
		return errUntrusted
	}
	return err
}

func (f *diagramFlags) request() (request diagram.Request, err error) {
	for _, kind := range f.types {
		if kind = strings.ToLower(kind); !slices.Contains(diagram.Types, kind) {
			return request, fault.At("", 0, "--type %s is not a type of diagram; did you mean %s?", kind, fault.Nearest(kind, diagram.Types)).
				Fix("the types are %s", strings.Join(diagram.Types, ", "))
		}
		request.Types = append(request.Types, kind)
	}
	if request.T, err = conditions("T", f.temperatures, "230K", 1, 3000); err != nil {
		return request, err
	}
	if request.P, err = conditions("P", f.pressures, "2MPa", 1e-6, 1e9); err != nil {
		return request, err
	}
	named := func(kinds ...string) bool {
		return len(request.Types) == 0 || slices.ContainsFunc(kinds, func(kind string) bool { return slices.Contains(request.Types, kind) })
	}
	if len(request.T) > 0 && !named(diagram.Pxy, diagram.Volatility) || len(request.P) > 0 && !named(diagram.Txy, diagram.Volatility) {
		return request, fault.At("", 0, "--type %s does not use that --T or --P", strings.Join(f.types, ",")).Fix("pxy takes --T, txy takes --P, and volatility either")
	}
	request.Components, err = componentPair(f.components)
	return request, err
}

// conditions reads numbers with units into SI.
func conditions(quantity string, texts []string, example string, low, high float64) (values []float64, err error) {
	for _, text := range texts {
		number, _, err := table.ParseQuantity(quantity, text)
		if err != nil {
			return nil, fault.At("", 0, "--%s %s is not a number with a unit of %[1]s", quantity, text).Fix("write it like --%s %s", quantity, example)
		} else if !(number >= low && number <= high) {
			return nil, fault.At("", 0, "--%s %s is outside what can be drawn", quantity, text).Fix("check the number and its unit")
		}
		values = append(values, number)
	}
	return values, nil
}

// componentPair splits at the commas that are not between two digits, as that in 1,4-dioxane is.
func componentPair(lists []string) (names []string, err error) {
	for _, list := range lists {
		start := 0
		for i := range len(list) + 1 {
			digit := func(i int) bool { return i >= 0 && i < len(list) && list[i] >= '0' && list[i] <= '9' }
			if i == len(list) || list[i] == ',' && !(digit(i-1) && digit(i+1) && !components.Known(list[start:i])) {
				names, start = append(names, components.Canonical(list[start:i])), i+1
			}
		}
	}
	if len(names) > 0 && (len(names) != 2 || names[0] == names[1] || slices.Contains(names, "")) {
		return nil, fault.At("", 0, "--components %s does not name two components", strings.Join(lists, ",")).Fix("write it like --components methane,CO2")
	}
	return names, nil
}

func (f *diagramFlags) chooseFits(run *fitting.Run) ([]*fitting.Fit, error) {
	if f.group == "" {
		return run.Fits, nil
	}
	var names []string
	for i, fit := range run.Fits {
		if fit.Name == nil {
			return nil, fault.At("", 0, "--group needs a job with each").Fix("leave it out")
		} else if *fit.Name == f.group {
			return run.Fits[i : i+1], nil
		}
		names = append(names, *fit.Name)
	}
	return nil, fault.At("", 0, "the run has no group %q", f.group).Fix("its groups are %s", strings.Join(names, ", "))
}
