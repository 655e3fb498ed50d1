package builtins

import (
	"math"
	"slices"
	"strings"

	"github.com/pith/pith/internal/vm"
)

const (
	// stringChunk is how many units a library call gets between checks of the budget.
	stringChunk = 1 << 16
	// stringMaxNeedle is how much of a needle strings.Index gets. With a longer
	// one its worst case is quadratic, and could not be interrupted.
	stringMaxNeedle = 32
)

func defineStringSearch(lib *vm.Library) {
	lib.Add(&vm.StringPrototype,
		stringMethod("endsWith", 1, stringEndsWith),
		stringMethod("includes", 1, stringIncludes),
		stringMethod("indexOf", 1, stringIndexOf),
		stringMethod("lastIndexOf", 1, stringLastIndexOf),
		stringMethod("startsWith", 1, stringStartsWith),
	)
}

// stringHasAt reports whether needle, which must fit, is in s at the position.
// It counts steps for what it compares before the first difference.
func stringHasAt(r *vm.Realm, s, needle *vm.String, at int) (bool, error) {
	text, narrow := s.ASCII()
	if wanted, ok := needle.ASCII(); narrow && ok {
		const piece = 4 * vm.BytesPerStep
		for text = text[at:]; len(wanted) > piece; text, wanted = text[piece:], wanted[piece:] {
			if err := r.Step(piece / vm.BytesPerStep); err != nil || text[:piece] != wanted[:piece] {
				return false, err
			}
		}
		return strings.HasPrefix(text, wanted), nil
	}
	for i := range needle.Len() {
		if err := stringPace(r, i); err != nil || s.At(at+i) != needle.At(i) {
			return false, err
		}
	}
	return true, nil
}

// stringCandidate returns the first position in [from, end) where the start of
// the needle is, or end, and whether all of the needle was seen there.
func stringCandidate(s, needle *vm.String, from, end int) (at int, certain bool) {
	text, narrow := s.ASCII()
	head, ok := needle.ASCII()
	switch first := needle.At(0); {
	case !narrow:
		at, certain = slices.Index(s.UTF16()[from:end], first), needle.Len() == 1
	case ok:
		head = head[:min(len(head), stringMaxNeedle)]
		at, certain = strings.Index(text[from:end+len(head)-1], head), len(head) == needle.Len()
	default:
		at = strings.IndexRune(text[from:end], rune(first))
	}
	if at < 0 {
		return end, false
	}
	return from + at, certain
}

// stringIndex is StringIndexOf. It returns -1 with an error, and counts at least a step.
func stringIndex(r *vm.Realm, s, needle *vm.String, from int) (int, error) {
	for limit := s.Len() - needle.Len() + 1; from < limit; {
		at, end, found := from, min(limit, from+stringChunk), true
		if needle.Len() > 0 {
			at, found = stringCandidate(s, needle, from, end)
		}
		err := r.Step(1 + (at-from)/vm.BytesPerStep)
		if err == nil && at < end && !found {
			found, err = stringHasAt(r, s, needle, at)
		}
		if err != nil {
			return -1, err
		}
		if found {
			return at, nil
		}
		from = min(at+1, end)
	}
	return -1, nil
}

func stringIndexOf(r *vm.Realm, s *vm.String, args vm.Args) (vm.Value, error) {
	needle, err := r.ToString(args.At(0))
	if err != nil {
		return vm.Undefined, err
	}
	from, err := stringClamp(r, args.At(1), s.Len(), 0)
	if err != nil {
		return vm.Undefined, err
	}
	at, err := stringIndex(r, s, needle, from)
	return vm.Int(at), err
}

func stringLastIndexOf(r *vm.Realm, s *vm.String, args vm.Args) (vm.Value, error) {
	needle, err := r.ToString(args.At(0))
	if err != nil {
		return vm.Undefined, err
	}
	position, err := r.ToNumber(args.At(1))
	if err != nil {
		return vm.Undefined, err
	}
	last := s.Len() - needle.Len()
	if !math.IsNaN(position) {
		last = int(min(max(position, 0), float64(last)))
	}
	if needle.Len() == 0 {
		return vm.Int(last), nil
	}
	for at, first := last, needle.At(0); at >= 0 && err == nil; at-- {
		if s.At(at) == first {
			r.RecordSteps(1)
			if found, err := stringHasAt(r, s, needle, at); found || err != nil {
				return vm.Int(at), err
			}
		}
		err = stringPace(r, last-at)
	}
	return vm.Int32(-1), err
}

// stringSearchArguments reads (needle, position) for a method that refuses regular expressions.
func stringSearchArguments(r *vm.Realm, s *vm.String, args vm.Args, method string, otherwise int) (*vm.String, int, error) {
	needle := args.At(0).Str()
	if needle == nil {
		isRegExp, err := regexpIsRegExp(r, args.At(0))
		if err == nil && isRegExp {
			err = r.TypeErrorf("String.prototype.%s takes a string, not a regular expression", method)
		}
		if err == nil {
			needle, err = r.ToString(args.At(0))
		}
		if err != nil {
			return nil, 0, err
		}
	}
	position, err := stringClamp(r, args.At(1), s.Len(), otherwise)
	return needle, position, err
}

func stringIncludes(r *vm.Realm, s *vm.String, args vm.Args) (vm.Value, error) {
	needle, from, err := stringSearchArguments(r, s, args, "includes", 0)
	if err != nil {
		return vm.Undefined, err
	}
	at, err := stringIndex(r, s, needle, from)
	return vm.Bool(at >= 0), err
}

func stringStartsWith(r *vm.Realm, s *vm.String, args vm.Args) (vm.Value, error) {
	needle, start, err := stringSearchArguments(r, s, args, "startsWith", 0)
	if err != nil || needle.Len() > s.Len()-start {
		return vm.False, err
	}
	found, err := stringHasAt(r, s, needle, start)
	return vm.Bool(found), err
}

func stringEndsWith(r *vm.Realm, s *vm.String, args vm.Args) (vm.Value, error) {
	needle, end, err := stringSearchArguments(r, s, args, "endsWith", s.Len())
	if err != nil || needle.Len() > end {
		return vm.False, err
	}
	found, err := stringHasAt(r, s, needle, end-needle.Len())
	return vm.Bool(found), err
}
