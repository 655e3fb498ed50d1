package vm

import (
	"math"
	"strconv"
	"strings"

	"github.com/pith/pith/internal/lib/wtf8"
)

// Key is a property key: an array index, an interned string that is not one,
// or a symbol. Keys of one realm compare with ==.
type Key struct {
	name  *String // nil for an index
	index uint32
}

// MaxIndex is the greatest array index.
const MaxIndex = math.MaxUint32 - 1

// Keys that many operations need.
var (
	KeyCause       = StaticKey("cause")
	KeyConstructor = StaticKey("constructor")
	KeyDone        = StaticKey("done")
	KeyLength      = StaticKey("length")
	KeyMessage     = StaticKey("message")
	KeyName        = StaticKey("name")
	KeyNext        = StaticKey("next")
	KeyPrototype   = StaticKey("prototype")
	KeyReturn      = StaticKey("return")
	KeyStack       = StaticKey("stack")
	KeyThen        = StaticKey("then")
	KeyThrow       = StaticKey("throw")
	KeyToString    = StaticKey("toString")
	KeyValue       = StaticKey("value")
	KeyValueOf     = StaticKey("valueOf")
)

// IndexKey returns the key for the array index i <= MaxIndex.
func IndexKey(i uint32) Key { return Key{index: i} }

// IntKey returns the key for any integer.
func (r *Realm) IntKey(i int64) Key {
	if uint64(i) <= MaxIndex {
		return Key{index: uint32(i)}
	}
	r.RecordSteps(32) // interning a new name costs many turns of a loop
	return r.TextKey(strconv.FormatInt(i, 10))
}

// StringKey returns the key for s.
func (r *Realm) StringKey(s *String) Key {
	if s.key != nil && (!s.static || s.n != 1) {
		return Key{name: s.key}
	}
	return r.stringKey(s)
}

func (r *Realm) stringKey(s *String) Key {
	if s.n > 0 && s.n <= 10 && s.At(0)-'0' <= 9 {
		if i, ok := parseIndex(s.String()); ok {
			return Key{index: i}
		}
	}
	if s.key == nil {
		if s.frozen {
			return Key{name: r.internFrozen(s)}
		}
		s.key = r.intern(s)
	}
	return Key{name: s.key}
}

// TextKey returns the key for Go text, without allocating if it is a known
// ASCII name. It does not keep text.
func (r *Realm) TextKey(text string) Key {
	if i, ok := parseIndex(text); ok {
		return Key{index: i}
	}
	if !wtf8.IsASCII(text) {
		return r.StringKey(r.NewString(strings.Clone(text)))
	}
	return Key{name: r.internASCII(text)}
}

func parseIndex(text string) (uint32, bool) {
	if len(text) == 0 || len(text) > 10 || text[0] == '0' && len(text) > 1 {
		return 0, false
	}
	var n uint64
	for i := range len(text) {
		digit := text[i] - '0'
		if digit > 9 {
			return 0, false
		}
		n = n*10 + uint64(digit)
	}
	return uint32(n), n <= MaxIndex
}

// IsIndex reports whether k is an array index.
func (k Key) IsIndex() bool { return k.name == nil }

// Index returns the array index that k is, if IsIndex.
func (k Key) Index() uint32 { return k.index }

// IsSymbol reports whether k is a symbol.
func (k Key) IsSymbol() bool { return k.name != nil && k.name.form == formSymbol }

// Name returns k's string, or nil if k is an index or a symbol.
func (k Key) Name() *String {
	if k.IsSymbol() {
		return nil
	}
	return k.name
}

// String returns k as Go text; a symbol gives "Symbol(description)".
func (k Key) String() string {
	switch {
	case k.IsIndex():
		return strconv.FormatUint(uint64(k.index), 10)
	case k.IsSymbol():
		return k.name.symbol().String()
	}
	return k.name.String()
}

// Quote returns k for an error message: quoted if a string, and not too long.
func (k Key) Quote() string {
	switch {
	case k.IsIndex():
		return k.String()
	case k.IsSymbol():
		return Describe(k.name.symbol().Value())
	}
	return Describe(k.name.Value())
}

// KeyValue returns k as a string or a symbol.
func (r *Realm) KeyValue(k Key) Value {
	switch {
	case k.IsIndex():
		return r.intString(int64(k.index)).Value()
	case k.IsSymbol():
		return k.name.symbol().Value()
	}
	return k.name.Value()
}
