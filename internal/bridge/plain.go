package bridge

import (
	"github.com/pith/pith/internal/vm"
	"github.com/pith/pith/internal/vm/jsoncodec"
)

// Plain marks v as something of which script gets a copy.
func Plain(v any) Marked { return Marked{v, accessPlain} }

// copier makes script's own data of Go values. It reads them through their
// wrappers as JSON.stringify does, so that the two cannot disagree.
type copier struct {
	b *Bridge
	// copies has what the wrappers of pointers and maps became, to keep cycles and sharing.
	copies map[*wrapper]*vm.Object
}

// Trace implements vm.Tracer.
func (c *copier) Trace(census *vm.Census) {
	for w, copied := range c.copies {
		census.Add(copyEntrySize)
		census.Object(w.self)
		census.Object(copied)
	}
}

const copyEntrySize = 48

func (b *Bridge) copyPlain(v any) (vm.Value, error) {
	defer b.r.DropRoots(b.r.RootMark())
	c := &copier{b: b, copies: map[*wrapper]*vm.Object{}}
	b.r.AddRoot(c)
	// As a member, even a scalar has its Go type.
	holder, err := b.toScript("", &struct{ Value any }{v}, accessReadOnly)
	if err != nil {
		return vm.Undefined, err
	}
	b.r.AddRoot(holder)
	copied, err := c.member(wrapperOf(holder), keyValue)
	if err != nil {
		return vm.Undefined, b.refuse(err, "Plain", "")
	}
	return copied, nil
}

var keyValue = vm.StaticKey("Value")

func (c *copier) member(w *wrapper, k vm.Key) (vm.Value, error) {
	r := c.b.r
	if err := r.Step(1); err != nil {
		return vm.Undefined, err
	}
	text, err := w.MarshalMember(r, k)
	if err != nil {
		return vm.Undefined, err
	}
	if text != nil {
		return jsoncodec.Unmarshal(r, text)
	}
	v, err := w.JSONMember(r, k)
	if err != nil {
		return vm.Undefined, err
	}
	return c.value(v)
}

func (c *copier) value(v vm.Value) (vm.Value, error) {
	if !v.IsObject() {
		return v, nil
	}
	if w := wrapperOf(v); w != nil {
		return c.wrapped(w)
	}
	r := c.b.r
	switch data := v.Object().Payload().(type) {
	case *vm.TypedArray:
		if data.Buffer().IsHost() {
			buffer, err := r.CopyToBuffer(data.Bytes())
			if err != nil {
				return vm.Undefined, err
			}
			return r.NewTypedArray(data.Type(), buffer, 0, data.Len(), nil).Object().Value(), nil
		}
	case *vm.ErrorData:
		if data.Cause != nil {
			return c.failure(v, data.Cause)
		}
	}
	return v, nil
}

// failure copies a Go error's JSON. One that has none stays an Error, which keeps its message.
func (c *copier) failure(v vm.Value, cause error) (vm.Value, error) {
	form, err := c.b.ErrorJSON(cause)
	w := wrapperOf(form)
	if err != nil || form.IsUndefined() || w != nil && w.class.Kind == KindStruct && w.class.marshalling == marshalsNot && len(w.class.fields) == 0 {
		return v, err
	}
	return c.value(form)
}

func (c *copier) wrapped(w *wrapper) (vm.Value, error) {
	r := c.b.r
	switch w.class.Kind {
	case KindTime:
		return c.b.classOf(w.class.Type, 0).newCopy(addressOf(&dateOf(w).time)).self.Value(), nil
	case KindInstance:
		return w.self.Value(), nil
	case KindFunc, KindSequence, KindChannel:
		if w.class.Kind == KindFunc || w.class.marshalling == marshalsNot {
			return vm.Undefined, &ConversionError{message: "cannot copy a " + w.class.Go.String() + ", which is not data"}
		}
	}
	if copied := c.copies[w]; copied != nil {
		return copied.Value(), nil
	}
	text, err := w.MarshalHost(r)
	if err != nil {
		return vm.Undefined, err
	}
	if text != nil {
		return jsoncodec.Unmarshal(r, text)
	}
	if err := r.Enter(); err != nil {
		return vm.Undefined, err
	}
	defer r.Leave()
	defer r.DropRoots(r.RootMark())
	r.AddRoot(w.self)
	if w.class.Kind == KindList {
		return vm.ObjectResult(c.list(w))
	}
	keys, err := w.JSONKeys(r, w.self)
	if err != nil {
		return vm.Undefined, err
	}
	if n, isMap := w.MapSize(); isMap && (!w.class.hasNamedEntries() || n != len(keys)) {
		return vm.ObjectResult(c.keyedMap(w))
	}
	r.AddRoot(vm.Keys(keys))
	return vm.ObjectResult(c.record(w, keys))
}

// begin records that copied, which is still empty, is the copy of w.
func (c *copier) begin(w *wrapper, copied *vm.Object) *vm.Object {
	copied.MarkParsed()
	c.b.r.AddRoot(copied)
	if w.shared {
		c.b.r.RecordAlloc(copyEntrySize)
		c.copies[w] = copied
	}
	return copied
}

func (c *copier) list(w *wrapper) (*vm.Object, error) {
	r := c.b.r
	copied := c.begin(w, r.NewArray())
	for i := 0; i < min(w.length(), maxListLength); i++ {
		v, err := c.member(w, vm.IndexKey(uint32(i)))
		if err == nil {
			err = r.Push(copied, v)
		}
		if err != nil {
			return nil, within(err, index(i))
		}
	}
	return copied, nil
}

func (c *copier) record(w *wrapper, keys []vm.Key) (*vm.Object, error) {
	r := c.b.r
	copied := c.begin(w, r.NewObject())
	for _, k := range keys {
		v, err := c.member(w, k)
		if err == nil && !v.IsUndefined() {
			err = r.CreateDataProperty(copied, k, v)
		}
		if err != nil {
			return nil, within(err, property(k.String()))
		}
	}
	return copied, nil
}

// keyedMap copies a map whose keys JSON has no names for.
func (c *copier) keyedMap(w *wrapper) (*vm.Object, error) {
	r := c.b.r
	copied, entries := r.NewMap()
	c.begin(w, copied)
	return copied, w.EachEntry(func(key, v vm.Value) (more bool, err error) {
		defer r.DropRoots(r.RootMark())
		r.AddRoot(v)
		if key, err = c.value(key); err != nil {
			return false, err
		}
		r.AddRoot(key)
		if v, err = c.value(v); err != nil {
			return false, within(err, "["+vm.Describe(key)+"]")
		}
		if err := r.Step(1); err != nil {
			return false, err
		}
		return true, entries.Set(r, key, v)
	})
}
