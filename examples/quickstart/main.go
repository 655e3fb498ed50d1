// Quickstart hands a struct and a function to script, and evaluates a few config
// expressions, or the ones given as its arguments:
//
//	go run ./examples/quickstart
//	go run ./examples/quickstart 'user.name.toUpperCase()'
package main

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/pith/pith"
)

// User is what the expressions are about. Script knows the fields by their tags.
type User struct {
	Name   string    `json:"name"`
	Tier   string    `json:"tier"`
	Total  float64   `json:"total"`
	Tags   []string  `json:"tags"`
	Joined time.Time `json:"joined"`
}

var rates = map[string]float64{"gold": 0.25, "silver": 0.1}

var samples = []string{
	`user.total * (1 - discount(user.tier))`,
	`user.tier === "gold" && user.tags.includes("beta")`,
	"`${user.name} joined in ${user.joined.getUTCFullYear()}`",
	`({ limit: user.address?.limit ?? 100, tags: user.tags.map(tag => tag.toUpperCase()) })`,
}

func main() {
	sources := os.Args[1:]
	if len(sources) == 0 {
		sources = samples
	}
	if err := run(os.Stdout, sources); err != nil {
		fmt.Fprintf(os.Stderr, "%+v\n", err) // %+v adds the source line and a caret
		os.Exit(1)
	}
}

func newRuntime() (*pith.Runtime, error) {
	user := User{
		Name: "Ada", Tier: "gold", Total: 120, Tags: []string{"beta", "eu"},
		Joined: time.Date(2021, time.March, 14, 0, 0, 0, 0, time.UTC),
	}

	rt := pith.New(pith.WithTimeout(time.Second), pith.WithMemoryLimit(64<<20))
	if err := rt.Set("user", &user); err != nil {
		return nil, err
	}
	return rt, rt.Set("discount", func(tier string) float64 { return rates[tier] })
}

func run(out io.Writer, sources []string) error {
	rt, err := newRuntime()
	if err != nil {
		return err
	}
	for _, src := range sources {
		v, err := rt.Eval(src)
		if err != nil {
			if stack := rt.AbortStack(); stack != nil { // a limit's error has no position of its own
				return fmt.Errorf("%v: %w", stack[0], err)
			}
			return err
		}
		if _, err := fmt.Fprintf(out, "%s\n  => %s\n", src, v); err != nil {
			return err
		}
	}
	return nil
}
