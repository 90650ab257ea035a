// Package configs embeds the example jobs with their data, the templates and the built-in parameter sets.
package configs

import (
	"embed"
	"io/fs"
	"path"
	"strings"
)

//go:embed *.toml data/*.csv sets templates
var files embed.FS

// Examples lists the jobs that run as they are.
func Examples() []string { return names(".") }

// Templates lists the jobs that await a user's table.
func Templates() []string { return names("templates") }

// Sets lists the built-in parameter sets.
func Sets() []string { return names("sets") }

// Job returns the text of an example or a template.
func Job(name string) ([]byte, bool) {
	if content, ok := read(".", name+".toml"); ok {
		return content, true
	}
	return read("templates", name+".toml")
}

// Set returns the text of a built-in set.
func Set(name string) ([]byte, bool) { return read("sets", name+".toml") }

// Data returns a table that the examples read, by its file name.
func Data(name string) ([]byte, bool) { return read("data", name) }

func read(folder, name string) ([]byte, bool) {
	if strings.Contains(name, "/") {
		return nil, false
	}
	content, err := files.ReadFile(path.Join(folder, name))
	return content, err == nil
}

func names(folder string) []string {
	entries, _ := fs.ReadDir(files, folder) // embedded, so it is there
	var found []string
	for _, entry := range entries {
		if name, ok := strings.CutSuffix(entry.Name(), ".toml"); ok {
			found = append(found, name)
		}
	}
	return found
}
