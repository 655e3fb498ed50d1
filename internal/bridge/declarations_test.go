package bridge_test

import (
	"database/sql/driver"
	"fmt"
	"net/http"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/devtools"
	"github.com/pith/pith/internal/suite/gotypes"
	"github.com/pith/pith/internal/suite/pithtest"
	"github.com/pith/pith/internal/suite/tsc"
)

func TestDeclarationsOfTheTestTypes(t *testing.T) {
	shelf := &wareShelf{[]*ware{{Price: 1, Tags: []string{"a"}}}}
	rt := pithtest.RuntimeWith(t, map[string]any{
		"account": newAccount(), "registry": registry{"a": 1}, "price": cents(5), "grid": map[gridKey]int{{1, 2}: 3},
		"quotas": &quotas{Limits: map[string]quota{"eu": {}}}, "specimen": new(specimen), "till": newTill(), "row": new(nullableRow),
		"shelf": pith.ReadOnly(shelf), "offer": new(wareOffer), "hoard": new(hoard),
		"slots":    &wareSlots{All: slices.Values(shelf.Wares)},
		"Clicks":   pith.Constructor(func(n int) *clicks { return &clicks{n} }),
		"conflict": &conflictError{Status: 409},
		"tallies":  []labelledTally{{"a", tally{1}}},
		"sealed":   &struct{ A sealed }{},
		"env":      &requestEnv{Request: &http.Request{Header: http.Header{"Accept": {"a"}}}},
		"connect":  func(w withDefaults, _ ...privileged) int { return w.Port },
		"rest": &struct {
			A roster
			B release
			C nameSet
			D errorList
			E selfJSON
			F labelled
			G slowly
			H keptJSON
			I optionalInt
			J tariff
			K jsonColumn
			L *apiError
			M strongbox
			N wareStore
			O backwards
			P indirectTally
			Q wordList
			R valueError
			S grade
			T receipt
		}{},
	}, withPounds(), pith.WithType(driver.Valuer.Value, nil),
		pith.WithType(func(s *sealed) (sealedView, error) { return sealedView{s.amount}, nil }, nil))
	tsc.Check(t, rt, `
const id: number | bigint = account.userID, url: string = account.URL + account.url + account.alias + account.role
account.greet("hi").toUpperCase(); account.Greet("hi")
account.created.getTime(); account.created = "2024-01-01T00:00:00Z"
account.friend = {name: "Bo", friend: account}; account.friend?.friend?.name; account.friend = null
const region: string | undefined = account.region
//! account.region.length
//! account.userID + 1
//! account.friend.name
//! account.nick
//! account.Name
//! account.secret
//! account.private
//! account.plan = "pro"
//! account.lock()
//! account.hits.load()
//! account.role.isAdmin()
//! account.greet()
//! account.greet(1)
//! account.friend = {title: "Bo"}
//! account.friend = specimen

registry.b = registry.a; String(price)
//! price.toPrimitive
grid.get({x: 1, y: 2})?.toFixed(); grid.set({X: 3}, 4); for (const [key, n] of grid) key.x + n
//! grid.get("1,2")
//! grid.set({x: 1}, "4")

quotas.limits.eu.raise(); quotas.list.push({max: 1}); quotas.A = {seen: new Set([1])}; quotas.rows = [[1], null]
quotas.meta = {a: 1}; quotas.meta.a.toFixed(); [quotas.A, quotas.B] = [quotas.B, quotas.A]
//! quotas.list.push({max: "1"})
//! quotas.list = [{max: 1, min: 0}]
//! quotas.rows[0].push("1")
specimen.pair = [1, 2]; specimen.bytes = "text"; specimen.bytes.byteLength; specimen.maybe = null; specimen.id = 1n << 60n
specimen.byID = new Map([[1, "a"]]); specimen.byID[1]?.length; specimen.small.toFixed()
//! specimen.pair = [1]
//! specimen.maybe + 1
//! specimen.byID["a"]
//! specimen.flag = 0

till.total = till.plus(1, 0.25) * 2; till.tip = null; till.lines.push(0.5); till.byPrice[0.5].length
//! till.total = 1n
row.coupon === null
//! row.coupon = "a"
sealed.a.amount.toFixed()
//! sealed.a.amount = 1
//! sealed.a = {amount: 1}
//! sealed.a.secret()

shelf.first()?.tags.join(); offer.price = 1
//! shelf.wares.pop()
//! shelf.first()!.price = 0
//! shelf.wares[0]!.tags[0] = "b"
slots.line = {ware: shelf.first(), qty: 1}; slots.find = () => ({price: 2}); slots.visit = ware => ware?.price
for (const ware of slots.all ?? []) ware?.price
for await (const ware of slots.feed ?? []) ware?.price
//! slots.all = [null]
//! slots.find = () => 1
//! slots.visit(null)
hoard.payload = {a: [1]}; hoard.payload.a; hoard.inner.text = "a"; hoard.inner = {Text: "b"}; hoard.next = {next: {}}

class Double extends Clicks { twice() { return this.bump() + this.bump() } }
const clicks: Clicks = new Double(1); new Double(1).twice() + Clicks(1)!.count
//! new Clicks("1")
conflict.status + conflict.retryAfter + conflict.message.length
//! conflict.token
//! conflict.keys
tallies[0].label + tallies[0].string()
env.header().get("Accept").length + env.header().Accept[0].length
//! env.header().get(1)
connect({host: "a"}, {name: "b"}).toFixed()
//! connect({hots: "a"})
//! connect({}, {admin: true})
`)
}

// Whatever script reads from a variable it can store there, and pass for its type.
func TestDeclarationsOfGeneratedTypes(t *testing.T) {
	rt := pith.New()
	var uses strings.Builder
	n := 0
	gotypes.Check(t, 200, gotypes.All, func(t *testing.T, c gotypes.Case) {
		n++
		holder := reflect.New(reflect.StructOf([]reflect.StructField{{Name: "V", Type: c.Type}})).Interface()
		take := reflect.FuncOf([]reflect.Type{c.Type}, nil, false)
		require.NoError(t, rt.Set(fmt.Sprint("x", n), holder))
		require.NoError(t, rt.Set(fmt.Sprint("view", n), pith.ReadOnly(holder)))
		require.NoError(t, rt.Set(fmt.Sprint("take", n), reflect.MakeFunc(take, func([]reflect.Value) []reflect.Value { return nil }).Interface()))
		fmt.Fprintf(&uses, "x%d.v = x%[1]d.v; take%[1]d(x%[1]d.v); take%[1]d(view%[1]d.v)\n//! view%[1]d.v = x%[1]d.v\n", n)
	})
	declarations, err := devtools.Declarations(rt)
	require.NoError(t, err)
	require.Equal(t, declarations, pithtest.Must(devtools.Declarations(rt)))
	tsc.Compile(t, t.TempDir(), declarations, uses.String())
}
