package runfolder

import (
	"errors"
	"fmt"
	"strings"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/internal/wholefile"
)

// Save writes all that follows from a run's result. The fit comes first, so that no failure to draw can lose it.
func (f *Folder) Save(run *fitting.Run) error {
	if err := f.saveFit(run); err != nil {
		return err
	}
	if err := errors.Join(f.saveTables(run), f.Redraw(run)); err != nil {
		return fmt.Errorf("the fit is saved in %s, but not all of its report: %w", f.Dir, err)
	}
	return nil
}

// saveFit writes result.json last, so that a folder which has it has the sets and the points.
func (f *Folder) saveFit(run *fitting.Run) error {
	files := map[string][]byte{}
	for i, name := range setNames(run) {
		files[name] = encodeSet(run, run.Fits[i])
	}
	for _, t := range run.Job.Tables {
		files["points/"+job.FileName(t.Name)+".csv"] = encodePoints(run, t)
	}
	if err := f.WriteAll(files); err != nil {
		return err
	}
	encoded, err := result.Encode(run.Result)
	if err != nil {
		return err
	}
	return wholefile.Write(f.Path("result.json"), encoded)
}

// setNames returns the file of each fit's set.
func setNames(run *fitting.Run) []string {
	var names []string
	taken := map[string]bool{}
	for _, fit := range run.Fits {
		name := "parameters"
		if fit.Name != nil {
			base := "parameters/" + job.FileName(*fit.Name)
			name = base
			for n := 2; taken[strings.ToLower(name)]; n++ {
				name = fmt.Sprintf("%s-%d", base, n)
			}
		}
		names, taken[strings.ToLower(name)] = append(names, name+".toml"), true
	}
	return names
}
