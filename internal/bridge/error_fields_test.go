package bridge_test

import (
	"errors"
	"fmt"
	"io"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

type conflictError struct {
	Status  int
	Retry   time.Duration `json:"retryAfter"`
	Message string
	Token   string `json:"-"`
	Keys    []string
	Err     error
	Phase   complex128
}

func (e *conflictError) Error() string { return fmt.Sprint("conflict ", e.Status) }

type valueError struct{ Code string }

func (e valueError) Error() string { return e.Code }

func TestErrorsShowTheirFields(t *testing.T) {
	newConflict := func(status int) *conflictError {
		return &conflictError{Status: status, Retry: time.Second, Message: "m", Token: "t", Keys: []string{"k"}, Err: io.EOF}
	}
	class := pith.Constructor(newConflict)
	checkCrossings(t, []crossing{
		{class, `new x(409).status`, "409"},
		{class, `var e = new x(409); [e.Status, e.retryAfter, e.message, e.token, e.keys, e.err.message, e.phase]`, "409,1000,conflict 409,,k,EOF,"},
		{class, `new x(409).keys[0] = "changed"`, `TypeError: cannot set 0: this []string is read-only`},
		{pith.Constructor(func(code string) valueError { return valueError{code} }), `new x("E1").code`, "E1"},
		{func() error { return newConflict(1) }, `try { x() } catch (e) { [e.status, "keys" in e, "err" in e] }`, "1,false,false"},
		{func() error { return valueError{"E2"} }, `try { x() } catch (e) { e.code += "!"; e.code }`, "E2!"},
		{func() error { return (*conflictError)(nil) }, `try { x() } catch (e) { "status" in e }`, "false"},
	})

	cyclic := newConflict(2)
	cyclic.Err = cyclic
	rt := pithtest.RuntimeWith(t, map[string]any{"Conflict": class, "save": func() error { return newConflict(3) }, "loop": func() error { return cyclic }})
	assert.Equal(t, "true,3,k", pithtest.EvalOK(t, rt, `try { save() } catch (e) { [e instanceof Conflict, e.status, e.keys].join() }`).String())
	thrown, ok := errors.AsType[*conflictError](pithtest.ErrorOf(rt.Eval(`throw new Conflict(409)`)))
	require.True(t, ok)
	assert.Equal(t, 409, thrown.Status)
	assert.ErrorContains(t, pithtest.ErrorOf(rt.Eval(`loop()`)), "RangeError")
}
