// Package jsoncodec converts between script values and JSON text, for the JSON
// built-in and for Go values that have a JSON form of their own.
//
// Both directions work on WTF-8 bytes, so ASCII text is never widened.
package jsoncodec

import "github.com/pith/pith/internal/vm"

// Raw is the payload of an object that JSON.rawJSON makes.
type Raw struct {
	text *vm.String
	// fromGo says that script did not make it: it keeps the digits of a number in Go's JSON.
	fromGo bool
}

// Trace implements vm.Tracer.
func (raw *Raw) Trace(c *vm.Census) { c.String(raw.text) }

var keyRawJSON = vm.StaticKey("rawJSON")

// NewRaw is JSON.rawJSON: it returns an object that is written as text.
func NewRaw(r *vm.Realm, text *vm.String) (*vm.Object, error) {
	if n := text.Len(); n == 0 || isSpace(text.At(0)) || isSpace(text.At(n-1)) || text.At(0) == '[' || text.At(0) == '{' {
		return nil, r.SyntaxErrorf("raw JSON must be one primitive with no space around it, not %s", vm.Describe(text.Value()))
	}
	if _, err := Parse(r, text, vm.Undefined); err != nil {
		return nil, err
	}
	return newRaw(r, text, false)
}

func newRaw(r *vm.Realm, text *vm.String, fromGo bool) (*vm.Object, error) {
	o, raw := vm.NewWith[Raw](r, nil)
	raw.text, raw.fromGo = text, fromGo
	r.Add(o, keyRawJSON, text.Value(), vm.Enumerable)
	_, err := o.PreventExtensions(r)
	return o, err
}

// Unmarshal parses JSON from Go. An integer beyond ±(2^53-1) becomes a BigInt.
func Unmarshal(r *vm.Realm, text []byte) (vm.Value, error) { return parseBytes(r, text, exactIntegers) }

func parseBytes(r *vm.Realm, text []byte, numbers numberMode) (vm.Value, error) {
	defer r.DropRoots(r.RootMark())
	if len(text) > vm.MaxStringLength {
		return vm.Undefined, r.RangeErrorf("the JSON text is too long")
	}
	if err := r.RequestScratch(int64(len(text))); err != nil {
		return vm.Undefined, err
	}
	p := &parser{r: r, src: string(text), numbers: numbers}
	return p.document()
}

// Marshal returns v as JSON for Go: every BigInt as digits, and null where
// JSON.stringify would give undefined.
func Marshal(r *vm.Realm, v vm.Value) ([]byte, error) {
	return (&encoder{r: r, bigInts: true}).marshal(v)
}

// NotFinite is the error of [MarshalFinite].
type NotFinite struct{ Number vm.Value }

func (n NotFinite) Error() string { return "JSON has no " + vm.Describe(n.Number) }

// MarshalFinite is Marshal, but refuses NaN and the infinities at any depth.
func MarshalFinite(r *vm.Realm, v vm.Value) ([]byte, error) {
	return (&encoder{r: r, bigInts: true, finite: true}).marshal(v)
}

func (e *encoder) marshal(v vm.Value) ([]byte, error) {
	defer e.r.DropRoots(e.r.RootMark())
	written, err := e.document(v)
	switch {
	case err != nil:
		return nil, err
	case !written:
		return []byte("null"), nil
	}
	return e.out, nil
}
