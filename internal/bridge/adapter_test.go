package bridge_test

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"net/netip"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/suite/pithtest"
)

// pence is shown as pounds.
type pence int64

var errOverdrawn = errors.New("overdrawn")

func withPounds() pith.Option {
	return pith.WithType(func(p pence) (float64, error) {
		if p < 0 {
			return 0, errOverdrawn
		}
		return float64(p) / 100, nil
	}, func(pounds float64) (pence, error) {
		if pounds < 0 {
			return 0, errOverdrawn
		}
		return pence(math.Round(pounds * 100)), nil
	})
}

type till struct {
	Total   pence            `json:"total"`
	Tip     *pence           `json:"tip"`
	Lines   []pence          `json:"lines"`
	ByName  map[string]pence `json:"byName"`
	ByPrice map[pence]string `json:"byPrice"`
	Extra   map[string]any   `json:"extra"`
	Any     any              `json:"any"`
}

func (l *till) Plus(more ...pence) pence { return l.Total + more[0] + more[1] }

func newTill() *till {
	return &till{
		Total: 1250, Lines: []pence{300, 50}, ByName: map[string]pence{"tea": 300}, ByPrice: map[pence]string{300: "tea", 50: "bun"},
		Extra: map[string]any{"fee": pence(5)}, Any: new(pence(700)),
	}
}

func TestWithTypeAppliesAtAnyDepth(t *testing.T) {
	for src, want := range map[string]string{
		`total`: "12.5", `total > 100`: "false", `total < 13 && total > 12`: "true", `tip`: "null", `lines[1]`: "0.5",
		`lines.some(l => l > 10)`: "false", `lines.includes(3)`: "true", `lines.toSorted((a, b) => a - b).join()`: "0.5,3",
		`byName.tea`: "3", `byName.tea > 10`: "false", `extra.fee`: "0.05", `extra.fee > 1`: "false", `any`: "7",
		`byPrice[0.5]`: "bun", `byPrice[3]`: "tea", `byPrice[300]`: "undefined", `"0.5" in byPrice`: "true",
		`Object.keys(byPrice).join()`: "0.5,3", `plus(1, 0.25)`: "13.75",
		`JSON.stringify([lines, byName, byPrice, extra])`: `[[3,0.5],{"tea":3},{"0.5":"bun","3":"tea"},{"fee":0.05}]`,
	} {
		pithtest.RuleGives(t, "String("+src+")", newTill(), want, withPounds())
		pithtest.RuleGives(t, "String("+src+")", *newTill(), want, withPounds())
		assert.Equal(t, want, outcomeWith(t, newTill(), "with (x) String("+strings.Replace(src, "plus", "x.plus", 1)+")", withPounds()), src)
		if want == "true" || want == "false" {
			pithtest.RuleGives(t, src, newTill(), want == "true", withPounds())
		}
	}
	pithtest.RuleGives(t, `total * 2`, newTill(), pence(2500), withPounds())
	pithtest.RuleGives(t, `[total, 1]`, newTill(), []pence{1250, 100}, withPounds())
	pithtest.RuleGives(t, `total > limit`, newTill(), true, withPounds(), pith.WithGlobals(map[string]any{"limit": pence(1000)}))
	pithtest.RuleGives(t, `total`, newTill(), 1250)

	seq := slices.Values([]pence{150})
	assert.Equal(t, "1.5", outcomeWith(t, seq, `[...x].join()`, withPounds()))
	assert.Equal(t, "2.5", outcomeWith(t, func(f func(pence) pence) pence { return f(150) }, `x(p => p + 1)`, withPounds()))
	assert.Equal(t, "1,2", outcomeWith(t, func() (pence, *pence) { return 100, new(pence(200)) }, `x().join()`, withPounds()))
}

func TestWithTypeDecodesThroughFrom(t *testing.T) {
	x := newTill()
	rt := pithtest.RuntimeWith(t, map[string]any{"x": x}, withPounds())
	pithtest.EvalOK(t, rt, `x.total += 0.01; x.tip = 2; x.lines.push(9); x.lines.sort(); x.byName.bun = 0.5;
		x.byPrice[1.25] = "jam"; delete x.byPrice[3]; Object.assign(x, JSON.parse(JSON.stringify({...x, extra: null, any: null})))`)
	assert.Equal(t, &till{
		Total: 1251, Tip: new(pence(200)), Lines: []pence{50, 300, 900},
		ByName: map[string]pence{"tea": 300, "bun": 50}, ByPrice: map[pence]string{50: "bun", 125: "jam"},
	}, x)
	assert.Equal(t, pence(150), pithtest.Must(pith.As[pence](pithtest.EvalOK(t, rt, `1.5`))))

	_, err := rt.Eval(`x.lines[0] = -1`)
	require.ErrorIs(t, err, errOverdrawn)
	require.ErrorContains(t, err, "cannot use number -1 as bridge_test.pence: overdrawn")
	require.ErrorContains(t, pithtest.ErrorOf(rt.Eval(`x.total = "1"`)), `total: cannot use string "1" as float64`)
	assert.Equal(t, pence(50), x.Lines[0])
	x.Total = -1
	require.ErrorIs(t, pithtest.ErrorOf(rt.Eval(`x.total`)), errOverdrawn)
	require.ErrorIs(t, pithtest.ErrorOf(pithtest.EvalRule[bool](t, `total > 1`, x, withPounds())), errOverdrawn)

	require.NoError(t, rt.Set("twice", pith.Async(func(p pence) pence { return 2 * p })))
	v, err := rt.Await(context.Background(), pithtest.EvalOK(t, rt, `twice(0.75)`))
	require.NoError(t, err)
	assert.Equal(t, "1.5", v.String())
}

// receipt has an UnmarshalJSON that knows nothing of pounds.
type receipt struct{ Total pence }

func (r *receipt) UnmarshalJSON(text []byte) error {
	type fields receipt
	return json.Unmarshal(text, (*fields)(r))
}

func TestWithTypeComesBeforeJSONMethods(t *testing.T) {
	x := &struct{ Receipt receipt }{}
	assert.Equal(t, "12", outcomeWith(t, x, `x.receipt = JSON.parse('{"Total": 12}'); x.receipt.total`, withPounds()))
	assert.Equal(t, pence(1200), x.Receipt.Total)
	assert.Equal(t, "12", outcomeWith(t, pith.Plain(x), `x.Receipt.Total`, withPounds()))

	text := pith.WithType(func(r receipt) (string, error) { return strconv.Itoa(int(r.Total)), nil }, func(s string) (receipt, error) {
		n, err := strconv.Atoi(s)
		return receipt{pence(n)}, err
	})
	assert.Equal(t, "7", outcomeWith(t, x, `Object.assign(x, JSON.parse('{"Receipt": "7"}')).receipt`, text))
}

type nullableRow struct {
	Banned sql.NullBool
	Coupon sql.NullString
	Credit sql.NullInt64
	Seen   sql.NullTime
	Score  *sql.Null[float64]
	All    []any
	Names  map[sql.NullString]int
	Value  driver.Valuer
}

func TestOneLineMakesSQLNullsValues(t *testing.T) {
	valuer := pith.WithType(driver.Valuer.Value, nil)
	row := &nullableRow{
		Banned: sql.NullBool{Valid: true}, Credit: sql.NullInt64{Int64: 1 << 60, Valid: true},
		Seen:  sql.NullTime{Time: time.Unix(1, 0), Valid: true},
		All:   []any{sql.NullInt16{}, &sql.NullByte{Byte: 7, Valid: true}, (*sql.NullString)(nil)},
		Names: map[sql.NullString]int{{String: "a", Valid: true}: 1}, Value: sql.NullFloat64{Float64: 2, Valid: true},
	}
	for _, src := range []string{
		`!banned`, `coupon === null`, `credit > 100`, `seen.getTime() === 1000`, `score === null`,
		`all[0] === null && all[1] === 7 && all[2] === null`, `names.a === 1 && !("b" in names)`, `value === 2`,
	} {
		pithtest.RuleGives(t, src, row, true, valuer)
	}
	assert.JSONEq(t, `{"Banned":false,"Coupon":null,"Credit":1152921504606846976,"Seen":"1970-01-01T00:00:01.000Z","Score":null,
		"All":[null,7,null],"Names":{"a":1},"Value":2}`, outcomeWith(t, row, `JSON.stringify(x)`, valuer))
	assert.Contains(t, outcomeWith(t, row, `x.coupon = "a"`, valuer), "WithType for driver.Valuer converts only to script")
	assert.Contains(t, outcomeWith(t, row, `x.seen.setTime(0)`, valuer), "read-only")

	text := pith.WithType(func(s sql.NullString) (*string, error) {
		if !s.Valid {
			return nil, nil
		}
		return new(strings.ToUpper(s.String)), nil
	}, func(s *string) (sql.NullString, error) {
		if s == nil {
			return sql.NullString{}, nil
		}
		return sql.NullString{String: *s, Valid: true}, nil
	})
	for _, opts := range [][]pith.Option{{valuer, text}, {text, valuer}} {
		assert.Equal(t, "A,false", outcomeWith(t, row, `x.coupon = "a"; [x.coupon, x.banned].join()`, opts...))
		assert.Equal(t, "true", outcomeWith(t, row, `x.coupon = null; x.coupon === null`, opts...))
	}
}

func TestWithTypeOnAnInterfaceDecodesWhatFits(t *testing.T) {
	addresses := pith.WithType(func(s fmt.Stringer) (string, error) { return "<" + s.String() + ">", nil },
		func(s string) (fmt.Stringer, error) { return netip.ParseAddr(s) })
	x := &struct {
		Addr    netip.Addr
		Pointer *netip.Addr
		Any     fmt.Stringer
		URL     url.URL
	}{URL: url.URL{Host: "h"}}
	assert.Equal(t, "<::1>,<::2>,<::3>,<//h>", outcomeWith(t, x, `x.addr = "::1"; x.pointer = "::2"; x.any = "::3"; Object.values(x).join()`, addresses))
	assert.Contains(t, outcomeWith(t, x, `x.url = "::1"`, addresses), "made a netip.Addr of it")

	oneWay := pith.WithType(func(s fmt.Stringer) (string, error) { return s.String(), nil }, nil)
	assert.Equal(t, "::4", outcomeWith(t, x, `x.addr = "::4"; x.addr`, oneWay), "UnmarshalText still serves")
}

type sealed struct{ amount int }

func (sealed) Secret() string { return "s" }

type sealedView struct {
	Amount int `json:"amount"`
}

func TestWithTypeShowsObjects(t *testing.T) {
	calls := 0
	view := pith.WithType(func(s *sealed) (sealedView, error) { calls++; return sealedView{s.amount}, nil },
		func(v sealedView) (*sealed, error) { return &sealed{v.Amount}, nil })
	type embeds struct{ sealed }
	x := &struct {
		A, B  sealed
		P     *sealed
		Keyed map[sealed]int
		Outer embeds
	}{A: sealed{1}, Keyed: map[sealed]int{{1}: 5}}
	assert.Equal(t, "1,2,5", outcomeWith(t, x, `x.b = x.a; x.p = {amount: 2}; [x.b.amount, x.p.amount, x.keyed.get({amount: 1})].join()`, view))
	assert.Contains(t, outcomeWith(t, x, `x.a.amount = 3`, view), "read-only")
	assert.Equal(t, "undefined", outcomeWith(t, x, `typeof x.outer.secret`, view))

	calls = 0
	pithtest.RuleGives(t, `amount > 1 && amount < 3`, &sealed{2}, true, view)
	assert.Equal(t, 1, calls, "the env is converted once")
	pithtest.RuleGives(t, `amount`, sealed{2}, 2, view)
	pithtest.RuleFails[int](t, `amount`, (*sealed)(nil), "env", view)
	pithtest.RuleGives(t, `n`, sealed{2}, 2, pith.WithType(func(s sealed) (map[string]int, error) { return map[string]int{"n": s.amount}, nil }, nil))
}

func TestCheckerSeesWhatWithTypeShows(t *testing.T) {
	view := pith.WithType(func(s sealed) (sealedView, error) { return sealedView{s.amount}, nil }, nil)
	type env struct {
		Money sealed
		List  []*sealed
		Total pence
	}
	for src, want := range map[string]string{
		`money.amont > 1`: `did you mean "amount"`, `list.some(m => m.amont)`: `did you mean "amount"`,
		`money.secret() === "s"`: "secret", `total === "1"`: "number",
	} {
		require.ErrorContains(t, pithtest.ErrorOf(pith.CompileExpr[env, bool](src, view, withPounds())), want, src)
	}
	require.ErrorContains(t, pithtest.ErrorOf(pith.CompileExpr[sealed, bool](`amont > 1`, view)), `did you mean "amount"`)
	require.Error(t, pithtest.ErrorOf(pith.CompileExpr[env, pence](`"1"`, withPounds())))
	asText := pith.WithType(func(s fmt.Stringer) (string, error) { return s.String(), nil }, nil)
	require.ErrorContains(t, pithtest.ErrorOf(pith.CompileExpr[struct{ A, B netip.Addr }, bool](`a < b`, asText)), "netip.Addr")
	require.ErrorContains(t, pithtest.ErrorOf(pith.CompileExpr[pence, bool](`true`, withPounds())), "env must be")
}

func TestTypeThatShowsAsItselfIsLeftOut(t *testing.T) {
	opts := []pith.Option{
		pith.WithType(func(s fmt.Stringer) (string, error) { return s.String(), nil }, nil),
		pith.WithType(func(a netip.Addr) (netip.Addr, error) { return a, nil }, nil),
	}
	x := &struct{ A, B, C netip.Addr }{A: netip.MustParseAddr("10.0.0.9")}
	assert.Equal(t, "true,true", outcomeWith(t, x, `x.b = "10.0.0.10"; x.c = x.b; [x.a < x.c, x.a.is4()].join()`, opts...))
}

func TestWithTypeOnPredeclaredTypes(t *testing.T) {
	digits := pith.WithType(func(i int64) (string, error) { return strconv.FormatInt(i, 10), nil },
		func(s string) (int64, error) { return strconv.ParseInt(s, 10, 64) })
	env := map[string]any{"id": int64(7), "inner": map[string]any{"id": int64(8)}}
	pithtest.RuleGives(t, `id === "7" && inner.id === "8"`, env, true, digits)
	assert.Equal(t, "string", outcomeWith(t, func(i int64) int64 { return i + 1 }, `typeof x("1")`, digits))

	upper := pith.WithType(func(s string) (string, error) { return strings.ToUpper(s), nil }, nil)
	assert.Equal(t, "A", outcomeWith(t, "a", `x`, upper))
	pithtest.RuleGives(t, `name === "A"`, struct{ Name string }{"a"}, true, upper)
}

func TestAdaptersThatLeadToThemselvesEnd(t *testing.T) {
	same := pith.WithType(func(v driver.Valuer) (any, error) { return v, nil }, nil)
	assert.Equal(t, "a", outcomeWith(t, sql.NullString{String: "a"}, `x.string`, same))

	type ping int
	type pong int
	circle := []pith.Option{
		pith.WithType(func(p ping) (pong, error) { return pong(p), nil }, func(p pong) (ping, error) { return ping(p), nil }),
		pith.WithType(func(p pong) (ping, error) { return ping(p), nil }, func(p ping) (pong, error) { return pong(p), nil }),
	}
	x := &struct{ P ping }{}
	assert.Contains(t, outcomeWith(t, x, `x.p`, circle...), "in a circle")
	assert.Contains(t, outcomeWith(t, x, `x.p = 1`, circle...), "in a circle")
	assert.Panics(t, func() { pith.WithType[int, int](nil, nil) })
}

func scaledBy(factor float64) pith.Option {
	return pith.WithType(func(p pence) (float64, error) { return float64(p) * factor, nil }, nil)
}

func TestRulesThatShareARealmKeepTheirOwnAdapters(t *testing.T) {
	var wg sync.WaitGroup
	for factor := range 4 {
		wg.Go(func() {
			for range 50 {
				pithtest.RuleGives(t, `lines[0] + total`, newTill(), 1550*factor, scaledBy(float64(factor)))
			}
		})
	}
	wg.Wait()
}

func TestWithTypeBuiltAnewLeaksNothing(t *testing.T) {
	use := func(n int) int64 {
		for i := range n {
			rt := pith.New(scaledBy(float64(i)))
			require.NoError(t, rt.Set("x", newTill()))
			pithtest.EvalOK(t, rt, `x.total`)
		}
		return pithtest.LiveHeap()
	}
	before := use(10)
	assert.Less(t, use(1000)-before, int64(1<<20))

	// Pools of realms are keyed by the dialect, as plans are.
	dialect := func(factor int) host.Dialect {
		var c host.Config
		c.Adapters = c.Adapters.With(bridge.Adapt(func(p pence) (int, error) { return int(p) * factor, nil }, nil))
		return c.Dialect()
	}
	assert.Same(t, dialect(1).Adapted, dialect(2).Adapted)
}

func TestAdaptedValuesThatScriptMadeCountWhileItHoldsThem(t *testing.T) {
	type boxed struct{ items []int }
	unboxed := pith.WithType(func(b boxed) ([]int, error) { return b.items, nil }, func(items []int) (boxed, error) { return boxed{items}, nil })
	type holder struct{ Box boxed }
	globals := map[string]any{"echo": func(b boxed) boxed { return b }, "hold": func(h *holder) *holder { return h }}
	for _, src := range []string{`echo(items)`, `hold({box: items})`, `hold({box: items}).box`} {
		rt := pithtest.RuntimeWith(t, globals, unboxed, pith.WithMemoryLimit(2<<20))
		_, err := rt.Eval(`const kept = [], items = Array(5000).fill(1); for (let i = 0; i < 200; i++) kept.push(` + src + `)`)
		require.ErrorIs(t, err, pith.ErrMemoryLimit, src)
	}
}
