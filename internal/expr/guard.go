package expr

import (
	"math"
	"strings"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/bridge"
	bc "github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/compiler"
	"github.com/pith/pith/internal/expr/check"
	"github.com/pith/pith/internal/lib/numtext"
	"github.com/pith/pith/internal/vm"
)

// This file makes the checks of strict types that only run time can.

// guard is a [check.Guard] that keeps no tree alive.
type guard struct {
	check.Guard
	spans [2]ast.Span
}

// guardsFor keeps list in c, and returns it as the compiler takes it.
func (c *code) guardsFor(list []check.Guard) (all compiler.Guards) {
	if len(list) > 0 {
		all = compiler.Guards{Operators: map[int]compiler.Guard{}, Values: map[ast.Expression]compiler.Guard{}}
	}
	for i, g := range list {
		compiled := compiler.Guard{Number: int32(i), Passes: passesOf(g)}
		if g.Kind <= check.GuardBits {
			all.Operators[g.Left.Bounds().End] = compiled
		} else {
			all.Values[g.Left] = compiled
		}
		spans := [2]ast.Span{g.Left.Bounds(), g.Right.Bounds()}
		g.Left, g.Right = nil, nil
		c.guards = append(c.guards, guard{g, spans})
	}
	return all
}

// passesOf returns what g is sure to let through.
func passesOf(g check.Guard) bc.Passes {
	numbers := bc.PassNumbers
	if g.Rounds {
		numbers = bc.PassInt32s
	}
	switch g.Kind {
	case check.GuardOrder, check.GuardAddition:
		return numbers | bc.PassStrings
	case check.GuardEquality, check.GuardTextForm, check.GuardTested:
		return numbers | bc.PassStrings | bc.PassBooleans
	case check.GuardArithmetic, check.GuardNumber:
		return numbers
	case check.GuardBits:
		if g.Operator == ast.BitAnd || g.Operator == ast.BitOr || g.Operator == ast.BitXor {
			return bc.PassInt32s
		}
	case check.GuardResult:
		return bc.PassBooleans
	case check.GuardText:
		return bc.PassStrings
	case check.GuardSought:
		var passes bc.Passes
		for kind, pass := range map[vm.Kind]bc.Passes{vm.KindNumber: numbers, vm.KindString: bc.PassStrings, vm.KindBoolean: bc.PassBooleans} {
			if g.Sought&bridge.KindsOf(kind) != 0 {
				passes |= pass
			}
		}
		return passes
	}
	return 0
}

// Guard implements vm.Guards.
func (w *worker) Guard(number int32, left, right vm.Value) error {
	if number < 0 {
		return w.fillHole(int(^number), left)
	}
	g, r := &w.code.guards[number], w.host.Realm
	fault, err := g.fault(r, left, right)
	if fault == "" || err != nil {
		return err
	}
	source := w.code.fn.Source.Text
	says := func(i int, v vm.Value) string {
		text := check.Shorten(source[g.spans[i].Start:g.spans[i].End], 60)
		value := describe(r, v)
		if isLiteral(text) {
			return "the other side is " + value
		}
		return text + " is " + value
	}
	if g.Kind > check.GuardBits {
		return r.TypeErrorf("%s: %s", fault, strings.Replace(says(0, left), "the other side", "it", 1))
	}
	return r.TypeErrorf("%s: %s, and %s", fault, says(0, left), says(1, right))
}

func isLiteral(source string) bool {
	return source == "true" || source == "false" || !math.IsNaN(numtext.Parse(source)) ||
		strings.Count(source, source[:1]) == 2 && source[0] == source[len(source)-1] && strings.ContainsAny(source[:1], `"'`)
}

func describe(r *vm.Realm, v vm.Value) string {
	const longest = 60
	switch text := check.Shorten(show(r, v), longest); {
	case v.IsString():
		return "the text " + vm.Describe(v)
	case v.IsObject() && bridge.TypeOfWrapped(v) != nil && hasText(v):
		return "the " + bridge.TypeOfWrapped(v).Go.String() + " " + text
	default:
		return strings.TrimPrefix(text, "map[string]interface {} ")
	}
}

// fault says what is wrong with the values, or returns "".
func (g *guard) fault(r *vm.Realm, left, right vm.Value) (string, error) {
	switch g.Kind {
	case check.GuardOrder:
		return g.orderFault(r, left, right)
	case check.GuardEquality:
		return g.equalityFault(r, left, right)
	case check.GuardAddition:
		if left.IsString() && right.IsString() || (g.Accepted[0] || isNumeric(left)) && (g.Accepted[1] || isNumeric(right)) ||
			choosesPrimitive(left) || choosesPrimitive(right) || hasText(left) && right.IsString() || left.IsString() && hasText(right) {
			return "", nil
		}
		return "+ takes two numbers or two strings", nil
	case check.GuardArithmetic, check.GuardBits:
		if ok, err := g.areNumbers(r, left, right, false); !ok {
			return string(g.Operator) + " takes numbers", err
		}
		if g.Kind == check.GuardBits && left.IsNumber() && right.IsNumber() && losesBits(g.Operator, left.Float(), right.Float()) {
			return string(g.Operator) + " keeps only 32 bits; write it with BigInts, as in BigInt(x) & (1n << 40n)", nil
		}
	case check.GuardResult:
		if !left.IsBool() && (!g.IfTrue || left.ToBoolean()) {
			return "the result must be true or false", nil
		}
	case check.GuardNumber:
		if ok, err := standsForNumber(r, left, false); !ok {
			return g.User + " takes a number", err
		}
	case check.GuardText:
		if !left.IsString() && !hasText(left) && !choosesPrimitive(left) {
			return g.User + " takes text", nil
		}
	case check.GuardTextForm:
		if !hasTextForm(r, left) {
			return g.User + " needs a value that has a text form", nil
		}
	case check.GuardTested:
		if isOnlyAnObject(left) {
			return "an object is true as a test, whatever it holds; test what it holds, or write != null", nil
		}
	case check.GuardKeyed:
		if isList(r, left) || vm.PayloadOf[vm.SetData](left) != nil {
			return `"in" looks among keys, and not elements; write list.includes(x)`, nil
		}
	case check.GuardSought:
		return g.soughtFault(left), nil
	}
	return "", nil
}

func isNumeric(v vm.Value) bool { return v.IsNumber() || v.IsBigInt() }

func isDate(v vm.Value) bool { return vm.PayloadOf[vm.Date](v) != nil }

func isList(r *vm.Realm, v vm.Value) bool {
	is, _ := r.IsArray(v) // a revoked proxy fails again when it is used
	return is
}

// isOnlyAnObject reports whether v is truthy though it may well stand for false:
// a function, an empty list, or a struct such as sql.NullBool.
func isOnlyAnObject(v vm.Value) bool {
	if !v.IsObject() {
		return false
	}
	if list, ok := v.Object().Payload().(vm.HostList); ok {
		return list.Len() == 0
	}
	t := bridge.TypeOfWrapped(v)
	return v.IsCallable() || t != nil && check.IsOptional(t)
}

func hasText(v vm.Value) bool {
	t := bridge.TypeOfWrapped(v)
	return t != nil && t.HasText() && !isDate(v)
}

// choosesPrimitive reports whether v is an object whose conversion someone has written.
func choosesPrimitive(v vm.Value) bool {
	t := bridge.TypeOfWrapped(v)
	return t != nil && t.ChoosesPrimitive()
}

func hasTextForm(r *vm.Realm, v vm.Value) bool {
	o := v.Object()
	switch t := bridge.TypeOfWrapped(v); {
	case o == nil:
		return !v.IsNullish()
	case t != nil:
		return t.HasText() || t.ChoosesPrimitive() || t.Kind == bridge.KindList || t.Kind == bridge.KindInstance || isDate(v)
	}
	return !o.IsCallable() && o.Proto() != r.Intrinsic(&vm.ObjectPrototype)
}

// standsForNumber reports whether v is a number, a Date, or a Go value whose text is a number.
func standsForNumber(r *vm.Realm, v vm.Value, ordered bool) (bool, error) {
	if isDate(v) || hasText(v) || choosesPrimitive(v) {
		x, err := r.ToNumeric(v)
		return err == nil && (x.IsBigInt() || !math.IsNaN(x.Float())), err
	}
	return v.IsBigInt() || v.IsNumber() && (!ordered || !math.IsNaN(v.Float())), nil
}

func (g *guard) areNumbers(r *vm.Realm, left, right vm.Value, ordered bool) (bool, error) {
	for i, v := range [...]vm.Value{left, right} {
		if g.Accepted[i] {
			continue
		}
		if ok, err := standsForNumber(r, v, ordered); !ok {
			return false, err
		}
	}
	return true, nil
}

func (g *guard) orderFault(r *vm.Realm, left, right vm.Value) (string, error) {
	a, b := bridge.TypeOfWrapped(left), bridge.TypeOfWrapped(right)
	switch {
	case left.IsString() && right.IsString(), left.IsBool() && right.IsBool(), choosesPrimitive(left), choosesPrimitive(right),
		a != nil && b != nil && a.Go == b.Go && a.Ordered():
		return "", nil
	case g.Rounds && isRounded(left, right):
		return roundedFault, nil
	case hasText(left) && (right.IsObject() || right.IsBigInt() || right.IsString()), hasText(right) && (left.IsObject() || left.IsBigInt() || left.IsString()):
	default:
		if ok, err := g.areNumbers(r, left, right, true); ok || err != nil {
			return "", err
		}
	}
	return string(g.Operator) + " cannot order these", nil
}

const roundedFault = "a float32 does not hold that number exactly; put Math.fround() around it"

// isRounded reports whether one number is what a float32 makes of the other.
func isRounded(a, b vm.Value) bool {
	return a.IsNumber() && b.IsNumber() && a.Float() != b.Float() &&
		(float64(float32(a.Float())) == b.Float() || float64(float32(b.Float())) == a.Float())
}

func (g *guard) equalityFault(r *vm.Realm, left, right vm.Value) (string, error) {
	exact := len(g.Operator) == 3
	switch {
	case left.IsNullish() || right.IsNullish():
		return "", nil
	case left.IsObject() && right.IsObject():
		if left.IsCallable() || right.IsCallable() {
			return "", nil
		}
		return string(g.Operator) + " does not compare objects by value; compare their parts", nil
	case left.Kind() == right.Kind():
		if g.Rounds && isRounded(left, right) {
			return roundedFault, nil
		}
		return "", nil
	case !exact && (isNumeric(left) && isNumeric(right) || choosesPrimitive(left) || choosesPrimitive(right)):
		return "", nil
	case !exact && (hasText(left) || hasText(right)):
		if ok, err := g.areNumbers(r, left, right, false); ok || err != nil || left.IsString() || right.IsString() {
			return "", err
		}
	case exact && !left.IsObject() && !right.IsObject() && !spells(r, left, right) && !spells(r, right, left):
		return "", nil // a value that is a number or a word may be tested for either
	}
	return string(g.Operator) + " compares values of one kind", nil
}

// spells reports whether a is another way to write b, a primitive of another kind.
func spells(r *vm.Realm, a, b vm.Value) bool {
	if b.IsString() {
		return false
	}
	if s := a.Str(); s != nil && b.IsBool() {
		return s.Len() <= len("false") && (strings.EqualFold(s.String(), "true") || strings.EqualFold(s.String(), "false"))
	}
	equal, _ := r.LooseEquals(a, b) // between primitives an error is an abort, which stays in force
	return equal && (!a.IsString() || a.Str().Len() > 0)
}

func (g *guard) soughtFault(v vm.Value) string {
	has := func(k vm.Kind) bool { return g.Sought&bridge.KindsOf(k) != 0 }
	switch {
	case v.IsObject() && !v.IsCallable():
		return "a search in " + g.User + " does not compare objects by value"
	case v.IsNullish(), has(v.Kind()):
		return ""
	case v.IsBigInt() && has(vm.KindNumber) && v.BigInt().BitLen() > 53: // as a large Go integer is
		return ""
	}
	return "the elements of " + g.User + " are of another kind"
}

// losesBits reports whether cutting the operands or the result to 32 bits changes the result.
func losesBits(operator ast.BinaryOperator, x, y float64) bool {
	fits := func(x float64) bool { return x >= math.MinInt32 && x <= math.MaxUint32 }
	isMask := func(x float64) bool { return x >= 0 && x <= math.MaxInt32 }
	switch operator {
	case ast.BitAnd:
		return !isMask(x) && !isMask(y) && (!fits(x) || !fits(y))
	case ast.ShiftLeft:
		return y < 0 || y > 31 || !fits(math.Ldexp(math.Trunc(x), int(y)))
	case ast.ShiftRight:
		return y < 0 || y > 31 || !fits(x) || x > math.MaxInt32
	case ast.ShiftRightUnsigned:
		return y < 0 || y > 31 || !fits(x)
	}
	return !fits(x) || !fits(y)
}
