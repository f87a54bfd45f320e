// Package project has no code, only the tests of the repository as a whole: who
// may import whom, and that it installs.
package project
