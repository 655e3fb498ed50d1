package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/host/textfile"
	"github.com/pith/pith/internal/syntax"
)

// eval prints an expression's result as JSON or, with --explain, its trace.
func (c *command) eval(ctx context.Context, src string) error {
	expr, err := compileRule[json.RawMessage](c, src) // raw, so that an object's keys keep their order
	if err != nil {
		return err
	}
	env, err := c.readEnv()
	if err != nil {
		return err
	}
	ctx, cancel := c.withTimeout(ctx)
	defer cancel()
	if c.explain {
		trace, err := expr.Explain(ctx, env)
		if trace == nil {
			return err
		}
		_, writeErr := fmt.Fprintln(c.stdout, strings.TrimSuffix(trace.String(), "\n"))
		return cmp.Or(err, writeErr)
	}
	result, err := expr.Eval(ctx, env)
	if err != nil {
		return err
	}
	return c.printJSON(result)
}

// printJSON indents for a terminal, and writes one line for a program.
func (c *command) printJSON(text json.RawMessage) error {
	if len(text) == 0 {
		text = json.RawMessage("null") // undefined
	}
	if _, ok := terminalOf(c.stdout); ok {
		var indented bytes.Buffer
		if json.Indent(&indented, text, "", "  ") == nil {
			text = indented.Bytes()
		}
	}
	_, err := fmt.Fprintf(c.stdout, "%s\n", text)
	return err
}

// readEnv decodes the --env file as a host would, with every digit of its numbers.
func (c *command) readEnv() (env map[string]any, err error) {
	if c.env == "" {
		return map[string]any{}, nil
	}
	name := displayName(c.env)
	text, err := c.readText(c.env, name, textfile.DecodeJSON)
	if err != nil {
		return nil, err
	}
	start := len(text) - len(strings.TrimLeft(text, " \t\r\n"))
	if fault := textfile.CheckJSON(name, text); fault != nil && start < len(text) {
		if strings.Contains(fault.Message, "JSON Lines") {
			fault.Message += ", or add --lines"
		}
		return nil, fileFault{fault, text}
	}
	if !strings.HasPrefix(text[start:], "{") {
		const message = `--env needs a JSON object, such as {"total": 120}`
		return nil, fileFault{&syntax.Error{Position: ast.PositionAt(name, text, start), Message: message, Offset: start}, text}
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	err = decoder.Decode(&env)
	dropZeroFractions(env)
	return env, err
}

// dropZeroFractions rewrites 7.0, as some exporters write whole numbers, to 7:
// only an integer keeps its digits beyond 2^53.
func dropZeroFractions(v any) any {
	switch v := v.(type) {
	case json.Number:
		if whole, fraction, _ := strings.Cut(string(v), "."); strings.Trim(fraction, "0") == "" {
			return json.Number(whole)
		}
	case []any:
		for i, element := range v {
			v[i] = dropZeroFractions(element)
		}
	case map[string]any:
		for key, element := range v {
			v[key] = dropZeroFractions(element)
		}
	}
	return v
}
