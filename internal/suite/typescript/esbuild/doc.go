// Package esbuild compares pith's reading of TypeScript with esbuild's. It is a
// module of its own, so that pith does not depend on esbuild.
package esbuild
