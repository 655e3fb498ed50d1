package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/bridge"
)

func (c *checker) call(n *ast.CallExpression) typ {
	if isFunction(n.Callee) {
		return c.immediateCall(n, nil)
	}
	var receiver operand
	var callee typ
	if m, ok := n.Callee.(*ast.MemberExpression); ok {
		c.expect(m.Object, expectation{receiver: true})
		receiver = operand{e: m.Object, typ: c.reference(m.Object)}
		callee, receiver.ref = c.use(c.member(m, receiver.typ, true)), ""
		if c.observe != nil {
			c.observe(m, callee)
		}
	} else {
		c.expect(n.Callee, expectation{receiver: true})
		callee = c.expr(n.Callee)
	}
	skippable := n.Optional && callee.may(nullish)
	if skippable {
		c.mayStop(callee)
	}
	if !callee.mayBeCalled() && !skippable {
		c.failf(n.Callee, "", "cannot call %s: it is %s, not a function%s", c.text(n.Callee), callee, c.adviseHidden(n.Callee))
		callee = faulty
	}
	if m := callee.method; m != nil && !c.Mutators && c.Level != Loose && m.Mutates() {
		c.refusef(n.Callee, "", "%s", m.MutationFault())
		callee = faulty
	}
	switch b := callee.builtIn; {
	case callee.signature != nil:
		return c.hostCall(n, callee.signature)
	case callee.has(traitFaulty):
		c.each(n.Arguments)
		return faulty
	case b != nil && b.owner == standard().classes["Array"] && receiver.e != nil:
		return c.arrayCall(n, b, receiver)
	case b != nil && b.owner != nil && callee.mayBeCalled():
		return c.standardCall(n, b, receiver)
	case receiver.e != nil:
		name, _ := lastName(n.Callee)
		if t, ok := c.guessedCall(n, name, receiver); ok {
			return t
		}
	}
	args := c.each(n.Arguments)
	if b := callee.builtIn; b != nil && b.instance != nil { // some of Intl's constructors need no new
		c.construction(n.Callee, n.Arguments, b)
	} else {
		c.localeCall(n, nil, receiver, args)
	}
	return unknown
}

// construction checks the arguments of a constructor of Intl's.
func (c *checker) construction(callee ast.Expression, args []ast.Expression, b *builtIn) {
	if service, ok := strings.CutPrefix(b.name, "Intl."); ok {
		c.localeArguments(callee, args, service)
	}
}

// standardCall checks a call of a standard function that is no method of arrays.
func (c *checker) standardCall(n *ast.CallExpression, b *builtIn, receiver operand) typ {
	if len(n.Arguments) > 0 && b.owner == standard().classes["String"] {
		c.expect(n.Arguments[0], expectation{text: true})
	}
	args := c.each(n.Arguments)
	t := b.result
	if b.owner == standard().classes["String"] {
		t = stringResult(b, args)
	}
	if c.Level == Loose {
		return t
	}
	c.arguments(n, b, args)
	c.localeCall(n, b, receiver, args)
	t = c.temporalCall(n, b, receiver, args, t)
	var first operand
	if len(args) > 0 && !isSpread(n.Arguments[0]) {
		first = operand{e: n.Arguments[0], typ: args[0]}
	}
	if first.e != nil {
		t = c.firstArgument(n, b, receiver, first, t)
	}
	if strings.HasPrefix(b.id(), "Date.set") && receiver.goType != nil {
		c.refusef(receiver.e, "new Date("+c.source(receiver.e)+")", "%s would change %s, which is read-only, and not a copy", b.name, c.text(receiver.e))
	}
	if t.kinds == kindNumber && (receiver.has(traitNaN) || slices.ContainsFunc(args, func(arg typ) bool {
		return arg.has(traitNaN) || arg.what() != sortNumber && b.owner.name != "String" && b.owner.name != "Math"
	})) {
		t.traits |= traitNaN
	}
	t.origin = b.name
	return t
}

// firstArgument makes the checks that particular functions need, and sharpens their result t.
func (c *checker) firstArgument(n *ast.CallExpression, b *builtIn, receiver, first operand, t typ) typ {
	switch b.id() {
	case "String.includes", "String.startsWith", "String.endsWith", "String.indexOf":
		if text, ok := constantText(first.e); ok {
			c.letterCase(receiver, first.e, text)
		}
	case "String.match", "RegExp.exec":
		if first.what() == sortText || first.what() == sortRegExp || b.name == "exec" {
			return typ{kinds: kindObject | kindNull, quiet: kindNull}
		}
	case "String.matchAll":
		return objectOf(formUnknown, sortIterator)
	case "Set.has":
		if receiver.elem != nil {
			c.search(n, receiver, first, *receiver.elem)
		}
	case "Object.values", "Object.entries", "Object.keys":
		return c.partsOf(b.name, first, t)
	case "Object.is":
		if len(n.Arguments) == 2 && first.present() == kindObject && !first.has(traitPointer|traitElement) && first.sort != sortAny && first.sort != sortFunction {
			c.refusef(n, "", "%s, and Object.is asks only whether it is the very same object; compare their parts", c.says(first))
		}
	case "Array.from":
		if len(n.Arguments) == 1 {
			return arrayOf(first.element()).plus(traitFresh)
		}
		return arrayOf(unknown).plus(traitFresh)
	case "globalThis.Boolean":
		if first.present() == kindObject {
			c.objectTested(first.e, first.typ, trial{})
		}
	}
	return t
}

// partsOf returns the type of Object.keys, Object.values or Object.entries of x.
func (c *checker) partsOf(function string, x operand, released typ) typ {
	value := unknown
	switch {
	case function == "keys":
		return released.plus(traitFresh)
	case x.form == formGo && x.sort == sortTable:
		value = fromGo(x.goType.Elem)
	case x.form == formData && x.sort == sortTable && len(x.data.Fields) == 0:
		value = fromData(x.data.Other).verifiedAs(x.typ)
	}
	if function == "entries" {
		entry := arrayOf(join(only(kindString), value))
		entry.pair = &[2]typ{only(kindString), value}
		value = entry
	}
	return arrayOf(value).plus(traitFresh)
}

// stringResult knows that a pattern which is any other object may do as it likes.
func stringResult(method *builtIn, args []typ) typ {
	if len(args) > 0 && args[0].may(kindObject) && args[0].builtIn != standard().classes["RegExp"] {
		return method.result
	}
	switch method.name {
	case "replace", "replaceAll":
		return only(kindString)
	case "search":
		return only(kindNumber)
	case "split":
		if len(args) > 0 && args[0].may(kindObject) { // groups that did not match
			return arrayOf(only(kindString).orMissing()).plus(traitFresh)
		}
		return arrayOf(only(kindString)).plus(traitFresh)
	}
	return method.result
}

// hostCall checks a call of a Go function.
func (c *checker) hostCall(n *ast.CallExpression, s *bridge.Signature) typ {
	if s.IsRaw() || slices.ContainsFunc(n.Arguments, isSpread) {
		c.each(n.Arguments)
	} else {
		c.hostArguments(n, s)
	}
	switch len(s.Results) {
	case 0:
		if s.CanFail() {
			return only(kindUndefined)
		}
		return typ{kinds: kindUndefined, origin: originAction}
	case 1:
		return fromGo(s.Results[0])
	}
	return arrayOf(unknown)
}

func (c *checker) hostArguments(n *ast.CallExpression, s *bridge.Signature) {
	name, given, last := c.text(n.Callee), len(n.Arguments), len(s.Params)-1
	if given < s.Required || given > len(s.Params) && !s.Variadic {
		c.failf(n, "", "%s takes %s, but is given %d", name, countOf(s), given)
		c.each(n.Arguments)
		return
	}
	for i, arg := range n.Arguments {
		param := s.Params[min(i, last)]
		if s.Variadic && i >= last {
			param = param.Elem
		}
		t := objectOf(formFunction, sortFunction)
		if target, kind := param.Target(); kind == bridge.KindFunc && isFunction(arg) {
			c.callback(arg, callbackParams(target.Signature()), nil)
		} else {
			c.expect(arg, expectation{text: kind == bridge.KindString})
			t = c.expr(arg)
		}
		c.fit(arg, t, param, fmt.Sprintf("argument %d of %s", i+1, name))
	}
}

func callbackParams(s *bridge.Signature) (params []typ) {
	if !s.IsRaw() && !s.Variadic {
		for _, param := range s.Params {
			params = append(params, fromGo(param))
		}
	}
	return params
}

func countOf(s *bridge.Signature) string {
	count, most := fmt.Sprint(s.Required), len(s.Params)
	if s.Variadic {
		count, most = "at least "+count, s.Required
	} else if most > s.Required {
		return fmt.Sprintf("%d to %d arguments", s.Required, most)
	}
	if most == 1 {
		return count + " argument"
	}
	return count + " arguments"
}

func (c *checker) construct(n *ast.NewExpression) typ {
	c.expect(n.Callee, expectation{receiver: true})
	callee := c.expr(n.Callee)
	if !callee.mayBeCalled() {
		c.failf(n.Callee, "", "cannot use new on %s: it is %s, not a constructor%s", c.text(n.Callee), callee, c.adviseHidden(n.Callee))
	}
	if callee.form == formGlobal && callee.builtIn.hostClass != nil {
		return c.hostConstruct(n, callee.builtIn)
	}
	args := c.each(n.Arguments)
	if callee.form == formGlobal && callee.builtIn.instance != nil {
		c.construction(n.Callee, n.Arguments, callee.builtIn)
		return *callee.builtIn.instance
	}
	if callee.form != formGlobal || callee.builtIn.owner == nil || classSorts[callee.builtIn.name] == 0 {
		return only(kindObject)
	}
	t := instanceOf(callee.builtIn.name).plus(traitFresh)
	if len(args) != 1 || isSpread(n.Arguments[0]) || c.Level == Loose {
		return t
	}
	switch x := (operand{e: n.Arguments[0], typ: args[0]}); callee.builtIn.name {
	case "Date":
		c.dateArgument(x)
		if _, literal := constant(x.e); !literal && x.what() != sortDate {
			t.traits |= traitNaN
		}
	case "Set":
		if x.isList() {
			t.elem = new(x.element())
		}
	}
	return t
}
