package jsoncodec

import (
	"slices"
	"strconv"
	"strings"

	"github.com/pith/pith/internal/lib/numtext"
	"github.com/pith/pith/internal/lib/wtf8"
	"github.com/pith/pith/internal/vm"
)

// Stringify is JSON.stringify.
func Stringify(r *vm.Realm, v, replacer, space vm.Value) (vm.Value, error) {
	defer r.DropRoots(r.RootMark())
	e := &encoder{r: r, spare: r.SpareText()}
	if err := e.setReplacer(replacer); err != nil {
		return vm.Undefined, err
	}
	if err := e.setGap(space); err != nil {
		return vm.Undefined, err
	}
	if written, err := e.document(v); !written || err != nil {
		return vm.Undefined, err
	}
	if len(e.out) > vm.MaxStringLength {
		return vm.Undefined, e.tooLong()
	}
	size := int64(len(e.out))
	if e.wide {
		size *= 3
	}
	if err := r.RequestAlloc(size); err != nil {
		return vm.Undefined, err
	}
	s, err := newString(r, e.out, e.wide)
	r.KeepText(e.spare)
	r.KeepText(e.out)
	return vm.StringResult(s, err)
}

type encoder struct {
	r        *vm.Realm
	replacer vm.Value // a function, or undefined
	allowed  []vm.Key // nil unless the replacer is a list
	gap      string
	bigInts  bool // every BigInt is written, and not only one in Go data
	lossless bool // what isLost is an error
	finite   bool // NaN and the infinities are errors, and not null

	open []*vm.Object // the containers being written
	out  []byte
	// spare is memory for out to grow in, as long as it fits.
	spare []byte
	wide  bool // out may hold more than ASCII
}

const maxGap = 10

var toJSONSite = vm.NewSite(vm.StaticKey("toJSON"))

// Trace implements vm.Tracer.
func (e *encoder) Trace(c *vm.Census) {
	c.Add(cap(e.out))
	for _, o := range e.open {
		c.Object(o)
	}
}

// keyList keeps keys, which a proxy may have made up, in the census.
type keyList []vm.Key

// Trace implements vm.Tracer.
func (keys *keyList) Trace(c *vm.Census) {
	c.Add(cap(*keys) * vm.ValueSize)
	for _, k := range *keys {
		c.Key(k)
	}
}

func (e *encoder) setReplacer(replacer vm.Value) error {
	r := e.r
	if replacer.IsCallable() {
		e.replacer = replacer
		return nil
	}
	if isArray, err := r.IsArray(replacer); !isArray || err != nil {
		return err
	}
	length, err := r.LengthOfArrayLike(replacer.Object())
	if err != nil {
		return err
	}
	e.allowed = []vm.Key{}
	r.AddRoot((*keyList)(&e.allowed))
	seen := map[vm.Key]bool{}
	for i := range length {
		item, err := r.GetIndex(replacer.Object(), i)
		if err == nil {
			err = r.Step(1)
		}
		if err != nil {
			return err
		}
		if kind := unboxed(item).Kind(); kind != vm.KindString && kind != vm.KindNumber {
			continue
		}
		name, err := r.ToString(item)
		if err != nil {
			return err
		}
		if k := r.StringKey(name); !seen[k] {
			r.RecordAlloc(4 * vm.ValueSize)
			seen[k], e.allowed = true, append(e.allowed, k)
		}
	}
	return nil
}

func (e *encoder) setGap(space vm.Value) error {
	switch unboxed(space).Kind() {
	case vm.KindNumber:
		n, err := e.r.ToClamped(space, 0, maxGap)
		e.gap = strings.Repeat(" ", int(n))
		return err
	case vm.KindString:
		s, err := e.r.ToString(space)
		if err != nil {
			return err
		}
		e.gap = e.r.Substring(s, 0, min(s.Len(), maxGap)).WTF8()
		e.wide = !wtf8.IsASCII(e.gap)
	}
	return nil
}

func unboxed(v vm.Value) vm.Value {
	if box := vm.PayloadOf[vm.Boxed](v); box != nil {
		return box.Primitive
	}
	return v
}

func (e *encoder) document(v vm.Value) (written bool, err error) {
	e.r.AddRoot(e)
	var holder *vm.Object
	if !e.replacer.IsUndefined() {
		holder = wrapper(e.r, v)
	}
	if v, err = e.resolve(holder, keyEmpty, v); err != nil || v.IsUndefined() {
		return false, err
	}
	return true, e.value(v, false)
}

// resolve is the first half of SerializeJSONProperty: it turns holder[k], which
// is v, into what is to be written, or undefined for nothing.
func (e *encoder) resolve(holder *vm.Object, k vm.Key, v vm.Value) (_ vm.Value, err error) {
	if v.IsObject() || v.IsBigInt() {
		if v, err = e.toJSON(k, v); err != nil {
			return v, err
		}
	}
	if !e.replacer.IsUndefined() {
		if v, err = e.replace(holder, k, v); err != nil {
			return v, err
		}
	}
	if e.lossless && isLost(v) {
		return v, NotData{v}
	}
	if v.IsSymbol() || v.IsCallable() {
		return vm.Undefined, nil
	}
	return v, nil
}

// replace calls the replacer. That sees a number where Go's JSON has its own digits.
func (e *encoder) replace(holder *vm.Object, k vm.Key, v vm.Value) (vm.Value, error) {
	shown := v
	if raw := vm.PayloadOf[Raw](v); raw != nil && raw.fromGo {
		var err error
		if shown, err = Unmarshal(e.r, []byte(raw.text.String())); err != nil {
			return v, err
		}
	}
	replaced, err := e.r.Call(e.replacer, holder.Value(), e.r.KeyValue(k), shown)
	if replaced == shown {
		return v, err
	}
	return replaced, err
}

// member is resolve for a member of a container. One of Go data that neither
// toJSON nor the replacer has changed may marshal itself.
func (e *encoder) member(o *vm.Object, host vm.HostValue, k vm.Key, v vm.Value) (vm.Value, error) {
	resolved, err := e.resolve(o, k, v)
	if host == nil || err != nil || resolved != v || v.IsUndefined() {
		return resolved, err
	}
	text, err := host.MarshalMember(e.r, k)
	if text == nil || err != nil {
		return v, err
	}
	return parseBytes(e.r, text, exactSpelling)
}

func (e *encoder) toJSON(k vm.Key, v vm.Value) (vm.Value, error) {
	method, err := toJSONSite.Get(e.r, v)
	if err != nil || !method.IsCallable() {
		return v, err
	}
	if o := v.Object(); o != nil {
		if host, ok := o.Payload().(vm.HostNames); ok && host.IsGoMethod(method) {
			return v, nil
		}
	}
	return e.r.Call(method, v, e.r.KeyValue(k))
}

// value writes what resolve returned, with null for undefined.
func (e *encoder) value(v vm.Value, inHost bool) error {
	const longestNumber = 32
	if err := e.reserve(longestNumber); err != nil {
		return err
	}
	switch {
	case v.IsString():
		return e.quote(v.Str())
	case v.IsInt32():
		e.out = strconv.AppendInt(e.out, int64(v.Int32()), 10)
	case v.IsNumber() && v.Float()-v.Float() == 0:
		e.out = numtext.Append(e.out, v.Float())
	case v.IsObject():
		return e.object(v.Object())
	case v.IsBool():
		e.out = strconv.AppendBool(e.out, v.ToBoolean())
	case v.IsNumber() && e.finite:
		return NotFinite{v}
	case !v.IsBigInt():
		e.out = append(e.out, "null"...)
	case e.bigInts || inHost:
		digits, err := e.r.ToString(v)
		if err != nil {
			return err
		}
		return e.verbatim(digits)
	default:
		return e.r.TypeErrorf("cannot write %s as JSON: it has no form for a BigInt", vm.Describe(v))
	}
	return nil
}

func (e *encoder) object(o *vm.Object) error {
	switch data := o.Payload().(type) {
	case nil:
	case *Raw:
		return e.verbatim(data.text)
	case *vm.Boxed:
		if !data.Primitive.IsSymbol() {
			return e.boxed(o, data.Primitive)
		}
	case vm.HostValue:
		return e.host(o, data)
	case *vm.ErrorData:
		if data.Cause != nil {
			return e.goError(o, data.Cause)
		}
	}
	return e.container(o, nil)
}

// host writes Go data. What that marshals itself is parsed, to be checked and indented.
func (e *encoder) host(o *vm.Object, host vm.HostValue) error {
	text, err := host.MarshalHost(e.r)
	if err != nil {
		return err
	}
	if text == nil {
		return e.container(o, host)
	}
	v, err := parseBytes(e.r, text, exactSpelling)
	if err != nil {
		return err
	}
	return e.value(v, true)
}

// goError writes an Error as the Go value that it stands for, unless script has
// given it properties.
func (e *encoder) goError(o *vm.Object, cause error) error {
	defer e.r.DropRoots(e.r.RootMark())
	keys, err := e.r.EnumerableKeys(o)
	if host, ok := e.r.Host.(vm.HostErrors); ok && err == nil && len(keys) == 0 {
		var v vm.Value
		if v, err = host.ErrorJSON(cause); err == nil && !v.IsUndefined() {
			e.r.AddRoot(v)
			return e.value(v, true)
		}
	}
	if err != nil {
		return err
	}
	return e.container(o, nil)
}

// container writes an array or an object; host is its payload, if it is Go data.
func (e *encoder) container(o *vm.Object, host vm.HostValue) error {
	r := e.r
	isArray, err := r.IsArray(o.Value())
	if err != nil {
		return err
	}
	r.RecordSteps(len(e.open) / bytesPerStep)
	if slices.Contains(e.open, o) {
		return r.TypeErrorf("cannot convert a circular structure to JSON")
	}
	if err := r.Enter(); err != nil {
		return err
	}
	e.open = append(e.open, o)
	start, closer := len(e.out), byte('}')
	if isArray {
		e.out, closer = append(e.out, '['), ']'
		err = e.elements(o, host)
	} else {
		e.out = append(e.out, '{')
		err = e.properties(o, host)
	}
	e.open = e.open[:len(e.open)-1]
	r.Leave()
	if err == nil && len(e.out) > start+1 {
		e.out = e.out[:len(e.out)-1] // the last member's comma
		err = e.newLine()
	}
	if err == nil { // or each level would add one, past the room that is kept
		e.out = append(e.out, closer)
	}
	return err
}

func (e *encoder) boxed(o *vm.Object, v vm.Value) (err error) {
	switch {
	case v.IsNumber():
		var f float64
		f, err = e.r.ToNumber(o.Value())
		v = vm.Number(f)
	case v.IsString():
		v, err = vm.StringResult(e.r.ToString(o.Value()))
	}
	if err != nil {
		return err
	}
	return e.value(v, false)
}

// elements writes the members of an array, each with a comma after it.
func (e *encoder) elements(o *vm.Object, host vm.HostValue) error {
	r := e.r
	length, err := r.LengthOfArrayLike(o)
	if err != nil {
		return err
	}
	if length > vm.MaxStringLength/2 {
		return e.tooLong()
	}
	mark := r.HoldMark()
	for i := range uint32(length) {
		r.DropHeld(mark)
		v, err := r.GetIndex(o, int64(i))
		if err == nil {
			v, err = e.member(o, host, vm.IndexKey(i), v)
		}
		if err == nil {
			err = e.newLine()
		}
		if err == nil {
			err = e.value(v, host != nil)
		}
		if err != nil {
			return err
		}
		e.out = append(e.out, ',')
	}
	return nil
}

// properties writes the members of an object, each with a comma after it.
func (e *encoder) properties(o *vm.Object, host vm.HostValue) (err error) {
	r := e.r
	if shape := r.SimpleShape(o); shape != nil && e.allowed == nil && host == nil {
		return e.slots(o, shape)
	}
	keys := keyList(e.allowed)
	if keys == nil {
		defer r.DropRoots(r.RootMark())
		if host != nil {
			keys, err = host.JSONKeys(r, o)
		} else {
			keys, err = r.EnumerableKeys(o)
		}
		if err != nil {
			return err
		}
		r.AddRoot(&keys)
	}
	mark := r.HoldMark()
	for _, k := range keys {
		r.DropHeld(mark)
		var v vm.Value
		if names, ok := host.(vm.HostNames); ok {
			v, err = names.JSONMember(r, k)
		} else {
			v, err = r.Get(o, k)
		}
		if err == nil {
			err = e.property(o, host, k, v)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// slots is properties for an object whose shape lists its keys. Script that
// runs on the way may change the object, but not that shape.
func (e *encoder) slots(o *vm.Object, shape *vm.Shape) (err error) {
	mark := e.r.HoldMark()
	for i := range shape.Len() {
		e.r.DropHeld(mark)
		k, flags, ok := shape.Property(i)
		if !ok || flags&vm.Enumerable == 0 || k.IsSymbol() {
			continue
		}
		var v vm.Value
		if o.Shape() == shape && flags&vm.IsAccessor == 0 {
			v = e.r.Slot(o, i)
		} else if v, err = e.r.Get(o, k); err != nil {
			return err
		}
		if err := e.property(o, nil, k, v); err != nil {
			return err
		}
	}
	return nil
}

func (e *encoder) property(o *vm.Object, host vm.HostValue, k vm.Key, v vm.Value) error {
	var err error
	if host != nil || !e.replacer.IsUndefined() || !v.IsNumber() && !v.IsString() { // or it stands as it is
		if v, err = e.member(o, host, k, v); err != nil {
			return err
		}
	}
	if v.IsUndefined() {
		return e.r.Step(1)
	}
	if err := e.newLine(); err != nil {
		return err
	}
	if err := e.quote(e.r.KeyValue(k).Str()); err != nil {
		return err
	}
	if e.out = append(e.out, ':'); e.gap != "" {
		e.out = append(e.out, ' ')
	}
	if err = e.value(v, host != nil); err == nil {
		e.out = append(e.out, ',')
	}
	return err
}
