// Package testenv locates the files that tests read.
package testenv

import (
	"os"
	"path/filepath"
	"testing"
)

// Root returns the folder that holds go.mod.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			t.Fatal("no go.mod above the working folder")
		}
		dir = parent
	}
}

// Outside returns the path of third-party data that may not be redistributed, kept beside the
// repository in ../shared/outside. Without it the test is skipped, or fails under CI=true.
func Outside(t testing.TB, name string) string {
	t.Helper()
	path := filepath.Join(Root(t), "..", "shared", "outside", filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		Missing(t, "third-party data: "+err.Error())
	}
	return path
}

// Missing skips a test that lacks something optional, and fails it under CI=true.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatal("missing " + what)
	}
	t.Skip("missing " + what)
}
