package pith_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"testing/fstest"

	"github.com/pith/pith"
)

func ExampleRuntime_Set() {
	type Cart struct {
		Items []string `json:"items"`
		Owner string   `json:"owner" pith:",readonly"`
	}
	cart := Cart{Owner: "Ada"}

	rt := pith.New()
	if err := rt.Set("cart", &cart); err != nil {
		log.Fatal(err)
	}
	_, err := rt.Eval(`cart.items.push("tea", "milk"); cart.owner = "Bob"`)
	fmt.Println(cart, err != nil)
	// Output: {[tea milk] Ada} true
}

func ExampleAs() {
	type Line struct {
		Qty int `json:"qty"`
	}
	rt := pith.New()
	for _, src := range []string{`[{qty: 1}, {qty: 2}]`, `[{qty: 1}, {qty: "7"}]`} {
		v, err := rt.Eval(src)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(pith.As[[]Line](v))
	}
	// Output:
	// [{1} {2}] <nil>
	// [] [1].qty: cannot use string "7" as int
}

func ExampleValue_Decode() {
	v, err := pith.New().Eval(`(name, times) => name.repeat(times)`)
	if err != nil {
		log.Fatal(err)
	}
	var repeat func(string, int) (string, error)
	if err := v.Decode(&repeat); err != nil {
		log.Fatal(err)
	}
	fmt.Println(repeat("ho", 3))
	// Output: hohoho <nil>
}

func ExampleReadOnly() {
	prices := map[string][]int{"tea": {3, 1, 2}}
	rt := pith.New()
	if err := rt.Set("prices", pith.ReadOnly(prices)); err != nil {
		log.Fatal(err)
	}
	fmt.Println(rt.Eval(`try { prices.tea.sort() } catch (e) { e.name }`))
	fmt.Println(rt.Eval(`prices.tea.toSorted()`))
	// Output:
	// TypeError <nil>
	// [ 1, 2, 3 ] <nil>
}

func ExampleAsync() {
	rt := pith.New()
	defer rt.Close()
	err := rt.Set("stock", pith.Async(func(ctx context.Context, item string) (int, error) {
		return len(item), ctx.Err() // on a goroutine of its own, so it may block
	}))
	if err != nil {
		log.Fatal(err)
	}
	promise, err := rt.Eval(`Promise.all(["tea", "milk"].map(stock))`)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rt.Await(context.Background(), promise))
	// Output: [ 3, 4 ] <nil>
}

// An Async function can take a script function, and wait for its promise.
func ExampleAsync_callback() {
	type Tx struct{ Statements []string }
	transaction := func(ctx context.Context, body func(context.Context, *Tx) error) error {
		var tx Tx
		if err := body(ctx, &tx); err != nil {
			fmt.Println("rollback")
			return err
		}
		fmt.Println("commit", tx.Statements)
		return nil
	}
	rt := pith.New()
	defer rt.Close()
	if err := rt.Set("db", map[string]any{"transaction": pith.Async(transaction)}); err != nil {
		log.Fatal(err)
	}
	promise, err := rt.Eval(`(async () => {
		await db.transaction(async tx => { tx.statements.push(await "debit", "credit") })
		await db.transaction(async tx => { throw new Error("overdrawn") })
	})().catch(e => e.message)`)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rt.Await(context.Background(), promise))
	// Output:
	// commit [debit credit]
	// rollback
	// overdrawn <nil>
}

func ExampleRuntime_Wait() {
	rt := pith.New(pith.WithTimers(), pith.WithConsole(os.Stdout))
	defer rt.Close()
	if _, err := rt.Eval(`setTimeout(() => console.log("later"), 1); console.log("now")`); err != nil {
		log.Fatal(err)
	}
	if err := rt.Wait(context.Background()); err != nil {
		log.Fatal(err)
	}
	// Output:
	// now
	// later
}

func ExampleRuntime_Import() {
	rt := pith.New(pith.WithModules(fstest.MapFS{ // or an embed.FS, or os.DirFS
		"price.js": {Data: []byte(`import { vat } from "host:tax"; export const gross = (net) => net * (1 + vat)`)},
	}))
	if err := rt.DefineModule("host:tax", map[string]any{"vat": 0.25}); err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	module, err := rt.Import(ctx, "price.js")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(module.Invoke(ctx, "gross", 80))
	// Output: 100 <nil>
}

func ExampleWithMemoryLimit() {
	rt := pith.New(pith.WithMemoryLimit(16 << 20))
	_, err := rt.Eval(`new Float64Array(2 ** 24)`)
	fmt.Println(errors.Is(err, pith.ErrMemoryLimit))
	fmt.Println(rt.Eval(`6 * 7`))
	// Output:
	// true
	// 42 <nil>
}
