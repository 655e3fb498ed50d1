package intl

import (
	"sync"

	"github.com/pith/pith/ext/intl/internal/locale"
	"github.com/pith/pith/internal/ecma402"
	"github.com/pith/pith/internal/lib/langtag"
	"github.com/pith/pith/internal/vm"
)

// A call is one call of a built-in.
type call struct{ ecma402.Call }

func newCall(r *vm.Realm) *call { return &call{ecma402.Call{R: r}} }

// spareCalls saves two allocations, which were a quarter of the time to format a number.
var spareCalls = sync.Pool{New: func() any { return &call{ecma402.Call{Buffer: make([]byte, 128)}} }}

// borrowCall is newCall for one that ends with giveBack. It draws the steps of a call.
func borrowCall(r *vm.Realm) *call {
	c := spareCalls.Get().(*call)
	c.R = r
	c.Step(callSteps)
	return c
}

func (c *call) giveBack(result vm.Value) (vm.Value, error) {
	result, err := c.Finish(result)
	c.R, c.Err = nil, nil
	spareCalls.Put(c)
	return result, err
}

// Steps are the same whether or not the process has a formatter in its cache.
const (
	callSteps      = 32
	constructSteps = 400
)

// locales is CanonicalizeLocaleList.
func (c *call) locales(v vm.Value) []*langtag.Tag { return c.Locales(v, locale.Parse) }

func (c *call) defaultLocale() *langtag.Tag {
	if name := c.R.Locale; name != nil {
		if tag := locale.Parse(*name); tag != nil {
			return tag
		}
	}
	return ecma402.AmericanEnglish
}

// resolve is ResolveLocale. It also draws the steps of making a formatter.
func (c *call) resolve(requested []*langtag.Tag, keys ...locale.Key) locale.Resolved {
	return c.resolveAmong(locale.IsAvailable, requested, keys...)
}

func (c *call) resolveAmong(available func(string) bool, requested []*langtag.Tag, keys ...locale.Key) locale.Resolved {
	if !c.Step(constructSteps + callSteps*len(requested)) {
		requested = nil
	}
	return locale.Resolve(requested, c.defaultLocale(), available, keys...)
}

// push appends to an array that the call is filling.
func (c *call) push(list *vm.Object, v vm.Value) {
	if c.Step(4) {
		c.Err = c.R.Push(list, v)
	}
}

// newList returns an array for push. It is a root of the census until the call ends.
func (c *call) newList() *vm.Object {
	list := c.R.NewArray()
	c.R.AddRoot(list)
	return list
}

func (c *call) newTextList(texts []string) vm.Value {
	list := c.newList()
	for _, text := range texts {
		c.push(list, c.NewString(text))
	}
	return list.Value()
}

func (c *call) newTagList(tags []*langtag.Tag) vm.Value {
	list := c.newList()
	for i := 0; i < len(tags) && c.Step(callSteps); i++ {
		c.push(list, c.NewString(tags[i].String()))
	}
	return list.Value()
}

// A record is a plain object that is being filled, such as that of resolvedOptions.
type record struct {
	*vm.Object
	r *vm.Realm
}

func (c *call) newRecord() record { return record{c.R.NewObject(), c.R} }

func (o record) set(name string, v vm.Value) { o.r.Add(o.Object, o.r.TextKey(name), v, vm.Plain) }

// setText leaves out an empty text.
func (o record) setText(name, text string) {
	if text != "" {
		o.set(name, o.r.NewString(text).Value())
	}
}

var partTemplate = vm.NewTemplate("type", "value")

// newPart returns an element of formatToParts' result.
func (c *call) newPart(kind string, value vm.Value) record {
	return record{partTemplate.New(c.R, c.NewString(kind), value), c.R}
}
