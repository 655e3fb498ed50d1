package compiler

import (
	"fmt"

	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/syntax"
)

// The names of a module's variables that script cannot spell.
const (
	defaultExport = "*default*"
	importMeta    = "*meta*"
)

// Module compiles a module. hook is as for [Script].
func Module(name, src string, hook func(bytes int) error) (*bc.Module, error) {
	n, err := syntax.ParseFoldedModule(name, src, hook)
	if err != nil {
		return nil, err
	}
	return newUnit(&bc.Source{Name: name, Text: src, Module: true}, hook).module(n)
}

func (u *unit) module(n *ast.Program) (_ *bc.Module, err error) {
	defer catchFailure(&err)

	// The linker makes the module's record, so it belongs to no function of ours.
	s := &scope{kind: scopeModule, fn: &funcInfo{kind: funcModule}}
	fn := &funcInfo{kind: funcModule, strict: true, scope: s, body: s}
	r := u.newResolver(fn)
	r.statements(n.Body, 0)
	r.finish()

	m := &bc.Module{Source: u.source, MetaSlot: -1}
	if u.noteTypes(n); u.source.Types != nil {
		dropUnusedImports(n.Body, s)
	}
	span := ast.Span{End: len(u.source.Text)}
	g := u.newGenerator(fn, "", span)
	g.place(s)
	g.scope = s
	t := g.temp()
	g.loadTag(t, bc.TagUndefined)
	for _, b := range s.bindings {
		if b.kind == bindVar {
			g.initialise(b, t)
		}
	}
	g.hoist(n.Body)
	g.op(bc.OpReturnTag, 0, 0, 0)
	m.Init, m.Slots = g.finish(), int(s.slots)

	g = u.newGenerator(fn, "", span)
	if g.scope = s; fn.awaits {
		g.out.Kind = bc.Async
		g.start()
	}
	g.statements(n.Body)
	g.op(bc.OpReturnTag, 0, 0, 0)
	m.Body = g.finish()

	if meta := s.find(importMeta); meta != nil {
		m.MetaSlot = meta.slot
	}
	(&linkage{Module: m, scope: s, requests: map[string]int{}, imports: map[string]bc.Import{}}).describe(n.Body)
	u.seal(fn, s.fn)
	u.release()
	return m, nil
}

func (r *resolver) useImportMeta() {
	s := r.scope
	for s.kind != scopeModule {
		s = s.parent
	}
	s.declare(importMeta, bindHidden)
}

// linkage gathers what the linker needs to know of a module.
type linkage struct {
	*bc.Module
	scope    *scope
	requests map[string]int
	imports  map[string]bc.Import // by local name
}

func (l *linkage) describe(list []ast.Statement) {
	var locals []*ast.ExportSpecifier
	for _, s := range list {
		switch n := s.(type) {
		case *ast.ImportDeclaration:
			request := l.request(n.Source, n.Attributes)
			for _, clause := range n.Specifiers {
				local, name, namespace := importClause(clause)
				entry := bc.Import{Request: request, Name: name, Namespace: namespace, Offset: int32(clause.Bounds().Start)}
				if b := l.scope.find(local.Name); b != nil { // see dropUnusedImports
					entry.Slot = b.slot
					l.Imports = append(l.Imports, entry)
				}
				l.imports[local.Name] = entry
			}
		case *ast.ExportAllDeclaration:
			if request := l.request(n.Source, n.Attributes); n.Exported == nil {
				l.Stars = append(l.Stars, request)
			} else {
				l.Reexports = append(l.Reexports, bc.Reexport{Name: moduleName(n.Exported), Request: request, Namespace: true, Offset: int32(n.Start)})
			}
		case *ast.ExportDefaultDeclaration:
			local := defaultExport
			switch d := n.Declaration.(type) {
			case *ast.FunctionDeclaration:
				local = declaredName(d.ID)
			case *ast.ClassDeclaration:
				local = declaredName(d.ID)
			}
			l.export("default", local)
		case *ast.ExportNamedDeclaration:
			if n.Source == nil {
				locals = append(locals, n.Specifiers...)
				l.exportDeclaration(n.Declaration)
				continue
			}
			request := l.request(n.Source, n.Attributes)
			for _, e := range n.Specifiers {
				l.Reexports = append(l.Reexports, bc.Reexport{Name: moduleName(e.Exported), Request: request, ImportName: moduleName(e.Local), Offset: int32(e.Start)})
			}
		}
	}
	for _, e := range locals {
		name, local := moduleName(e.Exported), moduleName(e.Local)
		if from, imported := l.imports[local]; imported {
			l.Reexports = append(l.Reexports, bc.Reexport{Name: name, Request: from.Request, ImportName: from.Name, Namespace: from.Namespace, Offset: int32(e.Start)})
		} else {
			l.export(name, local)
		}
	}
}

func (l *linkage) export(name, local string) {
	l.Exports = append(l.Exports, bc.Export{Name: name, Slot: l.scope.find(local).slot})
}

// exportDeclaration exports the names that a declaration, or part of one, binds.
func (l *linkage) exportDeclaration(declaration ast.Node) {
	ast.Inspect(declaration, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.Identifier:
			l.export(n.Name, n.Name)
		case *ast.FunctionDeclaration:
			l.exportDeclaration(n.ID)
		case *ast.ClassDeclaration:
			l.exportDeclaration(n.ID)
		case *ast.VariableDeclarator:
			l.exportDeclaration(n.ID)
		case *ast.AssignmentPattern:
			l.exportDeclaration(n.Left)
		case *ast.AssignmentProperty:
			l.exportDeclaration(n.Value)
		default:
			return true
		}
		return false
	})
}

func (l *linkage) request(source *ast.StringLiteral, attributes []*ast.ImportAttribute) int {
	request := bc.Request{Specifier: source.Value, Offset: int32(source.Start)}
	for _, a := range attributes {
		if request.Attributes == nil {
			request.Attributes = map[string]string{}
		}
		request.Attributes[moduleName(a.Key)] = a.Value.Value
	}
	key := fmt.Sprintf("%q %q", request.Specifier, request.Attributes) // maps print sorted
	i, known := l.requests[key]
	if !known {
		i = len(l.Requests)
		l.requests[key], l.Requests = i, append(l.Requests, request)
	}
	return i
}

func moduleName(n ast.ModuleName) string {
	if id, ok := n.(*ast.Identifier); ok {
		return id.Name
	}
	return n.(*ast.StringLiteral).Value
}

func importClause(clause ast.ImportClause) (local *ast.Identifier, name string, namespace bool) {
	switch n := clause.(type) {
	case *ast.ImportSpecifier:
		return n.Local, moduleName(n.Imported), false
	case *ast.ImportDefaultSpecifier:
		return n.Local, "default", false
	}
	return clause.(*ast.ImportNamespaceSpecifier).Local, "", true
}
