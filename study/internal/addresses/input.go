package addresses

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/scenarios"
	"github.com/lindley-sim/lindley/trace/reference"
)

// An Input says where an address trace is.
type Input struct {
	Paths []string        // read one after the other
	Own   scenarios.Trace // if there are none
	Stdin io.Reader       // for the path "-"; nil means that of the process
	// Progress, if set, is told how much of a file has been read.
	Progress func(stage string, done float64)
}

// A part is the account of one file.
type part struct {
	name string
	reference.Summary
}

// paths lists the files, of which there are none if the scenario holds the text itself.
func (in Input) paths() []string {
	if len(in.Paths) == 0 && in.Own.Text == "" {
		return []string{in.Own.Path}
	}
	return in.Paths
}

// each hands all the references to use, some at a time.
func (in Input) each(ctx context.Context, use func([]reference.Reference) error) ([]part, error) {
	watched := func(list []reference.Reference) error { return errors.Join(use(list), ctx.Err()) }
	if len(in.paths()) == 0 {
		read, err := reference.Scan(in.Own.Path, strings.NewReader(in.Own.Text), watched)
		return []part{{in.Own.Path, read}}, err
	}
	var parts []part
	for _, path := range in.paths() {
		p, err := in.read(path, watched)
		if err != nil {
			return nil, err
		}
		parts = append(parts, p)
	}
	return parts, nil
}

func (in Input) read(path string, use func([]reference.Reference) error) (p part, err error) {
	if path == "-" {
		if p.name = "standard input"; in.Stdin == nil {
			in.Stdin = os.Stdin
		}
		p.Summary, err = reference.Scan(p.name, in.Stdin, use)
		return p, err
	}
	f, err := os.Open(path)
	if err != nil {
		return p, fmt.Errorf("cannot read the trace: %w", err)
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return p, fmt.Errorf("cannot read the trace: %w", err)
	}
	p.name = path
	p.Summary, err = reference.Scan(path, f, func(list []reference.Reference) error {
		if in.Progress != nil && info.Size() > 0 {
			at, _ := f.Seek(0, io.SeekCurrent) // 0 will do where it cannot tell
			in.Progress("replaying", float64(at)/float64(info.Size()))
		}
		return use(list)
	})
	return p, err
}

// Digest hashes the references of a trace that is to be read again and again.
func (in Input) Digest(ctx context.Context) (string, error) {
	if slices.ContainsFunc(in.paths(), func(path string) bool {
		info, err := os.Stat(path)
		return path == "-" || err == nil && !info.Mode().IsRegular() && !info.IsDir()
	}) {
		return "", errors.New("an address trace is read anew at each setting, so it cannot come from a pipe; save it to a file, which may be compressed")
	}
	hash := sha256.New()
	var bits []byte
	_, err := in.each(ctx, func(list []reference.Reference) error {
		bits = bits[:0]
		for _, ref := range list {
			bits = append(binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint64(bits, ref.Address), ref.Size), byte(ref.Kind))
		}
		_, err := hash.Write(bits)
		return err
	})
	return fmt.Sprintf("%x", hash.Sum(nil)), err
}
