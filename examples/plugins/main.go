// Plugins prices orders with modules that are embedded in the program. Each is
// loaded once, and every order runs in a copy of its snapshot, within limits:
//
//	go run ./examples/plugins
package main

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/pith/pith"
)

//go:embed plugins
var files embed.FS

// Order is what a plugin is given.
type Order struct {
	Total    float64 `json:"total"`
	Currency string  `json:"currency"`
	Tier     string  `json:"tier"`
}

var orders = []Order{{100, "EUR", "gold"}, {80, "GBP", "basic"}, {50, "XXX", "gold"}}

var errNoRate = errors.New("no exchange rate")

// lookupRate stands for a call over the network.
func lookupRate(ctx context.Context, currency string) (float64, error) {
	select {
	case <-time.After(time.Millisecond):
	case <-ctx.Done():
		return 0, ctx.Err()
	}
	rate, ok := map[string]float64{"EUR": 1.1, "GBP": 1.25}[currency]
	if !ok {
		return 0, fmt.Errorf("%w for %s", errNoRate, currency)
	}
	return rate, nil
}

// A server prices orders with the plugin that it last loaded.
type server struct {
	modules fs.FS
	current atomic.Pointer[plugin]
}

type plugin struct {
	name     string
	snapshot *pith.Snapshot
}

func newServer(modules fs.FS) *server { return &server{modules: pith.CacheModules(modules)} }

// load swaps in the named plugin. Orders in progress finish with the one before,
// which also stays if this one fails to load.
func (s *server) load(ctx context.Context, name string) error {
	rt := pith.New(pith.WithModules(s.modules),
		pith.WithTimeout(10*time.Second), pith.WithStepLimit(1_000_000), pith.WithMemoryLimit(16<<20))
	defer rt.Close()
	if err := rt.DefineModule("host:rates", map[string]any{"lookup": pith.Async(lookupRate)}); err != nil {
		return err
	}
	if _, err := rt.Import(ctx, name); err != nil {
		return located(rt, err)
	}
	snapshot, err := rt.Snapshot()
	if err == nil {
		s.current.Store(&plugin{name, snapshot})
	}
	return err
}

// price calls the plugin in a runtime of its own, so that no order sees another's state.
func (s *server) price(ctx context.Context, order *Order) (amount float64, err error) {
	p := s.current.Load()
	rt := p.snapshot.New()
	defer rt.Discard()
	// Within Do, calling and waiting share one budget.
	err = rt.Do(ctx, func() error {
		exports, err := rt.Import(ctx, p.name) // it is loaded already
		if err != nil {
			return err
		}
		result, err := exports.Invoke(ctx, "price", pith.ReadOnly(order))
		if err != nil {
			return err
		}
		if result, err = rt.Await(ctx, result); err != nil {
			return err
		}
		return result.Decode(&amount)
	})
	return amount, located(rt, err)
}

// located adds to a limit or a timeout the place where it stopped script.
func located(rt *pith.Runtime, err error) error {
	if stack := rt.AbortStack(); stack != nil {
		return fmt.Errorf("%w in %v", err, stack[0])
	}
	return err
}

func run(ctx context.Context, out io.Writer) error {
	s := newServer(files)
	for _, name := range []string{"plugins/discount.js", "plugins/runaway.js"} {
		if err := s.load(ctx, name); err != nil {
			return err
		}
		lines := make([]string, len(orders))
		var wg sync.WaitGroup
		for i, order := range orders {
			wg.Go(func() {
				if amount, err := s.price(ctx, &order); err != nil {
					lines[i] = fmt.Sprintf("  %v %s: %v\n", order.Total, order.Currency, err)
				} else {
					lines[i] = fmt.Sprintf("  %v %s: $%.2f\n", order.Total, order.Currency, amount)
				}
			})
		}
		wg.Wait()
		if _, err := fmt.Fprint(out, name, "\n", strings.Join(lines, "")); err != nil {
			return err
		}
	}
	return nil
}

func main() {
	if err := run(context.Background(), os.Stdout); err != nil {
		log.Fatalf("%+v", err)
	}
}
