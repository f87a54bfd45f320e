package folder

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/binary"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/lindley-sim/lindley/sim/result"
)

// A Point is the outcome at one setting of the parameters. Its file has a line
// with a checksum of the rest, a line of JSON, and then the rows as CSV.
type Point struct {
	Sweep  string        `json:"sweep"` // the ID of the manifest
	Key    string        `json:"key"`
	Params result.Params `json:"params"` // varied or not
	Varied []string      `json:"varied"`

	// Invalid says why there are no rows.
	Invalid    string         `json:"invalid,omitempty"`
	Overloaded bool           `json:"overloaded,omitempty"`
	Checks     []result.Check `json:"checks,omitempty"`
	Warnings   []string       `json:"warnings,omitempty"`

	Rows []result.Row `json:"-"`
	// Spreads has, for each row, the share of each replication in its error, or nil.
	Spreads [][]float32 `json:"-"`
}

const (
	pointHeader = "lindley point, sha256 %x\n"
	draftPrefix = "point-"
	columns     = 12
	rowBytes    = 160 // more than most rows take
)

// A DamagedError says that the file of a point is not as it was written.
type DamagedError struct{ Path string }

func (e *DamagedError) Error() string { return e.Path + " is damaged" }

func (f *Folder) name(key string) string { return hash(f.ID + key) }

func (f *Folder) file(key string) string {
	name := f.name(key)
	return filepath.Join(f.path, "points", name[:2], name+".txt")
}

// Has reports whether a point has a file, whole or not.
func (f *Folder) Has(key string) bool {
	_, err := os.Stat(f.file(key))
	return err == nil
}

// Load returns a point, or nil if the folder lacks it. The error may be a [*DamagedError].
func (f *Folder) Load(key string) (*Point, error) {
	p, err := LoadFile(f.file(key))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err == nil && (p.Key != key || p.Sweep != f.ID):
		return nil, &DamagedError{f.file(key)}
	}
	return p, err
}

// Files lists the files of all points.
func (f *Folder) Files() ([]string, error) {
	names, err := fs.Glob(os.DirFS(f.path), "points/*/*.txt")
	for i, name := range names {
		names[i] = filepath.Join(f.path, name)
	}
	return names, err
}

// LoadFile reads the file of a point.
func LoadFile(path string) (*Point, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	body := data[bytes.IndexByte(data, '\n')+1:]
	head, rows, _ := bytes.Cut(body, []byte("\n"))
	p := new(Point)
	if !bytes.HasPrefix(data, fmt.Appendf(nil, pointHeader, sha256.Sum256(body))) || json.Unmarshal(head, p) != nil || p.readRows(rows) != nil {
		return nil, &DamagedError{path}
	}
	return p, nil
}

// Save stores a point. A reader finds all of it or none. It does not wait for
// the disk, which would cost more than a small point does: if the power fails
// first, the checksum shows it and the point is computed again.
func (f *Folder) Save(p *Point) error {
	p.Sweep = f.ID
	head, err := json.Marshal(p)
	if err == nil {
		// The line with the checksum has one length, so it can be filled in last.
		data := fmt.Appendf(make([]byte, 0, len(head)+rowBytes*(len(p.Rows)+1)), pointHeader, [sha256.Size]byte{})
		start := len(data)
		data = p.appendRows(append(append(data, head...), '\n'))
		copy(data, fmt.Sprintf(pointHeader, sha256.Sum256(data[start:])))
		err = f.write(f.file(p.Key), data)
	}
	if err != nil {
		return fmt.Errorf("cannot store a point: %w; the points finished so far are kept, and the same command resumes", err)
	}
	return nil
}

func (f *Folder) write(path string, data []byte) error {
	draft := filepath.Join(f.path, "tmp", draftPrefix+rand.Text())
	err := inFolder(draft, func() error { return os.WriteFile(draft, data, 0o666) })
	if err == nil {
		err = inFolder(path, func() error { return os.Rename(draft, path) })
	}
	if err != nil {
		_ = os.Remove(draft)
	}
	return err
}

// inFolder makes a file, and first its folder if that proves to be missing.
func inFolder(path string, makeFile func() error) error {
	if err := makeFile(); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return cmp.Or(os.MkdirAll(filepath.Dir(path), 0o777), makeFile())
}

// appendRows writes CSV by hand, since encoding/csv and its strings take a
// twentieth as long over a small point as the simulation does.
func (p *Point) appendRows(data []byte) []byte {
	var bits []byte
	for i := range p.Rows {
		r := &p.Rows[i]
		for _, name := range [...]string{r.Class, r.Resource, r.Metric, r.Method, string(r.Kind)} {
			if strings.ContainsAny(name, "\",\r\n") {
				name = `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
			}
			data = append(append(data, name...), ',')
		}
		for _, n := range [...]result.Number{r.Value, r.Low, r.High, r.At, r.From, r.Until} {
			if n.Defined() {
				data = strconv.AppendFloat(data, n.Float(), 'g', -1, 64)
			}
			data = append(data, ',')
		}
		bits = bits[:0]
		for _, x := range p.Spread(i) {
			bits = binary.LittleEndian.AppendUint32(bits, math.Float32bits(x))
		}
		data = append(base64.StdEncoding.AppendEncode(data, bits), '\n')
	}
	return data
}

func (p *Point) readRows(data []byte) error {
	in := csv.NewReader(bytes.NewReader(data))
	in.FieldsPerRecord, in.ReuseRecord = columns, true
	for {
		cells, err := in.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		r := result.Row{Class: cells[0], Resource: cells[1], Metric: cells[2], Method: cells[3], Kind: result.Kind(cells[4])}
		for i, n := range [...]*result.Number{&r.Value, &r.Low, &r.High, &r.At, &r.From, &r.Until} {
			if x, err := strconv.ParseFloat(cmp.Or(cells[5+i], "nan"), 64); err == nil {
				*n = result.Of(x)
			}
		}
		bits, err := base64.StdEncoding.DecodeString(cells[columns-1])
		if err != nil {
			return err
		}
		var spread []float32
		for ; len(bits) >= 4; bits = bits[4:] {
			spread = append(spread, math.Float32frombits(binary.LittleEndian.Uint32(bits)))
		}
		p.Rows, p.Spreads = append(p.Rows, r), append(p.Spreads, spread)
	}
}

// Spread returns the spread of a row, or nil.
func (p *Point) Spread(row int) []float32 {
	if row < len(p.Spreads) {
		return p.Spreads[row]
	}
	return nil
}
