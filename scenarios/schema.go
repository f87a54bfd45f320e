package scenarios

import "github.com/lindley-sim/lindley/scenarios/internal/grammar"

// Schema returns a JSON Schema of scenario files, with which an editor can
// complete and check them.
func Schema() []byte { return grammar.Schema() }
