package bridge

import "github.com/pith/pith/internal/lib/datatype"

// Shown returns the type of what script sees when it reads a t, and whether it may
// see null instead. It is for the checker: unlike with Deref, the result need not
// describe any memory that t leads to.
func (t *Type) Shown() (target *Type, nullable bool) { return t.Deref() }

// Described returns what script sees of a t, which is no pointer, if the Go type
// says too little, as with a protobuf message. It is nil for other types.
func (t *Type) Described() *datatype.Type { return nil }
