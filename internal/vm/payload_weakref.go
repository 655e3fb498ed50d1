package vm

import (
	"runtime/metrics"
	"slices"
	"weak"
)

// weakValue refers to an object or a symbol without keeping it alive. Two are
// equal if they were made from the same value.
type weakValue struct {
	object weak.Pointer[Object]
	symbol weak.Pointer[Symbol]
}

// weakHandleSize is about what Go's runtime keeps for a weak pointer.
const weakHandleSize = 48

func weaken(v Value) weakValue { return weakValue{weak.Make(v.Object()), weak.Make(v.Symbol())} }

// value returns what w refers to, or undefined once that is collected.
func (w weakValue) value() Value {
	if s := w.symbol.Value(); s != nil {
		return s.Value()
	}
	return ObjectOr(w.object.Value(), Undefined)
}

// collections returns how many times Go has collected garbage. Watching a weak
// pointer cannot tell: reading one during a collection keeps its target alive.
func collections() uint32 {
	sample := [1]metrics.Sample{{Name: "/gc/cycles/total:gc-cycles"}}
	metrics.Read(sample[:])
	return uint32(sample[0].Value.Uint64())
}

// weakState is what a realm has once it uses a WeakRef or a FinalizationRegistry.
type weakState struct {
	keptAlive  map[Value]struct{} // until the current script or job ends
	registries []weak.Pointer[FinalizationRegistry]
	polled     uint32 // the collection after which the registries were last looked at
}

func (r *Realm) weakState() *weakState {
	if r.weak == nil {
		r.weak = new(weakState)
	}
	return r.weak
}

func (w *weakState) trace(c *Census) {
	if w != nil {
		c.Add(len(w.keptAlive) * 2 * ValueSize)
		for v := range w.keptAlive {
			c.Value(v)
		}
	}
}

// keepAlive is AddToKeptObjects.
func (r *Realm) keepAlive(v Value) {
	w := r.weakState()
	if w.keptAlive == nil {
		w.keptAlive = map[Value]struct{}{}
	}
	if _, ok := w.keptAlive[v]; !ok {
		r.RecordAlloc(2 * ValueSize)
		w.keptAlive[v] = struct{}{}
	}
}

// clearKeptObjects is ClearKeptObjects, for when no script is running.
func (r *Realm) clearKeptObjects() {
	r.learnSizes() // a sample keeps its object too
	if r.weak != nil {
		r.weak.keptAlive = nil
	}
}

// WeakRef is the payload of a WeakRef.
type WeakRef struct{ target weakValue }

// Trace implements Tracer.
func (*WeakRef) Trace(c *Census) { c.Add(weakHandleSize) }

// Init sets the target, which must satisfy CanBeHeldWeakly.
func (w *WeakRef) Init(r *Realm, target Value) {
	r.RecordAlloc(weakHandleSize)
	r.keepAlive(target)
	w.target = weaken(target)
}

// Peek returns the target, or undefined, without prolonging its life.
func (w *WeakRef) Peek() Value { return w.target.value() }

// Deref is WeakRefDeref.
func (w *WeakRef) Deref(r *Realm) Value {
	v := w.Peek()
	if !v.IsUndefined() {
		r.keepAlive(v)
	}
	return v
}

// FinalizationRegistry is the payload of a FinalizationRegistry. No goroutine
// reports a death: the realm looks, between scripts, after each collection.
type FinalizationRegistry struct {
	object   *Object
	callback Value
	cells    map[weakValue][]finalizationCell // by unregister token; the zero one is none
	deleted  int                              // for DeleteKey
}

type finalizationCell struct {
	target weakValue
	held   Value
	origin *Origin
}

const finalizationCellSize = 2*ValueSize + weakHandleSize + 72

// NewFinalizationRegistry returns a registry that reports to callback.
func (r *Realm) NewFinalizationRegistry(proto *Object, callback Value) *Object {
	o, f := NewWith[FinalizationRegistry](r, proto)
	*f = FinalizationRegistry{object: o, callback: callback, cells: map[weakValue][]finalizationCell{}}
	r.RecordAlloc(2 * weakHandleSize)
	w := r.weakState()
	if len(w.registries) == cap(w.registries) {
		w.dropDeadRegistries()
		w.registries = slices.Grow(w.registries, len(w.registries)+4)
	}
	w.registries = append(w.registries, weak.Make(f))
	return o
}

func (w *weakState) dropDeadRegistries() {
	w.registries = slices.DeleteFunc(w.registries, func(p weak.Pointer[FinalizationRegistry]) bool { return p.Value() == nil })
}

// Trace implements Tracer.
func (f *FinalizationRegistry) Trace(c *Census) {
	c.Value(f.callback)
	for _, cells := range f.cells {
		c.Add(len(cells)*finalizationCellSize + (cap(cells)-len(cells))*2*ValueSize)
		for _, cell := range cells {
			c.Value(cell.held)
			cell.origin.Trace(c)
		}
	}
}

// Register has held reported once target is collected. token may be undefined.
func (f *FinalizationRegistry) Register(r *Realm, target, held, token Value) (err error) {
	r.RecordAlloc(finalizationCellSize)
	k := weaken(token)
	cells := f.cells[k]
	if n := len(cells); n == cap(cells) {
		if cells, err = Regrow(r, cells, n, 2*n+1); err != nil {
			return err
		}
	}
	f.cells[k] = append(cells, finalizationCell{weaken(target), held, r.Origin()})
	return nil
}

// Unregister forgets what was registered with token, and reports whether anything was.
func (f *FinalizationRegistry) Unregister(token Value) bool {
	k := weaken(token)
	_, ok := f.cells[k]
	DeleteKey(&f.cells, k, &f.deleted)
	return ok
}

func (cell finalizationCell) isDead() bool { return cell.target.value().IsUndefined() }

// scheduleCleanups queues a job for each registry that has something to report.
func (r *Realm) scheduleCleanups() {
	if r.weak != nil && len(r.weak.registries) > 0 {
		r.weak.poll(r)
	}
}

func (w *weakState) poll(r *Realm) {
	n := collections()
	if n == w.polled {
		return
	}
	w.polled = n
	w.dropDeadRegistries()
	for _, p := range w.registries {
		if f := p.Value(); f != nil && f.hasDeadCell() {
			r.Enqueue(cleanupJob{f})
		}
	}
}

func (f *FinalizationRegistry) hasDeadCell() bool {
	for _, cells := range f.cells {
		if slices.ContainsFunc(cells, finalizationCell.isDead) {
			return true
		}
	}
	return false
}

// cleanupJob is CleanupFinalizationRegistry. The cells stay in the registry
// until they are reported, so a job that fails or is dropped loses none.
type cleanupJob struct{ registry *FinalizationRegistry }

// Trace implements Tracer.
func (j cleanupJob) Trace(c *Census) { c.Object(j.registry.object) }

// Run implements Job.
func (j cleanupJob) Run(r *Realm) error {
	f := j.registry
	for token, cells := range f.cells {
		for i := len(cells) - 1; i >= 0; i-- {
			// The callback may have registered or unregistered.
			if cells = f.cells[token]; i >= len(cells) || !cells[i].isDead() {
				continue
			}
			held, last := cells[i].held, len(cells)-1
			r.SwapOrigin(cells[i].origin) // until the job ends
			cells[i], cells[last] = cells[last], finalizationCell{}
			if f.cells[token] = cells[:last]; last == 0 {
				DeleteKey(&f.cells, token, &f.deleted)
			}
			// A throw is no fault of the entry that happens to run the job, so it
			// becomes an unhandled rejection.
			_, err := r.Call(f.callback, Undefined, held)
			if AsThrow(err) != nil {
				_, err = r.SettledPromise(Undefined, err)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *Realm) dropWeakState() { r.weak = nil }
