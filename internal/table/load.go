package table

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"regexp"
	"runtime"

	"github.com/thermofit/thermofit/internal/fault"
)

// Load returns the content of a user's file, which may be a pipe.
func Load(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	defer f.Close()
	info, err := f.Stat()
	switch {
	case err != nil:
		return nil, unreadable(path, err)
	case info.IsDir():
		return nil, fault.At(path, 0, "this is a folder, not a file").Fix("Name a file inside it.")
	case info.Size() > maxFileBytes:
		return nil, tooLarge(path)
	}
	content, err := io.ReadAll(io.LimitReader(f, maxFileBytes+1))
	if err != nil {
		return nil, unreadable(path, err)
	}
	if len(content) > maxFileBytes {
		return nil, tooLarge(path)
	}
	return content, nil
}

func tooLarge(file string) error {
	return fault.At(file, 0, "the file is larger than the limit of %d MiB", maxFileBytes>>20).
		Fix("Keep only the rows and columns that the fit needs.")
}

var driveLetter = regexp.MustCompile(`(?:^|/)[A-Za-z]:[/\\]`)

func unreadable(path string, err error) error {
	if errors.Is(err, fs.ErrNotExist) && runtime.GOOS != "windows" && driveLetter.MatchString(path) {
		return fault.At(path, 0, "no such file").Fix("This is a path on a Windows drive. Copy the file beside the job, and name it relative to the job file.")
	}
	if errors.Is(err, fs.ErrNotExist) {
		return fault.At(path, 0, "no such file").Fix("Check the spelling. A path in a job is relative to the job file.")
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return fault.At(path, 0, "cannot read the file: %v", err)
}
