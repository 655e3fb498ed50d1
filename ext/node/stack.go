package node

import "github.com/pith/pith/internal/vm"

// stackPreparer is the Owner of a library, by which the core's errors find js/call-site.js.
type stackPreparer struct{}

var (
	keyPrepareStackTrace  = vm.StaticKey("prepareStackTrace")
	prepareStackTraceSite = vm.NewSite(keyPrepareStackTrace)
)

// PrepareStack makes o's stack what Error.prepareStackTrace returns, if script has set that.
func (stackPreparer) PrepareStack(r *vm.Realm, o *vm.Object, frames []vm.StackFrame) error {
	prepare, _ := prepareStackTraceSite.Peek(r, r.Intrinsic(&vm.ErrorConstructor))
	if !prepare.IsCallable() {
		return nil
	}
	_, err := attempt(r, nil, func(c *call) vm.Value {
		if command := c.command(); command != nil && !command.UsesNode {
			return vm.Undefined
		}
		r.AddRoot(o)
		return c.callOwn("#call-site", "prepareStack", prepare, o.Value(), c.frameList(frames))
	})
	return err
}

// frameList has, for each frame, its function's name, file, line and column, and whether it is in an ES module and is awaiting.
func (c *call) frameList(frames []vm.StackFrame) vm.Value {
	list := c.r.NewArray()
	c.r.AddRoot(list)
	for _, f := range frames {
		c.step(8 + f.Offset()/16)
		p := f.Position()
		check(c.r.Push(list, c.newList(c.newText(f.Function.Name), c.newText(p.File), vm.Int(p.Line), vm.Int(p.Column),
			vm.Bool(f.Function.Source.Module), vm.Bool(f.Kind != vm.FrameRunning))))
	}
	return list.Value()
}

const maxCallSites = 200

// frames(count) is frameList of the calls in progress.
func frames(c *call) vm.Value { return c.frameList(c.r.CaptureStack(c.integer(0, 1, maxCallSites+1))) }
