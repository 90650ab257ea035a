// Package runfolder saves a run, and opens a saved one. Each file is written whole or not at all.
package runfolder

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/result"
)

// Folder is a run folder.
type Folder struct{ Dir string }

// Create makes the folder for a job, and copies the job into it. dir must be new or empty;
// "" means a fresh folder under runs/.
func Create(dir string, j *job.Job) (*Folder, error) {
	var err error
	if dir == "" {
		dir, err = freshDir(filepath.Join("runs", job.FileName(j.Name())+time.Now().Format("-20060102-150405")))
	} else {
		err = claimDir(dir)
	}
	if err != nil {
		return nil, err
	}
	f := &Folder{dir}
	// Of two processes that found the folder empty, only one can make data/.
	if err := os.Mkdir(f.Path("data"), 0o777); err != nil {
		return nil, cannotUse(dir, err)
	}
	return f, f.WriteAll(j.Snapshot())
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

// Open reads a saved run.
func Open(dir string) (*Folder, *fitting.Run, error) {
	f := &Folder{dir}
	content, err := os.ReadFile(f.Path("result.json"))
	if err != nil {
		if _, err := os.Stat(f.Path("job.toml")); err == nil {
			return nil, nil, fault.At(dir, 0, "this run has no result.json").Fix("if it was cut short, finish it with `fit resume`")
		}
		return nil, nil, fault.At(dir, 0, "this is not a run folder").Fix("name the folder that `fit run` saved")
	}
	var saved result.Result
	if err := json.Unmarshal(content, &saved); err != nil {
		return nil, nil, fault.At(f.Path("result.json"), 0, "this file is damaged: %v", err).Fix("run the folder's job.toml again")
	}
	if saved.Format != result.Format {
		return nil, nil, fault.At(f.Path("result.json"), 0, "this result has format %d, and this release reads %d", saved.Format, result.Format).Fix("install a newer thermofit")
	}
	run, err := fitting.Prepare(f.Path("job.toml"), job.Overrides{})
	if err != nil {
		return nil, nil, err
	}
	if err := run.Restore(&saved); err != nil {
		return nil, nil, fault.At(f.Path("result.json"), 0, "%v", err).Fix("undo the change to the folder, or run its job.toml again")
	}
	return f, run, nil
}

// Path returns the file at a slash-separated name in the folder.
func (f *Folder) Path(name string) string { return filepath.Join(f.Dir, filepath.FromSlash(name)) }

// WriteAll writes files by their slash-separated names.
func (f *Folder) WriteAll(files map[string][]byte) error {
	for name, content := range files {
		if err := WriteFile(f.Path(name), content); err != nil {
			return err
		}
	}
	return nil
}

// WriteFile writes a file whole or not at all, making its folder if need be.
func WriteFile(path string, content []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	temporary, err := os.CreateTemp(filepath.Dir(path), ".writing-*")
	if err != nil {
		return err
	}
	_, err = temporary.Write(content)
	if err = errors.Join(err, temporary.Chmod(0o644), temporary.Close()); err == nil {
		err = os.Rename(temporary.Name(), path)
	}
	if err != nil {
		_ = os.Remove(temporary.Name()) // the error that matters is the one above
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}
