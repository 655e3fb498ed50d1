package check

import (
	"reflect"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/bridge"
)

// This file checks the values that go to Go: the result, and arguments.

func noMethods(reflect.Type, string) bool { return false }

// result refuses a result that cannot become the host's type.
func (c *checker) result(e ast.Expression, t typ) {
	if t.kinds == kindObject && t.form == formFunction {
		_, fix := c.testFor(e, t, trial{})
		c.failf(e, fix, "the result is a function, which an expression cannot return; to call it, add ()")
		return
	}
	c.fit(e, t, c.Result, "the result")
}

// fit refuses e, of type t, if no value of it can be decoded as a target.
func (c *checker) fit(e ast.Expression, t typ, target *bridge.Type, subject string) {
	possible := t.kinds & target.Accepts()
	inner, kind := target.Target()
	if possible == kindObject && !t.mayFill(inner, kind) || possible == 0 {
		c.failf(e, "", "%s must be %s, but %s", subject, target.Go, c.is(e, t))
		return
	}
	if v, ok := literalValue(e); ok && (kind == bridge.KindInteger || kind == bridge.KindFloat || kind == bridge.KindDuration) {
		if err := inner.Refusal(v); err != nil {
			c.failf(e, "", "%s: %v", subject, err)
		}
	}
	switch n := e.(type) {
	case *ast.ArrayExpression:
		if kind == bridge.KindList {
			for _, item := range n.Elements {
				c.fitLiteral(item, inner.Elem, "an element of "+subject)
			}
		}
	case *ast.ObjectExpression:
		c.fitProperties(n, inner, kind, subject)
	}
}

// mayFill reports whether some object of type t can be decoded as a target.
func (t typ) mayFill(target *bridge.Type, kind bridge.Kind) bool {
	if t.form == formUnknown || t.form == formGlobal || t.form == formData && !t.has(traitUnverified) || t.goType != nil && t.goType.Go.AssignableTo(target.Go) {
		return true
	}
	switch kind {
	case bridge.KindFunc:
		return t.form == formFunction
	case bridge.KindInstance:
		return t.mayBeInstanceOf(target)
	case bridge.KindDuration:
		return t.isTemporal("Duration")
	case bridge.KindTime:
		return t.form == formInstance && t.builtIn.name == "Date" || t.isTemporal("Instant", "ZonedDateTime")
	case bridge.KindStruct, bridge.KindMap:
		return t.form != formFunction && !t.isList()
	case bridge.KindList:
		return t.form != formFunction && (t.goType == nil || t.goType.Class() != nil) || t.isList()
	}
	return true
}

func (c *checker) fitProperties(n *ast.ObjectExpression, target *bridge.Type, kind bridge.Kind, subject string) {
	seen := map[string]bool{}
	for i := len(n.Properties) - 1; i >= 0; i-- { // later ones override
		p, ok := n.Properties[i].(*ast.Property)
		if !ok {
			return
		}
		name, static := staticName(p.Key, p.Computed)
		if !static {
			return
		}
		if seen[name] || name == "__proto__" || p.Kind != ast.PropertyInit {
			seen[name] = true
			continue
		}
		seen[name] = true
		switch kind {
		case bridge.KindMap:
			c.fitLiteral(p.Value, target.Elem, name)
		case bridge.KindStruct:
			f := target.Field(name)
			if f == nil {
				c.failf(p, "", "%s must be %s, which has no field %q%s", subject, target.Go, name, bridge.Suggestion(name, target.Names(noMethods)))
				continue
			}
			c.fitLiteral(p.Value, f.Type, name)
		}
	}
}

// fitLiteral is fit for a part of a literal, if that is a literal too.
func (c *checker) fitLiteral(e ast.Expression, target *bridge.Type, subject string) {
	switch e.(type) {
	case *ast.ArrayExpression:
		c.fit(e, arrayOf(unknown), target, subject)
	case *ast.ObjectExpression:
		c.fit(e, objectOf(formRecord, sortTable), target, subject)
	default:
		if v, ok := literalValue(e); ok {
			c.fit(e, only(1<<v.Kind()), target, subject)
		}
	}
}
