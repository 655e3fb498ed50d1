package web_test

import (
	"context"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/web"
	"github.com/pith/pith/internal/suite/pithtest"
)

const (
	prelude = `const {subtle} = crypto, salt = new Uint8Array(8), rsa = {name: "RSA-PSS", hash: "SHA-256", publicExponent: Uint8Array.of(1, 0, 1)}
		const pbkdf2 = async (iterations, bits) =>
			subtle.deriveBits({name: "PBKDF2", hash: "SHA-512", salt, iterations}, await subtle.importKey("raw", salt, "PBKDF2", false, ["deriveBits"]), bits)
		const endless = chunk => new ReadableStream({pull: c => c.enqueue(chunk)});`
	manyRounds = `await pbkdf2(2 ** 31 - 1, 8)`
)

func TestWorkThatScriptOrdersIsBounded(t *testing.T) {
	for src, want := range map[string]error{
		manyRounds:                     pith.ErrStepLimit,
		`await pbkdf2(1, 2 ** 32 - 8)`: pith.ErrMemoryLimit,
		`await subtle.generateKey({...rsa, modulusLength: 4096}, true, ["sign"])`:                                                                                    pith.ErrStepLimit,
		`const data = new Uint8Array(1e6); for (;;) await subtle.digest("SHA-1", data)`:                                                                              pith.ErrStepLimit,
		`const s = "é/".repeat(1e4); for (;;) new URL("http://a/" + s)`:                                                                                              pith.ErrStepLimit,
		`await endless(1).pipeTo(new WritableStream())`:                                                                                                              pith.ErrStepLimit,
		`await new Response(endless(new Uint8Array(1e5))).blob()`:                                                                                                    pith.ErrMemoryLimit,
		`for (let b = new Blob(["x"]);;) b = new Blob([b, b])`:                                                                                                       pith.ErrMemoryLimit,
		`const [a] = endless(0).pipeThrough(new TransformStream({transform: (_, c) => c.enqueue(new Uint8Array(1e5))})).tee(); for await (const _ of a);`:            pith.ErrMemoryLimit,
		`for (const all = [];;) { const s = new CompressionStream("gzip"); all.push(s); s.readable.getReader().read(); await s.writable.getWriter().write(salt) }`:   pith.ErrMemoryLimit,
		`for (const all = [];;) { const s = new DecompressionStream("gzip"); all.push(s); s.readable.getReader().read(); await s.writable.getWriter().write(salt) }`: pith.ErrMemoryLimit,
	} {
		rt := pith.New(web.Enable(), pith.WithStepLimit(1e6), pith.WithMemoryLimit(4<<20))
		_, err := await(t, rt, prelude+src)
		assert.ErrorIs(t, err, want, src)
		rt.Close()
	}
	_, err := await(t, pith.New(web.Enable(), pith.WithTimeout(50*time.Millisecond)), prelude+manyRounds)
	assert.ErrorIs(t, err, context.DeadlineExceeded)
	_, err = await(t, pith.New(web.Enable()), prelude+`await subtle.generateKey({...rsa, modulusLength: 16384}, true, ["sign"])`)
	assert.ErrorContains(t, err, "OperationError: modulusLength must be")
}

func TestADecompressionBombMeetsTheMemoryLimit(t *testing.T) {
	const pack = `return new Response(new Blob([new Uint8Array(8e6)]).stream().pipeThrough(new CompressionStream("gzip"))).bytes()`
	rt := pith.New(web.Enable(), pith.WithMemoryLimit(2<<20))
	require.NoError(t, rt.Set("bomb", pithtest.Must(pith.As[[]byte](pithtest.Must(await(t, pith.New(web.Enable()), pack))))))
	_, err := await(t, rt, `await new Response(new Blob([bomb]).stream().pipeThrough(new DecompressionStream("gzip"))).bytes()`)
	assert.ErrorIs(t, err, pith.ErrMemoryLimit)
}

func TestWaitDoesNotWaitForASignalsTimeout(t *testing.T) {
	rt := pith.New(web.Enable())
	pithtest.Must(rt.Eval(`AbortSignal.timeout(1e9); setTimeout(() => globalThis.ran = true)`))
	require.NoError(t, rt.Wait(t.Context()))
	assert.True(t, pithtest.Must(rt.Get("ran")).Bool())
	got, err := await(t, rt, `return new Promise(resolve => AbortSignal.timeout(1).onabort = e => resolve(e.type))`)
	require.NoError(t, err)
	assert.Equal(t, "abort", got.String())
}

func TestAListenersErrorReachesTheHost(t *testing.T) {
	rt := pith.New(web.Enable())
	_, err := rt.Eval(`const t = new EventTarget(); t.addEventListener("a", () => { throw new DOMException("lost", "DataError") }); var went = t.dispatchEvent(new Event("a"))`)
	assert.ErrorContains(t, err, "DataError: lost")
	assert.True(t, pithtest.Must(rt.Get("went")).Bool())
}

func TestInARule(t *testing.T) {
	rule, err := pith.CompileExpr[struct{ Link string }, string](`new URL(link).searchParams.get("a")`, web.Enable())
	require.NoError(t, err)
	assert.Equal(t, "b c", pithtest.Must(rule.Eval(t.Context(), struct{ Link string }{"http://h?a=b+c"})))
}

func TestAnAbortWhileLoadingLeavesTheLibraryUsable(t *testing.T) {
	const use = `new Response(new URL("a:b").href).body.locked`
	for steps, loaded := int64(200), false; !loaded; steps += 400 {
		s := pithtest.Must(pith.New(web.Enable()).Snapshot())
		rt := s.New(pith.WithStepLimit(steps))
		_, err := rt.Eval(use)
		if loaded = err == nil; !loaded {
			require.ErrorIs(t, err, pith.ErrStepLimit)
			_, err = pithtest.Must(rt.Snapshot()).New(pith.WithStepLimit(1e7)).Eval(use)
			require.NoError(t, err, "after %d steps", steps)
		}
	}
}
