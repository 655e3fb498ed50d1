package bridge

import (
	"cmp"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"unicode"

	"github.com/pith/pith/internal/host"
)

// Field is a field of a struct, or one that it promotes.
type Field struct {
	// Name is what script calls it.
	Name     string
	Type     *Type
	ReadOnly bool

	index  int
	route  route
	order  []int // the indices from the outer struct, as reflect gives them
	tagged bool
	// embedded marks an embedded struct, which enumerates by its fields instead.
	embedded, omitEmpty, omitZero bool
	// inline and collects are tag options: to promote a named field's own fields,
	// and to keep in a map the names that are no field.
	inline, collects bool
	// shadows is the promoted field whose name this embedded struct has. Script reads
	// the struct, as Go does, and JSON has that field, which is shadowed.
	shadows  *Field
	shadowed bool
	// scalar is the kind of a bool or a number that the decoder may store as it is.
	scalar reflect.Kind
}

// route leads from a struct to one of its fields.
type route struct {
	hops   []hop // through embedded pointers
	offset uintptr
}

type hop struct {
	offset uintptr
	target reflect.Type
}

func (rt route) to(f reflect.StructField) route { return route{rt.hops, rt.offset + f.Offset} }

// through continues a route that ends at a pointer.
func (rt route) through(target reflect.Type) route {
	return route{hops: append(slices.Clip(rt.hops), hop{rt.offset, target})}
}

// from returns the route's end in the struct at p, or nil if an embedded pointer is.
func (rt *route) from(p address) address {
	for _, h := range rt.hops {
		if p = *at[address](offset(p, h.offset)); p == nil {
			return nil
		}
	}
	return offset(p, rt.offset)
}

// lacking returns the bytes that build would allocate.
func (rt *route) lacking(p address) (bytes int64) {
	for _, h := range rt.hops {
		if p != nil {
			p = *at[address](offset(p, h.offset))
		}
		if p == nil {
			bytes += int64(h.target.Size())
		}
	}
	return bytes
}

// build is from for a write: it allocates what embedded pointers lack.
func (rt *route) build(p address) address {
	for _, h := range rt.hops {
		link := at[address](offset(p, h.offset))
		if *link == nil {
			*link = reflect.New(h.target).UnsafePointer()
		}
		p = *link
	}
	return offset(p, rt.offset)
}

// Method is a method of a type or of the pointer to it.
type Method struct {
	// Name is its Go name.
	Name string

	owner *Type
	index int
	fn    reflect.Value // takes the pointer as its first argument
	// origin leads to the embedded value that has the method, if it is promoted.
	origin route
	// declarer is the type of that value, or else the owner.
	declarer reflect.Type
	// ofValue says that the method gets a copy of its receiver.
	ofValue bool
	// mode is accessReadOnly if a tag protects the embedded value that has it.
	mode access
}

// Signature returns the method's signature, which leaves out the receiver.
func (m *Method) Signature() *Signature {
	return TypeOf(m.fn.Type(), m.owner.dialect).Signature().ofMethod()
}

// Allowed reports whether the option WithMethods, which may be nil, lets script see m.
func (m *Method) Allowed(allow func(reflect.Type, string) bool) bool {
	receiver := m.owner.Go
	if receiver.Kind() == reflect.Struct {
		receiver = reflect.PointerTo(receiver)
	}
	return allow == nil || allow(receiver, m.Name)
}

type members struct {
	fields       []*Field
	methods      []*Method
	fieldByName  map[string]*Field
	methodByName map[string]*Method
	// hidden says that a struct has state which its fields do not show.
	hidden bool
	// guarded says that a tag which encoding/json does not read renames, hides or protects a field.
	guarded bool
	// inlinedMap, if set, has the names that are no field.
	inlinedMap *Field
}

// isOpen reports whether a struct may take a property that is not the field of its name.
func (m *members) isOpen() bool {
	return m.inlinedMap != nil || slices.ContainsFunc(m.fields, func(f *Field) bool { return f.shadowed })
}

func (t *Type) members() *members {
	t.membersOnce.Do(func() {
		t.memberTable = &members{fieldByName: map[string]*Field{}, methodByName: map[string]*Method{}}
		if t.base == KindStruct {
			t.memberTable.addFields(t)
		}
		if t.isWrapped() && t.Kind != KindTime && t.Kind != KindFunc {
			t.memberTable.addMethods(t)
		}
	})
	return t.memberTable
}

// Field returns the field of a struct that script reaches by name, or nil.
func (t *Type) Field(name string) *Field { return t.members().fieldByName[name] }

// Method returns the method that script reaches by name, or nil. A field, a
// map's entry and a built-in method of an Array or a Map come first.
func (t *Type) Method(name string) *Method {
	if t.Kind == KindDynamic {
		return nil
	}
	return t.members().methodByName[name]
}

// Names returns, sorted, every name that a field or an allowed method answers to.
func (t *Type) Names(allow func(reflect.Type, string) bool) []string {
	var names []string
	for name := range t.members().fieldByName {
		names = append(names, name)
	}
	for name := range t.members().methodByName {
		if m := t.Method(name); m != nil && m.Allowed(allow) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// embedding is a struct whose fields the outer one promotes.
type embedding struct {
	t        reflect.Type
	route    route
	order    []int
	readOnly bool
	parent   *embedding
	// hidden says that a pith tag hides its methods. Another tag is meant for
	// an encoding, and says nothing of those.
	hidden bool
}

func (e *embedding) isWithin(t reflect.Type) bool {
	return e != nil && (e.t == t || e.parent.isWithin(t))
}

// isAdapted reports whether e lies in an embedded value that script sees only
// through an adapter.
func (e *embedding) isAdapted(dialect host.Dialect) bool {
	return e.parent != nil && (adapterFor(e.t, dialect.Adapted) != nil || e.parent.isAdapted(dialect))
}

// addFields promotes as Go does, but by script names: the shallowest field has
// the name, and of several at one depth only a single tagged one. As in
// encoding/json, an embedded struct is no rival of a field.
func (m *members) addFields(t *Type) {
	taken, takenByField := map[string]bool{}, map[string]bool{}
	for level := []*embedding{{t: t.Go}}; len(level) > 0; {
		var next []*embedding
		rivals := map[string][]*Field{}
		for n, e := range level {
			// As in encoding/json, a struct that is embedded twice hides its own fields, and promotes once.
			repeated := slices.ContainsFunc(level[:n], func(other *embedding) bool { return other.t == e.t })
			for i := range e.t.NumField() {
				f, inner := m.describeField(t.dialect, e, e.t.Field(i))
				if f != nil {
					rivals[f.Name] = append(rivals[f.Name], f)
				}
				if inner != nil && !repeated && !e.isWithin(inner.t) {
					next = append(next, inner)
				}
			}
		}
		for name, all := range rivals {
			m.hidden = m.hidden || taken[name] || len(all) > 1
			fields := slices.DeleteFunc(slices.Clone(all), func(f *Field) bool { return f.embedded })
			switch f, holder := dominant(fields), m.fieldByName[name]; {
			case len(fields) == 0:
				if len(all) == 1 && !taken[name] {
					m.fields, m.fieldByName[name] = append(m.fields, all[0]), all[0]
				}
			case f == nil || takenByField[name]:
			case holder != nil:
				m.fields, holder.shadows, f.shadowed = append(m.fields, f), f, true
			default:
				m.fields, m.fieldByName[name] = append(m.fields, f), f
			}
			taken[name], takenByField[name] = true, takenByField[name] || len(fields) > 0
		}
		level = next
	}
	slices.SortFunc(m.fields, func(a, b *Field) int { return slices.Compare(a.order, b.order) })
	for i, f := range m.fields {
		f.index, f.scalar = i, f.scalarKind()
	}
	byDepth := slices.Clone(m.fields)
	slices.SortStableFunc(byDepth, func(a, b *Field) int { return cmp.Compare(len(a.order), len(b.order)) })
	for _, f := range byDepth {
		if alias := lowerCamel(f.Name); !f.tagged && !f.shadowed && m.fieldByName[alias] == nil {
			m.fieldByName[alias] = f
		}
		if f.collects && m.inlinedMap == nil {
			m.inlinedMap = f
		} else if f.collects {
			f.embedded = false
		}
	}
}

// dominant returns the one of the fields of one name and depth that has the name, or nil.
func dominant(fields []*Field) *Field {
	if len(fields) > 1 {
		fields = slices.DeleteFunc(slices.Clone(fields), func(f *Field) bool { return !f.tagged })
	}
	if len(fields) != 1 {
		return nil
	}
	return fields[0]
}

// describeField returns the field that script sees, the struct to promote from, or both.
func (m *members) describeField(dialect host.Dialect, e *embedding, sf reflect.StructField) (*Field, *embedding) {
	f := &Field{Name: sf.Name, route: e.route.to(sf), order: append(slices.Clip(e.order), sf.Index[0]), ReadOnly: e.readOnly}
	spelling, visible := f.readTags(sf.Tag, dialect.FieldTag, "pith")
	m.guarded = m.guarded || f.ReadOnly || sf.Tag.Get("pith") != "" || !visible && sf.Tag.Get("json") != "-"
	target := sf.Type
	if target.Kind() == reflect.Pointer {
		target = target.Elem()
	}
	if !visible || sf.Anonymous && isSync(target) {
		m.hidden = true
		return nil, nil
	}
	var inner *embedding
	if (sf.Anonymous && !f.tagged || f.inline && sf.IsExported()) && baseKind(target) == KindStruct && adapterFor(target, dialect.Adapted) == nil {
		f.embedded, inner = true, &embedding{t: target, route: f.route, order: f.order, readOnly: f.ReadOnly, parent: e}
		if target != sf.Type {
			inner.route = f.route.through(target)
		}
	}
	// As in encoding/json, a tag names an embedded struct although its type is not exported.
	if !sf.IsExported() && (!sf.Anonymous || !f.tagged || baseKind(target) != KindStruct) {
		m.hidden = m.hidden || inner == nil
		return nil, inner
	}
	f.ReadOnly = f.ReadOnly || isSync(target) // overwriting a held lock is as fatal as unlocking it
	if spelling == spellDigits && target.Kind() == reflect.Pointer {
		spelling = spellNatural // as in encoding/json
	}
	f.Type = typeFor(typeKey{sf.Type, dialect, spelling})
	f.collects = f.collects && f.Type.Kind == KindMap && sf.Type.Key().Kind() == reflect.String
	f.embedded = f.embedded || f.collects
	return f, inner
}

// readTags applies the tags of the given keys, in rising order of rank.
func (f *Field) readTags(tags reflect.StructTag, keys ...string) (s spelling, visible bool) {
	visible = true
	for _, key := range keys {
		tag := tags.Get(key)
		name, options, _ := strings.Cut(tag, ",")
		if tag == "-" {
			visible = false
		} else if name != "" {
			f.Name, f.tagged, visible = name, true, true
			f.inline, f.collects = false, false
		}
		for option := range strings.SplitSeq(options, ",") {
			switch option {
			case "readonly":
				f.ReadOnly = true
			case "inline": // which encoding/json ignores
				f.inline, f.collects = key != "json", key != "json"
			case "squash":
				f.inline = key != "json"
			case "remain":
				f.collects = key != "json"
			case "omitempty":
				f.omitEmpty = true
			case "omitzero":
				f.omitZero = true
			case "bigint":
				s = spellBigInt
			case "string":
				s = spellDigits
			case "base64":
				s = spellBase64
			}
		}
	}
	return s, visible
}

func isSync(t reflect.Type) bool { return t.PkgPath() == "sync" || t.PkgPath() == "sync/atomic" }

// lowerCamel lowers a name's first word: UserID is userID, URLPath urlPath and IDs ids.
func lowerCamel(name string) string {
	letters := []rune(name)
	n := 0
	for n < len(letters) && unicode.IsUpper(letters[n]) {
		n++
	}
	if n > 1 && n < len(letters) && unicode.IsLower(letters[n]) {
		if plural := letters[n] == 's' && (n+1 == len(letters) || !unicode.IsLower(letters[n+1])); !plural {
			n-- // the last capital starts the next word
		}
	}
	return strings.ToLower(string(letters[:n])) + string(letters[n:])
}

func (m *members) addMethods(t *Type) {
	pointer := reflect.PointerTo(t.Go)
	for i := range pointer.NumMethod() {
		method := pointer.Method(i)
		declarer, _ := originOf(&embedding{t: t.Go}, method.Name)
		if isSync(declarer.t) {
			continue
		}
		_, ofValue := t.Go.MethodByName(method.Name)
		found := &Method{Name: method.Name, owner: t, index: len(m.methods), fn: method.Func, origin: declarer.route, declarer: declarer.t, ofValue: ofValue}
		found.mode = modeOf(declarer.readOnly)
		m.methods = append(m.methods, found)
		if method.Name == "ToPrimitive" && t.conversion == convertPrimitive {
			continue // script reaches it as Symbol.toPrimitive
		}
		if declarer.hidden || declarer.isAdapted(t.dialect) {
			continue
		}
		m.methodByName[method.Name] = found
		if alias := lowerCamel(method.Name); m.methodByName[alias] == nil {
			m.methodByName[alias] = found
		}
	}
}

// originOf finds the value that declares a method of e, and how deep it is
// embedded. An interface on the way counts as a pointer: its first
// word is nil when it is.
func originOf(e *embedding, name string) (declarer *embedding, depth int) {
	if declarer = e; e.t.Kind() != reflect.Struct {
		return declarer, 0
	}
	for i := range e.t.NumField() {
		sf := e.t.Field(i)
		if !sf.Anonymous {
			continue
		}
		inner := &embedding{t: sf.Type, route: e.route.to(sf), parent: e, hidden: e.hidden || sf.Tag.Get("pith") == "-"}
		var tags Field
		tags.readTags(sf.Tag, "json", "pith")
		inner.readOnly = e.readOnly || tags.ReadOnly
		methods := sf.Type
		switch sf.Type.Kind() {
		case reflect.Pointer:
			inner.t = sf.Type.Elem()
			fallthrough
		case reflect.Interface:
			inner.route = inner.route.through(inner.t)
		default:
			methods = reflect.PointerTo(sf.Type)
		}
		if _, has := methods.MethodByName(name); !has || e.isWithin(inner.t) || declares(e.t, name) {
			continue
		}
		if found, n := originOf(inner, name); depth == 0 || n+1 < depth {
			declarer, depth = found, n+1
		}
	}
	return declarer, depth
}

// declares tells a method of t's own from a promoted one, which reflect does
// not: the compiler writes the code of the latter.
func declares(t reflect.Type, name string) bool {
	method, ok := t.MethodByName(name)
	if !ok {
		if method, ok = reflect.PointerTo(t).MethodByName(name); !ok {
			return false
		}
	}
	f := runtime.FuncForPC(method.Func.Pointer())
	if f == nil {
		return false
	}
	// The generated code may start with the body of sync's method, inlined.
	file, _ := f.FileLine(f.Entry())
	return file != "<autogenerated>" && !strings.HasPrefix(f.Name(), "sync.") && !strings.HasPrefix(f.Name(), "sync/atomic.")
}

// NewReceiver returns a pointer to a zero t on which to call the method of the
// given Go name: the embedded pointers that lead to it are not nil. It returns nil
// if there is no such method, or an embedded interface has it.
func (t *Type) NewReceiver(method string) any {
	for _, m := range t.members().methods {
		if m.Name == method && !slices.ContainsFunc(m.origin.hops, func(h hop) bool { return h.target.Kind() == reflect.Interface }) {
			p := t.new()
			m.origin.build(p)
			return t.pointer(p)
		}
	}
	return nil
}
