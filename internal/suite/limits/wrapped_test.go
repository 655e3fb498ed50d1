//go:build linux

package limits

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"iter"
	"maps"
	"math/big"
	"net"
	"net/netip"
	"reflect"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
)

var (
	wrappedSize = flag.Int("wrapped.size", 0, "sweep every hostile script over Go values of this many elements, and time them; try 500000")
	wrappedOnly = flag.String("wrapped.script", "", "sweep only the hostile scripts that contain this text")
)

// maxLateness is the processor time that a script may take after its deadline.
const maxLateness = 100 * time.Millisecond

// processorTime is that of this thread, which leaves out the collector's own, or that of the process.
func processorTime(who int) time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(who, &usage) // it fails only for bad arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// stopwatch is a context that goes by processor time, and so means the same on
// a busy machine. The longest wait between two looks at it is how late a script could be
// for any deadline, so it ends only when script has finished a lap, or at the latest time.
// The earliest time does not hold for a script that only throws, or whose work is done
// by another goroutine: for that there is a time by the whole process.
type stopwatch struct {
	context.Context
	Laps, Successes          int
	earliest, latest         time.Duration
	lastLook, longestBetween time.Duration
	enoughForProcess         time.Duration
	lookedAt                 time.Time
	ended                    bool
}

func (s *stopwatch) Err() error {
	if s.ended {
		return context.DeadlineExceeded
	}
	// The engine looks after each host function. A system call for each was a fifth of the
	// sweep's time, and to skip some can only make a wait seem longer.
	if time.Since(s.lookedAt) < 100*time.Microsecond {
		return nil
	}
	s.look()
	onlyThrows := s.Laps >= 20 && s.Successes == 0
	s.ended = s.lastLook >= s.latest || onlyThrows ||
		s.Laps > 0 && (s.lastLook >= s.earliest || processorTime(syscall.RUSAGE_SELF) >= s.enoughForProcess)
	return nil
}

func (s *stopwatch) look() {
	now := processorTime(syscall.RUSAGE_THREAD)
	s.lastLook, s.longestBetween, s.lookedAt = now, max(s.longestBetween, now-s.lastLook), time.Now()
}

type (
	row struct {
		ID   int
		Name string
		Tags []string
	}
	cellKey  struct{ Row, Column int }
	textKey  struct{ n int }
	table    map[string]int
	longText string
)

func (k textKey) MarshalText() ([]byte, error) { return strconv.AppendInt(nil, int64(k.n), 10), nil }

func (t table) Get(name string) (any, bool, error) { n, ok := t[name]; return n, ok, nil }
func (t table) Keys() []string                     { return slices.Collect(maps.Keys(t)) }

func (t longText) ToPrimitive(pith.Hint) (any, error) { return string(t), nil }

func listOf[T any](n int, element func(int) T) []T {
	list := make([]T, n)
	for i := range list {
		list[i] = element(i)
	}
	return list
}

func mapOf[K comparable, V any](n int, key func(int) K, element func(int) V) map[K]V {
	m := make(map[K]V, n)
	for i := range n {
		m[key(i)] = element(i)
	}
	return m
}

// holder puts v in a field, where script may read it again and again, and replace it.
func holder[T any](v T) any { return &struct{ V T }{v} }

// wrappedKinds make a value of each kind that the bridge has, with n elements or 40n bytes.
func wrappedKinds() map[string]func(n int) any {
	shuffled := func(i int) int { return int(uint32(i) * 2654435761 >> 1) }
	name := func(i int) string { return "k" + strconv.Itoa(shuffled(i)) }
	boxed := func(i int) any { return shuffled(i) }
	newRow := func(i int) row { return row{shuffled(i), name(i), nil} }
	text := func(n int) string { return strings.Repeat("text, é. ", 4*n) }
	return map[string]func(n int) any{
		"string":      func(n int) any { return holder(strings.Repeat("plain text", 4*n)) },
		"wide string": func(n int) any { return holder(text(n)) },
		"bytes":       func(n int) any { return holder(make([]byte, 40*n)) },
		"base64": func(n int) any {
			return &struct {
				V []byte `pith:",base64"`
			}{make([]byte, 20*n)}
		},
		"raw JSON":     func(n int) any { return holder(json.RawMessage("[" + strings.Repeat(`{"a":1},`, n/5) + "0]")) },
		"json.Number":  func(n int) any { return holder(json.Number(strings.Repeat("7", n/2))) },
		"big.Int":      func(n int) any { return holder(new(big.Int).Lsh(big.NewInt(1), uint(min(2*n, 1e6)))) },
		"error":        func(n int) any { return holder(errors.New(text(n))) },
		"time":         func(n int) any { return holder(listOf(n, func(i int) time.Time { return time.Unix(int64(i), 0) })) },
		"text":         func(n int) any { return holder(listOf(n, func(i int) net.IP { return net.IPv4(10, 0, 0, byte(i)) })) },
		"numbers":      func(n int) any { return holder(listOf(n, shuffled)) },
		"strings":      func(n int) any { return holder(listOf(n, name)) },
		"interfaces":   func(n int) any { return holder(listOf(n, boxed)) },
		"structs":      func(n int) any { return holder(listOf(n, newRow)) },
		"pointers":     func(n int) any { return holder(listOf(n, func(i int) *row { return new(newRow(i)) })) },
		"array":        func(int) any { return holder([1 << 14]int{}) },
		"large values": func(n int) any { return holder(mapOf(1+n/5e3, name, func(int) (a [1 << 13]int) { return a })) },
		"struct":       func(n int) any { return holder(row{1, text(n), listOf(n, name)}) },
		"interface":    func(n int) any { return holder[any](mapOf(n, name, boxed)) },
		"map":          func(n int) any { return holder(mapOf(n, name, newRow)) },
		"integer keys": func(n int) any { return holder(mapOf(n, shuffled, name)) },
		"long keys": func(n int) any {
			return holder(mapOf(100, func(i int) string { return strings.Repeat("k", n/3) + name(i) }, shuffled))
		},
		"text keys": func(n int) any { return holder(mapOf(n, func(i int) textKey { return textKey{i} }, shuffled)) },
		"address keys": func(n int) any {
			return holder(mapOf(n, func(i int) netip.Addr { return netip.AddrFrom4([4]byte{10, byte(i >> 16), byte(i >> 8), byte(i)}) }, shuffled))
		},
		"any keys":    func(n int) any { return holder(mapOf(n, boxed, boxed)) },
		"struct keys": func(n int) any { return holder(mapOf(n, func(i int) cellKey { return cellKey{i % 7, i} }, name)) },
		// Its own Keys is the host's time, so it is small.
		"Dynamic":   func(n int) any { return holder(table(mapOf(n/5, name, shuffled))) },
		"Primitive": func(n int) any { return holder(longText(text(n))) },
		"func":      func(int) any { return holder(func(v ...any) any { return v }) },
		"sequence": func(int) any {
			return holder(iter.Seq[*row](func(yield func(*row) bool) {
				for i := 0; yield(new(newRow(i))); i++ {
				}
			}))
		},
		"channel": func(n int) any {
			c := make(chan row, n)
			for i := range n {
				c <- newRow(i)
			}
			close(c)
			return holder((<-chan row)(c))
		},
	}
}

// wrappedScripts are each repeated until the deadline. x.v is the Go value, and s and w are long strings.
var wrappedScripts = []string{
	`x.v`, `x.v[0], x.v.length, x.v.missing`, `x.v[s]`, `x.v[w]`, `s in x.v`, `x.v[s] = 1`, `x.v[w] = w`, `delete x.v[s]`, `x[s] = 1`, `x.v.nmae = 1`, //nolint:misspell // the typo is the input
	`Object.keys(x.v)`, `Object.values(x.v)`, `for (const k in x.v) break`, `({...x.v})`, `[...x.v]`, `x.v[Symbol.iterator]().next()`,
	`for await (const e of x.v);`, `JSON.stringify(x)`, `structuredClone(x)`, `console.log(x.v)`, `String(x.v)`, `+x.v`, `throw x.v`,
	`x.v.get(s)`, `x.v.set(s, s), x.v.delete(s)`, `x.v.keys().next()`, `x.v.forEach(isNaN)`, `x.v.clear()`, `x.v.set(n++, w)`,
	`x.v.sort()`, `x.v.reverse()`, `x.v.push(x.v[0])`, `x.v.unshift(x.v.pop())`, `x.v.push(x.v.shift())`, `x.v.fill(x.v[0])`, `x.v.indexOf(s)`,
	`held.length || x.v.some((e, i) => held.push(e) > 1e5), x.v.splice(-2, 1), x.v.splice(-2, 0, held[0])`,
	`x.v.length = 0, x.v.length = 1e6`, `x.v.length += 1e5`, `x.v.copyWithin(1, 0)`, `x.v.slice()`,
	`x.v = x.v`, `x.v = s`, `x.v = w`, `x.v = endless()`, `x.v = many`, `x.v = new Array(1e6)`, `x.v = new Uint8Array(2e7)`, `x.v = record`,
	`x.v(s, w)`, `held.push(x.v(many))`, `x.v(...many)`, `held.push(x.v)`, `out.v = x.v`, `out.v = {...x}`, `echo(x.v)`, `held.push(echo([x.v]))`,
	`await later(x.v)`, `plain(x)`,
}

// writesInside matches the scripts after which a value has to be made again.
var writesInside = regexp.MustCompile(`x\.v\S+ \+?= |delete |x\.v\.(set|clear|sort|reverse|push|unshift|fill|splice|copyWithin)\(`)

func TestHostileScriptsOnGoValues(t *testing.T) {
	n, allowed, stride := *wrappedSize, 20*time.Millisecond, 1
	if n == 0 { // a sample, whose lateness is not judged
		n, allowed, stride = 2000, time.Millisecond/4, 11
		if slowBuild() {
			stride = 47
		}
	}
	kinds, turn := wrappedKinds(), 0
	for _, kind := range slices.Sorted(maps.Keys(kinds)) {
		t.Run(kind, func(t *testing.T) {
			var worst time.Duration
			var worstScript string
			var x any
			for _, readOnly := range []bool{true, false} {
				for _, src := range wrappedScripts {
					if turn++; turn%stride != 0 || !strings.Contains(src, *wrappedOnly) {
						continue
					}
					if x == nil {
						x = kinds[kind](n)
					}
					late, changed := runOnWrapped(t, x, readOnly, src, n, allowed, false)
					// The collector and a cold page table are noise, which seldom comes twice.
					for try := 0; *wrappedSize != 0 && late > maxLateness && try < 2; try++ {
						t.Logf("%d ms late, so once more: read-only %v: %s", late.Milliseconds(), readOnly, src)
						if changed {
							x = kinds[kind](n)
						}
						late, changed = runOnWrapped(t, x, readOnly, src, n, allowed, true)
					}
					if *wrappedSize != 0 && late > maxLateness/2 {
						t.Logf("%d ms late: read-only %v: %s", late.Milliseconds(), readOnly, src)
					}
					if late > worst {
						worst, worstScript = late, src
					}
					if *wrappedSize != 0 {
						assert.Less(t, late, maxLateness, "read-only %v: %s", readOnly, src)
					}
					if changed {
						x = nil
					}
				}
			}
			t.Logf("at worst %d ms late: %s", worst.Milliseconds(), worstScript)
		})
	}
}

// Script may hold a wrapper of every element, and each has to follow its element.
func TestMovingHeldElementsOfGoValues(t *testing.T) {
	n := *wrappedSize
	if n == 0 {
		t.Skip("it only judges lateness, and so needs -wrapped.size")
	}
	for _, move := range []string{
		`x.v.reverse()`, `x.v.sort(() => -1)`, `x.v.unshift({})`, `x.v.splice(x.v.length >> 1, 1)`, `x.v.length = 0`, `x.v.splice(0)`,
	} {
		src, late := `held[0] ??= [...x.v]; `+move, maxLateness
		for try := 0; late >= maxLateness && try < 3; try++ {
			late, _ = runOnWrapped(t, wrappedKinds()["structs"](n), false, src, n, 200*time.Millisecond, try > 0)
		}
		t.Logf("%d ms late: %s", late.Milliseconds(), move)
		assert.Less(t, late, maxLateness, move)
	}
}

// runOnWrapped returns how long src could run after a deadline, and whether it may have changed x.
func runOnWrapped(t *testing.T, x any, readOnly bool, src string, n int, allowed time.Duration, collect bool) (late time.Duration, changed bool) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	rt := pith.New(pith.WithMemoryLimit(4*memoryLimit), pith.WithConsole(io.Discard))
	defer rt.Close()
	// Script gets a copy of the holder, so that assigning to x.v leaves the value as it is.
	original := reflect.ValueOf(x).Elem()
	copied := reflect.New(original.Type())
	copied.Elem().Set(original)
	if x = copied.Interface(); readOnly {
		x = pith.ReadOnly(x)
	}
	for name, v := range map[string]any{
		"x": x, "out": map[string]any{}, "echo": func(v any) any { return v }, "later": pith.Async(func(any) {}), "plain": pith.Plain,
	} {
		require.NoError(t, rt.Set(name, v))
	}
	eval(t, rt, Prelude+"let n = 0")
	for name, value := range map[string]string{
		"s": `'x'.repeat(40 * %d)`, "w": `'é'.repeat(20 * %d)`, "many": `times(%d / 5, i => ({a: i}))`,
		"record": `Object.fromEntries(times(%d / 5, i => ['k' + i, i]))`,
	} {
		if slices.Contains(strings.FieldsFunc(src, func(c rune) bool { return c < 'a' || c > 'z' }), name) {
			eval(t, rt, fmt.Sprintf("const %s = "+value+"; %[1]s[0]", name, n))
		}
	}
	watch := &stopwatch{Context: t.Context()}
	require.NoError(t, rt.Set("watch", watch))
	loop := eval(t, rt, `async () => { for (;; watch.laps++) try { `+src+`; watch.successes++ } catch {} }`)
	if collect {
		runtime.GC()
	}
	watch.lastLook = processorTime(syscall.RUSAGE_THREAD)
	watch.earliest, watch.latest = watch.lastLook+allowed, watch.lastLook+50*allowed
	watch.enoughForProcess = processorTime(syscall.RUSAGE_SELF) + 3*allowed
	promise, err := loop.Call(watch)
	if err == nil {
		_, err = rt.Await(watch, promise)
	}
	watch.look()
	require.Contains(t, []string{"deadline", "memory"}, outcomeOf(err), "%s: %+v", src, err)
	requireUsable(t, rt)
	if v := original.Field(0); v.Kind() == reflect.Chan {
		return watch.longestBetween, v.Len() < n
	}
	return watch.longestBetween, !readOnly && writesInside.MatchString(src) && (watch.Successes > 0 || watch.Laps == 0)
}

func TestBytesOutsideGosHeapCanBeStored(t *testing.T) {
	mapped, err := syscall.Mmap(-1, 0, 1<<12, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	require.NoError(t, err)
	defer func() { require.NoError(t, syscall.Munmap(mapped)) }()
	type file struct {
		Name string
		Data []byte
	}
	out, rt := &struct{ File file }{}, pith.New()
	require.NoError(t, rt.Set("out", out))
	require.NoError(t, rt.Set("mapped", mapped))
	eval(t, rt, `out.file = {name: "a", data: mapped}; out.file.data[0] = 7`)
	assert.EqualValues(t, 7, mapped[0])
}
