package node

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"encoding/hex"
	"strings"
	"unicode/utf8"

	"github.com/pith/pith/internal/vm"
)

// bufferFunctions serve js/buffer-class.js. An encoding comes by its usual name.
func bufferFunctions() []vm.Member {
	return []vm.Member{
		// encode(string, encoding) returns an ArrayBuffer.
		function("encode", func(c *call) vm.Value {
			data := c.encode(c.name(1))
			c.r.RecordAlloc(cap(data))
			return c.r.AdoptBytes(data).Object().Value()
		}),
		function("utf8Length", func(c *call) vm.Value { return vm.Int(int64(len(c.text(0)))) }),
		// decode(bytes, encoding) is for every encoding but UTF-8, which TextDecoder has.
		function("decode", decode),
		function("compare", func(c *call) vm.Value {
			c.step(min(len(c.bytes(0)), len(c.bytes(1))) / vm.BytesPerStep)
			return vm.Int(int64(bytes.Compare(c.bytes(0), c.bytes(1))))
		}),
		// search(bytes, pattern, backwards) returns an index, or -1.
		function("search", func(c *call) vm.Value {
			data, pattern, find := c.bytes(0), c.bytes(1), bytes.Index
			if c.flag(2) {
				find = bytes.LastIndex
			}
			at := find(data, pattern)
			scanned := len(data) - max(at, 0)
			if at >= 0 && !c.flag(2) {
				scanned = at
			}
			c.step((scanned + len(pattern)) / 16)
			return vm.Int(int64(at))
		}),
		function("isUtf8", func(c *call) vm.Value {
			c.step(len(c.bytes(0)) / 16)
			return vm.Bool(utf8.Valid(c.bytes(0)))
		}),
	}
}

// inChunks calls work for one part of 0 to n after another, with steps in between.
func (c *call) inChunks(n int, work func(from, to int)) {
	const chunk = 48 << 10 // whole groups of base64
	for from := 0; from < n; {
		to := from + min(chunk, n-from)
		c.step(1 + (to-from)/16)
		work(from, to)
		from = to
	}
}

func (c *call) makeBytes(n int64) []byte {
	c.reserve(n)
	if n > 1<<31-1 {
		check(c.r.RangeErrorf("the buffer would be too large"))
	}
	return must(vm.Make[byte](c.r, int(n), int(n)))
}

// encode converts the first argument. As in Node.js, base64 skips what it does not know and hex stops at it.
func (c *call) encode(encoding string) []byte {
	s := c.str(0).Flat()
	n := s.Len()
	switch encoding {
	case "utf8":
		text := c.text(0)
		data := c.makeBytes(int64(len(text)))
		c.inChunks(len(text), func(from, to int) { copy(data[from:], text[from:to]) })
		return data
	case "utf16le":
		data := c.makeBytes(2 * int64(n))
		c.inChunks(n, func(from, to int) {
			for i := from; i < to; i++ {
				binary.LittleEndian.PutUint16(data[2*i:], s.At(i))
			}
		})
		return data
	}
	data := c.makeBytes(int64(n))
	c.inChunks(n, func(from, to int) {
		for i := from; i < to; i++ {
			data[i] = byte(s.At(i))
		}
	})
	// Both decoders write behind what they have read.
	switch encoding {
	case "hex":
		size, _ := hex.Decode(data, data[:n&^1])
		return data[:size]
	case "base64", "base64url":
		return c.decodeBase64(data)
	}
	return data
}

func (c *call) decodeBase64(data []byte) []byte {
	const alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/-_"
	data, _, _ = bytes.Cut(data, []byte("="))
	size, bits, count := 0, 0, 0
	c.inChunks(len(data), func(from, to int) {
		for _, char := range data[from:to] {
			digit := strings.IndexByte(alphabet, char)
			if digit < 0 {
				continue
			}
			if digit >= 64 {
				digit -= 2
			}
			if bits, count = bits<<6&0xffff|digit, count+6; count >= 8 {
				count -= 8
				data[size] = byte(bits >> count)
				size++
			}
		}
	})
	return data[:size]
}

func decode(c *call) vm.Value {
	data, encoding, b := c.bytes(0), c.name(1), c.r.NewBuilder()
	var scratch []byte
	c.inChunks(len(data), func(from, to int) {
		part := data[from:to]
		scratch = scratch[:0]
		switch encoding {
		case "hex":
			scratch = hex.AppendEncode(scratch, part)
		case "base64":
			scratch = base64.StdEncoding.AppendEncode(scratch, part)
		case "base64url":
			scratch = base64.RawURLEncoding.AppendEncode(scratch, part)
		case "ascii":
			for _, char := range part {
				scratch = append(scratch, char&0x7f)
			}
		case "utf16le":
			for ; len(part) >= 2; part = part[2:] {
				b.WriteUnit(binary.LittleEndian.Uint16(part))
			}
		default:
			for _, char := range part {
				b.WriteUnit(uint16(char))
			}
		}
		b.WriteBytes(scratch)
		check(b.Err())
	})
	return must(b.Value())
}
