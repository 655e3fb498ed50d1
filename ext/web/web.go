// Package web gives script the web platform's APIs: URL, fetch's classes, streams,
// events, crypto and the rest of WinterTC's Minimum Common API. docs/web.md lists them.
//
// Most of it is the JavaScript in js/, where "#name" is the module name.js. It keeps its
// state in private fields, so the memory limit counts it and a snapshot copies it. Script
// can patch the built-ins that this JavaScript calls, so the Go functions behind it, in
// the modules "#go/…", trust none of their arguments.
package web

import (
	"embed"
	"io/fs"
	"strings"
	"sync"

	"github.com/pith/pith"
)

// Enable gives a runtime or a rule all of the package but the network, and a runtime
// timers too. Nothing is loaded until script touches it.
func Enable() pith.Option { return pith.WithLibrary(library()) }

//go:embed js/*.js
var sources embed.FS

// globals has the global variables that each module exports.
var globals = map[string]string{
	"#url":           "URL",
	"#search-params": "URLSearchParams",
	"#dom-exception": "DOMException",
	"#event":         "Event EventTarget",
	"#event-types":   "CustomEvent ErrorEvent MessageEvent PromiseRejectionEvent",
	"#abort":         "AbortController AbortSignal",
	"#message":       "MessageChannel MessagePort",
	"#performance":   "performance Performance PerformanceEntry PerformanceMark PerformanceMeasure",
	"#global":        "self navigator Navigator reportError",
}

var library = sync.OnceValue(func() *pith.Library {
	lib := &pith.Library{
		Globals: map[string]any{},
		Modules: map[string]pith.Module{
			"#go/url":  {Exports: urlFunctions},
			"#go/time": {Exports: timeFunctions},
		},
		Options: []pith.Option{pith.WithTimers()},
	}
	files, _ := fs.Glob(sources, "js/*.js") // embedded files cannot fail
	for _, file := range files {
		source, _ := sources.ReadFile(file)
		lib.Modules["#"+strings.TrimSuffix(strings.TrimPrefix(file, "js/"), ".js")] = pith.Module{Source: string(source)}
	}
	for module, names := range globals {
		for name := range strings.FieldsSeq(names) {
			lib.Globals[name] = pith.FromModule(module, name)
		}
	}
	return lib
})
