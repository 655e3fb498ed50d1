package vm

import "github.com/pith/pith/internal/bytecode"

// NewRegExpLiteral evaluates a regular-expression literal. Package builtins sets
// it when initialised. site belongs to the literal within this realm, starts as
// undefined, and may keep whatever makes the next evaluation quick.
var NewRegExpLiteral func(r *Realm, literal *bytecode.RegExp, site *Value) (*Object, error)
