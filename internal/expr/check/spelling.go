package check

import (
	"strings"

	"github.com/pith/pith/internal/bridge"
)

// spelling names t much as TypeScript would.
func (t typ) spelling() string { return t.spellingTo(3) }

// spellingTo goes only so deep, since a type may hold itself.
func (t typ) spellingTo(depth int) string {
	const longestEnum = 8
	if t.kinds == bridge.AllKinds || t.kinds == 0 || depth == 0 {
		return "any"
	}
	if t.signature != nil { // a nil func is the host's mistake
		t = t.without(nullish)
	}
	if t.may(kindNumber) {
		t = t.without(kindBigInt) // a Go integer is one only where it is large
	}
	for _, k := range kindSpellings {
		if t.kinds == k.kind && len(t.enum()) == 0 {
			return k.name
		}
	}
	names := make([]string, 0, 4)
	if values := t.enum(); len(values) > 0 && len(values) <= longestEnum {
		for _, v := range values {
			names = append(names, spell(v))
		}
		t = t.without(^nullish)
	}
	if t.may(kindObject) {
		names = append(names, t.objectSpelling(depth))
	}
	for _, k := range kindSpellings {
		if t.may(k.kind) {
			names = append(names, k.name)
		}
	}
	return strings.Join(names, " | ")
}

var kindSpellings = [...]struct {
	kind kinds
	name string
}{
	{kindString, "string"}, {kindNumber, "number"}, {kindBigInt, "bigint"}, {kindBoolean, "boolean"}, {kindSymbol, "symbol"},
	{kindNull, "null"}, {kindUndefined, "undefined"},
}

func (t typ) objectSpelling(depth int) string {
	switch {
	case t.signature != nil:
		return signatureSpelling(t.signature, depth)
	case t.form == formGlobal && t.builtIn.callable:
		return "function"
	case t.form == formFunction && t.builtIn != nil:
		return "(...) => " + t.builtIn.result.spellingTo(depth-1)
	case t.sort == sortFunction:
		return "function"
	case t.form == formInstance:
		return t.builtIn.name
	case t.sort == sortList:
		elem := t.without(^kindObject).element().spellingTo(depth - 1)
		if strings.Contains(elem, " ") {
			elem = "(" + elem + ")"
		}
		return elem + "[]"
	case t.sort == sortBytes:
		return "Uint8Array"
	case t.form == formGo && t.sort == sortTable:
		return "Record<string, " + fromGo(t.goType.Elem).spellingTo(depth-1) + ">"
	case t.form == formGo && t.goType.Go.Name() != "":
		return t.goType.Go.Name()
	case t.form == formData && len(t.data.Fields) == 0 && t.data.Other != nil:
		return "Record<string, " + fromData(t.data.Other).spellingTo(depth-1) + ">"
	}
	return "object"
}

func signatureSpelling(s *bridge.Signature, depth int) string {
	var params []string
	for _, param := range s.Params {
		params = append(params, fromGo(param).spellingTo(depth-1))
	}
	if s.IsRaw() {
		params = []string{"..."}
	} else if s.Variadic {
		params[len(params)-1] = "..." + params[len(params)-1]
	}
	result := "void"
	if len(s.Results) == 1 {
		result = fromGo(s.Results[0]).spellingTo(depth - 1)
	} else if len(s.Results) > 1 {
		result = "any[]"
	}
	return "(" + strings.Join(params, ", ") + ") => " + result
}
