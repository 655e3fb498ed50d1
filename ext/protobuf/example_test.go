package protobuf_test

import (
	"context"
	"fmt"
	"log"

	"google.golang.org/protobuf/types/known/typepb"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/protobuf"
)

func ExampleEnable() {
	rule, err := pith.CompileExpr[*typepb.Field, bool](`kind === "TYPE_STRING" && json_name.endsWith("Id")`, protobuf.Enable())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rule.Eval(context.Background(), &typepb.Field{Kind: typepb.Field_TYPE_STRING, JsonName: "userId"}))
	// Output: true <nil>
}
