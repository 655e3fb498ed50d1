package main

import (
	"slices"
	"time"

	"github.com/pith/pith"
)

// propertyNames follows a path from a value, and lists the names of what it
// finds. It reads descriptors, so that pressing Tab runs no getter.
const propertyNames = `(({ getOwnPropertyDescriptor, getOwnPropertyNames, getPrototypeOf }) => (value, path) => {
	const chain = (o) => (o == null ? [] : [o, ...chain(getPrototypeOf(o))]);
	for (const name of path) {
		value = chain(value).map((o) => getOwnPropertyDescriptor(o, name)).find(Boolean)?.value;
	}
	const isLong = (o) => (typeof o === "string" || Array.isArray(o) || ArrayBuffer.isView(o)) && o.length > 1000;
	return chain(value).flatMap((o) => (isLong(o) ? [] : getOwnPropertyNames(o)));
})(Object)`

// completer finds the names that may follow a dot.
type completer struct {
	rt   *pith.Runtime
	list func(value pith.Value, path []string) ([]string, error)
	// declared has the names of let, const and class, which the global object lacks.
	declared []string
}

func newCompleter(rt *pith.Runtime) (*completer, error) {
	list, err := rt.Eval(propertyNames)
	if err != nil {
		return nil, err
	}
	c := &completer{rt: rt}
	return c, list.Decode(&c.list)
}

func (c *completer) declare(names []string) { c.declared = append(c.declared, names...) }

// candidatesFromAnyGoroutine has the event loop find the candidates, and gives
// up if a timer's callback keeps the loop busy.
func (c *completer) candidatesFromAnyGoroutine(path []string) []string {
	found := make(chan []string, 1)
	c.rt.Post(func() { found <- c.candidates(path) })
	select {
	case names := <-found:
		return names
	case <-time.After(2 * time.Second):
		return nil
	}
}

// candidates returns sorted names. What fails has none.
func (c *completer) candidates(path []string) []string {
	var names []string
	if len(path) == 0 {
		names, _ = c.list(c.rt.Global().Value(), nil)
		names = append(names, c.declared...)
	} else if slices.Contains(c.declared, path[0]) {
		root, _ := c.rt.Get(path[0])
		names, _ = c.list(root, path[1:])
	} else {
		names, _ = c.list(c.rt.Global().Value(), path)
	}
	slices.Sort(names)
	return slices.Compact(names)
}
