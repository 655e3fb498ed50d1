// Server serves a TypeScript plugin that has npm dependencies, with a runtime for each request:
//
//	npm install --prefix examples/server/plugin
//	go run ./examples/server examples/server/plugin
//	curl -d '{"sku": "tea", "quantity": 2}' localhost:8080/quote
package main

import (
	"context"
	"fmt"
	"io/fs"
	"log"
	"net/http"
	"os"
	"time"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/node"
	"github.com/pith/pith/ext/web"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: server FOLDER")
	}
	handler, err := load(context.Background(), os.DirFS(os.Args[1]))
	if err != nil {
		log.Fatalf("%+v", err)
	}
	server := &http.Server{Addr: "localhost:8080", Handler: handler, ReadHeaderTimeout: 10 * time.Second}
	log.Fatal(server.ListenAndServe())
}

func newRuntime(plugin fs.FS) *pith.Runtime {
	return pith.New(node.Enable(plugin), node.WithEnv(map[string]string{"CURRENCY": "EUR"}),
		pith.WithConsole(os.Stderr), pith.WithMemoryLimit(64<<20), pith.WithTimeout(10*time.Second))
}

// load evaluates the plugin once. Each request gets a copy of the result.
func load(ctx context.Context, plugin fs.FS) (http.Handler, error) {
	rt := newRuntime(plugin)
	defer rt.Close()
	if _, err := rt.Import(ctx, "./index.ts"); err != nil {
		if stack := rt.AbortStack(); stack != nil { // a limit's error has no position of its own
			err = fmt.Errorf("%w at %v", err, stack)
		}
		return nil, err
	}
	snapshot, err := rt.Snapshot()
	if err != nil {
		return nil, err
	}
	return web.Handler(snapshot, "./index.ts"), nil
}
