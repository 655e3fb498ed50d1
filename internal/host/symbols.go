package host

import (
	"weak"

	"github.com/pith/pith/internal/lib/weakmap"
	"github.com/pith/pith/internal/vm"
)

// standIns finds this realm's stand-in for a symbol of another. Realms cannot share
// a symbol, because each writes to those that it holds. A stand-in keeps its origin
// alive, and nothing but script and the program keeps the stand-in.
type standIns = weakmap.Map[weak.Pointer[vm.Symbol], vm.Symbol]

func (h *Host) adoptSymbol(x Handle) *vm.Symbol {
	r, s := h.Realm, x.Raw.Symbol()
	if s.IsWellKnown() {
		return s
	}
	description := s.Description()
	if description != nil {
		description = r.Adopt(description)
	}
	if s.IsRegistered() {
		return r.SymbolFor(description)
	}
	if h.symbols == nil {
		h.symbols = new(standIns)
	}
	origin := weak.Make(s)
	standIn := h.symbols.Get(origin)
	if standIn == nil {
		standIn = r.NewSymbol(description)
		standIn.Origin = x
		h.symbols.Put(origin, standIn)
	}
	return standIn
}
