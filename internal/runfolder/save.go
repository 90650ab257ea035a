package runfolder

import (
	"fmt"
	"strings"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/result"
)

// Save writes all that follows from a run's result. result.json comes last, so that a folder which
// has it has the rest.
func (f *Folder) Save(run *fitting.Run) error {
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
	return WriteFile(f.Path("result.json"), encoded)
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
