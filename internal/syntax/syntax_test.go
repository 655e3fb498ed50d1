package syntax

import (
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith/ast"
)

// outline writes a tree as nested lists of node types, with the text of each leaf.
func outline(src string, root ast.Node) string {
	var parts []string
	for _, child := range children(root) {
		parts = append(parts, outline(src, child))
	}
	if parts == nil {
		return textOf(src, root)
	}
	name := strings.NewReplacer("Expression", "", "Statement", "").Replace(reflect.TypeOf(root).Elem().Name())
	return name + "(" + strings.Join(parts, " ") + ")"
}

func children(root ast.Node) (nodes []ast.Node) {
	ast.Inspect(root, func(n ast.Node) bool {
		if n != root {
			nodes = append(nodes, n)
		}
		return n == root
	})
	return nodes
}

func textOf(src string, n ast.Node) string { return src[n.Bounds().Start:n.Bounds().End] }

// first returns the first node of type N in a script.
func first[N ast.Node](t *testing.T, src string) (node N) {
	t.Helper()
	program, err := ParseScript("", src, nil)
	require.NoError(t, err, src)
	found := false
	ast.Inspect(program, func(n ast.Node) bool {
		if !found {
			node, found = n.(N)
		}
		return !found
	})
	require.True(t, found, src)
	return node
}

func TestTrees(t *testing.T) {
	for src, want := range map[string]string{
		"a + b * c - d":                       "(Binary(Binary(a Binary(b c)) d))",
		"a ** b ** c":                         "(Binary(a Binary(b c)))",
		"(a || b) ?? c | d":                   "(Logical(Logical(a b) Binary(c d)))",
		"a = b ? c : d = e, f":                "(Sequence(Assignment(a Conditional(b c Assignment(d e))) f))",
		"(a?.b).c":                            "(Member(Chain(Member(a b)) c))",
		"a?.b.c()":                            "(Chain(Call(Member(Member(a b) c))))",
		"a?.5:1":                              "(Conditional(a .5 1))",
		"new new a.b(c)(d).e":                 "(Member(New(New(Member(a b) c) d) e))",
		"a / b /c":                            "(Binary(Binary(a b) c))",
		"if (a) /[/]/g":                       "If(a (/[/]/g))",
		"a\n++\nb":                            "(a) (Update(b))",
		"a => {}\n(b)":                        "(ArrowFunction(a {})) (b)",
		"async(a, ...b)":                      "(Call(async a SpreadElement(b)))",
		"async (a = 1, ...b) => c":            "(ArrowFunction(AssignmentPattern(a 1) RestElement(b) c))",
		"[a, , {b = 1, ...c.d}] = e":          "(Assignment(ArrayPattern(a ObjectPattern(AssignmentProperty(b AssignmentPattern(b 1)) RestElement(Member(c d)))) e))",
		"f() = 1":                             "(Assignment(Call(f) 1))",
		"t`a${b}c`":                           "(TaggedTemplate(t TemplateLiteral(a b c)))",
		"if (a) function f() {}":              "If(a Block(FunctionDeclaration(f {})))",
		"if (a); else if (b); else;":          "If(a ; If(b ; ;))",
		"if (a) let\nb":                       "If(a (let)) (b)",
		"for (using of of);":                  "ForOf(using of ;)",
		"for (using of = a;;);":               "For(VariableDeclaration(VariableDeclarator(of a)) ;)",
		"for (var a = 1 in b);":               "ForIn(VariableDeclaration(VariableDeclarator(a 1)) b ;)",
		"a: b: do continue a; while (c) d":    "Labeled(a Labeled(b DoWhile(Continue(a) c))) (d)",
		"#!x\na <!-- b\n--> c":                "(a)",
		"class A { get\n*a() {} static; }":    "ClassDeclaration(A ClassBody(PropertyDefinition(get) MethodDefinition(a Function({})) PropertyDefinition(static)))",
		"class A { static { #a in b } #a }":   "ClassDeclaration(A ClassBody(StaticBlock((Binary(#a b))) PropertyDefinition(#a)))",
		"try {} catch (e) { var e }":          "Try({} CatchClause(e Block(VariableDeclaration(VariableDeclarator(e)))))",
		"switch (a) { case b: c; default: }":  "Switch(a SwitchCase(b (c)) default:)",
		"{ function f() {} function f() {} }": "Block(FunctionDeclaration(f {}) FunctionDeclaration(f {}))",
	} {
		assert.Equal(t, "Program("+want+")", outline(src, first[*ast.Program](t, src)), src)
	}
}

func TestErrors(t *testing.T) {
	for src, want := range map[string]string{
		"a +":                                 "1:4: SyntaxError: expected an expression, found the end of the input",
		"f(a b)":                              `1:5: SyntaxError: expected "," or ")", found "b"`,
		"\r\n'é' 'x'":                         `2:5: SyntaxError: expected ";" or a new line, found the string "x"`,
		"var class":                           `expected a name, found the keyword "class"`,
		"a == “gold”":                         `1:6: SyntaxError: “ (U+201C) is a typographic quote`,
		`a == "gold”`:                         `does not close it; use a straight "`,
		"a – 1":                               "typographic dash",
		"a\u200B":                             "invisible character U+200B",
		"1_":                                  "between two digits",
		"0_1":                                 "leading zero",
		"01n":                                 "directly after the number 01",
		"0x":                                  "digit of base 16",
		"1e+":                                 "exponent",
		`'\u{110000}'`:                        "up to 10FFFF",
		"`\\01`":                              "octal",
		"/(/":                                 "Invalid regular expression",
		`v\u0061r a`:                          `"var" is a reserved word`,
		`'\01'; 'use strict'`:                 "1:1: SyntaxError: octal escapes",
		"'use strict'; 010":                   "leading zero",
		"'use strict'; f() = 1":               "invalid assignment target",
		"f() &&= 1":                           "invalid assignment target",
		"[f() = 1] = a":                       "invalid assignment target",
		"a?.b = 1":                            "optional chain",
		"({a = 1})":                           "only a pattern allows",
		"[{a = 1}.b] = c":                     "only a pattern allows",
		"[([a])] = b":                         "parentheses",
		"((a)) => 1":                          "parentheses",
		"([a.b]) => 1":                        "as a parameter",
		"[...a,] = b":                         "must be last",
		"-a ** b":                             "needs parentheses",
		"a ?? b && c":                         "cannot be mixed",
		"let a; { var a }":                    "1:14: SyntaxError: \"a\" has already been declared",
		"{ var a } let a":                     "already been declared",
		"function f(a) { let a }":             "already been declared",
		"function f(a, a) { 'use strict' }":   "already been declared",
		"try {} catch ([e]) { var e }":        "already been declared",
		"function static() { 'use strict' }":  "reserved word in strict mode",
		"function f(a = 1) { 'use strict' }":  "default, rest or destructured",
		"function* g() { (a = yield) => 1 }":  "parameters cannot contain",
		"async (a = await) => 1":              "parameters of an async function",
		"a: { continue a }":                   "only in a loop",
		"a: { for (;;) continue a }":          "does not label a loop",
		"a: (() => { break a })":              "no enclosing statement",
		"while (a) b: function f() {}":        "put it in a block",
		"using a = b":                         "top level of a script",
		"const a":                             `expected "=" and a value`,
		"for (async of a);":                   "cannot start with",
		"class A { m() { this.#a } }":         `"#a" is not declared`,
		"class A extends (b => b.#a) { #a }":  `"#a" is not declared`,
		"class A { get #a() {} #a }":          "already been declared",
		"class A { #a; m() { delete b?.#a }}": "cannot be deleted",
		"class A { a = () => arguments }":     "not allowed in a class field",
		"class A { constructor() { super() }": "extends another",
		"() => new.target":                    "only in functions",
		"import a from 'm'":                   "top level of a module",
		"await f()":                           "only in async functions",
	} {
		program, err := ParseScript("", src, nil)
		assert.ErrorContains(t, err, want, src)
		assert.Nil(t, program)
	}
}

func TestIncomplete(t *testing.T) {
	for src, want := range map[string]bool{"f(": true, "{": true, "`a": true, "/* a": true, "()": true, "a b": false, "'a": false} {
		_, err := ParseScript("", src, nil)
		var fault *Error
		require.ErrorAs(t, err, &fault, src)
		assert.Equal(t, want, fault.Incomplete, src)
	}
}

func TestNumbers(t *testing.T) {
	for src, want := range map[string]float64{
		"1_000": 1000, "0b11": 3, "0o17": 15, "017": 15, "019.5": 19.5, "0xF_f": 255, ".5e1": 5, "1.": 1,
		"9007199254740993": 1 << 53, "0x20000000000001001": 1<<65 + 1<<13, "1e999": math.Inf(1),
		"1" + strings.Repeat("0", 1000) + "e-1000": 1,
	} {
		assert.Equal(t, want, first[*ast.NumberLiteral](t, src).Value, src)
	}
	assert.Equal(t, "18446744073709551616", first[*ast.BigIntLiteral](t, "0x1_0000_0000_0000_0000n").Value.String())
}

func TestStrings(t *testing.T) {
	const high, low = "\xED\xA0\xBD", "\xED\xB8\x80"
	for text, want := range map[string]string{
		`\x41\u0042\u{43}\n\q\é`: "ABC\nqé", `\0\101\400\8`: "\x00A 08", "a\\\r\nb\\\u2028c": "abc",
		`\uD83D`: high, `\uD83D\uDE00`: "😀", `\uD83D` + low: "😀", high + "\\\n" + low: "😀", `\uDE00\uD83D`: low + high,
	} {
		assert.Equal(t, want, first[*ast.StringLiteral](t, "'"+text+"'").Value, text)
	}
	element := first[*ast.TemplateElement](t, "`a\r\n\\\r\n\\tb\r`")
	assert.Equal(t, "a\n\\\n\\tb\n", element.Raw)
	assert.Equal(t, "a\n\tb\n", element.Cooked)
	assert.True(t, first[*ast.TemplateElement](t, "t`\\u{`").Invalid)
}

func TestNodeDetails(t *testing.T) {
	src := "class A { static  async *m() {} }"
	assert.Equal(t, "async *m() {}", textOf(src, first[*ast.FunctionExpression](t, src)))
	assert.True(t, first[*ast.FunctionExpression](t, src).Strict)
	assert.False(t, first[*ast.Program](t, "function f() { 'use strict' }").Strict)
	assert.False(t, first[*ast.Program](t, `'use\x20strict'`).Strict)
	assert.True(t, first[*ast.Identifier](t, "(a) = 1").Parenthesized)
	assert.Equal(t, "é𐊧", first[*ast.Identifier](t, `\u00e9\u{102A7}`).Name)
	assert.Equal(t, ast.Span{End: 9}, first[*ast.BinaryExpression](t, "(a) + (b);").Span)
}

func TestModules(t *testing.T) {
	src := `import a, {"b c" as b} from "m" with {type: "json"}; export {a as "x", v}; export * as n from "m";
		{ var v } export default await import.meta; await using r = a`
	program, err := ParseModule("", src, nil)
	require.NoError(t, err)
	assert.Equal(t, `Program(ImportDeclaration(ImportDefaultSpecifier(a) ImportSpecifier("b c" b) "m" ImportAttribute(type "json")) `+
		`ExportNamedDeclaration(ExportSpecifier(a "x") ExportSpecifier(v v)) ExportAllDeclaration(n "m") `+
		`Block(VariableDeclaration(VariableDeclarator(v))) ExportDefaultDeclaration(Await(MetaProperty(import meta))) `+
		`VariableDeclaration(VariableDeclarator(r a)))`, outline(src, program))
	for src, want := range map[string]string{
		"export {a}; function f(a) { var a }": "does not declare",
		"export var a; export {a}":            "already been exported",
		`export * as "\uD800" from "m"`:       "lone surrogate",
		`export {"a"}`:                        `expected "from"`,
		"function f() {} function f() {}":     "already been declared",
		"import 'm' with {a: '', 'a': ''}":    "given twice",
		"function f() { await }":              "reserved word in a module",
		"\n--> a":                             "expected an expression",
	} {
		_, err := ParseModule("", src, nil)
		assert.ErrorContains(t, err, want, src)
	}
}

func TestEvalContext(t *testing.T) {
	for src, context := range map[string]EvalContext{
		"new.target": {NewTarget: true}, "super.a": {SuperProperty: true}, "super()": {SuperCall: true},
		"this.#a": {PrivateNames: []string{"a"}},
	} {
		_, err := ParseEval("", src, context, nil)
		assert.NoError(t, err, src)
		_, err = ParseEval("", src, EvalContext{}, nil)
		assert.Error(t, err, src)
	}
	for src, context := range map[string]EvalContext{"with (a);": {Strict: true}, "arguments": {FieldInitializer: true}} {
		_, err := ParseEval("", src, context, nil)
		assert.Error(t, err, src)
		_, err = ParseEval("", src, EvalContext{}, nil)
		assert.NoError(t, err, src)
	}
}

func TestParseFunction(t *testing.T) {
	src, program, err := ParseFunction("", AsyncGeneratorFunction, "a, b // c", "yield await a // d", nil)
	require.NoError(t, err)
	assert.Equal(t, "async function* anonymous(a, b // c\n) {\nyield await a // d\n}", src)
	assert.Equal(t, "Program((Function(a b Block((Yield(Await(a)))))))", outline(src, program))
	for _, parts := range [][2]string{{"/*", "*/) {"}, {"a) {/*", "*/"}, {"", "}; {"}, {"a = function(", "}) {"}, {"a", "let a"}, {"", "a.#b"}} {
		_, _, err := ParseFunction("", NormalFunction, parts[0], parts[1], nil)
		assert.Error(t, err, fmt.Sprint(parts))
	}
}
