package web

import (
	"bytes"
	"compress/flate"
	"compress/gzip"
	"compress/zlib"
	"io"

	"github.com/pith/pith"
)

// deflaterSize is about what package flate allocates for a writer.
const deflaterSize = 1 << 20

// deflater is the Go side of a CompressionStream.
type deflater struct {
	writer io.WriteCloser // nil once it has ended
	output *bytes.Buffer
}

var deflaterClass = &pith.Class[deflater]{
	Name: "Deflater",
	New:  newDeflater,
	Mutators: map[string]any{
		"write": (*deflater).write, "end": (*deflater).end, "read": (*deflater).read,
		"close": func(d *deflater) { *d = deflater{} },
	},
	Holds: func(d *deflater, _ func(any)) int64 {
		if d.output == nil {
			return 0
		}
		return deflaterSize + int64(d.output.Cap())
	},
}

// SnapshotRefusal words the error of Snapshot.
func (*deflater) SnapshotRefusal() (what, advice string) {
	return "a CompressionStream that has not ended", "close or cancel it"
}

var errCodecEnded = pith.TypeErrorf("the stream has ended")

func newDeflater(b *pith.Budget, format string) (d *deflater, err error) {
	if err := b.Alloc(deflaterSize); err != nil {
		return nil, err
	}
	d = &deflater{output: new(bytes.Buffer)}
	switch format {
	case "gzip":
		d.writer = gzip.NewWriter(d.output)
	case "deflate":
		d.writer = zlib.NewWriter(d.output)
	default:
		d.writer, err = flate.NewWriter(d.output, flate.DefaultCompression)
	}
	return d, err
}

func (d *deflater) write(b *pith.Budget, data []byte) error {
	if d.writer == nil {
		return errCodecEnded
	}
	if err := b.Alloc(2 * int64(len(data))); err != nil {
		return err
	}
	return writeInSteps(b, d.writer, data, 2)
}

// writeInSteps draws steps for each KiB before it writes that, so that a timeout is noticed.
func writeInSteps(b *pith.Budget, w io.Writer, data []byte, bytesPerStep int) error {
	for len(data) > 0 {
		n := min(len(data), 1<<10)
		if err := b.Step(int64(n/bytesPerStep) + 1); err != nil {
			return err
		}
		if _, err := w.Write(data[:n]); err != nil {
			return err
		}
		data = data[n:]
	}
	return nil
}

func (d *deflater) end() error {
	writer := d.writer
	if writer == nil {
		return errCodecEnded
	}
	d.writer = nil
	return writer.Close()
}

func (d *deflater) read() any {
	if d.output == nil || d.output.Len() == 0 {
		return nil
	}
	return pith.Plain(d.output.Next(d.output.Len()))
}
