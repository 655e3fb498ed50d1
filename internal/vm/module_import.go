package vm

import "github.com/pith/pith/internal/bytecode"

// dynamicImport is an import() call. It is first the job that loads the module,
// which so never starts within another's evaluation, and then the reaction to
// its evaluation.
type dynamicImport struct {
	promise               *Promise
	referrer              *bytecode.Source
	specifier, moduleType *String
	stack                 []StackFrame // of the call
	module                *Module
}

var (
	keyWith = StaticKey("with")
	keyType = StaticKey(typeAttribute)
)

// importDynamic is import(specifier, options) in code from referrer.
func (r *Realm) importDynamic(referrer *bytecode.Source, specifier, options Value) (Value, error) {
	d := &dynamicImport{promise: r.NewPromise(), referrer: referrer, stack: r.CaptureStack(stackDepth)}
	var err error
	if d.specifier, err = r.ToString(specifier); err == nil && !options.IsUndefined() {
		d.moduleType, err = r.importType(options)
	}
	if err != nil {
		return d.promise.Value(), d.promise.Settle(r, Undefined, err)
	}
	r.Enqueue(d)
	return d.promise.Value(), nil
}

// importType checks import()'s options and returns the type attribute, or nil.
func (r *Realm) importType(options Value) (moduleType *String, err error) {
	if !options.IsObject() {
		return nil, r.TypeErrorf("the options of import() are %s, not an object", Describe(options))
	}
	with, err := r.Get(options.object(), keyWith)
	if err != nil || with.IsUndefined() {
		return nil, err
	}
	if !with.IsObject() {
		return nil, r.TypeErrorf("the import attributes are %s, not an object", Describe(with))
	}
	keys, err := with.object().OwnKeys(r)
	var fault error // every attribute is read before any is judged
	for _, k := range keys {
		if k.IsSymbol() {
			continue
		}
		var v Value
		enumerable, err := r.IsEnumerable(with.object(), k)
		if enumerable {
			v, err = r.Get(with.object(), k)
		}
		if err == nil {
			err = r.Step(1)
		}
		switch {
		case err != nil:
			return nil, err
		case !enumerable || fault != nil:
		case !v.IsString():
			fault = r.TypeErrorf("the import attribute %s is %s, not a string", k.Quote(), Describe(v))
		case k != keyType:
			fault = r.TypeErrorf("unknown import attribute %s", k.Quote())
		default:
			moduleType = v.str()
		}
	}
	if err == nil {
		err = fault
	}
	return moduleType, err
}

func (d *dynamicImport) Trace(c *Census) {
	c.Object(d.promise.object)
	c.String(d.specifier)
	c.String(d.moduleType)
	c.stack(d.stack)
	if d.module != nil {
		c.Visit(d.module)
	}
}

// maxSpecifier bounds the units of a specifier that a loader sees. It is beyond
// what any file system allows.
const maxSpecifier = 1 << 16

func (d *dynamicImport) Run(r *Realm) (err error) {
	moduleType := ""
	if d.moduleType != nil {
		moduleType = abbreviate(d.moduleType, maxSpecifier)
	}
	specifier := abbreviate(d.specifier, maxSpecifier)
	r.RecordSteps(len(specifier) / 8)
	if d.module, err = r.loadModule(d.referrer, specifier, moduleType); err == nil {
		var evaluated *Promise
		if evaluated, err = d.module.Import(r); err == nil {
			evaluated.Then(r, d)
			return nil
		}
	}
	if t := AsThrow(err); t != nil && len(t.Stack) == 0 {
		t.setStack(d.stack)
	}
	return d.promise.Settle(r, Undefined, err)
}

func (d *dynamicImport) React(r *Realm, _ Value, err error) error {
	var namespace *Object
	if err == nil {
		namespace, err = d.module.Namespace(r)
	}
	return d.promise.Settle(r, ObjectOr(namespace, Undefined), err)
}
