package check

import (
	"github.com/pith/pith/internal/lib/datatype"
)

// This file reads the types that a schema or a descriptor gives.

var dataKinds = [...]struct {
	data datatype.Kinds
	kind kinds
}{
	{datatype.Null, kindNull}, {datatype.Boolean, kindBoolean}, {datatype.Number, kindNumber}, {datatype.BigInt, kindBigInt},
	{datatype.String, kindString}, {dataObjects, kindObject},
}

const (
	dataObjects = datatype.List | datatype.Object | datatype.Date | datatype.Bytes
	jsonKinds   = datatype.Null | datatype.Boolean | datatype.Number | datatype.String | datatype.List | datatype.Object
)

// fromData returns the type of the values that d describes. A nil d describes all.
func fromData(d *datatype.Type) typ {
	if d == nil || d.Kinds == 0 {
		return unknown
	}
	described := d.Kinds
	if described&jsonKinds == jsonKinds {
		// People leave out "type" beside "properties" and "items", and mean it all the same.
		switch {
		case len(d.Fields) > 0:
			described = datatype.Object
		case d.Elem != nil && d.Elem != d && (d.Elem.Kinds&jsonKinds != jsonKinds || len(d.Elem.Fields) > 0):
			described = datatype.List
		default:
			return unknown
		}
	}
	t := typ{data: d, traits: traitUnverified}
	for _, k := range dataKinds {
		if described&k.data != 0 {
			t.kinds |= k.kind
		}
	}
	switch {
	case d.Duration:
		t.traits |= traitDuration
	case d.Integer:
		t.traits |= traitInteger
	}
	switch described & dataObjects {
	case datatype.List:
		t.form, t.sort = formData, sortList
	case datatype.Object:
		t.form, t.sort = formData, sortTable
	case datatype.Date:
		t.form, t.sort, t.builtIn = formInstance, sortDate, standard().classes["Date"]
	case datatype.Bytes:
		t.sort, t.traits = sortBytes, t.traits|traitWhole
	}
	return t
}

func fromField(f *datatype.Field) typ {
	if f.Optional {
		if t := fromData(f.Type); t.quiet == 0 {
			return t.with(kindUndefined)
		}
	}
	return fromData(f.Type)
}

func fieldNames(d *datatype.Type) (names []string) {
	for _, f := range d.Fields {
		if names = append(names, f.Name); f.Alias != "" {
			names = append(names, f.Alias)
		}
	}
	return names
}

// enum returns every value of t but null, or nil.
func (t typ) enum() []any {
	if t.data == nil {
		return nil
	}
	return t.data.Enum
}

// typeNames describes the result of typeof.
var typeNames = &datatype.Type{
	Kinds: datatype.String,
	Enum:  []any{"string", "number", "boolean", "object", "undefined", "function", "bigint", "symbol"},
}

// dataMember is objectMember for a list or an object that data describes.
func dataMember(t typ, name string) (member typ, spelling string, found bool) {
	if t.sort == sortList {
		member, found = standard().classes["Array"].members[name]
		return member, "", found
	}
	inherited, inherits := standard().classes["Object"].members[name]
	switch f := t.data.Field(name); {
	case f != nil:
		member, spelling = fromField(f), f.Name
	case inherits && t.data.Other == nil:
		return inherited, "", true
	case inherits:
		return unknown, "", true
	case t.data.Other != nil:
		member, spelling = fromData(t.data.Other).orMissing(), name
	default:
		return member, "", false
	}
	return member.verifiedAs(t), spelling, true
}

// verifiedAs returns t, a part of whole, as trustworthy as that is.
func (t typ) verifiedAs(whole typ) typ {
	t.traits &^= traitUnverified &^ whole.traits
	return t
}
