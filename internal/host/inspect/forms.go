package inspect

import (
	"fmt"
	"math"
	"strings"

	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/lib/date"
	"github.com/pith/pith/internal/lib/regexp"
	"github.com/pith/pith/internal/vm"
)

// form is how one kind of object is shown.
type form struct {
	// base, if set, stands alone when there is nothing to put in brackets.
	base string
	// opening is the class and the bracket, which is square for a list.
	opening string
	square  bool
	// items lists the count things that come before the properties.
	count int64
	items func() listing
	// stored says that an exotic object's other properties are ordinary.
	stored bool
	// omitted properties are not shown, and extra ones are.
	omitted []vm.Key
	extra   []property
}

func (form form) closing() string {
	if form.square {
		return "]"
	}
	return "}"
}

func baseForm(base string) form { return form{base: base, opening: "{", stored: true} }

func (f *formatter) formOf(o *vm.Object, c class) form {
	switch {
	case o.IsCallable():
		return baseForm(f.function(o))
	case o.IsRealArray():
		return f.arrayForm(o, c)
	case o.IsArguments():
		return form{opening: "[Arguments] {"}
	}
	switch data := o.Payload().(type) {
	case *vm.ErrorData:
		return f.errorForm(o, c)
	case *vm.Date:
		return baseForm(joinWords(c.unless("Date"), dateText(data.Time)))
	case vm.AnyTemporal:
		return baseForm(temporalText(data, c))
	case *vm.RegExp:
		source := regexp.EscapeSource(plainText(data.Source, maxQuoted))
		return baseForm(joinWords(c.unless("RegExp"), "/"+source+"/"+data.Program.Flags().String()))
	case *vm.WeakMapData, *vm.WeakSetData:
		return f.stateForm(c, []state{{"<items unknown>", vm.Empty}})
	case *vm.WeakRef:
		return f.stateForm(c, []state{{"", data.Peek()}})
	case *vm.Namespace:
		return form{opening: c.prefix("Module", "") + "{"}
	case *vm.Boxed:
		return baseForm(f.boxed(data.Primitive, c))
	case *vm.MapData:
		return f.collectionForm(c, "Map", &data.Collection)
	case *vm.SetData:
		return f.collectionForm(c, "Set", &data.Collection)
	case *vm.Promise:
		return f.stateForm(c, []state{promiseState(data)})
	case *vm.ArrayBuffer:
		return f.stateForm(c, bufferState(data))
	case *vm.DataView:
		return f.stateForm(c, []state{
			{"byteLength: ", vm.Int(len(data.Bytes()))},
			{"byteOffset: ", vm.Int(data.Offset())},
			{"buffer: ", data.Buffer().Object().Value()},
		})
	case *vm.TypedArray:
		if c.name == "Buffer" && data.Name() == "Uint8Array" { // that of ext/node
			return baseForm(bufferText(data.Bytes()))
		}
		return f.listForm(c.prefix(data.Name(), size(data.Len())), data.Len(), func(i int) (vm.Value, error) {
			return data.At(f.r, int64(i)), nil
		})
	case vm.HostList:
		return f.listForm("", data.Len(), func(i int) (vm.Value, error) { return data.At(f.r, i) })
	case vm.HostMap:
		if n, ok := data.MapSize(); ok {
			return f.hostMapForm(c, data, n)
		}
	}
	if c == (class{name: "Object"}) {
		return form{opening: "{"}
	}
	return form{opening: c.prefix("Object", "") + "{"}
}

func bufferText(data []byte) string {
	const most = 50
	switch more := len(data) - most; {
	case more == 1:
		return fmt.Sprintf("<Buffer % x ... 1 more byte>", data[:most])
	case more > 1:
		return fmt.Sprintf("<Buffer % x ... %d more bytes>", data[:most], more)
	}
	return fmt.Sprintf("<Buffer % x>", data)
}

func size[T int | uint32](n T) string { return fmt.Sprintf("(%d)", n) }

// state is part of what an object hides: a label followed by a value, unless that is vm.Empty.
type state struct {
	label string
	value vm.Value
}

func (f *formatter) stateForm(c class, items []state) form {
	return form{opening: c.prefix("Object", "") + "{", stored: true, count: int64(len(items)), items: func() (list listing) {
		for _, item := range items {
			text := f.spend(item.label)
			if !item.value.IsEmpty() {
				text += f.value(item.value)
			}
			list.entries = append(list.entries, text)
		}
		return list
	}}
}

func dateText(t float64) string {
	if math.IsNaN(t) {
		return "Invalid Date"
	}
	return date.ISOString(t)
}

var boxNames = map[vm.Kind]string{
	vm.KindBoolean: "Boolean", vm.KindNumber: "Number", vm.KindBigInt: "BigInt",
	vm.KindString: "String", vm.KindSymbol: "Symbol",
}

func (f *formatter) boxed(v vm.Value, c class) string {
	name := boxNames[v.Kind()]
	if other := c.unless(name); other != "" {
		name += " (" + strings.Trim(other, "()") + ")"
	}
	return "[" + name + ": " + f.primitive(v) + "]"
}

var functionTypes = map[bytecode.Kind]string{
	bytecode.Generator: "GeneratorFunction", bytecode.Async: "AsyncFunction", bytecode.AsyncGenerator: "AsyncGeneratorFunction",
}

func (f *formatter) function(o *vm.Object) string {
	kind := bytecode.Ordinary
	if fn := o.Compiled(); fn != nil {
		kind = fn.Kind
	}
	name := f.peekText(o, vm.KeyName, maxName)
	if kind == bytecode.Class || kind == bytecode.Derived {
		if name == "" {
			name = "(anonymous)"
		}
		if parent := f.peekText(o.Proto(), vm.KeyName, maxName); parent != "" {
			name += " extends " + parent
		}
		return "[class " + name + "]"
	}
	typeName, special := functionTypes[kind]
	if !special {
		typeName = "Function"
	}
	if name == "" {
		return "[" + typeName + " (anonymous)]"
	}
	return "[" + typeName + ": " + name + "]"
}

var (
	keyErrors     = vm.StaticKey("errors")
	keyError      = vm.StaticKey("error")
	keySuppressed = vm.StaticKey("suppressed")
)

func (f *formatter) errorForm(o *vm.Object, c class) form {
	stack := f.peekText(o, vm.KeyStack, maxQuoted)
	if stack == "" {
		stack = vm.ErrorSummary(o)
	}
	// A subclass that did not set a name would otherwise pass for its parent.
	if name, _, _ := strings.Cut(strings.SplitN(stack, "\n", 2)[0], ":"); strings.HasSuffix(c.name, "Error") &&
		strings.HasSuffix(name, "Error") && isWord(name) && !strings.Contains(name, c.name) {
		if strings.Contains(c.name, name) {
			stack = c.name + stack[len(name):]
		} else {
			stack = c.name + " [" + name + "]" + stack[len(name):]
		}
	}
	if !strings.Contains(stack, "\n    at ") {
		stack = "[" + stack + "]"
	}
	form := baseForm(strings.ReplaceAll(stack, "\n", "\n"+spaces(f.indent())))
	for _, k := range [...]vm.Key{vm.KeyName, vm.KeyMessage, vm.KeyStack} {
		if f.peek(o, k).IsString() && strings.Contains(stack, f.peekText(o, k, maxQuoted)) {
			form.omitted = append(form.omitted, k)
		}
	}
	for _, k := range [...]vm.Key{vm.KeyCause, keyErrors, keyError, keySuppressed} {
		if d, ok := f.stored(o, k); ok && !d.Is(vm.Enumerable) {
			form.extra = append(form.extra, property{Descriptor: d, label: "[" + k.String() + "]"})
		}
	}
	return form
}

func bufferState(b *vm.ArrayBuffer) []state {
	data := b.Bytes()
	contents := "(detached)"
	if !b.IsDetached() {
		contents = fmt.Sprintf("[Uint8Contents]: <% x", data[:min(len(data), maxItems)])
		if len(data) > maxItems {
			contents += " ... " + plural(int64(len(data)-maxItems), "more byte")
		}
		contents += ">"
	}
	return []state{{contents, vm.Empty}, {"byteLength: ", vm.Int(len(data))}}
}

func promiseState(p *vm.Promise) state {
	switch {
	case p.State() == vm.Pending:
		return state{"<pending>", vm.Empty}
	case p.Err() != nil:
		return state{"<rejected> ", p.Result()}
	}
	return state{"", p.Result()}
}
