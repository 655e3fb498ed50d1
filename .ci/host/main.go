// Host is the program that install.sh builds outside the checkout.
package main

import (
	"fmt"
	"log"

	"github.com/pith/pith"
)

func main() {
	rt := pith.New()
	if err := rt.Set("double", func(n int) int { return 2 * n }); err != nil {
		log.Fatal(err)
	}
	v, err := rt.Eval("double(21)")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(v.Int())
}
