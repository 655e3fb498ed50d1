// This is hello, world by way of pith with ext/intl.
package main

import (
	"fmt"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/intl"
)

func main() {
	v, err := pith.New(intl.Enable()).Eval(`["hello", "world"].join(", ")`)
	if err != nil {
		panic(err)
	}
	fmt.Println(v.String())
}
