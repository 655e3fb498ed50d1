package schema

import (
	"encoding/json"
	"maps"
	"math"
	"slices"
)

// This file says what each keyword means.

const maxSafeInteger = 1<<53 - 1

func (r *reader) shapeOfNode(n *node) *shape {
	if n.id == falseID {
		return r.only(0)
	}
	applied := r.applied(n)
	var referred []*shape
	for _, targets := range n.targets {
		referred = append(referred, r.some(r.shapesOf(targets)))
	}
	r.current = n.at
	alone := len(applied)+len(referred) == 0
	own := r.only(n.sorts())
	own.nullable = n.keywords["nullable"] == true || n.keywords["x-nullable"] == true
	own.elem = r.elements(n, alone)
	r.addProperties(own, n, alone)
	if values, ok := n.keywords["enum"].([]any); ok {
		applied = append(applied, r.oneOfValues(values))
	}
	if value, ok := n.keywords["const"]; ok {
		applied = append(applied, r.oneOfValues([]any{value}))
	}
	s := r.all(append(applied, own))
	if r.refHidesSiblings && len(referred) > 0 {
		s = r.either(s, r.only(everySort)) // they rule out nothing, but their names are meant
	}
	return r.all(append(referred, s))
}

func (r *reader) shapesOf(nodes []*node) []*shape {
	shapes := make([]*shape, len(nodes))
	for i, n := range nodes {
		shapes[i] = r.shapeOfAtom(n.atom(holds))
	}
	return shapes
}

// subschemas returns the nodes in a list or in an object's values.
func (d *document) subschemas(value any) (nodes []*node) {
	items, _ := value.([]any)
	entries, _ := value.(map[string]any)
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		items = append(items, entries[name])
	}
	for _, item := range items {
		if n := d.node(item); n != nil {
			nodes = append(nodes, n)
		}
	}
	return nodes
}

// applied returns the shapes of the subschemas that apply to the value itself.
func (r *reader) applied(n *node) []*shape {
	parts := r.shapesOf(r.subschemas(n.keywords["allOf"]))
	for _, keyword := range []string{"anyOf", "oneOf"} {
		if alternatives := r.shapesOf(r.subschemas(n.keywords[keyword])); len(alternatives) > 0 {
			r.current = n.at.child(keyword)
			parts = append(parts, r.some(alternatives))
		}
	}
	for _, keyword := range []string{"if", "not"} {
		if question := r.node(n.keywords[keyword]); question != nil {
			parts = append(parts, r.shapeOfAtom(question.atom(asks)))
		}
	}
	if n.keywords["if"] != nil {
		branches := []*node{r.nodes[trueID], r.nodes[trueID]}
		for i, keyword := range []string{"then", "else"} {
			if branch := r.node(n.keywords[keyword]); branch != nil {
				branches[i] = branch
			}
		}
		parts = append(parts, r.some(r.shapesOf(branches)))
	}
	for _, keyword := range dependencyKeywords {
		for _, dependent := range r.subschemas(n.keywords[keyword]) {
			parts = append(parts, r.shapeOfAtom(dependent.atom(mayHold)))
		}
	}
	return parts
}

var dependencyKeywords = []string{"dependencies", "dependentRequired", "dependentSchemas"}

func (n *node) number(keyword string) (value float64, ok bool) {
	digits, _ := n.keywords[keyword].(json.Number)
	value, err := digits.Float64()
	return value, err == nil
}

func (n *node) sorts() sorts {
	allowed := everySort
	if value, ok := n.keywords["type"]; ok {
		allowed = 0
		for _, name := range stringsIn(value) {
			allowed |= typeNames[name]
		}
	}
	isSafe := func(keyword string) bool {
		bound, ok := n.number(keyword)
		return ok && math.Abs(bound) <= maxSafeInteger
	}
	if (isSafe("minimum") || isSafe("exclusiveMinimum")) && (isSafe("maximum") || isSafe("exclusiveMaximum")) {
		allowed &^= bigInteger
	}
	return allowed
}

// stringsIn returns a string, or those in a list.
func stringsIn(value any) (found []string) {
	items, isList := value.([]any)
	if !isList {
		items = []any{value}
	}
	for _, item := range items {
		if s, ok := item.(string); ok {
			found = append(found, s)
		}
	}
	return found
}

func (r *reader) oneOfValues(values []any) *shape {
	r.spend(costOfEntry * len(values))
	s := r.only(0)
	s.values = map[any]bool{}
	for _, value := range values {
		switch value := value.(type) {
		case nil:
			s.free |= null
		case []any:
			s.free |= list
		case map[string]any:
			s.free, s.stances = s.free|object, open
		case json.Number:
			if number, _ := value.Float64(); math.Abs(number) <= maxSafeInteger {
				s.values[number] = true
			} else {
				s.free |= bigInteger
			}
		default:
			s.values[value] = true
		}
	}
	return s
}

// elements covers every element of a list. alone says that no other schema applies
// to the list, so that what n leaves unevaluated is known.
func (r *reader) elements(n *node, alone bool) *formula {
	tuple, rest := n.keywords["prefixItems"], n.keywords["items"]
	if _, old := rest.([]any); old {
		tuple, rest = rest, n.keywords["additionalItems"]
	}
	contained := r.node(n.keywords["contains"])
	if rest == nil && alone && contained == nil {
		rest = n.keywords["unevaluatedItems"]
	}
	var parts []*formula
	for _, item := range r.subschemas(tuple) {
		parts = append(parts, r.exactly(item))
	}
	if most, ok := n.number("maxItems"); !ok || most > float64(len(parts)) {
		parts = append(parts, r.exactly(r.node(rest)))
	}
	return r.and(fold(parts, r.never, r.or), r.asked(r.exactly(contained)))
}

// everyName has the usual ways to write a pattern that no name escapes.
var everyName = []string{"", ".*", "^.*", "^.*$", ".+", "^.+", "^.+$"}

func (r *reader) addProperties(s *shape, n *node, alone bool) {
	properties, _ := n.keywords["properties"].(map[string]any)
	patterns, _ := n.keywords["patternProperties"].(map[string]any)
	rest, unevaluated := n.keywords["additionalProperties"], n.keywords["unevaluatedProperties"]
	if rest == nil && alone {
		rest = unevaluated
	}
	var others []*formula
	if !slices.ContainsFunc(everyName, func(pattern string) bool { return patterns[pattern] != nil }) {
		others = append(others, r.exactly(r.node(rest)))
	}
	for _, pattern := range r.subschemas(patterns) {
		others = append(others, r.exactly(pattern))
	}
	s.other = fold(others, r.never, r.or)

	switch {
	case s.other == r.never, unevaluated == false && rest == nil && len(patterns) == 0:
		s.stances = closed
	case rest != nil, unevaluated != nil, len(patterns) > 0, n.keywords["propertyNames"] != nil,
		n.keywords["x-kubernetes-preserve-unknown-fields"] == true,
		n.keywords["discriminator"] != nil && n.keywords["oneOf"] == nil && n.keywords["anyOf"] == nil: // its subtypes add properties
		s.stances = open
	case len(properties) > 0:
		s.stances = closed
	}

	s.fields = make(map[string]field, len(properties))
	for name, property := range properties {
		s.fields[name] = field{listed: r.exactly(r.node(property))}
	}
	mention := func(name string, required bool) {
		r.spend(costOfEntry)
		f, listed := s.fields[name]
		if !listed {
			if f.listed = s.other; f.listed == r.never {
				f.listed = r.always
			}
		}
		f.required = f.required || required
		s.fields[name] = f
	}
	for _, name := range stringsIn(n.keywords["required"]) {
		mention(name, true)
	}
	for _, keyword := range dependencyKeywords {
		dependencies, _ := n.keywords[keyword].(map[string]any)
		for name, dependents := range dependencies {
			for _, name := range append(stringsIn(dependents), name) {
				mention(name, false)
			}
		}
	}
}
