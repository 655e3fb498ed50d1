package builtins

import (
	"github.com/pith/pith/internal/lib/regexp"
	"github.com/pith/pith/internal/vm"
)

var (
	regexpConstructor vm.Intrinsic

	regexpSourceSite      = vm.NewSite(vm.StaticKey("source"))
	regexpFlagsSite       = vm.NewSite(vm.StaticKey("flags"))
	regexpMatchSite       = vm.NewSite(vm.SymbolMatch.Key())
	regexpConstructorSite = vm.NewSite(vm.KeyConstructor)

	// regexpFlagsMember and regexpFlagProperties are the getters that the fast paths skip.
	regexpFlagsMember    vm.Member
	regexpFlagProperties [len(regexp.FlagLetters)]struct {
		site   *vm.Site
		member vm.Member
	}
)

func defineRegExp(lib *vm.Library) {
	lib.RegExpLiteral = regexpLiteral
	regexpTestMember = vm.Method("test", 1, regexpTest)
	regexpMatchMember, regexpReplaceMember = regexpMethod("@@match", 1, regexpMatch), regexpMethod("@@replace", 2, regexpReplace)
	regexpFlagsMember = vm.Getter("flags", regexpFlags)
	lib.DefineClass(&regexpConstructor, &vm.RegExpPrototype, vm.Class{
		Function: vm.Function{Name: "RegExp", Length: 2, Call: regexpCall, Construct: regexpConstruct},
		Statics:  []vm.Member{vm.Method("escape", 1, regexpEscape), vm.Species()},
		Members: []vm.Member{
			regexpExecMember,
			regexpFlagsMember,
			vm.Getter("source", regexpSource),
			vm.Method("compile", 2, regexpRecompile),
			regexpTestMember,
			vm.Method("toString", 0, regexpToString),
			regexpMatchMember,
			regexpMethod("@@matchAll", 1, regexpMatchAll),
			regexpReplaceMember,
			regexpMethod("@@search", 1, regexpSearch),
			regexpMethod("@@split", 2, regexpSplit),
		},
	})
	for i, name := range [...]string{"hasIndices", "global", "ignoreCase", "multiline", "dotAll", "unicode", "unicodeSets", "sticky"} {
		p := &regexpFlagProperties[i]
		p.site, p.member = vm.NewSite(vm.StaticKey(name)), regexpFlagGetter(name, 1<<i)
		lib.Add(&vm.RegExpPrototype, p.member)
	}
}

// regexpIsRegExp is IsRegExp.
func regexpIsRegExp(r *vm.Realm, v vm.Value) (bool, error) {
	if !v.IsObject() {
		return false, nil
	}
	matcher, err := regexpMatchSite.Get(r, v)
	if err != nil || !matcher.IsUndefined() {
		return matcher.ToBoolean(), err
	}
	return vm.PayloadOf[vm.RegExp](v) != nil, nil
}

func regexpCall(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	return vm.ObjectResult(regexpConstruct(r, args, nil))
}

func regexpConstruct(r *vm.Realm, args vm.Args, newTarget *vm.Object) (*vm.Object, error) {
	given, flags := args.At(0), args.At(1)
	isRegExp, err := regexpIsRegExp(r, given)
	if err != nil {
		return nil, err
	}
	if newTarget == nil && isRegExp && flags.IsUndefined() {
		constructor, err := regexpConstructorSite.Get(r, given)
		if err != nil || r.Is(constructor, &regexpConstructor) {
			return given.Object(), err
		}
	}
	source := given
	data := vm.RegExp{Derived: newTarget != nil && !r.Is(newTarget.Value(), &regexpConstructor)}
	if original := vm.PayloadOf[vm.RegExp](given); original != nil {
		if source = original.Source.Value(); flags.IsUndefined() {
			data.Pattern = original.Pattern
		}
	} else if isRegExp {
		if source, err = regexpSourceSite.Get(r, given); err == nil && flags.IsUndefined() {
			flags, err = regexpFlagsSite.Get(r, given)
		}
		if err != nil {
			return nil, err
		}
	}
	proto, err := r.PrototypeFor(newTarget, &vm.RegExpPrototype)
	if err == nil && data.Pattern == nil {
		data.Pattern, err = regexpPattern(r, source, flags)
	}
	if err != nil {
		return nil, err
	}
	return r.NewRegExp(data, proto), nil
}

// regexpPattern is the part of RegExpInitialize that converts and compiles.
func regexpPattern(r *vm.Realm, source, flags vm.Value) (*vm.Pattern, error) {
	sourceText, err := stringOr(r, source, vm.EmptyString)
	if err != nil {
		return nil, err
	}
	flagsText, err := stringOr(r, flags, vm.EmptyString)
	if err != nil {
		return nil, err
	}
	// Converting just enough to be refused spares copying a huge string.
	sourceText = r.Substring(sourceText, 0, min(sourceText.Len(), regexp.MaxPatternBytes+1))
	flagsText = r.Substring(flagsText, 0, min(flagsText.Len(), len(regexp.FlagLetters)))
	// The steps do not depend on the cache, so that they are the same on every run.
	r.RecordSteps(sourceText.Len())
	pattern, err := regexpStateOf(r).compile(sourceText.WTF8(), flagsText.WTF8(), r.LoadingSource())
	if err != nil {
		return nil, err
	}
	return pattern, r.Step(pattern.Program.Size() / vm.BytesPerStep)
}

func regexpRecompile(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	re, err := thisPayload[vm.RegExp](r, this, "RegExp.prototype.compile")
	if err != nil {
		return vm.Undefined, err
	}
	if re.Derived || this.Object().IsLocked() {
		return vm.Undefined, r.TypeErrorf("only a plain RegExp can be recompiled")
	}
	var pattern *vm.Pattern
	switch original := vm.PayloadOf[vm.RegExp](args.At(0)); {
	case original == nil:
		pattern, err = regexpPattern(r, args.At(0), args.At(1))
	case args.At(1).IsUndefined():
		pattern = original.Pattern
	default:
		err = r.TypeErrorf("flags cannot be given when recompiling from a RegExp")
	}
	if err != nil {
		return vm.Undefined, err
	}
	re.Pattern = pattern
	return this, r.SetLastIndex(this.Object(), 0)
}

func regexpFlagGetter(name string, flag regexp.Flags) vm.Member {
	return vm.Getter(name, func(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
		if re := vm.PayloadOf[vm.RegExp](this); re != nil {
			return vm.Bool(re.Program.Flags()&flag != 0), nil
		}
		if r.Is(this, &vm.RegExpPrototype) {
			return vm.Undefined, nil
		}
		return vm.Undefined, incompatible(r, this, "RegExp.prototype."+name)
	})
}

func regexpFlags(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	o, err := thisObject(r, this, "RegExp.prototype.flags")
	if err != nil {
		return vm.Undefined, err
	}
	if pattern := regexpStateOf(r).unmodified(o); pattern != nil {
		return r.NewASCII(pattern.Program.Flags().String()).Value(), nil
	}
	var flags regexp.Flags
	for i := range regexpFlagProperties {
		v, err := regexpFlagProperties[i].site.Get(r, this)
		if err != nil {
			return vm.Undefined, err
		}
		if v.ToBoolean() {
			flags |= 1 << i
		}
	}
	return r.NewASCII(flags.String()).Value(), nil
}

// regexpReadText returns ToString of a property.
func regexpReadText(r *vm.Realm, site *vm.Site, o *vm.Object) (*vm.String, error) {
	v, err := site.Get(r, o.Value())
	if err != nil {
		return nil, err
	}
	return r.ToString(v)
}

// regexpReadFlags returns o's flags property, and the flags whose letters it has.
func regexpReadFlags(r *vm.Realm, o *vm.Object) (text *vm.String, flags regexp.Flags, err error) {
	if text, err = regexpReadText(r, regexpFlagsSite, o); err != nil {
		return nil, 0, err
	}
	for i := 0; i < text.Len() && err == nil; i++ {
		flags |= regexp.FlagOf(rune(text.At(i)))
		err = stringPace(r, i)
	}
	return text, flags, err
}

func regexpSource(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	if r.Is(this, &vm.RegExpPrototype) {
		return r.NewASCII(regexp.EscapeSource("")).Value(), nil
	}
	re, err := thisPayload[vm.RegExp](r, this, "RegExp.prototype.source")
	if err != nil {
		return vm.Undefined, err
	}
	source := re.Source.WTF8()
	if escaped := regexp.EscapeSource(source); escaped != source {
		return stringFromWTF8(r, escaped).Value(), r.Step(len(source) / 8)
	}
	return re.Source.Value(), r.Step(len(source) / 8)
}

func regexpToString(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	o, err := thisObject(r, this, "RegExp.prototype.toString")
	if err != nil {
		return vm.Undefined, err
	}
	b := r.NewBuilder()
	for _, site := range [...]*vm.Site{regexpSourceSite, regexpFlagsSite} {
		text, err := regexpReadText(r, site, o)
		if err != nil {
			return vm.Undefined, err
		}
		b.WriteUnit('/')
		b.WriteString(text)
	}
	return b.Value()
}
