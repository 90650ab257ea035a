// Package export writes a run's parameter set in the formats of other tools.
//
// A set is first described in terms that all formats share (set.go). That description is then narrowed
// to the parts and the temperature terms that the format has room for (parts.go, refit.go), and
// handed to the format's file. Whatever is lost on the way is refused or reported.
package export

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/summary"
	"github.com/thermofit/thermofit/thermo/params"
)

// Options say what to export, and where to.
type Options struct {
	Format string
	Out    string // a file or a folder; empty for exports/ in the run folder
	Group  string // of a job with each

	Only        []string          // parts of the set; empty for all that the format holds
	Span        params.Range      // K; the terms that the format lacks are refitted over it, if it is given
	Names       map[string]string // the target's names, by ours
	Inter, Comp string            // NeqSim's tables, to patch copies of
}

// Export is what was exported, and what its user must know.
type Export struct {
	Format         string          `json:"format"`
	Files          []string        `json:"files"`
	Load           []string        `json:"load"` // a line for each model
	Approximations []Approximation `json:"approximations"`
	Constants      []Constant      `json:"constants"`
	Notes          []string        `json:"notes"`
	Warnings       []string        `json:"warnings"`

	contents [][]byte // of Files
}

// Approximation is the worst error of a part of the set that was put into the target's form.
type Approximation struct {
	Of       string  `json:"of"`
	Form     string  `json:"form"`
	Tmin     float64 `json:"Tmin"`
	Tmax     float64 `json:"Tmax"`
	Quantity string  `json:"quantity"`
	Worst    float64 `json:"worst_error"`
	Relative bool    `json:"relative"` // Worst is a fraction of the quantity
}

// Constant is a number that the exported ones hold together with, and that the format has no room for.
type Constant struct {
	Path  string  `json:"path"`
	Value float64 `json:"value"`
	Unit  string  `json:"unit"`
}

// format is a target. One without parts takes the complete sets of any number of groups.
type format struct {
	tool string
	file string // the default name; a folder's has no extension

	parts      []part   // that it has a place for
	fluids     []string // likewise
	structures []string // of hydrates, likewise
	onePart    bool     // a file holds only one of them
	pairsOnly  bool     // it has no room for the constants of a pure fluid
	everyPair  bool     // a pair that the set lacks must be written as zero
	switchesM  bool     // its Peng-Robinson equation takes the 1978 m(ω) for heavy compounds
	nrtl       nrtlForm
	kij        []terms // the forms of kij(T) that it offers

	name  naming // nil if it takes no names
	write func(*writer) error
}

// formats gets an entry from each format's file.
var formats = map[string]format{}

// Formats lists the names of the formats.
func Formats() []string { return slices.Sorted(maps.Keys(formats)) }

// writer is an export in the making.
type writer struct {
	*Export
	*set
	format  format
	options Options
	run     *fitting.Run
	fits    []*fitting.Fit
	out     string
	names   map[string]string // the target's, by ours
	parts   []part            // being exported
}

// New prepares the export of the run that is saved in dir. Nothing is written until Save.
func New(run *fitting.Run, dir string, options Options) (*Export, error) {
	f, known := formats[options.Format]
	if !known {
		return nil, refuse("there is no format %q; did you mean %q?", options.Format, fault.Nearest(options.Format, Formats())).
			Fix("the formats are %s", strings.Join(Formats(), ", "))
	}
	w := &writer{format: f, options: options, run: run, Export: &Export{
		Format: options.Format, Approximations: []Approximation{}, Constants: []Constant{}, Notes: []string{}, Warnings: []string{},
	}}
	steps := []func() error{w.checkOptions, w.chooseFits, func() error { return w.place(dir) }}
	if f.parts != nil {
		steps = append(steps, w.narrow)
	}
	for _, step := range append(steps, func() error { return f.write(w) }, func() error { return w.checkFiles(dir) }) {
		if err := step(); err != nil {
			return nil, err
		}
	}
	if w.refits() && len(w.Approximations) == 0 {
		w.note("%s holds every term as it is, so nothing was evaluated or refitted", f.tool)
	}
	return w.Export, nil
}

func (w *writer) checkOptions() error {
	o := w.options
	switch {
	case o.Format != "neqsim" && o.Inter+o.Comp != "":
		return refuse("--inter and --comp name NeqSim's tables").Fix("leave them out, or export --to neqsim")
	case w.format.parts == nil && (len(o.Only) > 0 || len(o.Names) > 0):
		return refuse("%s holds the whole set under its own names", o.Format).Fix("leave out --only and --name")
	}
	return nil
}

// chooseFits finds the group to export, or all of them, and warns of any that is not to be trusted.
func (w *writer) chooseFits() error {
	var groups []string
	for _, fit := range w.run.Fits {
		if fit.Name != nil {
			groups = append(groups, *fit.Name)
		}
		if w.options.Group == "" || summary.GroupName(fit) == w.options.Group {
			w.fits = append(w.fits, fit)
		}
	}
	switch choices := strings.Join(groups, ", "); {
	case len(w.fits) == 0 && groups == nil:
		return refuse("this run has no groups").Fix("leave out --group")
	case len(w.fits) == 0:
		return refuse("this run has no %s %q", w.run.Job.Each, w.options.Group).Fix("give --group one of %s", choices)
	case len(w.fits) > 1 && w.format.parts != nil:
		return refuse("this run has a set for each %s, and %s holds only one", w.run.Job.Each, w.format.tool).
			Fix("give --group one of %s\nor export them all --to json, csv or xlsx", choices)
	}
	for _, fit := range w.fits {
		if status := fit.Result.Status; !status.Trusted() {
			w.warn("%s has the status %s, so its parameters are not to be trusted", strings.TrimSpace("the fit "+summary.GroupName(fit)), status)
		}
	}
	if missing := len(w.run.Groups) - len(w.run.Fits); missing > 0 && w.options.Group == "" {
		w.warn("the run was interrupted, and %d of its groups have no set: finish it with `fit resume`", missing)
	}
	return nil
}

// defaultName tells the exports of different groups and parts apart.
func (w *writer) defaultName() string {
	extension := filepath.Ext(w.format.file)
	words := append([]string{strings.TrimSuffix(w.format.file, extension)}, w.options.Only...)
	if w.options.Group != "" {
		words = append(words, w.options.Group)
	}
	return job.FileName(strings.Join(words, "-")) + extension
}

// add adds a file and returns its path as a load line needs it. Only a format with a folder gives it a name.
func (w *writer) add(name string, content []byte) string {
	path := filepath.Join(w.out, name)
	w.Files, w.contents = append(w.Files, path), append(w.contents, content)
	return filepath.ToSlash(path)
}

func (w *writer) load(format string, args ...any) {
	w.Load = append(w.Load, fmt.Sprintf(format, args...))
}

func (w *writer) note(format string, args ...any) {
	w.Notes = append(w.Notes, fmt.Sprintf(format, args...))
}

func (e *Export) warn(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(e.Warnings, warning) {
		e.Warnings = append(e.Warnings, warning)
	}
}

func refuse(format string, args ...any) *fault.Error { return fault.At("", 0, format, args...) }
