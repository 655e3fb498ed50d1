package rules

import (
	"bytes"
	"encoding/json"
	"reflect"
	"slices"

	"github.com/pith/pith"
)

const (
	maxEqualDepth = 5000
	// cycleDepth is where data is first suspected of holding itself.
	cycleDepth = 32
)

// equal compares by value. It works on the Go values that its arguments export, since
// to touch a script object costs a rule its pooled realm. It does that only where Go's
// types do not tell what script sees.
func equal(call *pith.Call, budget *pith.Budget, a, b any) (bool, error) {
	if call.Len() != 2 {
		return false, pith.TypeErrorf("equal takes 2 arguments, but is given %d", call.Len())
	}
	c := comparison{call: call, budget: budget}
	switch x := a.(type) {
	case []any:
		if y, ok := b.([]any); ok && len(x) == len(y) {
			return c.listsOrSets(x, y)
		}
	case map[string]string: // labels, which need no sorting since no entry can fail
		if y, ok := b.(map[string]string); ok && len(x) == len(y) {
			return equalLabels(budget, x, y)
		}
	}
	return c.equal(reflect.ValueOf(a), reflect.ValueOf(b))
}

func equalLabels(budget *pith.Budget, a, b map[string]string) (bool, error) {
	same := true
	for name, x := range a {
		if err := budget.Step(2 + int64(len(name)+len(x))/bytesPerStep); err != nil {
			return false, err
		}
		y, ok := b[name]
		same = same && ok && x == y
	}
	return same, nil
}

type comparison struct {
	call   *pith.Call
	budget *pith.Budget
	depth  int
	// assumed has the pairs that are being compared, or were found equal. The first
	// difference ends the comparison, so none is ever found otherwise.
	assumed map[[2]reference]bool
	kept    []reflect.Value
}

// reference identifies a struct, a list or a map.
type reference struct {
	address uintptr
	length  int
	t       reflect.Type
}

func referenceTo(v reflect.Value) (r reference, ok bool) {
	switch {
	case v.Kind() == reflect.Map || v.Kind() == reflect.Slice:
		return reference{v.Pointer(), v.Len(), v.Type()}, true
	case v.CanAddr():
		return reference{v.Addr().Pointer(), 0, v.Type()}, true
	}
	return r, false
}

// listsOrSets compares the arguments themselves. A Set is exported as a list, and the
// difference shows only where elements have changed places.
func (c *comparison) listsOrSets(a, b []any) (bool, error) {
	b, unordered := slices.Clone(b), false
	for i, element := range a {
		j := i
		for ; j < len(b); j++ {
			if same, err := c.equal(reflect.ValueOf(element), reflect.ValueOf(b[j])); err != nil {
				return false, err
			} else if same {
				break
			}
			c.assumed = nil
		}
		if j > i && j < len(b) && !unordered {
			unordered = !c.call.Arg(0).IsArray() && !c.call.Arg(1).IsArray()
		}
		if j == len(b) || j > i && !unordered {
			return false, nil
		}
		b[i], b[j] = b[j], b[i]
	}
	return true, nil
}

func (c *comparison) equal(a, b reflect.Value) (same bool, err error) {
	if err := c.budget.Step(2); err != nil {
		return false, err
	}
	if c.depth++; c.depth > maxEqualDepth {
		return false, pith.RangeErrorf("equal: the values are nested more than %d deep", maxEqualDepth)
	}
	defer func() { c.depth-- }()
	a, b = target(a), target(b)
	alike := a.IsValid() && b.IsValid() && a.Type() == b.Type()
	if a, err = c.asScriptSees(a, alike); err != nil {
		return false, err
	}
	if b, err = c.asScriptSees(b, alike); err != nil {
		return false, err
	}
	if !a.IsValid() || !b.IsValid() {
		return a.IsValid() == b.IsValid(), nil
	}
	if same, done, err := c.leaves(a, b); done || err != nil {
		return same, err
	}
	if same, err := c.assume(a, b); same || err != nil {
		return same, err
	}
	switch {
	case isList(a) && isList(b):
		return c.lists(a, b)
	case isList(a) || isList(b):
		return false, nil
	case a.Type() == b.Type() && a.Kind() == reflect.Struct && factsOf(a.Type()).plainStruct:
		return c.structs(a, b)
	}
	return c.records(a, b)
}

// assume reports whether a and b have been met before.
func (c *comparison) assume(a, b reflect.Value) (met bool, err error) {
	if c.assumed == nil && c.depth < cycleDepth {
		return false, nil
	}
	x, okA := referenceTo(a)
	y, okB := referenceTo(b)
	if pair := [2]reference{x, y}; okA && okB {
		if c.assumed == nil {
			c.assumed = map[[2]reference]bool{}
		}
		met, c.assumed[pair] = c.assumed[pair], true
		// What was made for this comparison must live, or its address could be used again.
		c.kept = append(c.kept, a, b)
		return met, c.budget.Alloc(192)
	}
	return false, nil
}

func isList(v reflect.Value) bool { return v.Kind() == reflect.Slice || v.Kind() == reflect.Array }

// asScriptSees converts a value that may become something else in script, as by
// pith.WithType. alike says that the other has the same type.
func (c *comparison) asScriptSees(v reflect.Value, alike bool) (reflect.Value, error) {
	switch {
	case !v.IsValid():
	case v.Type() == reflect.TypeFor[json.RawMessage]():
		return c.parseJSON(v.Bytes())
	case v.Type() == reflect.TypeFor[pith.Value]():
		return c.temporalOf(v.Interface().(pith.Value))
	case factsOf(v.Type()).uncomparable:
		return v, pith.TypeErrorf("equal: cannot compare %s", describe(v.Interface()))
	case !alike && factsOf(v.Type()).mayConvert:
		seen, err := c.inScript(v)
		if err != nil {
			return v, err
		}
		exported, err := seen.Export()
		return target(reflect.ValueOf(exported)), err
	}
	return v, nil
}

func (c *comparison) inScript(v reflect.Value) (pith.Value, error) {
	if err := c.budget.Step(32); err != nil {
		return pith.Value{}, err
	}
	return c.call.Runtime().ValueOf(pith.ReadOnly(pointerTo(v)))
}

func (c *comparison) parseJSON(text []byte) (reflect.Value, error) {
	if err := c.budget.Alloc(32 * int64(len(text))); err != nil || len(text) == 0 {
		return reflect.Value{}, err
	}
	var v any
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	if err := decoder.Decode(&v); err != nil {
		return reflect.Value{}, pith.TypeErrorf("equal: a json.RawMessage is not valid: %v", err)
	}
	return reflect.ValueOf(v), nil
}

func (c *comparison) lists(a, b reflect.Value) (bool, error) {
	if a.Len() != b.Len() {
		return false, nil
	}
	if isBytes := func(v reflect.Value) bool { return v.Type() == reflect.TypeFor[[]byte]() }; isBytes(a) && isBytes(b) {
		return bytes.Equal(a.Bytes(), b.Bytes()), c.budget.Step(int64(a.Len()) / bytesPerStep)
	}
	for i := range a.Len() {
		if same, err := c.equal(a.Index(i), b.Index(i)); !same || err != nil {
			return false, err
		}
	}
	return true, nil
}

func (c *comparison) structs(a, b reflect.Value) (bool, error) {
	for _, index := range factsOf(a.Type()).fields {
		x, _ := a.FieldByIndexErr(index) // behind a nil pointer it is invalid, like null
		y, _ := b.FieldByIndexErr(index)
		if same, err := c.equal(x, y); !same || err != nil {
			return false, err
		}
	}
	return true, nil
}
