package bridge_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/gotypes"
	"github.com/pith/pith/internal/suite/pithtest"
)

func decodedAs[T any](t *testing.T, src string, opts ...pith.Option) (T, error) {
	t.Helper()
	return pith.As[T](pithtest.EvalOK(t, pithtest.RuntimeWith(t, nil, opts...), src))
}

func assertDecodes[T any](t *testing.T, src string, want T, opts ...pith.Option) {
	t.Helper()
	got, err := decodedAs[T](t, src, opts...)
	if assert.NoError(t, err, src) {
		assert.Equal(t, want, got, src)
	}
}

func assertRefuses[T any](t *testing.T, src, want string) {
	t.Helper()
	assert.ErrorContains(t, pithtest.ErrorOf(decodedAs[T](t, src)), want, src)
}

func TestAnEmbeddedStructDoesNotHideItsFieldFromJSON(t *testing.T) {
	type reply struct{ gotypes.Status }
	ok := reply{gotypes.Status{Status: "ok", Code: 200}}
	checkCrossings(t, []crossing{
		{ok, `JSON.stringify(x)`, `{"Status":"ok","Code":200}`},
		{ok, `[x.Status.Status, x.status.code, x.code]`, "ok,200,200"},
		{ok, `JSON.stringify({...x})`, `{"Status":{"Status":"ok","Code":200},"Code":200}`},
		{ok, `x.Status = "gone"; JSON.stringify(x)`, `{"Status":"gone","Code":200}`},
		{ok, `x.Status = {code: 1}; JSON.stringify(x)`, `{"Status":"","Code":1}`},
		{pith.Plain(ok), `x.Status`, "ok"},
	})
	assertDecodes(t, `({Status: "ok", Code: 200})`, ok)
	assertDecodes(t, `({Status: {Status: "ok", Code: 200}})`, ok)
	pithtest.RuleGives(t, `({Status: "ok", Code: 200})`, struct{}{}, ok)

	type tagged struct {
		gridKey `json:"at"`
	}
	assert.Equal(t, `{"at":{"X":1,"Y":2}}`, outcomeWith(t, tagged{gridKey{1, 2}}, `JSON.stringify(x)`))
}

type (
	// withDefaults reads its own fields.
	withDefaults struct {
		Host string
		Port int
	}
	// slowly would read a duration as nanoseconds.
	slowly struct{ Wait time.Duration }
	// privileged has a field that only Go may set.
	privileged struct {
		Name  string
		Admin bool `pith:"-"`
	}
	keptJSON    struct{ text string }
	optionalInt struct {
		n   int
		set bool
	}
)

func (w *withDefaults) UnmarshalJSON(text []byte) error {
	type fields withDefaults
	*w = withDefaults{Port: 80}
	if err := json.Unmarshal(text, (*fields)(w)); err != nil || w.Port > 0 {
		return err
	}
	return io.ErrNoProgress
}

func (s *slowly) UnmarshalJSON(text []byte) error {
	type fields slowly
	return json.Unmarshal(text, (*fields)(s))
}

func (p *privileged) UnmarshalJSON(text []byte) error {
	type fields privileged
	return json.Unmarshal(text, (*fields)(p))
}

func (s *keptJSON) UnmarshalJSON(text []byte) error { s.text = string(text); return nil }

func (o *optionalInt) UnmarshalJSON(text []byte) error {
	o.set = true
	return json.Unmarshal(text, &o.n)
}

func TestJSONOfOtherUnitsIsNeverTakenForScripts(t *testing.T) {
	type line struct {
		Price gotypes.Cents
		List  []gotypes.Cents
		Span  gotypes.Span
	}
	fresh := func() *line { return &line{1200, []gotypes.Cents{}, gotypes.Span{Length: 3}} }
	for src, refused := range map[string]bool{
		`Object.assign(x, JSON.parse(JSON.stringify(x)))`:                  true,
		`save(JSON.parse(JSON.stringify(x)))`:                              true,
		`save(plain)`:                                                      true,
		`x.list = JSON.parse("[12]")`:                                      true,
		`x.span = JSON.parse(JSON.stringify(x.span))`:                      false,
		`x.span = {...x.span}; x.price = x.price`:                          false,
		`Object.assign(x, {...x}); save({...x})`:                           false,
		`save(structuredClone(x))`:                                         false,
		`x.price /= 100; x.price *= 100; x.price = 1200`:                   false,
		`save({...JSON.parse('{"Price": 1200}'), Span: x.span, List: []})`: false,
	} {
		x := fresh()
		rt := pithtest.RuntimeWith(t, map[string]any{"x": x, "plain": pith.Plain(x), "save": func(l line) { *x = l }})
		if _, err := rt.Eval(src); refused {
			assert.ErrorContains(t, err, "number 12 as gotypes.Cents: it comes from JSON, where it stands for 1200", src)
		} else {
			assert.NoError(t, err, src)
		}
		assert.Equal(t, fresh(), x, src)
	}
}

func TestDecodeUsesUnmarshalJSON(t *testing.T) {
	assertDecodes(t, `[1, 2]`, gotypes.Point{X: 1, Y: 2})
	assertDecodes(t, `({x: 1, y: 2})`, gotypes.Point{X: 1, Y: 2})
	assertDecodes(t, `({All: [1]})`, gotypes.Counts{1})
	assertDecodes(t, `[9.99, "a", {b: 1n}, {}]`, []keptJSON{{`9.99`}, {`"a"`}, {`{"b":1}`}, {`{}`}})
	assertDecodes(t, `9.99`, keptJSON{`9.99`})
	assertDecodes(t, `[null, 3]`, []optionalInt{{0, true}, {3, true}})
	assertDecodes(t, `({host: "a"})`, withDefaults{"a", 80})
	assertDecodes(t, `[{wait: 5}, JSON.parse('{"Wait": 5}')]`, []slowly{{5 * time.Millisecond}, {5 * time.Millisecond}})
	pithtest.RuleGives(t, `[1, 2]`, struct{}{}, gotypes.Point{X: 1, Y: 2})

	assert.ErrorIs(t, pithtest.ErrorOf(decodedAs[withDefaults](t, `({port: -1})`)), io.ErrNoProgress)
	assertRefuses[withDefaults](t, `({hots: "a"})`, `did you mean "host"`)
	assertRefuses[withDefaults](t, `({host: "a", shade: 1})`, `has no field "shade"`)
	assertRefuses[withDefaults](t, `({port: "80"})`, `Port: cannot use string "80" as int`)
	assertRefuses[privileged](t, `({Admin: true})`, `has no field "Admin"`)
	assertRefuses[privileged](t, `JSON.parse('{"Admin": true}')`, `has no field "Admin"`)
	assertRefuses[gotypes.Point](t, `null`, "cannot use null as gotypes.Point")
	assertRefuses[[]gotypes.Point](t, `[["a"]]`, "[0]: cannot use an array as gotypes.Point: json: cannot unmarshal")
	assertRefuses[keptJSON](t, `({a: new Map([[1, 2]])})`, "its UnmarshalJSON cannot be given a Map")
	assertRefuses[keptJSON](t, `[NaN]`, "cannot be given number NaN")
}

func TestAnInstanceLeavesThroughToJSON(t *testing.T) {
	const classes = `
		class Money { #n = 5; toJSON() { return {Max: this.#n} } }
		class Public { Max = 1; toJSON() { return {Max: 2} } }
		class Name { #text = "a"; toJSON() { return this.#text } }
		class Self { Max = 3; toJSON() { return this } }
		class Again { #n; Max = 4; toJSON() { return new Again } }
		class Loop { toJSON() { return [this] } }
		class Secret { #n = 1 };`
	assertDecodes[any](t, classes+`[new Money, new Public, new Name, new Self, new Again]`,
		[]any{map[string]any{"Max": 5.0}, map[string]any{"Max": 2.0}, "a", map[string]any{"Max": 3.0}, map[string]any{"Max": 4.0}})
	assertDecodes(t, classes+`new Money`, map[string]any{"Max": 5.0})
	assertDecodes(t, classes+`[new Money, new Public, new Self, new Again]`, []struct{ Max int }{{5}, {1}, {3}, {4}})
	assertRefuses[map[string]any](t, classes+`new Name`, `cannot use string "a" as map`)
	assertRefuses[map[string]any](t, classes+`new Secret`, "all its fields are private")
	assertRefuses[any](t, classes+`new Loop`, "Maximum call stack")
	assert.IsType(t, pith.Value{}, pithtest.Must(decodedAs[any](t, classes+`new Secret`)))
	assert.Contains(t, pithtest.Must(decodedAs[map[string]any](t, `({toJSON() {}})`)), "toJSON")
}

func TestKeysUseTheirTextMethods(t *testing.T) {
	checkCrossings(t, []crossing{
		{map[gotypes.Rank]int{2: 1, 10: 2}, `[JSON.stringify(x), Object.keys(x), x["#2"], x[2], "#3" in x]`, `{"#10":2,"#2":1},#2,#10,1,1,false`},
		{map[gotypes.Rank]int{2: 1}, `x["#2"]++; x[3] = 4; JSON.stringify(x)`, `{"#2":2,"#3":4}`},
		{map[gotypes.Folded]int{"Old": 1}, `x.NEW = 2; x.Old++; JSON.stringify(x)`, `{"Old":2,"new":2}`},
		{map[gotypes.Level]int{}, `x.high = 1`, `TypeError: cannot use "high" as a key of map[gotypes.Level]int: "high" is no level`},
	})
	assertDecodes(t, `({ABC: 1})`, map[gotypes.Folded]int{"abc": 1})
}

type requestError struct {
	Status  int
	Request *http.Request
}

func (*requestError) Error() string { return "refused" }

func TestWhatJSONStringifyOnceLost(t *testing.T) {
	failure := &gotypes.Failure{Code: 409}
	checkCrossings(t, []crossing{
		{gotypes.Report{Title: "a"}, `JSON.stringify([x]) + x.toJSON().length`, `[{"Title":"a"}]10`},
		{[]json.RawMessage{[]byte(`19.999999999999999999`), []byte(`{"b": 1.0, "a": 1e400}`), nil}, `JSON.stringify(x)`, `[19.999999999999999999,{"b":1.0,"a":1e400},null]`},
		{[]json.RawMessage{[]byte(`[1.0, 2.50]`)}, `JSON.stringify(x, (key, v) => v === 1 ? "one" : v)`, `[["one",2.50]]`},
		{failure, `JSON.stringify(x)`, `{"code":409}`},
		{[]error{failure, io.EOF, syscall.Errno(2), fmt.Errorf("%w", failure), errors.Join(failure), nil}, `JSON.stringify(x)`, `[{"code":409},{},2,{},{},null]`},
		{func() error { return failure }, `try { x() } catch (e) { JSON.stringify(e) + JSON.stringify(Object.assign(e, {a: 1})) }`, `{"code":409}{"a":1}`},
		{&requestError{403, &http.Request{Header: http.Header{"Authorization": {"secret"}}}}, `JSON.stringify(x)`, `{}`},
	})
	for src, want := range map[string]string{`"\ud800"`: `"\ud800"`, `"\ud83d\ude00\udc00<\u2028"`: "\"😀\\udc00<\u2028\"", `"a\n"`: `"a\n"`} {
		rt := pith.New()
		assert.Equal(t, want, string(pithtest.Must(pithtest.EvalOK(t, rt, src).MarshalJSON())))
		assertDecodes(t, src, json.RawMessage(want))
	}
}

func TestBase64ThatIsCutShortIsRefused(t *testing.T) {
	type blob struct {
		Data []byte `pith:"data,base64"`
	}
	for _, text := range []string{"YWJjZ", "YWJjZ=", "YWJjZ===", "Y", `YWJj\nZ`} {
		assertRefuses[blob](t, `({data: "`+text+`"})`, "cannot use string")
	}
	for _, text := range []string{"YWJjZA", "YWJjZA==", `YWJj\nZA`, `YWJjZA==\r\n`} {
		assertDecodes(t, `({data: "`+text+`"})`, blob{[]byte("abcd")})
	}
}

func TestInlinedFields(t *testing.T) {
	type common struct {
		Name string `yaml:"name"`
	}
	type service struct {
		Common common         `yaml:",inline"`
		Limits *gridKey       `yaml:",inline" json:",inline"` //nolint:staticcheck // the tag is the input
		Port   int            `yaml:"port"`
		Rest   map[string]any `yaml:",inline"`
	}
	yaml := pith.WithFieldTag("yaml")
	want := service{common{"a"}, &gridKey{X: 1}, 80, map[string]any{"zone": "eu"}}
	assertDecodes(t, `({name: "a", X: 1, port: 80, zone: "eu"})`, want, yaml)
	assert.Equal(t, `{"name":"a","X":1,"Y":0,"port":80,"zone":"eu"} a eu true`,
		outcomeWith(t, want, `[JSON.stringify(x), x.common.name, x.zone, "zone" in x].join(" ")`, yaml))
	pithtest.RuleGives(t, `name + rest.zone`, want, "aeu", yaml)

	var got service
	outcomeWith(t, &got, `x.name = "a"; x.X = 1; x.port = 80; x.zone = "eu"; x.gone = 1; delete x.gone`, yaml)
	assert.Equal(t, want, got)
	assert.Equal(t, "Common,Limits,Port,Rest", outcomeWith(t, want, `Object.keys(x)`))
}

func TestAWriteToAnAssignedLiteralReachesGo(t *testing.T) {
	for _, src := range []string{
		`(x.meta.tags ??= []).push("x")`, `(x.meta.tags ||= Array.of()).push("x")`, `(x.meta.tags = x.meta.tags || []).push("x")`,
		`const key = "tags"; (x.meta[key] || (x.meta[key] = [])).push("x")`, `const list = x.meta.tags = []; list.push("x")`,
		`let list = x.meta; list = list.tags = []; list.push("x")`, `((x.meta = {}).tags = [])[0] = "x"`,
		`const list = ["x"]; if ((x.meta.tags = list) !== list) throw 1; list.push("script's own")`,
	} {
		x := &quotas{}
		pithtest.EvalOK(t, pithtest.RuntimeWith(t, map[string]any{"x": x}), src)
		assert.Equal(t, map[string]any{"tags": []any{"x"}}, x.Meta, src)
	}
	checkCrossings(t, []crossing{
		{&quotas{}, `(x.limits.a ??= {}).max = 3; (x.rows[0] ??= []).push(4); [x.limits.a.max, x.rows]`, "3,4"},
		{nil, `let n = 0; const o = {get a() { n++ }, set a(v) {}}, p = new Proxy(o, {}); (o.a ??= []).push(1); (p.a = []).push(1); n`, "1"},
	})
}

func TestAReturnedSliceHasScriptsOwnHeader(t *testing.T) {
	checkCrossings(t, []crossing{
		{strings.Fields, `[x("a b").pop(), x("a b").push("c"), x("a b").shift(), x("").unshift("a")]`, "b,3,a,1"},
		{func() (any, int) { return []int{1}, 2 }, `x()[0].pop()`, "1"},
		{pith.ReadOnly(strings.Fields), `x("a b").pop()`, "TypeError: cannot pop a read-only []string; use at(-1) or slice, which leaves it unchanged"},
	})
	for src, want := range map[string]string{
		`a.push(9)`: "1,2,3,9", `a.pop(); a.push(9)`: "1,2,9", `a.shift(); a.unshift(9)`: "9,2,3", `a.splice(1, 1)`: "1,3",
		`a.splice(0, 2, 9)`: "9,3", `a.length = 1; a.length = 3`: "1,0,0", `a[3] = 9; a[0] = 8`: "8,2,3,9", `a.splice(1, 1, 8, 9)`: "1,8,9,3",
	} {
		backing := []int{1, 2, 3, 4}
		assert.Equal(t, want, outcomeWith(t, func() []int { return backing[:3] }, `const a = x(); `+src+`; a`), src)
		assert.Equal(t, []int{1, 2, 3, 4}, backing, src)
	}
	backing := []int{1, 2}
	outcomeWith(t, func() []int { return backing }, `const a = x(); a.pop(); a[0] = 9`)
	require.Equal(t, []int{9, 2}, backing)
}
