package job

import (
	"path/filepath"

	"github.com/thermofit/thermofit/internal/table"
)

// readDocument reads and parses a job or a parameter set.
func readDocument(file string) (node, error) {
	content, err := table.Load(file)
	if err != nil {
		return node{}, err
	}
	return parseContent(file, content)
}

func parseContent(file string, content []byte) (node, error) {
	text, _, err := table.DecodeText(file, content, "")
	if err != nil {
		return node{}, err
	}
	return parse(file, text)
}

// resolve returns the file that a string in a document names, relative to that document.
func resolve(n node) string {
	name := filepath.FromSlash(n.text())
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(filepath.Dir(n.doc.file), name)
}
