package builtins

import (
	"encoding/base64"
	"encoding/hex"
	"strings"

	"github.com/pith/pith/internal/vm"
)

// This file has Uint8Array's conversions to and from base64 and hex.

var (
	uint8KeyAlphabet    = vm.StaticKey("alphabet")
	uint8KeyLastChunk   = vm.StaticKey("lastChunkHandling")
	uint8KeyOmitPadding = vm.StaticKey("omitPadding")

	textProgressTemplate = vm.NewTemplate("read", "written")
)

// uint8Format is a text form of bytes.
type uint8Format struct {
	name string
	// room returns a size of output that n characters cannot pass.
	room func(n int) int
	// decoder reads the options for decoding s.
	decoder func(r *vm.Realm, s *vm.String, options vm.Value) (textDecodeFunc, error)
}

func defineUint8Array(lib *vm.Library) {
	base64Format := uint8Format{"base64", base64Room, uint8Base64Decoder}
	hexFormat := uint8Format{"hex", hex.DecodedLen, uint8HexDecoder}
	lib.Add(&typedConstructors[vm.ElementUint8],
		vm.Method("fromBase64", 1, base64Format.from),
		vm.Method("fromHex", 1, hexFormat.from),
	)
	lib.Add(&vm.TypedArrayPrototypes[vm.ElementUint8],
		uint8Method("setFromBase64", 1, base64Format.setFrom),
		uint8Method("setFromHex", 1, hexFormat.setFrom),
		uint8Method("toBase64", 0, uint8ToBase64),
		uint8Method("toHex", 0, uint8ToHex),
	)
}

// uint8Payload returns v's payload, or nil unless v is a Uint8Array.
func uint8Payload(v vm.Value) *vm.TypedArray {
	if t := vm.PayloadOf[vm.TypedArray](v); t != nil && t.Type() == vm.ElementUint8 {
		return t
	}
	return nil
}

func uint8Method(name string, length int, f typedFunc) vm.Member {
	return vm.Method(name, length, func(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
		t := uint8Payload(this)
		if t == nil {
			return vm.Undefined, incompatible(r, this, "Uint8Array.prototype."+name)
		}
		return f(r, t, args)
	})
}

func (p textProgress) value(r *vm.Realm) vm.Value {
	return textProgressTemplate.New(r, vm.Int(p.read), vm.Int(p.written)).Value()
}

// uint8Option reads one property of an options object, which may be undefined.
func uint8Option(r *vm.Realm, options vm.Value, k vm.Key) (vm.Value, error) {
	switch {
	case options.IsUndefined():
		return vm.Undefined, nil
	case !options.IsObject():
		return vm.Undefined, r.TypeErrorf("the options must be an object, not %s", vm.Describe(options))
	}
	return r.Get(options.Object(), k)
}

// uint8Choice returns which of choices an option is. The first is the default.
func uint8Choice(r *vm.Realm, options vm.Value, k vm.Key, choices ...string) (int, error) {
	v, err := uint8Option(r, options, k)
	if err != nil || v.IsUndefined() {
		return 0, err
	}
	for i, choice := range choices {
		if s := v.Str(); s != nil && s.Len() == len(choice) && s.String() == choice {
			return i, nil
		}
	}
	return 0, r.TypeErrorf(`%s must be "%s", not %s`, k, strings.Join(choices, `" or "`), vm.Describe(v))
}

func uint8WantsURLAlphabet(r *vm.Realm, options vm.Value) (bool, error) {
	choice, err := uint8Choice(r, options, uint8KeyAlphabet, "base64", "base64url")
	return choice == 1, err
}

func uint8Base64Decoder(r *vm.Realm, _ *vm.String, options vm.Value) (textDecodeFunc, error) {
	decoder := base64Decoder{alphabet: base64Standard}
	if url, err := uint8WantsURLAlphabet(r, options); err != nil {
		return nil, err
	} else if url {
		decoder.alphabet = base64URL
	}
	choice, err := uint8Choice(r, options, uint8KeyLastChunk, "loose", "strict", "stop-before-partial")
	decoder.lastChunk = base64LastChunk(choice)
	return decoder.decode, err
}

func uint8HexDecoder(_ *vm.Realm, s *vm.String, _ vm.Value) (textDecodeFunc, error) {
	return func(r *vm.Realm, dst []byte, text string) (p textProgress, err error) {
		if s.Len()%2 != 0 {
			return p, textMalformed("the number of characters is odd")
		}
		var scratch [1024]byte
		for p.read < len(text) && p.written < len(dst) && err == nil {
			digits := scratch[:2*min(len(scratch)/2, len(dst)-p.written)]
			digits = digits[:copy(digits, text[p.read:])]
			n, invalid := hex.Decode(dst[p.written:], digits)
			p.read, p.written = p.read+2*n, p.written+n
			if invalid != nil {
				return p, textBadCharacter(p.read + uint8HexDigitsAt(text[p.read:]))
			}
			err = r.Step(n / 8)
		}
		return p, err
	}, nil
}

// uint8HexDigitsAt returns the number of hex digits that text starts with.
func uint8HexDigitsAt(text string) int {
	return len(text) - len(strings.TrimLeft(text, "0123456789abcdefABCDEF"))
}

func (f uint8Format) arguments(r *vm.Realm, args vm.Args) (*vm.String, textDecodeFunc, error) {
	s := args.At(0).Str()
	if s == nil {
		return nil, nil, r.TypeErrorf("%s text must be a string, not %s", f.name, vm.Describe(args.At(0)))
	}
	decode, err := f.decoder(r, s, args.At(1))
	return s, decode, err
}

// throw turns a decoder's complaint into a SyntaxError.
func (f uint8Format) throw(r *vm.Realm, err error) error {
	if malformed, ok := err.(textMalformed); ok {
		return r.SyntaxErrorf("invalid %s: %s", f.name, malformed)
	}
	return err
}

func (f uint8Format) from(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	s, decode, err := f.arguments(r, args)
	if err != nil {
		return vm.Undefined, err
	}
	data, err := textDecodeAll(r, s, f.room(s.Len()), decode)
	if err != nil {
		return vm.Undefined, f.throw(r, err)
	}
	return r.NewUint8Array(r.AdoptBytes(data)).Value(), nil
}

func (f uint8Format) setFrom(r *vm.Realm, t *vm.TypedArray, args vm.Args) (vm.Value, error) {
	s, decode, err := f.arguments(r, args)
	if err == nil {
		err = t.RequireInBounds(r)
	}
	if err != nil {
		return vm.Undefined, err
	}
	text, err := textASCIIPrefix(r, s)
	if err != nil {
		return vm.Undefined, err
	}
	progress, err := decode(r, t.Bytes(), text)
	return progress.value(r), f.throw(r, err)
}

func uint8ToBase64(r *vm.Realm, t *vm.TypedArray, args vm.Args) (vm.Value, error) {
	url, err := uint8WantsURLAlphabet(r, args.At(0))
	if err != nil {
		return vm.Undefined, err
	}
	omitPadding, err := uint8Option(r, args.At(0), uint8KeyOmitPadding)
	if err == nil {
		err = t.RequireInBounds(r)
	}
	if err != nil {
		return vm.Undefined, err
	}
	encoding := base64.StdEncoding
	if url {
		encoding = base64.URLEncoding
	}
	if omitPadding.ToBoolean() {
		encoding = encoding.WithPadding(base64.NoPadding)
	}
	return base64Encode(r, encoding, t.Bytes())
}

func uint8ToHex(r *vm.Realm, t *vm.TypedArray, _ vm.Args) (vm.Value, error) {
	if err := t.RequireInBounds(r); err != nil {
		return vm.Undefined, err
	}
	return textEncodeBytes(r, t.Bytes(), 2*int64(t.Len()), hex.AppendEncode)
}
