package bridge

import (
	"weak"

	"github.com/pith/pith/internal/vm"
	"github.com/pith/pith/internal/vm/jsoncodec"
)

// Plain marks v as something of which script gets a copy.
func Plain(v any) Marked { return Marked{&plainValue{v}, accessPlain} }

// plainValue gives each call of Plain an identity.
type plainValue struct{ v any }

// plainCopies are the copies of the Plain values that script can read more than
// once: in Go data, or in a rule. A new copy at each read would lose every write.
// Each lasts as long as Go holds its value, or in a rule until the evaluation ends.
type plainCopies struct {
	copies map[weak.Pointer[plainValue]]vm.Value
	// making is how many copies are being made. What lies in one is its alone.
	making int
}

func (all *plainCopies) trace(c *vm.Census) {
	for source, copied := range all.copies {
		if source.Value() == nil {
			delete(all.copies, source)
		} else {
			c.Add(copyEntrySize)
			c.Value(copied)
		}
	}
}

// loadPlainCopy returns a copy of what m marks. again says that script may read m again.
func (b *Bridge) loadPlainCopy(m *Marked, again bool) (vm.Value, error) {
	source, all := m.value.(*plainValue), &b.plain
	if !again || all.making > 0 {
		return b.copyPlain(source.v)
	}
	key := weak.Make(source)
	if copied, ok := all.copies[key]; ok {
		return copied, nil
	}
	copied, err := b.copyPlain(source.v)
	if err != nil {
		return vm.Undefined, err
	}
	if all.copies == nil {
		all.copies = map[weak.Pointer[plainValue]]vm.Value{}
	}
	b.r.RecordAlloc(copyEntrySize)
	all.copies[key], b.host.Untidy = copied, true
	return copied, nil
}

// copier makes script's own data of Go values. It reads them through their
// wrappers as JSON.stringify does, so that the two cannot disagree.
type copier struct {
	b *Bridge
	// copies has what the objects of pointers and maps became, to keep cycles and sharing.
	copies map[*vm.Object]*vm.Object
}

// Trace implements vm.Tracer.
func (c *copier) Trace(census *vm.Census) {
	for o, copied := range c.copies {
		census.Add(copyEntrySize)
		census.Object(o)
		census.Object(copied)
	}
}

const copyEntrySize = 48

func (b *Bridge) copyPlain(v any) (vm.Value, error) {
	defer b.r.DropRoots(b.r.RootMark())
	b.plain.making++
	defer func() { b.plain.making-- }()
	c := &copier{b: b, copies: map[*vm.Object]*vm.Object{}}
	b.r.AddRoot(c)
	// As a member, even a scalar has its Go type.
	holder, err := b.toScript("", &struct{ Value any }{v}, accessReadOnly)
	if err != nil {
		return vm.Undefined, err
	}
	b.r.AddRoot(holder)
	copied, err := c.member(holder.Object(), wrapperOf(holder), keyValue)
	if err != nil {
		return vm.Undefined, b.refuse(err, "Plain", "")
	}
	return copied, nil
}

var keyValue = vm.StaticKey("Value")

func (c *copier) member(o *vm.Object, host vm.HostValue, k vm.Key) (vm.Value, error) {
	r := c.b.r
	if err := r.Step(1); err != nil {
		return vm.Undefined, err
	}
	text, err := host.MarshalMember(r, k)
	if err != nil {
		return vm.Undefined, err
	}
	if text != nil {
		return jsoncodec.Unmarshal(r, text)
	}
	var v vm.Value
	if names, ok := host.(vm.HostNames); ok {
		v, err = names.JSONMember(r, k)
	} else {
		v, err = r.Get(o, k)
	}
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
		switch kind := w.class.Kind; {
		case kind == KindTime:
			return c.b.classOf(w.class.Type, 0).newCopy(addressOf(&dateOf(w).time)).self.Value(), nil
		case kind == KindInstance:
			return v, nil
		case kind == KindFunc || kind > KindFunc && w.class.marshalling == marshalsNot:
			return vm.Undefined, &ConversionError{message: "cannot copy a " + w.class.Go.String() + ", which is not data"}
		}
	}
	r := c.b.r
	switch data := v.Object().Payload().(type) {
	case vm.HostValue:
		return c.host(v.Object(), data)
	case *vm.TypedArray:
		buffer, err := r.CopyToBuffer(data.Bytes())
		if err != nil {
			return vm.Undefined, err
		}
		return r.NewTypedArray(data.Type(), buffer, 0, data.Len(), nil).Object().Value(), nil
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

func (c *copier) host(o *vm.Object, host vm.HostValue) (vm.Value, error) {
	if copied := c.copies[o]; copied != nil {
		return copied.Value(), nil
	}
	r := c.b.r
	text, err := host.MarshalHost(r)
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
	r.AddRoot(o)
	if list, ok := host.(vm.HostList); ok {
		return vm.ObjectResult(c.list(o, list))
	}
	keys, err := host.JSONKeys(r, o)
	if err != nil {
		return vm.Undefined, err
	}
	if w := wrapperOf(o.Value()); w != nil {
		if n, isMap := w.MapSize(); isMap && (!w.class.hasNamedEntries() || n != len(keys)) {
			return vm.ObjectResult(c.keyedMap(w))
		}
	}
	r.AddRoot(vm.Keys(keys))
	return vm.ObjectResult(c.record(o, host, keys))
}

// begin records that copied, which is still empty, is the copy of o.
func (c *copier) begin(o, copied *vm.Object) *vm.Object {
	copied.MarkParsed()
	c.b.r.AddRoot(copied)
	if w := wrapperOf(o.Value()); w != nil && w.shared {
		c.b.r.RecordAlloc(copyEntrySize)
		c.copies[o] = copied
	}
	return copied
}

func (c *copier) list(o *vm.Object, list vm.HostList) (*vm.Object, error) {
	r := c.b.r
	copied := c.begin(o, r.NewArray())
	for i := 0; i < min(list.Len(), maxListLength); i++ {
		v, err := c.member(o, list, vm.IndexKey(uint32(i)))
		if err == nil {
			err = r.Push(copied, v)
		}
		if err != nil {
			return nil, within(err, index(i))
		}
	}
	return copied, nil
}

func (c *copier) record(o *vm.Object, host vm.HostValue, keys []vm.Key) (*vm.Object, error) {
	r := c.b.r
	copied := c.begin(o, r.NewObject())
	for _, k := range keys {
		v, err := c.member(o, host, k)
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
	c.begin(w.self, copied)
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
