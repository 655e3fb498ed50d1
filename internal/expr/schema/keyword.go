package schema

import (
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// form is what the value of a keyword must be.
type form uint8

const (
	aSchema form = iota
	someSchemas
	aSchemaOrSchemas
	schemasByName
	dependenciesByName
	aType
	someNames
	aList
	aString
	aBoolean
	aNumber
	aNumberOrBoolean
)

// forms has the keywords that say something of values. As the specification asks,
// any other is ignored.
var forms = map[string]form{
	"additionalProperties": aSchema, "unevaluatedProperties": aSchema, "propertyNames": aSchema,
	"additionalItems": aSchema, "unevaluatedItems": aSchema, "contains": aSchema,
	"if": aSchema, "then": aSchema, "else": aSchema, "not": aSchema,
	"allOf": someSchemas, "anyOf": someSchemas, "oneOf": someSchemas, "prefixItems": someSchemas,
	"items":      aSchemaOrSchemas,
	"properties": schemasByName, "patternProperties": schemasByName, "$defs": schemasByName, "definitions": schemasByName,
	"dependencies": dependenciesByName, "dependentSchemas": schemasByName, "dependentRequired": dependenciesByName,
	"type": aType, "required": someNames, "enum": aList,
	"$schema": aString, "$id": aString, "$ref": aString, "$dynamicRef": aString, "$recursiveRef": aString,
	"$anchor": aString, "$dynamicAnchor": aString, "format": aString, "pattern": aString,
	"nullable": aBoolean, "uniqueItems": aBoolean,
	"minimum": aNumber, "maximum": aNumber, "multipleOf": aNumber, "minLength": aNumber, "maxLength": aNumber,
	"minItems": aNumber, "maxItems": aNumber, "minProperties": aNumber, "maxProperties": aNumber,
	"exclusiveMinimum": aNumberOrBoolean, "exclusiveMaximum": aNumberOrBoolean,
}

var typeNames = map[string]sorts{
	"null": null, "boolean": boolean, "integer": integer | bigInteger, "number": integer | bigInteger | fraction,
	"string": text, "array": list, "object": object,
}

// check fails unless value has the form, and calls read for each schema in it.
func (f form) check(value any, at *place, read func(any, *place)) {
	need := func(ok bool, what string) {
		if !ok {
			at.failf("must be %s, not %s", what, describe(value))
		}
	}
	items, isList := value.([]any)
	entries, isObject := value.(map[string]any)
	_, isString := value.(string)
	_, isBoolean := value.(bool)
	_, isNumber := value.(json.Number)
	switch {
	case f == aSchema, f == aSchemaOrSchemas && !isList:
		read(value, at)
	case f == someSchemas, f == aSchemaOrSchemas:
		need(isList, "a list of schemas")
		if len(items) == 0 && f == someSchemas {
			at.failf("must have at least one schema")
		}
		for i, item := range items {
			read(item, at.child(strconv.Itoa(i)))
		}
	case f == schemasByName, f == dependenciesByName:
		need(isObject, "an object")
		for _, name := range slices.Sorted(maps.Keys(entries)) {
			if _, isList := entries[name].([]any); isList && f == dependenciesByName {
				someNames.check(entries[name], at.child(name), read)
			} else {
				read(entries[name], at.child(name))
			}
		}
	case f == aType && isList:
		if len(items) == 0 {
			at.failf("must have at least one type")
		}
		for i, item := range items {
			checkTypeName(item, at.child(strconv.Itoa(i)))
		}
	case f == aType:
		checkTypeName(value, at)
	case f == someNames:
		need(isList, `a list of names, beside "properties"`)
		for i, item := range items {
			aString.check(item, at.child(strconv.Itoa(i)), read)
		}
	case f == aList:
		need(isList, "a list")
	case f == aString:
		need(isString, "a string")
	case f == aBoolean:
		need(isBoolean, "true or false")
	default:
		need(isNumber || isBoolean && f == aNumberOrBoolean, "a number")
	}
}

func checkTypeName(value any, at *place) {
	if name, _ := value.(string); typeNames[name] == 0 {
		names := slices.Sorted(maps.Keys(typeNames))
		at.failf(`%s is not a type; the types are "%s"`, describe(value), strings.Join(names, `", "`))
	}
}
