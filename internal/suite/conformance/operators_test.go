package conformance

import (
	_ "embed"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/nodetest"
)

//go:embed testdata/operands.js
var operandsScript string

var (
	arithmeticOperators = []string{"+", "-", "*", "/", "%", "**", "&", "|", "^", "<<", ">>", ">>>"}
	relationalOperators = []string{"<", ">", "<=", ">=", "==", "!=", "===", "!==", "in", "instanceof"}
	logicalOperators    = []string{"&&", "||", "??"}
	prefixOperators     = []string{"+", "-", "~", "!", "typeof", "void"}

	literalOperands = []string{
		"undefined", "null", "true", "false",
		"0", "-0", "1", "-1", "2", "7", "31", "32", "-33", "0.5", "-1.5", "65536", "46341",
		"2147483647", "-2147483648", "2147483648", "4294967295", "4294967297",
		"9007199254740992", "-9223372036854775808", "1e21", "1.7976931348623157e308", "5e-324", "NaN", "Infinity", "-Infinity",
		`""`, `" "`, `"0"`, `"-0"`, `"1"`, `" 7\n"`, `"10"`, `"1.5"`, `"0x1f"`, `"1e3"`, `"9007199254740993"`, `"Infinity"`,
		`"a"`, `"length"`, `"null"`, `"\uffff"`, `"\u{10000}"`,
		"0n", "1n", "-1n", "7n", "-64n", "9007199254740993n", "-18446744073709551616n",
	}
	objectOperands = []string{
		"Symbol.iterator", "({})", "[]", "[7]", "[1, 2]", "/a/", "Object.create(null)", "Object", "(function () {})", "new Date(NaN)",
		"Object(1)", `Object("1")`, "Object(false)", "Object(1n)", "Object(Symbol.iterator)",
		"spy(side, {})", "spy(side, {}, [1])", "spy(side, {}, new Date(86400000))",
		"spy(side, {toPrimitive: undefined}, new Date(86400000))",
		`spy(side, {valueOf: () => 7, toString: () => "2"})`,
		`spy(side, {valueOf: () => "7", toString: () => 2})`,
		`spy(side, {valueOf: () => [], toString: () => 1n})`,
		`spy(side, {valueOf: () => null, toString: () => []})`,
		`spy(side, {valueOf: () => [], toString: () => []})`,
		`spy(side, {valueOf: 1, toString: () => true})`,
		`spy(side, {valueOf: fail})`,
		`spy(side, {valueOf: () => Symbol.iterator})`,
		`spy(side, {toPrimitive: (hint) => hint})`,
		`spy(side, {toPrimitive: () => 7n})`,
		`spy(side, {toPrimitive: () => undefined})`,
		`spy(side, {toPrimitive: () => []})`,
		`spy(side, {toPrimitive: null, valueOf: () => -0})`,
		`spy(side, {toPrimitive: 1})`,
		`({[Symbol.hasInstance]: (v) => (calls.push("hasInstance"), v)})`,
	}
)

// An operatorCase is the body of a function of a and b, and the operands to call it with.
type operatorCase struct {
	Body        string
	Left, Right []string
}

// The compiler treats operands in variables, constant operands, conditions and
// assignments each in their own way, so every operator is tried in all of them.
func TestOperatorsAgreeWithNode(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 62))
	pick := func(list []string) string { return list[rng.IntN(len(list))] }
	operands := slices.Concat(literalOperands, objectOperands)
	for range 4 {
		operands = append(operands, fmt.Sprint(int32(rng.Uint32())), fmt.Sprint(math.Ldexp(rng.NormFloat64(), rng.IntN(80)-10)))
	}
	if testing.Short() {
		operands = slices.DeleteFunc(operands, func(string) bool { return rng.IntN(4) > 0 })
	}
	binaryOperators := slices.Concat(arithmeticOperators, relationalOperators, logicalOperators, []string{","})

	groups := map[string][]operatorCase{}
	add := func(group string, left, right []string, format string, args ...any) {
		groups[group] = append(groups[group], operatorCase{fmt.Sprintf(format, args...), left, right})
	}
	for _, op := range binaryOperators {
		add("binary", operands, operands, "return a %s b", op)
		for range 12 {
			add("constant", operands, nil, "return a %s (%s)", op, pick(literalOperands))
			add("constant", operands, nil, "return (%s) %s a", pick(literalOperands), op)
			add("constant", operands, nil, "if (a %s (%s)) return 1; return 0", op, pick(literalOperands))
		}
	}
	for _, op := range relationalOperators {
		add("condition", operands, operands, "if (a %s b) return 1; return 0", op)
		add("condition", operands, operands, "return !(a %s b) ? 1 : 0", op)
	}
	for _, op := range slices.Concat(arithmeticOperators, logicalOperators) {
		add("assignment", operands, operands, "const o = {a}; o.a %s= b; return o.a", op)
		add("assignment", operands, nil, "a %s= (%s); return a", op, pick(literalOperands))
	}
	for _, op := range prefixOperators {
		add("unary", operands, nil, "return %s a", op)
	}
	for _, body := range []string{
		"return ++a", "return --a", "return a++", "return a--", "a++; return a", "const o = [a]; o[0]--; return o[0]",
		"return `${a}`", "return a ? 1 : 0", "return a?.length", "return delete a.x", "return delete [][a]", "return ({7: 1})[a]",
	} {
		add("unary", operands, nil, "%s", body)
	}
	var expression func(depth int) string
	expression = func(depth int) string {
		switch {
		case depth == 0:
			return "(" + pick(literalOperands) + ")"
		case rng.IntN(5) == 0:
			return "(" + pick(prefixOperators) + " " + expression(depth-1) + ")"
		}
		op := pick(binaryOperators)
		for depth > 1 && (op == "**" || op == "<<" || op == ">>") { // engines differ in their largest BigInt
			op = pick(binaryOperators)
		}
		return "(" + expression(depth-1) + " " + op + " " + expression(rng.IntN(depth)) + ")"
	}
	for range 5000 {
		add("folded", nil, nil, "return %s", expression(1+rng.IntN(3)))
	}

	for group, cases := range groups {
		t.Run(group, func(t *testing.T) { compareOperators(t, cases) })
	}
}

func compareOperators(t *testing.T, cases []operatorCase) {
	results := nodetest.Map[string](t, "UTC", fmt.Sprintf("(0, eval)(%q), run", operandsScript), cases)
	rt := pith.New(pith.WithLocation(time.UTC))
	run, err := rt.Eval(operandsScript + "; (Body, Left, Right) => run({Body, Left, Right})")
	require.NoError(t, err)

	var differences []string
	for i, c := range cases {
		v, err := run.Call(t.Context(), c.Body, strings.Join(c.Left, ","), strings.Join(c.Right, ","))
		require.NoError(t, err, c.Body)
		got, want := strings.Split(v.String(), "\n"), strings.Split(results[i], "\n")
		require.Len(t, want, max(len(c.Left), 1)*max(len(c.Right), 1))
		require.Len(t, got, len(want))
		for j := range want {
			if got[j] != want[j] {
				differences = append(differences, fmt.Sprintf("%s: got %s, want %s", c.describe(j), got[j], want[j]))
			}
		}
	}
	require.Zero(t, len(differences), "the first differences:\n%s", strings.Join(differences[:min(len(differences), 20)], "\n"))
}

// describe names the i'th call that the case makes.
func (c operatorCase) describe(i int) string {
	switch {
	case c.Right != nil:
		return fmt.Sprintf("%s, with a = %s and b = %s", c.Body, c.Left[i/len(c.Right)], c.Right[i%len(c.Right)])
	case c.Left != nil:
		return fmt.Sprintf("%s, with a = %s", c.Body, c.Left[i])
	}
	return c.Body
}
