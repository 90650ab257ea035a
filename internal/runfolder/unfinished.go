package runfolder

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/internal/tasks"
	"github.com/thermofit/thermofit/internal/version"
	"github.com/thermofit/thermofit/internal/wholefile"
)

// While a study is under way, this folder holds what is needed to go on with it.
const (
	unfinishedDir = "unfinished"
	studyFile     = unfinishedDir + "/study.json"
)

// Study is the record of a command under way.
type Study struct {
	Command string          `json:"command"`
	Options json.RawMessage `json:"options"`
	Version string          `json:"version"`
	Before  *result.Result  `json:"before"` // the result that it adds to; nil if it starts from the job

	// The input's warnings name the user's own files, not the folder's copies.
	InputWarnings []string `json:"input_warnings"`

	Journal tasks.Journal `json:"-"`
}

// Begin records a study, in place of any unfinished one.
func (f *Folder) Begin(command string, options json.RawMessage, run *fitting.Run) (*Study, error) {
	s := &Study{Command: command, Options: options, Version: version.String(), Before: run.Result, InputWarnings: run.InputWarnings}
	content, err := json.Marshal(s)
	if err == nil {
		err = f.Finish()
	}
	if err == nil {
		err = f.openJournal(s, content)
	}
	if err == nil {
		err = wholefile.Replace(f.Path(studyFile), content)
	}
	return s, err
}

// openJournal names the journal after the study's record, so that no other study's tasks can land in it.
func (f *Folder) openJournal(s *Study, record []byte) (err error) {
	s.Journal.Dir, err = filepath.Abs(f.Path(fmt.Sprintf("%s/tasks-%.6x", unfinishedDir, sha256.Sum256(record))))
	if err != nil {
		return err
	}
	return os.MkdirAll(s.Journal.Dir, 0o777)
}

// Finish forgets the study under way.
func (f *Folder) Finish() error {
	if err := os.Remove(f.Path(studyFile)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return os.RemoveAll(f.Path(unfinishedDir))
}

// Unfinished returns the study under way, with the run as that study found it. Both are nil if there is none.
func (f *Folder) Unfinished() (*Study, *fitting.Run, error) {
	content, err := os.ReadFile(f.Path(studyFile))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil, nil
	}
	s := &Study{}
	if err == nil {
		err = json.Unmarshal(content, s)
	}
	if err != nil {
		return nil, nil, fault.At(f.Path(studyFile), 0, "this file is damaged: %v", err).Fix("start afresh with `fit run %s`", f.Path("job.toml"))
	}
	run, err := f.restore(s.Before)
	if err != nil {
		return nil, nil, err
	}
	run.InputWarnings = s.InputWarnings
	if s.Version != version.String() {
		// Another release may not take the same steps: its tasks are done again, not mixed with ours.
		content = append(content, version.String()...)
	}
	return s, run, f.openJournal(s, content)
}
