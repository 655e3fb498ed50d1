package vm

import (
	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/lib/wtf8"
)

// The realms that run one program share its string constants, frozen, from the second on. A name
// among them becomes a realm's own unless that has one with the same text already.

// sharedStrings returns the string of each of fn's constants that is one, or nil.
func (r *Realm) sharedStrings(fn *bytecode.Function) []*String {
	if fn.Shared == nil || r.IsCopy() { // copies share names through their image
		return nil
	}
	if strings, ok := fn.Shared.Strings.Load().([]*String); ok || !fn.Shared.Used.Swap(true) {
		return strings
	}
	strings := make([]*String, len(fn.Constants))
	for i, c := range fn.Constants {
		if c.Data == nil {
			strings[i] = newSharedString(c.Text)
		}
	}
	fn.Shared.Strings.Store(strings)
	return strings
}

func newSharedString(text string) (s *String) {
	if !wtf8.IsASCII(text) {
		s = new(String)
		s.setUnits(wtf8.Decode(text))
	} else if s = findStatic(text); s != nil {
		return s
	} else {
		s = allocText(len(text), false)
		copy(s.bytes(), text)
	}
	if s.Hash(); isInterned(text) {
		s.key = s
	}
	s.static, s.frozen = true, true
	return s
}

// adoptShared returns what r is to use for s, and counts as much as making it would.
func (r *Realm) adoptShared(s *String) *String {
	if !s.frozen {
		return s
	}
	if s.key != nil {
		if name := r.names.find(s); name != nil {
			return name
		}
		r.RecordAlloc(3 * nameEntrySize)
		r.names.add(s)
	}
	r.RecordAlloc(stringSize + s.size())
	return s
}

// LoadingSource returns the source whose top-level code the entry is running, if many realms are
// likely to run it, and otherwise nil.
func (r *Realm) LoadingSource() *bytecode.Source {
	if r.frame == &r.root || !r.mayLearn() {
		return nil
	}
	if fn := r.root.next.code.fn; fn != nil && fn.Shared != nil && fn.Start == 0 && int(fn.End) == len(fn.Source.Text) {
		return fn.Source
	}
	return nil
}
