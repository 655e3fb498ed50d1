package pith_test

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

func TestObjectProperties(t *testing.T) {
	rt := pith.New()
	o := pithtest.EvalOK(t, rt, "var o = {__proto__: {inherited: 1}, b: 2, get c() { return this.b + 1 }, [Symbol()]: 0}; o").Object()
	require.NoError(t, o.Set("a", "x"))
	require.NoError(t, o.Set("0", true))
	assert.Equal(t, []string{"0", "b", "c", "a"}, pithtest.Must(o.Keys()))
	assert.Equal(t, "xtrue", pithtest.EvalOK(t, rt, "o.a + o[0]").String())
	assert.Equal(t, int64(3), pithtest.Must(o.Get("c")).Int())
	assert.True(t, pithtest.Must(o.Has("inherited")))
	require.NoError(t, o.Delete("b"))
	require.NoError(t, o.Delete("b"))
	assert.False(t, pithtest.Must(o.Has("b")))
	assert.Equal(t, pith.KindUndefined, pithtest.Must(o.Get("b")).Kind())
	assert.ErrorContains(t, o.Set("c", 1), "only a getter")
}

func TestNilObjectGivesErrors(t *testing.T) {
	for _, o := range []*pith.Object{pith.Value{}.Object(), {}} {
		for _, err := range []error{
			pithtest.ErrorOf(o.Get("a")), o.Set("a", 1), pithtest.ErrorOf(o.Has("a")), o.Delete("a"), pithtest.ErrorOf(o.Keys()), o.Freeze(),
			pithtest.ErrorOf(o.Invoke(t.Context(), "a")), pithtest.ErrorOf(o.New(t.Context())), pithtest.ErrorOf(o.Prototype()), pithtest.ErrorOf(valuesOf(t, o)),
		} {
			assert.ErrorContains(t, err, "not an object")
		}
		assert.True(t, o.Value().IsNullish())
	}
}

func TestInvokeAndNew(t *testing.T) {
	rt := pith.New()
	class := pithtest.EvalOK(t, rt, "(class { constructor(n) { this.n = n } plus(m) { return this.n + m } })").Object()
	o := pithtest.Must(class.New(t.Context(), 40))
	assert.Equal(t, int64(42), pithtest.Must(o.Invoke(t.Context(), "plus", 2)).Int())
	assert.ErrorContains(t, pithtest.ErrorOf(o.Invoke(t.Context(), "minus")), `"minus" is undefined, not a function`)
	assert.ErrorContains(t, pithtest.ErrorOf(o.New(t.Context())), "not a constructor")
}

func TestDefine(t *testing.T) {
	rt := pith.New()
	o, stored := rt.NewObject(), 1
	require.NoError(t, rt.Set("o", o))
	require.NoError(t, o.Define("fixed", pith.Property{Value: 7}))
	require.NoError(t, o.Define("open", pith.Property{Value: 8, Writable: true, Enumerable: true, Configurable: true}))
	require.NoError(t, o.Define("live", pith.Property{Get: func() int { return stored }, Set: func(n int) { stored = n }}))
	require.NoError(t, o.Define("self", pith.Property{Get: func(c *pith.Call) (pith.Value, error) { return c.This(), nil }}))
	assert.JSONEq(t, `{
		"fixed": {"value": 7, "writable": false, "enumerable": false, "configurable": false},
		"open": {"value": 8, "writable": true, "enumerable": true, "configurable": true},
		"live": {"enumerable": false, "configurable": false},
		"self": {"enumerable": false, "configurable": false}
	}`, pithtest.EvalOK(t, rt, "JSON.stringify(Object.getOwnPropertyDescriptors(o))").String())
	assert.True(t, pithtest.EvalOK(t, rt, "o.live += 4; o.self === o").Bool())
	assert.Equal(t, 5, stored)

	assert.ErrorContains(t, o.Define("fixed", pith.Property{Value: 9}), "cannot define")
	assert.ErrorContains(t, o.Delete("fixed"), "cannot delete")
	assert.ErrorContains(t, o.Define("x", pith.Property{Value: 1, Get: func() {}}), "together with")
	assert.ErrorContains(t, o.Define("x", pith.Property{Get: 1}), "must be functions")
}

func TestSymbolAndIndexKeys(t *testing.T) {
	rt := pith.New()
	o, tag := pithtest.EvalOK(t, rt, "var o = ['a']; o").Object(), pithtest.EvalOK(t, rt, "Symbol.toStringTag")
	require.NoError(t, o.SetKey(tag, "List"))
	require.NoError(t, o.SetKey(1, "b"))
	assert.Equal(t, "[object List] a,b", pithtest.EvalOK(t, rt, "({}).toString.call(o) + ' ' + o").String())
	assert.Equal(t, "List", pithtest.Must(o.GetKey(tag)).String())
	assert.Equal(t, "a", pithtest.Must(o.GetKey(0)).String())
	assert.ErrorContains(t, pithtest.ErrorOf(o.GetKey(nil)), "a property key must be")
}

func TestPrototypesAndFreezing(t *testing.T) {
	rt := pith.New()
	parent, child := rt.NewObject(), rt.NewObject()
	require.NoError(t, parent.Set("a", 1))
	require.NoError(t, child.SetPrototype(parent))
	assert.True(t, pithtest.Must(child.Prototype()).Value().StrictEquals(parent.Value()))
	assert.Equal(t, int64(1), pithtest.Must(child.Get("a")).Int())
	assert.ErrorContains(t, parent.SetPrototype(child), "cycle")
	require.NoError(t, child.SetPrototype(nil))
	assert.Nil(t, pithtest.Must(child.Prototype()))

	require.NoError(t, parent.Freeze())
	assert.ErrorContains(t, parent.Set("a", 2), "read-only")
	assert.ErrorContains(t, parent.Set("b", 2), "not extensible")
}

func valuesOf(t *testing.T, o *pith.Object) (texts []string, _ error) {
	for v, err := range o.Values(t.Context()) {
		if err != nil {
			return texts, err
		}
		texts = append(texts, v.String())
	}
	return texts, nil
}

func TestValues(t *testing.T) {
	rt := pith.New(pith.WithStepLimit(1000))
	values := func(src string) ([]string, error) { return valuesOf(t, pithtest.EvalOK(t, rt, src).Object()) }
	assert.Equal(t, []string{"1", "undefined", "x"}, pithtest.Must(values("[1, , 'x']")))
	assert.Equal(t, []string{"a"}, pithtest.Must(values("new Set('aa')")))
	assert.ErrorContains(t, pithtest.ErrorOf(values("({})")), "not iterable")
	assert.ErrorIs(t, pithtest.ErrorOf(values("(function* () { for (;;); })()")), pith.ErrStepLimit)
	texts, err := values("(function* () { yield 1; throw new Error('late') })()")
	assert.Equal(t, []string{"1"}, texts)
	assert.ErrorContains(t, err, "late")

	failsToClose := pithtest.EvalOK(t, rt, "(function* () { try { yield 1 } finally { throw new Error('closing') } })()")
	for _, err := range failsToClose.Object().Values(t.Context()) {
		require.NoError(t, err)
		break
	}
	assert.ErrorContains(t, rt.Wait(t.Context()), "closing")
}

func TestObjectMarshalsAsItsValue(t *testing.T) {
	o := pith.New().NewObject()
	require.NoError(t, o.Set("a", 1))
	text, err := json.Marshal([]*pith.Object{o, nil})
	require.NoError(t, err)
	assert.Equal(t, `[{"a":1},null]`, string(text))
}
