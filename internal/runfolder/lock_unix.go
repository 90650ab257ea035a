//go:build unix

package runfolder

import (
	"errors"
	"os"
	"syscall"
)

// lock takes the lock at path. The system lets go of it when the process ends, however it ends.
func lock(path string) (unlock func(), err error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	// Any other error means a file system without locks, which is no reason to refuse work.
	busy := errors.Is(syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB), syscall.EWOULDBLOCK)
	held, _ := file.Stat()
	current, _ := os.Stat(path)
	if busy || !os.SameFile(held, current) {
		file.Close()
		return nil, errBusy
	}
	return func() {
		os.Remove(path)
		file.Close()
	}, nil
}
