package builtins

import (
	"unicode/utf8"

	"github.com/pith/pith/internal/lib/wtf8"
	"github.com/pith/pith/internal/vm"
)

var textEncoderConstructor, textEncoderPrototype vm.Intrinsic

// textEncoder is the payload of a TextEncoder, which has no state.
type textEncoder struct{}

// Trace implements vm.Tracer.
func (*textEncoder) Trace(*vm.Census) {}

func defineTextEncoder(lib *vm.Library) {
	lib.DefineClass(&textEncoderConstructor, &textEncoderPrototype, vm.Class{
		Function: vm.Function{Name: "TextEncoder", Construct: textEncoderConstruct},
		Members: []vm.Member{
			vm.Getter("encoding", payloadNative("TextEncoder", "encoding", textEncoderEncoding)),
			payloadMethod("TextEncoder", "encode", 0, textEncoderEncode),
			payloadMethod("TextEncoder", "encodeInto", 2, textEncoderEncodeInto),
			vm.Tag("TextEncoder"),
		},
	})
}

func textEncoderConstruct(r *vm.Realm, _ vm.Args, newTarget *vm.Object) (*vm.Object, error) {
	proto, err := r.PrototypeFor(newTarget, &textEncoderPrototype)
	if err != nil {
		return nil, err
	}
	o, _ := vm.NewWith[textEncoder](r, proto)
	return o, nil
}

func textEncoderEncoding(*vm.Realm, *textEncoder, vm.Value, vm.Args) (vm.Value, error) {
	return textUTF8.name.Value(), nil
}

func textEncoderEncode(r *vm.Realm, _ *textEncoder, _ vm.Value, args vm.Args) (_ vm.Value, err error) {
	s := vm.EmptyString
	if !args.At(0).IsUndefined() {
		s, err = r.ToString(args.At(0))
	}
	if err != nil {
		return vm.Undefined, err
	}
	room := s.Len()
	if _, ascii := s.ASCII(); !ascii {
		// A surrogate pair that two chunks share counts for a little too much.
		units := s.UTF16()
		room = 0
		err = r.InChunks(len(units), func(from, to int) { room += wtf8.EncodedLen(units[from:to]) })
	}
	if err == nil {
		err = r.RequestAlloc(int64(room))
	}
	if err != nil {
		return vm.Undefined, err
	}
	data := make([]byte, room)
	progress, err := textEncodeUTF8(r, data, s)
	return r.NewUint8Array(r.AdoptBytes(data[:progress.written])).Value(), err
}

func textEncoderEncodeInto(r *vm.Realm, _ *textEncoder, _ vm.Value, args vm.Args) (vm.Value, error) {
	s, err := r.ToString(args.At(0))
	if err != nil {
		return vm.Undefined, err
	}
	target := uint8Payload(args.At(1))
	if target == nil {
		return vm.Undefined, r.TypeErrorf("encodeInto writes to a Uint8Array, not %s", vm.Describe(args.At(1)))
	}
	progress, err := textEncodeUTF8(r, target.Bytes(), s)
	return progress.value(r), err
}

// textEncodeUTF8 writes as many of s's code points as fit in dst. A lone
// surrogate becomes U+FFFD.
func textEncodeUTF8(r *vm.Realm, dst []byte, s *vm.String) (p textProgress, err error) {
	if text, ok := s.ASCII(); ok {
		n := min(len(dst), len(text))
		return textProgress{n, n}, r.InChunks(n, func(from, to int) { copy(dst[from:to], text[from:to]) })
	}
	for i := 0; p.read < s.Len() && err == nil; i++ {
		c, units := s.CodePointAt(p.read)
		if !utf8.ValidRune(c) {
			c = utf8.RuneError
		}
		if utf8.RuneLen(c) > len(dst)-p.written {
			break
		}
		p.read += units
		p.written += utf8.EncodeRune(dst[p.written:], c)
		err = textPace(r, i)
	}
	return p, err
}
