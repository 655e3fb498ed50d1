package bridge_test

import (
	"bufio"
	"bytes"
	"container/list"
	"crypto/sha256"
	"database/sql"
	"io"
	"math/big"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"net/url"
	"reflect"
	"regexp"
	"slices"
	"sort"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

// conventional has names on both sides of each convention.
type conventional struct{ notes []string }

func (*conventional) SetName(string)                         {}
func (*conventional) SetLimit(int) error                     { return nil }
func (c *conventional) SetInt64(int64) *conventional         { return c }
func (*conventional) Reset()                                 {}
func (*conventional) Scan(any) error                         { return nil }
func (*conventional) UnmarshalYAML(func(any) error) error    { return nil }
func (*conventional) Read([]byte) (int, error)               { return 0, nil }
func (*conventional) Pop() string                            { return "" }
func (*conventional) Insert(string) bool                     { return true }
func (c *conventional) Mul(_, _ *conventional) *conventional { return c }
func (c *conventional) Neg(*conventional) *conventional      { return c }
func (conventional) AddNote(string)                          {}

func (*conventional) Settings() string                          { return "" }
func (*conventional) SetOf(string) []string                     { return nil }
func (*conventional) ResetAt() time.Time                        { return time.Time{} }
func (*conventional) Close() float64                            { return 0 }
func (*conventional) Validate() error                           { return nil }
func (*conventional) Address() string                           { return "" }
func (*conventional) Add(a, b int) int                          { return a + b }
func (*conventional) Next(t time.Time) time.Time                { return t }
func (c *conventional) Sub(*conventional) *conventional         { return c }
func (c *conventional) Abs() *conventional                      { return c }
func (c conventional) SetMetadata(string) (conventional, error) { return c, nil }
func (c conventional) Truncate(int) conventional                { return conventional{c.notes} }

func TestWhichMethodsAreMutators(t *testing.T) {
	type wrapped struct {
		time.Time
		io.Reader
	}
	for _, c := range []struct {
		value any
		want  string
	}{
		{http.Header{}, "Add Del Set Write WriteSubset"},
		{url.Values{}, "Add Del Set"},
		{&url.URL{}, "UnmarshalBinary"},
		{&http.Request{}, "AddCookie FormFile FormValue MultipartReader ParseForm ParseMultipartForm PostFormValue SetBasicAuth SetPathValue Write WriteProxy"},
		{&big.Rat{}, "Abs Add GobDecode Inv Mul Neg Quo Scan Set SetFloat64 SetFrac SetFrac64 SetInt SetInt64 SetString SetUint64 Sub UnmarshalText"},
		{&strings.Builder{}, "Grow Reset Write WriteByte WriteRune WriteString"},
		{&strings.Reader{}, "Read ReadByte ReadRune Reset Seek UnreadByte UnreadRune WriteTo"},
		{&bytes.Buffer{}, "Grow Next Read ReadByte ReadBytes ReadFrom ReadRune ReadString Reset Truncate UnreadByte UnreadRune Write WriteByte WriteRune WriteString WriteTo"},
		{&bufio.Scanner{}, "Buffer Scan Split"},
		{list.New(), "Init InsertAfter InsertBefore MoveAfter MoveBefore MoveToBack MoveToFront PushBack PushBackList PushFront PushFrontList Remove"},
		{&list.Element{}, ""},
		{sort.StringSlice{}, "Sort Swap"},
		{&regexp.Regexp{}, "Longest UnmarshalText"},
		{&netip.Addr{}, "UnmarshalBinary UnmarshalText"},
		{&sql.Null[int]{}, "Scan"},
		{&rand.PCG{}, "Seed Uint64 UnmarshalBinary"},
		{sha256.New(), "Reset UnmarshalBinary Write"},
		{&wrapped{}, "GobDecode Read UnmarshalBinary UnmarshalJSON UnmarshalText"},
		{&conventional{}, "AddNote Insert Mul Neg Pop Read Reset Scan SetInt64 SetLimit SetName UnmarshalYAML"},
	} {
		var mutators []string
		receiver := reflect.TypeOf(c.value)
		for m := range receiver.Methods() {
			if pith.IsMutator(receiver, m.Name) {
				mutators = append(mutators, m.Name)
			}
		}
		assert.Equal(t, c.want, strings.Join(mutators, " "), "%T", c.value)
	}
}

type requestEnv struct {
	Request *http.Request
	Any     any
	name    string
}

func (e *requestEnv) SetName(name string) { e.name = name }
func (e *requestEnv) Header() http.Header { return e.Request.Header }

func newRequestEnv() *requestEnv {
	r := httptest.NewRequest(http.MethodPost, "/?q=1", strings.NewReader("a=1"))
	return &requestEnv{Request: r, Any: r.Header}
}

func TestRuleCannotCallAMutator(t *testing.T) {
	env := newRequestEnv()
	globals := pith.WithGlobals(map[string]any{"shared": env.Request.Header})
	for src, atLoad := range map[string]bool{
		`request.header.set("A", "1")`: true, `header().Add("A", "1")`: true, `shared.set("A", "1")`: true, `setName("a")`: true,
		`request.formValue("a")`: true, `any.set("A", "1")`: false, `request.body.read("abc")`: false,
		`any.Set.call(any, "A", "1")`: false, `Reflect.apply(any.set, any, ["A", "1"])`: false, `["a"].map(setName)`: false,
	} {
		rule, err := pith.CompileExpr[*requestEnv, any](src, globals)
		if !atLoad && err == nil {
			_, err = rule.Eval(t.Context(), env)
		}
		require.ErrorContains(t, err, "would change the input", src)
	}
	assert.Empty(t, env.Request.Header)
	assert.Empty(t, env.name)
	assert.Equal(t, "a=1", string(pithtest.Must(io.ReadAll(env.Request.Body))))
	pithtest.RuleGives(t, `request.url.query().get("q") === "1" && header().get("A") === ""`, env, true)
	assert.Equal(t, "1", outcomeWith(t, env, `x.header().set("A", "1"); x.any.get("A")`), "a Runtime is not a rule")
}

func TestWithMethodsAllowsMutators(t *testing.T) {
	only := func(names ...string) pith.Option {
		return pith.WithMethods(func(_ reflect.Type, name string) bool { return slices.Contains(names, name) })
	}
	for range 2 { // the rules take turns in one realm
		pithtest.RuleGives(t, `[any.set("A", "1"), any.get("A")][1]`, newRequestEnv(), "1", only("Set", "Get"))
		pithtest.RuleFails[any](t, `any.set("A", "1")`, newRequestEnv(), "would change the input")
		pithtest.RuleFails[any](t, `any.set("A", "1")`, newRequestEnv(), "not a function",
			pith.WithMethods(func(t reflect.Type, name string) bool { return !pith.IsMutator(t, name) }))
	}
	env := newRequestEnv()
	pithtest.RuleGives[any](t, `setName("a")`, env, nil, only("SetName"))
	assert.Equal(t, "a", env.name)
}
