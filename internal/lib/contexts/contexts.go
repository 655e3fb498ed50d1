// Package contexts combines contexts, which Go's own package cannot.
package contexts

import (
	"context"
	"reflect"
	"time"
)

// Join returns a context with the values of the last of list, which ends with
// the first of them to end and has the earliest of their deadlines. cancel is
// nil if that is the last one itself.
func Join(list []context.Context) (ctx context.Context, cancel context.CancelFunc) {
	last := len(list) - 1
	ctx = list[last]
	if last == 0 {
		return ctx, nil
	}
	// Only a parent passes on DeadlineExceeded, so the one that is due first is the parent.
	parent := last
	for i := range list[:last] {
		if list[i].Done() != list[parent].Done() && dueBefore(list[i], list[parent]) {
			parent = i
		}
	}
	if parent != last {
		ctx, cancel = context.WithCancel(&revalued{list[parent], list[last]})
	}
	followed := list[parent].Done()
	for _, other := range list {
		if done := other.Done(); done != nil && done != followed && done != list[parent].Done() {
			ctx, cancel = endWith(ctx, cancel, other)
			followed = done
		}
	}
	return ctx, cancel
}

func dueBefore(a, b context.Context) bool {
	first, ok := a.Deadline()
	if !ok {
		return false
	}
	second, ok := b.Deadline()
	return !ok || first.Before(second)
}

// endWith returns a child of parent that is cancelled when other ends.
func endWith(parent context.Context, cancel context.CancelFunc, other context.Context) (context.Context, context.CancelFunc) {
	ctx, end := context.WithCancelCause(parent)
	follow := func() {
		// A parent whose time is up is about to end ctx, with the right error.
		if deadline, ok := parent.Deadline(); !ok || time.Until(deadline) > 0 || parent.Done() == nil {
			end(context.Cause(other))
		}
	}
	if other.Err() != nil {
		follow()
	}
	stop := context.AfterFunc(other, follow)
	return ctx, Both(func() { stop(); end(nil) }, cancel)
}

// Both joins two cancel functions; the second may be nil.
func Both(first, second context.CancelFunc) context.CancelFunc {
	if second == nil {
		return first
	}
	return func() { first(); second() }
}

// revalued ends as its Context does, and has another's values.
type revalued struct {
	context.Context
	values context.Context
}

func (c *revalued) Value(key any) any {
	if IsCancelKey(key) {
		return c.Context.Value(key)
	}
	return c.values.Value(key)
}

// cancellable has no value but the one that IsCancelKey looks for.
var cancellable, _ = context.WithCancel(context.Background())

// IsCancelKey reports whether key is the one by which package context finds what
// cancels a context, and so its Cause. Only the context that gives Done may answer it.
func IsCancelKey(key any) bool { return cancellable.Value(key) != nil }

// Same is a == b, but false where that could panic.
func Same(a, b context.Context) bool {
	return reflect.TypeOf(a) == reflect.TypeOf(b) && reflect.ValueOf(a).Comparable() && a == b
}
