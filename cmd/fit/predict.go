package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/predict"
	"github.com/thermofit/thermofit/internal/runfolder"
	"github.com/thermofit/thermofit/internal/table"
	"github.com/thermofit/thermofit/internal/terminal"
	"github.com/thermofit/thermofit/internal/wholefile"
)

func init() { commands = append(commands, newPredictCommand) }

type predictFlags struct {
	outputFlags
	request                              predict.Request
	temperatures, pressures, at, columns []string
	out                                  string
}

func newPredictCommand() *cobra.Command {
	var flags predictFlags
	cmd := &cobra.Command{
		Use:   "predict RUN [TABLE]",
		Short: "Calculate a fitted model at new conditions",
		Long: `Calculate a fitted model at the conditions in a table, on the command line, or both.

VALUES is one number, a list A,B,C, or a range FROM:TO (in ten steps) or FROM:TO:STEP, followed by
its unit. Several conditions give every combination. Given T, P is predicted, and the reverse.
What is not given (the gas, the promoter, a composition that was constant) is taken from the run.`,
		Example: `  fit predict runs/cyclopentane --T 283:300:1K
  fit predict runs/acetone --P "2:10 MPa" --at "x acetone=0.02,0.05"
  fit predict runs/cyclopentane planned.csv --out predicted.csv`,
		Args: cobra.RangeArgs(1, 2),
		RunE: func(cmd *cobra.Command, args []string) error { return flags.run(cmd, args) },
	}
	f := cmd.Flags()
	f.StringArrayVar(&flags.temperatures, "T", nil, "temperatures, as `VALUES` such as 275:290:1K")
	f.StringArrayVar(&flags.pressures, "P", nil, "pressures, as `VALUES` such as \"2:10 MPa\"")
	f.StringArrayVar(&flags.at, "at", nil, "any other condition, as `NAME=VALUES` such as \"w methanol [%]=0:30:10\"; may be repeated")
	f.StringVar(&flags.request.Predict, "predict", "", "the `QUANTITY` to solve for, where the conditions leave a choice")
	f.BoolVar(&flags.request.Band, "band", false, "add 95 % confidence limits: from the run's bootstrap if it has one, else from the covariance")
	f.StringVar(&flags.request.Table, "table", "", "the `NAME` of the run's table to predict, if it has several")
	f.StringVar(&flags.request.Group, "group", "", "the `VALUE` of each whose fit is used, if the run has several")
	f.StringArrayVar(&flags.columns, "column", nil, "what a column of TABLE holds, as `QUANTITY=HEADER` such as \"T [degC]=Temp\"; may be repeated")
	f.StringVar(&flags.request.Sheet, "sheet", "", "the `NAME` of TABLE's sheet")
	f.StringVar(&flags.out, "out", "", "also write the CSV to `FILE`")
	flags.outputFlags.add(cmd)
	return cmd
}

func (f *predictFlags) run(cmd *cobra.Command, args []string) error {
	const mostPrinted = 200
	if err := f.completeRequest(args); err != nil {
		return err
	}
	_, run, err := runfolder.Open(args[0])
	if err != nil {
		return err
	}
	p, err := predict.Run(run, f.request)
	if err != nil {
		return err
	}
	csv := p.CSV()
	var saved []string
	if f.out != "" {
		if err := f.writeOut(args[0], csv); err != nil {
			return err
		}
		saved = append(saved, f.out)
	}
	if file, err := keepPrediction(args[0], f.request.File, p, csv); err != nil {
		p.Warnings = append(p.Warnings, "the run folder was not brought up to date: "+err.Error())
	} else {
		saved = append(saved, file)
	}
	var document predict.Document
	if f.json {
		document = p.Document()
	}
	err = show(cmd, f.outputFlags, document, p.Warnings, func(w io.Writer) {
		if terminal.Table(w, p.Table(mostPrinted)); p.Data.Rows > mostPrinted {
			fmt.Fprintf(w, "These are the first %d of %d points.\n", mostPrinted, p.Data.Rows)
		}
		for _, note := range p.Notes {
			fmt.Fprintln(w, terminal.Plain(note))
		}
		if saved != nil {
			fmt.Fprintf(w, "Saved in %s\n", strings.Join(saved, " and "))
		}
	})
	if err == nil && p.Unsolved() > 0 {
		return errUntrusted
	}
	return err
}

func (f *predictFlags) completeRequest(args []string) error {
	r := &f.request
	if len(args) > 1 {
		r.File = args[1]
	} else if f.columns != nil || r.Sheet != "" {
		return fault.At("", 0, "--column and --sheet say how to read TABLE, and none is given").Fix("name the table after the run")
	}
	for _, condition := range f.at {
		cut := strings.LastIndex(condition, "=")
		if cut < 1 {
			return fault.At("", 0, "--at %s: expected NAME=VALUES", condition).Fix(`write it like --at "x acetone=0.02,0.05"`)
		}
		r.Conditions = append(r.Conditions, predict.Condition{Name: condition[:cut], Values: condition[cut+1:]})
	}
	for _, values := range f.temperatures {
		r.Conditions = append(r.Conditions, predict.Condition{Name: "T", Values: values})
	}
	for _, values := range f.pressures {
		r.Conditions = append(r.Conditions, predict.Condition{Name: "P", Values: values})
	}
	for _, column := range f.columns {
		as, header, ok := strings.Cut(column, "=")
		if !ok || as == "" || header == "" {
			return fault.At("", 0, "--column %s: expected QUANTITY=HEADER", column).Fix(`write it like --column "T [degC]=Temp", or "T [degC]=2" for the second column`)
		}
		mapping := table.Mapping{As: as, Header: header}
		if position, err := strconv.Atoi(header); err == nil && position > 0 {
			mapping = table.Mapping{As: as, Position: position}
		}
		r.Columns = append(r.Columns, mapping)
	}
	return nil
}

// writeOut replaces an earlier prediction, and no other file.
func (f *predictFlags) writeOut(dir string, csv []byte) error {
	if info, err := os.Stat(f.out); err == nil {
		if !info.Mode().IsRegular() {
			return fault.At(f.out, 0, "--out must be a file").Fix("name one, such as %s", filepath.Join(dir, "predicted.csv"))
		}
		old, _ := os.ReadFile(f.out) // unreadable counts as not ours
		header, _, _ := bytes.Cut(old, []byte("\n"))
		if info.Size() > 0 && !bytes.Contains(header, []byte(",status,fitted range")) {
			return fault.At(f.out, 0, "this file exists, and is not an earlier prediction").Fix("give --out another name")
		}
	}
	if err := wholefile.Write(f.out, csv); err != nil {
		return fault.At(f.out, 0, "%v", err).Fix("give --out a file that you may write to")
	}
	return nil
}

// keepPrediction adds a copy to the run folder, beside any earlier ones, and lists it in the report.
func keepPrediction(dir, input string, p *predict.Prediction, csv []byte) (string, error) {
	folder, run, err := runfolder.Edit(dir)
	if err != nil {
		return "", err
	}
	defer folder.Close()
	base := p.Data.Name
	if input != "" {
		base = strings.TrimSuffix(filepath.Base(input), filepath.Ext(input))
	}
	base = folder.Path("predictions/" + job.FileName(base))
	for file, n := base+".csv", 2; ; file, n = fmt.Sprintf("%s-%d.csv", base, n), n+1 {
		old, err := os.ReadFile(file)
		if err == nil && bytes.Equal(old, csv) {
			return file, nil
		}
		if err != nil {
			if err := wholefile.Write(file, csv); err != nil {
				return "", err
			}
			return file, folder.Redraw(run)
		}
	}
}
