package main

import (
	"context"
	"fmt"
	"testing"

	"github.com/expr-lang/expr"
	"github.com/expr-lang/expr/vm"

	"github.com/pith/pith"
)

// This file measures many rules in turn on one event, as a log filter runs them.

// Event is their env.
type Event struct{ Msg string }

const (
	rulesInTurn = 10_000
	// matchingRule is the only one that is true.
	matchingRule = 123
)

func newEvent() *Event {
	return &Event{fmt.Sprintf("Failed password for u%d from 10.0.0.7 port 22", matchingRule)}
}

func pattern(i int) string { return fmt.Sprintf("^Failed.*u%d ", i) }

// inTurn returns an evaluation of the next of n rules, which is true if that gives
// what it should. Every rule has run once.
func inTurn(n int, run func(i int) (bool, error)) (evaluation, error) {
	i := -1
	next := func() (bool, error) {
		if i++; i == n {
			i = 0
		}
		matched, err := run(i)
		return err == nil && matched == (i == matchingRule), err
	}
	for range n {
		if _, err := next(); err != nil {
			return nil, err
		}
	}
	return next, nil
}

func pithInTurn(n int) (_ evaluation, err error) {
	compiled := make([]*pith.Expr[*Event, bool], n)
	for i := range compiled {
		if compiled[i], err = pith.CompileExpr[*Event, bool]("/" + pattern(i) + "/.test(Msg)"); err != nil {
			return nil, err
		}
	}
	ctx, event := context.Background(), newEvent()
	return inTurn(n, func(i int) (bool, error) { return compiled[i].Eval(ctx, event) })
}

func exprInTurn(n int) (_ evaluation, err error) {
	compiled, event, machine := make([]*vm.Program, n), newEvent(), new(vm.VM)
	for i := range compiled {
		if compiled[i], err = expr.Compile(fmt.Sprintf("Msg matches %q", pattern(i)), expr.Env(event), expr.AsBool()); err != nil {
			return nil, err
		}
	}
	return inTurn(n, func(i int) (bool, error) {
		result, err := machine.Run(compiled[i], event)
		return result == true, err
	})
}

func (m meter) inTurn() (_ string, err error) {
	var prepared [2]evaluation
	for i, prepare := range []func(int) (evaluation, error){pithInTurn, exprInTurn} {
		if prepared[i], err = prepare(rulesInTurn); err != nil {
			return "", err
		}
	}
	pass := func(i int) {
		for range rulesInTurn {
			_, _ = prepared[i]() // the measurement reports a failure
		}
	}
	ns, err := m.medians(len(prepared), func(i int) (float64, error) {
		return m.nanosecondsAfter(func() { pass(i) }, prepared[i], 1)
	})
	if err != nil {
		return "", err
	}
	allocations := testing.AllocsPerRun(3, func() { pass(0) })
	return fmt.Sprintf("- %d regexp rules in turn: pith %.0f ns each, expr %.0f ns; expr ÷ pith is %.2f. pith allocates %.0f times in a pass over all.",
		rulesInTurn, ns[0], ns[1], ns[1]/ns[0], allocations), nil
}
