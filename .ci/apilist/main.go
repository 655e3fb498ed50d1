// Apilist compares the exported API of the module's public packages with the
// listing in .ci/api.txt. Run it in the repository's root. After adding to the
// API, rewrite the listing:
//
//	go run ./.ci/apilist -update
//
// A line that leaves the listing breaks programs written against a release.
package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
)

const listing = ".ci/api.txt"

func main() {
	update := flag.Bool("update", false, "rewrite "+listing)
	flag.Parse()
	if err := run(*update); err != nil {
		fmt.Fprintln(os.Stderr, "apilist:", err)
		os.Exit(1)
	}
}

func run(update bool) error {
	current, err := publicAPI()
	if err != nil {
		return err
	}
	if update {
		return os.WriteFile(listing, []byte(strings.Join(current, "\n")+"\n"), 0o644)
	}
	text, err := os.ReadFile(listing)
	if err != nil {
		return err
	}
	listed := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	removed, added := printMissing("-", listed, current), printMissing("+", current, listed)
	switch {
	case removed:
		return errors.New("the lines marked - were removed or changed, which breaks users' programs")
	case added:
		return errors.New("if the lines marked + are meant to stay for good, run: go run ./.ci/apilist -update")
	}
	fmt.Printf("the API matches the %d lines of %s\n", len(listed), listing)
	return nil
}

// printMissing prints the lines that others lacks, and reports whether there were any.
func printMissing(mark string, lines, others []string) (found bool) {
	for _, line := range lines {
		if !slices.Contains(others, line) {
			fmt.Println(mark, line)
			found = true
		}
	}
	return found
}

// publicAPI describes every package that another module can import, in sorted lines.
func publicAPI() ([]string, error) {
	list := exec.Command("go", "list", "-export", "-deps", "-json=ImportPath,Name,Export,DepOnly", "./...")
	list.Stderr = os.Stderr
	output, err := list.Output()
	if err != nil {
		return nil, err
	}
	exportFiles := map[string]string{}
	var public []string
	for decoder := json.NewDecoder(bytes.NewReader(output)); decoder.More(); {
		var p struct {
			ImportPath, Name, Export string
			DepOnly                  bool
		}
		if err := decoder.Decode(&p); err != nil {
			return nil, err
		}
		exportFiles[p.ImportPath] = p.Export
		if !p.DepOnly && p.Export != "" && p.Name != "main" && !strings.Contains(p.ImportPath+"/", "/internal/") {
			public = append(public, p.ImportPath)
		}
	}

	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(exportFiles[path])
	})
	var lines []string
	for _, path := range public {
		pkg, err := packages.Import(path)
		if err != nil {
			return nil, err
		}
		lines = append(lines, describePackage(pkg)...)
	}
	slices.Sort(lines)
	return lines, nil
}
