// Package jmt converts the models of the Java Modelling Tools to scenario files:
// those of its simulator (.jsimg, .jsimw) and of its exact solver (.jmva).
//
// A feature that has a near substitute gets that and a warning. Any other is an
// error. Both name the feature.
package jmt

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lindley-sim/lindley/internal/charset"
)

var errOther = errors.New("this is not a JMT model; give a .jsimg or .jmva file, or a log as text")

const maxBytes = 64 << 20

// Convert returns the scenario for a model, and what was not carried over.
func Convert(name string, data []byte) (text string, warnings []string, err error) {
	if len(data) > maxBytes {
		return "", nil, fmt.Errorf("the file is over the limit of %d MiB for a model; save it without its results", maxBytes>>20)
	}
	root, err := read(data)
	if err != nil {
		return "", nil, err
	}
	d := &document{name: name, taken: map[string]bool{}}
	switch {
	case root.XMLName.Local == "sim":
		d.simulation(root)
	case root.child("sim") != nil:
		d.simulation(root.child("sim"))
	default:
		d.analysis(root)
	}
	if len(d.refused) > 0 {
		return "", nil, fmt.Errorf("cannot carry over %s; change that in JMT, or write the scenario by hand", strings.Join(d.refused, "; "))
	}
	return d.String(), d.warnings, nil
}

// An element is any element of the XML. The nil element is one that is not there.
type element struct {
	XMLName  xml.Name
	Attrs    []xml.Attr `xml:",any,attr"`
	Text     string     `xml:",chardata"`
	Children []*element `xml:",any"`
}

func read(data []byte) (*element, error) {
	// JMT declares UTF-8 or Latin-1, and decoding tells those apart unaided.
	text, _, err := charset.Decode(data, "")
	if text = strings.TrimSpace(text); err != nil || !strings.HasPrefix(text, "<") {
		return nil, errOther
	}
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	for {
		token, err := decoder.Token()
		if err != nil {
			return nil, errOther
		}
		start, ok := token.(xml.StartElement)
		if !ok {
			continue
		}
		if !slices.Contains([]string{"archive", "sim", "model"}, start.Name.Local) {
			return nil, errOther
		}
		root := new(element)
		if err := decoder.DecodeElement(root, &start); err != nil {
			return nil, fmt.Errorf("%w; save the model again from JMT", err)
		}
		return root, nil
	}
}

func (e *element) attr(name string) string {
	if e != nil {
		for _, a := range e.Attrs {
			if a.Name.Local == name {
				return strings.TrimSpace(a.Value)
			}
		}
	}
	return ""
}

// all returns the children with one of some tags, or all of them if none is given.
func (e *element) all(tags ...string) (list []*element) {
	if e != nil {
		for _, c := range e.Children {
			if len(tags) == 0 || slices.Contains(tags, c.XMLName.Local) {
				list = append(list, c)
			}
		}
	}
	return list
}

func (e *element) child(tags ...string) *element {
	if list := e.all(tags...); len(list) > 0 {
		return list[0]
	}
	return nil
}

// with returns the first child that has an attribute of that value.
func (e *element) with(attr, value string) *element {
	for _, c := range e.all() {
		if c.attr(attr) == value {
			return c
		}
	}
	return nil
}

func (e *element) named(name string) *element { return e.with("name", name) }

func (e *element) text() string {
	if e == nil {
		return ""
	}
	return strings.TrimSpace(e.Text)
}

// value returns the value of a parameter.
func (e *element) value() string { return e.child("value").text() }

// kind returns the Java class of a parameter, without its package.
func (e *element) kind() string {
	path := e.attr("classPath")
	return path[strings.LastIndex(path, ".")+1:]
}

// forClass returns the entry for a class in a parameter that has one for each.
func (e *element) forClass(class string) *element {
	children := e.all()
	for i, c := range children {
		if c.XMLName.Local == "refClass" && c.text() == class && i+1 < len(children) {
			return children[i+1]
		}
	}
	return nil
}

// number reads a number, of which what says where it belongs.
func (d *document) number(text, what string) float64 {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		d.refuse("%s, which is %q and not a number", what, text)
		return 1
	}
	return x
}
