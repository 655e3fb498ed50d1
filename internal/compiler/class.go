package compiler

import (
	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
)

// class evaluates n into dst. If it has no name of its own, it gets the key in
// a register or, if that is none, name.
func (g *generator) class(n *ast.Class, name string, key, dst bc.Reg) {
	info, strict, top := g.classes[n], g.strict, g.top
	if n.ID != nil {
		name = n.ID.Name
	}
	g.strict = true
	class, prototype, parent := g.temp(), g.temp(), g.temp()
	g.enter(info.scope)
	if n.SuperClass != nil {
		g.expr(n.SuperClass, parent)
	}
	g.enter(g.scopes[n.Body])
	for _, b := range g.scope.bindings {
		if b.name != "" {
			g.initialiseWith(b, func(dst bc.Reg) { g.opX(bc.OpNewPrivateName, dst, 0, g.text(b.name)) })
		}
	}
	constructor := g.constructor(n, info)
	constructor.Name, constructor.Start, constructor.End = name, int32(n.Start), int32(n.End)
	g.closure(constructor, class)
	if key != none {
		g.op(bc.OpSetName, class, key, 0)
	}
	g.at(n.Start)
	g.emit(bc.Instr{Op: bc.OpClass, A: class, B: prototype, C: parent, N: flag(n.SuperClass != nil)})
	g.initialise(info.class, class)
	g.initialise(info.prototype, prototype)
	for _, element := range n.Body.Body {
		g.classElement(info, element, class, prototype)
	}
	if info.instance != nil {
		g.initialiseWith(info.fields, func(dst bc.Reg) { g.closure(g.initializer(n, info, false), dst) })
	}
	if info.name != nil {
		g.initialise(info.name, class)
	}
	if info.static != nil {
		g.closure(g.initializer(n, info, true), parent)
		g.invoke(none, parent, class, none)
	}
	g.leave(info.scope, top)
	g.strict = strict
	g.move(dst, class)
}

func (u *unit) constructor(n *ast.Class, info *classInfo) *bc.Function {
	for _, element := range n.Body.Body {
		if m, ok := element.(*ast.MethodDefinition); ok && m.Kind == ast.MethodConstructor {
			return u.function(&m.Value.Function, "")
		}
	}
	g := u.newGenerator(info.own, "", n.Span)
	if n.SuperClass == nil {
		g.out.Kind = bc.Class
		g.prologue(nil)
		g.initialiseFields(info.own, bc.This)
		g.op(bc.OpReturnTag, 0, 0, 0)
		return g.finish()
	}
	g.out.Kind = bc.Derived
	rest := g.prologue([]ast.Pattern{new(ast.RestElement)})
	g.superCall(rest, n.Start, func(in bc.Instr) {
		g.move(g.temp(), rest)
		in.Op = bc.OpCallList
		g.emit(in)
	})
	g.op(bc.OpReturn, rest, 0, 0)
	return g.finish()
}

// classElement defines a method, or saves what an initialiser will need.
func (g *generator) classElement(info *classInfo, element ast.ClassElement, class, prototype bc.Reg) {
	top := g.top
	switch e := element.(type) {
	case *ast.PropertyDefinition:
		if e.Computed {
			g.initialiseWith(info.held[e], func(dst bc.Reg) { g.computedKey(e.Key, dst) })
		}
	case *ast.MethodDefinition:
		home := prototype
		if e.Static {
			home = class
		}
		if kind := methodKind(e); isPrivate(e.Key) {
			name, _ := staticKey(e.Key, false)
			g.initialiseWith(info.held[e], func(dst bc.Reg) { g.named(e.Value, bc.NamePrefixes[kind]+name, dst) })
		} else if e.Kind != ast.MethodConstructor {
			g.defineMember(home, e.Key, e.Computed, e.Value, kind|bc.DefineHidden)
		}
	}
	g.top = top
}

func methodKind(m *ast.MethodDefinition) uint8 {
	return max(accessorKinds[string(m.Kind)], bc.DefineMethod)
}

// initializer compiles the function that gives an instance, or the class if
// static, its private methods and then its fields.
func (u *unit) initializer(n *ast.Class, info *classInfo, static bool) *bc.Function {
	fn, name := info.instance, "<instance_members_initializer>"
	if static {
		fn, name = info.static, "<static_initializer>"
	}
	g := u.newGenerator(fn, name, n.Span)
	g.prologue(nil)
	top, seen := g.top, map[string]bool{}
	for _, element := range n.Body.Body {
		if m, ok := element.(*ast.MethodDefinition); ok && m.Static == static && isPrivate(m.Key) {
			key := m.Key.(*ast.PrivateIdentifier)
			manner := methodKind(m) | flag(seen[key.Name])*bc.DefineSecond
			seen[key.Name] = true
			g.definePrivate(key, g.readHidden(info.held[m], none), manner)
			g.top = top
		}
	}
	for _, element := range n.Body.Body {
		switch e := element.(type) {
		case *ast.PropertyDefinition:
			if e.Static == static {
				g.stopAt(e.Value)
				g.field(e, info.held[e])
			}
		case *ast.StaticBlock:
			if static {
				block := g.temp()
				g.closure(g.staticBlock(e), block)
				g.invoke(none, block, bc.This, none)
			}
		}
		g.top = top
	}
	g.op(bc.OpReturnTag, 0, 0, 0)
	return g.finish()
}

func (g *generator) definePrivate(key *ast.PrivateIdentifier, value bc.Reg, manner uint8) {
	name := g.privateName(key)
	g.at(key.Start)
	g.emit(bc.Instr{Op: bc.OpDefinePrivate, A: value, B: bc.This, C: name, N: manner, X: g.cache("")})
}

// field defines a field on this. heldKey has its key if that is computed.
func (g *generator) field(e *ast.PropertyDefinition, heldKey *binding) {
	switch private, ok := e.Key.(*ast.PrivateIdentifier); {
	case ok:
		value := g.temp()
		g.named(e.Value, "#"+private.Name, value)
		g.definePrivate(private, value, bc.DefineValue)
	case e.Computed:
		key, value := g.readHidden(heldKey, none), g.temp()
		g.keyed(e.Value, key, value)
		g.at(e.Start)
		g.op(bc.OpDefineElem, value, bc.This, key)
	default:
		g.defineMember(bc.This, e.Key, false, e.Value, bc.DefineValue)
	}
}

func (u *unit) staticBlock(n *ast.StaticBlock) *bc.Function {
	g := u.newGenerator(u.staticBlocks[n], "<static_initializer>", n.Span)
	g.prologue(nil)
	g.hoist(n.Body)
	g.statements(n.Body)
	g.op(bc.OpReturnTag, 0, 0, 0)
	return g.finish()
}
