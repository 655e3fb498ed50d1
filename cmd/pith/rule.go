package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/pith/pith"
	"github.com/pith/pith/ast"
	"github.com/pith/pith/ext/rules"
	"github.com/pith/pith/internal/expr/schema"
	"github.com/pith/pith/internal/host/diagnostic"
	"github.com/pith/pith/internal/host/textfile"
	"github.com/pith/pith/internal/syntax"
	"github.com/pith/pith/parser"
)

// ruleOptions returns those of the command line.
func (c *command) ruleOptions() ([]pith.Option, error) {
	opts := append(slices.Clip(c.limits), pith.WithConsole(c.stderr))
	if c.strict {
		opts = append(opts, pith.WithStrictTypes())
	}
	if c.schema != "" {
		text, err := c.readSchema()
		if err != nil {
			return nil, err
		}
		opts = append(opts, pith.WithSchema(text))
	}
	return opts, nil
}

func withHelpers(opts []pith.Option, src string) []pith.Option {
	if tree, err := parser.ParseExpr("", src); err == nil && callsHelper(tree) {
		return append(slices.Clip(opts), rules.Enable())
	}
	return opts
}

// compileRule compiles src with the options of the command line, and prints its warnings.
func compileRule[R any](c *command, src string) (*pith.Expr[map[string]any, R], error) {
	opts, err := c.ruleOptions()
	if err != nil {
		return nil, err
	}
	opts = withHelpers(opts, src)
	expr, err := pith.CompileExpr[map[string]any, R](src, opts...)
	if refusal, ok := errors.AsType[*pith.CheckError](err); ok && !c.strict && c.schema == "" {
		// Asked for no checks, eval also serves to see what JavaScript makes of something odd.
		if expr, err = pith.CompileExpr[map[string]any, R](src, append(opts, pith.WithLooseChecks())...); err == nil {
			c.warn(refusal.Position, "a host refuses this rule: "+refusal.Message)
			return expr, nil
		}
		return nil, refusal
	}
	if err == nil && c.schema != "" {
		for _, warning := range pith.Diagnose[map[string]any, R](src, opts...) {
			c.warn(warning.Start, warning.Message)
		}
	}
	return expr, err
}

func (c *command) warn(at pith.Position, message string) {
	_, _ = fmt.Fprintln(c.stderr, diagnostic.Headline(at.String(), "warning: "+message)) // the result matters more
}

var helpers = []string{"equal", "duration", "decimal", "semver", "inCIDR", "glob", "bucket"}

// callsHelper decides whether a rule gets the helpers. One that only reads duration means an
// entry of the env, and must not get a function where that is missing.
func callsHelper(tree ast.Expression) (found bool) {
	isHelper := func(e ast.Expression) bool {
		name, ok := e.(*ast.Identifier)
		return ok && slices.Contains(helpers, name.Name)
	}
	ast.Inspect(tree, func(node ast.Node) bool {
		if call, ok := node.(*ast.CallExpression); ok {
			found = found || isHelper(call.Callee) || isMap(call) && isHelper(call.Arguments[0])
		}
		return !found
	})
	return found
}

// isMap reports whether call is list.map(f).
func isMap(call *ast.CallExpression) bool {
	method, ok := call.Callee.(*ast.MemberExpression)
	if !ok || len(call.Arguments) == 0 {
		return false
	}
	name, ok := method.Property.(*ast.Identifier)
	return ok && name.Name == "map"
}

// readSchema reads the schema itself first, to place a fault in the file.
func (c *command) readSchema() ([]byte, error) {
	name := displayName(c.schema)
	text, err := c.readText(c.schema, name, textfile.DecodeJSON)
	if err != nil {
		return nil, err
	}
	_, err = schema.Parse([]byte(text))
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		fault.Position = ast.PositionAt(name, text, fault.Offset)
		return nil, fileFault{fault, text}
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return []byte(text), nil
}
