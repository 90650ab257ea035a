package main

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"math"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/thermofit/thermofit/internal/testenv"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"fit": main}) }

func TestScripts(t *testing.T) {
	root := testenv.Root(t)
	testscript.Run(t, testscript.Params{
		Dir: filepath.Join("testdata", "script"), RequireExplicitExec: true, RequireUniqueNames: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("ROOT", root)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits, "json": jsonField, "samejson": sameJSON, "samecolumn": sameColumn,
		},
	})
}

// exits CODE COMMAND... runs a command that must end with that exit code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		exit, ok := errors.AsType[*exec.ExitError](err)
		if !ok {
			ts.Fatalf("%v", err)
		}
		code = exit.ExitCode()
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

// json FILE PATH VALUE [TOLERANCE] checks the field at a slash-separated path, such as fits/0/objective.
func jsonField(ts *testscript.TestScript, negated bool, args []string) {
	got := lookUp(ts, args[0], args[1])
	text, isText := got.(string)
	if !isText {
		encoded, _ := json.Marshal(got)
		text = string(encoded)
	}
	matches := text == args[2]
	if len(args) > 3 {
		matches = math.Abs(number(ts, text)-number(ts, args[2])) <= number(ts, args[3])
	}
	if matches == negated {
		ts.Fatalf("%s is %s", args[1], text)
	}
}

// samejson FILE FILE [PATH] compares two results, or one field of each, but for their timing.
func sameJSON(ts *testscript.TestScript, negated bool, args []string) {
	path := strings.Join(args[2:], "")
	if reflect.DeepEqual(lookUp(ts, args[0], path), lookUp(ts, args[1], path)) == negated {
		ts.Fatalf("%s and %s: equal is %v", args[0], args[1], negated)
	}
}

// samecolumn FILE FILE HEADER compares one column of two CSV files.
func sameColumn(ts *testscript.TestScript, _ bool, args []string) {
	var columns [2][]string
	for i := range columns {
		records, err := csv.NewReader(strings.NewReader(ts.ReadFile(args[i]))).ReadAll()
		ts.Check(err)
		column := slices.Index(records[0], args[2])
		if column < 0 {
			ts.Fatalf("%s has no column %s", args[i], args[2])
		}
		for _, record := range records {
			columns[i] = append(columns[i], record[column])
		}
	}
	if !slices.Equal(columns[0], columns[1]) {
		ts.Fatalf("%v\ndiffers from\n%v", columns[0], columns[1])
	}
}

func lookUp(ts *testscript.TestScript, file, path string) any {
	var document map[string]any
	ts.Check(json.Unmarshal([]byte(ts.ReadFile(file)), &document))
	delete(document, "timing")
	var value any = document
	for _, key := range strings.FieldsFunc(path, func(r rune) bool { return r == '/' }) {
		found := false
		switch container := value.(type) {
		case map[string]any:
			value, found = container[key]
		case []any:
			if i, err := strconv.Atoi(key); err == nil && i < len(container) {
				value, found = container[i], true
			}
		}
		if !found {
			ts.Fatalf("%s has no %s in %s", file, key, path)
		}
	}
	return value
}

func number(ts *testscript.TestScript, text string) float64 {
	value, err := strconv.ParseFloat(text, 64)
	ts.Check(err)
	return value
}
