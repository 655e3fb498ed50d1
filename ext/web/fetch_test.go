package web_test

import (
	"compress/flate"
	"compress/zlib"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/web"
	"github.com/pith/pith/internal/suite/pithtest"
)

// origin is a server on loopback, with routes that behave and routes that do not.
type origin struct {
	*httptest.Server
	left chan struct{} // gets a value when a client has left a route that never ends
	mu   sync.Mutex
	seen []string
}

func newOrigin(t *testing.T) *origin {
	o := &origin{left: make(chan struct{}, 1000)}
	o.Server = httptest.NewServer(http.HandlerFunc(o.serve))
	t.Cleanup(o.Close)
	return o
}

func (o *origin) serve(w http.ResponseWriter, r *http.Request) {
	o.mu.Lock()
	o.seen = append(o.seen, r.RequestURI)
	o.mu.Unlock()
	control, query := http.NewResponseController(w), r.URL.Query()
	switch r.URL.Path {
	case "/redirect":
		w.Header().Set("Location", query.Get("to"))
		w.WriteHeader(pithtest.Must(strconv.Atoi(query.Get("status"))))
	case "/loop":
		http.Redirect(w, r, "/loop", http.StatusFound)
	case "/slow", "/stalls":
		if r.URL.Path == "/stalls" {
			_ = control.Flush()
		}
		_, _ = io.Copy(io.Discard, r.Body)
		<-r.Context().Done()
		o.left <- struct{}{}
	case "/endless":
		for err := error(nil); err == nil; {
			_, err = w.Write(make([]byte, 4096))
		}
		o.left <- struct{}{}
	case "/cut":
		_, _ = io.WriteString(w, "half")
		_ = control.Flush()
		panic(http.ErrAbortHandler)
	case "/garbage":
		conn, _, _ := control.Hijack()
		_, _ = io.WriteString(conn, "not HTTP\r\n\r\n")
		_ = conn.Close()
	case "/deflate":
		w.Header().Set("Content-Encoding", "deflate")
		if query.Has("empty") {
			return
		}
		var z io.WriteCloser = zlib.NewWriter(w)
		if query.Has("raw") {
			z = pithtest.Must(flate.NewWriter(w, 1))
		}
		_, _ = io.WriteString(z, "packed")
		_ = z.Close()
	case "/duplex":
		_ = control.EnableFullDuplex()
		for buffer := make([]byte, 64); ; _ = control.Flush() {
			n, err := r.Body.Read(buffer)
			if _, _ = w.Write(buffer[:n]); err != nil {
				return
			}
		}
	default:
		w.Header()["Set-Cookie"] = []string{"a=1", "b=\xe9"}
		body, _ := io.ReadAll(r.Body)
		_, _ = fmt.Fprintf(w, "%s|%s|%s|%s", r.Method, r.Header.Get("Content-Type"), r.Header.Get("Authorization"), body)
	}
}

func (o *origin) requests() []string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return append([]string(nil), o.seen...)
}

func (o *origin) requireLeft(t *testing.T) {
	t.Helper()
	select {
	case <-o.left:
	case <-time.After(time.Minute):
		require.Fail(t, "the connection is still open")
	}
}

var errRefused = errors.New("refused")

func only(origins ...*origin) func(*http.Request) error {
	return func(r *http.Request) error {
		for _, o := range origins {
			if "http://"+r.URL.Host == o.URL {
				return nil
			}
		}
		return errRefused
	}
}

// runtime returns a runtime that may fetch from o, whose URL is the global base.
func (o *origin) runtime(t *testing.T, opts ...pith.Option) *pith.Runtime {
	rt := pith.New(append([]pith.Option{web.Fetch(o.Client(), only(o)), pith.WithGlobals(map[string]any{"base": o.URL})}, opts...)...)
	t.Cleanup(rt.Close)
	pithtest.Must(rt.Eval(`var text = async (...args) => (await fetch(...args)).text(), bytes = s => new TextEncoder().encode(s)`))
	return rt
}

func TestFetch(t *testing.T) {
	o := newOrigin(t)
	for src, want := range map[string]string{
		`const r = await fetch(base + "/a#b"); return [r.status, r.statusText, r.url === base + "/a", r.redirected, r.headers.getSetCookie(), await r.text()]`: "200,OK,true,false,a=1,b=é,GET|||",
		`return text(new Request(base, {method: "PUT", body: "é"}))`:                                                                                           "PUT|text/plain;charset=UTF-8||é",
		`return text(base, {method: "POST", body: ReadableStream.from([bytes("a"), bytes("b")]), duplex: "half"})`:                                             "POST|||ab",
		`return (await fetch(base, {method: "HEAD"})).body`:                                                                                                    "null",
		`return Promise.all(["", "raw", "empty"].map(kind => text(base + "/deflate?" + kind)))`:                                                                "packed,packed,",
		`const r = await fetch(base), c = r.clone(); return await r.text() + await c.text()`:                                                                   "GET|||GET|||",
		`return text(base + "/redirect?status=302&to=/", {method: "POST", body: "x"})`:                                                                         "GET|||",
		`return text(base + "/redirect?status=302&to=/", {method: "PUT", body: bytes("x")})`:                                                                   "PUT|||x",
		`return text(base + "/redirect?status=307&to=/", {method: "POST", body: bytes("x"), headers: {authorization: "k"}})`:                                   "POST||k|x",
		`const r = await fetch(base + "/redirect?status=301&to=/b"); return [r.redirected, r.url === base + "/b"]`:                                             "true,true",
		`const r = await fetch(base + "/redirect?status=308&to=/b", {redirect: "manual"}); return [r.status, r.headers.get("location")]`:                       "308,/b",
		`const hash = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes("GET|||"))); return text(base, {integrity: "sha256-" + hash.toBase64()})`:     "GET|||",
		// Each direction waits for the other, so neither can be buffered.
		`const {readable, writable} = new TransformStream(), writer = writable.getWriter(); writer.write(bytes("1"))
		 const reader = (await fetch(base + "/duplex", {method: "POST", body: readable, duplex: "half"})).body.getReader(), first = await reader.read()
		 writer.write(bytes("2")); const second = await reader.read(); writer.close()
		 return [first.value, second.value, (await reader.read()).done]`: "49,50,true",
	} {
		rt := o.runtime(t)
		got, err := await(t, rt, src)
		require.NoError(t, err, src)
		assert.Equal(t, want, pithtest.Must(got.ToString()), src)
		assert.NoError(t, rt.Wait(t.Context()), src)
	}
}

func TestFetchFailures(t *testing.T) {
	o := newOrigin(t)
	for call, want := range map[string]string{
		`fetch()`:                  "TypeError: fetch needs an argument",
		`fetch("/a")`:              "TypeError: Failed to parse URL",
		`fetch("file:///a")`:       `fetch failed, Error: the scheme "file"`,
		`fetch(base + "/loop")`:    "fetch failed, Error: redirect count exceeded",
		`fetch(base + "/garbage")`: "TypeError: fetch failed",
		`text(base + "/cut")`:      "TypeError: terminated, Error: unexpected EOF",
		`fetch(base + "/redirect?status=302&to=file:///a")`:                                                          `the scheme "file"`,
		`fetch(base + "/redirect?status=302&to=/", {redirect: "error"})`:                                             "unexpected redirect",
		`fetch(base, {integrity: "sha256-AAAA"})`:                                                                    "integrity mismatch",
		`fetch(base, {signal: AbortSignal.abort()})`:                                                                 "AbortError",
		`fetch(base + "/redirect?status=307&to=/", {method: "POST", body: ReadableStream.from([]), duplex: "half"})`: "cannot follow a redirect",
		`fetch(base, {method: "POST", body: new ReadableStream({pull() { throw "dry" }}), duplex: "half"})`:          "fetch failed, dry",
	} {
		rt := o.runtime(t)
		got, err := await(t, rt, "return "+call+".then(() => 'no error', e => `${e}, ${e.cause}`)")
		require.NoError(t, err, call)
		assert.Contains(t, got.String(), want, call)
		assert.NoError(t, rt.Wait(t.Context()), call)
	}
}

func TestAllow(t *testing.T) {
	o, other := newOrigin(t), newOrigin(t)
	redirect := `base + "/redirect?status=302&to=` + other.URL + `"`
	for _, url := range []string{strconv.Quote(other.URL), redirect} {
		_, err := await(t, o.runtime(t), "await fetch("+url+")")
		assert.ErrorIs(t, err, errRefused)
	}
	_, err := await(t, o.runtime(t, web.Fetch(o.Client(), nil)), `await fetch(base + "/none").catch(e => { throw e.cause })`)
	assert.ErrorContains(t, err, "allows no requests")
	assert.NotContains(t, o.requests(), "/none")

	strict := &http.Client{Transport: o.Client().Transport, CheckRedirect: func(*http.Request, []*http.Request) error { return errRefused }}
	_, err = await(t, o.runtime(t, web.Fetch(strict, only(o, other))), "await fetch("+redirect+")")
	assert.ErrorIs(t, err, errRefused, "the client's own policy holds too")
	assert.Empty(t, other.requests())

	sign := func(r *http.Request) error {
		if only(o)(r) == nil {
			r.Header.Set("Content-Type", "secret")
		}
		return only(o, other)(r)
	}
	got, err := await(t, o.runtime(t, web.Fetch(o.Client(), sign)), `return await text(base) + await text(`+redirect+`, {headers: {authorization: "k"}})`)
	require.NoError(t, err)
	assert.Equal(t, "GET|secret||GET|||", got.String(), "neither header goes to another origin")

	pithtest.Must(await(t, o.runtime(t), `await text(base + "/a%2Fb|%/[é]?q=%|'")`))
	assert.Contains(t, o.requests(), "/a%2Fb%7C%25/[%C3%A9]?q=%|%27")
	assert.Equal(t, "undefined", pithtest.Must(pith.New(web.Enable()).Eval("typeof fetch")).String())
}

func TestFetchStopsOnItsSignal(t *testing.T) {
	o := newOrigin(t)
	for _, src := range []string{
		`const p = fetch(base + "/slow", {signal}); await arrived(); c.abort("stop"); await p`,
		`const p = (await fetch(base + "/stalls", {signal})).text(); c.abort("stop"); await p`,
		`const r = await fetch(base + "/endless", {signal}); c.abort("stop"); await r.text()`,
		`const r = (await fetch(base + "/endless", {signal})).body.getReader(); await r.read(); c.abort("stop"); await r.closed`,
		`await (await fetch(base + "/endless")).body.cancel(); throw "stop"`,
		`await new Promise(async (_, cancel) => {
			fetch(base + "/slow", {signal, method: "POST", body: new ReadableStream({start: c => c.enqueue(bytes("x")), cancel}), duplex: "half"}).catch(() => {})
			await arrived(); c.abort("stop") })`,
	} {
		rt, before := o.runtime(t), len(o.requests())
		require.NoError(t, rt.Set("arrived", pith.Async(func(ctx context.Context) {
			for len(o.requests()) == before && ctx.Err() == nil {
				time.Sleep(time.Millisecond)
			}
		})))
		_, err := await(t, rt, "const c = new AbortController(), {signal} = c;"+src)
		assert.ErrorContains(t, err, "stop", src)
		o.requireLeft(t)
		assert.NoError(t, rt.Wait(t.Context()), src)
	}
}

func TestFetchObeysTheLimits(t *testing.T) {
	for name, c := range map[string]struct {
		src   string
		limit pith.Option
		want  error
	}{
		"an endless body":   {`await text(base + "/endless")`, pith.WithMemoryLimit(2 << 20), pith.ErrMemoryLimit},
		"an endless read":   {`for await (const chunk of (await fetch(base + "/endless")).body);`, pith.WithStepLimit(1e5), pith.ErrStepLimit},
		"open connections":  {`for (const all = [];;) all.push(await fetch(base + "/stalls"))`, pith.WithMemoryLimit(2 << 20), pith.ErrMemoryLimit},
		"the runtime's end": {`globalThis.kept = await fetch(base + "/stalls")`, pith.Option{}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			o := newOrigin(t)
			rt := o.runtime(t, c.limit)
			_, err := await(t, rt, c.src)
			if assert.ErrorIs(t, err, c.want); err == nil {
				rt.Close()
			}
			o.requireLeft(t)
		})
	}
	o := newOrigin(t)
	rt := o.runtime(t, pith.WithMemoryLimit(2<<20))
	_, err := await(t, rt, `for (let i = 0; i < 100; i++) await fetch(base)`)
	assert.NoError(t, err, "a short body that is never read frees its connection")

	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	err = rt.Do(ctx, func() error {
		_, err := await(t, rt, `await fetch(base + "/slow")`)
		return err
	})
	assert.ErrorIs(t, err, context.DeadlineExceeded)
	assert.True(t, strings.HasPrefix(pithtest.Must(await(t, rt, `return text(base)`)).String(), "GET"), "the runtime is still usable")
}
