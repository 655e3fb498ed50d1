package vm

import (
	"runtime"
	"time"
)

// Nothing can interrupt Go's allocator or a library call, and fresh memory can take
// milliseconds for each megabyte. So large jobs of that kind run on a goroutine
// that the entry stops waiting for once its context or its timeout ends.

// InterruptibleBytes is the size from which making or converting a buffer is done by RunInterruptibly.
const InterruptibleBytes = 4 << 20

const pageSize = 4096

// backgroundSlots bounds the jobs of the whole process, so that abandoned ones cannot workStack up.
var backgroundSlots = make(chan struct{}, runtime.GOMAXPROCS(0))

// RunInterruptibly returns the result of job, or the abort that comes first. job may outlive
// the entry, so it must read only what never changes, and write only what it makes.
func RunInterruptibly[T any](r *Realm, job func() T) (none T, err error) {
	type outcome struct {
		result   T
		panicked any
	}
	done, slots := make(chan outcome, 1), backgroundSlots
	tick := time.NewTicker(time.Millisecond)
	defer tick.Stop()
	for {
		if err := r.CheckTime(); err != nil {
			return none, err
		}
		select {
		case slots <- struct{}{}:
			slots = nil
			go func() {
				var o outcome
				defer func() {
					o.panicked = recover()
					<-backgroundSlots
					done <- o
				}()
				o.result = job()
			}()
		case o := <-done:
			if o.panicked != nil {
				panic(o.panicked)
			}
			return o.result, nil
		case <-tick.C:
		}
	}
}

// Make is make for a slice that the caller has charged for. Its first n items can
// then be written without delay.
func Make[T any](r *Realm, n, capacity int) ([]T, error) {
	size := sizeOf((*T)(nil))
	if capacity < InterruptibleBytes/size {
		return make([]T, n, capacity), nil
	}
	return RunInterruptibly(r, func() []T {
		var zero T
		s := make([]T, n, capacity)
		for page, perPage := 0, max(pageSize/size, 1); page < n/perPage; page++ {
			// Go cannot preempt a store of pointers, which is where all the time goes.
			if s[page*perPage] = zero; page%256 == 255 {
				runtime.Gosched()
			}
		}
		return s
	})
}

// Regrow returns a copy of s with the given capacity, by way of [Make]. The caller
// is about to fill it up to n items.
func Regrow[T any](r *Realm, s []T, n, capacity int) ([]T, error) {
	grown, err := Make[T](r, n, capacity)
	for done := 0; err == nil; err = r.CheckTime() {
		end := min(len(s), done+InterruptibleBytes/sizeOf((*T)(nil)))
		if done += copy(grown[done:], s[done:end]); done == len(s) {
			return grown[:done], nil
		}
	}
	return s, err
}

// Text returns convert(s), where convert is a method such as [String.WTF8].
func (r *Realm) Text(s *String, convert func(*String) string) (string, error) {
	if !s.Flat().wide || s.size() < InterruptibleBytes || s.form == formOriginal {
		return convert(s), nil
	}
	own := &String{data: s.data, n: s.n, wide: true}
	return RunInterruptibly(r, func() string { return convert(own) })
}

// Unwind is a value to panic with, to carry an error out of Go code that has no
// way to return it. An entry that it reaches returns the abort in force, or else Err.
type Unwind struct{ Err error }
