// This is hello, world by way of goja.
package main

import (
	"fmt"

	"github.com/dop251/goja"
)

func main() {
	v, err := goja.New().RunString(`["hello", "world"].join(", ")`)
	if err != nil {
		panic(err)
	}
	fmt.Println(v.String())
}
