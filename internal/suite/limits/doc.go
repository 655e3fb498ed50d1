// Package limits holds package pith, through its public API, to what
// docs/limits.md promises. It is only tests, and the scripts that they share
// with the benchmark in bench/limits.
//
// Tests that would take the process down if a limit failed run in a child
// process: the scripts of hostile.txt, and a sweep over the built-ins.
package limits
