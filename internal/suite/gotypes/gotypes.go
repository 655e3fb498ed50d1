// Package gotypes generates Go types and values from a seed, for the property
// tests of the bridge.
package gotypes

import (
	"flag"
	"math/rand/v2"
	"reflect"
	"testing"
	"time"
)

// Features are what a generated type may have beside the data that
// encoding/json takes: scalars, containers, embedding, tags and marshalers.
type Features uint8

// The features.
const (
	// OddKeys are keys that JSON has no name for: bools, floats, arrays, structs and interfaces.
	OddKeys Features = 1 << iota
	// Funcs return, or pass to a callback, the same memory at every call.
	Funcs
	// Sequences yield the same memory every time.
	Sequences
	// Channels are closed, with a few values waiting.
	Channels

	All = OddKeys | Funcs | Sequences | Channels
)

// Case is one generated type.
type Case struct {
	Type reflect.Type
	// Rand is for the test's own choices.
	Rand *rand.Rand

	seed     uint64
	features Features
}

// maxTypes bounds the memory of a long run, since reflect never frees a type.
// Later cases have new values of the same types.
const maxTypes = 30_000

// NewCase returns the case that seed stands for.
func NewCase(seed uint64, features Features) Case {
	g := newGenerator(seed%maxTypes, 0, features)
	return Case{g.rootType(), rand.New(rand.NewPCG(seed, 1)), seed, features}
}

// New returns a pointer to a value of the type. Every call gives an equal one,
// and no two share memory.
func (c Case) New() any { return c.Variant(0) }

// Variant is New for the n'th of the case's values.
func (c Case) Variant(n uint64) any {
	p := reflect.New(c.Type)
	newGenerator(c.seed, 2+n, c.features).fill(p.Elem(), maxValueDepth)
	return p.Interface()
}

var (
	duration  = flag.Duration("gotypes.for", 0, "run each property over generated Go types for this long")
	firstSeed = flag.Uint64("gotypes.seed", 1, "the seed of the first generated Go type")
)

// Check runs property on the given number of cases, or a quarter of them under
// -short, or for as long as -gotypes.for says. It stops at the first that fails.
func Check(t *testing.T, cases int, features Features, property func(t *testing.T, c Case)) {
	t.Helper()
	if testing.Short() {
		cases = (cases + 3) / 4
	}
	seed, end := *firstSeed, time.Now().Add(*duration)
	ran, finished := 0, false
	defer func() {
		if finished {
			t.Logf("%d cases held", ran)
			return
		}
		c := NewCase(seed, features)
		t.Logf("-gotypes.seed=%d starts with this case\ntype:  %s\nvalue: %s", seed, c.Type, Dump(c.New()))
	}()
	for ; ran < cases || time.Now().Before(end); ran, seed = ran+1, seed+1 {
		if property(t, NewCase(seed, features)); t.Failed() {
			return
		}
	}
	finished = true
}

type generator struct {
	*rand.Rand
	features Features
}

func newGenerator(seed, stream uint64, features Features) generator {
	return generator{rand.New(rand.NewPCG(seed, stream)), features}
}

func (g generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func pick[T any](g generator, choices ...T) T { return choices[g.IntN(len(choices))] }
