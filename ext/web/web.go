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
	"#url":              "URL",
	"#search-params":    "URLSearchParams",
	"#dom-exception":    "DOMException",
	"#event":            "Event EventTarget",
	"#event-types":      "CustomEvent ErrorEvent MessageEvent PromiseRejectionEvent",
	"#abort":            "AbortController AbortSignal",
	"#message":          "MessageChannel MessagePort",
	"#performance":      "performance Performance PerformanceEntry PerformanceMark PerformanceMeasure",
	"#readable":         "ReadableStream",
	"#readable-readers": "ReadableStreamDefaultReader ReadableStreamBYOBReader",
	"#readable-default": "ReadableStreamDefaultController",
	"#readable-bytes":   "ReadableByteStreamController ReadableStreamBYOBRequest",
	"#writable":         "WritableStream WritableStreamDefaultWriter WritableStreamDefaultController",
	"#transform":        "TransformStream TransformStreamDefaultController",
	"#strategy":         "CountQueuingStrategy ByteLengthQueuingStrategy",
	"#text-streams":     "TextEncoderStream TextDecoderStream",
	"#compression":      "CompressionStream DecompressionStream",
	"#blob":             "Blob File",
	"#form-data":        "FormData",
	"#headers":          "Headers",
	"#request":          "Request",
	"#response":         "Response",
	"#crypto":           "crypto Crypto",
	"#crypto-key":       "CryptoKey",
	"#subtle":           "SubtleCrypto",
	"#global":           "self navigator Navigator reportError",
}

// lazy has what a module uses only now and then. It finds these in the object lazy of
// "#lazy", which loads each when it is first read.
var lazy = map[string]string{
	"#abort":         "AbortSignal abort isSignal newSignal",
	"#body-convert":  "bodyOfObject feedOfBody feedOfStream newBlob",
	"#body-read":     "readBytes readText",
	"#crypto":        "crypto",
	"#dom-exception": "DOMException",
	"#form-data":     "decodeFormData",
	"#readable":      "ReadableStream isReadable readableOf streamOfFeed",
	"#readable-core": "Reader",
	"#subtle":        "subtle",
	"#tee":           "tee",
}

func fromModules(exports map[string]string) map[string]any {
	values := map[string]any{}
	for module, names := range exports {
		for name := range strings.FieldsSeq(names) {
			values[name] = pith.FromModule(module, name)
		}
	}
	return values
}

var library = sync.OnceValue(func() *pith.Library {
	lib := &pith.Library{
		Globals: fromModules(globals),
		Classes: []any{transferClass, serverClass},
		Modules: map[string]pith.Module{
			"#lazy":         {Exports: map[string]any{"lazy": fromModules(lazy)}},
			"#go/compress":  {Exports: map[string]any{"Deflater": deflaterClass, "Inflater": inflaterClass}},
			"#go/crypto":    {Exports: cryptoFunctions},
			"#go/fetch":     {Exports: fetchFunctions},
			"#go/http":      {Exports: httpFunctions},
			"#go/multipart": {Exports: multipartFunctions},
			"#go/serve":     {Exports: serveFunctions},
			"#go/url":       {Exports: urlFunctions},
			"#go/time":      {Exports: timeFunctions},
		},
		Options: []pith.Option{pith.WithTimers()},
	}
	files, _ := fs.Glob(sources, "js/*.js") // embedded files cannot fail
	for _, file := range files {
		source, _ := sources.ReadFile(file)
		lib.Modules["#"+strings.TrimSuffix(strings.TrimPrefix(file, "js/"), ".js")] = pith.Module{Source: string(source)}
	}
	return lib
})
