package vm

import "sync/atomic"

// Symbol is a symbol, or a private name.
type Symbol struct {
	name        String       // stands for the symbol in keys and shapes
	description *String      // nil if it has none
	weak        *weakEntries // what weak tables have stored under it
	private     bool
	registered  bool
	// Origin is what the host makes this symbol stand in for, if anything.
	Origin any
}

var (
	symbolCount      atomic.Uint32
	wellKnownSymbols = map[string]*Symbol{}
)

// The well-known symbols.
var (
	SymbolAsyncDispose       = wellKnown("asyncDispose")
	SymbolAsyncIterator      = wellKnown("asyncIterator")
	SymbolDispose            = wellKnown("dispose")
	SymbolHasInstance        = wellKnown("hasInstance")
	SymbolIsConcatSpreadable = wellKnown("isConcatSpreadable")
	SymbolIterator           = wellKnown("iterator")
	SymbolMatch              = wellKnown("match")
	SymbolMatchAll           = wellKnown("matchAll")
	SymbolReplace            = wellKnown("replace")
	SymbolSearch             = wellKnown("search")
	SymbolSpecies            = wellKnown("species")
	SymbolSplit              = wellKnown("split")
	SymbolToPrimitive        = wellKnown("toPrimitive")
	SymbolToStringTag        = wellKnown("toStringTag")
	SymbolUnscopables        = wellKnown("unscopables")
)

func wellKnown(name string) *Symbol {
	s := newSymbol(StaticString("Symbol." + name))
	s.name.static = true
	wellKnownSymbols[name] = s
	return s
}

func newSymbol(description *String) *Symbol {
	const golden = 0x9E3779B1 // spreads consecutive counts over a table
	return &Symbol{name: String{form: formSymbol, hash: symbolCount.Add(1) * golden}, description: description}
}

// NewSymbol returns a new symbol; description may be nil.
func (r *Realm) NewSymbol(description *String) *Symbol {
	r.RecordAlloc(stringSize + 32)
	if description != nil {
		description.Share()
	}
	return newSymbol(description)
}

// NewPrivateName returns a name that no reflection or proxy sees.
func (r *Realm) NewPrivateName(description *String) *Symbol {
	s := r.NewSymbol(description)
	s.private = true
	return s
}

// symbolRegistry is the symbols of Symbol.for.
type symbolRegistry struct{ symbols map[Key]*Symbol }

var symbolRegistries = NewLocal[symbolRegistry]()

// Trace implements Tracer.
func (reg *symbolRegistry) Trace(c *Census) {
	for _, s := range reg.symbols {
		c.Add(48)
		c.Value(s.Value())
	}
}

// Reset ends an evaluation.
func (reg *symbolRegistry) Reset() { reg.symbols = nil }

// SymbolFor returns the registered symbol for description.
func (r *Realm) SymbolFor(description *String) *Symbol {
	reg, k := symbolRegistries.Of(r), r.StringKey(description)
	s := reg.symbols[k]
	if s == nil {
		if reg.symbols == nil {
			reg.symbols = map[Key]*Symbol{}
		}
		r.RecordAlloc(48)
		s = r.NewSymbol(r.KeyValue(k).str())
		s.registered = true
		reg.symbols[k] = s
	}
	return s
}

// Key returns s as a property key.
func (s *Symbol) Key() Key { return Key{name: &s.name} }

// Description returns s's description, or nil.
func (s *Symbol) Description() *String { return s.description }

// IsRegistered reports whether s came from Symbol.for.
func (s *Symbol) IsRegistered() bool { return s.registered }

// IsWellKnown reports whether s is shared by all realms.
func (s *Symbol) IsWellKnown() bool { return s.name.static && !s.name.frozen }

// String returns "Symbol(description)", or a private name as it is written.
func (s *Symbol) String() string {
	switch {
	case s.description == nil:
		return "Symbol()"
	case s.private:
		return abbreviate(s.description, 200)
	}
	return "Symbol(" + s.description.String() + ")"
}
