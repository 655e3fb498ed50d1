// Bundle makes one ES2022 script of a job and its packages, for package server:
//
//	bundle [-lowered] job.js out
//
// It is a program of its own because esbuild's tables would add to the memory of every
// measured process, and to the work of its collector.
package main

import (
	"flag"
	"log"

	"github.com/evanw/esbuild/pkg/api"
)

func main() {
	lowered := flag.Bool("lowered", false, "leave no async generators")
	if flag.Parse(); flag.NArg() != 2 {
		log.Fatal("usage: bundle [-lowered] job.js out")
	}
	result := api.Build(api.BuildOptions{
		EntryPoints: []string{flag.Arg(0)},
		Outfile:     flag.Arg(1),
		Bundle:      true,
		Write:       true,
		Format:      api.FormatIIFE,
		GlobalName:  "job",
		Platform:    api.PlatformBrowser,
		Target:      api.ES2022,
		Supported:   map[string]bool{"async-generator": !*lowered, "for-await": !*lowered},
		Define:      map[string]string{"process.env.NODE_ENV": `"production"`},
	})
	if len(result.Errors) > 0 {
		log.Fatal(result.Errors[0].Text)
	}
}
