package builtins

import (
	"github.com/pith/pith/internal/lib/regexp"
	"github.com/pith/pith/internal/vm"
)

func regexpSplit(r *vm.Realm, o *vm.Object, s *vm.String, limit vm.Value) (vm.Value, error) {
	constructor, err := r.SpeciesConstructor(o, &regexpConstructor)
	if err != nil {
		return vm.Undefined, err
	}
	// Making the sticky copy reads Symbol.match, and converting limit could change exec.
	st := regexpStateOf(r)
	if _, quiet := regexpMatchSite.Peek(r, o); quiet && !limit.IsObject() && r.Is(constructor.Value(), &regexpConstructor) {
		if pattern := st.unmodified(o); pattern != nil {
			parts, err := newStringParts(r, limit)
			if err == nil && !parts.full() {
				err = st.split(pattern, s, &parts)
			}
			return vm.ObjectResult(parts.list, err)
		}
	}
	letters, flags, err := regexpReadFlags(r, o)
	if err == nil && flags&regexp.Sticky == 0 {
		letters, err = r.Concat(letters, r.Char('y'))
	}
	if err != nil {
		return vm.Undefined, err
	}
	splitter, err := r.Construct(constructor.Value(), nil, o.Value(), letters.Value())
	if err != nil {
		return vm.Undefined, err
	}
	r.AddRoot(splitter)
	parts, err := newStringParts(r, limit)
	if err == nil && !parts.full() {
		err = regexpSplitByExec(r, splitter, flags, s, &parts)
	}
	return vm.ObjectResult(parts.list, err)
}

// split searches, which finds the same matches as trying a sticky copy at each position.
func (st *regexpState) split(pattern *vm.Pattern, s *vm.String, parts *stringParts) error {
	start := 0
	for at := 0; at < max(s.Len(), 1) && !parts.full(); {
		bounds, err := st.find(pattern, s, at, false)
		if err != nil {
			return err
		}
		if bounds == nil || int(bounds[0]) == s.Len() && s.Len() > 0 {
			break
		}
		if st.remember(s, bounds); s.Len() == 0 {
			return nil
		}
		if int(bounds[1]) == start {
			at = int(regexpAdvance(s, int64(at), pattern.Program.Flags()))
			continue
		}
		parts.addSlice(s, start, int(bounds[0]))
		for group := 1; group < len(bounds)/2; group++ {
			parts.add(regexpCapture(st.r, s, bounds, group))
		}
		start, at = int(bounds[1]), int(bounds[1])
	}
	parts.addSlice(s, start, s.Len())
	return parts.err
}

func regexpSplitByExec(r *vm.Realm, splitter *vm.Object, flags regexp.Flags, s *vm.String, parts *stringParts) error {
	if s.Len() == 0 {
		if result, err := regexpExec(r, splitter, s); err != nil || result != nil {
			return err
		}
	}
	start := 0
	for at := 0; at < s.Len() && !parts.full(); {
		if err := r.Set(splitter, vm.KeyLastIndex, vm.Int(at)); err != nil {
			return err
		}
		end := int64(start)
		result, err := regexpExec(r, splitter, s)
		if result != nil {
			end, err = regexpReadLastIndex(r, splitter)
		}
		if err != nil {
			return err
		}
		if end = min(end, int64(s.Len())); end == int64(start) {
			at = int(regexpAdvance(s, int64(at), flags))
			continue
		}
		if parts.addSlice(s, start, at); parts.full() {
			break
		}
		var length int64
		length, parts.err = r.LengthOfArrayLike(result)
		for i := int64(1); i < length && !parts.full(); i++ {
			var capture vm.Value
			capture, parts.err = r.GetIndex(result, i)
			parts.add(capture)
		}
		start, at = int(end), int(end)
	}
	parts.addSlice(s, start, s.Len())
	return parts.err
}
