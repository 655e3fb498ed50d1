package pith_test

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
)

func TestObjectProperties(t *testing.T) {
	rt := pith.New()
	o := evalOK(t, rt, "var o = {__proto__: {inherited: 1}, b: 2, get c() { return this.b + 1 }, [Symbol()]: 0}; o").Object()
	require.NoError(t, o.Set("a", "x"))
	require.NoError(t, o.Set("0", true))
	assert.Equal(t, []string{"0", "b", "c", "a"}, must(o.Keys()))
	assert.Equal(t, "xtrue", evalOK(t, rt, "o.a + o[0]").String())
	assert.Equal(t, int64(3), must(o.Get("c")).Int())
	assert.True(t, must(o.Has("inherited")))
	require.NoError(t, o.Delete("b"))
	require.NoError(t, o.Delete("b"))
	assert.False(t, must(o.Has("b")))
	assert.Equal(t, pith.KindUndefined, must(o.Get("b")).Kind())
	assert.ErrorContains(t, o.Set("c", 1), "only a getter")
}

func TestNilObjectGivesErrors(t *testing.T) {
	for _, o := range []*pith.Object{pith.Value{}.Object(), {}} {
		for _, err := range []error{
			errorOf(o.Get("a")), o.Set("a", 1), errorOf(o.Has("a")), o.Delete("a"), errorOf(o.Keys()), o.Freeze(),
			errorOf(o.Invoke(t.Context(), "a")), errorOf(o.New(t.Context())), errorOf(o.Prototype()), errorOf(valuesOf(t, o)),
		} {
			assert.ErrorContains(t, err, "not an object")
		}
		assert.True(t, o.Value().IsNullish())
	}
}

func TestInvokeAndNew(t *testing.T) {
	rt := pith.New()
	class := evalOK(t, rt, "(class { constructor(n) { this.n = n } plus(m) { return this.n + m } })").Object()
	o := must(class.New(t.Context(), 40))
	assert.Equal(t, int64(42), must(o.Invoke(t.Context(), "plus", 2)).Int())
	assert.ErrorContains(t, errorOf(o.Invoke(t.Context(), "minus")), `"minus" is undefined, not a function`)
	assert.ErrorContains(t, errorOf(o.New(t.Context())), "not a constructor")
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
	}`, evalOK(t, rt, "JSON.stringify(Object.getOwnPropertyDescriptors(o))").String())
	assert.True(t, evalOK(t, rt, "o.live += 4; o.self === o").Bool())
	assert.Equal(t, 5, stored)

	assert.ErrorContains(t, o.Define("fixed", pith.Property{Value: 9}), "cannot define")
	assert.ErrorContains(t, o.Delete("fixed"), "cannot delete")
	assert.ErrorContains(t, o.Define("x", pith.Property{Value: 1, Get: func() {}}), "together with")
	assert.ErrorContains(t, o.Define("x", pith.Property{Get: 1}), "must be functions")
}

func TestSymbolAndIndexKeys(t *testing.T) {
	rt := pith.New()
	o, tag := evalOK(t, rt, "var o = ['a']; o").Object(), evalOK(t, rt, "Symbol.toStringTag")
	require.NoError(t, o.SetKey(tag, "List"))
	require.NoError(t, o.SetKey(1, "b"))
	assert.Equal(t, "[object List] a,b", evalOK(t, rt, "({}).toString.call(o) + ' ' + o").String())
	assert.Equal(t, "List", must(o.GetKey(tag)).String())
	assert.Equal(t, "a", must(o.GetKey(0)).String())
	assert.ErrorContains(t, errorOf(o.GetKey(nil)), "a property key must be")
}

func TestPrototypesAndFreezing(t *testing.T) {
	rt := pith.New()
	parent, child := rt.NewObject(), rt.NewObject()
	require.NoError(t, parent.Set("a", 1))
	require.NoError(t, child.SetPrototype(parent))
	assert.True(t, must(child.Prototype()).Value().StrictEquals(parent.Value()))
	assert.Equal(t, int64(1), must(child.Get("a")).Int())
	assert.ErrorContains(t, parent.SetPrototype(child), "cycle")
	require.NoError(t, child.SetPrototype(nil))
	assert.Nil(t, must(child.Prototype()))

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
	values := func(src string) ([]string, error) { return valuesOf(t, evalOK(t, rt, src).Object()) }
	assert.Equal(t, []string{"1", "undefined", "x"}, must(values("[1, , 'x']")))
	assert.Equal(t, []string{"a"}, must(values("new Set('aa')")))
	assert.ErrorContains(t, errorOf(values("({})")), "not iterable")
	assert.ErrorIs(t, errorOf(values("(function* () {"+spin+"})()")), pith.ErrStepLimit)
	texts, err := values("(function* () { yield 1; throw new Error('late') })()")
	assert.Equal(t, []string{"1"}, texts)
	assert.ErrorContains(t, err, "late")

	failsToClose := evalOK(t, rt, "(function* () { try { yield 1 } finally { throw new Error('closing') } })()")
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
