package vm

import (
	"context"

	"github.com/pith/pith/internal/lib/contexts"
)

// Origin stands for the entry that started some work: a job, a wait for a promise,
// a timer. Whichever entry comes to run the work, host functions see the origin's
// context values first. Only the work refers to it, so the two are collected together.
//
// In an isolated realm, where no work outlives its entry, every origin is nil.
type Origin struct {
	// ctx is nil while the origin is the realm's spare one.
	ctx context.Context
	// parent is the origin whose values ctx was derived from or, if inherits, comes before.
	parent *Origin
	// boxed is the origin as a Value, and self what that points to.
	boxed Value
	self  Tracer
	// stores is what node:async_hooks has the work carry.
	stores Value
	// holders counts what refers to it, other than jobs. It may count too many.
	holders  int64
	inherits bool
	seen     Seen
}

// originSize allows for the few contexts that an origin keeps alive. Script can
// make a chain of them, through a host function that adds a value and calls back.
const originSize = 384

// Trace implements Tracer.
func (o *Origin) Trace(c *Census) {
	for ; o != nil && c.First(&o.seen); o = o.parent {
		c.Add(originSize)
		c.Value(o.stores)
	}
}

func (r *Realm) newOrigin(ctx context.Context, parent *Origin) *Origin {
	r.RecordAlloc(originSize)
	o := &Origin{ctx: ctx, parent: parent}
	o.self = o
	o.boxed = internalValueAt(&o.self)
	return o
}

// currentOrigin returns the origin of the running script.
func (r *Realm) currentOrigin() *Origin {
	if o := r.running.origin; o != nil && o.ctx != nil {
		return o
	}
	return r.makeOrigin()
}

// makeOrigin gives the innermost entry its origin. Most entries never need one.
func (r *Realm) makeOrigin() *Origin {
	switch n := len(r.contexts); {
	case n == 0 || r.Isolated:
		return nil
	case n > 1:
		r.running.origin = r.OriginOf(r.contexts[n-1], nil)
	case r.running.origin == nil:
		r.running.origin = r.newOrigin(r.contexts[0], nil)
	default:
		r.running.origin.ctx = r.contexts[0]
	}
	return r.running.origin
}

// retireOrigin ends the outermost entry's origin. If no work is left that has it,
// it serves the next entry, so that promises cost that no allocation.
func (q *jobQueue) retireOrigin() {
	if o := q.running.origin; o.holders > 0 || o.parent != nil || q.HasJobs() {
		q.running.origin = nil
	} else {
		o.ctx, o.stores = nil, Undefined
	}
}

// holdOrigin is currentOrigin for a holder, who may release it.
func (r *Realm) holdOrigin() *Origin {
	o := r.currentOrigin()
	if o != nil {
		o.holders++
	}
	return o
}

func (o *Origin) release() *Origin {
	if o != nil {
		o.holders--
	}
	return o
}

// Origin returns the origin of the running script, to keep with work that it
// starts and that is not a job or a reaction. It may be nil.
func (r *Realm) Origin() *Origin { return r.holdOrigin() }

// SwapOrigin makes o the origin of what runs next, and returns the one to swap
// back. An entry's end does that too.
func (q *jobQueue) SwapOrigin(o *Origin) *Origin {
	previous := q.running.origin
	q.running.origin = o
	return previous
}

// OriginOf returns an origin with the values of ctx and then those of within,
// which may be nil.
func (r *Realm) OriginOf(ctx context.Context, within *Origin) *Origin {
	if c, ok := ctx.(*originContext); ok && c.realm == r && (within == nil || c.origin == within) {
		return c.origin
	}
	parent, _ := ctx.Value(originKey{r}).(*Origin)
	if within == nil {
		return r.newOrigin(ctx, parent)
	}
	o := r.newOrigin(ctx, within)
	o.inherits, o.stores = within != parent, within.stores
	return o
}

// Stores returns what SetStores gave the running script, or the script that started its work.
func (q *jobQueue) Stores() Value {
	if o := q.running.origin; o != nil {
		return o.stores
	}
	return Undefined
}

// SetStores gives v to the running script, and to the work that it starts from now on.
func (r *Realm) SetStores(v Value) {
	if o := r.currentOrigin(); o != nil {
		r.running.origin = r.withStores(o, v)
	}
}

// withStores returns a sibling of o, and not a child, so that no chain grows.
func (r *Realm) withStores(o *Origin, v Value) *Origin {
	sibling := r.newOrigin(o.ctx, o.parent)
	sibling.inherits, sibling.stores = o.inherits, v
	return sibling
}

// ForeignOrigin returns the origin of the running script if that has values
// which the innermost entry's context may lack, and otherwise nil.
func (r *Realm) ForeignOrigin() *Origin {
	o := r.running.origin
	if o == nil || o.ctx == nil || !o.inherits && (o.ctx == context.Background() || contexts.Same(o.ctx, r.contexts[len(r.contexts)-1])) {
		return nil
	}
	return o
}

// WithOrigin returns ctx, which stands for the entries in progress, with o's
// values before its own.
func (r *Realm) WithOrigin(ctx context.Context, o *Origin) context.Context {
	o.holders++
	c := &originContext{Context: ctx, realm: r, origin: o, rest: ctx}
	if len(r.contexts) > 1 && ctx.Value(originKey{r}) != nil {
		// Both may lead to one chain, and a search of both at each link would never end.
		c.rest = r.contexts[0]
	}
	return c
}

// originKey finds the origin that a context was derived from.
type originKey struct{ realm *Realm }

// originContext is safe for any goroutine: what it reads of an origin that has
// a holder does not change.
type originContext struct {
	context.Context
	realm  *Realm
	origin *Origin
	rest   context.Context
}

func (c *originContext) Value(key any) any {
	if key == (originKey{c.realm}) {
		return c.origin
	}
	if contexts.IsCancelKey(key) {
		return c.Context.Value(key)
	}
	for o := c.origin; ; o = o.parent {
		if v := o.ctx.Value(key); v != nil {
			return v
		}
		if !o.inherits {
			break
		}
	}
	if contexts.Same(c.origin.ctx, c.rest) {
		return nil
	}
	return c.rest.Value(key)
}
