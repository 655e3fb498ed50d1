package node_test

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/node"
	"github.com/pith/pith/ext/web"
	"github.com/pith/pith/internal/suite/pithtest"
)

func serveClient(w http.ResponseWriter, r *http.Request) {
	control := http.NewResponseController(w)
	switch r.URL.Path {
	case "/moved":
		http.Redirect(w, r, "/", http.StatusFound)
	case "/silent", "/stalls":
		if r.URL.Path == "/stalls" {
			_ = control.Flush()
		}
		<-r.Context().Done()
	case "/endless":
		for err := error(nil); err == nil; {
			_, err = w.Write(make([]byte, 4096))
		}
	case "/cut", "/dropped":
		if r.URL.Path == "/cut" {
			_ = control.Flush()
		}
		panic(http.ErrAbortHandler)
	case "/gzip":
		w.Header().Set("Content-Encoding", "gzip")
		z := gzip.NewWriter(w)
		_, _ = io.WriteString(z, "packed")
		_ = z.Close()
	default:
		w.Header()["Set-Cookie"] = []string{"a=1", "b=2"}
		body, _ := io.ReadAll(r.Body)
		_, _ = fmt.Fprintf(w, "%s %s %d %s%s %s", r.Method, r.RequestURI, r.ContentLength, r.Header.Get("Authorization"), r.Header.Get("Cookie"), body)
	}
}

var errRefused = errors.New("not that host")

// clientRuntime may reach one server, whose URL is the global base.
func clientRuntime(t *testing.T, server *httptest.Server, opts ...pith.Option) *pith.Runtime {
	rt := pith.New(append(opts, node.Enable(nil), web.Fetch(server.Client(), func(r *http.Request) error {
		if "http://"+r.URL.Host != server.URL {
			return errRefused
		}
		return nil
	}))...)
	t.Cleanup(rt.Close)
	pithtest.EvalOK(t, rt, `var base = "`+server.URL+`", http = require("http"), {once} = require("events")
		var response = async request => (await once(request, "response"))[0], text = async request => (await (await response(request)).toArray()).join("")`)
	return rt
}

func TestHTTPClient(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(serveClient))
	t.Cleanup(server.Close)
	for src, want := range map[string]string{
		`text(http.get(base + "/a%2Fb?c", {auth: "u:p"}))`:                                                                                                                                                                    `"GET /a%2Fb?c 0 Basic dTpw "`,
		`text(http.get({host: "127.0.0.1", port: new URL(base).port, path: "//a", headers: {cookie: ["a", "b"]}}))`:                                                                                                           `"GET //a 0 a; b "`,
		`text(http.request(new URL(base), {method: "put"}).end("é"))`:                                                                                                                                                         `"PUT / 2  é"`,
		`text(require("stream").Readable.from(async function* () { yield "a"; await new Promise(setImmediate); yield "b" }()).pipe(http.request(base, {method: "POST"})))`:                                                    `"POST / -1  ab"`,
		`{ const r = http.request(base, {method: "PUT", headers: {expect: "100-continue", "content-length": 1}}); r.flushHeaders(); return text(r.on("continue", () => r.end("x"))) }`:                                        `"PUT / 1  x"`,
		`text(http.request(base, {method: "HEAD"}).end())`:                                                                                                                                                                    `""`,
		`{ const r = await response(http.get(base + "/gzip")); return [r.headers["content-encoding"], "" + await r.toArray(), r.complete] }`:                                                                                  `[null,"packed",true]`,
		`{ const r = await response(http.get(base + "/moved")); return [r.statusCode, r.statusMessage, r.resume().headers.location] }`:                                                                                        `[302,"Found","/"]`,
		`(await response(http.get(base))).resume().headers["set-cookie"]`:                                                                                                                                                     `["a=1","b=2"]`,
		`{ const log = [], r = http.get(base, m => m.resume().on("end", () => log.push("end"))); for (const name of ["socket", "finish", "response"]) r.on(name, () => log.push(name)); await once(r, "close"); return log }`: `["socket","finish","response","end"]`,
		`{ globalThis.fetch = null; return text(http.get(base)) }`:                                                                                                                                                            `"GET / 0  "`,

		`text(http.get(base + "/dropped"))`: `"ECONNRESET"`,
		`text(http.get(base + "/cut"))`:     `"ECONNRESET"`,
		`{ const r = http.get(base + "/silent", {timeout: 1}); return text(r.on("timeout", () => r.destroy())) }`: `"ECONNRESET"`,
		`text(http.get(base + "/silent", {signal: AbortSignal.timeout(1)}))`:                                      `"ABORT_ERR"`,
		`{ const r = http.get(base + "/stalls"), m = await response(r); r.abort(); return m.toArray() }`:          `"ECONNRESET"`,
		`{ for await (const _ of await response(http.get(base + "/endless"))) return 1 }`:                         `1`,
		`text(http.get(base, {headers: {host: "other.test"}}))`:                                                   `"ERR_NOT_SUPPORTED"`,
		`http.get(base, {path: "http://other.test/"})`:                                                            `"ERR_NOT_SUPPORTED"`,
		`http.get(base, {socketPath: "/none"})`:                                                                   `"ERR_NOT_SUPPORTED"`,
		`http.get({host: "a@127.0.0.1", port: 1})`:                                                                `"ERR_INVALID_ARG_VALUE"`,
	} {
		rt := clientRuntime(t, server)
		assert.Equal(t, want, awaited(t, rt, src), src)
		assert.NoError(t, rt.Wait(t.Context()), src)
	}
}

func TestHTTPClientHasOnlyWhatFetchHas(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(serveClient))
	t.Cleanup(server.Close)
	failure := func(rt *pith.Runtime, src string) error {
		defer rt.Close()
		promise, err := rt.Eval(src)
		if err == nil {
			_, err = rt.Await(t.Context(), promise)
		}
		return err
	}
	assert.ErrorIs(t, failure(clientRuntime(t, server), `text(require("https").get("https://127.0.0.1:1"))`), errRefused)
	assert.ErrorIs(t, failure(clientRuntime(t, server, pith.WithMemoryLimit(4<<20)), `text(http.get(base + "/endless"))`), pith.ErrMemoryLimit)
	assert.ErrorContains(t, failure(pith.New(node.Enable(nil)), `require("events").once(require("http").get("`+server.URL+`"), "response")`), "web.Fetch")

	rt := clientRuntime(t, server)
	awaited(t, rt, `text(http.get(base))`)
	snapshot, err := rt.Snapshot()
	require.NoError(t, err)
	assert.NoError(t, failure(snapshot.New(), `text(http.get(base))`))
	assert.ErrorContains(t, failure(snapshot.New(web.Fetch(nil, nil)), `text(http.get(base))`), "allows no requests")
}
