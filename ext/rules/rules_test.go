package rules_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/big"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/Masterminds/semver/v3"
	"github.com/cockroachdb/apd/v3"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/rules"
)

// cents has the methods by which a shopspring decimal is known.
type cents struct {
	n        int64
	exponent int32
}

func (c cents) Coefficient() *big.Int { return big.NewInt(c.n) }
func (c cents) Exponent() int32       { return c.exponent }

type (
	level   int
	hidden  struct{ n int }
	address struct {
		City   string `json:"city"`
		Zip    int
		Secret string `json:"-"`
	}
	event struct {
		*address
		At   time.Time       `json:"at"`
		From net.IP          `json:"from"`
		Cost cents           `json:"cost"`
		Raw  json.RawMessage `json:"raw"`
	}
	ring struct{ Left, Right *ring }
)

func newRing() *ring {
	a, b := new(ring), new(ring)
	*a, *b = ring{b, b}, ring{a, a}
	return a
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func newEnv() map[string]any {
	moment := time.Date(2026, 3, 4, 5, 6, 7, 0, time.UTC)
	_, network, _ := net.ParseCIDR("10.0.0.0/8")
	return map[string]any{
		"addr": netip.MustParseAddr("10.1.2.3"), "mapped": netip.MustParseAddr("::ffff:10.1.2.3"), "ip": net.ParseIP("10.1.2.3"),
		"noAddr": netip.Addr{}, "tcp": &net.TCPAddr{IP: net.ParseIP("10.1.2.3"), Port: 80}, "network": network,
		"prefixes": []netip.Prefix{netip.MustParsePrefix("192.168.0.0/16"), netip.MustParsePrefix("10.0.0.0/8")},
		"price":    cents{10010, -2}, "vast": cents{1, math.MaxInt32}, "apd": apd.New(1001, -1), "id": int64(math.MaxInt64),
		"rat": big.NewRat(1001, 10), "third": big.NewRat(1, 3), "float": big.NewFloat(100.1), "digits": json.Number("100.1"),
		"release": semver.MustParse("v1.10.0"), "timeout": 90 * time.Second, "url": must(url.Parse("https://a.example/b")),
		"at": moment, "atTokyo": moment.In(time.FixedZone("", 9*3600)), "later": moment.Add(1),
		"labels": map[string]string{"a": "1", "b": "2"}, "noLabels": map[string]string(nil), "header": http.Header{"A": {"b"}},
		"codes": map[int]level{404: 2}, "ports": []uint16{80, 443}, "scores": []float32{0.1}, "waits": []time.Duration{time.Second},
		"home": address{"Oslo", 1, "x"}, "home2": &address{"Oslo", 1, "y"}, "away": address{"Oslo", 2, "x"},
		"event":  event{&address{City: "Oslo"}, moment, net.IP{10, 1, 2, 3}, cents{10, -1}, json.RawMessage(`{"a": 1, "b": 2}`)},
		"event2": event{&address{City: "Oslo"}, moment.Local(), net.ParseIP("10.1.2.3"), cents{100, -2}, json.RawMessage(`{"b":2.0,"a":1}`)},
		"one":    hidden{1}, "two": hidden{2}, "ring": newRing(), "ring2": newRing(), "errs": []error{errors.New("no")},
	}
}

// outcomes runs src as a rule and in a Runtime.
func outcomes(t *testing.T, src string) (results [2]any, errs [2]error) {
	rule, err := pith.CompileExpr[map[string]any, any](src, rules.Enable())
	if errs[0] = err; err == nil {
		results[0], errs[0] = rule.Eval(t.Context(), newEnv())
	}
	v, err := pith.New(rules.Enable(), pith.WithGlobals(newEnv())).Eval("(" + src + ")")
	if errs[1] = err; err == nil {
		results[1], errs[1] = v.Export()
	}
	return results, errs
}

// check takes lines of "source → JSON", or of "source ✗ part of an error".
func check(t *testing.T, table string) {
	t.Helper()
	for line := range strings.Lines(strings.TrimSpace(table)) {
		line = strings.TrimSpace(strings.ReplaceAll(line, "´", "`"))
		src, want, succeeds := strings.Cut(line, " → ")
		if !succeeds {
			src, want, _ = strings.Cut(line, " ✗ ")
		}
		require.NotEmpty(t, want, line)
		results, errs := outcomes(t, src)
		for i, err := range errs {
			if !succeeds {
				assert.Regexp(t, want, fmt.Sprint(err), src)
			} else if assert.NoError(t, err, src) {
				assert.JSONEq(t, want, string(must(json.Marshal(results[i]))), src)
			}
		}
	}
}

func TestEqual(t *testing.T) {
	check(t, `
		[equal(1, 1), equal("a", "a"), equal(null, undefined), equal(NaN, NaN), equal(5n, 5), equal(id, 9223372036854775807n)] → [true, true, true, true, true, true]
		[equal(1, "1"), equal(0, false), equal(null, ""), equal([], {}), equal(id, 2 ** 63), equal(1n, Infinity)] → [false, false, false, false, false, false]
		[equal(labels, {b: "2", a: "1"}), equal(labels, new Map([["a", "1"], ["b", "2"]])), equal(noLabels, {})] → [true, true, true]
		[equal(labels, {a: "1"}), equal(labels, {a: "1", c: "2"}), equal({a: null}, {b: null})] → [false, false, false]
		[equal(header, {A: ["b"]}), equal(codes, {404: 2}), equal(ports, [80, 443]), equal(scores, [0.1]), equal(waits, [1000])] → [true, true, true, true, true]
		[equal(ports, [443, 80]), equal([1, 2], [2, 1]), equal([1], [1, 1]), equal(new Set([1, 2]), new Set([1, 3]))] → [false, false, false, false]
		equal(new Set([1, 2, 3]), new Set([3, 1, 2])) → true
		[equal(at, atTokyo), equal([at], [new Date("2026-03-04T05:06:07Z")]), equal(at, "2026-03-04T14:06:07+09:00"), equal(at, later)] → [true, true, true, false]
		[equal(addr, mapped), equal(addr, ip), equal("10.1.2.3", mapped), equal(addr, "10.1.2.4"), equal(addr, 1)] → [true, true, true, false, false]
		[price, rat, float, digits, "100.10", decimal("100.1")].map(x => equal(x, apd)) → [true, true, true, true, true, true]
		[equal(price, 100.1), equal(price, 100), equal(price, "text"), equal(third, third)] → [true, false, false, true]
		[equal(semver("1.10"), semver("v1.10.0")), equal(release, "1.10.0"), equal(semver("1.10.0"), "v1.10"), equal(release, "1.1.0")] → [true, true, true, false]
		[equal(home, home2), equal(home, {city: "Oslo", zip: 1}), equal({city: "Oslo", Zip: 1}, home), equal(home, away), equal(home, {city: "Oslo"})] → [true, true, true, false, false]
		[equal(event, event2), equal(event, {...event2}), equal(event, {...event2, from: "10.1.2.4"})] → [true, true, false]
		[equal(url, url), equal(url, "https://a.example/b"), equal(errs, errs), equal(ring, ring2)] → [true, true, true, true]
		(() => { const a = [], b = []; a.push(a, a); b.push(b, b); return equal(a, b) })() → true
		(d => [d, "2026-03-04", "20260304", d.add({days: 1}), "soon", 1, d.toPlainDateTime(), null].map(x => equal(x, d)))(Temporal.PlainDate.from("2026-03-04")) → [true, true, true, false, false, false, false, false]
		equal({at: [Temporal.PlainTime.from("09:00"), Temporal.Duration.from("P1M")]}, {at: [new Temporal.PlainTime(9), "P1M"]}) → true
		[equal(Temporal.Duration.from("P1M"), Temporal.Duration.from("P30D")), equal(Temporal.PlainMonthDay.from("02-29"), "--02-29")] → [false, true]
		equal(at, Temporal.PlainDate.from("2026-03-04")) ✗ has no time zone
		equal(null) ✗ takes 2 arguments
		equal(one, two) ✗ cannot compare a rules_test.hidden, whose fields are hidden
		equal([() => 1], [1]) ✗ cannot compare a function
		equal(/a/, /b/) ✗ cannot compare a value that is not plain data`)
}

func TestDuration(t *testing.T) {
	check(t, `
		[duration("1.5s"), duration("1h30m"), duration("-250us"), duration(timeout)] → [1500, 5400000, -0.25, 90000]
		timeout > duration("1m") → true
		duration("5 minutes") ✗ "1h30m"
		duration("") ✗ "1h30m"
		duration(null) ✗ time.Duration`)
}

func TestDecimal(t *testing.T) {
	check(t, `
		decimal(price).plus("0.2").equals("100.3") → true
		[price, apd, rat, float, digits, "+100.10", 1001e-1].map(x => decimal(x).toString()) → ["100.1", "100.1", "100.1", "100.1", "100.1", "100.1", "100.1"]
		[decimal(0.1).plus(0.2), decimal(id).plus(1n), decimal("1e3").minus(1000), decimal("-0"), decimal("19.99").times(3)] → ["0.3", "9223372036854775808", "0", "0", "59.97"]
		[decimal(1).dividedBy(8), decimal(2).dividedBy(3)] → ["0.125", "0.6666666666666666666666666666666667"]
		[decimal("2.675").round(2), decimal(-2.5).round(), decimal(2.5).round(0, "halfEven"), decimal("0.0001").round(2, "ceil"), decimal(1250).round(-2)] → ["2.68", "-3", "2", "0.01", "1300"]
		[decimal(5).toFixed(2), decimal("-0.001").toFixed(2), decimal("1.005").toFixed(2), decimal(1e21).toFixed(0)] → ["5.00", "0.00", "1.01", "1000000000000000000000"]
		[decimal(price).compare("9.2"), decimal(1).compare(1n), decimal(-1).compare(0), decimal("1.5").toNumber()] → [1, 0, -1, 1.5]
		[decimal("100.1") > decimal("9.2"), decimal("1.00000000000000000001") < decimal("1.00000000000000000002"), decimal("1.0") >= decimal(1)] → [true, true, true]
		[decimal(price) > 100, decimal("100.00000000000000001") > 100, decimal("99.99999999999999999") < 100, decimal("1e-400") > 0] → [true, true, true, true]
		[´${decimal(price)} kr´, JSON.stringify({a: decimal(price)})] → ["100.1 kr", "{\"a\":\"100.1\"}"]
		Object(decimal(price)) + 5 ✗ write a.plus
		decimal("1,000.5") ✗ "1,000.5" is not a number
		decimal("") ✗ is not a number
		decimal("NaN") ✗ is not a number
		decimal(".-5") ✗ is not a number
		decimal(0 / 0) ✗ NaN is not a finite number
		decimal(null) ✗ not null or undefined
		decimal(at) ✗ not a Date
		decimal(third) ✗ 1/3 has no exact decimal
		decimal(0).dividedBy(0) ✗ division by zero
		decimal(1).dividedBy("0.0") ✗ division by zero
		decimal(1).round(1.5) ✗ not an integer
		decimal(1).round(1, "up") ✗ "up" is not a way to round
		decimal(vast) ✗ more than 1000 digits
		decimal("1e999999999999") ✗ more than 1000 digits
		decimal(1n << 100000n) ✗ more than 1000 digits
		decimal("1e999").plus("1e-999") ✗ more than 1000 digits
		decimal(1).toFixed(5000) ✗ more than 1000 digits`)
}

func TestSemver(t *testing.T) {
	check(t, `
		["1.10.0", "v1.9", release, "2.0.0", "1.8.9", "1.10.0-rc.1"].map(v => semver(v).satisfies(">=1.9.0 <2")) → [true, true, true, false, false, false]
		["^1.2", "~1.2 || 1.10.x", "1.2 - 1.9", ">=1.10.0-0"].map(r => semver(release).satisfies(r)) → [true, true, false, true]
		[semver("1.10.0").compare("1.9.0"), semver("1.0.0-rc.2").compare(semver("1.0.0-rc.10")), semver("1.0.0+a").equals("1.0.0+b")] → [1, -1, true]
		[semver("1.10.0") > semver("1.9.0"), semver("1.0.0-a") >= semver("1.0.0")] → [true, false]
		[semver("v1.2.3-rc.1")].flatMap(v => [v.major, v.minor, v.patch, v.prerelease, ´${v}´]) → [1, 2, 3, "rc.1", "1.2.3-rc.1"]
		semver("1.10.0") > "1.9.0" ✗ semver\(|version|Version
		semver("latest") ✗ "latest" is not a version
		semver("") ✗ is not a version
		semver("1.0.0-" + "a".repeat(300)) ✗ is not a version
		semver(1.10) ✗ must be text
		semver("1.0.0").satisfies("newer than 1") ✗ is not a range
		semver("1.0.0").satisfies("") ✗ is not a range`)
}

func TestInCIDR(t *testing.T) {
	check(t, `
		[addr, mapped, ip, tcp, "10.1.2.3", "10.1.2.3:443", "11.0.0.1", "::1"].map(a => inCIDR(a, "10.0.0.0/8")) → [true, true, true, true, true, true, false, false]
		[network, prefixes, prefixes[1], "10.1.2.3", "10.9.9.9/8", "::ffff:10.0.0.0/104", ["::/0"], []].map(n => inCIDR(addr, n)) → [true, true, true, true, true, true, false, false]
		[inCIDR("fe80::1%eth0", "fe80::/10"), inCIDR("[fd00::1]:80", "fd00::/8")] → [true, true]
		inCIDR("10.0.0.0/8", addr) ✗ is not an IP address; write inCIDR\(address
		inCIDR(noAddr, "10.0.0.0/8") ✗ is not an IP address
		inCIDR("010.0.0.1", "10.0.0.0/8") ✗ is not an IP address
		inCIDR(addr, "::/0", "10.0.0.0/8") ✗ in a list
		inCIDR(null, "10.0.0.0/8") ✗ not null or undefined
		inCIDR(addr, "10.0.0.0/33") ✗ "10.0.0.0/33" is not a network
		inCIDR(addr, ["10.0.0.0/8", "10.0.0/8"]) ✗ "10.0.0/8" is not a network`)
}

func TestGlob(t *testing.T) {
	check(t, `
		["/api/v2/pay", "/api//pay", "/api/a/b/pay", "/api/v2/pay/", "/API/v2/pay"].map(p => glob("/api/*/pay", p)) → [true, true, false, false, false]
		["/api/pay", "/api/a/b/pay", "/api/repay"].map(p => glob("/api/**/pay", p)) → [true, true, false]
		[glob("/a/**", "/a/b/c"), glob("**.go", "a/b.go"), glob("**/*.go", "b.go"), glob("*.{js,t{s,sx}}", "a.tsx"), glob("", "")] → [true, true, true, true, true]
		[glob("?", "😀"), glob("*??", "é"), glob("[!a-c]", "é"), glob("[]-]", "-"), glob("\\*", "a"), glob("a,b}", "a,b}")] → [true, false, true, true, false, true]
		glob("*a".repeat(50) + "b", "a".repeat(1000)) → false
		glob("x[a", "y") ✗ has no \] for a \[
		glob("x{a,b", "y") ✗ has no } for a {
		glob("[z-a]", "y") ✗ runs backwards
		glob("x\\", "y") ✗ ends too early
		glob("{".repeat(100), "") ✗ nested too deeply
		glob("*", null) ✗ string`)
}

// The numbers come from another implementation of the formula in the docs.
func TestBucketNeverChanges(t *testing.T) {
	check(t, `
		[42, 42n, "42", "user-1"].map(key => bucket(key, "new-checkout")) → [0, 0, 0, 48]
		[bucket(42, "other"), bucket("ü", "é"), bucket(id, "x"), bucket(-7, "x")] → [26, 38, 62, 32]
		[bucket(addr, "x") === bucket("10.1.2.3", "x"), bucket(-0, "x") === bucket(0, "x")] → [true, true]
		Array.from({length: 2000}, (_, i) => bucket(i, "x")).reduce((seen, n) => seen.add(n), new Set).size → 100
		bucket(undefined, "x") ✗ not null or undefined
		bucket(1.5, "x") ✗ an exact integer, not 1.5
		bucket(2 ** 60, "x") ✗ an exact integer
		bucket(at, "x") ✗ not a Date
		bucket(home, "x") ✗ not a rules_test.address
		bucket(42) ✗ argument`)
}

func TestHelpersObeyTheLimits(t *testing.T) {
	for _, call := range []string{
		`equal(wide, wide)`, `glob("*a".repeat(1e4), long)`, `glob("{**,**}".repeat(1e3), long)`, `bucket(long.repeat(40), "x")`,
		`inCIDR("::1", Array(5e4).fill("::/0"))`,
		`Array(500).fill().map(() => decimal("9".repeat(999)).dividedBy(7))`,
		`Array(500).fill().map(() => semver("1.0.0").satisfies(">0 ".repeat(100)))`,
	} {
		rt := pith.New(rules.Enable(), pith.WithStepLimit(200_000))
		_, err := rt.Eval(`var long = "a".repeat(1e5), wide = []; for (let i = 0; i < 25; i++) wide = [wide, wide]`)
		require.NoError(t, err)
		_, err = rt.Eval(call)
		assert.ErrorIs(t, err, pith.ErrStepLimit, call)
	}
	for _, src := range []string{`glob("**", "a".repeat(5e5))`, `const all = []; for (;;) all.push(decimal("9".repeat(999)))`} {
		_, err := pith.New(rules.Enable(), pith.WithMemoryLimit(2<<20)).Eval(src)
		assert.ErrorIs(t, err, pith.ErrMemoryLimit, src)
	}
}

func TestADecimalAsAResult(t *testing.T) {
	rat, err := must(pith.CompileExpr[map[string]any, *big.Rat](`decimal(price).times(2)`, rules.Enable())).Eval(t.Context(), newEnv())
	require.NoError(t, err)
	assert.Equal(t, "1001/5", rat.String())
}
