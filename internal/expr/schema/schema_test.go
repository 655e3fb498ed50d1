package schema_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith/internal/expr/schema"
	"github.com/pith/pith/internal/lib/datatype"
)

// spell writes t much as TypeScript would. ^n is the type n levels further out.
func spell(t *datatype.Type, outer ...*datatype.Type) string {
	if t == nil || t == datatype.Unknown {
		return "any"
	}
	if i := slices.Index(outer, t); i >= 0 {
		return fmt.Sprint("^", len(outer)-i)
	}
	outer = append(outer, t)
	var parts []string
	add := func(kind datatype.Kinds, spelling func() string) {
		if t.Kinds&kind != 0 {
			parts = append(parts, spelling())
		}
	}
	for _, value := range t.Enum {
		parts = append(parts, fmt.Sprintf("%#v", value))
	}
	if len(t.Enum) == 0 {
		add(datatype.Boolean, func() string { return "bool" })
		add(datatype.Number, func() string {
			name := map[bool]string{true: "int", false: "num"}[t.Integer]
			if t.Kinds&datatype.BigInt == 0 {
				return "small " + name
			}
			return name
		})
		add(datatype.String, func() string { return "str" })
	}
	add(datatype.List, func() string { return "[" + spell(t.Elem, outer...) + "]" })
	add(datatype.Object, func() string {
		var fields []string
		for _, f := range t.Fields {
			fields = append(fields, f.Name+map[bool]string{true: "?"}[f.Optional]+": "+spell(f.Type, outer...))
		}
		if t.Other != nil {
			fields = append(fields, "*: "+spell(t.Other, outer...))
		}
		return "{" + strings.Join(fields, ", ") + "}"
	})
	add(datatype.Null, func() string { return "null" })
	return strings.Join(parts, "|")
}

// expand lets the tests write OBJ, STR and INT.
var expand = strings.NewReplacer("OBJ", `"type": "object"`, "STR", `{"type": "string"}`, "INT", `{"type": "integer"}`).Replace

var types = []struct{ schema, want string }{
	{`true`, `any`},
	{`{"title": "x", "x-other": 1}`, `any`},
	{`false`, ``},
	{"\uFEFF" + `{"type": ["number", "null"]}`, `num|null`},
	{`{"type": "integer", "minimum": 0, "exclusiveMaximum": 10}`, `small int`},
	{`{"type": "integer", "minimum": 0, "exclusiveMinimum": true}`, `int`},
	{`{"enum": ["b", "a", null, 10, 2, true]}`, `true|"a"|"b"|2|10|null`},
	{`{"type": "string", "enum": ["a", 1, null]}`, `"a"`},
	{`{"enum": ["a", 9007199254740993]}`, `int|str`},
	{`{"const": null}`, `null`},
	{`{"const": {"a": 1}}`, `{*: any}`},
	{`{"oneOf": [{"const": "a"}, {"const": "b"}, {"type": "boolean"}]}`, `false|true|"a"|"b"`},
	{`{"anyOf": [{"const": "a"}, STR]}`, `str`},
	{`{"allOf": [{"enum": [1, 2, 2.5]}, {"enum": [2.0, 2.5, 3]}, INT]}`, `2`},
	{`{"type": "string", "enum": ["a"], "nullable": true}`, `"a"|null`},
	{`{"allOf": [STR, {"nullable": true}]}`, `str|null`},

	{`{"type": "array", "items": STR}`, `[str]`},
	{`{"type": "array", "items": [STR, INT]}`, `[any]`},
	{`{"type": "array", "items": [STR, INT], "additionalItems": false}`, `[int|str]`},
	{`{"type": "array", "prefixItems": [STR], "items": INT}`, `[int|str]`},
	{`{"type": "array", "prefixItems": [STR, STR], "maxItems": 2}`, `[str]`},
	{`{"type": "array", "allOf": [{"prefixItems": [STR]}], "unevaluatedItems": INT}`, `[any]`},
	{`{"type": "array", "items": {OBJ, "properties": {"a": INT}}, "contains": {"required": ["b"]}}`, `[{a?: int, b?: any}]`},

	{`{OBJ}`, `{*: any}`},
	{`{OBJ, "properties": {}}`, `{*: any}`},
	{`{OBJ, "additionalProperties": false}`, `{}`},
	{`{OBJ, "properties": {"a": STR, "b": true, "c": false}, "required": ["a", "d"]}`, `{a: str, b?: any, d: any}`},
	{`{OBJ, "properties": {"a": STR}, "additionalProperties": true}`, `{a?: str, *: any}`},
	{`{OBJ, "additionalProperties": INT, "required": ["a"]}`, `{a: int, *: int}`},
	{`{OBJ, "properties": {"a": STR}, "patternProperties": {"^x-": INT}}`, `{a?: str, *: any}`},
	{`{OBJ, "patternProperties": {"^x-": INT}, "additionalProperties": false}`, `{*: int}`},
	{`{OBJ, "patternProperties": {".*": INT}}`, `{*: int}`},
	{`{OBJ, "properties": {"a": STR}, "unevaluatedProperties": INT}`, `{a?: str, *: int}`},
	{`{OBJ, "properties": {"a": STR}, "dependencies": {"a": ["b"], "c": {"properties": {"d": INT}}}}`, `{a?: str, b?: any, c?: any, d?: int}`},
	{`{OBJ, "properties": {"type": STR, "properties": INT, "$ref": STR}}`, `{$ref?: str, properties?: int, type?: str}`},
	{`{"properties": {"a": STR}}`, `bool|num|str|[any]|{a?: str}|null`},

	{`{"allOf": [{OBJ, "properties": {"a": STR}}, {"properties": {"b": INT}, "required": ["a"]}]}`, `{a: str, b?: int}`},
	{`{"allOf": [{OBJ, "properties": {"a": STR}, "additionalProperties": false}, {"properties": {"b": INT}}]}`, `{a?: str, b?: int}`},
	{`{"allOf": [{OBJ, "properties": {"a": STR}}, {"additionalProperties": true}]}`, `{a?: str, *: any}`},
	{`{OBJ, "allOf": [{"properties": {"m": {OBJ, "properties": {"a": STR}}}}, {"properties": {"m": {"properties": {"b": INT}}}}]}`, `{m?: {a?: str, b?: int}}`},
	{`{OBJ, "oneOf": [{"properties": {"k": {"const": "a"}, "a": STR}, "required": ["k", "a"]}, {"properties": {"k": {"const": "b"}}, "required": ["k"]}]}`, `{a?: str, k: "a"|"b"}`},
	{`{"anyOf": [{OBJ, "properties": {"a": STR}}, {OBJ}]}`, `{a?: any, *: any}`},
	{`{"anyOf": [{OBJ, "properties": {"a": STR}, "required": ["a"]}, {"type": "null"}]}`, `{a: str}|null`},
	{`{OBJ, "properties": {"a": STR, "b": INT}, "anyOf": [{"required": ["a"]}, {"required": ["b"]}]}`, `{a?: str, b?: int}`},
	{`{OBJ, "properties": {"a": {"type": ["string", "integer"]}}, "if": {"properties": {"k": {"const": 1}}}, "then": {"properties": {"a": STR, "b": INT}}}`, `{a?: int|str, b?: int, k?: any}`},
	{`{"if": STR, "then": {"const": "a"}, "else": {"const": 1}}`, `"a"|1`},
	{`{OBJ, "properties": {"m": {OBJ, "properties": {"a": STR}}}, "if": {"properties": {"m": {"required": ["k"]}}}, "then": {"properties": {"m": {"properties": {"b": INT}}}}}`, `{m?: {a?: str, b?: int, k?: any}}`},
	{`{"type": "string", "not": {"const": "a"}}`, `str`},

	{`{OBJ, "properties": {"next": {"$ref": "#"}}}`, `{next?: {next?: ^1}}`},
	{`{"$ref": "#/$defs/a", "$defs": {"a": {"type": "array", "items": {"anyOf": [STR, {"$ref": "#/$defs/a"}]}}}}`, `[str|[^1]]`},
	{`{"allOf": [{"$ref": "#/$defs/a"}, {"$ref": "#/$defs/b"}], "$defs": {
		"a": {OBJ, "properties": {"a": STR, "n": {"$ref": "#/$defs/a"}}},
		"b": {OBJ, "properties": {"b": INT, "n": {"$ref": "#/$defs/b"}}}}}`, `{a?: str, b?: int, n?: {a?: str, b?: int, n?: ^1}}`},
	{`{"$ref": "#/components/schemas/a~1b%20c", "components": {"schemas": {"a/b c": STR}}}`, `str`},
	{`{"$ref": "#/definitions/a/anyOf/1", "definitions": {"a": {"anyOf": [STR, INT]}}}`, `int`},
	{`{"$id": "https://example.com/a/root.json", "$ref": "b.json#x", "$defs": {"b": {"$id": "b.json", "items": {"$anchor": "x", "type": "string"}}}}`, `str`},
	{`{"$id": "urn:example:a", "$ref": "urn:example:a#/$defs/b", "$defs": {"b": INT}}`, `int`},
	{`{"$ref": "#/$defs/a", "enum": ["x"], "$defs": {"a": STR}}`, `"x"`},
	{`{"$schema": "http://json-schema.org/draft-07/schema#", "$ref": "#a", "enum": ["x"], "definitions": {"a": {"$id": "#a", "type": "string"}}}`, `str`},
	{`{"$ref": "#/$defs/a", "nullable": true, "$defs": {"a": STR}}`, `str|null`},
}

func TestTypes(t *testing.T) {
	for _, c := range types {
		got, err := schema.Parse([]byte(expand(c.schema)))
		if assert.NoError(t, err, c.schema) {
			assert.Equal(t, c.want, spell(got), c.schema)
		}
	}
}

// joined returns n copies of part with commas between, in which @ is the number of the copy and ~ the next.
func joined(n int, part string) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = strings.NewReplacer("@", fmt.Sprint(i), "~", fmt.Sprint(i+1)).Replace(part)
	}
	return strings.Join(parts, ", ")
}

func TestFaultsSayWhere(t *testing.T) {
	for _, c := range []struct{ schema, want string }{
		{``, `nothing but white space`},
		{"{\n\"type\": \"string\",\n}", `^3:1: .*trailing comma`},
		{`[]`, `^#: a schema is an object, true or false, not a list`},
		{`{"properties": {"a/b": {"type": "int"}}}`, `^#/properties/a~1b/type: the string "int" is not a type; .*"integer"`},
		{`{"type": ["string", null]}`, `^#/type/1: null is not a type`},
		{`{"properties": {"a": "string"}}`, `^#/properties/a: .*write {"type": "string"}`},
		{`{"properties": {"a": {"required": true}}}`, `^#/properties/a/required: must be a list of names`},
		{`{"properties": []}`, `^#/properties: must be an object`},
		{`{"anyOf": []}`, `^#/anyOf: must have at least one`},
		{`{"enum": "a"}`, `^#/enum: must be a list`},
		{`{"minimum": "1"}`, `^#/minimum: must be a number`},
		{`{"$ref": 1}`, `^#/\$ref: must be a string`},
		{`{"$defs": {"unused": {"$ref": "https://example.com/a.json"}}}`, `^#/\$defs/unused/\$ref: "https://example.com/a.json" lies outside`},
		{`{"items": {"$ref": "other.json#/a"}}`, `^#/items/\$ref: .* lies outside`},
		{`{"$ref": "#/$defs/a"}`, `^#/\$ref: the schema has no "#/\$defs/a"`},
		{`{"$ref": "#a"}`, `has no "#a"`},
		{`{"$ref": "#/title", "title": "a"}`, `^#/title: a schema is an object`},
		{`{"$ref": "#"}`, `^#: .*in a circle`},
		{`{"items": {"$ref": "#/$defs/a"}, "$defs": {"a": {"anyOf": [{"$ref": "#/$defs/a"}]}}}`, `^#/\$defs/a: .*in a circle`},
		{strings.Repeat(" ", 8<<20) + `{}`, `too large`},
		{strings.Repeat(`{"items": `, 2000) + `{}` + strings.Repeat(`}`, 2000), `too large: it is nested`},
		{`{"$ref": "#/d/0", "d": [` + joined(2000, `{"$ref": "#/d/~"}`) + `, {}]}`, `too large: more than 1000 references`},
		{`{"items": {"allOf": [` + joined(40, `{"oneOf": [{"properties": {"a": {"const": @}}}, {"properties": {"a": {"const": "@"}}}]}`) + `]}}`, `^#/items: the schema is too large`},
	} {
		_, err := schema.Parse([]byte(c.schema))
		if assert.Error(t, err, c.want) {
			assert.Regexp(t, c.want, err.Error())
		}
	}
}

func TestLargeSchemasThatPeopleWrite(t *testing.T) {
	for fields, text := range map[int]string{
		501: `{OBJ, "oneOf": [` + joined(500, `{"properties": {"kind": {"const": "k@"}, "f@": STR}}`) + `]}`,
		2:   `{OBJ, "properties": {"kind": STR}, "allOf": [` + joined(200, `{"if": {"properties": {"kind": {"const": "k@"}}}, "then": {"properties": {"with": {"properties": {"f@": STR}}}}}`) + `]}`,
		// Written out, this has 2^100 parts.
		1: `{"$ref": "#/d/0", "d": [` + joined(100, `{"allOf": [{"$ref": "#/d/~"}, {"$ref": "#/d/~"}]}`) + `, {OBJ, "properties": {"a": STR}}]}`,
	} {
		got, err := schema.Parse([]byte(expand(text)))
		require.NoError(t, err, fields)
		assert.Len(t, got.Fields, fields)
		assert.Nil(t, got.Other)
	}
}

func FuzzParse(f *testing.F) {
	for _, c := range types {
		f.Add([]byte(expand(c.schema)))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		root, err := schema.Parse(text)
		require.Equal(t, err != nil, root == nil)
		seen := map[*datatype.Type]bool{nil: true}
		for pending := []*datatype.Type{root}; len(pending) > 0; pending = pending[1:] {
			if next := pending[0]; !seen[next] {
				seen[next], pending = true, append(pending, next.Elem, next.Other)
				require.True(t, next == root || next.Kinds != 0)
				for _, field := range next.Fields {
					require.NotNil(t, field.Type)
					pending = append(pending, field.Type)
				}
			}
		}
	})
}
