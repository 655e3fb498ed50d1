package builtins

import (
	"github.com/pith/pith/internal/lib/regexp"
	"github.com/pith/pith/internal/vm"
)

var (
	regexpExecMember = vm.Method("exec", 1, regexpExecMethod)
	regexpExecSite   = vm.NewSite(vm.StaticKey("exec"))
	regexpKeyGroups  = vm.StaticKey("groups")
	regexpKeyIndices = vm.StaticKey("indices")
)

// exec is RegExpBuiltinExec without the result array. Converting lastIndex may
// recompile re, so the caller reads its pattern afterwards.
func (st *regexpState) exec(o *vm.Object, re *vm.RegExp, s *vm.String) (bounds []int32, err error) {
	start, err := st.r.ToLength(o.LastIndex())
	if err != nil {
		return nil, err
	}
	flags := re.Program.Flags()
	moves := flags&(regexp.Global|regexp.Sticky) != 0
	if !moves {
		start = 0
	}
	if start <= int64(s.Len()) {
		if bounds, err = st.find(re.Pattern, s, int(start), flags&regexp.Sticky != 0); err != nil {
			return nil, err
		}
	}
	if moves {
		end := 0
		if bounds != nil {
			end = int(bounds[1])
		}
		if err := st.r.SetLastIndex(o, end); err != nil {
			return nil, err
		}
	}
	if bounds != nil {
		st.remember(s, bounds)
	}
	return bounds, nil
}

// eachMatch visits the matches that match and replace find with an unmodified
// RegExp: all of them if it is global, or else one. visit must not run script.
func (st *regexpState) eachMatch(o *vm.Object, s *vm.String, visit func(bounds []int32) error) error {
	re := vm.PayloadOf[vm.RegExp](o.Value())
	flags := re.Program.Flags()
	if flags&regexp.Global == 0 {
		bounds, err := st.exec(o, re, s)
		if bounds == nil {
			return err
		}
		return visit(bounds)
	}
	for start := 0; start <= s.Len(); {
		bounds, err := st.find(re.Pattern, s, start, flags&regexp.Sticky != 0)
		if err != nil {
			return err
		}
		if bounds == nil {
			break
		}
		st.remember(s, bounds)
		if start = int(bounds[1]); bounds[0] == bounds[1] {
			start = int(regexpAdvance(s, int64(start), flags))
		}
		if err := visit(bounds); err != nil {
			return err
		}
	}
	return st.r.SetLastIndex(o, 0)
}

// regexpAdvance is AdvanceStringIndex.
func regexpAdvance(s *vm.String, i int64, flags regexp.Flags) int64 {
	if flags&regexp.EitherUnicode == 0 || i >= int64(s.Len()) {
		return i + 1
	}
	_, size := s.CodePointAt(int(i))
	return i + int64(size)
}

// regexpCapture returns the text of a group, or undefined.
func regexpCapture(r *vm.Realm, s *vm.String, bounds []int32, group int) vm.Value {
	if bounds[2*group] < 0 {
		return vm.Undefined
	}
	return r.Substring(s, int(bounds[2*group]), int(bounds[2*group+1])).Value()
}

// regexpGroups returns the groups object, given a value or undefined for each group.
func regexpGroups(r *vm.Realm, pattern *vm.Pattern, values []vm.Value) vm.Value {
	if len(pattern.Names) == 0 {
		return vm.Undefined
	}
	groups := r.NewObjectWithProto(nil)
	for i, named := range pattern.Program.Names() {
		value := vm.Undefined
		for _, group := range named.Indices {
			if !values[group].IsUndefined() {
				value = values[group]
			}
		}
		r.Add(groups, pattern.Names[i], value, vm.Plain)
	}
	return groups.Value()
}

func regexpBuiltinExec(r *vm.Realm, o *vm.Object, re *vm.RegExp, s *vm.String) (*vm.Object, error) {
	bounds, err := regexpStateOf(r).exec(o, re, s)
	if bounds == nil {
		return nil, err
	}
	n := len(bounds) / 2
	r.RecordSteps(n)
	result := r.NewMatchResult(n, vm.Int32(bounds[0]), s.Value(), vm.Undefined)
	captures := result.Dense()
	for i := range captures {
		captures[i] = regexpCapture(r, s, bounds, i)
	}
	if len(re.Names) > 0 {
		result.SetSlot(result.Shape().Find(regexpKeyGroups), regexpGroups(r, re.Pattern, captures))
	}
	if re.Program.Flags()&regexp.HasIndices != 0 {
		pairs := make([]vm.Value, n)
		for i := range pairs {
			if bounds[2*i] >= 0 {
				pairs[i] = r.NewArray(vm.Int32(bounds[2*i]), vm.Int32(bounds[2*i+1])).Value()
			}
		}
		indices := r.NewArray(pairs...)
		r.Add(indices, regexpKeyGroups, regexpGroups(r, re.Pattern, pairs), vm.Plain)
		r.Add(result, regexpKeyIndices, indices.Value(), vm.Plain)
	}
	return result, nil
}

// regexpExecOf reads o.exec. It returns o's payload if the built-in exec is the
// one to run, and otherwise the function to call.
func regexpExecOf(r *vm.Realm, o *vm.Object) (*vm.RegExp, vm.Value, error) {
	exec, err := regexpExecSite.Get(r, o.Value())
	if err != nil || exec.IsCallable() && !regexpExecMember.Made(exec.Object()) {
		return nil, exec, err
	}
	re, err := thisPayload[vm.RegExp](r, o.Value(), "RegExp.prototype.exec")
	return re, exec, err
}

func regexpCallExec(r *vm.Realm, exec vm.Value, o *vm.Object, s *vm.String) (*vm.Object, error) {
	result, err := r.Call(exec, o.Value(), s.Value())
	if err == nil && !result.IsObject() && !result.IsNull() {
		err = r.TypeErrorf("exec returned %s, not an object or null", vm.Describe(result))
	}
	if err != nil {
		return nil, err
	}
	return result.Object(), nil
}

// regexpExec is RegExpExec; nil is null.
func regexpExec(r *vm.Realm, o *vm.Object, s *vm.String) (*vm.Object, error) {
	re, exec, err := regexpExecOf(r, o)
	switch {
	case err != nil:
		return nil, err
	case re != nil:
		return regexpBuiltinExec(r, o, re, s)
	}
	return regexpCallExec(r, exec, o, s)
}

func regexpResult(result *vm.Object, err error) (vm.Value, error) {
	return vm.ObjectOr(result, vm.Null), err
}

func regexpExecMethod(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	re, err := thisPayload[vm.RegExp](r, this, "RegExp.prototype.exec")
	if err != nil {
		return vm.Undefined, err
	}
	s, err := r.ToString(args.At(0))
	if err != nil {
		return vm.Undefined, err
	}
	return regexpResult(regexpBuiltinExec(r, this.Object(), re, s))
}

func regexpTest(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	o, err := thisObject(r, this, "RegExp.prototype.test")
	if err != nil {
		return vm.Undefined, err
	}
	s, err := r.ToString(args.At(0))
	if err != nil {
		return vm.Undefined, err
	}
	re, exec := vm.PayloadOf[vm.RegExp](this), vm.Undefined
	if re == nil || !regexpHas(r, o, regexpExecSite, &regexpExecMember) {
		o = regexpShown(r, this).Object()
		re, exec, err = regexpExecOf(r, o)
	}
	switch {
	case err != nil:
		return vm.Undefined, err
	case re != nil:
		bounds, err := regexpStateOf(r).exec(o, re, s)
		return vm.Bool(bounds != nil), err
	}
	result, err := regexpCallExec(r, exec, o, s)
	return vm.Bool(result != nil), err
}
