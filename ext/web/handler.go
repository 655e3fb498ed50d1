package web

import (
	"context"
	"errors"
	"fmt"
	"log"
	"net/http"
	neturl "net/url"
	"strings"
	"time"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/host/diagnostic"
	"github.com/pith/pith/internal/lib/weburl"
)

// Handler serves each request with the fetch method of a module's default export, in a
// copy of s of its own:
//
//	export default {fetch(request) { return new Response("hello") }}
//
// The copies have [Enable], and opts as [pith.Snapshot.New] takes them. The module is
// imported now, unless s has it already.
//
// Each copy is discarded with its request, so Go code cannot use its objects afterwards.
//
// A request is one entry, to the last byte of a streamed response, and ends with its
// context. A throw gives a 500, and a limit or the timeout a 503, with nothing but the
// status's text; once the response has begun, the connection is cut instead. The error
// goes to the [http.Server]'s ErrorLog.
func Handler(s *pith.Snapshot, module string, opts ...pith.Option) http.Handler {
	h := &handler{snapshot: s, module: module, opts: append([]pith.Option{Enable()}, opts...), farewell: farewell}
	rt := s.New(h.opts...)
	defer rt.Close()
	// If this fails, as it does for a module that leaves a timer, each request loads the module and meets any error itself.
	if h.load(context.Background(), rt) == nil {
		if loaded, err := rt.Snapshot(); err == nil {
			h.snapshot, h.opts, h.loaded = preloaded(loaded), nil, true
		}
	}
	return h
}

type handler struct {
	snapshot *pith.Snapshot
	module   string
	opts     []pith.Option
	loaded   bool // the snapshot has had load
	farewell time.Duration
}

// load imports the module and the library's side of serving.
func (h *handler) load(ctx context.Context, rt *pith.Runtime) error {
	exports, err := rt.Import(ctx, h.module)
	if err != nil {
		return err
	}
	_, class, err := instanceAndClass(rt, new(server))
	if err == nil {
		_, err = class.Invoke(ctx, "install", exports, h.module, serveGlobal)
	}
	return err
}

// server is only a way to js/serve.js and js/preload.js.
type server struct{ _ bool }

var serverClass = &pith.Class[server]{Name: "Server", Statics: map[string]any{
	"install": pith.FromModule("#serve", "install"),
	"preload": pith.FromModule("#preload", "preload"),
}}

// serveGlobal names the function that serves a request, or with no arguments says that
// its client has gone. A global is the cheapest thing to find in a copy.
const serveGlobal = "web.Handler"

// farewell is how long script has for the listeners of a request's signal.
const farewell = 50 * time.Millisecond

func (h *handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	url, ok := requestURL(r)
	if !ok {
		http.Error(w, http.StatusText(http.StatusBadRequest), http.StatusBadRequest)
		return
	}
	x, rt := &exchange{w: w, r: r}, h.snapshot.New(h.opts...)
	defer rt.Discard()
	ctx := context.WithValue(r.Context(), exchangeKey{}, x)
	hasBody := r.Body != nil && r.Body != http.NoBody && r.Method != http.MethodGet && r.Method != http.MethodHead
	x.drained.Store(r.Body == nil || r.Body == http.NoBody)
	var serve pith.Value
	err := rt.Do(ctx, func() (err error) {
		if !h.loaded {
			if err := h.load(ctx, rt); err != nil {
				return err
			}
		}
		if serve, err = rt.Get(serveGlobal); err != nil {
			return err
		}
		result, err := serve.Call(ctx, r.Method, url, hasBody)
		if err == nil && !result.IsNullish() {
			_, err = rt.Await(ctx, result)
		}
		return err
	})
	gone := err != nil && (errors.Is(ctx.Err(), context.Canceled) || errors.Is(err, errClientGone))
	if gone && serve.IsFunction() {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), h.farewell)
		_, _ = serve.Call(ctx) // nobody is left to tell
		cancel()
	}
	rt.Close()
	x.stopReading()
	if err == nil && x.status == 0 {
		err = errors.New("fetch gave no response")
	} else if err == nil && x.started && x.unsent > 0 {
		err = fmt.Errorf("the body ended %d bytes short of its Content-Length", x.unsent)
	}
	switch {
	case err != nil:
		if !gone {
			logError(r, h.module, err, rt.AbortStack())
		}
		x.fail(err)
	case !x.started:
		x.writeHead(len(x.body))
		_, _ = w.Write(x.body) // a client that has gone needs no answer
	}
}

func requestURL(r *http.Request) (string, bool) {
	scheme, host, path := "http://", r.Host, requestURI(r.URL)
	if r.TLS != nil {
		scheme = "https://"
	}
	if host == "" {
		host = "localhost"
	}
	if !strings.HasPrefix(path, "/") { // as http.StripPrefix may leave it
		path = "/" + path
	}
	u, ok := weburl.Parse(scheme+host+path, nil)
	return u.String(), ok && !strings.ContainsAny(host, `/\?#@`)
}

// requestURI is u.RequestURI, but for a path with a character that package url would have
// escaped. That writes the path afresh, and so turns %2F into a slash.
func requestURI(u *neturl.URL) string {
	if u.RawPath == "" {
		return u.RequestURI()
	}
	var path strings.Builder
	for _, c := range []byte(u.RawPath) {
		if c == '%' || c == '/' || c == '[' || c == ']' || strings.IndexByte("!$&'()*+,;=:@", c) >= 0 {
			path.WriteByte(c)
		} else {
			path.WriteString(neturl.PathEscape(string([]byte{c})))
		}
	}
	escaped := *u
	escaped.RawPath = path.String()
	return escaped.RequestURI()
}

func (x *exchange) fail(err error) {
	if x.started {
		if serverOf(x.r) != nil { // anything else may not recover
			panic(http.ErrAbortHandler)
		}
		return
	}
	if !x.drained.Load() { // or net/http would wait for the rest of it first
		x.closeAfterReply()
	}
	status := http.StatusInternalServerError
	if _, thrown := errors.AsType[*pith.Exception](err); !thrown {
		for _, abort := range []error{pith.ErrStepLimit, pith.ErrMemoryLimit, context.DeadlineExceeded, context.Canceled} {
			if errors.Is(err, abort) {
				status = http.StatusServiceUnavailable
			}
		}
	}
	http.Error(x.w, http.StatusText(status), status)
}

func serverOf(r *http.Request) *http.Server {
	server, _ := r.Context().Value(http.ServerContextKey).(*http.Server)
	return server
}

func logError(r *http.Request, module string, err error, abortStack []pith.Frame) {
	logger := log.Default()
	if server := serverOf(r); server != nil && server.ErrorLog != nil {
		logger = server.ErrorLog
	}
	if cause := diagnostic.UntoldCause(err); cause != "" {
		err = fmt.Errorf("%w (%s)", err, cause)
	}
	if abortStack != nil {
		err = fmt.Errorf("%w at %v", err, abortStack)
	}
	logger.Printf("web: %s: %s %.200q: %.2000s", module, r.Method, r.URL.Path, err)
}
