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
	"github.com/pith/pith/internal/host/diagnostic"
	"github.com/pith/pith/internal/host/textfile"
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
	for i, path := range slices.Concat(c.rules, c.values) {
		isTest, diagnose := i < len(c.rules), pith.Diagnose[map[string]any, any]
		if isTest {
			diagnose = pith.Diagnose[map[string]any, bool]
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
				for _, d := range diagnose(v.Text, withHelpers(opts, v.Text)...) {
					start := v.Locate(text, offsetAt(v.Text, d.Start))
					add(start, max(start, v.End(text, offsetAt(v.Text, d.End))), d)
				}
			}
		}
	}
	slices.SortStableFunc(all, func(a, b finding) int { return cmp.Or(a.Line-b.Line, a.Column-b.Column) })
	return slices.Compact(all), nil
}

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
