// Package wholefile writes a file whole or not at all.
package wholefile

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// Write writes a file, making its folder if need be.
func Write(path string, content []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return Replace(path, content)
}

// Replace writes a file in a folder that exists.
func Replace(path string, content []byte) error {
	name := filepath.Join(filepath.Dir(path), fmt.Sprintf(".writing-%x", rand.Uint64()))
	temporary, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		_, err = temporary.Write(content)
		if err = errors.Join(err, temporary.Close()); err == nil {
			err = os.Rename(name, path)
		}
	}
	if err != nil {
		_ = os.Remove(name) // the error that matters is the one above
		if cause, ok := errors.AsType[*os.PathError](err); ok {
			err = cause.Err
		}
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}
