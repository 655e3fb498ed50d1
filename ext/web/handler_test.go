package web_test

import (
	"bufio"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/web"
	"github.com/pith/pith/internal/suite/pithtest"
)

func snapshotOf(t testing.TB, src string, opts ...pith.Option) *pith.Snapshot {
	files := fstest.MapFS{"app.js": {Data: []byte(src)}}
	s, err := pith.New(append(opts, pith.WithModules(files))...).Snapshot()
	require.NoError(t, err)
	return s
}

// lines is a log whose messages a test can wait for.
type lines chan string

func (l lines) Write(p []byte) (int, error) {
	l <- string(p)
	return len(p), nil
}

func (l lines) next(t *testing.T) string {
	t.Helper()
	select {
	case line := <-l:
		return line
	case <-time.After(time.Minute):
		require.Fail(t, "nothing was logged")
		return ""
	}
}

// serve serves the body of an async fetch(request). The log has the server's errors and the console.
func serve(t *testing.T, body string, opts ...pith.Option) (*httptest.Server, lines) {
	logged := make(lines, 100)
	src := "let count = 0; const bytes = s => new TextEncoder().encode(s); export default {async fetch(request) {" + body + "}}"
	server := httptest.NewUnstartedServer(web.Patient(web.Handler(snapshotOf(t, src, web.Enable(), pith.WithConsole(logged)), "app.js", opts...)))
	server.Config.ErrorLog = log.New(logged, "", 0)
	server.Start()
	t.Cleanup(server.Close)
	return server, logged
}

func do(t *testing.T, server *httptest.Server, method, path string, body io.Reader) *http.Response {
	t.Helper()
	response, err := server.Client().Do(pithtest.Must(http.NewRequestWithContext(t.Context(), method, server.URL+path, body)))
	require.NoError(t, err)
	t.Cleanup(func() { _ = response.Body.Close() })
	return response
}

func bodyOf(response *http.Response) string { return string(pithtest.Must(io.ReadAll(response.Body))) }

func TestHandler(t *testing.T) {
	server, _ := serve(t, `
		const {pathname, search} = new URL(request.url), headers = [["set-cookie", "a"], ["set-cookie", "b"], ["content-length", "1"]]
		globalThis.leak ??= pathname
		return new Response(bytes([++count, leak, search, request.method, request.headers.get("content-length"), await request.text()]), {status: 201, headers})`)
	var group sync.WaitGroup
	for i := range 8 {
		group.Go(func() {
			response := do(t, server, "POST", fmt.Sprintf("/%d?q", i), strings.NewReader("é"))
			assert.Equal(t, fmt.Sprintf("1,/%d,?q,POST,2,é", i), bodyOf(response), "no request sees another's state")
			assert.Equal(t, 201, response.StatusCode)
			assert.Equal(t, []string{"a", "b"}, response.Header["Set-Cookie"])
			assert.Empty(t, response.Header["Content-Type"], "none is guessed")
		})
	}
	group.Wait()
	assert.EqualValues(t, len("1,/,,HEAD,,"), do(t, server, "HEAD", "/", nil).ContentLength)
	large := strings.Repeat("x", 200_000)
	assert.True(t, strings.HasSuffix(bodyOf(do(t, server, "PUT", "/", strings.NewReader(large))), ",200000,"+large))
}

func TestHandlerFailuresLeakNothing(t *testing.T) {
	for body, want := range map[string]struct {
		status int
		log    string
	}{
		`throw new Error("secret")`:   {500, "secret"},
		`return "secret"`:             {500, "must return a Response"},
		`return Response.error()`:     {500, "status 0"},
		`await new Promise(() => {})`: {500, "pending"},
		`return new Response(new ReadableStream({pull() { throw "secret" }}), {headers: {secret: 1}})`: {500, "secret"},
		`return new Response(new Blob(["ab"]).stream(), {headers: {"content-length": 1}})`:             {500, "longer than its Content-Length"},
		`await fetch("http://127.0.0.1:1/")`:                                                           {500, "fetch failed (the host allows no requests)"},
		`for (;;);`:                                                                                    {503, "step limit exceeded at [fetch (app.js:"},
		`"secret".repeat(1e7).toUpperCase()`:                                                           {503, "memory limit"},
	} {
		server, logged := serve(t, body, web.Fetch(nil, nil), pith.WithStepLimit(1e7), pith.WithMemoryLimit(4<<20))
		response := do(t, server, "GET", "/", nil)
		assert.Equal(t, want.status, response.StatusCode, body)
		assert.Equal(t, http.StatusText(want.status)+"\n", bodyOf(response), body)
		assert.Empty(t, response.Header["Secret"], body)
		assert.Contains(t, logged.next(t), want.log, body)
	}
}

func TestHandlerStreamsBothWays(t *testing.T) {
	server, _ := serve(t, `return new Response(request.body.pipeThrough(new TransformStream({transform: (chunk, c) => c.enqueue(chunk.map(b => b + 1))})))`)
	r, w := io.Pipe()
	response := do(t, server, "POST", "/", r) // the head comes before any of the body is sent
	for _, c := range []byte("ab") {
		pithtest.Must(w.Write([]byte{c}))
		got := make([]byte, 1)
		pithtest.Must(io.ReadFull(response.Body, got))
		assert.Equal(t, c+1, got[0])
	}
	require.NoError(t, w.Close())
	assert.Empty(t, bodyOf(response))
}

func TestHandlerCutsAStreamThatFails(t *testing.T) {
	server, logged := serve(t, `return new Response(async function* () { yield "half"; throw new Error("secret") }())`)
	got, err := io.ReadAll(do(t, server, "GET", "/", nil).Body)
	assert.Equal(t, "half", string(got))
	assert.ErrorIs(t, err, io.ErrUnexpectedEOF)
	assert.Contains(t, logged.next(t), "secret")
}

func TestHandlerReportsAStreamShorterThanItsLength(t *testing.T) {
	server, logged := serve(t, `return new Response(new Blob(["ab"]).stream(), {headers: {"content-length": request.url.at(-1)}})`)
	assert.Equal(t, "ab", bodyOf(do(t, server, "GET", "/2", nil)))
	assert.ErrorIs(t, pithtest.ErrorOf(io.ReadAll(do(t, server, "GET", "/5", nil).Body)), io.ErrUnexpectedEOF)
	assert.Contains(t, logged.next(t), `"/5": the body ended 3 bytes short`)
}

func TestHandlerKeepsAnEscapedSlash(t *testing.T) {
	server, _ := serve(t, `return new Response(request.url)`)
	for path, want := range map[string]string{
		"/a%2Fb": "/a%2Fb", "/{%2F..%2F}?%2F": "/%7B%2F..%2F%7D?%2F", `/é%2f\`: "/%C3%A9%2f%5C", "/[a]+@%41": "/[a]+@%41",
	} {
		conn := dial(t, server, "GET "+path+" HTTP/1.1\r\nHost: a\r\n\r\n")
		assert.Equal(t, "http://a"+want, bodyOf(pithtest.Must(http.ReadResponse(bufio.NewReader(conn), nil))))
	}
}

func TestHandlerFailsWithoutWaitingForTheBody(t *testing.T) {
	server, _ := serve(t, `throw 1`)
	conn := dial(t, server, "POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 100\r\n\r\nand no more")
	require.NoError(t, conn.SetDeadline(time.Now().Add(time.Minute)))
	assert.Equal(t, 500, pithtest.Must(http.ReadResponse(bufio.NewReader(conn), nil)).StatusCode)
}

// watched returns a server for the body, and a log of each request's end.
func watched(t *testing.T, body string, opts ...pith.Option) (*httptest.Server, lines) {
	inner, _ := serve(t, body, opts...)
	ended := make(lines, 1)
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		defer func() { ended <- "ended" }()
		inner.Config.Handler.ServeHTTP(w, r)
	}))
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	server.Start()
	t.Cleanup(server.Close)
	return server, ended
}

func dial(t *testing.T, server *httptest.Server, request string) net.Conn {
	conn := pithtest.Must(net.Dial("tcp", server.Listener.Addr().String()))
	t.Cleanup(func() { _ = conn.Close() })
	pithtest.Must(io.WriteString(conn, request))
	return conn
}

func TestHandlerEndsWithItsRequest(t *testing.T) {
	const get = "GET / HTTP/1.1\r\nHost: a\r\n\r\n"
	const endless = `return new Response(new ReadableStream({pull: c => c.enqueue(new Uint8Array(1 << 16))}))`
	for _, body := range []string{`for (;;);`, `await new Promise(resolve => setTimeout(resolve, 1e9))`, endless} {
		server, ended := watched(t, body)
		require.NoError(t, dial(t, server, get).Close())
		ended.next(t)
	}

	server, ended := watched(t, endless, pith.WithTimeout(100*time.Millisecond))
	dial(t, server, get) // and never read
	ended.next(t)

	server, ended = watched(t, `return new Response(await request.text())`, pith.WithTimeout(100*time.Millisecond))
	conn := dial(t, server, "POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 100\r\n\r\nand no more")
	response := pithtest.Must(http.ReadResponse(bufio.NewReader(conn), nil))
	assert.Equal(t, 503, response.StatusCode)
	ended.next(t)
}

func TestHandlerTellsScriptThatTheClientHasGone(t *testing.T) {
	server, logged := serve(t, `
		request.signal.onabort = () => console.log(request.signal.reason.name)
		return new Response(new ReadableStream({start: () => setInterval(() => {}, 1e6), cancel: () => console.log("canceled")}))`)
	require.NoError(t, do(t, server, "GET", "/", nil).Body.Close())
	assert.Equal(t, "AbortError\ncanceled\n", logged.next(t)+logged.next(t))
}

func TestHandlerAsAProxy(t *testing.T) {
	o := newOrigin(t)
	server, _ := serve(t, `return fetch("`+o.URL+`" + new URL(request.url).pathname, request)`, web.Fetch(o.Client(), only(o)))
	assert.Equal(t, "PUT|||x", bodyOf(do(t, server, "PUT", "/", strings.NewReader("x"))))
	assert.Equal(t, "packed", bodyOf(do(t, server, "GET", "/deflate", nil)))
	require.NoError(t, do(t, server, "GET", "/endless", nil).Body.Close())
	o.requireLeft(t)
}

func TestHandlerLoadsItsModule(t *testing.T) {
	for src, want := range map[string]string{
		`export default {text: "plain", fetch() { return new Response(this.text) }}`:        "plain",
		`setInterval(() => {}, 1e6); export default {fetch: () => new Response("a timer")}`: "a timer",
		`export const fetch = () => {}`: `app.js must have "export default`,
		`export default {`:              "SyntaxError",
	} {
		var out strings.Builder
		server := httptest.NewUnstartedServer(web.Handler(snapshotOf(t, src), "app.js"))
		server.Config.ErrorLog = log.New(&out, "", 0)
		server.Start()
		body := bodyOf(do(t, server, "GET", "/", nil))
		server.Close()
		assert.Contains(t, body+out.String(), want)
	}
}

func TestHandlerLoadsTheLibraryOnceIfItsLimitsAllow(t *testing.T) {
	for _, body := range []string{`new Uint8Array([97])`, `new Blob(["a"]).stream()`, `crypto.subtle && "a"`} {
		s := snapshotOf(t, `export default {fetch: () => new Response(`+body+`)}`)
		allocations := func(limit int64) float64 {
			handler := web.Handler(s, "app.js", pith.WithMemoryLimit(limit))
			return testing.AllocsPerRun(3, func() {
				w := httptest.NewRecorder()
				handler.ServeHTTP(w, httptest.NewRequest("GET", "/", nil))
				assert.Equal(t, "a", w.Body.String())
			})
		}
		assert.Less(t, allocations(64<<20), allocations(4<<20)/2, body)
	}
}

func TestASnapshotCopiesTheLibrarysObjects(t *testing.T) {
	o := newOrigin(t)
	rt := o.runtime(t)
	pithtest.Must(await(t, rt, `
		const fetched = await fetch(base), pipe = new TextEncoderStream(), form = new FormData()
		await fetched.text(); form.set("f", new Blob(["blob"])); pipe.writable.getWriter().write("queued")
		globalThis.kept = {
			fetch, fetched, pipe, form, url: new URL("http://a?n=0"), response: new Response("body"), controller: new AbortController(),
			key: await crypto.subtle.importKey("raw", bytes("k"), {name: "HMAC", hash: "SHA-1"}, false, ["sign"]), gzip: new CompressionStream("gzip"),
		}`))
	s, err := rt.Snapshot()
	require.NoError(t, err)
	const use = `
		const {fetched, pipe, form, url, response, controller, key} = kept, aborted = controller.signal.aborted
		url.searchParams.append("n", 1); controller.abort()
		return [fetched.status, (await pipe.readable.getReader().read()).value.length, await form.get("f").text(), url, await response.text(), aborted,
			(await crypto.subtle.sign("HMAC", key, bytes(""))).byteLength, await text(base).catch(e => e.message)].join()`
	const want = "200,6,blob,http://a/?n=0&n=1,body,false,20,"
	for _, c := range []*pith.Runtime{s.New(), s.New(), rt} {
		assert.Equal(t, want+"GET|||", pithtest.Must(await(t, c, use)).String())
	}
	assert.Equal(t, want+"fetch failed", pithtest.Must(await(t, s.New(web.Fetch(nil, nil)), use)).String())
	_, err = await(t, s.New(web.Fetch(nil, only())), `await kept.fetch(base)`)
	assert.ErrorIs(t, err, errRefused, "a fetch that script has kept has the copy's network")

	pithtest.Must(await(t, rt, `kept = await fetch(base + "/stalls")`))
	_, err = rt.Snapshot()
	assert.ErrorContains(t, err, "is a fetch that has not ended; read the response's body")
}

func BenchmarkHandler(b *testing.B) {
	handler := web.Handler(snapshotOf(b, `export default {fetch: request => Response.json({url: request.url})}`), "app.js")
	request := httptest.NewRequest("GET", "/users/7", nil)
	b.ReportAllocs()
	for b.Loop() {
		handler.ServeHTTP(httptest.NewRecorder(), request)
	}
}
