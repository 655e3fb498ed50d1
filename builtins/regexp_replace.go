package builtins

import (
	"github.com/pith/pith/internal/vm"
)

var regexpGroupsSite = vm.NewSite(regexpKeyGroups)

func regexpReplace(r *vm.Realm, o *vm.Object, s *vm.String, with vm.Value) (vm.Value, error) {
	var rep stringReplacer
	if err := rep.init(r, s, with); err != nil {
		return vm.Undefined, err
	}
	st := regexpStateOf(r)
	var err error
	switch rep.pattern = st.unmodified(o); {
	case rep.pattern == nil:
		err = regexpReplaceByExec(r, o, &rep)
	case rep.template != nil:
		err = st.eachMatch(o, s, rep.replaceBounds)
	default:
		err = st.replaceByFunction(o, &rep)
	}
	return rep.finish(err)
}

// replaceByFunction finds every match before the first call, as the
// specification does: the function may use the same RegExp.
func (st *regexpState) replaceByFunction(o *vm.Object, rep *stringReplacer) error {
	st.r.AddRoot(rep.pattern)
	var all []int32
	err := st.eachMatch(o, rep.subject, func(bounds []int32) error {
		if len(all)+len(bounds) > cap(all) {
			extra := max(len(all)+len(bounds), 8)
			err := st.r.RequestScratch(4 * int64(extra))
			if err == nil {
				all, err = vm.Regrow(st.r, all, len(all), len(all)+extra)
			}
			if err != nil {
				return err
			}
		}
		all = append(all, bounds...)
		return nil
	})
	for size := 2 * rep.pattern.Program.Groups(); err == nil && len(all) > 0; all = all[size:] {
		err = rep.replaceBounds(all[:size])
	}
	return err
}

func regexpReplaceByExec(r *vm.Realm, o *vm.Object, rep *stringReplacer) error {
	_, flags, err := regexpReadFlags(r, o)
	if err != nil {
		return err
	}
	results, texts := r.NewArray(), r.NewArray()
	r.AddRoot(results)
	r.AddRoot(texts)
	err = regexpEach(r, o, rep.subject, flags, func(result *vm.Object, _ *vm.String) error { return r.Push(results, result.Value()) })
	for i := 0; err == nil && i < len(results.Dense()); i++ {
		var m stringFound
		if m, err = regexpReadResult(r, results.Dense()[i].Object(), rep.subject, texts); err == nil {
			err = rep.replace(&m)
		}
	}
	return err
}

// regexpReadResult reads what an exec returned, and stores its texts in that array.
func regexpReadResult(r *vm.Realm, result *vm.Object, s *vm.String, texts *vm.Object) (m stringFound, err error) {
	length, err := r.LengthOfArrayLike(result)
	if err != nil {
		return m, err
	}
	matched, err := regexpMatchedText(r, result)
	if err != nil {
		return m, err
	}
	index, err := regexpIndexSite.Get(r, result.Value())
	if err != nil {
		return m, err
	}
	start, err := r.ToClamped(index, 0, int64(s.Len()))
	if err != nil {
		return m, err
	}
	if length > vm.MaxArguments {
		return m, r.RangeErrorf("a match has too many captures")
	}
	if err := r.SetDenseLength(texts, max(int(length), 1)); err != nil {
		return m, err
	}
	m = stringFound{start: int(start), end: int(start) + matched.Len(), texts: texts.Dense()}
	m.texts[0] = matched.Value()
	for i := 1; i < len(m.texts); i++ {
		capture, err := r.GetIndex(result, int64(i))
		if err == nil && !capture.IsUndefined() {
			capture, err = vm.StringResult(r.ToString(capture))
		}
		if err == nil {
			err = r.Step(1)
		}
		if err != nil {
			return m, err
		}
		m.texts[i] = capture
	}
	m.groups, err = regexpGroupsSite.Get(r, result.Value())
	return m, err
}
