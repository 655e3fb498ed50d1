// Package syntax turns ECMAScript source into an [ast] tree, and reports every
// early error, so that later stages need check none.
//
// The parser is recursive descent in one pass and never backtracks. What may
// turn out to be a pattern or the parameters of an arrow function is read as an
// expression and converted afterwards (pattern.go). The lexer knows nothing of
// context: the parser has it read on when a slash starts a regular expression
// or a brace resumes a template. Each check of a name (scope.go, private.go)
// takes constant time, and limits.go bounds the depth of stack and tree. For the
// compiler it can fold the bodies of functions (fold.go), and list the names that
// each leaves free (free.go). It also reads TypeScript for the compiler (typescript.go),
// and only there does it try one reading before another.
//
// Source is WTF-8, because eval may pass lone surrogates. Text that comes from
// a host goes through [CheckUTF8] first.
package syntax

import (
	"strings"
	"sync"

	"github.com/pith/pith/ast"
)

// Hook is called every few thousand tokens, and once at the end, with an
// estimate of the bytes allocated since its last call. An error from it ends
// the parse and is returned as it is. A nil Hook is allowed.
type Hook = func(bytesAllocated int) error

// ParseScript parses a script. The name appears in errors.
func ParseScript(name, src string, hook Hook) (*ast.Program, error) {
	return ParseEval(name, src, EvalContext{}, hook)
}

// ParseModule parses a module.
func ParseModule(name, src string, hook Hook) (*ast.Program, error) {
	return parse(name, src, hook, (*parser).module)
}

// ParseFoldedModule is [ParseModule], but in a long source it folds functions: see [Fold].
// It reads TypeScript if the name says so.
func ParseFoldedModule(name, src string, hook Hook) (*ast.Program, error) {
	return parse(name, src, hook, func(p *parser) *ast.Program {
		p.startFolding()
		p.detectTypeScript()
		return p.module()
	})
}

// ParseExpr parses one expression in strict mode, which a semicolon may follow.
func ParseExpr(name, src string, hook Hook) (ast.Expression, error) {
	return parse(name, src, hook, func(p *parser) ast.Expression {
		p.fn.flags = strictMode
		p.begin()
		expr := p.expression(allowIn)
		p.eat(tSemicolon)
		if p.tok.kind != tEOF {
			p.expected("the end of the expression")
		}
		p.checkPrivateUses(nil)
		return expr
	})
}

// EvalContext says what the code around a direct eval allows. The zero value
// suits an indirect eval.
type EvalContext struct {
	Strict           bool
	NewTarget        bool     // new.target is allowed
	SuperProperty    bool     // super.name is allowed
	SuperCall        bool     // super() is allowed
	FieldInitializer bool     // arguments is an error
	PrivateNames     []string // those in scope, without the #
	// Fold asks for the functions of a long source to be folded: see [Fold].
	Fold bool
	// TypeScript asks for that to be read, if the name says so.
	TypeScript bool
}

// ParseEval parses the argument of eval.
func ParseEval(name, src string, context EvalContext, hook Hook) (*ast.Program, error) {
	return parse(name, src, hook, context.program)
}

// Lend is [ParseEval] for a caller that is done with the tree once use returns.
// The nodes of a short source are then used again, so use must keep none.
func Lend[T any](name, src string, context EvalContext, hook Hook, use func(*ast.Program) (T, error)) (T, error) {
	return lend(name, src, hook, len(src) <= maxLentSource, use, context.program)
}

func lend[N, T any](name, src string, hook Hook, reuse bool, use func(N) (T, error), goal func(*parser) N) (result T, err error) {
	p := lenders.Get().(*parser)
	tree, err := parseWith(p, name, src, hook, goal)
	if err != nil {
		return result, err
	}
	p.workspace = workspace{}
	if !reuse {
		return use(tree)
	}
	result, err = use(tree)
	p.reset()
	lenders.Put(p)
	return result, err
}

// lenders holds parsers whose arenas are empty but have room.
var lenders = sync.Pool{New: func() any { return new(parser) }}

// maxLentSource bounds the arenas in lenders, and the time to clear one.
const maxLentSource = 1 << 10

func (context EvalContext) program(p *parser) *ast.Program {
	p.fn.flags = strictMode.when(context.Strict) | allowNewTarget.when(context.NewTarget) |
		allowSuperProperty.when(context.SuperProperty) | allowSuperCall.when(context.SuperCall) |
		forbidArguments.when(context.FieldInitializer)
	if context.Fold {
		p.startFolding()
	}
	if context.TypeScript {
		p.detectTypeScript()
	}
	p.begin()
	p.openScope(scriptScope)
	p.directives()
	body := p.statementsUntil(tEOF, 0)
	if p.ts != nil {
		body = p.finishTypeScript(body)
	}
	p.checkPrivateUses(context.PrivateNames)
	program := p.programs.new()
	*program = ast.Program{Span: ast.Span{End: len(p.src)}, Body: body, Strict: p.in(strictMode)}
	return program
}

// FunctionKind selects one of the four Function constructors.
type FunctionKind uint8

// The kinds of function that [ParseFunction] builds.
const (
	NormalFunction FunctionKind = iota
	GeneratorFunction
	AsyncFunction
	AsyncGeneratorFunction
)

// ParseFunction parses the arguments of a Function constructor. It returns the
// source text that it assembles from them, and a program whose one statement
// holds an [ast.FunctionExpression]. That has no ID, because the function is
// called "anonymous" without binding the name.
func ParseFunction(name string, kind FunctionKind, params, body string, hook Hook) (string, *ast.Program, error) {
	fn := &ast.FunctionExpression{}
	fn.Async = kind == AsyncFunction || kind == AsyncGeneratorFunction
	fn.Generator = kind == GeneratorFunction || kind == AsyncGeneratorFunction
	head := "function"
	if fn.Async {
		head = "async " + head
	}
	if fn.Generator {
		head += "*"
	}
	head += " anonymous"
	if len(params) > MaxSourceSize-len(body) {
		return "", nil, sourceTooLarge(name)
	}
	src := head + "(" + params + "\n) {\n" + body + "\n}"
	program, err := parse(name, src, hook, func(p *parser) *ast.Program {
		p.pos = len(head)
		p.next()
		p.functionRest(&fn.Function, 0, plainFunction)
		// Each part parses alone just if the braces added above are the body's own.
		if fn.Body.Start != len(head)+len(params)+len("(\n) ") {
			p.fail(len(head), "the parameters of the function are not a complete list")
		}
		if fn.End != len(src) {
			p.fail(fn.End-1, `"}" closes nothing in the body of the function`)
		}
		p.checkPrivateUses(nil)
		statement := &ast.ExpressionStatement{Span: fn.Span, Expression: fn}
		return &ast.Program{Span: fn.Span, Body: []ast.Statement{statement}}
	})
	return src, program, err
}

// parsers holds zeroed parsers: one is larger than the tree of a short source.
var parsers = sync.Pool{New: func() any { return new(parser) }}

func parse[T ast.Node](name, src string, hook Hook, goal func(*parser) T) (T, error) {
	p := parsers.Get().(*parser)
	tree, err := parseWith(p, name, src, hook, goal)
	*p = parser{}
	parsers.Put(p)
	return tree, err
}

// parseWith runs goal over src, and turns an abort into an error.
func parseWith[T any](p *parser, name, src string, hook Hook, goal func(*parser) T) (tree T, err error) {
	if len(src) > MaxSourceSize {
		return tree, sourceTooLarge(name)
	}
	defer func() {
		if r := recover(); r != nil {
			stop, ok := r.(abort)
			if !ok {
				panic(r)
			}
			err = stop.err
		}
	}()
	p.name, p.src, p.hook = name, src, hook
	result := goal(p)
	p.callHook()
	return result, nil
}

// begin reads the first token, past a hashbang line.
func (p *parser) begin() {
	if strings.HasPrefix(p.src, "#!") {
		p.pos = p.lineEnd(0)
	}
	p.next()
}
