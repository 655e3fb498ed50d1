// Web serves one route over loopback in two ways, by turns: as a hono application behind
// web.Handler, and written in Go. The clients share the process and its processors.
//
//	go run ./web
package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"runtime/pprof"
	"sync"
	"time"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/web"
	"github.com/pith/pith/internal/suite/conformance/workload"
)

const (
	hono = workload.Package("hono@4.13.28")
	app  = `
		import {Hono} from "./dist/index.js"
		const app = new Hono()
		app.get("/", c => c.text("home"))
		app.post("/users", async c => c.json(await c.req.json(), 201))
		app.get("/users/:id", c => c.json({id: c.req.param("id"), fields: c.req.query("fields")}))
		export default app`
	path = "/users/42?fields=name"
	want = `{"id":"42","fields":"name"}`
)

var (
	requests = flag.Int("requests", 10_000, "requests in a round")
	rounds   = flag.Int("rounds", 3, "rounds, of which the best counts")
	clients  = flag.Int("clients", 8, "connections")
	warm     = flag.Bool("warm", true, "route one request before the snapshot, as docs/web.md advises: hono builds its router then")
	profile  = flag.String("cpuprofile", "", "a file for a profile")
)

func main() {
	flag.Parse()
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	defer cancel()
	script, err := scriptHandler(ctx)
	if err != nil {
		return err
	}
	if *profile != "" {
		file, err := os.Create(*profile)
		if err == nil {
			err = pprof.StartCPUProfile(file)
		}
		if err != nil {
			return err
		}
		defer pprof.StopCPUProfile()
	}
	var best [2]float64
	for range *rounds {
		for i, handler := range []http.Handler{goHandler(), script} {
			rate, err := measure(ctx, handler)
			if err != nil {
				return err
			}
			best[i] = max(best[i], rate)
		}
	}
	fmt.Printf("Go: %.0f requests a second\nhono behind web.Handler: %.0f\nratio: %.2f\n", best[0], best[1], best[1]/best[0])
	return nil
}

func scriptHandler(ctx context.Context) (http.Handler, error) {
	if err := hono.Install(ctx); err != nil {
		return nil, err
	}
	files, err := hono.FS()
	if err != nil {
		return nil, err
	}
	src := app
	if *warm {
		src += "\n" + `await app.request("/users/0?fields=id")`
	}
	program, err := pith.CompileModule("app.js", src)
	if err != nil {
		return nil, err
	}
	modules := &pith.Library{Modules: map[string]pith.Module{"app": {Program: program}}}
	snapshot, err := pith.New(web.Enable(), pith.WithModules(files), pith.WithLibrary(modules)).Snapshot()
	return web.Handler(snapshot, "app", pith.WithTimeout(10*time.Second)), err
}

func goHandler() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /users/{id}", func(w http.ResponseWriter, r *http.Request) {
		body, _ := json.Marshal(struct { // strings always marshal
			ID     string `json:"id"`
			Fields string `json:"fields"`
		}{r.PathValue("id"), r.URL.Query().Get("fields")})
		w.Header().Set("Content-Type", "application/json")
		_, _ = w.Write(body) // the client checks it
	})
	return mux
}

// measure returns requests a second.
func measure(ctx context.Context, handler http.Handler) (float64, error) {
	server := httptest.NewServer(handler)
	defer server.Close()
	client := server.Client()
	client.Transport.(*http.Transport).MaxIdleConnsPerHost = *clients
	each, errs, start := *requests / *clients, make([]error, *clients), time.Now()
	var group sync.WaitGroup
	for i := range *clients {
		group.Go(func() {
			for n := 0; n < each && errs[i] == nil; n++ {
				errs[i] = get(ctx, client, server.URL+path)
			}
		})
	}
	group.Wait()
	return float64(each**clients) / time.Since(start).Seconds(), errors.Join(errs...)
}

func get(ctx context.Context, client *http.Client, url string) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	if err != nil {
		return err
	}
	response, err := client.Do(request)
	if err != nil {
		return err
	}
	body, err := io.ReadAll(response.Body)
	if err == nil && string(body) != want {
		err = fmt.Errorf("the response is %s: %q", response.Status, body)
	}
	return errors.Join(err, response.Body.Close())
}
