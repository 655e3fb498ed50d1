package bytecode

import (
	"sync"

	"github.com/pith/pith/internal/lib/regexp"
)

// Libraries build many of their regular expressions from strings as they load, and so the same ones
// in every realm. A source keeps those, up to a size in proportion to its own.

const (
	patternBytesPerByte = 32
	maxPatternBytes     = 4 << 20
)

// PatternText is what a regular expression is compiled from.
type PatternText struct{ Source, Flags string }

type patterns struct {
	mu       sync.RWMutex
	programs map[PatternText]*regexp.Program
	bytes    int
}

// Pattern returns what KeepPattern was given for text, or nil.
func (s *Source) Pattern(text PatternText) *regexp.Program {
	p := &s.derive().patterns
	p.mu.RLock()
	defer p.mu.RUnlock()
	return p.programs[text]
}

// KeepPattern keeps the program of text, if there is room.
func (s *Source) KeepPattern(text PatternText, program *regexp.Program) {
	p := &s.derive().patterns
	p.mu.Lock()
	defer p.mu.Unlock()
	bytes := p.bytes + program.Size() + len(text.Source)
	if bytes > min(patternBytesPerByte*len(s.Text), maxPatternBytes) || p.programs[text] != nil {
		return
	}
	if p.programs == nil {
		p.programs = map[PatternText]*regexp.Program{}
	}
	p.programs[text], p.bytes = program, bytes
}
