package vm

import (
	"strings"
	"unicode"
)

// This file words the errors that quote the source.

// maxSubject is the longest source that an error message quotes.
const maxSubject = 60

func isNamePart(c rune) bool {
	return c == '$' || c == '_' || c == '#' || unicode.In(c, unicode.L, unicode.Nd)
}

// subject returns the source of the operand of f's current instruction, with
// the name at its position if withName; or "" if that is not fit to quote.
func (f *frame) subject(withName bool) string {
	fn := f.code.fn
	p := fn.PositionAt(int(f.current()))
	text, end := fn.Source.Text, int(p.Offset)
	if withName {
		rest := text[end:min(end+maxSubject+1, len(text))]
		end += len(rest) - len(strings.TrimLeftFunc(rest, isNamePart))
	}
	text = text[p.Subject:end]
	if len(text) > maxSubject || strings.ContainsAny(text, "\r\n") || strings.Count(text, "(") != strings.Count(text, ")") {
		return ""
	}
	return text
}

// nullishError reports that the key of base, undefined or null, was to be used.
func (r *Realm) nullishError(f *frame, verb string, key, base Value) error {
	what, name := Describe(base), Describe(key)
	if key.IsObject() {
		name = "a property"
	}
	if subject := f.subject(false); subject != "" && subject != what {
		return r.TypeErrorf("cannot %s %s of %s (%s is %[3]s)", verb, name, what, subject)
	}
	return r.TypeErrorf("cannot %s %s of %s", verb, name, what)
}

// calleeError reports that v is not what a call needs.
func (r *Realm) calleeError(f *frame, v Value, needed string) error {
	if subject := f.subject(true); subject != "" {
		return r.TypeErrorf("%s is not a %s (it is %s)", subject, needed, Describe(v))
	}
	return r.TypeErrorf("%s is not a %s", Describe(v), needed)
}

// uninitialisedError reports a use of a variable in its temporal dead zone.
func (r *Realm) uninitialisedError(f *frame) error {
	switch name := f.subject(true); name {
	case "", "this", "super":
		return r.ReferenceErrorf("super() must be called before a derived constructor uses this or returns")
	default:
		return r.ReferenceErrorf("cannot access %q before it is initialised", name)
	}
}
