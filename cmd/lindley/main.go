// Lindley simulates queueing systems, replays measured traces through them, and
// checks each answer against theory. Run "lindley --help" for its commands.
package main

import "github.com/lindley-sim/lindley/cmd/lindley/internal/cli"

// Tests belong in package cli. Beside default.pgo, they would have every dependency compiled once more.
func main() { cli.Main() }
