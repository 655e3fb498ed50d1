package expr

import (
	"context"
	"errors"
	"math"
	"strings"
	"sync"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/compiler"
	"github.com/pith/pith/internal/expr/check"
	"github.com/pith/pith/internal/lib/numtext"
	"github.com/pith/pith/internal/syntax"
	"github.com/pith/pith/internal/vm"
)

// Template is text with holes. All of them are one program, whose source is the
// template itself: so they share the limits, and positions count in the template.
type Template[E any] struct {
	code
	Refs []string

	pool *sync.Pool // of *pooled[E]
	tail string     // the text after the last hole
}

// hole is the place of an expression in a template.
type hole struct {
	ast.Span
	before string // the text since the last one
}

// CompileTemplate is [Compile] for a template.
func CompileTemplate[E any](src string, options *Options) (*Template[E], error) {
	world, err := worldOf[E, string](options)
	if err != nil {
		return nil, err
	}
	holes, err := syntax.ParseHoles(src)
	if fault, ok := errors.AsType[*syntax.Error](err); ok && !fault.Incomplete {
		explain(src, fault)
	}
	if err != nil {
		return nil, err
	}
	t := &Template[E]{code: code{options: options, env: world.Env}, pool: poolFor[E](options)}
	tree := &ast.SequenceExpression{Span: ast.Span{End: len(src)}}
	var text strings.Builder
	end := 0
	for _, h := range holes {
		text.WriteString(src[end:h.Start])
		end = h.End
		// The only way to write the opener, which is therefore text and not escaped.
		if s, ok := h.Expression.(*ast.StringLiteral); ok && s.Value == syntax.HoleOpener {
			text.WriteString(s.Value)
			continue
		}
		t.holes, tree.Expressions = append(t.holes, hole{h.Expression.Bounds(), text.String()}), append(tree.Expressions, h.Expression)
		text.Reset()
	}
	t.tail = text.String() + src[end:]
	report := check.Holes(src, tree, world)
	if len(report.Faults) > 0 {
		return nil, &report.Faults[0]
	}
	t.Refs = report.Refs
	return t, t.compile(compiler.Expression{Source: &bytecode.Source{Text: src}, Tree: tree, Holes: true}, report.Guards)
}

// Source returns what t was compiled from.
func (t *Template[E]) Source() string { return t.fn.Source.Text }

// maxKeptText is the size of the buffer that a worker keeps for the next template.
const maxKeptText = 16 << 10

// Render fills t's holes. The error is in public form.
func (t *Template[E]) Render(ctx context.Context, env E) (text string, err error) {
	err = borrow(ctx, t.pool, &t.code, env, func(ctx context.Context, w *worker) error {
		_, err := w.host.Evaluate(ctx, w.fn, nil)
		if err == nil {
			text = string(append(w.text, t.tail...))
		}
		if w.text = w.text[:0]; cap(w.text) > maxKeptText {
			w.text = nil
		}
		return err
	})
	return text, err
}

// borrow lends use a worker that is ready to run c. [Program.run] does the same in
// line, since a rule would notice the call.
func borrow[E any](ctx context.Context, pool *sync.Pool, c *code, env E, use func(context.Context, *worker) error) error {
	if ctx == nil {
		ctx = context.Background()
	} else if err := ctx.Err(); err != nil {
		return err
	}
	w, _ := pool.Get().(*pooled[E])
	if w == nil {
		w = newPooled[E](c.options)
	}
	if w.code != c {
		w.load(c)
	}
	w.env = env
	if c.first != nil {
		w.bridge.ReadFrom(c.first)
	}
	err := use(ctx, &w.worker)
	if w.finish() {
		var none E
		w.env, w.bridge.Env = none, bridge.VariableAt(&w.env)
		pool.Put(w)
	}
	return err
}

// fillHole appends the text before a hole, and that of its value.
func (w *worker) fillHole(number int, v vm.Value) error {
	h, r := &w.code.holes[number], w.host.Realm
	w.text = append(w.text, h.before...)
	start := len(w.text)
	if err := w.appendText(h, v, "is"); err != nil || w.options.Escape == nil {
		return err
	}
	escaped := w.options.Escape(string(w.text[start:]))
	w.text = w.text[:start]
	if err := w.write(escaped); err != nil {
		return err
	}
	return r.CheckTime()
}

// appendText is ToString, but for what that would spell as "null", "", "NaN" or
// "[object Object]", and for bytes, which it would list as numbers.
func (w *worker) appendText(h *hole, v vm.Value, verb string) error {
	r := w.host.Realm
	if v.IsNumber() && !math.IsNaN(v.Float()) { // spares a string that would be copied at once
		var digits [32]byte
		return w.write(string(numtext.Append(digits[:0], v.Float())))
	}
	if v.IsObject() && !hasText(v) && !choosesPrimitive(v) && isList(r, v) {
		return w.appendList(h, v.Object())
	}
	if !v.IsNullish() && !v.IsNumber() && !v.IsSymbol() && !v.IsCallable() && (!v.IsObject() || hasOwnText(r, v)) {
		s, err := r.ToString(v)
		if err != nil {
			return err
		}
		if text := s.String(); !v.IsObject() || !strings.HasPrefix(text, "[object ") && (!isDate(v) || text != "Invalid Date") {
			return w.write(text)
		}
	}
	return r.TypeErrorf("a hole needs a value that has a text form: %s %s %s", check.Shorten(w.code.fn.Source.Text[h.Start:h.End], 60), verb, describe(r, v))
}

// hasOwnText is hasTextForm, but lets an object that the rule made try its toString.
func hasOwnText(r *vm.Realm, v vm.Value) bool {
	t := bridge.TypeOfWrapped(v)
	return t == nil && vm.PayloadOf[vm.TypedArray](v) == nil || t != nil && hasTextForm(r, v)
}

func (w *worker) appendList(h *hole, list *vm.Object) error {
	r := w.host.Realm
	if err := r.Enter(); err != nil {
		return err
	}
	defer r.Leave()
	n, err := r.LengthOfArrayLike(list)
	for i := int64(0); i < n && err == nil; i++ {
		if i > 0 {
			w.text = append(w.text, ',')
		}
		var v vm.Value
		if v, err = r.GetIndex(list, i); err == nil {
			err = w.appendText(h, v, "holds")
		}
	}
	return err
}

// write appends text. No census sees the buffer, so it has the memory limit to itself.
func (w *worker) write(text string) error {
	r := w.host.Realm
	if limit := w.options.Limits.Memory; limit > 0 && int64(len(w.text))+int64(len(text)) > limit {
		return r.Abort(vm.ErrMemoryLimit)
	}
	w.text = append(w.text, text...)
	return r.Step(1 + len(text)/vm.BytesPerStep)
}
