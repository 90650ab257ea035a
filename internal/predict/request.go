package predict

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/summary"
	"github.com/thermofit/thermofit/internal/table"
	"github.com/thermofit/thermofit/internal/uncertainty"
	"github.com/thermofit/thermofit/objective"
)

// Request says what to calculate. Each row of the file is combined with each value of each condition.
type Request struct {
	File       string // may be empty
	Sheet      string
	Columns    []table.Mapping
	Conditions []Condition

	Table, Group string // of the run; needed only where it has several
	Predict      string // empty to go by what is given
	Band         bool   // also give 95 % confidence limits
}

// Prediction is a fitted model's answer to a request.
type Prediction struct {
	*Calculation
	Fit     *fitting.Fit
	Input   *table.Table // what was given, then what was taken from the run
	Notes   []string     // what was taken from the run
	Outside []bool       // the rows beyond the range that was fitted

	table  int
	limits *uncertainty.Limits // nil unless they were asked for
}

// Run answers a request. Mistakes in it are a *fault.Error.
func Run(run *fitting.Run, request Request) (*Prediction, error) {
	p := &Prediction{}
	var err error
	if p.Fit, err = chooseFit(run, request.Group); err != nil {
		return nil, err
	}
	if p.table, err = chooseTable(p.Fit, request.Table); err != nil {
		return nil, err
	}
	data := Blank(p.Fit, p.table)
	if p.Input, err = p.read(request, data); err != nil {
		return nil, err
	}
	job.Fill(data, p.Input)
	if err := p.complete(data, request.Predict); err != nil {
		return nil, err
	}
	if data.Kind == "vapor-pressure" && data.Predict == "T" {
		p.Calculation, err = boilingPoints(p.Fit, data, T.In(p.fitted())[0])
	} else {
		p.Calculation, err = Calculate(p.Fit, data)
	}
	if err != nil {
		return nil, p.explain(err)
	}
	p.warn()
	if request.Band {
		err = p.addBand()
	}
	return p, err
}

// fitted returns the run's own rows of the table.
func (p *Prediction) fitted() *objective.Data { return p.Fit.Problem.Definition().Data[p.table] }

func (p *Prediction) part() job.Part { return p.Fit.Parts[p.table] }

func chooseFit(run *fitting.Run, group string) (*fitting.Fit, error) {
	var names []string
	for _, fit := range run.Fits {
		names = append(names, summary.GroupName(fit))
	}
	switch i := slices.Index(names, group); {
	case i >= 0:
		return run.Fits[i], nil
	case run.Job.Each == "":
		return nil, fault.At("", 0, "--group %s: this run is a single fit", group).Fix("leave --group out")
	case group == "" && len(names) == 1:
		return run.Fits[0], nil
	case group == "":
		return nil, fault.At("", 0, "this run has a fit for each %s", run.Job.Each).Fix("choose one with --group: %s", strings.Join(names, ", "))
	}
	return nil, fault.At("", 0, "--group %s: this run has no such %s", group, run.Job.Each).Fix("it has %s", strings.Join(names, ", "))
}

func chooseTable(fit *fitting.Fit, name string) (int, error) {
	var names []string
	for _, part := range fit.Parts {
		names = append(names, part.Name)
	}
	switch i := slices.Index(names, name); {
	case i >= 0:
		return i, nil
	case name == "" && len(names) == 1:
		return 0, nil
	case name == "":
		return 0, fault.At("", 0, "this run has %d tables", len(names)).Fix("say which is to be predicted, with --table: %s", strings.Join(names, ", "))
	}
	return 0, fault.At("", 0, "--table %s: this run has no such table", name).Fix("it has %s", strings.Join(names, ", "))
}

// read returns the request's rows.
func (p *Prediction) read(request Request, data *objective.Data) (*table.Table, error) {
	t := &table.Table{Lines: []int{0}}
	if request.File != "" {
		content, err := table.Load(request.File)
		if err != nil {
			return nil, err
		}
		if t, err = table.Read(request.File, content, p.readingOptions(request, content)); err != nil {
			return nil, withFlags(err)
		}
	} else if len(request.Conditions) == 0 {
		return nil, fault.At("", 0, "no conditions are given").Fix(`name a table of them, or give a range such as --T 275:290:1K or --P "2:10 MPa"`)
	}
	for _, condition := range request.Conditions {
		column, err := condition.column(data.Kind)
		if err == nil {
			err = cross(t, column)
		}
		if err != nil {
			return nil, err
		}
	}
	return t, nil
}

// readingOptions reads the run's own file as the run did. In another file, a header that the job
// explained means the same; a position does not, since it would guess a unit.
func (p *Prediction) readingOptions(request Request, content []byte) table.Options {
	own := p.part().Options
	if bytes.Equal(content, p.part().Content) && request.Sheet == "" && request.Columns == nil {
		if len(request.Conditions) > 0 {
			own.Constants = nil // the conditions replace them, and the others are inherited
		}
		return own
	}
	options := table.Options{Kind: own.Kind, Components: own.Components, Sheet: request.Sheet, Columns: request.Columns}
	if request.Columns == nil {
		for _, mapping := range own.Columns {
			if mapping.Header != "" && hasCell(content, mapping.Header) {
				options.Columns = append(options.Columns, mapping)
			}
		}
	}
	return options
}

// hasCell reports whether a text table has a cell with just this text.
func hasCell(content []byte, text string) bool {
	for cell := range bytes.FieldsFuncSeq(content, func(r rune) bool { return strings.ContainsRune(",;\t|\r\n", r) }) {
		if string(bytes.Trim(cell, "\" \ufeff")) == text {
			return true
		}
	}
	return false
}

// withFlags adds to a remedy that speaks of a job's keys how to give them here.
func withFlags(err error) error {
	if bad, ok := errors.AsType[*fault.Error](err); ok && (strings.Contains(bad.Remedy, "columns") || strings.Contains(bad.Remedy, "sheet")) {
		bad.Remedy += "\nWith fit predict, give columns as --column \"T [degC]=HEADER\" and sheet as --sheet NAME."
	}
	return err
}

// explain gives a refusal by the model its line of the table.
func (p *Prediction) explain(err error) error {
	input, ok := errors.AsType[*objective.InputError](err)
	if !ok {
		return err
	}
	located := &fault.Error{File: p.Input.File, Problem: input.Problem, Remedy: input.Remedy}
	if input.Row > 0 {
		located.Line = p.Input.Lines[input.Row-1]
	}
	switch {
	case input.Key == "file" || strings.Contains(input.Problem, "is missing"):
		located.Remedy = `give it in the table, or with --T, --P or --at "NAME=VALUES"`
	case input.Row > 0 && !strings.Contains(input.Problem, "add up"):
		located.Remedy = "check the value and its unit"
	case strings.Contains(input.Remedy, "[parameters]"):
		located.Remedy = "the run has no such values; in a job that includes the run, " + input.Remedy
	case input.Key == "components":
		located.Remedy = "the run's table is of " + strings.Join(Blank(p.Fit, p.table).Components, ", ") + "; for another system, write a job that includes the run"
	}
	return located
}
