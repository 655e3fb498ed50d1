package dts

import (
	"maps"
	"reflect"
	"slices"

	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/lib/strlit"
)

// This file declares the classes of libraries, as TypeScript declares the standard
// ones: an interface for the instances, and one for the constructor.

// descendants returns the classes that extend c, which may be nil.
func (w *writer) descendants(c *bridge.Class) []*bridge.Class {
	return slices.DeleteFunc(slices.Clone(w.classes), func(other *bridge.Class) bool {
		for other = other.Parent; other != nil; other = other.Parent {
			if other == c {
				return false
			}
		}
		return true
	})
}

// inherited returns what own gives for c and its ancestors. The nearest has a name.
func inherited[V any](c *bridge.Class, own func(*bridge.Class) map[string]V) map[string]V {
	if c == nil {
		return map[string]V{}
	}
	all := inherited(c.Parent, own)
	maps.Copy(all, own(c))
	return all
}

// siteOfFunction returns the site of a Go function that has a name in script.
func (w *writer) siteOfFunction(fn any, name string, readOnly bool) site {
	v := reflect.ValueOf(fn)
	return site{readOnly, name, w.source.Function(v.Pointer(), v.Type())}
}

// instanceType lists inherited members again, since an override need not fit what it replaces.
func (w *writer) instanceType(c *bridge.Class, isReadOnly bool) string {
	return w.types.declare(viewOf(isReadOnly), subjectOf(w.bridge.TypeOf(c.Go), ""), func(name string) func() string {
		all := inherited(c, func(c *bridge.Class) map[string]*bridge.ClassMember { return c.Members })
		var members []string
		for _, member := range slices.Sorted(maps.Keys(all)) {
			if text := w.classMember(name, member, all[member], isReadOnly); text != "" {
				members = append(members, text)
			}
		}
		if all["[Symbol.toStringTag]"] == nil {
			tags := union{strlit.Quote(c.Name)}
			for _, class := range w.descendants(c) {
				tags = tags.with(strlit.Quote(class.Name))
			}
			members = append(members, "readonly [Symbol.toStringTag]: "+tags.String()+";")
		}
		return fixed(documented(w.source.Type(c.Go).Doc, "interface "+name+" "+block(members)))
	})
}

// classMember returns "" for one that script cannot use.
func (w *writer) classMember(class, name string, m *bridge.ClassMember, isReadOnly bool) string {
	dialect, hint := w.host.Dialect(), class+" "+name
	if m.Method != nil {
		if m.Mutates && isReadOnly {
			return ""
		}
		s, at := bridge.MethodSignature(m.Method, dialect), w.siteOfFunction(m.Method, hint, isReadOnly)
		method := w.signature(s, at, false)
		if len(s.Results) == 1 {
			switch t := s.Results[0]; {
			case t.Kind == bridge.KindSequence, name == "[Symbol.iterator]" && t.Yielded() != nil:
				method.result = "IteratorObject<" + w.yielded(t, at).String() + ", undefined>"
			case t.Kind == bridge.KindChannel && name == "[Symbol.asyncIterator]":
				method.result = "AsyncIterableIterator<" + w.given(t.Elem, at).String() + ">"
			}
		}
		return documented(at.source.Doc, memberName(name)+method.member())
	}
	seen, stored, differs, doc := union{"undefined"}, union(nil), false, ""
	if m.Get != nil {
		at := w.siteOfFunction(m.Get, hint, isReadOnly)
		seen, doc = w.results(bridge.MethodSignature(m.Get, dialect), at, w.given, false), at.source.Doc
	}
	if m.Set != nil && !isReadOnly {
		p := parametersOf(bridge.MethodSignature(m.Set, dialect), w.siteOfFunction(m.Set, hint, false))[0]
		stored, differs = w.stored(p.t, seen, p.at)
	}
	return documented(doc, property(memberName(name), seen, stored, differs, false))
}

func (w *writer) constructorType(c *bridge.Class) string {
	return w.types.declare(static, subjectOf(w.bridge.TypeOf(c.Go), ""), func(name string) func() string {
		instance := w.instanceType(c, false)
		members := []string{"readonly prototype: " + instance + ";"}
		if c.New != nil {
			at := w.siteOfFunction(c.New, name, false)
			s := w.signature(w.bridge.TypeOf(reflect.TypeOf(c.New)).Signature(), at, false)
			members = append(members, documented(at.source.Doc, "new "+signature{s.params, instance}.member()))
		}
		members = append(members, w.itemMembers(inherited(c, func(c *bridge.Class) map[string]*bridge.Item { return c.Statics }))...)
		if c.New == nil { // instanceof needs a function
			return fixed("type " + name + " = " + block(members) + " & Function;")
		}
		return fixed("interface " + name + " " + block(members))
	})
}
