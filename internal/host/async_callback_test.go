package host_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

// database has one connection, and savepoints for a transaction within another.
type database struct {
	connection chan struct{}
	log        []string
}

type transaction struct{ db *database }

func (tx *transaction) Exec(statement string) { tx.db.log = append(tx.db.log, statement) }

type transactionKey struct{}

func (db *database) transact(ctx context.Context, body func(context.Context, *transaction) error) error {
	begin, commit, rollback := "savepoint", "release", "undo"
	tx, _ := ctx.Value(transactionKey{}).(*transaction)
	if tx == nil {
		select {
		case db.connection <- struct{}{}:
		case <-ctx.Done():
			return ctx.Err()
		}
		defer func() { <-db.connection }()
		tx, begin, commit, rollback = &transaction{db}, "begin", "commit", "rollback"
	}
	tx.Exec(begin)
	err := body(context.WithValue(ctx, transactionKey{}, tx), tx)
	if err != nil {
		commit = rollback
	}
	tx.Exec(commit)
	return err
}

func withDatabase(t *testing.T, f func(t *testing.T, rt *pith.Runtime, db *database), opts ...pith.Option) {
	t.Helper()
	inFakeTime(t, nil, func(t *testing.T, rt *pith.Runtime) {
		db := &database{connection: make(chan struct{}, 1)}
		require.NoError(t, rt.Set("transaction", pith.Async(db.transact)))
		pithtest.EvalOK(t, rt, "var sleep = ms => new Promise(resolve => setTimeout(resolve, ms))")
		f(t, rt, db)
	}, opts...)
}

// awaitText returns the result of the body of an async function, or its error.
func awaitText(t *testing.T, rt *pith.Runtime, body string) string {
	t.Helper()
	v, err := rt.Eval("(async () => {" + body + "})().then(String, e => `rejected: ${e}`)")
	if err == nil {
		v, err = rt.Await(t.Context(), v)
	}
	if err != nil {
		return "failed: " + err.Error()
	}
	return v.String()
}

func TestTransactions(t *testing.T) {
	for name, c := range map[string]struct{ src, result, log string }{
		"commit":     {`await transaction(async tx => { await sleep(5); tx.exec("a") })`, "undefined", "[begin a commit]"},
		"plain":      {`await transaction(tx => tx.exec("a"))`, "undefined", "[begin a commit]"},
		"throw":      {`await transaction(() => { throw 1 })`, "rejected: 1", "[begin rollback]"},
		"reject":     {`await transaction(async () => { await sleep(5); throw new RangeError("no") })`, "rejected: RangeError: no", "[begin rollback]"},
		"thenable":   {`await transaction(() => ({then(_, reject) { reject(2) }}))`, "rejected: 2", "[begin rollback]"},
		"same error": {`const e = {}; return await transaction(async () => { throw e }).catch(got => got === e)`, "true", "[begin rollback]"},
		"no body":    {`await transaction(1)`, "rejected: TypeError: transaction: argument 1: cannot use number 1 as func(context.Context, *host_test.transaction) error", "[]"},
		"two on one connection": {
			`await Promise.all([1, 2].map(() => transaction(async tx => { tx.exec("a"); await sleep(5); tx.exec("b") })))`,
			"undefined", "[begin a b commit begin a b commit]",
		},
		"nested": {
			`await transaction(async tx => {
				await sleep(1)
				await transaction(async () => { await transaction(tx => tx.exec("a")); throw 0 }).catch(() => tx.exec("b"))
			})`,
			"undefined", "[begin savepoint savepoint a release undo b commit]",
		},
		"one after another": {`for (const s of "ab") await transaction(tx => tx.exec(s))`, "undefined", "[begin a commit begin b commit]"},
	} {
		t.Run(name, func(t *testing.T) {
			withDatabase(t, func(t *testing.T, rt *pith.Runtime, db *database) {
				assert.Equal(t, c.result, awaitText(t, rt, c.src))
				assert.Equal(t, c.log, fmt.Sprint(db.log))
				assert.NoError(t, rt.Wait(t.Context()), "no rejection is left over")
			})
		})
	}
}

func TestTransactionThatCannotFinishRollsBack(t *testing.T) {
	const stuck = `transaction(() => new Promise(() => {})).catch(() => {})`
	wait := func(rt *pith.Runtime, _ context.CancelFunc) error { return rt.Wait(context.Background()) }
	for name, c := range map[string]struct {
		src  string
		end  func(rt *pith.Runtime, cancel context.CancelFunc) error
		want error
	}{
		"step limit":   {`transaction(async () => { await sleep(1); for (;;); })`, wait, pith.ErrStepLimit},
		"at once":      {`transaction(() => { for (;;); })`, wait, pith.ErrStepLimit},
		"lost timer":   {`transaction(() => sleep(10)); setTimeout(() => { for (;;); }, 1)`, wait, pith.ErrStepLimit},
		"memory limit": {`transaction(async () => { await sleep(1); new Uint8Array(1 << 30) })`, wait, pith.ErrMemoryLimit},
		"panic":        {`transaction(async () => { await sleep(1); crash() })`, wait, io.EOF},
		"cancel": {stuck, func(rt *pith.Runtime, cancel context.CancelFunc) error {
			time.AfterFunc(time.Second, cancel)
			return wait(rt, nil)
		}, nil},
		"Close": {stuck, func(rt *pith.Runtime, _ context.CancelFunc) error {
			time.AfterFunc(time.Second, rt.Close)
			return wait(rt, nil)
		}, nil},
		"Close before any turn": {stuck, func(rt *pith.Runtime, _ context.CancelFunc) error {
			synctest.Wait()
			rt.Close()
			return nil
		}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			withDatabase(t, func(t *testing.T, rt *pith.Runtime, db *database) {
				require.NoError(t, rt.Set("crash", func() { panic(io.EOF) }))
				ctx, cancel := context.WithCancel(t.Context())
				defer cancel()
				_, err := rt.EvalContext(ctx, c.src)
				if err == nil {
					err = c.end(rt, cancel)
				}
				assert.ErrorIs(t, err, c.want)
				synctest.Wait()
				assert.Equal(t, "[begin rollback]", fmt.Sprint(db.log))
				pithtest.RequireUsable(t, rt)
			}, pith.WithStepLimit(10_000), pith.WithMemoryLimit(1<<20))
		})
	}
}

func TestAsyncCallbacks(t *testing.T) {
	type hooks struct {
		Double func(int) (int, error) `json:"double"`
	}
	for name, c := range map[string]struct {
		fn        any
		src, want string
	}{
		"many goroutines": {func(f func(int) (int, error)) ([]int, error) {
			results, errs := make([]int, 20), make([]error, 20)
			var wg sync.WaitGroup
			for i := range results {
				wg.Go(func() { results[i], errs[i] = f(i) })
			}
			wg.Wait()
			return results[17:], errors.Join(errs...)
		}, `let n = 0; const all = Promise.withResolvers()
			return x(async i => { if (++n === 20) all.resolve(); await all.promise; return 2 * i })`, "34,36,38"},
		"in a struct":  {func(h hooks) (int, error) { return h.Double(2) }, `return x({double: async n => 2 * n})`, "4"},
		"in a list":    {func(fs ...func() string) string { return fs[0]() + fs[1]() }, `return x(() => "a", async () => "b")`, "ab"},
		"two results":  {func(f func(...int) (int, string)) string { return fmt.Sprint(f(1, 2)) }, `return x(async (a, b) => [a + b, "c"])`, "3c"},
		"func result":  {func(f func() func() int) int { return f()() }, `return x(async () => async () => 7)`, "7"},
		"wrong result": {func(f func() (int, error)) (int, error) { return f() }, `return x(async () => "a")`, `rejected: TypeError: result of func() (int, error): cannot use string "a" as int`},
		"live result":  {func(f func() (any, error)) (any, error) { return f() }, `return x(() => Symbol())`, "rejected: TypeError: result of func() (interface {}, error): cannot take Symbol() out of the runtime: it is not plain data"},
		"no error result": {func(f func() bool) string { f(); f(); return "done" },
			`let n = 0; return x(async () => { throw ++n }).catch(e => [e, n])`, "1,1"},
		"no results": {func(f func(int)) { f(1); f(2) },
			`const got = []; await x(n => (got.push(n), new Promise(() => {}))); return got`, "1,2"},
		"no results, and a throw": {func(f func(int)) { f(1); f(2) },
			`const got = []; return x(n => { got.push(n); throw "e" }).catch(e => [e, got])`, "e,1"},
		"own deadline": {func(ctx context.Context, f func(context.Context) error) bool {
			ctx, cancel := context.WithTimeout(ctx, time.Second)
			defer cancel()
			return errors.Is(f(ctx), context.DeadlineExceeded)
		}, `return x(() => new Promise(() => {}))`, "true"},
		"copies": {func(f func(map[string]int, []byte)) {
			row, buffer := map[string]int{}, []byte{0}
			for i := range 2 {
				row["n"], buffer[0] = i, byte(i)
				f(row, buffer)
			}
		}, `const got = []; await x((...args) => got.push(args)); return got.map(([row, buffer]) => row.n + "" + buffer)`, "00,11"},
	} {
		t.Run(name, func(t *testing.T) {
			inFakeTime(t, map[string]any{"x": pith.Async(c.fn)}, func(t *testing.T, rt *pith.Runtime) {
				assert.Equal(t, c.want, awaitText(t, rt, c.src))
				assert.NoError(t, rt.Wait(t.Context()))
			})
		})
	}
}

func TestAsyncCallbackOfAReadOnlyFunction(t *testing.T) {
	item := &struct{ Price int }{1}
	each := pith.Async(func(f func(any) error) error { return f(item) })
	inFakeTime(t, nil, func(t *testing.T, rt *pith.Runtime) {
		assert.Contains(t, awaitText(t, rt, `await each(item => item.price = 0)`), "read-only")
	}, pith.WithGlobals(map[string]any{"each": each}))
	assert.Equal(t, 1, item.Price)
}

func TestCallbacksKeptAfterTheReturn(t *testing.T) {
	var ask func() error
	var count func() int
	var notify func(string)
	keep := pith.Async(func(a func() error, c func() int, n func(string)) { ask, count, notify = a, c, n })
	inFakeTime(t, map[string]any{"keep": keep}, func(t *testing.T, rt *pith.Runtime) {
		awaitText(t, rt, `await keep(() => log.push("asked"), () => 1, async s => { log.push(s); throw s })`)
		assert.ErrorContains(t, ask(), "has returned")
		assert.Zero(t, count())
		assert.ErrorContains(t, rt.Wait(t.Context()), "has returned")
		notify("later")
		assert.ErrorContains(t, rt.Wait(t.Context()), "later")
		assert.Equal(t, "later", logOf(t, rt))
	})
}

func TestAsyncCallbackCalledByAHostFunction(t *testing.T) {
	inFakeTime(t, nil, func(t *testing.T, rt *pith.Runtime) {
		var handler func(int) (int, error)
		require.NoError(t, rt.Set("serve", pith.Async(func(ctx context.Context, h func(int) (int, error)) { handler = h; <-ctx.Done() })))
		emit := func(n int) (int, error) { return handler(n) }
		require.NoError(t, rt.Set("emit", emit))
		pithtest.EvalOK(t, rt, `serve(async n => n > 1 ? await n + 1 : n + 1)`)
		synctest.Wait()

		result := make(chan int64)
		go func() { result <- pithtest.Must(rt.Eval("emit(1)")).Int() }()
		assert.Equal(t, int64(2), <-result, "its own runtime's goroutine does not wait for itself")

		// Another runtime's must wait, even while this one is in a host function.
		require.NoError(t, rt.Set("startOther", func() {
			go func() {
				result <- pithtest.Must(pithtest.RuntimeWith(t, map[string]any{"emit": emit}).Eval("emit(2)")).Int()
			}()
			synctest.Wait()
		}))
		pithtest.EvalOK(t, rt, "startOther()")
		assert.Equal(t, int64(3), <-result)
	})
}

func TestPromiseIsNeverTakenForSuccess(t *testing.T) {
	const pending = "the promise is pending, and only an Async host function can wait for it"
	for src, want := range map[string]string{
		`async () => {}`:                                       "",
		`async () => { throw new Error("no") }`:                "Error: no",
		`async () => { await 0 }`:                              pending,
		`() => Promise.reject(1).catch(e => { throw e })`:      pending,
		`() => ({then() { log.push("started") }})`:             pending,
		`() => new Proxy({then() {}}, {})`:                     pending,
		`() => ({then: 1})`:                                    "",
		`() => new Proxy({}, {get() { throw "no such key" }})`: "",
	} {
		var got [2]error
		inFakeTime(t, map[string]any{
			"direct":    func(f func() error) { got[0] = f() },
			"reflected": func(f func(_, _, _ int8) error) { got[1] = f(0, 0, 0) },
		}, func(t *testing.T, rt *pith.Runtime) {
			pithtest.EvalOK(t, rt, "direct("+src+"); reflected("+src+")")
			assert.Empty(t, logOf(t, rt))
		})
		for _, err := range got {
			if want == "" {
				assert.NoError(t, err, src)
			} else {
				assert.ErrorContains(t, err, want, src)
			}
		}
	}
	env := map[string]any{"tx": func(f func() error) error { return f() }, "each": func(f func()) { f() }}
	pithtest.RuleFails[any](t, `tx(async () => { await 0 })`, env, "an expression cannot wait")
	pithtest.RuleFails[any](t, `each(async () => { await 0; throw "late" })`, env, "late")
	pithtest.RuleGives[any](t, `each(async () => { await 0 })`, env, nil)
	assert.ErrorContains(t, pithtest.EvalOK(t, pith.New(), "Promise.resolve(1)").Decode(new(json.RawMessage)), "cannot use a promise")
}

func TestDecodedFuncAwaits(t *testing.T) {
	inFakeTime(t, nil, func(t *testing.T, rt *pith.Runtime) {
		double := pithtest.EvalOK(t, rt, `async n => { await new Promise(resolve => setTimeout(resolve, 1000)); if (n < 0) throw n; return n * 2 }`)
		f := pithtest.Must(pith.As[func(int) (int, error)](double))
		assert.Equal(t, 4, pithtest.Must(f(2)))
		assert.ErrorContains(t, pithtest.ErrorOf(f(-1)), "uncaught -1")
		assert.Equal(t, 4, pithtest.Must(pithtest.Must(pith.As[func(int) (int, error)](pithtest.EvalOK(t, rt, `async n => n * 2`)))(2)))
		assert.Equal(t, 6.0, pithtest.Must(pith.As[func(int8) any](double))(3))
		assert.NoError(t, rt.Do(t.Context(), func() error { return pithtest.ErrorOf(f(1)) }), "no script is in progress")

		never := pithtest.Must(pith.As[func() error](pithtest.EvalOK(t, rt, `() => new Promise(() => {})`)))
		assert.ErrorContains(t, never(), "the promise is pending")

		promise := pithtest.Must(pith.As[func(int) pith.Value](double))(4)
		assert.Equal(t, int64(8), pithtest.Must(rt.Await(t.Context(), promise)).Int(), "a Value is the promise itself")

		start := time.Now()
		pithtest.Must(pith.As[func(int)](double))(-2)
		assert.Zero(t, time.Since(start), "a func with no results does not wait")
		assert.ErrorContains(t, rt.Wait(t.Context()), "uncaught -2")

		ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
		defer cancel()
		assert.ErrorIs(t, pithtest.Must(pith.As[func(context.Context, int) error](double))(ctx, 1), context.DeadlineExceeded)
	})
}
