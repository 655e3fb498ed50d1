package builtins

import (
	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/lib/regexp"
	"github.com/pith/pith/internal/vm"
)

// A literal keeps a hidden object, of which each evaluation gives a copy. In /a/.test(s) and
// s.replace(/a/g, t) the built-in gets the hidden one itself, and makes the copy only if script is to see it.

var (
	regexpTestMember, regexpMatchMember, regexpReplaceMember vm.Member

	regexpTestSite = vm.NewSite(vm.StaticKey("test"))
)

func regexpLiteral(r *vm.Realm, literal *bytecode.RegExp, site *vm.Value, use uint8, callee vm.Value) (*vm.Object, error) {
	re := vm.PayloadOf[vm.RegExp](*site)
	if re == nil {
		pattern, err := regexpStateOf(r).compileLiteral(literal)
		if err != nil {
			return nil, err
		}
		*site = r.NewRegExp(vm.RegExp{Pattern: pattern, Hidden: true}, nil).Value()
		re = vm.PayloadOf[vm.RegExp](*site)
	}
	if use != bytecode.RegExpValue && regexpStaysHidden(r, site.Object(), re.Program.Flags(), use, callee.Object()) {
		return site.Object(), nil
	}
	return r.NewRegExp(vm.RegExp{Pattern: re.Pattern}, nil), nil
}

// regexpStaysHidden reports whether the use of o is by a built-in that leaves lastIndex at 0.
func regexpStaysHidden(r *vm.Realm, o *vm.Object, flags regexp.Flags, use uint8, callee *vm.Object) bool {
	if use == bytecode.RegExpArgument {
		return flags&regexp.Sticky == 0 && callee != nil && callee.Native() != nil && callee.Native().Shortcut == vm.ShortcutPattern
	}
	site, member := regexpTestSite, &regexpTestMember
	if use == bytecode.RegExpExec {
		site, member = regexpExecSite, &regexpExecMember
	}
	return flags&(regexp.Global|regexp.Sticky) == 0 && regexpHas(r, o, site, member)
}

// regexpHas reports whether o's method at site is the built-in one.
func regexpHas(r *vm.Realm, o *vm.Object, site *vm.Site, member *vm.Member) bool {
	method, ok := site.Peek(r, o)
	return ok && member.Made(method.Object())
}

// regexpShown returns v, or a copy if it is a hidden RegExp.
func regexpShown(r *vm.Realm, v vm.Value) vm.Value {
	if re := vm.PayloadOf[vm.RegExp](v); re != nil && re.Hidden {
		return r.NewRegExp(vm.RegExp{Pattern: re.Pattern}, nil).Value()
	}
	return v
}
