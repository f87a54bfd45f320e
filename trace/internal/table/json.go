package table

import (
	"bytes"
	"fmt"

	"github.com/lindley-sim/lindley/internal/charset"
	"github.com/lindley-sim/lindley/trace/internal/input"
	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/spool"
)

// ReadJSON reads a table of JSON objects. Its columns are the keys of the first ones.
func ReadJSON(log *sink.Log, f *input.File) error {
	keys, s, err := sampleJSON(f.Preview())
	if err != nil {
		return err
	}
	p, err := newPlan(log, f, s)
	if err != nil {
		return err
	}
	r := jsonParser{builder: newBuilder(p, f), keys: keys, cells: make([][]byte, len(s.names))}
	visit := r.member
	for object := range f.Objects() {
		for i := range r.cells {
			r.cells[i] = r.cells[i][:0]
		}
		r.expected, r.late = 0, false
		switch err = r.flattener.Members(object, visit); {
		case err == nil:
			err = r.finishObject(f.Line)
		case f.Cut:
			err = nil
			r.batch.Skip(sink.CutShort, f.Line)
		default:
			err = r.reject(f.Line, err)
		}
		if err != nil {
			return err
		}
	}
	if err := f.Err(); err != nil {
		return err
	}
	return log.Commit(r.batch)
}

// jsonKeys numbers the keys of a file.
type jsonKeys struct {
	written []string
	index   map[string]int
}

func sampleJSON(f *input.File) (jsonKeys, *sample, error) {
	keys, s := jsonKeys{index: map[string]int{}}, new(sample)
	var flattener input.Flattener
	var firstErr error
	for object := range f.Objects() {
		var row [][]byte
		err := flattener.Members(object, func(key, text []byte) {
			i, known := keys.index[string(key)]
			if !known {
				i, keys.index[string(key)] = len(s.names), len(s.names)
				name, _ := charset.String(input.Trim(key))
				keys.written, s.names = append(keys.written, string(key)), append(s.names, name)
			}
			row = append(row, make([][]byte, max(0, i+1-len(row)))...)
			row[i] = bytes.Clone(input.Trim(text))
		})
		if err == nil {
			s.rows = append(s.rows, row)
		} else if firstErr == nil && (!f.Cut || f.Whole()) {
			firstErr = fmt.Errorf("%s: %w; write one JSON object for each job", f.At(f.Line), err)
		}
		if len(s.rows) == sampleRows || len(s.names) > maxColumns {
			break
		}
	}
	if len(s.rows) == 0 && firstErr != nil {
		return keys, nil, firstErr
	}
	for i, row := range s.rows {
		s.rows[i] = append(row, make([][]byte, min(len(s.names), maxColumns+1)-min(len(row), maxColumns+1))...)
	}
	return keys, s, nil
}

// A jsonParser gathers the members of an object into cells.
type jsonParser struct {
	*builder
	flattener input.Flattener
	keys      jsonKeys
	cells     [][]byte
	expected  int  // the key that is likely to come next
	late      bool // a key was not in the sample
	lateKey   string
}

func (r *jsonParser) member(key, text []byte) {
	i := r.expected
	if i >= len(r.keys.written) || r.keys.written[i] != string(key) {
		var known bool
		if i, known = r.keys.index[string(key)]; !known {
			if r.late = true; r.lateKey == "" {
				r.lateKey = "a key that the first records lack, such as " + input.Quote(key)
			}
			return
		}
	}
	r.cells[i], r.expected = append(r.cells[i][:0], input.Trim(text)...), i+1
}

func (r *jsonParser) finishObject(line int64) error {
	if r.late {
		r.batch.Doubt(r.lateKey, line)
	}
	if err := r.add(r.cells, line); err != nil || r.batch.Bytes() < spool.BlockBytes {
		return err
	}
	return r.log.Commit(r.batch)
}
