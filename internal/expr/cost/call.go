package cost

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/bridge"
)

func (c *counter) call(n *ast.CallExpression) value {
	c.mayThrow(0)
	if f, ok := n.Callee.(*ast.ArrowFunctionExpression); ok {
		return c.invoke(f, c.arguments(n.Arguments)...)
	}
	c.steps++
	m, isMethod := n.Callee.(*ast.MemberExpression)
	if s := c.Facts.Shape(n.Callee).Signature(); s != nil {
		if isMethod {
			receiver := c.expr(m.Object)
			if c.steps += 2 * (1 + receiver.homes); receiver.class == anything {
				c.giveUp()
			}
		}
		return c.hostCall(n, s)
	}
	if !isMethod {
		return c.globalCall(n)
	}
	name, static := nameOf(m.Property, m.Computed)
	if id, ok := m.Object.(*ast.Identifier); ok && c.isStandard(id, id.Name) {
		return c.staticCall(id.Name+"."+name, n.Arguments)
	}
	switch receiver := c.expr(m.Object); {
	case !static:
	case receiver.class == list:
		return c.listMethod(receiver, name, n.Arguments)
	case receiver.class == text && (!receiver.mixed || name != "toString"):
		return c.textMethod(receiver, name, n.Arguments)
	case receiver.class == pattern && name == "test":
		c.steps += 2 + receiver.search(c.toText(c.argument(n.Arguments)))
		return number
	case receiver.class == set && name == "has":
		c.steps += 4 * (1 + scan(c.argument(n.Arguments).size))
		return number
	case receiver.class == date && len(n.Arguments) == 0 && (strings.HasPrefix(name, "get") || name == "valueOf"):
		return number
	case receiver.class == date && len(n.Arguments) == 0 && name == "toISOString":
		c.steps += dateFormat
		return textOf(dateText)
	case receiver.class == scalar && name == "toFixed":
		const longest = 128
		c.numbers(n.Arguments)
		c.steps += 4 + 4*100
		return textOf(longest)
	case name == "toString" && len(n.Arguments) == 0:
		return textOf(c.toText(receiver))
	}
	return c.giveUp()
}

func (c *counter) arguments(all []ast.Expression) []value {
	values := make([]value, len(all))
	for i, e := range all {
		values[i] = c.expr(e)
	}
	c.steps += per(float64(len(all)), 16)
	return values
}

// argument counts the one argument that a call must have.
func (c *counter) argument(all []ast.Expression) value {
	if len(all) != 1 {
		c.giveUp()
	}
	return c.expr(all[0])
}

// numbers counts arguments that are converted to numbers.
func (c *counter) numbers(all []ast.Expression) {
	count, elem := c.elements(all)
	c.steps += per(count, 4)
	c.repeat(count, func() { c.toNumber(elem) })
}

// hostCall counts the bridge's work. A function that is given the budget draws what
// it likes, and the size of what one returns is known only for a scalar.
func (c *counter) hostCall(n *ast.CallExpression, s *bridge.Signature) value {
	if s.TakesRuntime() || len(s.Results) > 1 {
		c.giveUp()
	}
	c.mayThrow(16 + 2*goText(max(c.maxLen, dateText)))
	for i, arg := range c.arguments(n.Arguments) {
		if len(s.Params) == 0 {
			break
		}
		param := s.Params[min(i, len(s.Params)-1)]
		if s.Variadic && i >= len(s.Params)-1 {
			param = param.Elem
		}
		if param.TiedPart() != nil {
			c.giveUp()
		}
		c.steps += c.decoding(arg, param.Go)
	}
	shape := c.Facts.Shape(n)
	if class := shape.Class(); class != date && (class != scalar || !shape.IsWord()) {
		c.giveUp()
	}
	return c.read(hosted(shape, 0, 0))
}

func (c *counter) globalCall(n *ast.CallExpression) value {
	id, ok := n.Callee.(*ast.Identifier)
	if !ok || !c.isStandard(id, id.Name) {
		c.giveUp()
	}
	return c.staticCall(id.Name, n.Arguments)
}

func (c *counter) staticCall(name string, args []ast.Expression) value {
	switch name {
	case "Math.sumPrecise":
	case "Boolean", "Array.isArray", "Number.isFinite", "Number.isInteger", "Number.isNaN", "Number.isSafeInteger", "Date.now":
		c.arguments(args)
		return number
	case "Number", "isNaN", "isFinite", "Date.UTC":
		c.numbers(args)
		return number
	case "parseInt", "parseFloat", "Number.parseInt", "Number.parseFloat", "Date.parse":
		for _, arg := range c.arguments(args) {
			size := c.toText(arg)
			c.steps += dateFormat + size
		}
		return number
	case "String":
		return textOf(c.toText(c.argument(args)))
	case "BigInt":
		const largestNumber = 310 // digits
		v := c.argument(args)
		size := max(c.toText(v), largestNumber)
		if v.class != scalar {
			c.parseBigInt(size)
		}
		c.mayThrow(scan(size))
		return value{class: scalar, size: 2 * size, big: true} // hexadecimal has more to a digit
	case "Object.keys", "Object.values", "Object.entries":
		return c.parts(name, c.argument(args))
	case "Object.hasOwn":
		if values := c.arguments(args); len(values) == 2 && values[0].class == table {
			size := c.toText(values[1])
			c.steps += 2 + keyed(size)
			c.item(values[0])
			return number
		}
	default:
		if strings.HasPrefix(name, "Math.") && !isInherited(name[len("Math."):]) {
			c.numbers(args)
			return number
		}
	}
	return c.giveUp()
}

// parts counts Object.keys and its like.
func (c *counter) parts(function string, v value) value {
	if v.class != table {
		c.giveUp()
	}
	key, elem := textOf(max(v.deep, dateText)), nothing
	if v.elem != nil {
		key.size = max(key.size, float64(len(c.Code.Source.Text)))
	} else if v.shape.Fields() == 0 {
		key.size = v.deep
	}
	c.steps += listing(v.size, key.size)
	c.repeat(v.size, func() { elem = c.item(v) })
	switch function {
	case "Object.keys":
		return listOf(v.size, key)
	case "Object.values":
		return listOf(v.size, elem)
	}
	return listOf(v.size, listOf(2, join(key, elem)))
}

func (c *counter) construct(n *ast.NewExpression) value {
	c.steps += 2
	c.mayThrow(0)
	switch {
	case c.isStandard(n.Callee, "Date"):
		for _, arg := range c.arguments(n.Arguments) {
			if arg.class != scalar && arg.class != date {
				size := c.toText(arg)
				c.steps += dateFormat + size
			}
			c.toNumber(arg)
		}
		return moment
	case c.isStandard(n.Callee, "Set"):
		count, elem := c.iterate(c.argument(n.Arguments))
		c.steps += count * 2 * (1 + scan(elem.size))
		return value{class: set, size: count, elem: &elem}
	}
	return c.giveUp()
}

// invoke counts one call of an arrow function.
func (c *counter) invoke(f *ast.ArrowFunctionExpression, args ...value) value {
	if f.Async {
		c.giveUp()
	}
	outer := c.variables
	c.variables = maps.Clone(outer)
	called := c.called
	c.frames, c.called = c.frames+1, c.calls[f.Start] > 0
	defer func() { c.variables, c.frames, c.called = outer, c.frames-1, called }()
	c.mayThrow(0)
	// As a loop in line, a turn takes a step for each 21 instructions, and a node makes up to 4.
	// Its first step is counted with the element.
	nodes := 0.0
	ast.Inspect(f, func(ast.Node) bool { nodes++; return true })
	c.steps += max(c.calls[f.Start], per(nodes, 5))
	for i, param := range f.Params {
		arg := nothing
		if i < len(args) {
			arg = args[i]
		}
		c.bind(param, arg)
	}
	if f.Body == nil {
		return c.expr(f.Expression)
	}
	return c.statement(f.Body)
}

func (c *counter) bind(target ast.Node, v value) {
	switch n := target.(type) {
	case nil:
	case *ast.Identifier:
		c.variables[n.Name] = v
	case *ast.ArrayPattern:
		if v.class != list {
			c.giveUp()
		}
		c.steps += 4
		for _, element := range n.Elements {
			c.steps += 2
			c.bind(element, c.item(v))
		}
	case *ast.ObjectPattern:
		for _, p := range n.Properties {
			name, static := nameOf(p.Key, p.Computed)
			if !static || n.Rest != nil {
				c.giveUp()
			}
			c.bind(p.Value, c.property(v, name, c.Facts.Taken(p.Key)))
		}
	default:
		c.giveUp()
	}
}

// statement counts s, and returns what it may return.
func (c *counter) statement(s ast.Statement) value {
	result := nothing
	switch n := s.(type) {
	case nil:
	case *ast.BlockStatement:
		outer := c.variables
		c.variables = maps.Clone(outer)
		for _, s := range n.Body {
			result = join(result, c.statement(s))
		}
		c.variables = outer
	case *ast.VariableDeclaration:
		for _, d := range n.Declarations {
			if d.Init == nil || n.Kind != ast.Const && n.Kind != ast.Let {
				c.giveUp()
			}
			c.bind(d.ID, c.expr(d.Init))
		}
	case *ast.IfStatement:
		c.expr(n.Test)
		return join(c.statement(n.Consequent), c.statement(n.Alternate))
	case *ast.ReturnStatement:
		if n.Argument != nil {
			return c.expr(n.Argument)
		}
	case *ast.ExpressionStatement:
		c.expr(n.Expression)
	default:
		c.giveUp()
	}
	return result
}

// callback returns a method's first argument, which must be written in place, and counts the others.
func (c *counter) callback(args []ast.Expression) (*ast.ArrowFunctionExpression, []value) {
	if len(args) > 0 {
		if f, ok := args[0].(*ast.ArrowFunctionExpression); ok {
			return f, c.arguments(args[1:])
		}
	}
	panic(unbounded{})
}

func (c *counter) listMethod(v value, name string, args []ast.Expression) value {
	// each counts a walk over the elements, and returns what covers the results of visit.
	each := func(visit func(elem value) value) (result value) {
		c.repeat(v.size, func() {
			c.steps++
			result = visit(c.item(v))
		})
		return result
	}
	same := func(elem value) value { return elem }
	c.steps++
	if id, ok := onlyArgument(args).(*ast.Identifier); ok && c.isStandard(id, id.Name) && (name == "map" || name == "filter" || name == "some" || name == "every") {
		var elem value
		result := each(func(e value) value { elem = e; return c.conversion(id.Name, e) })
		return map[string]value{"map": listOf(v.size, result), "filter": listOf(v.size, elem), "some": number, "every": number}[name]
	}
	switch name {
	case "some", "every", "findIndex", "findLastIndex", "forEach", "filter", "find", "findLast", "map", "flatMap":
		f, _ := c.callback(args)
		var elem value
		if c.calls[f.Start] == 0 { // it is compiled only in line
			elem = v.element()
			param := elem
			param.unread = true
			c.repeat(v.size, func() {
				c.steps++
				if c.invoke(f, param); name == "filter" {
					c.item(v)
				}
			})
			if name == "filter" {
				return listOf(v.size, elem)
			}
			return number
		}
		result := each(func(e value) value {
			// It may be compiled in line as well, for where the list is there.
			elem, e.unread = e, v.elem == nil && (name == "some" || name == "every" || name == "filter")
			return c.invoke(f, e, number, v)
		})
		switch name {
		case "filter":
			return listOf(v.size, elem)
		case "find", "findLast":
			return elem
		case "map":
			return listOf(v.size, result)
		case "flatMap":
			return c.flatten(v.size, result)
		}
		return number
	case "reduce", "reduceRight":
		return c.reduce(v, args)
	case "includes", "indexOf", "lastIndexOf":
		sought := c.argument(args)
		c.steps += per(v.size, 4) + per(sought.size, 64)
		each(func(elem value) value { c.steps += per(min(elem.size, sought.size), 64); return elem })
		return number
	case "at":
		c.numbers(args)
		return c.item(v)
	case "slice", "toReversed":
		c.numbers(args)
		return listOf(v.size, each(same))
	case "flat":
		if len(args) == 0 {
			return c.flatten(v.size, each(same))
		}
	case "concat":
		all := listOf(v.size, each(same))
		for _, arg := range c.arguments(args) {
			more := c.flatten(1, arg)
			all = listOf(all.size+more.size, join(*all.elem, *more.elem))
		}
		return all
	case "join":
		separator := 1.0
		if len(args) > 0 {
			separator = c.toText(c.argument(args))
		}
		return textOf(c.joinList(v, separator))
	case "toSorted":
		elem := each(same)
		c.repeat(v.size*(log(v.size)+8), func() { // short runs are sorted by insertion
			if len(args) == 0 {
				size := c.toText(elem)
				c.steps += 1 + scan(size)
				return
			}
			f, _ := c.callback(args)
			c.steps++
			c.toNumber(c.invoke(f, elem, elem))
		})
		return listOf(v.size, elem)
	}
	return c.giveUp()
}

func onlyArgument(args []ast.Expression) ast.Expression {
	if len(args) != 1 {
		return nil
	}
	return args[0]
}

// conversion counts a call of a built-in that is given as a callback, as in filter(Boolean).
func (c *counter) conversion(name string, v value) value {
	switch c.steps += 2; name {
	case "Boolean":
	case "Number":
		c.toNumber(v)
	case "String":
		return textOf(c.toText(v))
	default:
		c.giveUp()
	}
	return number
}

// flatten counts adding n values to a list, each as its elements if it is one.
func (c *counter) flatten(n float64, v value) value {
	c.steps += n
	if v.class == anything {
		c.giveUp()
	} else if v.class != list {
		return listOf(n, v)
	}
	var elem value
	c.repeat(n*v.size, func() {
		c.steps += 3
		c.item(v) // to see that it is there
		elem = c.item(v)
	})
	return listOf(n*max(v.size, 1), join(elem, number))
}

// reduce has a bound if the sum grows by at most a fixed length in each turn.
func (c *counter) reduce(v value, args []ast.Expression) value {
	f, rest := c.callback(args)
	var elem value
	c.repeat(v.size, func() { c.steps++; elem = c.item(v) })
	sum := elem
	if len(rest) > 0 {
		sum = rest[0]
	}
	turn := func(sum value) (next value, steps float64) {
		steps = c.measure(func() { next = join(sum, c.invoke(f, sum, elem, number, v)) })
		return next, steps
	}
	if c.reductions++; c.reductions > 1000 { // each walks its callback thrice
		c.giveUp()
	}
	sum, _ = turn(sum)
	next, steps := turn(sum)
	if growth := next.size - sum.size; growth > 0 {
		sum.size += growth * v.size
		if next, steps = turn(sum); next.size > sum.size+growth {
			c.giveUp()
		}
	}
	if next.class != sum.class || next.big != sum.big || next.mixed != sum.mixed || next.elem != nil || next.deep != sum.deep || next.class == anything {
		c.giveUp()
	}
	c.steps += v.size * steps
	return next
}

func (c *counter) textMethod(v value, name string, args []ast.Expression) value {
	n := v.size
	switch name {
	case "at", "charAt", "charCodeAt", "codePointAt", "slice", "substring", "substr":
		if c.numbers(args); strings.Contains(name, "ode") {
			return number
		}
		c.steps += scan(n)
		return textOf(n)
	case "toString", "trim", "trimStart", "trimEnd":
		c.numbers(args)
		c.steps += per(n, 8) + scan(n)
		return textOf(n)
	case "toLowerCase", "toUpperCase":
		const expansion = 3 // "ΐ" in upper case
		c.numbers(args)
		if c.steps += 1 + 2*n; name == "toLowerCase" { // a final sigma is found by its neighbours
			c.steps += 7 * n
		}
		return textOf(expansion * n)
	case "startsWith", "endsWith":
		size := c.toText(c.argument(args))
		c.steps += per(min(n, size), 8)
		return number
	case "includes", "indexOf", "lastIndexOf":
		c.steps += searching(n, c.toText(c.argument(args)))
		return number
	case "padStart", "padEnd", "repeat":
		if len(args) == 0 {
			break
		}
		count, ok := args[0].(*ast.NumberLiteral)
		for _, filler := range c.arguments(args[1:]) {
			c.toText(filler)
		}
		if size := math.Max(n, 1); ok {
			if size += count.Value; name == "repeat" {
				size = n * count.Value
			}
			c.steps += 2 + count.Value + per(size, 8)
			return c.build(size)
		}
	case "split", "match", "search", "replace", "replaceAll":
		return c.matchMethod(n, name, args)
	}
	return c.giveUp()
}

// searching returns the steps of looking through n units for m.
func searching(n, m float64) float64 { return 1 + per(n, 8) + n*(1+8*per(m, 64)) }

func (c *counter) matchMethod(n float64, name string, args []ast.Expression) value {
	values := c.arguments(args)
	if len(values) == 0 {
		c.giveUp()
	}
	sought, many := values[0], name == "split" || name == "replaceAll"
	switch literal, _ := args[0].(*ast.RegExpLiteral); {
	case sought.class == pattern && literal != nil:
		groups := float64(strings.Count(literal.Pattern, "("))
		if many = many || strings.Contains(literal.Flags, "g"); name == "split" && groups > 0 {
			c.giveUp()
		}
		searches := 1.0
		if many {
			searches = n + 1
		}
		c.pattern(literal) // split makes it again
		c.steps += 16 + searches*(4+sought.search(n)+(1+groups)*(1+scan(n)))
	case sought.class != text || name == "match" || name == "search":
		c.giveUp()
	default:
		c.steps += 2 + searching(n, sought.size) + 2*n
	}
	switch {
	case name == "search":
		return number
	case name == "split" || name == "match":
		c.numbers(args[1:])
		return listOf(n+sought.size+1, textOf(n))
	case len(args) == 2:
		// A dollar sign would copy parts of the text.
		if with, ok := args[1].(*ast.StringLiteral); ok && !slices.Contains([]byte(with.Value), '$') {
			size := n + (n+1)*float64(len(with.Value))
			c.steps += n + 1 + float64(len(with.Value)) + scan(size)
			return c.build(size)
		}
	}
	return c.giveUp()
}
