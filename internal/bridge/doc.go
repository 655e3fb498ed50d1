// Package bridge carries values between Go and script. docs/bridge.md has the
// rules; this is how they are kept.
//
// # Types
//
// A [Type] is all that reflection has to say of one Go type: what it becomes in
// script, its fields and methods, its signature. Types are immutable and shared
// by every realm, and the checker of expressions reads them too. A realm adds a
// class for each: a shape, so that inline caches work, and the method objects.
//
// # Go to script
//
// Scalars are converted. A container gets a wrapper, an exotic object that reads
// and writes the Go memory when asked. Wrappers of pointers, maps and funcs are
// found again by address, in a table that holds them weakly.
//
// A struct, slice or time that lies inside another container has no address to
// rely on: slices move, and map entries and interfaces can only be copied out
// and in. Its wrapper has a home instead, a parent and a position, which it
// follows on every access (home.go).
//
// In an isolated realm everything is read-only and nothing outlives an
// evaluation, so wrappers need no home and come from an arena (arena.go).
//
// # Script to Go
//
// One decoder fills typed Go memory, for arguments, results, writes and Decode
// alike. Its failures are [ConversionError]s, which become TypeErrors where
// script is the caller.
//
// # Limits and read-only views
//
// What script has given to Go and gets back carries a holding (holding.go), by which
// a census counts it, and a guard (guard.go), by which the parts of a read-only view
// stay read-only. Both survey Go memory with reflection (survey.go).
//
// # Unsafe code
//
// Only memory.go imports unsafe, but the whole package reads and writes Go memory
// through its helpers: an address always travels with the Type of what it points
// to. layout.go depends on the layout of interfaces and maps, and registers*.go on
// the calling convention; each has a build tag, and a fallback that uses reflect.
package bridge
