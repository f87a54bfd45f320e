// Package atomicfile writes a file so that readers, and whoever comes after a
// crash, find either the old content or the whole of the new.
//
// It is written here because the usual library, renameio, leaves out Windows.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

const bufferSize = 64 << 10

// A File is a buffered draft that takes its target's place on [File.Commit].
type File struct {
	*bufio.Writer
	file   *os.File
	path   string // as the user gave it, for messages
	target string // with links followed; empty if file is the target itself
	closed bool
}

// Create begins a file. Defer Close, and call Commit when all is written.
//
// A device or a pipe, such as /dev/stdout, cannot be replaced and is written to directly.
func Create(path string) (*File, error) {
	f := &File{path: path}
	old, err := os.Stat(path)
	switch {
	case err != nil:
		err = f.draft(path, nil)
	case old.IsDir():
		err = errors.New("it is a folder; name a file")
	case old.Mode().IsRegular() && !isStandardStream(old):
		err = f.draft(path, old)
	default:
		f.file, err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	}
	if err != nil {
		return nil, f.explain(err)
	}
	f.Writer = bufio.NewWriterSize(f.file, bufferSize)
	return f, nil
}

// Standard returns standard output as a File, which Commit flushes and leaves open.
func Standard() *File {
	return &File{Writer: bufio.NewWriterSize(os.Stdout, bufferSize), path: "standard output", closed: true}
}

// isStandardStream is true of /dev/stdout when the shell has led it to a file.
func isStandardStream(info fs.FileInfo) bool {
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if other, err := stream.Stat(); err == nil && os.SameFile(info, other) {
			return true
		}
	}
	return false
}

// draft opens a hidden file beside the target, since a rename is atomic only
// within one file system.
func (f *File) draft(path string, old fs.FileInfo) (err error) {
	if f.target, err = filepath.EvalSymlinks(path); err != nil {
		f.target = path
	}
	name := filepath.Join(filepath.Dir(f.target), ".lindley-"+rand.Text()[:12]+".tmp")
	// Unlike os.CreateTemp, this leaves the permissions to the umask.
	if f.file, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err != nil {
		if errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("there is no folder %s; make it first", filepath.Dir(f.target))
		}
		return err
	}
	if old != nil {
		_ = f.file.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	return nil
}

// Commit puts the file in place. After an error the target is as it was.
func (f *File) Commit() error {
	defer f.Close()
	err := f.Flush()
	if err == nil && f.target != "" {
		err = f.file.Sync()
	}
	if err == nil && f.file != nil {
		err = f.file.Close()
	}
	if err == nil && f.target != "" {
		err = os.Rename(f.file.Name(), f.target)
	}
	if err != nil {
		return f.explain(err)
	}
	f.closed = true
	return nil
}

// Close throws the draft away, unless it has been committed.
func (f *File) Close() {
	if f.closed {
		return
	}
	f.closed = true
	_ = f.file.Close()
	if f.target != "" {
		_ = os.Remove(f.file.Name())
	}
}

// explain names the target in place of the draft, which the user never sees.
func (f *File) explain(err error) error {
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write %s: %w", f.path, err)
}

// Write replaces the file at path by data.
func Write(path string, data []byte) error {
	f, err := Create(path)
	if err != nil {
		return err
	}
	_, _ = f.Write(data) // Commit reports the error, which sticks
	return f.Commit()
}
