// Package regexp implements ECMAScript regular expressions over UTF-16 text,
// under a budget of steps and memory.
//
// A pattern goes through three stages. The parser (parse.go, escape.go,
// class.go) builds a tree in which the flags i, m and s are already resolved:
// ignoring case only makes sets larger. The compiler (compile.go) turns the tree
// into a [Program] for a backtracking machine. A [Matcher] looks for places
// where a match could start (search.go) and runs the machine there (run.go).
//
// Most of the speed comes from filters (filter.go). The compiler knows, for
// every point of the pattern, which code units can come next. The machine uses
// that to skip alternatives, to avoid remembering choices that cannot succeed,
// and to let a loop give back many characters at once.
package regexp

import (
	"errors"
	"strings"
)

// MaxPatternBytes is the length of the longest pattern.
const MaxPatternBytes = 1 << 20

// Fixed limits, far above real use, that bound the time and memory of compiling.
const (
	maxNesting      = 1000 // of groups and classes; it bounds every recursion here
	maxNodes        = 1 << 17
	maxInstructions = 1 << 18
	maxSetBytes     = 16 << 20
	maxSetWork      = 16 << 20 // boundaries visited by set operations
)

// A SyntaxError says why a pattern or its flags were refused.
type SyntaxError struct{ Reason string }

func (e *SyntaxError) Error() string { return "Invalid regular expression: " + e.Reason }

// ErrBacktrackLimit ends a match that has too many choices to remember.
var ErrBacktrackLimit = errors.New("regular expression needs too much backtracking memory")

// Flags is a set of the flags of a regular expression.
type Flags uint8

// The flags, in the order of their letters in [FlagLetters].
const (
	HasIndices Flags = 1 << iota
	Global
	IgnoreCase
	Multiline
	DotAll
	Unicode
	UnicodeSets
	Sticky

	// EitherUnicode is the flags that make matching go by code points.
	EitherUnicode = Unicode | UnicodeSets
)

// FlagLetters holds the letter of each flag, lowest bit first.
const FlagLetters = "dgimsuvy"

// String returns the letters of the flags in their canonical order.
func (f Flags) String() string {
	letters := make([]byte, 0, len(FlagLetters))
	for i := range len(FlagLetters) {
		if f&(1<<i) != 0 {
			letters = append(letters, FlagLetters[i])
		}
	}
	return string(letters)
}

// FlagOf returns the flag that letter stands for, or 0.
func FlagOf(letter rune) Flags {
	if bit := strings.IndexRune(FlagLetters, letter); bit >= 0 {
		return 1 << bit
	}
	return 0
}

func parseFlags(letters string) (flags Flags, ok bool) {
	for _, letter := range letters {
		flag := FlagOf(letter)
		if flag&^flags == 0 {
			return 0, false
		}
		flags |= flag
	}
	return flags, flags&EitherUnicode != EitherUnicode
}

// Validate returns the [SyntaxError] of a pattern in WTF-8, if it has one. It
// builds nothing, so [Compile] may still find a valid pattern too large.
func Validate(pattern, flags string) (err error) {
	defer catch(&err)
	p := parser{validating: true}
	p.parse(pattern, flags)
	return nil
}

// Compile translates a pattern in WTF-8. Its error is a [SyntaxError].
func Compile(pattern, flags string) (program *Program, err error) {
	defer catch(&err)
	var p parser
	return compile(&p, p.parse(pattern, flags)), nil
}

// fail abandons parsing or compiling; catch turns that into an error.
func fail(reason string) { panic(&SyntaxError{reason}) }

func failIfOver(n, limit int) {
	if n > limit {
		fail("pattern is too large")
	}
}

func catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case *SyntaxError:
		*err = r
	default:
		panic(r)
	}
}

// A Program is a compiled pattern. It is immutable, and goroutines may share it.
type Program struct {
	code      []instruction
	literals  []literalUnit
	names     []NamedGroup
	flags     Flags
	groups    int
	registers int
	size      int
	start     startHints
}

// A NamedGroup is a name and the capturing groups that bear it. At most one of
// them takes part in a match.
type NamedGroup struct {
	Name    string
	Indices []int
}

// Flags returns the flags that the program was compiled with.
func (p *Program) Flags() Flags { return p.flags }

// Groups returns the number of capturing groups, counting the whole match as group 0.
func (p *Program) Groups() int { return p.groups }

// Names returns the group names in order of first appearance. The caller must
// not modify the result.
func (p *Program) Names() []NamedGroup { return p.names }

// Size estimates the memory that the program holds, in bytes.
func (p *Program) Size() int { return p.size }
