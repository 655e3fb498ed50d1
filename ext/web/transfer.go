package web

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"net/http"
	"runtime"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/bridge"
)

const (
	chunkSize = 16 << 10
	// readAhead is how many chunks may wait for script. A short body that script never
	// reads fits, and so frees its connection.
	readAhead = 2
	// transferSize is what an unfinished transfer counts as: those chunks, the one being
	// read, and a connection's buffers and goroutines. So the memory limit bounds sockets.
	transferSize = 96 << 10
)

// transfer is script's handle on one call of fetch.
type transfer struct{ *transferState }

// transferState is what goroutines hold, so that the handle can be collected.
type transferState struct {
	*network
	ctx     context.Context
	release func()
	request atomic.Pointer[outgoing] // from prepare until send
	sent    atomic.Bool
	// The two ends of a request's body that is a stream.
	uploaded *io.PipeReader
	upload   *io.PipeWriter
	chunks   chan []byte
	failure  error // of the response's body; read it once chunks is closed
}

var transferClass = &pith.Class[transfer]{
	Name: "Transfer",
	Methods: map[string]any{
		"prepare":   (*transfer).prepare,
		"cancel":    func(t *transfer) { t.release() },
		"endUpload": func(t *transfer) error { return t.upload.Close() },
	},
	Statics: map[string]any{"fetch": pith.FromModule("#fetch", "fetchWith")},
	Holds:   func(t *transfer, _ func(any)) int64 { return int64(len(t.chunks)) * chunkSize },
}

// SnapshotRefusal words the error of Snapshot.
func (*transfer) SnapshotRefusal() (what, advice string) {
	return "a fetch that has not ended", "read the response's body to its end, or cancel it"
}

var fetchFunctions = map[string]any{
	"send":    pith.Async((*transfer).send),
	"receive": pith.Async((*transfer).receive),
	"upload": pith.Async(func(t *transfer, chunk []byte) bool {
		_, err := t.upload.Write(chunk)
		return err == nil
	}),
	"decodeDataURL": decodeDataURL,
}

func newTransfer(c *pith.Call, n *network) (*transfer, error) {
	ctx, release, err := bridge.HostOf(c).Attach(transferSize, true)
	if err != nil {
		return nil, err
	}
	s := &transferState{network: n, ctx: ctx, release: release, chunks: make(chan []byte, readAhead)}
	s.uploaded, s.upload = io.Pipe()
	context.AfterFunc(ctx, func() { s.upload.CloseWithError(ctx.Err()) })
	t := &transfer{s}
	runtime.AddCleanup(t, func(release func()) { release() }, release)
	return t, nil
}

// prepare takes the request, which counts until the transfer ends: net/http holds it that long.
func (t *transfer) prepare(c *pith.Call, request outgoing) error {
	size := int64(len(request.Body)) + 4*int64(len(request.URL))
	for _, text := range request.Headers {
		size += 64 + 2*int64(len(text))
	}
	_, release, err := bridge.HostOf(c).Attach(size, false)
	if err == nil {
		context.AfterFunc(t.ctx, release)
		t.request.Store(&request)
	}
	return err
}

// send returns the head of the response, and starts to read its body.
func (t *transfer) send() (any, error) {
	request := t.request.Swap(nil)
	if request == nil || t.sent.Swap(true) {
		return nil, errors.New("there is no request to send")
	}
	response, err := t.follow(request)
	if err != nil {
		t.failure = err
		close(t.chunks)
		return nil, err
	}
	format := takeEncoding(response.Header)
	head := map[string]any{
		"status":     response.StatusCode,
		"statusText": fromWire(strings.TrimSpace(strings.TrimPrefix(response.Status, strconv.Itoa(response.StatusCode)))),
		"headers":    headerList(response.Header),
		"url":        request.URL,
		"redirected": request.redirected,
	}
	go t.download(response.Body, format)
	runtime.KeepAlive(t)
	return pith.Plain(head), nil
}

// takeEncoding returns the compression that the transport has left, if it is one to
// undo, and removes the headers that would then be wrong.
func takeEncoding(header http.Header) string {
	format := strings.TrimPrefix(strings.ToLower(header.Get("Content-Encoding")), "x-")
	if format != "gzip" && format != "deflate" {
		return ""
	}
	header.Del("Content-Encoding")
	header.Del("Content-Length")
	return format
}

// decoded undoes a Content-Encoding. As browsers do, it takes an empty body, and deflate without its wrapper.
func decoded(format string, body io.Reader) (io.Reader, error) {
	buffered := bufio.NewReader(body)
	start, err := buffered.Peek(1)
	if err != nil {
		return nil, err
	}
	if format == "deflate" && start[0]&0x0F != 8 { // zlib's one method
		format = "deflate-raw"
	}
	return newDecompressor(format, buffered, true)
}

func (s *transferState) download(body io.ReadCloser, format string) {
	stop := context.AfterFunc(s.ctx, func() { _ = body.Close() }) // a RoundTripper may ignore the context
	var r io.Reader = body
	var err error
	if format != "" {
		r, err = decoded(format, body)
	}
	for buffer := make([]byte, chunkSize); err == nil; err = errors.Join(err, s.ctx.Err()) {
		var n int
		if n, err = r.Read(buffer); n > 0 {
			select {
			case s.chunks <- bytes.Clone(buffer[:n]):
			case <-s.ctx.Done():
				err = s.ctx.Err()
			}
		}
		if err == io.EOF {
			break
		}
	}
	if err != io.EOF {
		s.failure = err
	}
	if stop() {
		_ = body.Close() // it was only read
	}
	s.release()
	close(s.chunks)
}

// receive returns the next chunk of the response's body, or nil after the last.
func (t *transfer) receive() (any, error) {
	chunk, more := <-t.chunks
	if !more {
		return nil, t.failure
	}
	return pith.Plain(chunk), nil
}
