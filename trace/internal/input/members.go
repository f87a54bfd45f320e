package input

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/go-json-experiment/json/jsontext"
)

// maxDepth is the deepest nesting of objects whose members are read.
const maxDepth = 32

// A Flattener lists the members of JSON objects, without allocating.
type Flattener struct {
	decoder    jsontext.Decoder
	buffer     bytes.Buffer
	path, text []byte
}

// Members calls visit with each member of object. That of an inner object is
// named by its path, as in "timing.total". A string comes without its quotes,
// null as nothing, and an array as it is written. Both arguments are valid
// during the call only.
func (f *Flattener) Members(object []byte, visit func(name, text []byte)) error {
	if bytes.Contains(object, []byte("NaN")) || bytes.Contains(object, []byte("Infinity")) {
		object = quoteSpecials(object)
	}
	f.buffer = *bytes.NewBuffer(object)
	f.decoder.Reset(&f.buffer, jsontext.AllowInvalidUTF8(true), jsontext.AllowDuplicateNames(true))
	if f.decoder.PeekKind() != '{' {
		return fmt.Errorf("this is no JSON object: %s", Quote(object))
	}
	f.path = f.path[:0]
	err := f.members(visit)
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		return fmt.Errorf("the JSON is broken at %s: %w", Quote(object[min(int(syntax.ByteOffset), len(object)-1):]), syntax.Err)
	}
	return err
}

func (f *Flattener) members(visit func(name, text []byte)) error {
	if _, err := f.decoder.ReadToken(); err != nil {
		return err
	}
	if f.decoder.StackDepth() > maxDepth {
		return fmt.Errorf("objects are nested more than %d deep, which is the limit", maxDepth)
	}
	for prefix := len(f.path); f.decoder.PeekKind() != '}'; {
		name, err := f.decoder.ReadValue()
		if err != nil {
			return err
		}
		f.path = append(f.path[:prefix], f.plain(name)...)
		if f.decoder.PeekKind() == '{' {
			f.path = append(f.path, '.')
			if err := f.members(visit); err != nil {
				return err
			}
			continue
		}
		member, err := f.decoder.ReadValue()
		if err != nil {
			return err
		}
		visit(f.path, f.plain(member))
	}
	_, err := f.decoder.ReadToken()
	return err
}

func (f *Flattener) plain(v jsontext.Value) []byte {
	switch {
	case v[0] == 'n':
		return nil
	case v[0] != '"':
		return v
	case bytes.IndexByte(v, '\\') < 0:
		return v[1 : len(v)-1]
	}
	f.text, _ = jsontext.AppendUnquote(f.text[:0], v) // it fails only on bad UTF-8, which it replaces
	return f.text
}

// quoteSpecials makes strings of NaN and Infinity, which Python writes bare though JSON has neither.
func quoteSpecials(object []byte) (mended []byte) {
	quoted := false
	for i := 0; i < len(object); i++ {
		length := 1
		switch rest := object[i:]; {
		case quoted && rest[0] == '\\':
			length = min(2, len(rest))
		case rest[0] == '"':
			quoted = !quoted
		case !quoted && bytes.HasPrefix(rest, []byte("NaN")):
			mended, i = append(mended, `"NaN"`...), i+len("NaN")-1
			continue
		case !quoted && bytes.HasPrefix(rest, []byte("Infinity")):
			mended, i = append(mended, `"inf"`...), i+len("Infinity")-1
			continue
		}
		mended, i = append(mended, object[i:i+length]...), i+length-1
	}
	return mended
}
