package rules

import (
	"errors"
	"reflect"
	"strings"

	"github.com/pith/pith"
)

// plainTemporal is a Temporal value that Go has no type for: a plain date or time, or a
// duration with weeks, months or years. Within a class, equal values have the same text.
type plainTemporal struct{ class, text string }

// temporalSteps is about what reading or writing the text of one takes.
const temporalSteps = 64

// temporalOf returns v as a plainTemporal, or else the error that it cannot be compared.
func (c *comparison) temporalOf(v pith.Value) (reflect.Value, error) {
	refusal := pith.TypeErrorf("equal: cannot compare %s", describe(v))
	if v.Object() == nil || v.IsFunction() {
		return reflect.Value{}, refusal
	}
	symbol, err := c.builtIn("Symbol", "toStringTag")
	if err != nil {
		return reflect.Value{}, err
	}
	tag, err := v.Object().GetKey(symbol)
	if err != nil {
		return reflect.Value{}, err
	}
	class, isTemporal := strings.CutPrefix(tag.String(), "Temporal.")
	if tag.Kind() != pith.KindString || !isTemporal {
		return reflect.Value{}, refusal
	}
	text, err := v.ToString()
	if err == nil {
		err = c.budget.Step(temporalSteps + int64(len(text))/bytesPerStep)
	}
	return reflect.ValueOf(plainTemporal{class, text}), err
}

func (c *comparison) builtIn(global, member string) (pith.Value, error) {
	v, err := c.call.Runtime().Global().Get(global)
	if err != nil {
		return v, err
	}
	return v.Object().Get(member)
}

// temporals compares b with another of its kind, with text, or with a Go value that has text.
func (c *comparison) temporals(a reflect.Value, b plainTemporal) (bool, error) {
	switch x := factsOf(a.Type()).sort; {
	case x == sortTemporal:
		return a.Interface() == b, nil
	case x == sortTime && b.class != "Duration":
		return false, pith.TypeErrorf("equal: a Temporal.%s has no time zone, so it cannot be compared with a Date or an instant", b.class)
	case x != sortString && x != sortText:
		return false, nil
	}
	text, ok := leafText(a)
	if !ok || len(text) > maxParsedText {
		return false, nil
	}
	class, err := c.builtIn("Temporal", b.class)
	if err != nil {
		return false, err
	}
	parsed, err := class.Object().Invoke(c.call.Context(), "from", text)
	if _, unreadable := errors.AsType[*pith.Exception](err); unreadable {
		return false, nil
	} else if err != nil {
		return false, err
	}
	text, err = parsed.ToString()
	return text == b.text, err
}
