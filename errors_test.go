package pith_test

import (
	"fmt"
	"io"
	"io/fs"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

func TestSyntaxError(t *testing.T) {
	_, err := pith.Compile("rule.js", "let a;\r\n'é' + * 2\n")
	var e *pith.SyntaxError
	require.ErrorAs(t, err, &e)
	assert.Equal(t, pith.Position{File: "rule.js", Line: 2, Column: 7}, e.Position)
	assert.Equal(t, "rule.js:2:7: SyntaxError: "+e.Message, err.Error())
	assert.Contains(t, e.Message, "expected")
	assert.Equal(t, err.Error()+"\n    'é' + * 2\n          ^", fmt.Sprintf("%+v", err))
	assert.Equal(t, fmt.Sprintf("%v %[1]s %[1]q", err.Error()), fmt.Sprintf("%v %[1]s %[1]q", err))

	rt := pith.New()
	assert.ErrorAs(t, pithtest.ErrorOf(rt.Eval("1 +")), &e)
	require.ErrorAs(t, pithtest.ErrorOf(rt.Eval("'caf\xe9'")), &e)
	assert.Contains(t, e.Message, "UTF-8")
	assert.ErrorContains(t, pithtest.ExceptionOf(t, pithtest.ErrorOf(rt.Eval("eval('1 +')"))), "SyntaxError")
	pithtest.RequireUsable(t, rt)
}

func TestCheckError(t *testing.T) {
	err := &pith.CheckError{Position: pith.Position{Line: 1, Column: 2}, Message: "unknown name"}
	assert.Equal(t, "1:2: unknown name", fmt.Sprintf("%+v", err))
}

func TestExceptionPlace(t *testing.T) {
	rt := pithtest.RuntimeWith(t, map[string]any{"customer": nil})
	_, err := rt.Run(t.Context(), pithtest.Must(pith.Compile("rule.js", "customer.tier")))
	assert.EqualError(t, err, `rule.js:1:9: TypeError: cannot read "tier" of null (customer is null)`)

	_, err = rt.Run(t.Context(), pithtest.Must(pith.Compile("lib.js", "function check(n) {\n  throw new RangeError('bad ' + n)\n}\ncheck(3)")))
	e := pithtest.ExceptionOf(t, err)
	require.Len(t, e.Stack(), 2)
	assert.Equal(t, pith.Frame{Function: "check", Position: pith.Position{File: "lib.js", Line: 2, Column: 9}}, e.Stack()[0])
	assert.Equal(t, e.Stack()[0].Position, e.Position())
	assert.Equal(t, "bad 3", pithtest.Must(e.Value().Object().Get("message")).String())
	assert.NoError(t, e.Unwrap())
	assert.Equal(t, fmt.Sprintf(`lib.js:2:9: RangeError: bad 3
      throw new RangeError('bad ' + n)
            ^
    at check (lib.js:2:9)
    at lib.js:4:%d`, e.Stack()[1].Column), fmt.Sprintf("%+v", err))
}

func TestExceptionTextIsOneLine(t *testing.T) {
	rt := pith.New()
	for thrown, want := range map[string]string{
		"'boom'":                       "uncaught 'boom'",
		"null":                         "uncaught null",
		"{code: 7}":                    "uncaught { code: 7 }",
		`new Error('a\nb')`:            `Error: a\nb`,
		"new (class extends Error {})": "Error",
		"[Array(30).fill(1).join(), 2, 'a'.repeat(30)]": "uncaught [ '1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1', 2, 'aaaaaaaaaaaaaaaaaaaaaaaaaaaaaa' ]",
	} {
		e := pithtest.ExceptionOf(t, pithtest.ErrorOf(rt.Eval("throw "+thrown)))
		assert.Equal(t, e.Position().String()+": "+want, e.Error())
		assert.Equal(t, 1, e.Position().Line)
	}
}

func TestExceptionIsASnapshot(t *testing.T) {
	rt := pith.New()
	_, err := rt.Eval("var e = new Error('then'); throw e")
	pithtest.EvalOK(t, rt, "e.message = 'now'")
	assert.ErrorContains(t, err, "then")
}

func TestGoErrorsTravelThroughScript(t *testing.T) {
	cause := &fs.PathError{Op: "open", Path: "x", Err: fs.ErrNotExist}
	rt := pithtest.RuntimeWith(t, map[string]any{"open": func() error { return cause }})
	for _, src := range []string{
		"open()",
		"try { open() } catch (e) { throw e }",
		"try { open() } catch (cause) { throw new Error('wrapped', {cause}) }",
	} {
		_, err := rt.Eval(src)
		assert.ErrorIs(t, pithtest.ExceptionOf(t, err), fs.ErrNotExist, src)
		var path *fs.PathError
		require.ErrorAs(t, err, &path)
		assert.Same(t, cause, path)
	}
	assert.NoError(t, pithtest.ExceptionOf(t, pithtest.ErrorOf(rt.Eval("var e = new Error; e.cause = e; throw e"))).Unwrap())
}

func TestThrowsTravelThroughGo(t *testing.T) {
	rt := pithtest.RuntimeWith(t, map[string]any{"through": func(f func() error) error { return f() }})
	assert.True(t, pithtest.EvalOK(t, rt, "var o = {}; try { through(() => { throw o }) } catch (e) { e === o }").Bool())

	require.NoError(t, rt.Set("other", func() error { return pithtest.ErrorOf(pith.New().Eval("throw new Error('far')")) }))
	assert.Contains(t, pithtest.EvalOK(t, rt, "try { other() } catch (e) { e instanceof Error && e.message }").String(), "far")
}

func TestPanicErrorText(t *testing.T) {
	err := pith.New().Do(t.Context(), func() error { panic(io.EOF) })
	assert.EqualError(t, err, "pith: panic: EOF")
	assert.ErrorIs(t, err, io.EOF)
	assert.Contains(t, fmt.Sprintf("%+v", err), "TestPanicErrorText")
}
