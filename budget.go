package pith

import (
	"errors"
	"math"

	"github.com/pith/pith/internal/bridge"
)

// Budget lets a host function put its own work under the limits of the entry that
// called it. The function takes a *Budget as any of its parameters, which script
// does not pass:
//
//	func repeat(b *pith.Budget, s string, n uint16) (string, error) {
//		if err := b.Alloc(int64(len(s)) * int64(n)); err != nil {
//			return "", err
//		}
//		return strings.Repeat(s, int(n)), nil
//	}
//
// It is for the function's own goroutine, and also serves an [iter.Seq] that the
// function returns. The methods of a nil *Budget allow everything, so that Go code
// can call the function too.
//
// An error is an abort, such as [ErrStepLimit] or that of a context. The function
// should return it; the entry ends even if it does not.
type Budget struct{ c bridge.Call }

var errBudgetEnded = errors.New("pith: the Budget is of no entry in progress")

// Step counts n steps, before the work is done. A step is about a turn of a short
// loop in script, or the scanning of 64 bytes. Every few thousand steps it also
// looks at the timeout and the context.
func (b *Budget) Step(n int64) error {
	if b == nil {
		return nil
	}
	if b.c.Host == nil || !b.c.Host.Running() {
		return errBudgetEnded
	}
	const most = min(math.MaxInt, 1<<40) // so that no count overflows
	return b.c.Host.Realm.Step(int(min(max(n, 0), most)))
}

// Alloc counts bytes of memory, and the steps of filling them, before they are
// allocated. They count until the function returns. After that, what it returned
// counts as script's values do, and an instance as its [Class] says.
func (b *Budget) Alloc(bytes int64) error {
	if err := b.Step(0); b == nil || err != nil {
		return err
	}
	return b.c.Host.Realm.RequestScratch(max(bytes, 0))
}
