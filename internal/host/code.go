package host

import (
	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/vm"
)

// The bounds of a codeCache. The latest program is kept whatever its size.
const (
	maxCachedPrograms = 512
	maxCachedSource   = 1 << 20
)

// codeCache keeps the realm's closures of the programs that it has run, so
// that running one again finds its constants made and its caches warm.
type codeCache struct {
	latest     *bytecode.Function
	latestCode *vm.Object
	earlier    map[*bytecode.Function]*vm.Object
	source     int // bytes, of the earlier ones
}

// Run runs a script that may be run again.
func (h *Host) Run(script *bytecode.Function) (vm.Value, error) {
	return h.Realm.Call(h.load(script).Value(), h.Realm.Global().Value())
}

func (h *Host) load(fn *bytecode.Function) *vm.Object {
	c := &h.codes
	if c.latest != fn {
		code := c.earlier[fn]
		if code == nil {
			code = h.Realm.NewClosure(h.Realm.Load(h.Realm.ScriptToRun(fn)), nil)
		}
		c.retireLatest()
		c.latest, c.latestCode = fn, code
	}
	return c.latestCode
}

func (c *codeCache) retireLatest() {
	if c.latest == nil || c.earlier[c.latest] != nil || len(c.latest.Source.Text) > maxCachedSource {
		return
	}
	if c.earlier == nil {
		c.earlier = map[*bytecode.Function]*vm.Object{}
	}
	c.source += len(c.latest.Source.Text)
	for fn := range c.earlier { // at random, which no order of use defeats
		if len(c.earlier) < maxCachedPrograms && c.source <= maxCachedSource {
			break
		}
		c.source -= len(fn.Source.Text)
		delete(c.earlier, fn)
	}
	c.earlier[c.latest] = c.latestCode
}

// unwatchedSource is the size up to which no source takes a millisecond to compile.
const unwatchedSource = 128

// Compile calls compile with a hook that holds it to the entry's contexts,
// timeout and memory limit, or with nil if the source's size leaves no need. It
// counts no steps: a source costs the same whether or not it was compiled beforehand.
func (h *Host) Compile(size int, compile func(hook func(bytes int) error) error) error {
	if size <= unwatchedSource {
		return compile(nil)
	}
	defer h.Realm.Task("(compile)")()
	before := h.retained
	err := compile(func(bytes int) error {
		h.retained += int64(bytes)
		h.Realm.RecordAlloc(bytes)
		return h.Realm.Poll()
	})
	h.retained = before
	return err
}
