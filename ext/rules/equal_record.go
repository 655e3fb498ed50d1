package rules

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/pith/pith"
)

// records compares maps and structs by their entries, in order of name, so that the steps
// and any error are the same on every run.
func (c *comparison) records(a, b reflect.Value) (bool, error) {
	if a.Kind() == reflect.Map && b.Kind() == reflect.Map && a.Len() != b.Len() {
		return false, nil
	}
	x, err := c.entriesOf(a)
	if err != nil {
		return false, err
	}
	y, err := c.entriesOf(b)
	if err != nil || len(x) != len(y) {
		return false, err
	}
	respell(a, x, y)
	respell(b, y, x)
	for i := range x {
		if x[i].name != y[i].name {
			return false, nil
		}
		if same, err := c.equal(x[i].value, y[i].value); !same || err != nil {
			return false, err
		}
	}
	return true, nil
}

// respell gives the untagged fields of the struct v the names that they have in others, if
// those are their lowerCamel spellings.
func respell(v reflect.Value, entries, others []entry) {
	if v.Kind() != reflect.Struct {
		return
	}
	for i, e := range entries {
		if _, isField := v.Type().FieldByName(e.name); isField && !slices.ContainsFunc(others, func(o entry) bool { return o.name == e.name }) {
			if j := slices.IndexFunc(others, func(o entry) bool { return strings.EqualFold(o.name, e.name) }); j >= 0 {
				entries[i].name = others[j].name
			}
		}
	}
	sorted(entries)
}

func sorted(entries []entry) []entry {
	slices.SortFunc(entries, func(a, b entry) int { return strings.Compare(a.name, b.name) })
	return entries
}

type entry struct {
	name  string
	value reflect.Value
}

func (c *comparison) entriesOf(v reflect.Value) (entries []entry, err error) {
	if v.Kind() == reflect.Map && !factsOf(v.Type()).dynamic {
		entries, err = c.entriesOfMap(v)
	} else {
		entries, err = c.properties(v)
	}
	return sorted(entries), err
}

func (c *comparison) entriesOfMap(v reflect.Value) ([]entry, error) {
	if err := c.budget.Alloc(96 * int64(v.Len())); err != nil {
		return nil, err
	}
	entries := make([]entry, 0, v.Len())
	for it := v.MapRange(); it.Next(); {
		key := target(it.Key())
		name, ok := "", key.Kind() == reflect.String
		if ok {
			name = key.String()
		} else if name, ok = textOf(it.Key().Interface()); !ok {
			name = fmt.Sprint(it.Key())
		}
		if err := c.budget.Step(8 + int64(len(name))/8); err != nil {
			return nil, err
		}
		entries = append(entries, entry{name, it.Value()})
	}
	return entries, nil
}

// properties asks the runtime, which knows the names that the host's tags give.
func (c *comparison) properties(v reflect.Value) ([]entry, error) {
	seen, err := c.inScript(v)
	if err != nil || seen.Object() == nil {
		exported, _ := seen.Export() // a primitive always is
		return []entry{{"", reflect.ValueOf(exported)}}, err
	}
	names, err := seen.Object().Keys()
	if err == nil && len(names) == 0 && factsOf(v.Type()).opaque {
		err = pith.TypeErrorf("equal: cannot compare a %s, whose fields are hidden", v.Type())
	}
	entries := make([]entry, len(names))
	for i := 0; i < len(names) && err == nil; i++ {
		var property pith.Value
		var exported any
		if property, err = seen.Object().Get(names[i]); err == nil {
			exported, err = property.Export()
		}
		entries[i] = entry{names[i], reflect.ValueOf(exported)}
	}
	return entries, err
}
