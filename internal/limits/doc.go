// Package limits has no code, only the tests that hold the limits of package
// pith to what docs/limits.md promises. They use the public API alone.
//
// Those that would take the process down if a limit failed run in a child
// process: the scripts of testdata/hostile.txt, and a sweep over the built-ins.
package limits
