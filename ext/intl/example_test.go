package intl_test

import (
	"context"
	"fmt"

	"golang.org/x/text/language"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/intl"
)

func ExampleEnable() {
	rt := pith.New(intl.Enable())
	fmt.Println(rt.Eval(`new Intl.ListFormat("de").format(["Tee", "Kaffee", "Milch"])`))
	fmt.Println(rt.Eval(`(1234567).toLocaleString("en", {notation: "compact", compactDisplay: "long"})`))
	// Output:
	// Tee, Kaffee und Milch <nil>
	// 1.2 million <nil>
}

func ExampleWithLocale() {
	type parcel struct{ Days int }
	rule, err := pith.CompileExpr[parcel, string](
		`new Intl.RelativeTimeFormat(undefined, {numeric: "auto"}).format(Days, "day")`, intl.WithLocale(language.French))
	if err != nil {
		panic(err)
	}
	fmt.Println(rule.Eval(context.Background(), parcel{Days: 1}))
	// Output: demain <nil>
}
