package dts

import (
	"reflect"
	"slices"

	"github.com/pith/pith/devtools/internal/gosource"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/lib/strlit"
)

// This file declares the types that have fields or methods.

// brand keeps a struct from passing for another that has a field of the same name, and
// a promise from passing for a struct. No value has the property.
func brand(name string) string { return "readonly [Symbol.toStringTag]?: " + strlit.Quote(name) + ";" }

func (w *writer) declarationOf(t *bridge.Type, at site) gosource.Decl {
	if t.Go.Name() != "" {
		return w.source.Type(t.Go)
	}
	at.source.Doc = "" // which is about the field
	return at.source
}

// siteOf returns the site of a field of the struct t, which is at owner.
func (w *writer) siteOf(t *bridge.Type, f *bridge.Field, owner site) site {
	return site{owner.readOnly || f.ReadOnly, owner.hint + " " + f.Name, w.source.Field(t.Go, owner.source, f.Path())}
}

func (w *writer) objectType(t *bridge.Type, at site) string {
	return w.types.declare(viewOf(at.readOnly), subjectOf(t, at.hint), func(name string) func() string {
		at.source, at.hint = w.declarationOf(t, at), name
		var members []string
		for _, f := range t.Fields() {
			members = append(members, w.field(t, f, t.NamesOf(f), at)...)
		}
		members = append(members, w.methods(t, at)...)
		if t.Kind == bridge.KindStruct || t.Kind == bridge.KindOpaque {
			members = append(members, brand(name))
		}
		if base := w.container(t, at); base != "" {
			return fixed(documented(at.source.Doc, "type "+name+" = "+base+" & "+block(members)+";"))
		}
		return fixed(documented(at.source.Doc, "interface "+name+" "+block(members)))
	})
}

// field declares f by each of the names. It leaves out one that cannot cross.
func (w *writer) field(t *bridge.Type, f *bridge.Field, names []string, owner site) (members []string) {
	at := w.siteOf(t, f, owner)
	seen := w.read(f.Type, at)
	if len(seen) == 0 {
		return nil
	}
	var stored union
	differs := false
	if !at.readOnly {
		stored, differs = w.stored(f.Type, seen, at)
	}
	for _, name := range names {
		members = append(members, documented(at.source.Doc, property(propertyName(name), seen, stored, differs, f.MayBeAbsent())))
	}
	return members
}

// property declares one that is read-only if nothing can be stored.
func property(name string, seen, stored union, differs, optional bool) string {
	if differs && len(stored) > 0 {
		if optional {
			seen = seen.with("undefined")
		}
		return "get " + name + "(): " + seen.String() + ";\nset " + name + "(value: " + stored.String() + ");"
	}
	if optional {
		name += "?"
	}
	return modifier(len(stored) == 0) + name + ": " + seen.String() + ";"
}

func (w *writer) methods(t *bridge.Type, owner site) (members []string) {
	methods, names := w.bridge.MethodNames(t)
	for i, m := range methods {
		declarer, protected := m.Origin()
		at := site{owner.readOnly || protected, owner.hint + " " + m.Name, w.source.Method(declarer, m.Name)}
		members = append(members, w.method(names[i], m.Signature(), at)...)
	}
	return members
}

func (w *writer) method(names []string, s *bridge.Signature, at site) (members []string) {
	signature := w.signature(s, at, false)
	for _, name := range names {
		members = append(members, documented(at.source.Doc, propertyName(name)+signature.member()))
	}
	return members
}

// interfaceType returns what script can count on in the contents of an interface.
func (w *writer) interfaceType(t *bridge.Type, at site) union {
	switch shown := t.ShownContents(); {
	case t.Go.NumMethod() == 0:
		return union{"any"}
	case shown != nil:
		return w.inline(readOnly, t, at, func() union { return w.read(shown, at.protected(true)) })
	case t.Go.Implements(reflect.TypeFor[error]()):
		return union{"Error"}
	}
	return union{w.types.declare(viewOf(at.readOnly), subjectOf(t, at.hint), func(name string) func() string {
		decl := w.declarationOf(t, at)
		var members []string
		for m := range t.Go.Methods() {
			if m.IsExported() && w.allows(t.Go, m.Name) {
				use := site{at.readOnly, name + " " + m.Name, decl.Member(m.Name)}
				members = append(members, w.method(bridge.NamesFor(m.Name), w.bridge.TypeOf(m.Type).Signature(), use)...)
			}
		}
		return fixed(documented(decl.Doc, "interface "+name+" "+block(members)))
	})}
}

// allows asks WithMethods about an interface. A filter that is written for the types of
// values may panic on one, and then says nothing.
func (w *writer) allows(t reflect.Type, method string) (allowed bool) {
	defer func() { allowed = recover() != nil || allowed }()
	return w.host.Methods == nil || w.host.Methods(t, method)
}

func (w *writer) errorType(t *bridge.Type) string {
	owner, fields := w.bridge.ErrorFields(t)
	if len(fields) == 0 {
		return "Error"
	}
	s := subjectOf(owner, "")
	if owner != t { // a value that is no pointer is not an Error
		s.id = t.Go
	}
	return w.types.declare(writable, s, func(name string) func() string {
		at := site{true, name, w.source.Type(owner.Go)}
		var members []string
		for _, f := range fields {
			names := slices.DeleteFunc(owner.NamesOf(f), func(name string) bool { return name == "name" || name == "message" || name == "stack" })
			members = append(members, w.field(owner, f, names, at)...)
		}
		return fixed(documented(at.source.Doc, "interface "+name+" extends Error "+block(members)))
	})
}
