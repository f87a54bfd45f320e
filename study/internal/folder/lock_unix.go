//go:build unix

package folder

import (
	"errors"
	"os"
	"syscall"
)

// lockByte reports false only if another process has the lock. Record locks
// also work over NFS.
func lockByte(f *os.File, offset int64) bool {
	err := syscall.FcntlFlock(f.Fd(), syscall.F_SETLK, &syscall.Flock_t{Type: syscall.F_WRLCK, Start: offset, Len: 1})
	return !errors.Is(err, syscall.EAGAIN) && !errors.Is(err, syscall.EACCES)
}

func unlockByte(f *os.File, offset int64) {
	_ = syscall.FcntlFlock(f.Fd(), syscall.F_SETLK, &syscall.Flock_t{Type: syscall.F_UNLCK, Start: offset, Len: 1})
}
