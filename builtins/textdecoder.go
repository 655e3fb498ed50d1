package builtins

import (
	"encoding/binary"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/pith/pith/internal/vm"
)

// textEncoding is an encoding of the WHATWG Encoding Standard.
type textEncoding struct {
	name   *vm.String
	labels []string
	// next decodes the code point at the start of data. It gives textInvalid for
	// size bytes that are none, and a size of 0 if more bytes are needed.
	next func(data []byte) (c rune, size int)
}

const (
	textInvalid rune = -1
	textBOM     rune = 0xFEFF
)

var (
	textUTF8 = &textEncoding{
		vm.StaticString("utf-8"),
		[]string{"utf-8", "utf8", "unicode-1-1-utf-8", "unicode11utf8", "unicode20utf8", "x-unicode20utf8"},
		textNextUTF8,
	}
	textEncodings = []*textEncoding{textUTF8, {
		vm.StaticString("utf-16le"),
		[]string{"utf-16le", "utf-16", "csunicode", "iso-10646-ucs-2", "ucs-2", "unicode", "unicodefeff"},
		textNextUTF16(binary.LittleEndian),
	}, {
		vm.StaticString("utf-16be"),
		[]string{"utf-16be", "unicodefffe"},
		textNextUTF16(binary.BigEndian),
	}, {
		vm.StaticString("windows-1252"),
		[]string{
			"windows-1252", "latin1", "iso-8859-1", "ascii", "us-ascii", "ansi_x3.4-1968", "cp1252", "cp819", "csisolatin1",
			"ibm819", "iso-ir-100", "iso8859-1", "iso88591", "iso_8859-1", "iso_8859-1:1987", "l1", "x-cp1252",
		},
		textNextWindows1252,
	}}

	textDecoderConstructor, textDecoderPrototype vm.Intrinsic

	textKeyFatal     = vm.StaticKey("fatal")
	textKeyIgnoreBOM = vm.StaticKey("ignoreBOM")
	textKeyStream    = vm.StaticKey("stream")
)

// textDecoder is the payload of a TextDecoder.
type textDecoder struct {
	encoding         *textEncoding
	fatal, ignoreBOM bool
	// Between the calls of one stream:
	started bool   // the place for a byte order mark has passed
	pending []byte // the start of a code point
}

// Trace implements vm.Tracer.
func (*textDecoder) Trace(*vm.Census) {}

func defineTextDecoder(lib *vm.Library) {
	lib.DefineClass(&textDecoderConstructor, &textDecoderPrototype, vm.Class{
		Function: vm.Function{Name: "TextDecoder", Construct: textDecoderConstruct},
		Members: []vm.Member{
			textDecoderGetter("encoding", func(d *textDecoder) vm.Value { return d.encoding.name.Value() }),
			textDecoderGetter("fatal", func(d *textDecoder) vm.Value { return vm.Bool(d.fatal) }),
			textDecoderGetter("ignoreBOM", func(d *textDecoder) vm.Value { return vm.Bool(d.ignoreBOM) }),
			payloadMethod("TextDecoder", "decode", 0, textDecoderDecode),
			vm.Tag("TextDecoder"),
		},
	})
}

func textNextUTF8(data []byte) (rune, int) {
	c, size := utf8.DecodeRune(data)
	switch {
	case c != utf8.RuneError || size > 1:
		return c, size
	case !utf8.FullRune(data):
		return 0, 0
	}
	// The standard replaces the whole start of a sequence, where Go replaces each byte.
	for size < len(data) && !utf8.FullRune(data[:size+1]) {
		size++
	}
	return textInvalid, size
}

// textWindows1252 has the characters from 0x80 on, as far as they are not those of Latin-1.
var textWindows1252 = []rune("€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ")

func textNextWindows1252(data []byte) (rune, int) {
	if i := int(data[0]) - 0x80; i >= 0 && i < len(textWindows1252) {
		return textWindows1252[i], 1
	}
	return rune(data[0]), 1
}

func textNextUTF16(order binary.ByteOrder) func([]byte) (rune, int) {
	return func(data []byte) (rune, int) {
		if len(data) < 2 {
			return 0, 0
		}
		first := rune(order.Uint16(data))
		switch {
		case !utf16.IsSurrogate(first):
			return first, 2
		case first >= 0xDC00:
			return textInvalid, 2
		case len(data) < 4:
			return 0, 0
		}
		if c := utf16.DecodeRune(first, rune(order.Uint16(data[2:]))); c != utf8.RuneError {
			return c, 4
		}
		return textInvalid, 2
	}
}

// textFindEncoding returns the encoding that has label, or nil.
func textFindEncoding(label *vm.String) *textEncoding {
	const longest = 256 // far more than any label, with space around it
	if label.Len() > longest {
		return nil
	}
	text := strings.Trim(label.String(), asciiWhitespace)
	// Equal lengths keep EqualFold to ASCII.
	matches := func(known string) bool { return len(known) == len(text) && strings.EqualFold(known, text) }
	for _, encoding := range textEncodings {
		if slices.ContainsFunc(encoding.labels, matches) {
			return encoding
		}
	}
	return nil
}

// textFlag reads a boolean from a Web IDL dictionary, which may be null.
func textFlag(r *vm.Realm, options vm.Value, k vm.Key) (bool, error) {
	if options.IsNull() {
		return false, nil
	}
	v, err := uint8Option(r, options, k)
	return v.ToBoolean(), err
}

func textDecoderConstruct(r *vm.Realm, args vm.Args, newTarget *vm.Object) (_ *vm.Object, err error) {
	label := textUTF8.name
	if !args.At(0).IsUndefined() {
		if label, err = r.ToString(args.At(0)); err != nil {
			return nil, err
		}
	}
	decoder := textDecoder{encoding: textFindEncoding(label)}
	if decoder.fatal, err = textFlag(r, args.At(1), textKeyFatal); err != nil {
		return nil, err
	}
	if decoder.ignoreBOM, err = textFlag(r, args.At(1), textKeyIgnoreBOM); err != nil {
		return nil, err
	}
	if decoder.encoding == nil {
		return nil, r.RangeErrorf("the encoding %s is not supported: use utf-8, utf-16le, utf-16be or windows-1252", vm.Describe(label.Value()))
	}
	proto, err := r.PrototypeFor(newTarget, &textDecoderPrototype)
	if err != nil {
		return nil, err
	}
	o, d := vm.NewWith[textDecoder](r, proto)
	*d = decoder
	return o, nil
}

func textDecoderGetter(name string, get func(*textDecoder) vm.Value) vm.Member {
	return vm.Getter(name, payloadNative("TextDecoder", name, func(_ *vm.Realm, d *textDecoder, _ vm.Value, _ vm.Args) (vm.Value, error) {
		return get(d), nil
	}))
}

func textDecoderDecode(r *vm.Realm, d *textDecoder, _ vm.Value, args vm.Args) (vm.Value, error) {
	stream, err := textFlag(r, args.At(1), textKeyStream)
	if err != nil {
		return vm.Undefined, err
	}
	data, ok := vm.BytesOf(args.At(0))
	if !ok && !args.At(0).IsUndefined() {
		return vm.Undefined, r.TypeErrorf("decode reads an ArrayBuffer or a view of one, not %s", vm.Describe(args.At(0)))
	}
	text, err := d.decode(r, data, stream)
	if !stream {
		d.started = false
	}
	return vm.StringResult(text, err)
}

func (d *textDecoder) decode(r *vm.Realm, data []byte, stream bool) (*vm.String, error) {
	data, err := d.afterPending(r, data)
	if err != nil {
		return nil, err
	}
	out := r.NewBuilder()
	for i := 0; len(data) > 0 && out.Err() == nil; i++ {
		if n := d.asciiRun(data); n > 0 {
			out.WriteBytes(data[:n])
			data, d.started = data[n:], true
			if err := r.Step(1 + n/32); err != nil {
				return nil, err
			}
			continue
		}
		c, size := d.encoding.next(data)
		if size == 0 && stream {
			d.pending = slices.Clone(data)
			break
		}
		if size == 0 {
			c, size = textInvalid, len(data)
		}
		switch {
		case c == textInvalid && d.fatal:
			return nil, r.TypeErrorf("the data is not valid %s", d.encoding.name)
		case c == textInvalid:
			out.WriteRune(utf8.RuneError)
		case c != textBOM || d.started || d.ignoreBOM:
			out.WriteRune(c)
		}
		data, d.started = data[size:], true
		if err := textPace(r, i); err != nil {
			return nil, err
		}
	}
	return out.Finish()
}

// afterPending takes the bytes that the last call left, and puts data after them.
func (d *textDecoder) afterPending(r *vm.Realm, data []byte) ([]byte, error) {
	pending := d.pending
	if d.pending = nil; len(pending) == 0 {
		return data, nil
	}
	size := int64(len(pending)) + int64(len(data))
	if err := r.RequestScratch(size); err != nil {
		return nil, err
	}
	joined := make([]byte, size)
	return joined, r.CopyBytes(joined[copy(joined, pending):], data)
}

// asciiRun returns how many of data's first bytes stand for themselves.
func (d *textDecoder) asciiRun(data []byte) (n int) {
	if d.encoding != textUTF8 {
		return 0
	}
	for data = data[:min(len(data), vm.BulkChunk)]; n < len(data) && data[n] < utf8.RuneSelf; {
		n++
	}
	return n
}
