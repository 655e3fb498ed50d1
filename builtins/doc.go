// Package builtins is pith's standard library: Object, Array, String and the
// rest of ECMAScript's built-ins. It exists for package pith, and programs have
// no use for it.
//
// Each file defines its built-in as static tables, in a function that standard.go
// lists, and a runtime makes the objects when script first touches them.
package builtins
