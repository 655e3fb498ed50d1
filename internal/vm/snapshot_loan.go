package vm

import (
	"slices"
	"sync"
	"unsafe"
)

// loan is the registers, frames and caches of one entry of a new copy. In a short request
// they would be a quarter of all that it allocates, and script can keep a pointer to none.
// A copy gives them back blank when the entry ends.
type loan struct {
	registers []Value
	frames    *frame  // the first of a list, from the second call deep
	caches    []cache // its length is the part in use
	debtors   []*Code // whose caches those are
	wanted    int     // how many caches the entry has asked for
}

var loans = sync.Pool{New: func() any { return new(loan) }}

const (
	// maxLoans is how many entries of a copy borrow. One that lives longer is better off with caches that stay warm.
	maxLoans      = 4
	maxLentCaches = 1 << 13
	// minBorrowerLimit is the least memory limit of which lent registers and frames are a negligible part.
	minBorrowerLimit = 64 * keptChunk * ValueSize
	// rootRegisters is too few for any call, so that a copy's first one borrows.
	rootRegisters = 3
)

// borrow returns the entry's loan, or nil. c may be nil.
func (c *copying) borrow() *loan {
	if c == nil {
		return nil
	}
	if c.loan == nil && c.loanCount < maxLoans {
		c.loan = loans.Get().(*loan)
		c.loanCount++
	}
	return c.loan
}

// borrowRegisters returns the second chunk of r's stack, or nil.
func (r *Realm) borrowRegisters(size int) []Value {
	if r.chunk > 0 || size > keptChunk || r.memoryLimit < int64(minBorrowerLimit) || r.copying.borrow() == nil {
		return nil
	}
	l := r.copying.loan
	if l.registers == nil {
		l.registers = make([]Value, keptChunk)
	}
	r.copying.hasRegisters = true
	return l.registers
}

// borrowFrames returns the frames to go after the current one, or nil.
func (r *Realm) borrowFrames() (first *frame) {
	if r.frame == &r.inline.frame && r.Limits.Depth >= keptFrames && r.memoryLimit >= int64(minBorrowerLimit) && r.copying.borrow() != nil {
		first, r.copying.loan.frames = r.copying.loan.frames, nil
	}
	return first
}

// borrowCaches is [Code.ownCaches] until the entry ends.
func (code *Code) borrowCaches() {
	l, n := code.lender.borrow(), len(code.fn.Caches)
	if l != nil {
		l.wanted += n
	}
	if l == nil || len(l.caches)+n > cap(l.caches) {
		code.ownCaches()
		return
	}
	l.caches = l.caches[:len(l.caches)+n]
	lent := l.caches[len(l.caches)-n:]
	for i := range lent {
		lent[i].name = cacheAt(code.caches, int32(i)).name
	}
	code.caches, code.lender, l.debtors = &lent[0], nil, append(l.debtors, code)
}

// ownCaches makes sure that code may write to its caches.
func (code *Code) ownCaches() {
	if code.lender != nil {
		code.caches, code.lender = &slices.Clone(unsafe.Slice(code.caches, len(code.fn.Caches)))[0], nil
	}
}

// repay ends the loan, if there is one. No call may be in progress.
func (c *copying) repay() {
	r, l := c.r, c.loan
	if l == nil {
		return
	}
	if !r.returnChunk(l.registers) && c.hasRegisters {
		l.registers = nil // a larger chunk took their place, and they are not blank
	}
	if first := r.returnFrames(); first != nil {
		l.frames = first
	}
	r.learnSizes() // the samples point to caches
	c.recall()
	clear(l.caches)
	if l.caches = l.caches[:0]; l.wanted > cap(l.caches) && cap(l.caches) < maxLentCaches {
		l.caches = make([]cache, 0, min(2*l.wanted, maxLentCaches))
	}
	c.loan, c.hasRegisters, l.wanted = nil, false, 0
	loans.Put(l)
}

// recall gives the debtors the image's caches again.
func (c *copying) recall() {
	l := c.loan
	for _, code := range l.debtors {
		code.caches, code.lender = &code.image.prepared.Load().caches[0], c
	}
	clear(l.debtors)
	l.debtors = l.debtors[:0]
}
