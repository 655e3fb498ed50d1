// Package loaders tests rule fields with the libraries that hosts load their
// config through. It is a module of its own, to keep those out of pith's go.mod.
package loaders
