package debugger

import (
	"errors"
	"fmt"
	"strings"

	"github.com/google/go-dap"

	"github.com/pith/pith/internal/compiler"
	"github.com/pith/pith/internal/host/inspect"
	"github.com/pith/pith/internal/vm"
)

// evaluate runs src in the scope of call, or in the global one if that has none. A throw
// comes back as a plain error.
func evaluate(r *vm.Realm, call vm.Call, src string) (vm.Value, error) {
	site, scope := call.Scope()
	code, err := compiler.InFrame(src, site)
	if strings.HasPrefix(strings.TrimSpace(src), "{") { // more likely an object than a block
		if object, fault := compiler.InFrame("("+src+"\n)", site); fault == nil {
			code, err = object, nil
		}
	}
	if message, invalid := (compiler.Dynamic{}).Fault(err); invalid {
		return vm.Undefined, errors.New("SyntaxError: " + message)
	} else if err != nil {
		return vm.Undefined, err
	}
	v, err := r.RunInScope(code, scope)
	return v, plain(r, err)
}

// plain turns a throw into its text.
func plain(r *vm.Realm, err error) error {
	if t := vm.AsThrow(err); t != nil {
		return errors.New(summarise(r, t))
	}
	return err
}

func summarise(r *vm.Realm, t *vm.Throw) string { return preview(r, t.Value) }

// previewBytes is about the most that is shown of an object before it is opened.
const previewBytes = 400

// preview shows v on one line.
func preview(r *vm.Realm, v vm.Value) (text string) {
	// One Go value that cannot be shown must not hide the variables around it.
	defer func() {
		if p := recover(); p != nil {
			if _, aborts := p.(vm.Unwind); aborts {
				panic(p)
			}
			text = fmt.Sprintf("<panic: %.200v>", p)
		}
	}()
	if text = formatLine(r, v); v.IsObject() && len(text) > 2*previewBytes { // it has a long string
		return strings.ToValidUTF8(text[:2*previewBytes], "") + "…"
	}
	return text
}

func formatLine(r *vm.Realm, v vm.Value) string {
	return inspect.FormatLine(r, v, inspect.Options{Limit: previewBytes, Text: func(o *vm.Object) (string, bool) {
		if vm.PayloadOf[vm.ErrorData](o.Value()) == nil {
			return "", false
		}
		return vm.ErrorSummary(o), true
	}})
}

func (p *stop) evaluate(_ string, a dap.EvaluateArguments) (_ any, err error) {
	var call vm.Call
	if a.FrameId != 0 {
		if call, err = p.call(a.FrameId); err != nil {
			return nil, err
		}
	}
	v, err := evaluate(p.r, call, a.Expression)
	if err != nil {
		return nil, err
	}
	shown := p.show(member{value: v}, call)
	if a.Context == "repl" || a.Context == "clipboard" {
		shown.Value = inspect.String(p.r, v)
	}
	return dap.EvaluateResponseBody{Result: shown.Value, Type: shown.Type, VariablesReference: shown.VariablesReference, IndexedVariables: shown.IndexedVariables}, nil
}

func (p *stop) setVariable(_ string, a dap.SetVariableArguments) (any, error) {
	c, err := p.container(a.VariablesReference)
	if err != nil {
		return nil, err
	}
	m, ok := c.find(a.Name)
	if !ok || m.set == nil {
		return nil, errors.New(a.Name + " cannot be changed")
	}
	v, err := evaluate(p.r, c.call, a.Value)
	if err == nil {
		err = m.set(v)
	}
	if err != nil {
		return nil, err
	}
	m, _ = c.find(a.Name) // Go may have converted it
	shown := p.show(m, c.call)
	return dap.SetVariableResponseBody{Value: shown.Value, Type: shown.Type, VariablesReference: shown.VariablesReference, IndexedVariables: shown.IndexedVariables}, nil
}
