package builtins

import "github.com/pith/pith/internal/vm"

var (
	proxyConstructor vm.Intrinsic
	proxyShapes      = vm.NewLocal[vm.ShapeCache]()
	proxyRevocation  = vm.NewTemplate("proxy", "revoke")
)

func defineProxy(lib *vm.Library) {
	lib.Define(&proxyConstructor, vm.Spec{
		Function: vm.Function{Name: "Proxy", Length: 2, Call: proxyCall, Construct: proxyConstruct},
		Members:  []vm.Member{vm.Method("revocable", 2, proxyRevocable)},
	})
	lib.Add(&vm.GlobalObject, vm.Link("Proxy", &proxyConstructor))
}

// proxyData is the payload of a proxy. Revoking it makes both fields nil.
type proxyData struct{ target, handler *vm.Object }

// Trace implements vm.Tracer.
func (p *proxyData) Trace(c *vm.Census) {
	c.Object(p.target)
	c.Object(p.handler)
}

func proxyCall(r *vm.Realm, _ vm.Value, _ vm.Args) (vm.Value, error) {
	return vm.Undefined, r.TypeErrorf("constructor Proxy requires new")
}

// proxyConstruct is ProxyCreate.
func proxyConstruct(r *vm.Realm, args vm.Args, _ *vm.Object) (*vm.Object, error) {
	target, handler := args.At(0).Object(), args.At(1).Object()
	if target == nil || handler == nil {
		return nil, r.TypeErrorf("a proxy's target and handler must be objects")
	}
	shape := proxyShapes.Of(r).For(r, nil)
	if !target.IsCallable() {
		o, p := vm.NewExotic[proxyData](r, shape)
		p.target, p.handler = target, handler
		return o, nil
	}
	return r.NewExoticFunction(shape, &proxyData{target, handler}, target.IsConstructor()), nil
}

func proxyRevocable(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	o, err := proxyConstruct(r, args, nil)
	if err != nil {
		return vm.Undefined, err
	}
	return proxyRevocation.New(r, o.Value(), r.NewCallable("", 0, proxyRevoker{o}).Value()).Value(), nil
}

// proxyRevoker is the function that revokes a proxy.
type proxyRevoker struct{ proxy *vm.Object }

func (p proxyRevoker) Trace(c *vm.Census) { c.Object(p.proxy) }

func (p proxyRevoker) Call(*vm.Realm, vm.Value, vm.Args) (vm.Value, error) {
	*vm.PayloadOf[proxyData](p.proxy.Value()) = proxyData{}
	return vm.Undefined, nil
}

// proxyTrap is the name of a handler's method.
type proxyTrap struct {
	name string
	site *vm.Site
}

func proxyNewTrap(name string) *proxyTrap { return &proxyTrap{name, vm.NewSite(vm.StaticKey(name))} }

var (
	proxyTrapApply             = proxyNewTrap("apply")
	proxyTrapConstruct         = proxyNewTrap("construct")
	proxyTrapDefine            = proxyNewTrap("defineProperty")
	proxyTrapDelete            = proxyNewTrap("deleteProperty")
	proxyTrapGet               = proxyNewTrap("get")
	proxyTrapGetOwnProperty    = proxyNewTrap("getOwnPropertyDescriptor")
	proxyTrapGetPrototypeOf    = proxyNewTrap("getPrototypeOf")
	proxyTrapHas               = proxyNewTrap("has")
	proxyTrapIsExtensible      = proxyNewTrap("isExtensible")
	proxyTrapOwnKeys           = proxyNewTrap("ownKeys")
	proxyTrapPreventExtensions = proxyNewTrap("preventExtensions")
	proxyTrapSet               = proxyNewTrap("set")
	proxyTrapSetPrototypeOf    = proxyNewTrap("setPrototypeOf")
)

// proxyOperation is an internal method in progress. It has its own copy of the
// proxy's state, since a trap may revoke the proxy.
type proxyOperation struct {
	proxyData
	trap   *proxyTrap
	method *vm.Object // nil if the handler has no such trap
}

// begin looks up a trap. It guards the recursion through targets and handlers
// that are proxies too: if it succeeds, r.Leave must follow.
func (p *proxyData) begin(r *vm.Realm, trap *proxyTrap) (proxyOperation, error) {
	op := proxyOperation{proxyData: *p, trap: trap}
	if op.handler == nil {
		return op, r.TypeErrorf("cannot perform %s on a revoked proxy", trap.name)
	}
	if err := r.Enter(); err != nil {
		return op, err
	}
	method, err := trap.site.GetMethod(r, op.handler.Value())
	if err != nil {
		r.Leave()
	}
	op.method = method.Object()
	return op, err
}

// invoke calls the trap with the target and at most three more arguments.
func (op *proxyOperation) invoke(r *vm.Realm, rest ...vm.Value) (vm.Value, error) {
	args := [4]vm.Value{op.target.Value()}
	return r.Call(op.method.Value(), op.handler.Value(), args[:1+copy(args[1:], rest)]...)
}

// ask is invoke for a trap that answers yes or no.
func (op *proxyOperation) ask(r *vm.Realm, rest ...vm.Value) (bool, error) {
	answer, err := op.invoke(r, rest...)
	return err == nil && answer.ToBoolean(), err
}

// violation is the error for a trap that broke an invariant.
func (op *proxyOperation) violation(r *vm.Realm, format string, args ...any) error {
	return r.TypeErrorf("the proxy's "+op.trap.name+" trap "+format, args...)
}

func (p *proxyData) Call(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	op, err := p.begin(r, proxyTrapApply)
	if err != nil {
		return vm.Undefined, err
	}
	defer r.Leave()
	if op.method == nil {
		return r.Call(op.target.Value(), this, args...)
	}
	r.RecordSteps(len(args) / 8)
	return op.invoke(r, this, r.NewArray(args...).Value())
}

func (p *proxyData) Construct(r *vm.Realm, args vm.Args, newTarget *vm.Object) (*vm.Object, error) {
	op, err := p.begin(r, proxyTrapConstruct)
	if err != nil {
		return nil, err
	}
	defer r.Leave()
	if op.method == nil {
		return r.Construct(op.target.Value(), newTarget, args...)
	}
	r.RecordSteps(len(args) / 8)
	result, err := op.invoke(r, r.NewArray(args...).Value(), newTarget.Value())
	if err == nil && !result.IsObject() {
		err = op.violation(r, "returned %s, not an object", vm.Describe(result))
	}
	return result.Object(), err
}

// IsArray implements vm.Exotic.
func (p *proxyData) IsArray(r *vm.Realm) (bool, error) {
	for p.target != nil {
		inner := vm.PayloadOf[proxyData](p.target.Value())
		if inner == nil {
			return r.IsArray(p.target.Value())
		}
		if err := r.Step(1); err != nil {
			return false, err
		}
		p = inner
	}
	return false, r.TypeErrorf("cannot use a revoked proxy")
}

// Cacheable implements vm.Exotic: nothing is.
func (*proxyData) Cacheable(*vm.Realm, *vm.Object, vm.Key) (vm.Field, bool) { return nil, false }

// Target implements inspect.Proxy.
func (p *proxyData) Target() *vm.Object { return p.target }
