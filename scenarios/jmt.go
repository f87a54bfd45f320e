package scenarios

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/lindley-sim/lindley/scenarios/internal/jmt"
)

// FromJMT converts a model of the Java Modelling Tools (.jsimg or .jmva), read from
// path, to the text of a scenario. A feature that cannot be carried over is named:
// in a warning if something near stands for it, and otherwise in the error.
func FromJMT(path string, data []byte) (text []byte, warnings []string, err error) {
	base := filepath.Base(path)
	converted, warnings, err := jmt.Convert(strings.TrimSuffix(base, filepath.Ext(base)), data)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	if _, err := Parse("its scenario", []byte(converted), nil); err != nil {
		return nil, nil, fmt.Errorf("%s: the model cannot run as it is: %w", path, err)
	}
	return []byte(converted), warnings, nil
}
