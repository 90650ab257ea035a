package runfolder

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/internal/fault"
)

// checksumsFile lists the folder's inputs, in the format of sha256sum.
const checksumsFile = "inputs.sha256"

func encodeChecksums(files map[string][]byte) []byte {
	var list []byte
	for _, name := range slices.Sorted(maps.Keys(files)) {
		list = fmt.Appendf(list, "%x  %s\n", sha256.Sum256(files[name]), name)
	}
	return list
}

// checkInputs refuses a folder whose job, tables or included sets are no longer those that it was made with.
// A change of line ends alone, as version control makes, is no change.
func (f *Folder) checkInputs() error {
	list, err := os.ReadFile(f.Path(checksumsFile))
	if err != nil {
		return notARun(f.Dir)
	}
	for line := range strings.Lines(string(list)) {
		sum, name, _ := strings.Cut(strings.TrimRight(line, "\r\n"), "  ")
		content, _ := os.ReadFile(f.Path(name)) // a missing file has changed too
		unix := strings.ReplaceAll(string(content), "\r\n", "\n")
		matches := func(text string) bool { return fmt.Sprintf("%x", sha256.Sum256([]byte(text))) == sum }
		if !matches(string(content)) && !matches(unix) && !matches(strings.ReplaceAll(unix, "\n", "\r\n")) {
			return fault.At(f.Path(name), 0, "this input has changed since the run began").Fix("undo the change, or start afresh with `fit run %s`", f.Path("job.toml"))
		}
	}
	return nil
}
