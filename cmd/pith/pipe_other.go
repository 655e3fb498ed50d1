//go:build !unix

package main

// Elsewhere a broken pipe is only an error of the write.
func ignoreBrokenPipes() {}
