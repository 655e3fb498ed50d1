// Command esbuild runs a plugin that has JSX and decorators, which pith does not
// read, by bundling it first. It is a module of its own: run it in this folder.
//
// esbuild has no limit on time, memory or depth, and reads any file that an import
// names. So bundle only source that you trust, or do it in a process of its own.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"strings"
	"time"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/pith/pith"
)

func main() {
	if err := run(context.Background(), os.Stdout, []string{"tea", "milk & honey"}); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, out io.Writer, items []string) error {
	program, err := bundle("plugin/receipt.tsx")
	if err != nil {
		return err
	}
	rt := pith.New(pith.WithTimeout(10 * time.Second))
	defer rt.Close()
	plugin, err := rt.Run(ctx, program)
	if err != nil {
		return located(rt, err)
	}
	html, err := plugin.Object().Invoke(ctx, "render", items)
	if err != nil {
		return located(rt, err)
	}
	_, err = fmt.Fprintln(out, html)
	return err
}

// located adds to a limit or a timeout the place where it stopped script.
func located(rt *pith.Runtime, err error) error {
	if stack := rt.AbortStack(); stack != nil {
		return fmt.Errorf("%w at %v", err, stack)
	}
	return err
}

// bundle compiles a file, with all that it imports, to one module.
func bundle(entry string) (*pith.Program, error) {
	result := api.Build(api.BuildOptions{
		EntryPoints: []string{entry},
		Bundle:      true,
		Format:      api.FormatESModule,
		Target:      api.ES2024, // the default would leave decorators as they are
		JSXFactory:  "element",
		Sourcemap:   api.SourceMapInline, // so that errors name the original lines
	})
	if len(result.Errors) > 0 {
		return nil, errors.New(strings.Join(api.FormatMessages(result.Errors, api.FormatMessagesOptions{}), ""))
	}
	return pith.CompileModule("bundle.js", string(result.OutputFiles[0].Contents))
}
