package builtins

import "github.com/pith/pith/internal/vm"

// stringReplacer builds the result of a replace from its matches, for strings
// and regular expressions alike.
type stringReplacer struct {
	r        *vm.Realm
	subject  *vm.String
	function vm.Value
	template *vm.String  // nil if there is a function
	verbatim bool        // the template has no $
	pattern  *vm.Pattern // of the bounds given to replaceBounds, or nil

	out      vm.Builder
	copied   int // how much of the subject is dealt with
	replaced bool
	scratch  []vm.Value
}

// stringFound is one match. Its groups are either bounds in the subject, which
// spares making strings, or texts. Both begin with the whole match.
type stringFound struct {
	start, end int // an exec written in script can put end past the subject
	bounds     []int32
	texts      []vm.Value
	groups     vm.Value
}

func (rep *stringReplacer) init(r *vm.Realm, s *vm.String, with vm.Value) (err error) {
	rep.r, rep.subject, rep.out = r, s, r.NewBuilder()
	if with.IsCallable() {
		rep.function = with
		return nil
	}
	if rep.template, err = r.ToString(with); err != nil {
		return err
	}
	dollar, err := stringIndex(r, rep.template, r.Char('$'), 0)
	rep.verbatim = dollar < 0
	return err
}

func (rep *stringReplacer) finish(err error) (vm.Value, error) {
	if err != nil || !rep.replaced {
		return rep.subject.Value(), err
	}
	// A loop that strips a long string piece by piece must not copy the rest each time.
	if n := rep.subject.Len(); rep.out.Len() == 0 && rep.out.Err() == nil {
		return rep.r.Substring(rep.subject, min(rep.copied, n), n).Value(), nil
	}
	rep.writeRest(&rep.out, rep.copied)
	return rep.out.Value()
}

func (rep *stringReplacer) writeRest(out *vm.Builder, from int) {
	out.WriteSlice(rep.subject, min(from, rep.subject.Len()), rep.subject.Len())
}

func (rep *stringReplacer) replaceBounds(bounds []int32) error {
	m := stringFound{start: int(bounds[0]), end: int(bounds[1])}
	named := rep.pattern != nil && len(rep.pattern.Names) > 0
	if rep.verbatim || rep.template != nil && !named {
		m.bounds = bounds
		return rep.replace(&m)
	}
	n := len(bounds) / 2
	if rep.scratch == nil {
		rep.scratch = make([]vm.Value, n+3) // with room for the function's other arguments
	}
	rep.r.RecordSteps(n)
	m.texts = rep.scratch[:n]
	for i := range m.texts {
		m.texts[i] = regexpCapture(rep.r, rep.subject, bounds, i)
	}
	if named {
		m.groups = regexpGroups(rep.r, rep.pattern, m.texts)
	}
	return rep.replace(&m)
}

func (rep *stringReplacer) replace(m *stringFound) error {
	out := &rep.out
	if m.start < rep.copied {
		// Only an exec written in script goes backwards. The replacement is
		// worked out for its side effects, and dropped.
		out = new(rep.r.NewBuilder())
	} else {
		out.WriteSlice(rep.subject, rep.copied, m.start)
		rep.copied, rep.replaced = m.end, true
	}
	var err error
	switch {
	case m.groups.IsNull() && rep.template != nil:
		err = rep.r.TypeErrorf("the groups of a match cannot be null")
	case rep.verbatim:
		out.WriteString(rep.template)
	case rep.template != nil:
		err = rep.substitute(out, m)
	default:
		err = rep.call(out, m)
	}
	if err != nil {
		return err
	}
	return out.Err()
}

func (rep *stringReplacer) call(out *vm.Builder, m *stringFound) error {
	args := append(m.texts, vm.Int(m.start), rep.subject.Value())
	if !m.groups.IsUndefined() {
		args = append(args, m.groups)
	}
	mark := rep.r.HoldMark()
	result, err := rep.r.Call(rep.function, vm.Undefined, args...)
	if err == nil {
		err = stringWrite(rep.r, out, result)
	}
	rep.r.DropHeld(mark)
	return err
}

// substitute is GetSubstitution.
func (rep *stringReplacer) substitute(out *vm.Builder, m *stringFound) error {
	t, written := rep.template, 0
	named := !m.groups.IsUndefined()
	for i := 0; i+1 < t.Len(); {
		if t.At(i) != '$' {
			if err := stringPace(rep.r, i); err != nil {
				return err
			}
			i++
			continue
		}
		out.WriteSlice(t, written, i)
		length, err := 2, error(nil)
		switch c := t.At(i + 1); {
		case c == '$':
			out.WriteUnit('$')
		case c == '&':
			rep.writeGroup(out, m, 0)
		case c == '`':
			out.WriteSlice(rep.subject, 0, m.start)
		case c == '\'':
			rep.writeRest(out, m.end)
		case c == '<' && named:
			length, err = rep.writeNamedGroup(out, m, i)
			named = length > 0 // with no > left, do not look again
		default:
			length = rep.writeNumberedGroup(out, m, i)
		}
		if err == nil {
			err = out.Err()
		}
		if err == nil {
			err = rep.r.Step(1)
		}
		if err != nil {
			return err
		}
		written, i = i+length, i+max(length, 1)
	}
	out.WriteSlice(t, written, t.Len())
	return nil
}

func (rep *stringReplacer) writeGroup(out *vm.Builder, m *stringFound, group int) {
	switch {
	case m.bounds != nil:
		out.WriteSlice(rep.subject, max(int(m.bounds[2*group]), 0), max(int(m.bounds[2*group+1]), 0))
	case m.texts[group].IsString():
		out.WriteString(m.texts[group].Str())
	}
}

// writeNumberedGroup expands $n or $nn at i in the template, and returns its
// length, or 0 if it is none.
func (rep *stringReplacer) writeNumberedGroup(out *vm.Builder, m *stringFound, i int) int {
	t, groups := rep.template, len(m.texts)+len(m.bounds)/2
	group, length := int(t.At(i+1)-'0'), 2
	if group > 9 {
		return 0
	}
	if i+2 < t.Len() {
		if digit := int(t.At(i+2) - '0'); digit <= 9 && 10*group+digit < groups {
			group, length = 10*group+digit, 3
		}
	}
	if group == 0 || group >= groups {
		return 0
	}
	rep.writeGroup(out, m, group)
	return length
}

// writeNamedGroup is writeNumberedGroup for $<name>.
func (rep *stringReplacer) writeNamedGroup(out *vm.Builder, m *stringFound, i int) (int, error) {
	r := rep.r
	end, err := stringIndex(r, rep.template, r.Char('>'), i)
	if end < 0 {
		return 0, err
	}
	capture, err := r.GetV(m.groups, r.StringKey(r.Substring(rep.template, i+2, end)))
	if err == nil && !capture.IsUndefined() {
		err = stringWrite(r, out, capture)
	}
	return end + 1 - i, err
}

// stringReplace is replace, or replaceAll, once no Symbol.replace method has taken over.
func stringReplace(r *vm.Realm, s *vm.String, search, with vm.Value, all bool) (vm.Value, error) {
	needle, err := r.ToString(search)
	if err != nil {
		return vm.Undefined, err
	}
	var rep stringReplacer
	err = rep.init(r, s, with)
	for at := 0; err == nil && at <= s.Len(); at += max(needle.Len(), 1) {
		if at, err = stringIndex(r, s, needle, at); at < 0 {
			break
		}
		if err = rep.replaceBounds([]int32{int32(at), int32(at + needle.Len())}); !all {
			break
		}
	}
	return rep.finish(err)
}
