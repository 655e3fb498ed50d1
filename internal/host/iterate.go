package host

import (
	"context"
	"iter"

	"github.com/pith/pith/internal/vm"
)

// Iterate yields the values of an iterable, and then its error if it has one.
// Each step is an entry, and the loop's body runs between them. If the body ends
// the loop, a failure to close the iterator goes to Report.
func (h *Host) Iterate(ctx context.Context, iterable vm.Value) iter.Seq2[Handle, error] {
	return func(yield func(Handle, error) bool) {
		r := h.Realm
		var it vm.Iterator
		err := h.Enter(ctx, func() (err error) {
			it, err = r.GetIterator(iterable)
			return err
		})
		for err == nil {
			var v Handle
			err = h.Enter(ctx, func() error {
				r.AddRoot(&it)
				raw, _, err := it.Step(r)
				v = h.Hand(raw)
				return err
			})
			switch {
			case err != nil:
			case it.Done():
				return
			case !yield(v, nil):
				if err := h.Enter(ctx, func() error { return it.Close(r, nil) }); err != nil {
					h.Report(err)
				}
				return
			}
		}
		yield(Handle{}, err)
	}
}
