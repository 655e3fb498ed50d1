package inspect

import (
	"strings"

	"github.com/pith/pith/internal/vm"
)

// class is what an object's prototypes say that it is.
type class struct {
	// name is its constructor's, and empty if it has no prototype.
	name string
	// tag is its Symbol.toStringTag, unless that repeats the name.
	tag string
}

func (f *formatter) classOf(o *vm.Object) class {
	if host, ok := o.Payload().(vm.HostValue); ok && !o.IsCallable() {
		return class{name: host.TypeName()}
	}
	c := class{name: f.constructorName(o)}
	tagKey := vm.SymbolToStringTag.Key()
	if own, _ := f.stored(o, tagKey); !own.Is(vm.Enumerable) { // or it is listed anyway
		if tag := f.peekText(o, tagKey, maxName); tag != c.name {
			c.tag = tag
		}
	}
	return c
}

func (f *formatter) constructorName(o *vm.Object) string {
	if o.Proto() == nil {
		return ""
	}
	for p, depth := o.Proto(), 0; p != nil && depth < maxChain; p, depth = p.Proto(), depth+1 {
		if d, _ := f.stored(p, vm.KeyConstructor); d.Value.IsCallable() {
			if name := f.peekText(d.Value.Object(), vm.KeyName, maxName); name != "" {
				return name
			}
		}
	}
	return "Object"
}

// prefix names the class before a bracket. kind is the built-in type, for an
// object that has no prototype.
func (c class) prefix(kind, size string) string {
	text := c.name + size
	if c.name == "" {
		text = "[" + kind + size + ": null prototype]"
	}
	if c.tag != "" && (c.name != "" || c.tag != kind) {
		text += " [" + c.tag + "]"
	}
	return text + " "
}

// summary stands for an object that is too deep to open.
func (c class) summary(o *vm.Object) string {
	kind := "Object"
	if o.IsRealArray() {
		kind = "Array"
	}
	text := strings.TrimSuffix(c.prefix(kind, ""), " ")
	if c.name == "" {
		return text
	}
	return "[" + text + "]"
}

// unless returns the class's name for use beside kind, unless it says the same.
func (c class) unless(kind string) string {
	switch c.name {
	case kind:
		return ""
	case "":
		return "(null prototype)"
	}
	return c.name
}
