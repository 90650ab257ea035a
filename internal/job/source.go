package job

import (
	"path/filepath"
	"strings"

	"github.com/thermofit/thermofit/internal/fault"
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
	if len(content) > maxDocumentBytes {
		return node{}, fault.At(file, 0, "the file is larger than the limit of %d MiB for a job or a set", maxDocumentBytes>>20).
			Fix("measurements belong in a table that the job names")
	}
	text, _, err := table.DecodeText(file, content, "")
	if err != nil {
		return node{}, err
	}
	if text, err = mend(file, text); err != nil {
		return node{}, err
	}
	return parse(file, text)
}

// resolve returns the file that a string in a document names, relative to that document.
// Either kind of slash separates folders, on every system.
func resolve(n node) string {
	name := filepath.FromSlash(strings.ReplaceAll(n.text(), `\`, "/"))
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(filepath.Dir(n.doc.file), name)
}
