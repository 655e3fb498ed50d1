// This is hello, world by way of pith.
package main

import (
	"fmt"

	"github.com/pith/pith"
)

func main() {
	v, err := pith.New().Eval(`["hello", "world"].join(", ")`)
	if err != nil {
		panic(err)
	}
	fmt.Println(v.String())
}
