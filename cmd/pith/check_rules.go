package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pith/pith"
	"github.com/pith/pith/ast"
	"github.com/pith/pith/cmd/pith/internal/rulefile"
	"github.com/pith/pith/ext/rules"
	"github.com/pith/pith/internal/host/diagnostic"
	"github.com/pith/pith/internal/host/textfile"
	"github.com/pith/pith/internal/syntax"
)

// finding is a fault in a file of rules.
type finding struct {
	File      string `json:"file"`
	Line      int    `json:"line"`
	Column    int    `json:"column"`
	EndLine   int    `json:"endLine"`
	EndColumn int    `json:"endColumn"`
	Warning   bool   `json:"warning"`
	Message   string `json:"message"`
	Fix       string `json:"fix,omitempty"`

	excerpt string
}

// errReported ends a command that has already said what failed.
var errReported = errors.New("reported")

// checkRules reports every fault of the rules in the files.
func (c *command) checkRules(files []string) error {
	opts, err := c.ruleOptions()
	if err != nil {
		return err
	}
	all, failed := []finding{}, failures(nil)
	for _, file := range files {
		found, err := c.checkRuleFile(file, opts)
		if all = append(all, found...); err != nil {
			failed = append(failed, err)
		}
	}
	if c.json {
		encoder := json.NewEncoder(c.stdout)
		encoder.SetEscapeHTML(false)
		if err := encoder.Encode(all); err != nil {
			return err
		}
	}
	for _, f := range all {
		if f.Warning {
			f.Message = "warning: " + f.Message
		} else {
			failed = append(failed, errReported)
		}
		if !c.json {
			_, _ = fmt.Fprintf(c.stderr, "%s\n%s\n", diagnostic.Headline(fmt.Sprintf("%s:%d:%d", f.File, f.Line, f.Column), f.Message), f.excerpt)
		}
	}
	if failed == nil {
		return nil
	}
	return failed
}

func (c *command) checkRuleFile(file string, opts []pith.Option) (all []finding, _ error) {
	name := displayName(file)
	text, err := c.readText(file, name, textfile.Decode)
	add := func(start, end int, d pith.Diagnostic) {
		from, to := ast.PositionAt(name, text, start), ast.PositionAt(name, text, end)
		all = append(all, finding{name, from.Line, from.Column, to.Line, to.Column, d.Warning, d.Message, d.Fix, diagnostic.Excerpt(text, start)})
	}
	if f, ok := errors.AsType[fileFault](err); ok {
		text = f.text
		add(f.fault.Offset, f.fault.Offset, pith.Diagnostic{Message: f.fault.Message})
		return all, nil
	} else if err != nil {
		return nil, err
	}
	text = strings.TrimPrefix(text, "\uFEFF")
	documents, fault := rulefile.Parse(name, text)
	if fault != nil {
		add(fault.Offset, fault.Offset, pith.Diagnostic{Message: fault.Message})
		return all, nil
	}
	for i, path := range slices.Concat(c.rules, c.values, c.templates) {
		isTest, diagnose := i < len(c.rules), diagnoseRule[any]
		if isTest {
			diagnose = diagnoseRule[bool]
		} else if i >= len(c.rules)+len(c.values) {
			diagnose = diagnoseTemplate
		}
		found := documents.Select(path, isTest)
		if len(found) == 0 {
			add(0, 0, pith.Diagnostic{Message: fmt.Sprintf("the file has nothing at the path %s", path)})
		}
		for _, v := range found {
			switch {
			case v.Fault != "":
				add(v.Offset, v.Offset+1, pith.Diagnostic{Message: v.Fault})
			case v.Kind == rulefile.Table && isTest:
				add(v.Offset, v.Offset, pith.Diagnostic{Message: fmt.Sprintf("this is a table and no rule; name one of its keys, as in %s.when", path)})
			case v.Kind == rulefile.Text:
				for _, d := range diagnose(v.Text, opts) {
					if v.Hint != "" && isUnfinished(d) {
						d.Message += "; " + v.Hint
					}
					start := v.Locate(text, offsetAt(v.Text, d.Start))
					add(start, max(start, v.End(text, offsetAt(v.Text, d.End))), d)
				}
			}
		}
	}
	slices.SortStableFunc(all, func(a, b finding) int { return cmp.Or(a.Line-b.Line, a.Column-b.Column) })
	return slices.Compact(all), nil
}

func diagnoseRule[R any](src string, opts []pith.Option) []pith.Diagnostic {
	return pith.Diagnose[map[string]any, R](src, withHelpers(opts, src)...)
}

// diagnoseTemplate takes each hole by itself, since a template tells only its first fault.
func diagnoseTemplate(src string, opts []pith.Option) (all []pith.Diagnostic) {
	holes, err := syntax.ParseHoles(src)
	if err != nil {
		return firstFault(src, opts)
	}
	if slices.ContainsFunc(holes, func(h syntax.Hole) bool { return callsHelper(h.Expression) }) {
		opts = append(slices.Clip(opts), rules.Enable())
	}
	for _, h := range holes {
		// In a template literal, whose opener is as long as a hole's, it is checked as text.
		text := "`${" + src[h.Start+len(syntax.HoleOpener):h.End-len("}}")] + "}`"
		found := pith.Diagnose[map[string]any, string](text, opts...)
		if !slices.ContainsFunc(found, func(d pith.Diagnostic) bool { return !d.Warning }) {
			if first := firstFault(src[h.Start:h.End], opts); first != nil {
				found = first
			}
		}
		for _, d := range found {
			for _, at := range [...]*pith.Position{&d.Start, &d.End} {
				*at = pith.Position(ast.PositionAt("", src, h.Start+offsetAt(text, *at)))
			}
			all = append(all, d)
		}
	}
	return all
}

func firstFault(src string, opts []pith.Option) []pith.Diagnostic {
	_, err := pith.CompileTemplate[map[string]any](src, opts...)
	switch err := err.(type) {
	case nil:
		return nil
	case *pith.SyntaxError:
		return []pith.Diagnostic{{Start: err.Position, End: err.Position, Message: err.Message}}
	case *pith.CheckError:
		return []pith.Diagnostic{{Start: err.Position, End: err.Position, Message: err.Message}}
	}
	return []pith.Diagnostic{{Message: err.Error()}}
}

// isUnfinished reports whether d is of a string, a pattern or a template that does not end.
func isUnfinished(d pith.Diagnostic) bool { return strings.HasPrefix(d.Message, "unterminated") }

// offsetAt undoes ast.PositionAt.
func offsetAt(src string, at pith.Position) int {
	line, column := 1, 1
	for i, c := range src {
		if line > at.Line || line == at.Line && column >= at.Column {
			return i
		}
		if column++; c == '\n' || c == '\u2028' || c == '\u2029' || c == '\r' && !strings.HasPrefix(src[i:], "\r\n") {
			line, column = line+1, 1
		}
	}
	return len(src)
}
