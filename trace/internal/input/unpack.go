package input

import (
	"bytes"
	"compress/bzip2"
	"fmt"
	"io"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

const (
	// magicBytes reaches the mark of a tar archive, the furthest in.
	magicBytes = 262
	// maxWindow is what zstd itself allows unless it is told otherwise.
	maxWindow = 128 << 20
)

// unpack returns the content of r, decompressed if need be.
func unpack(r io.Reader) (io.Reader, error) {
	magic, r, err := peek(r, magicBytes)
	if err != nil {
		return nil, err
	}
	var method string
	switch m := string(magic); {
	case strings.HasPrefix(m, "\x1f\x8b"):
		method = "gzip"
		r, err = gzip.NewReader(r)
	case strings.HasPrefix(m, "\x28\xb5\x2f\xfd"), strings.HasPrefix(m, "\x50\x2a\x4d\x18"):
		method = "zstd" // with a concurrency of 1 it starts no goroutine, and needs no closing
		r, err = zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
	case strings.HasPrefix(m, "BZh") && len(m) > 4 && (m[4] == '1' || m[4] == 0x17):
		method, r = "bzip2", bzip2.NewReader(r)
	case strings.HasPrefix(m, "\xfd7zXZ\x00"):
		method = "xz"
		r, err = xz.NewReader(r)
	default:
		return r, nil
	}
	if err != nil {
		return nil, damaged(method, err)
	}
	return &unpacker{r, method}, nil
}

// An unpacker says what a decompressor's errors mean.
type unpacker struct {
	io.Reader
	method string
}

func (u *unpacker) Read(p []byte) (int, error) {
	n, err := u.Reader.Read(p)
	if err != nil && err != io.EOF { //nolint:errorlint // a reader returns io.EOF itself
		err = damaged(u.method, err)
	}
	return n, err
}

func damaged(method string, err error) error {
	return fmt.Errorf("the %s data is damaged or cut short (%w); copy or compress the file again", method, err)
}

// refuseContainer names the kinds of file that hold a log without being one.
func refuseContainer(head []byte) error {
	for _, c := range [...]struct {
		at            int
		magic, advice string
	}{
		{0, "PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or save the sheet as CSV"},
		{0, "\xd0\xcf\x11\xe0", "a spreadsheet; save the sheet as CSV"},
		{0, "PAR1\x15", "a Parquet file; export it as CSV"},
		{0, "SQLite format 3\x00", "an SQLite database; export the table with `sqlite3 -csv -header`"},
		{0, "LPKSHHRH", "a binary systemd journal; export it with `journalctl --file FILE -o json`"},
		{0, "\x07\x74\x61\x65", "the binary output of blktrace; turn it into text with `blkparse -i FILE`"},
		{0, "\x96\xd5", "a binary sysstat file; print it with `sar -d -u -f FILE`"},
		{257, "ustar", "a tar archive; unpack it, and name the logs in it"},
	} {
		if len(head) > c.at && bytes.HasPrefix(head[c.at:], []byte(c.magic)) && bytes.IndexByte(head, 0) >= 0 {
			return fmt.Errorf("this is %s", c.advice)
		}
	}
	return nil
}

// peek returns the first n bytes of r, and a reader of all of r.
func peek(r io.Reader, n int64) ([]byte, io.Reader, error) {
	head, err := io.ReadAll(io.LimitReader(r, n))
	if int64(len(head)) < n {
		return head, bytes.NewReader(head), err // a terminal would wait if it were asked again
	}
	return head, io.MultiReader(bytes.NewReader(head), r), err
}
