package debugger

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/google/go-dap"
)

const (
	// maxUnsent is how far a client may fall behind before it counts as gone.
	maxUnsent = 64 << 20
	// maxUnsentOutput is how far before a launched program waits for it.
	maxUnsentOutput = 256 << 10
	// maxMessage is a little more than package dap reads, and also bounds a header.
	maxMessage = 5 << 20
	// flushTime is how long a client has to read the last messages.
	flushTime = 2 * time.Second
)

// wire is a connection that is never waited for.
type wire struct {
	conn    io.ReadWriteCloser
	limited io.LimitedReader
	reader  *bufio.Reader
	// fail is told of a connection that is of no more use.
	fail   func(error)
	closed chan struct{}
	close  func()

	mu      sync.Mutex
	changed sync.Cond
	seq     int
	unsent  bytes.Buffer
	closing bool
}

// request keeps its arguments as they are, so that bad ones can be answered.
type request struct {
	dap.Request
	Arguments json.RawMessage `json:"arguments"`
}

type response struct {
	dap.Response
	Body any `json:"body,omitempty"`
}

type event struct {
	dap.Event
	Body any `json:"body,omitempty"`
}

func newWire(conn io.ReadWriteCloser, fail func(error)) *wire {
	w := &wire{conn: conn, limited: io.LimitedReader{R: conn}, fail: fail, closed: make(chan struct{})}
	w.reader, w.changed.L = bufio.NewReader(&w.limited), &w.mu
	w.close = sync.OnceFunc(func() {
		_ = conn.Close() // there is nobody to tell
		close(w.closed)
	})
	return w
}

var errNotDAP = errors.New("pith: the debugger's client does not speak the Debug Adapter Protocol")

// read returns the next request.
func (w *wire) read() (*request, error) {
	w.limited.N = maxMessage
	// Package dap would wait for the end of a header that is wrong from its first byte.
	const header = "Content-Length: "
	for i := range len(header) {
		if start, err := w.reader.Peek(i + 1); err != nil {
			return nil, gone(err)
		} else if start[i] != header[i] {
			return nil, errNotDAP
		}
	}
	content, err := dap.ReadBaseMessage(w.reader)
	if _, malformed := errors.AsType[*dap.BaseProtocolError](err); malformed {
		return nil, fmt.Errorf("%w: %w", errNotDAP, err)
	} else if err != nil {
		return nil, gone(err)
	}
	q := new(request)
	if json.Unmarshal(content, q) != nil || q.Type != "request" {
		return nil, fmt.Errorf("%w: %.80q is no request", errNotDAP, content)
	}
	return q, nil
}

func gone(err error) error { return fmt.Errorf("pith: the debugger's client has gone: %w", err) }

// reply answers q with body, or with err if that is not nil.
func (w *wire) reply(q *request, body any, err error) {
	m := &response{dap.Response{RequestSeq: q.Seq, Command: q.Command, Success: err == nil}, body}
	if err != nil {
		m.Message, m.Body = err.Error(), dap.ErrorResponseBody{}
	}
	w.send(m, &m.ProtocolMessage, "response")
}

// event reports whether the client was still there.
func (w *wire) event(name string, body any) bool {
	m := &event{dap.Event{Event: name}, body}
	return w.send(m, &m.ProtocolMessage, "event")
}

func (w *wire) send(m dap.Message, head *dap.ProtocolMessage, kind string) (sent bool) {
	w.mu.Lock()
	var err error
	if w.unsent.Len() > maxUnsent {
		err = errors.New("it does not read")
	} else if !w.closing {
		w.seq++
		head.Seq, head.Type = w.seq, kind
		err = dap.WriteProtocolMessage(&w.unsent, m)
		sent = err == nil
		w.changed.Broadcast()
	}
	w.mu.Unlock()
	if err != nil {
		w.fail(gone(err))
	}
	return sent
}

// awaitRoom waits until the client has read most of what was sent, or has gone.
func (w *wire) awaitRoom() {
	w.mu.Lock()
	defer w.mu.Unlock()
	for w.unsent.Len() > maxUnsentOutput && !w.closing {
		w.changed.Wait()
	}
}

// write sends messages until the wire is finished.
func (w *wire) write() {
	defer w.close()
	for {
		w.mu.Lock()
		for w.unsent.Len() == 0 && !w.closing {
			w.changed.Wait()
		}
		batch := w.unsent.Bytes()
		w.unsent = bytes.Buffer{}
		w.changed.Broadcast()
		w.mu.Unlock()
		if len(batch) == 0 {
			return
		}
		if _, err := w.conn.Write(batch); err != nil {
			w.fail(gone(err))
			return
		}
	}
}

// finish closes the connection once what has been sent is written.
func (w *wire) finish() {
	w.mu.Lock()
	defer w.mu.Unlock()
	if !w.closing {
		w.closing = true
		w.changed.Broadcast()
		go func() {
			select {
			case <-w.closed:
			case <-time.After(flushTime):
				w.close()
			}
		}()
	}
}
