package node

import (
	"bytes"
	"compress/flate"
	"compress/gzip"
	"compress/zlib"
	"errors"
	"hash/crc32"
	"io"
	"math"

	"github.com/pith/pith/internal/vm"
)

const (
	compressorSize   = 1200 << 10
	decompressorSize = 64 << 10
	// zlibChunk is how much is compressed or read between two looks at the limits.
	zlibChunk = 4 << 10
	gzipMagic = "\x1f\x8b"
	// stepsPerMember stands for clearing the decompressor.
	stepsPerMember = 64
)

// zlibFunctions serve js/zlib.js. A format is "gzip", "zlib" or "raw".
func zlibFunctions() []vm.Member {
	return []vm.Member{
		function("compress", compress),
		function("decompress", decompress),
		function("crc32", func(c *call) vm.Value {
			data, sum := c.bytes(0), uint32(c.integer(1, math.MinInt32, math.MaxInt32))
			c.inChunks(len(data), func(from, to int) { sum = crc32.Update(sum, crc32.IEEETable, data[from:to]) })
			return vm.Int(int64(sum))
		}),
	}
}

// output collects bytes within the memory limit.
type output struct {
	*call
	data  []byte
	limit int
}

func (o *output) Write(p []byte) (int, error) {
	if len(p) > o.limit-len(o.data) {
		o.throw(&vm.RangeErrorPrototype, "ERR_BUFFER_TOO_LARGE", nil, "Cannot create a Buffer larger than %d bytes", o.limit)
	}
	if need := len(o.data) + len(p); need > cap(o.data) {
		capacity := int(min(2*int64(need), int64(o.limit)))
		o.reserve(int64(capacity - cap(o.data)))
		o.data = must(vm.Regrow(o.r, o.data, len(o.data), capacity))
	}
	o.step(len(p) / 16)
	o.data = append(o.data, p...)
	return len(p), nil
}

// compress(bytes, format, level, dictionary, limit)
func compress(c *call) vm.Value {
	data, level, dictionary := c.bytes(0), c.integer(2, -1, 9), c.bytes(3)
	out := &output{call: c, limit: c.integer(4, 0, math.MaxInt32)}
	c.reserve(compressorSize + int64(len(dictionary)))
	var w io.WriteCloser
	switch c.name(1) {
	case "gzip":
		zipper := must(gzip.NewWriterLevel(out, level))
		zipper.OS, w = 3, zipper // Unix, as process.platform has it
	case "zlib":
		if len(dictionary) == 0 {
			dictionary = nil
		}
		w = must(zlib.NewWriterLevelDict(out, level, dictionary))
	default:
		w = must(flate.NewWriterDict(out, level, dictionary))
	}
	for ; len(data) > 0; data = data[min(zlibChunk, len(data)):] {
		part := data[:min(zlibChunk, len(data))]
		c.step(len(part) * max(level-5, 1))
		must(w.Write(part))
	}
	check(w.Close())
	return c.newBytes(out.data)
}

// input counts what is read, since a stream of empty blocks writes nothing.
type input struct {
	*call
	*bytes.Reader
}

func (in input) ReadByte() (byte, error) {
	in.step(1)
	return in.Reader.ReadByte()
}

func (in input) Read(p []byte) (int, error) {
	in.step(1 + min(len(p), in.Len())/16)
	return in.Reader.Read(p)
}

// members reads those of a gzip file, and ignores what follows the last, such as the padding of a tape.
type members struct {
	current *gzip.Reader
	in      input
	data    []byte
}

func (m *members) Read(p []byte) (int, error) {
	m.current.Multistream(false)
	n, err := m.current.Read(p)
	if err == io.EOF && bytes.HasPrefix(m.data[len(m.data)-m.in.Len():], []byte(gzipMagic)) {
		m.in.step(stepsPerMember)
		err = m.current.Reset(m.in)
	}
	return n, err
}

// decompress(bytes, format, allowsTruncation, dictionary, limit)
func decompress(c *call) vm.Value {
	in, dictionary := input{c, bytes.NewReader(c.bytes(0))}, c.bytes(3)
	out := &output{call: c, limit: c.integer(4, 0, math.MaxInt32)}
	c.reserve(decompressorSize + int64(len(dictionary)))
	var from io.Reader
	var err error
	switch c.name(1) {
	case "gzip":
		if data := c.bytes(0); len(data) >= 2 && string(data[:2]) != gzipMagic { // Go would first ask for a whole header
			err = gzip.ErrHeader
			break
		}
		var first *gzip.Reader
		first, err = gzip.NewReader(in)
		from = &members{first, in, c.bytes(0)}
	case "zlib":
		from, err = zlib.NewReaderDict(in, dictionary)
	default:
		from = flate.NewReaderDict(in, dictionary)
	}
	if err == nil {
		_, err = io.CopyBuffer(out, from, make([]byte, zlibChunk))
	}
	reason := "invalid compressed data"
	switch {
	case err == nil:
		return c.newBytes(out.data)
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF):
		if c.flag(2) {
			return c.newBytes(out.data)
		}
		c.throw(&vm.ErrorPrototype, "Z_BUF_ERROR", nil, "unexpected end of file")
	case errors.Is(err, zlib.ErrDictionary):
		c.throw(&vm.ErrorPrototype, "Z_NEED_DICT", nil, "Missing dictionary")
	case errors.Is(err, gzip.ErrHeader), errors.Is(err, zlib.ErrHeader):
		reason = "incorrect header check"
	case errors.Is(err, gzip.ErrChecksum), errors.Is(err, zlib.ErrChecksum):
		reason = "incorrect data check"
	}
	c.throw(&vm.ErrorPrototype, "Z_DATA_ERROR", nil, "%s", reason)
	return vm.Undefined
}
