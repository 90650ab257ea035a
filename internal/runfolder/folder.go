// Package runfolder saves a run, and opens a saved one. Each file is written whole or not at all.
package runfolder

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/wholefile"
)

// Folder is a run folder.
type Folder struct {
	Dir    string
	unlock func()
}

// dateLayout ends the name of a folder that the user did not name.
const dateLayout = "20060102-150405"

var errBusy = errors.New("busy")

// Lock takes a run folder for writing, until Close.
func Lock(dir string) (*Folder, error) {
	f := &Folder{Dir: dir}
	if _, err := os.Stat(f.Path("data")); err != nil {
		return nil, notARun(dir)
	}
	var err error
	if f.unlock, err = lock(f.Path(".lock")); errors.Is(err, errBusy) {
		return nil, fault.At(dir, 0, "another fit command is working in this folder").Fix("wait for it to end, or stop it")
	} else if err != nil {
		return nil, fault.At(dir, 0, "this run folder cannot be written to: %v", err).Fix("work on a copy of it")
	}
	return f, nil
}

// notARun explains a path that holds no run. People leave off the date that a folder's name ends in.
func notARun(dir string) error {
	const remedy = "name the folder that `fit run` saved"
	if _, err := os.Stat(dir); err == nil {
		return fault.At(dir, 0, "this is not a run folder").Fix(remedy)
	}
	missing := fault.At(dir, 0, "there is no such folder")
	parent, name := filepath.Split(filepath.Clean(dir))
	siblings, _ := os.ReadDir(filepath.Clean(parent)) // without them there is no hint
	for _, sibling := range slices.Backward(siblings) {
		if date, ok := strings.CutPrefix(sibling.Name(), name+"-"); ok && len(date) >= len(dateLayout) && strings.Trim(date, "-0123456789") == "" {
			return missing.Fix("the newest run of that name is %s", filepath.Join(parent, sibling.Name()))
		}
	}
	return missing.Fix(remedy)
}

// Close lets other processes write to the folder.
func (f *Folder) Close() {
	if f.unlock != nil {
		f.unlock()
		f.unlock = nil
	}
}

// Create makes and locks the folder for a job, and copies the job into it. dir must be new or empty;
// "" means a fresh folder under runs/.
func Create(dir string, j *job.Job) (*Folder, error) {
	var err error
	if dir == "" {
		dir, err = freshDir(filepath.Join("runs", job.FileName(j.Name())+"-"+time.Now().Format(dateLayout)))
	} else {
		err = claimDir(dir)
	}
	if err != nil {
		return nil, err
	}
	// Of two processes that found the folder empty, only one can make data/.
	if err := os.Mkdir(filepath.Join(dir, "data"), 0o777); err != nil {
		return nil, cannotUse(dir, err)
	}
	f, err := Lock(dir)
	if err != nil {
		return nil, err
	}
	inputs := j.Snapshot()
	if err := errors.Join(f.WriteAll(inputs), wholefile.Replace(f.Path(checksumsFile), encodeChecksums(inputs))); err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

func freshDir(base string) (string, error) {
	if err := os.MkdirAll(filepath.Dir(base), 0o777); err != nil {
		return "", cannotUse(base, err)
	}
	for dir, n := base, 2; ; dir, n = fmt.Sprintf("%s-%d", base, n), n+1 {
		if err := os.Mkdir(dir, 0o777); err == nil {
			return dir, nil
		} else if !errors.Is(err, fs.ErrExist) {
			return "", cannotUse(dir, err)
		}
	}
}

func claimDir(dir string) error {
	if entries, _ := os.ReadDir(dir); len(entries) > 0 {
		return cannotUse(dir, fs.ErrExist)
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return cannotUse(dir, err)
	}
	return nil
}

func cannotUse(dir string, err error) error {
	if errors.Is(err, fs.ErrExist) {
		return fault.At(dir, 0, "this folder is not empty, and no fit is ever overwritten").Fix("give --out a new or empty folder, or leave it out")
	}
	return fault.At(dir, 0, "the run folder cannot be made: %v", err).Fix("give --out a folder that you may write to")
}

// Path returns the file at a slash-separated name in the folder.
func (f *Folder) Path(name string) string { return filepath.Join(f.Dir, filepath.FromSlash(name)) }

// WriteAll writes files by their slash-separated names.
func (f *Folder) WriteAll(files map[string][]byte) error {
	for name, content := range files {
		if err := wholefile.Write(f.Path(name), content); err != nil {
			return err
		}
	}
	return nil
}
