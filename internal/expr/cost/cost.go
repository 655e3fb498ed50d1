// Package cost bounds the steps of a rule.
//
// It walks the tree once, with a bound on the size of each value, and adds up what
// the engine would charge at worst. Only what it lists has a bound: any other
// syntax, built-in or host function has none. The figures follow the engine's calls
// of Step, and a property test in package expr holds the two together.
package cost

import (
	"math"
	"reflect"
	"strings"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/expr/check"
)

// Rule is a checked and compiled expression.
type Rule struct {
	Tree  ast.Expression
	Code  *bytecode.Function
	World *check.World
	Facts *check.Facts
	// Guards are those that Code has.
	Guards []check.Guard
	// Adapted says that reading a value may call an adapter.
	Adapted bool

	tests map[ast.Expression]test
}

// test is one that the host makes of a string in place.
type test struct {
	scans bool // the string
	steps float64
}

// NoteTest is the compiler's OnTest.
func (rule *Rule) NoteTest(subject ast.Expression, operator string, operands []string) {
	if rule.tests == nil {
		rule.tests = map[ast.Expression]test{}
	}
	rule.tests[subject] = test{operator != "===" && operator != "!==", per(float64(len(strings.Join(operands, " "))), 64)}
}

type counter struct {
	Rule
	maxLen float64
	// steps is the sum so far, and failure the most that ending in a throw adds.
	steps, failure float64
	// called says that the current callback is compiled as a function, and not only in line.
	called bool
	// frames counts the calls in progress.
	frames    float64
	variables map[string]value
	guarded   map[ast.Expression]bool
	// depth counts the lists within lists that are being followed.
	depth int
	// reductions counts the walks of a reduce, which multiply as they nest.
	reductions int
	// calls has the steps of entering the function that starts at an offset.
	calls map[int]float64
}

// unbounded is the panic that ends a count.
type unbounded struct{}

func (c *counter) giveUp() value { panic(unbounded{}) }

// MaxSteps returns a bound for the envs in which nothing is longer than maxLen.
func (rule *Rule) MaxSteps(maxLen int) (steps int64, bounded bool) {
	defer func() {
		if p := recover(); p != nil && p != (unbounded{}) {
			panic(p)
		}
	}()
	c := &counter{Rule: *rule, maxLen: float64(maxLen), variables: map[string]value{}, guarded: map[ast.Expression]bool{}, calls: map[int]float64{}}
	for _, g := range rule.Guards {
		c.guarded[g.Left], c.guarded[g.Right] = true, true
	}
	c.steps = c.price(rule.Code)
	result := c.expr(rule.Tree)
	if rule.World.Result != nil {
		c.steps += c.decoding(result, rule.World.Result.Go)
	}
	if total := c.steps + c.failure; total < math.MaxInt64/2 { // and so not NaN
		return int64(math.Ceil(total)), true
	}
	return 0, false
}

// price returns the steps of entering fn, and notes those of the functions in it.
func (c *counter) price(fn *bytecode.Function) float64 {
	const instructionsPerStep = 64
	for _, inner := range fn.Functions {
		steps := c.price(inner)
		if inner.Complete != nil {
			steps = math.Inf(1)
		}
		c.calls[int(inner.Start)] = max(c.calls[int(inner.Start)], steps)
	}
	return 1 + per(float64(len(fn.Code)+int(fn.Registers)), instructionsPerStep)
}

// mayThrow notes that the rule may end here, with a message that takes so many steps to make.
func (c *counter) mayThrow(steps float64) {
	const newError, eachFrame = 16 + 10, 4
	c.failure = max(c.failure, newError+eachFrame*c.frames+per(float64(len(c.Code.Source.Text)), 64)+steps)
}

// measure returns the steps that walk adds, and takes them off again.
func (c *counter) measure(walk func()) float64 {
	outer := c.steps
	c.steps = 0
	walk()
	steps := c.steps
	c.steps = outer
	return steps
}

// repeat counts walk n times.
func (c *counter) repeat(n float64, walk func()) {
	if steps := c.measure(walk); n > 0 {
		c.steps += n * steps
	}
}

func (c *counter) expr(e ast.Expression) value {
	v := c.unguarded(e)
	if t, ok := c.tests[e]; ok && !c.called && !c.guarded[e] && !c.Adapted && c.Facts.IsVerified(e) && c.Facts.Shape(e).IsOnlyText() {
		if c.steps += t.steps - goText(v.size); t.scans { // it does not cross after all
			c.steps += per(v.size, 64)
		}
		return textOf(0)
	}
	if c.guarded[e] {
		c.guard(v)
	}
	return v
}

// guard counts a check of strict types, which converts its operand, and shows it if it fails.
func (c *counter) guard(v value) {
	const shown = 200 // parts, at most
	switch v.class {
	case scalar, text:
		c.steps += per(v.size, 8) * min(per(v.size, scalarText+1), 1)
		c.mayThrow(8 + scan(v.size))
	case date, goValue:
		c.toNumber(v)
		c.mayThrow(2 * c.measure(func() { c.toText(v) }))
	default:
		n := max(v.size, c.maxLen)
		c.steps += 8 + goText(n) + n
		c.mayThrow(shown * (shown + listing(n, n)))
	}
}

func (c *counter) unguarded(e ast.Expression) value {
	switch n := e.(type) {
	case *ast.NumberLiteral, *ast.BooleanLiteral:
		return number
	case *ast.NullLiteral:
		return nothing
	case *ast.BigIntLiteral:
		return value{class: scalar, size: float64(n.Value.BitLen())/3 + 2, big: true}
	case *ast.StringLiteral:
		return textOf(float64(len(n.Value)))
	case *ast.RegExpLiteral:
		return c.pattern(n)
	case *ast.Identifier:
		return c.name(n)
	case *ast.TemplateLiteral:
		size := 0.0
		for _, quasi := range n.Quasis {
			size += float64(len(quasi.Cooked))
		}
		for _, part := range n.Expressions {
			size += c.toText(c.expr(part))
			c.steps += scan(size)
		}
		return c.build(size)
	case *ast.ArrayExpression:
		count, elem := c.elements(n.Elements)
		c.steps += per(count, 4)
		return listOf(count, elem)
	case *ast.ObjectExpression:
		return c.object(n)
	case *ast.MemberExpression:
		return c.member(n)
	case *ast.ChainExpression:
		return c.expr(n.Expression)
	case *ast.CallExpression:
		return c.call(n)
	case *ast.NewExpression:
		return c.construct(n)
	case *ast.UnaryExpression:
		return c.unary(n)
	case *ast.BinaryExpression:
		return c.binary(n)
	case *ast.LogicalExpression:
		return join(c.expr(n.Left), c.expr(n.Right))
	case *ast.ConditionalExpression:
		c.expr(n.Test)
		var a, b value
		steps := max(c.measure(func() { a = c.expr(n.Consequent) }), c.measure(func() { b = c.expr(n.Alternate) }))
		c.steps += steps
		return join(a, b)
	}
	return c.giveUp()
}

// build counts making a string.
func (c *counter) build(size float64) value {
	c.steps += scan(size)
	c.mayThrow(0)
	return textOf(size)
}

func (c *counter) name(id *ast.Identifier) value {
	if c.Facts.IsLocal(id) {
		v, ok := c.variables[id.Name]
		if !ok {
			c.giveUp()
		}
		if v.unread {
			v.unread = false
			return c.read(v)
		}
		return v
	}
	deep := c.maxLen
	global, isGlobal := c.World.Globals[id.Name]
	switch isEnv := c.Facts.Ref(id) != ""; {
	case id.Name == "undefined":
		return nothing
	case isEnv:
	case isGlobal:
		if deep = longest(reflect.ValueOf(global), new(1<<16)); check.IsOpen(c.World.Env) {
			deep = max(deep, c.maxLen)
		}
	case id.Name == "NaN", id.Name == "Infinity":
		return number
	default:
		c.giveUp()
	}
	if c.World.Env.Go.Kind() != reflect.Struct || !c.isCertain(id) {
		c.mayThrow(0)
	}
	v := hosted(c.Facts.Shape(id), deep, 0)
	if check.IsOpen(c.World.Env) {
		v.homes++
		c.steps += keyed(float64(len(id.Name)))
	}
	return c.read(v)
}

// isCertain reports whether e is a path that leads somewhere in every env that is not nil.
func (c *counter) isCertain(e ast.Expression) bool {
	path := c.World.Env.PathTo(strings.Split(c.Facts.Ref(e), "."))
	return path != nil && path.IsCertain(c.World.Env) && !c.Adapted
}

// read counts v's crossing into script.
func (c *counter) read(v value) value {
	if c.Adapted {
		c.steps++
		c.mayThrow(goText(v.deep))
	}
	if t := v.shape.Go(); t != nil {
		c.steps += 2 * per(float64(t.Size()), 64)
	}
	switch v.class {
	case text:
		c.steps += goText(v.size)
	case scalar:
		if c.steps += per(v.size, 64); v.shape.IsJSONNumber() {
			c.steps += per(v.size, 4) + 4*multiplying(v.size, v.size)
			c.mayThrow(0)
		}
	case anything: // raw JSON, or a struct to copy
		const largestStruct = 1 << 10
		c.steps += goText(v.deep) + 2*v.deep + 4*multiplying(v.deep, v.deep) + 2*largestStruct/64
		c.mayThrow(0)
	case list, table, record, goValue:
		c.steps += v.homes
	}
	return v
}

// item counts reading one element or entry of v.
func (c *counter) item(v value) value {
	if v.elem != nil && v.deep == 0 {
		return *v.elem
	}
	c.steps += v.homes
	return c.read(v.element())
}

func (c *counter) member(n *ast.MemberExpression) value {
	name, static := nameOf(n.Property, n.Computed)
	if c.isStandard(n.Object, "Math") || c.isStandard(n.Object, "Number") {
		if !static || name != strings.ToUpper(name) {
			c.giveUp()
		}
		return number
	}
	object := c.expr(n.Object)
	if !c.isCertain(n) {
		c.mayThrow(0)
	}
	if static {
		return c.property(object, name, c.Facts.Shape(n))
	}
	key := c.expr(n.Property)
	size := c.toText(key)
	c.steps += keyed(size)
	c.mayThrow(scan(size))
	switch {
	case object.class == text && key.class == scalar:
		return textOf(1)
	case object.class == list && key.class == scalar, object.class == table && object.elem == nil:
		c.steps++
		return c.item(object)
	case object.class == table: // or what objects inherit
		v := join(c.item(object), textOf(dateText))
		v.mixed = true
		return v
	}
	return c.giveUp()
}

func (c *counter) property(object value, name string, shape check.Shape) value {
	switch {
	case name == "length" && (object.class == list || object.class == text):
		return number
	case object.class == table && object.elem != nil && !isInherited(name):
		return c.item(object)
	case object.class == table && object.elem == nil:
		c.steps += 1 + object.homes + keyed(float64(len(name)))
		return c.read(hosted(shape, object.deep, object.homes+1))
	case object.class == record, object.class == goValue, object.class == anything:
		c.steps += object.homes
		return c.read(hosted(shape, object.deep, object.homes))
	}
	return c.giveUp()
}

func isInherited(name string) bool {
	switch name {
	case "constructor", "toString", "toLocaleString", "valueOf", "hasOwnProperty", "isPrototypeOf", "propertyIsEnumerable", "toJSON":
		return true
	}
	return strings.HasPrefix(name, "__")
}

func nameOf(key ast.Expression, computed bool) (string, bool) {
	switch n := key.(type) {
	case *ast.Identifier:
		return n.Name, !computed
	case *ast.StringLiteral:
		return n.Value, n.Value != "" && (n.Value[0] < '0' || n.Value[0] > '9')
	}
	return "", false
}

// isStandard reports whether e names that built-in.
func (c *counter) isStandard(e ast.Expression, name string) bool {
	id, ok := e.(*ast.Identifier)
	_, hidden := c.World.Globals[name]
	return ok && id.Name == name && !hidden && !c.Facts.IsLocal(id) && c.Facts.Ref(id) == ""
}

// elements counts a list of elements or arguments, and returns how many there are and what covers them.
func (c *counter) elements(all []ast.Expression) (count float64, elem value) {
	elem = nothing
	for _, e := range all {
		v, n := nothing, 1.0
		if spread, ok := e.(*ast.SpreadElement); ok {
			n, v = c.iterate(c.expr(spread.Argument))
		} else if e != nil {
			v = c.expr(e)
		}
		count, elem = count+n, join(elem, v)
	}
	return count, elem
}

// iterate counts going through v with an iterator.
func (c *counter) iterate(v value) (count float64, elem value) {
	if v.class != list && v.class != set {
		c.giveUp()
	}
	c.steps += 4
	c.mayThrow(0)
	c.repeat(v.size, func() {
		c.steps += 4
		elem = c.item(v)
	})
	return v.size, elem
}

func (c *counter) object(n *ast.ObjectExpression) value {
	elem := nothing
	for _, member := range n.Properties {
		p, ok := member.(*ast.Property)
		if !ok || p.Computed || p.Kind != ast.PropertyInit {
			return c.giveUp()
		}
		if name, _ := nameOf(p.Key, false); isInherited(name) && (name != "__proto__" || c.expr(p.Value).size > 0) {
			return c.giveUp()
		}
		elem = join(elem, c.expr(p.Value))
	}
	c.steps += 1 + float64(len(n.Properties))
	return value{class: table, size: float64(len(n.Properties)), elem: &elem}
}
