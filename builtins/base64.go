package builtins

import (
	"encoding/base64"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/dop251/base64dec"

	"github.com/pith/pith/internal/vm"
)

// This file has the base64 codec, and atob and btoa.

func defineBase64(lib *vm.Library) {
	lib.Add(&vm.GlobalObject, vm.Method("atob", 1, base64Atob), vm.Method("btoa", 1, base64Btoa))
}

// base64Alphabet gives each byte's place in an alphabet, or base64NoDigit.
type base64Alphabet [256]byte

const (
	base64NoDigit = 0xFF
	base64Common  = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"

	// asciiWhitespace is what the web's standards mean by whitespace.
	asciiWhitespace = " \t\n\f\r"
)

var (
	base64Standard = base64NewAlphabet(base64Common + "+/")
	base64URL      = base64NewAlphabet(base64Common + "-_")
)

func base64NewAlphabet(digits string) *base64Alphabet {
	var alphabet base64Alphabet
	for c := range alphabet {
		alphabet[c] = base64NoDigit
	}
	for i := range len(digits) {
		alphabet[digits[i]] = byte(i)
	}
	return &alphabet
}

// base64LastChunk is the lastChunkHandling option.
type base64LastChunk int

const (
	base64Loose base64LastChunk = iota
	base64Strict
	base64StopBeforePartial
)

// textProgress is how far a conversion got: units read and bytes written.
type textProgress struct{ read, written int }

// textMalformed says what is wrong with base64 or hex text. It is the caller's
// to turn into a throw.
type textMalformed string

func (m textMalformed) Error() string { return string(m) }

func textBadCharacter(at int) error {
	return textMalformed(fmt.Sprintf("unexpected character at position %d", at))
}

// textASCIIPrefix returns s as bytes, one for each unit. If s is not all ASCII,
// the text ends with one other byte, at which every decoder fails.
func textASCIIPrefix(r *vm.Realm, s *vm.String) (string, error) {
	if text, ok := s.ASCII(); ok {
		return text, nil
	}
	if err := r.RequestScratch(int64(s.Len())); err != nil {
		return "", err
	}
	var text strings.Builder
	text.Grow(s.Len())
	for i, c := range s.UTF16() {
		if text.WriteByte(byte(min(c, utf8.RuneSelf))); c >= utf8.RuneSelf {
			break
		}
		if err := textPace(r, i); err != nil {
			return "", err
		}
	}
	return text.String(), nil
}

// textPace counts steps for a loop over characters, which is at its i'th.
func textPace(r *vm.Realm, i int) error {
	const charactersPerStep = 16
	if i%charactersPerStep != 0 {
		return nil
	}
	return r.Step(1)
}

// base64Decoder is the specification's FromBase64. It checks the text itself,
// since base64dec accepts either alphabet and any padding.
type base64Decoder struct {
	alphabet  *base64Alphabet
	lastChunk base64LastChunk

	textProgress
	text  string
	dst   []byte
	at    int
	chunk []byte // the digits since the last whole group
}

// base64Room is a size of output that n characters cannot fill.
func base64Room(n int) int { return n/4*3 + 3 }

// decode stops when dst is full. After an error, dst has what came before it.
func (d base64Decoder) decode(r *vm.Realm, dst []byte, text string) (textProgress, error) {
	d.text, d.dst, d.chunk = text, dst, make([]byte, 0, 4)
	err := d.run(r)
	return d.textProgress, err
}

func (d *base64Decoder) run(r *vm.Realm) error {
	for d.written < len(d.dst) {
		if n := d.wholeGroups(); n > 0 {
			d.at += n
			if err := base64Emit(d, d.text[d.at-n:d.at]); err != nil {
				return err
			}
			if err := r.Step(1 + n/32); err != nil {
				return err
			}
			continue
		}
		if err := d.skipSpace(r); err != nil {
			return err
		}
		if d.at == len(d.text) {
			return d.finishUnpadded()
		}
		switch c, room := d.text[d.at], len(d.dst)-d.written; {
		case c == '=':
			return d.finishPadded(r)
		case d.alphabet[c] == base64NoDigit:
			return textBadCharacter(d.at)
		case len(d.chunk) > room:
			return nil
		default:
			d.chunk = append(d.chunk, c)
			d.at++
		}
		if len(d.chunk) == 4 {
			if err := base64Emit(d, d.chunk); err != nil {
				return err
			}
		}
	}
	return nil
}

// wholeGroups returns how many of the next characters can be decoded in one go.
func (d *base64Decoder) wholeGroups() int {
	if len(d.chunk) > 0 {
		return 0
	}
	ahead := d.text[d.at:]
	ahead = ahead[:min(len(ahead), min(len(d.dst)-d.written, vm.BulkChunk)/3*4)]
	n := 0
	for n < len(ahead) && d.alphabet[ahead[n]] != base64NoDigit {
		n++
	}
	return n &^ 3
}

// base64Emit decodes valid digits that end at d.at.
func base64Emit[T base64dec.ByteSeq](d *base64Decoder, digits T) error {
	// The decoder writes ahead when there is room, so it gets none to spare.
	n, err := base64dec.DecodeBase64(d.dst[d.written:][:len(digits)*3/4], digits)
	d.read, d.written, d.chunk = d.at, d.written+n, d.chunk[:0]
	return err
}

func (d *base64Decoder) skipSpace(r *vm.Realm) error {
	for {
		if err := r.Step(1); err != nil {
			return err
		}
		if d.at == len(d.text) || strings.IndexByte(asciiWhitespace, d.text[d.at]) < 0 {
			return nil
		}
		d.at++
	}
}

func (d *base64Decoder) finishUnpadded() error {
	switch {
	case len(d.chunk) == 0:
	case d.lastChunk == base64StopBeforePartial:
		return nil
	case len(d.chunk) == 1:
		return textMalformed("the last group has only one character")
	case d.lastChunk == base64Strict:
		return textMalformed("the padding is missing")
	}
	return base64Emit(d, d.chunk)
}

func (d *base64Decoder) finishPadded(r *vm.Realm) error {
	if len(d.chunk) < 2 {
		return textBadCharacter(d.at)
	}
	missing := 4 - len(d.chunk)
	for range missing {
		switch {
		case d.at == len(d.text) && d.lastChunk == base64StopBeforePartial:
			return nil
		case d.at == len(d.text):
			return textMalformed("the padding is incomplete")
		case d.text[d.at] != '=':
			return textBadCharacter(d.at)
		}
		d.at++
		if err := d.skipSpace(r); err != nil {
			return err
		}
	}
	spare := d.alphabet[d.chunk[len(d.chunk)-1]] & (1<<(2*missing) - 1)
	switch {
	case d.at < len(d.text):
		return textBadCharacter(d.at)
	case d.lastChunk == base64Strict && spare != 0:
		return textMalformed("the unused bits of the last group are not zero")
	}
	return base64Emit(d, d.chunk)
}

// textEncodeBytes returns the ASCII string of size characters that encode makes
// of data. It passes data in pieces, of whole groups of three but for the last.
func textEncodeBytes(r *vm.Realm, data []byte, size int64, encode func(dst, src []byte) []byte) (vm.Value, error) {
	const pieceSize = 3 << 10
	out := r.NewBuilder()
	out.Grow(size)
	var scratch []byte
	for len(data) > 0 && out.Err() == nil {
		n := min(len(data), pieceSize)
		scratch, data = encode(scratch[:0], data[:n]), data[n:]
		out.WriteBytes(scratch)
		if err := r.Step(n / 16); err != nil {
			return vm.Undefined, err
		}
	}
	return out.Value()
}

func base64Encode(r *vm.Realm, encoding *base64.Encoding, data []byte) (vm.Value, error) {
	return textEncodeBytes(r, data, (int64(len(data))+2)/3*4, encoding.AppendEncode)
}

// base64Argument returns the argument that atob and btoa require.
func base64Argument(r *vm.Realm, name string, args vm.Args) (*vm.String, error) {
	if len(args) == 0 {
		return nil, r.TypeErrorf("%s needs an argument", name)
	}
	return r.ToString(args[0])
}

func base64Atob(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	s, err := base64Argument(r, "atob", args)
	if err != nil {
		return vm.Undefined, err
	}
	data, err := textDecodeAll(r, s, base64Room(s.Len()), base64Decoder{alphabet: base64Standard}.decode)
	if malformed, ok := err.(textMalformed); ok {
		err = errorDOMException(r, invalidCharacterError, "invalid base64: "+string(malformed))
	}
	if err != nil {
		return vm.Undefined, err
	}
	out := r.NewBuilder()
	out.Grow(int64(len(data)))
	for i, c := range data {
		out.WriteUnit(uint16(c))
		if err := textPace(r, i); err != nil {
			return vm.Undefined, err
		}
	}
	return out.Value()
}

// textDecodeFunc fills dst from base64 or hex text.
type textDecodeFunc func(r *vm.Realm, dst []byte, text string) (textProgress, error)

// textDecodeAll returns the bytes that s stands for, of which there are at most room.
func textDecodeAll(r *vm.Realm, s *vm.String, room int, decode textDecodeFunc) ([]byte, error) {
	text, err := textASCIIPrefix(r, s)
	if err == nil {
		err = r.RequestScratch(int64(room))
	}
	if err != nil {
		return nil, err
	}
	data := make([]byte, room)
	progress, err := decode(r, data, text)
	return data[:progress.written], err
}

func base64Btoa(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	s, err := base64Argument(r, "btoa", args)
	if err == nil {
		err = r.RequestScratch(int64(s.Len()))
	}
	if err != nil {
		return vm.Undefined, err
	}
	data := make([]byte, s.Len())
	for i := range data {
		c := s.At(i)
		if c > 0xFF {
			return vm.Undefined, errorDOMException(r, invalidCharacterError, fmt.Sprintf("btoa takes only Latin-1, and the character at position %d is not", i))
		}
		data[i] = byte(c)
		if err := textPace(r, i); err != nil {
			return vm.Undefined, err
		}
	}
	return base64Encode(r, base64.StdEncoding, data)
}
