package runfolder

import (
	"errors"
	"fmt"
	"os"
	"path"
	"strings"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/publish"
	"github.com/thermofit/thermofit/internal/report"
)

func (f *Folder) saveTables(run *fitting.Run) (err error) {
	defer recoverInto(&err)
	markdown, latex := publish.Tables(run)
	return f.WriteAll(map[string][]byte{"tables.md": markdown, "tables.tex": latex})
}

// Redraw writes report.html and plots/ anew, with the diagrams and predictions that the folder now holds.
// It removes the plots that the report no longer has.
func (f *Folder) Redraw(run *fitting.Run) (err error) {
	defer recoverInto(&err)
	additions := report.Additions{Diagrams: map[string][]byte{}, Predictions: f.list("predictions", ".csv")}
	for _, name := range f.list("diagrams", ".svg") {
		if additions.Diagrams[name], err = os.ReadFile(f.Path(name)); err != nil {
			return err
		}
	}
	page, plots := report.Render(run, additions)
	files := map[string][]byte{"report.html": page}
	for name, drawing := range plots {
		files["plots/"+name] = drawing
	}
	for _, name := range f.list("plots", ".svg") {
		if files[name] == nil {
			err = errors.Join(err, os.Remove(f.Path(name)))
		}
	}
	return errors.Join(err, f.WriteAll(files))
}

// list returns the plain files in a subfolder that have an extension, by slash-separated name. A link is not
// followed: it may lead to files that are not the run's.
func (f *Folder) list(folder, extension string) (names []string) {
	if info, err := os.Lstat(f.Path(folder)); err != nil || !info.IsDir() {
		return nil
	}
	entries, _ := os.ReadDir(f.Path(folder)) // what cannot be listed is neither shown nor removed
	for _, entry := range entries {
		if entry.Type().IsRegular() && strings.HasSuffix(entry.Name(), extension) {
			names = append(names, path.Join(folder, entry.Name()))
		}
	}
	return names
}

func recoverInto(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("thermofit itself failed: %v", cause)
	}
}
