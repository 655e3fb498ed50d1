package pith_test

import (
	"fmt"
	"log"

	"github.com/pith/pith"
)

func ExamplePlain() {
	type user struct {
		Name string `json:"name"`
	}
	users := []user{{"Ada"}}

	rt := pith.New()
	defer rt.Close()
	if err := rt.Set("query", func() any { return pith.Plain(users) }); err != nil {
		log.Fatal(err)
	}
	v, err := rt.Eval(`const rows = query(); rows[0].seen = true; rows.push("end"); JSON.stringify(rows)`)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(v, users)
	// Output: [{"name":"Ada","seen":true},"end"] [{Ada}]
}
