package web_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/web"
	"github.com/pith/pith/internal/suite/pithtest"
)

func TestConsoleShowsPrivateState(t *testing.T) {
	for src, want := range map[string]string{
		`new URLSearchParams("a=1&a=2")`:                        `URLSearchParams(1) { 'a' => [ '1', '2' ] }`,
		`{h: new Headers({a: "1"}), b: new Blob(["ab"])}`:       `{ h: Headers(1) { 'a' => '1' }, b: Blob { size: 2, type: '' } }`,
		`Object.create(URL.prototype)`:                          `URL {}`,
		`{[Symbol.for("nodejs.util.inspect.custom")]: () => 1}`: `[Function: [nodejs.util.inspect.custom]]`,
		`new URL("http://a/b")`:                                 `href: 'http://a/b'`,
	} {
		var out strings.Builder
		pithtest.EvalOK(t, pith.New(web.Enable(), pith.WithConsole(&out)), "console.log("+src+")")
		assert.Contains(t, out.String(), want, src)
	}
}

func TestErrorIsPlacedAtTheCaller(t *testing.T) {
	_, err := pith.New(web.Enable()).Eval(`0; new URL("nope")`)
	assert.ErrorContains(t, err, "1:4: TypeError")
}
