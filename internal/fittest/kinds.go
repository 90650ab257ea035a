package fittest

import (
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/testenv"
)

// EveryKind evaluates a job that has a few made-up points of every kind of data.
func EveryKind(t testing.TB) *fitting.Run {
	t.Helper()
	archive, err := txtar.ParseFile(filepath.Join(testenv.Root(t), "internal", "fittest", "testdata", "kinds.txtar"))
	if err != nil {
		t.Fatal(err)
	}
	var files []string
	for _, file := range archive.Files {
		files = append(files, file.Name, string(file.Data))
	}
	return Run(t, string(archive.Comment), files...)
}
