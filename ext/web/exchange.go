package web

import (
	"context"
	"errors"
	"io"
	"net/http"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/pith/pith"
)

// exchange is one request to a Handler, and its response so far.
type exchange struct {
	w http.ResponseWriter
	r *http.Request

	status  int // 0 until script has answered
	headers []string
	body    []byte // unless it is a stream
	started bool   // the head has been written
	unsent  int64  // what a stream still owes to its Content-Length, or -1

	reading        sync.Mutex // held during a read of the request's body
	drained, ended atomic.Bool
}

// exchangeKey finds the exchange in a request's context. As an instance of a class it
// would cost each request the class's prototype and a table of identities.
type exchangeKey struct{}

var errNoExchange = errors.New("no request is being served")

// onExchange adapts a method to the context of the entry that serves its exchange.
func onExchange(method func(*exchange) (any, error)) func(context.Context) (any, error) {
	return func(ctx context.Context) (any, error) {
		x, ok := ctx.Value(exchangeKey{}).(*exchange)
		if !ok {
			return nil, errNoExchange
		}
		return method(x)
	}
}

// serveFunctions is an object, so that a copy of a snapshot wakes only those that it calls.
var serveFunctions = map[string]any{"exchange": map[string]any{
	"headers": onExchange((*exchange).requestHeaders),
	"drained": onExchange(func(x *exchange) (any, error) { return x.drained.Load(), nil }),
	"read":    pith.Async(onExchange((*exchange).read)),
	"respond": respond,
	"write": func(ctx context.Context, chunk []byte) (any, error) {
		return onExchange(func(x *exchange) (any, error) { return nil, x.write(ctx, chunk) })(ctx)
	},
}}

func (x *exchange) requestHeaders() (any, error) {
	return pith.Plain(append(headerList(x.r.Header), "host", x.r.Host)), nil
}

// read returns the next chunk of the request's body, or nil after the last.
func (x *exchange) read() (any, error) {
	x.reading.Lock()
	defer x.reading.Unlock()
	if x.ended.Load() || x.drained.Load() {
		return nil, nil
	}
	size := int64(2 * chunkSize)
	if x.r.ContentLength > 0 {
		size = min(size, x.r.ContentLength)
	}
	chunk := make([]byte, size)
	n, err := x.r.Body.Read(chunk)
	if x.drained.Store(err == io.EOF); err != nil && err != io.EOF {
		return nil, pith.TypeErrorf("reading the request: %w", err)
	}
	return pith.Plain(chunk[:n]), nil
}

// stopReading ends a read that is in progress, since none may outlast ServeHTTP.
func (x *exchange) stopReading() {
	if x.ended.Store(true); !x.reading.TryLock() {
		x.closeAfterReply()
		if http.NewResponseController(x.w).SetReadDeadline(time.Now()) != nil {
			return // it cannot be interrupted, and ends with the connection
		}
		x.reading.Lock()
	}
	defer x.reading.Unlock()
}

// closeAfterReply keeps HTTP/1 from taking the rest of a body for the next request.
func (x *exchange) closeAfterReply() {
	if x.r.ProtoMajor == 1 && !x.started {
		x.w.Header().Set("Connection", "close")
	}
}

// respond keeps the head, and the body unless that is a stream.
func respond(ctx context.Context, b *pith.Budget, status int, headers []string, body []byte) error {
	x, ok := ctx.Value(exchangeKey{}).(*exchange)
	if !ok {
		return errNoExchange
	}
	if status < 200 || status > 599 {
		return pith.RangeErrorf("a response cannot have the status %d", status)
	}
	if err := checkHeaders(b, headers); err != nil {
		return err
	}
	x.status, x.headers, x.body = status, headers, body
	return nil
}

// writeHead writes the head. length is -1 for a stream.
func (x *exchange) writeHead(length int) {
	header := x.w.Header()
	addHeaders(header, x.headers)
	if _, typed := header["Content-Type"]; !typed {
		header["Content-Type"] = nil // or net/http would guess one
	}
	if length > 0 || length == 0 && x.r.Method != http.MethodHead {
		header["Content-Length"] = []string{strconv.Itoa(length)}
	}
	x.started = true
	x.w.WriteHeader(x.status)
}

// declaredLength returns the Content-Length of a checked list, or -1.
func declaredLength(headers []string) int64 {
	for i := 0; i+1 < len(headers); i += 2 {
		if headers[i] != "content-length" {
			continue
		}
		if length, err := strconv.ParseInt(headers[i+1], 10, 64); err == nil && length >= 0 {
			return length
		}
	}
	return -1
}

// errClientGone marks the failure of a write.
var errClientGone = errors.New("the client does not take the response")

// write sends a chunk of a streamed response. It blocks the runtime until the client
// has taken it, which is the stream's backpressure.
func (x *exchange) write(ctx context.Context, chunk []byte) error {
	if x.status == 0 {
		return errors.New("the response has no head")
	}
	if !x.started {
		x.unsent = declaredLength(x.headers)
	}
	if x.unsent >= 0 {
		if int64(len(chunk)) > x.unsent {
			return pith.TypeErrorf("the body is longer than its Content-Length")
		}
		x.unsent -= int64(len(chunk))
	}
	control := http.NewResponseController(x.w)
	if !x.started {
		if !x.drained.Load() {
			x.closeAfterReply()
			_ = control.EnableFullDuplex() // where there is no such mode, it is not needed
		}
		x.writeHead(-1)
	}
	interrupted := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		_ = control.SetWriteDeadline(time.Now()) // nothing else could end the write
		close(interrupted)
	})
	_, err := x.w.Write(chunk)
	if err == nil {
		err = control.Flush()
	}
	if !stop() {
		<-interrupted
	}
	if err != nil && !errors.Is(err, http.ErrNotSupported) {
		return errors.Join(errClientGone, err)
	}
	return nil
}
