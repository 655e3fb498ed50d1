// Package devtools has tools for the authors of scripts: TypeScript declarations of
// what the host gives them, a sampling profiler, and a debugger that speaks the Debug
// Adapter Protocol. None slows a runtime that does not use it. docs/devtools.md shows each.
package devtools
