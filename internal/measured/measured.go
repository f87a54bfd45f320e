// Package measured holds the project's own measurements of a real HAProxy
// queue, which internal/tools/record made. The same requests were sent to a
// backend with four slots and to one with five.
package measured

import _ "embed" // for the log

// Name is the file of [Log].
const Name = "haproxy-4-slots.log"

// Log is the recording with four slots, which is replayed when no trace is named.
//
//go:embed haproxy-4-slots.log
var Log string
