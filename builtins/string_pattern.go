package builtins

import (
	"math"

	"github.com/pith/pith/internal/lib/regexp"
	"github.com/pith/pith/internal/vm"
)

// This file has the methods that let their first argument take over.

type stringPatternMethod struct {
	name   string
	length int // also the number of arguments that the symbol's method gets
	symbol *vm.Symbol
	global bool // a RegExp must have the flag g
	// plain is what the method does by itself. Without it, it makes a RegExp.
	plain func(r *vm.Realm, s *vm.String, pattern, extra vm.Value, global bool) (vm.Value, error)
	// member is the method of RegExp.prototype that direct does, if the method may skip the call.
	member *vm.Member
	direct func(r *vm.Realm, o *vm.Object, s *vm.String, extra vm.Value) (vm.Value, error)

	site *vm.Site
}

func defineStringPattern(lib *vm.Library) {
	for _, m := range []*stringPatternMethod{
		{name: "match", length: 1, symbol: vm.SymbolMatch, member: &regexpMatchMember, direct: regexpMatch},
		{name: "matchAll", length: 1, symbol: vm.SymbolMatchAll, global: true},
		{name: "replace", length: 2, symbol: vm.SymbolReplace, plain: stringReplace, member: &regexpReplaceMember, direct: regexpReplace},
		{name: "replaceAll", length: 2, symbol: vm.SymbolReplace, plain: stringReplace, global: true},
		{name: "search", length: 1, symbol: vm.SymbolSearch},
		{name: "split", length: 2, symbol: vm.SymbolSplit, plain: stringSplit},
	} {
		m.site = vm.NewSite(m.symbol.Key())
		method := vm.Method(m.name, m.length, m.call)
		if m.direct != nil {
			method = method.Shortcut(vm.ShortcutPattern)
		}
		lib.Add(&vm.StringPrototype, method)
	}
}

func (m *stringPatternMethod) call(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	if this.IsNullish() {
		return vm.Undefined, incompatible(r, this, "String.prototype."+m.name)
	}
	pattern := args.At(0)
	if pattern.IsObject() {
		if m.isDirect(r, this, pattern.Object(), args.At(1)) {
			return m.direct(r, pattern.Object(), this.Str(), args.At(1))
		}
		pattern = regexpShown(r, pattern)
		r.Hold(pattern)
		if m.global {
			if err := m.requireGlobal(r, pattern); err != nil {
				return vm.Undefined, err
			}
		}
		switch method, err := m.site.GetMethod(r, pattern); {
		case err != nil:
			return vm.Undefined, err
		case method.IsUndefined():
		case m.length == 1:
			return r.Call(method, pattern, this)
		default:
			return r.Call(method, pattern, this, args.At(1))
		}
	}
	s, err := r.ToString(this)
	if err != nil {
		return vm.Undefined, err
	}
	if m.plain != nil {
		return m.plain(r, s, pattern, args.At(1), m.global)
	}
	flags := vm.Undefined
	if m.global {
		flags = r.Char('g').Value()
	}
	compiled, err := regexpPattern(r, pattern, flags)
	if err != nil {
		return vm.Undefined, err
	}
	return r.Invoke(r.NewRegExp(vm.RegExp{Pattern: compiled}, nil).Value(), m.symbol.Key(), s.Value())
}

// isDirect reports whether the match is the built-in one, and no script can run before it is over.
func (m *stringPatternMethod) isDirect(r *vm.Realm, this vm.Value, o *vm.Object, extra vm.Value) bool {
	return m.direct != nil && this.IsString() && (!extra.IsObject() || extra.IsCallable()) &&
		regexpStateOf(r).unmodified(o) != nil && regexpHas(r, o, m.site, m.member)
}

func (m *stringPatternMethod) requireGlobal(r *vm.Realm, pattern vm.Value) error {
	if isRegExp, err := regexpIsRegExp(r, pattern); err != nil || !isRegExp {
		return err
	}
	_, flags, err := regexpReadFlags(r, pattern.Object())
	if err == nil && flags&regexp.Global == 0 {
		return r.TypeErrorf("String.prototype.%s needs a regular expression with the flag g", m.name)
	}
	return err
}

// stringParts gathers the result of a split. Once full, by its limit or by an
// error, it ignores more parts.
type stringParts struct {
	r    *vm.Realm
	list *vm.Object
	room uint32
	err  error
}

func newStringParts(r *vm.Realm, limit vm.Value) (stringParts, error) {
	parts := stringParts{r: r, list: r.NewArrayFor(3), room: math.MaxUint32}
	r.AddRoot(parts.list)
	if !limit.IsUndefined() {
		parts.room, parts.err = r.ToUint32(limit)
	}
	return parts, parts.err
}

func (p *stringParts) full() bool { return p.room == 0 || p.err != nil }

func (p *stringParts) add(v vm.Value) {
	if p.full() {
		return
	}
	p.room--
	if p.err = p.r.Push(p.list, v); p.err == nil {
		p.err = p.r.Step(1)
	}
}

func (p *stringParts) addSlice(s *vm.String, start, end int) {
	p.add(p.r.Substring(s, start, end).Value())
}

func stringSplit(r *vm.Realm, s *vm.String, separator, limit vm.Value, _ bool) (vm.Value, error) {
	parts, err := newStringParts(r, limit)
	if err != nil {
		return vm.Undefined, err
	}
	needle, err := r.ToString(separator)
	switch {
	case err != nil:
		return vm.Undefined, err
	case separator.IsUndefined():
		parts.add(s.Value())
	case needle.Len() == 0:
		parts.err = r.ReserveElements(parts.list, int(min(uint32(s.Len()), parts.room)))
		for i := 0; i < s.Len() && !parts.full(); i++ {
			parts.add(r.Char(s.At(i)).Value())
		}
	default:
		for start := 0; start <= s.Len() && !parts.full(); {
			var end int
			if end, parts.err = stringIndex(r, s, needle, start); end < 0 {
				end = s.Len()
			}
			parts.addSlice(s, start, end)
			start = end + needle.Len()
		}
	}
	return vm.ObjectResult(parts.list, parts.err)
}
