package web

import (
	"compress/flate"
	"compress/gzip"
	"compress/zlib"
	"context"
	"errors"
	"io"
	"runtime"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/bridge"
)

const (
	inflaterInput = 64 << 10
	// inflaterSize also covers the window, the output and a goroutine.
	inflaterSize = inflaterInput + 96<<10
)

// inflater is the Go side of a DecompressionStream. Package flate pulls its input and
// cannot be resumed, so it runs on a goroutine, but only while read waits for it.
type inflater struct {
	job     *inflation // nil once it is closed
	release func()
}

var inflaterClass = &pith.Class[inflater]{
	Name: "Inflater",
	New:  newInflater,
	Mutators: map[string]any{
		"write": (*inflater).write, "end": (*inflater).end, "read": (*inflater).read, "close": (*inflater).close,
	},
}

// SnapshotRefusal words the error of Snapshot.
func (*inflater) SnapshotRefusal() (what, advice string) {
	return "a DecompressionStream that has not ended", "close or cancel it"
}

// inflation is what the two goroutines share. They take turns.
type inflation struct {
	ctx           context.Context
	resume, pause chan struct{}
	input, output []byte
	inputEnded    bool
	err           error // io.EOF after the last byte
}

func newInflater(c *pith.Call, format string) (*inflater, error) {
	ctx, release, err := bridge.HostOf(c).Attach(inflaterSize, false)
	if err != nil {
		return nil, err
	}
	f := &inflater{&inflation{ctx: ctx, resume: make(chan struct{}), pause: make(chan struct{}, 1)}, release}
	go f.job.run(format)
	runtime.AddCleanup(f, func(release func()) { release() }, release)
	return f, nil
}

func (f *inflater) write(b *pith.Budget, data []byte) error {
	if f.job == nil {
		return errCodecEnded
	}
	if len(data) > inflaterInput {
		return pith.RangeErrorf("the input is too long for one write")
	}
	f.job.input = data
	return b.Step(int64(len(data)) / 2)
}

func (f *inflater) end() {
	if f.job != nil {
		f.job.inputEnded = true
	}
}

func (f *inflater) close() {
	if f.job != nil {
		f.release()
	}
	*f = inflater{}
}

// read returns nil when there is no output until more input comes.
func (f *inflater) read(b *pith.Budget) (any, error) {
	j := f.job
	if j == nil {
		return nil, errCodecEnded
	}
	if j.output = nil; j.err == nil {
		select {
		case j.resume <- struct{}{}:
			<-j.pause
		case <-j.ctx.Done():
			f.close()
			return nil, errCodecEnded
		}
	}
	switch {
	case len(j.output) > 0:
		return pith.Plain(j.output), b.Step(int64(len(j.output)) / 8)
	case j.err != nil && !errors.Is(j.err, io.EOF):
		return nil, pith.TypeErrorf("the compressed data is not valid: %v", j.err)
	case j.err != nil && len(j.input) > 0:
		return nil, pith.TypeErrorf("there is data after the end of the compressed stream")
	}
	return nil, nil
}

func (j *inflation) run(format string) {
	j.wait()
	r, err := newDecompressor(format, j, false) // the standard allows one member
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	for buffer := make([]byte, 32<<10); err == nil; {
		var n int
		n, err = r.Read(buffer)
		if j.output = buffer[:n]; n > 0 && err == nil {
			j.yield()
		}
	}
	j.err = err
	j.pause <- struct{}{}
}

func newDecompressor(format string, from io.Reader, manyMembers bool) (io.Reader, error) {
	switch format {
	case "gzip":
		r, err := gzip.NewReader(from)
		if err == nil {
			r.Multistream(manyMembers)
		}
		return r, err
	case "deflate":
		return zlib.NewReader(from)
	}
	return flate.NewReader(from), nil
}

func (j *inflation) wait() {
	select {
	case <-j.resume:
	case <-j.ctx.Done():
		runtime.Goexit()
	}
}

func (j *inflation) yield() {
	j.pause <- struct{}{}
	j.wait()
}

// await reports whether there is input.
func (j *inflation) await() bool {
	for len(j.input) == 0 && !j.inputEnded {
		j.yield()
	}
	return len(j.input) > 0
}

// Read implements io.Reader.
func (j *inflation) Read(p []byte) (int, error) {
	if !j.await() {
		return 0, io.EOF
	}
	n := copy(p, j.input)
	j.input = j.input[n:]
	return n, nil
}

// ReadByte keeps package flate from reading ahead.
func (j *inflation) ReadByte() (byte, error) {
	if !j.await() {
		return 0, io.EOF
	}
	c := j.input[0]
	j.input = j.input[1:]
	return c, nil
}
