package scenarios

import "errors"

// Load reads the scenario in a file or, if there is no such file, the catalogue's
// entry of that name. Each value in set replaces that of a parameter.
func Load(nameOrPath string, set map[string]string) (*Scenario, error) {
	return Parse(nameOrPath, nil, set)
}

// Parse reads a scenario from its text. The path is for messages, and for
// finding a trace that the scenario names.
func Parse(path string, text []byte, set map[string]string) (*Scenario, error) {
	return nil, errors.ErrUnsupported
}

// With returns the scenario with more parameters replaced.
func (s *Scenario) With(set map[string]string) (*Scenario, error) { return nil, errors.ErrUnsupported }

// Text returns the file that the scenario was read from, if any.
func (s *Scenario) Text() string { return "" }

// Changed returns the parameters that were replaced, with their values as given.
func (s *Scenario) Changed() map[string]string { return nil }

// Locate adds the file and line to an error that is, or wraps, a
// [*network.ModelError] of the scenario's model. It returns any other as it is.
func (s *Scenario) Locate(err error) error { return err }

// An Entry describes a scenario of the catalogue.
type Entry struct {
	Name string `json:"name"`
	About
}

// List returns the entries of the catalogue, in order of name.
func List() ([]Entry, error) { return nil, nil }
