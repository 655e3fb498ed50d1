package main

import (
	"io"
	"strings"
	"testing"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/tsc"
)

func TestDeclarations(t *testing.T) {
	// The Go functions return pointers, which TypeScript has no cause to trust.
	typed := strings.Replace(script, "Sample.of(50, 40).add(60)", "Sample.of(50, 40)!.add(60)!", 1)
	tsc.Check(t, pith.New(Enable(), pith.WithConsole(io.Discard)), typed+`
//! new Sample(["1"])
//! before.size = 0
//! before.sorted
//! ratio(before, [1])
`)
}
