package bridge

import (
	"github.com/pith/pith/internal/vm"
)

// dynamic is the root package's Dynamic.
type dynamic interface {
	Get(name string) (v any, ok bool, err error)
	Keys() []string
}

// computed is the container of a Dynamic.
type computed struct{}

// ask runs f with a pointer to w's value, to call its method of the given name.
func (w *wrapper) ask(method string, f func(target any) error) (err error) {
	c := w.class
	defer c.b.reclaim(len(c.b.lent), &err)
	p := w.lend()
	for _, m := range c.members().methods {
		if m.Name == method && m.origin.from(p) == nil {
			return m.nilOrigin(c.b.r)
		}
	}
	target := c.pointer(p)
	return c.b.callOut(func() error { return f(target) })
}

func (computed) fetch(w *wrapper, name string) (v any, ok bool, err error) {
	err = w.ask("Get", func(target any) (err error) {
		v, ok, err = target.(dynamic).Get(name)
		return protected(err, w.class.mode())
	})
	return v, ok && err == nil, err
}

func (c computed) get(w *wrapper, k vm.Key) (vm.Value, bool, error) {
	name := keyText(w.class.b.r, k)
	found, ok, err := c.fetch(w, name)
	if !ok {
		return vm.Undefined, false, err
	}
	v, err := w.holding.pass(w.class.b.toScript(name, found, w.class.mode()))
	return v, true, err
}

func (c computed) has(w *wrapper, k vm.Key) (vm.Flags, bool, error) {
	_, ok, err := c.fetch(w, keyText(w.class.b.r, k))
	return vm.Plain, ok, err
}

func (computed) set(w *wrapper, k vm.Key, v vm.Value) error {
	b := w.class.b
	name, handle, settable := keyText(b.r, k), b.hand(v), true
	defer func(outer bool) { b.storing = outer }(b.storing)
	b.storing = true
	err := w.ask("Set", func(target any) (err error) {
		settable, err = public.Set(target, name, handle)
		return err
	})
	if err == nil && !settable {
		return w.typeErrorf("cannot set %s: %s has no Set method", k.Quote(), w.class.Go)
	}
	return err
}

func (computed) remove(w *wrapper, k vm.Key) error {
	type deleter interface{ Delete(name string) error }
	if _, ok := w.class.pointer(w.p).(deleter); !ok {
		return w.typeErrorf("cannot delete %s: %s has no Delete method", k.Quote(), w.class.Go)
	}
	name := keyText(w.class.b.r, k)
	return w.ask("Delete", func(target any) error { return target.(deleter).Delete(name) })
}

func (computed) keys(w *wrapper) ([]vm.Key, error) {
	var names []string
	err := w.ask("Keys", func(target any) error {
		names = target.(dynamic).Keys()
		return nil
	})
	if err != nil {
		return nil, err
	}
	keys, err := internAll(w.class.b.r, names)
	seen, distinct := map[vm.Key]bool{}, keys[:0]
	for i, k := range keys {
		if i%4096 == 4095 {
			if err := w.class.b.r.CheckTime(); err != nil {
				return nil, err
			}
		}
		if !seen[k] {
			seen[k], distinct = true, append(distinct, k)
		}
	}
	return distinct, err
}
