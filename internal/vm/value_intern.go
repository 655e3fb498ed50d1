package vm

import (
	"maps"
	"slices"
	"weak"
)

// nameTable is a realm's interned strings. It holds the first names strongly. The
// rest it weakens in batches, so that names which script makes up and drops are
// collected.
type nameTable struct {
	first nameSet
	rest  *laterNames
	// frozen has the names of the image that the realm is a copy of, if it is one.
	frozen *frozenNames
	// ofFrozen has the names of long frozen strings, which cannot remember theirs.
	ofFrozen map[*String]rememberedName
}

type rememberedName struct {
	name *String
	mark uint8 // of the last census that reached the frozen string
}

// laterNames is in many sets, so that growing one is no long pause.
type laterNames struct {
	sets   [64]nameSet
	recent []*String // the next batch, oldest first
}

func (l *laterNames) setOf(s *String) *nameSet { return &l.sets[s.hash>>24%uint32(len(l.sets))] }

// nameSet is an open-addressed set of names.
type nameSet struct {
	// places has nil where it is free, and weakened where weak has the name.
	places []*String
	weak   []weakName // nil, or as long as places
	used   int
}

type weakName struct {
	hash uint32
	name weak.Pointer[String]
}

// weakened is no name, and has no name's hash.
var weakened = new(String)

const (
	nameEntrySize = 24
	// A weak pointer costs several times as much to make as a string, so
	// most realms never make one.
	firstNames = 1 << 11
	nameBatch  = 1 << 15
)

// staticNames is written only while packages are initialised.
var staticNames = nameSet{places: make([]*String, 2048)}

// StaticString returns the ASCII string text, shared by all realms. It may be
// called only during package initialisation.
func StaticString(text string) *String {
	s := &String{static: true}
	s.setASCII(text)
	s.Hash()
	if _, isIndex := parseIndex(text); isIndex && len(text) > 1 {
		return s
	}
	if known := staticNames.find(s); known != nil {
		return known
	}
	s.key = s
	staticNames.add(s)
	return s
}

// findStatic returns the static string text, or nil. It may be called at any time.
func findStatic(text string) *String {
	var probe String
	probe.setASCII(text)
	probe.hash = hashText(text)
	return staticNames.find(&probe)
}

// StaticKey returns the key for an ASCII name that is not an array index, valid
// in all realms. It may be called only during package initialisation.
func StaticKey(name string) Key { return Key{name: StaticString(name)} }

// find looks for the contents of s, whose hash is computed.
func (t *nameTable) find(s *String) *String {
	if name := t.first.find(s); name != nil || t.rest == nil {
		return name
	}
	return t.rest.setOf(s).find(s)
}

func (t *nameTable) add(s *String) {
	if t.first.used < firstNames {
		t.first.add(s)
		return
	}
	if t.rest == nil {
		t.rest = new(laterNames)
	}
	l := t.rest
	l.setOf(s).add(s)
	if l.recent = append(l.recent, s); len(l.recent) == nameBatch {
		l.weakenRecent()
	}
}

func (t *nameSet) find(s *String) *String {
	if len(t.places) == 0 {
		return nil
	}
	mask := uint32(len(t.places) - 1)
	for i := s.hash & mask; t.places[i] != nil; i = (i + 1) & mask {
		name := t.places[i]
		if name == weakened && t.weak[i].hash == s.hash {
			name = t.weak[i].name.Value()
		}
		if name != nil && name.hash == s.hash && name.wide == s.wide && name.raw() == s.raw() {
			return name
		}
	}
	return nil
}

func (t *nameSet) add(s *String) {
	if 2*t.used >= len(t.places) {
		t.rebuild()
	}
	t.insert(s, s.hash)
}

func (t *nameSet) insert(s *String, hash uint32) uint32 {
	mask := uint32(len(t.places) - 1)
	i := hash & mask
	for t.places[i] != nil {
		i = (i + 1) & mask
	}
	t.places[i] = s
	t.used++
	return i
}

// rebuild drops collected names and makes room for as many again.
func (t *nameSet) rebuild() {
	old, live := *t, t.used
	for i, w := range old.weak {
		if old.places[i] == weakened && w.name.Value() == nil {
			old.places[i] = nil
			live--
		}
	}
	size := 8
	for size < 3*live {
		size *= 2
	}
	if *t = (nameSet{places: make([]*String, size)}); old.weak != nil {
		t.weak = make([]weakName, size)
	}
	for i, s := range old.places {
		if s == weakened {
			t.weak[t.insert(s, old.weak[i].hash)] = old.weak[i]
		} else if s != nil {
			t.insert(s, s.hash)
		}
	}
	if len(old.places) <= len(inlineStorage{}.names) {
		clear(old.places) // it lives as long as the realm
	}
}

func (t *nameSet) weaken(i int) {
	if t.weak == nil {
		t.weak = make([]weakName, len(t.places))
	}
	s := t.places[i]
	t.places[i], t.weak[i] = weakened, weakName{s.hash, weak.Make(s)}
}

// weakenRecent goes from the latest name back. Go keeps the weak pointers into
// a page in a list by address, so in any other order each costs ten times more.
func (l *laterNames) weakenRecent() {
	for _, s := range slices.Backward(l.recent) {
		t := l.setOf(s)
		mask := uint32(len(t.places) - 1)
		i := s.hash & mask
		for t.places[i] != s {
			i = (i + 1) & mask
		}
		t.weaken(int(i))
	}
	l.recent = nil
}

// sweep lets go of the names that a census did not reach. They stay findable,
// since Go code may still hold them.
func (t *nameTable) sweep(mark uint8) {
	if t.rest != nil {
		t.rest.weakenRecent()
	}
	maps.DeleteFunc(t.ofFrozen, func(_ *String, known rememberedName) bool { return known.mark != mark })
	for i, s := range t.first.places {
		if s != nil && s != weakened && s.mark != mark && !s.static {
			t.first.weaken(i)
		}
	}
}

// findName looks up a flat string, which is wide only if it has to be.
func (r *Realm) findName(s *String) *String {
	if s.hash == 0 {
		s.hash = hashText(s.raw())
	}
	if name := r.names.find(s); name != nil {
		return name
	}
	if r.names.frozen != nil {
		if name := r.names.frozen.find(s); name != nil {
			return name
		}
	}
	return staticNames.find(s)
}

func (r *Realm) addName(s *String, hash uint32) *String {
	r.RecordAlloc(3 * nameEntrySize)
	s.key, s.hash = s, hash
	r.names.add(s)
	return s
}

// internASCII returns the name for text, which is no array index.
func (r *Realm) internASCII(text string) *String {
	var probe String
	probe.setASCII(text)
	if name := r.findName(&probe); name != nil {
		return name
	}
	return r.addName(r.CopyASCII(probe.bytes()), probe.hash)
}

func (r *Realm) intern(s *String) *String {
	r.RecordSteps(s.Flat().size() / BytesPerStep)
	if s.wide && isASCII(s.units()) {
		if s = r.narrow(s.units()); s.static {
			return s
		}
	}
	if name := r.findName(s); name != nil {
		return name
	}
	// The name gets a header of its own: s may be one that its maker reuses.
	name := &String{data: s.data, n: s.n, wide: s.wide}
	switch {
	case s.form == formSlice || r.Isolated: // whose names outlive the host's data
		name.allocate(s.n, s.wide)
		name.place(s, 0)
	case s.form == formOriginal && !s.frozen:
		name = s
	}
	r.RecordAlloc(stringSize + name.size())
	return r.addName(name, s.hash)
}

// internFrozen is intern for a string that realms share. It takes steps only once, as a string
// of the realm's own does, or they would depend on which realm ran the code first.
func (r *Realm) internFrozen(s *String) *String {
	if s.size() < BytesPerStep {
		return r.intern(s)
	}
	t := &r.names
	if known, ok := t.ofFrozen[s]; ok {
		return known.name
	}
	if t.ofFrozen == nil {
		t.ofFrozen = map[*String]rememberedName{}
	}
	name := r.intern(s)
	t.ofFrozen[s] = rememberedName{name: name}
	return name
}

// keepNameOf counts the name of the frozen string s, if t remembers one.
func (t *nameTable) keepNameOf(c *Census, s *String) {
	if known, ok := t.ofFrozen[s]; ok {
		t.ofFrozen[s] = rememberedName{known.name, c.mark}
		c.String(known.name)
	}
}
