// Package datatype describes data of which the Go type says too little: what a
// JSON Schema or a protobuf descriptor promises. The checker of rules reads it.
package datatype

// Kinds is a set of sorts of value, as script sees them.
type Kinds uint16

// The kinds.
const (
	Null Kinds = 1 << iota
	Boolean
	Number
	BigInt
	String
	List
	Object
	Date
	Bytes

	Any = Bytes<<1 - 1
)

// Type covers every value that may lie in one place. Types may refer to each
// other in cycles, and never change once they are made.
type Type struct {
	Kinds Kinds
	// Name is the full name of a protobuf message.
	Name string
	// Integer says that a number is whole, and Duration that it counts milliseconds.
	Integer, Duration bool
	// Enum, unless it is empty, has every value but null: strings, float64s and bools.
	Enum []any
	// Elem is the type of a list's elements, or nil if they may be anything.
	Elem *Type
	// Fields are the properties that an object is known to have.
	Fields []Field
	// Other is the type of an object's other properties, or nil if it has none.
	Other *Type
}

// Field is a property of an object.
type Field struct {
	// Alias, if set, is a second spelling of Name.
	Name, Alias string
	// Optional says that it may be absent, and so undefined.
	Optional bool
	// ReadOnly says that it is worked out from others.
	ReadOnly bool
	Type     *Type
}

// Unknown covers every value.
var Unknown = func() *Type {
	t := &Type{Kinds: Any}
	t.Other = t
	return t
}()

// Field returns the field that has the name or the alias, or nil.
func (t *Type) Field(name string) *Field {
	for i := range t.Fields {
		if f := &t.Fields[i]; f.Name == name || f.Alias == name && name != "" {
			return f
		}
	}
	return nil
}
