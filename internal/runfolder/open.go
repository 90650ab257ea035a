package runfolder

import (
	"encoding/json"
	"os"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/result"
)

// Open reads a saved run.
func Open(dir string) (*Folder, *fitting.Run, error) {
	f := &Folder{Dir: dir}
	run, err := f.Read()
	return f, run, err
}

// Edit is Open for a command that adds to the folder. It holds the folder's lock until Close.
func Edit(dir string) (*Folder, *fitting.Run, error) {
	f, err := Lock(dir)
	if err != nil {
		return nil, nil, err
	}
	run, err := f.Read()
	if err != nil {
		f.Close()
	}
	return f, run, err
}

// Read returns the folder's run, which has at least one fit.
func (f *Folder) Read() (*fitting.Run, error) {
	file := f.Path("result.json")
	content, err := os.ReadFile(file)
	if err != nil {
		if err := f.checkInputs(); err != nil {
			return nil, err
		}
		return nil, fault.At(f.Dir, 0, "this run has no result.json").Fix("finish it with `fit resume`")
	}
	var saved result.Result
	if err := json.Unmarshal(content, &saved); err != nil {
		return nil, fault.At(file, 0, "this file is damaged: %v", err).Fix("start afresh with `fit run %s`", f.Path("job.toml"))
	}
	if saved.Format != result.Format {
		return nil, fault.At(file, 0, "this result has format %d, and this release reads %d", saved.Format, result.Format).Fix("install a newer thermofit")
	}
	if len(saved.Fits) == 0 {
		return nil, fault.At(f.Dir, 0, "this run was interrupted before its first fit").Fix("finish it with `fit resume`")
	}
	return f.restore(&saved)
}

// restore reads the folder's job, and takes up a result of it unless that is nil.
func (f *Folder) restore(saved *result.Result) (*fitting.Run, error) {
	if err := f.checkInputs(); err != nil {
		return nil, err
	}
	run, err := fitting.Prepare(f.Path("job.toml"), job.Overrides{})
	if err != nil || saved == nil {
		return run, err
	}
	if err := run.Restore(saved); err != nil {
		return nil, fault.At(f.Path("result.json"), 0, "%v", err).Fix("start afresh with `fit run %s`", f.Path("job.toml"))
	}
	return run, nil
}
