package export

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/wholefile"
)

const exportsFolder = "exports"

// place decides where the export goes.
func (w *writer) place(dir string) error {
	w.out = w.options.Out
	info, err := os.Stat(w.out)
	switch needsFolder := filepath.Ext(w.format.file) == ""; {
	case w.out == "":
		w.out = filepath.Join(dir, exportsFolder, w.defaultName())
	case needsFolder && err == nil && !info.IsDir():
		return fault.At(w.out, 0, "this is a file, and %s takes several", w.format.tool).Fix("give --out a folder")
	case !needsFolder && (err == nil && info.IsDir() || os.IsPathSeparator(w.out[len(w.out)-1])):
		w.out = filepath.Join(w.out, w.defaultName())
	}
	return nil
}

// checkFiles refuses to write over anything but an ordinary file, over the run itself, or over an input.
func (w *writer) checkFiles(dir string) error {
	for _, file := range w.Files {
		info, err := os.Stat(file)
		switch {
		case err != nil:
		case !info.Mode().IsRegular():
			return fault.At(file, 0, "this is not an ordinary file").Fix("give --out another path")
		case sameFile(file, w.options.Inter) || sameFile(file, w.options.Comp):
			return fault.At(file, 0, "the patched copy would replace this table itself").Fix("give --out another folder")
		case belongsToRun(file, dir):
			return fault.At(file, 0, "this file is part of the run").Fix("give --out another path, or leave it out")
		}
	}
	return nil
}

func belongsToRun(file, dir string) bool {
	for _, pattern := range []string{"*.toml", "result.json", "tables.*", "report.html", "data/*", "points/*", "parameters/*", "plots/*"} {
		folder, name := filepath.Split(pattern)
		if matches, _ := filepath.Match(name, filepath.Base(file)); matches && sameFile(filepath.Dir(file), filepath.Join(dir, folder)) {
			return true
		}
	}
	return false
}

func sameFile(first, second string) bool {
	a, errA := os.Stat(first)
	b, errB := os.Stat(second)
	return errA == nil && errB == nil && os.SameFile(a, b)
}

// Save writes the files. One that exists with other content is kept under another name, with a warning.
func (e *Export) Save() error {
	for i, file := range e.Files {
		var err error
		if _, absent := os.Stat(file); absent == nil {
			err = e.keep(file, e.contents[i])
		}
		if err == nil {
			err = wholefile.Write(file, e.contents[i])
		}
		if err != nil {
			return refuse("%v", err).Fix("give --out a path that you may write to")
		}
	}
	return nil
}

func (e *Export) keep(file string, replacement []byte) error {
	old, err := os.ReadFile(file)
	if err != nil || bytes.Equal(old, replacement) {
		return err
	}
	for n := 1; ; n++ {
		backup := fmt.Sprintf("%s.%d.bak", file, n)
		if _, absent := os.Lstat(backup); absent != nil {
			e.warn("%s held something else, which is kept as %s", file, backup)
			return wholefile.Replace(backup, old)
		}
	}
}
