package main

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/thermofit/thermofit/configs"
	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/scaffold"
	"github.com/thermofit/thermofit/internal/wholefile"
)

func init() { commands = append(commands, newInitCommand) }

func newInitCommand() *cobra.Command {
	var from string
	cmd := &cobra.Command{
		Use:       "init [EXAMPLE]",
		Short:     "List the examples, copy one here with its data, or write a job for your own table",
		Example:   "  fit init\n  fit init cyclopentane\n  fit init --from my-points.csv",
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: slices.Concat(configs.Examples(), configs.Templates()),
		RunE: func(cmd *cobra.Command, args []string) error {
			switch w := cmd.OutOrStdout(); {
			case from != "" && len(args) > 0:
				return fault.At("", 0, "--from takes no example").Fix("give one or the other")
			case from != "":
				return initFromTable(w, from)
			case len(args) > 0:
				return initExample(w, strings.TrimSuffix(args[0], ".toml"))
			default:
				listExamples(w)
				return nil
			}
		},
	}
	cmd.Flags().StringVar(&from, "from", "", "write a job for this `TABLE`, from its headers")
	return cmd
}

var (
	titleLine = regexp.MustCompile(`(?m)^title = "(.*)"`)
	dataFile  = regexp.MustCompile(`(?m)^file = "data/([^"]+)"`)
)

func listExamples(w io.Writer) {
	list := func(heading string, names []string, read func(string) ([]byte, bool)) {
		fmt.Fprintln(w, heading)
		for _, name := range names {
			content, _ := read(name)
			var title []byte
			if match := titleLine.FindSubmatch(content); match != nil {
				title = match[1]
			}
			fmt.Fprintf(w, "  %-32s %s\n", name, title)
		}
	}
	list("Examples; `fit init NAME` copies one here with its data:", configs.Examples(), configs.Job)
	list("\nTemplates, which await your own table:", configs.Templates(), configs.Job)
	list("\nParameter sets, for `include` in a job:", configs.Sets(), configs.Set)
}

func initExample(w io.Writer, name string) error {
	text, ok := configs.Job(name)
	if !ok {
		return fault.At("", 0, "there is no example %q; did you mean %q?", name, fault.Nearest(name, slices.Concat(configs.Examples(), configs.Templates()))).
			Fix("`fit init` lists them")
	}
	files := map[string][]byte{name + ".toml": text}
	for _, match := range dataFile.FindAllSubmatch(text, -1) {
		if content, ok := configs.Data(string(match[1])); ok {
			files[filepath.Join("data", string(match[1]))] = content
		}
	}
	next := "Next:"
	if slices.Contains(configs.Templates(), name) {
		next = "Add the table that it asks for, then:"
	}
	return writeNew(w, files, fmt.Sprintf("%s fit run %s.toml", next, name))
}

func initFromTable(w io.Writer, table string) error {
	text, err := scaffold.Job(table)
	if err != nil {
		return err
	}
	name := job.FileName(strings.TrimSuffix(filepath.Base(table), filepath.Ext(table))) + ".toml"
	return writeNew(w, map[string][]byte{name: []byte(text)}, fmt.Sprintf("Read it and fill in what it marks, then: fit check %q", name))
}

// writeNew writes files, unless one of them exists with other content.
func writeNew(w io.Writer, files map[string][]byte, next string) error {
	names := slices.Sorted(maps.Keys(files))
	for _, name := range names {
		if _, err := os.Lstat(name); err != nil {
			continue
		}
		if existing, _ := os.ReadFile(name); !bytes.Equal(existing, files[name]) {
			return fault.At(name, 0, "this file exists, and differs from the one to be written").Fix("rename it, or work in another folder")
		}
	}
	for _, name := range names {
		if err := wholefile.Write(name, files[name]); err != nil {
			return err
		}
	}
	fmt.Fprintf(w, "Wrote %s\n%s\n", strings.Join(names, ", "), next)
	return nil
}
