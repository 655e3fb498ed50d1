package pith_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"time"

	"github.com/pith/pith"
)

func Example() {
	type User struct {
		Tier  string  `json:"tier"`
		Total float64 `json:"total"`
	}
	rates := map[string]float64{"gold": 0.25}

	rt := pith.New(pith.WithTimeout(time.Second))
	if err := rt.Set("user", &User{Tier: "gold", Total: 120}); err != nil {
		log.Fatal(err)
	}
	if err := rt.Set("discount", func(tier string) float64 { return rates[tier] }); err != nil {
		log.Fatal(err)
	}
	v, err := rt.Eval(`user.total * (1 - discount(user.tier))`)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(v.Float())
	// Output: 90
}

func ExampleCompile() {
	program, err := pith.Compile("greet.js", "`Hello, ${name}!`")
	if err != nil {
		log.Fatal(err)
	}
	for _, name := range []string{"Ada", "Grace"} {
		rt := pith.New(pith.WithGlobals(map[string]any{"name": name}))
		fmt.Println(rt.Run(context.Background(), program))
	}
	// Output:
	// Hello, Ada! <nil>
	// Hello, Grace! <nil>
}

func ExampleValue_Call() {
	rt := pith.New()
	if _, err := rt.Eval(`const area = (w, h) => w * h`); err != nil {
		log.Fatal(err)
	}
	area, err := rt.Get("area")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(area.Call(context.Background(), 6, 7))
	// Output: 42 <nil>
}

func ExampleWithStepLimit() {
	rt := pith.New(pith.WithStepLimit(100_000))
	_, err := rt.Eval(`try { while (true) {} } catch { "script cannot catch a limit" }`)
	fmt.Println(errors.Is(err, pith.ErrStepLimit))
	fmt.Println(rt.Eval(`"still usable"`))
	// Output:
	// true
	// still usable <nil>
}

func ExampleRuntime_Do() {
	rt := pith.New(pith.WithStepLimit(100_000))
	var squares []int
	// Running the script and reading its result share one budget.
	err := rt.Do(context.Background(), func() error {
		v, err := rt.Eval(`[1, 2, 3].values().map(n => n * n)`)
		if err != nil {
			return err
		}
		return v.Decode(&squares)
	})
	fmt.Println(squares, err)
	// Output: [1 4 9] <nil>
}

func ExampleRuntime_Await() {
	rt := pith.New(pith.WithTimers())
	defer rt.Close()
	promise, err := rt.Eval(`new Promise(resolve => setTimeout(resolve, 10, "done"))`)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rt.Await(context.Background(), promise))
	// Output: done <nil>
}

func ExampleRuntime_NewPromise() {
	rt := pith.New(pith.WithConsole(os.Stdout))
	err := rt.Set("lookup", func(id int) pith.Value {
		promise, settle := rt.NewPromise()
		go settle(fmt.Sprint("user ", id), nil)
		return promise
	})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := rt.Eval(`lookup(7).then(console.log)`); err != nil {
		log.Fatal(err)
	}
	if err := rt.Wait(context.Background()); err != nil {
		log.Fatal(err)
	}
	// Output: user 7
}

func ExampleObject_Values() {
	v, err := pith.New().Eval(`new Set("hello")`)
	if err != nil {
		log.Fatal(err)
	}
	for letter, err := range v.Object().Values(context.Background()) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Print(letter)
	}
	// Output: helo
}

func ExampleException() {
	program, err := pith.Compile("rule.js", `customer.tier === "gold"`)
	if err != nil {
		log.Fatal(err)
	}
	rt := pith.New(pith.WithGlobals(map[string]any{"customer": nil}))
	_, err = rt.Run(context.Background(), program)
	if thrown, ok := errors.AsType[*pith.Exception](err); ok {
		fmt.Printf("%+v\n", thrown)
	}
	// Output:
	// rule.js:1:9: TypeError: cannot read "tier" of null (customer is null)
	//     customer.tier === "gold"
	//             ^
	//     at rule.js:1:9
}
