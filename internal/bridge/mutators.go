package bridge

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unicode"

	"github.com/pith/pith/internal/host"
)

// This file tells which methods change their receiver, so that a rule may not call
// them. Reflection cannot see into a method: those of the standard library are
// listed (mutators_standard.go), and any other is judged by its name and signature.
// A doubtful one passes, since a sound rule must load.

// Mutates reports whether m is known to change its receiver.
func (m *Method) Mutates() bool {
	if _, ofValue := m.declarer.MethodByName(m.Name); ofValue && isFlat(m.declarer) {
		return false // it gets a copy of everything
	}
	if isStandard(m.declarer) {
		return isStandardMutator(m.declarer, m.Name)
	}
	return m.isConventionalMutator()
}

// MutationFault returns the message for a rule that calls m, which mutates.
func (m *Method) MutationFault() string {
	return fmt.Sprintf("the method %s of %s would change the input, which a rule may only read", lowerCamel(m.Name), m.owner.Go)
}

// IsMutator is [Method.Mutates] for a type and a name as WithMethods gets them.
func IsMutator(t reflect.Type, name string) bool {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return slices.ContainsFunc(TypeOf(t, host.Dialect{}).members().methods, func(m *Method) bool { return m.Name == name && m.Mutates() })
}

// AllowMutators says whether script in an isolated realm may call such methods.
func (b *Bridge) AllowMutators(allow bool) { b.allowsMutators = allow }

// firstWord returns "Set" of SetName and of Set, and "Settings" of Settings.
func firstWord(name string) string {
	if i := strings.IndexFunc(name[1:], func(c rune) bool { return !unicode.IsLower(c) }); i >= 0 {
		return name[:i+1]
	}
	return name
}

func isAmong(name, names string) bool {
	for candidate := range strings.FieldsSeq(names) {
		if candidate == name {
			return true
		}
	}
	return false
}

// commands are the first words of methods that change their receiver, if they
// return nothing but perhaps an error.
const commands = `Add Append Clear Close Dec Decode Decr Decrement Del Delete Drop Enqueue Flush Grow Inc Incr
	Increment Init Insert Lock Merge Pop Prepend Push Put Remove Replace Reset Reverse Scan Set Shuffle Sort Store Swap
	Truncate Unlock Unmarshal Unread Unset Update Upsert Write XXX`

func (m *Method) isConventionalMutator() bool {
	params, results := m.valueTypes()
	word := firstWord(m.Name)
	if len(results) == 0 {
		return isAmong(word, commands) || m.Name == "GobDecode"
	}
	_, ofValue := m.declarer.MethodByName(m.Name)
	isMap, pointer := m.declarer.Kind() == reflect.Map, reflect.PointerTo(m.declarer)
	chains := results[0] == pointer && !ofValue
	switch {
	case word == "Unmarshal" && !ofValue && len(params) > 0 && results[0] == reflect.TypeFor[[]byte](), movesBytes(m.Name, params, results):
		return true
	case ofValue && !isMap && m.declarer.Kind() != reflect.Interface:
		return false // with a result, as time.Time's Add has, it leaves its receiver alone
	case word == "Set":
		return chains || !isMap && (len(params) > 1 || m.Name == word && len(params) > 0)
	case isAmong(m.Name, "Pop PopFront PopBack PopAny Dequeue Inc Incr Increment Decr Decrement"):
		return len(params) == 0 && !chains && results[0] != m.declarer
	case isAmong(m.Name, "LoadOrStore LoadAndDelete CompareAndSwap CompareAndDelete GetOrSet GetAndDelete"):
		return true
	case isAmong(m.Name, "Add Insert Put Delete Remove") && len(results) == 1 && results[0].Kind() == reflect.Bool:
		return true
	case isMap:
		return isAmong(m.Name, "Insert Delete Clear") && results[0] == m.declarer
	}
	// As in math/big, z.Add(x, y) and z.Neg(x) put the result in z. x.Add(y) does not.
	return chains && (isAmong(m.Name, "Reset Clear Init") || len(params) > 0 && params[0] == pointer &&
		isAmong(m.Name, [...]string{"Abs Neg Not Inv Sqrt Copy", "Add Sub Mul Div Quo Rem Mod Exp And Or Xor Lsh Rsh"}[min(len(params), 2)-1]))
}

// valueTypes returns the parameters and results of m, without its receiver and a last error.
func (m *Method) valueTypes() (params, results []reflect.Type) {
	params, results = slices.Collect(m.fn.Type().Ins())[1:], slices.Collect(m.fn.Type().Outs())
	if len(params) > 0 && params[0] == contextType {
		params = params[1:]
	}
	if n := len(results); n > 0 && results[n-1] == errorType {
		results = results[:n-1]
	}
	return params, results
}

// movesBytes reports whether a method is one of io's, by which streams are read and written.
func movesBytes(name string, params, results []reflect.Type) bool {
	switch first := results[0].Kind(); name {
	case "Read", "Write", "WriteAt":
		return first == reflect.Int && len(params) > 0 && params[0] == reflect.TypeFor[[]byte]()
	case "WriteString", "WriteRune":
		return first == reflect.Int
	case "ReadFrom", "WriteTo", "Seek":
		return first == reflect.Int64
	case "ReadByte", "ReadRune":
		return len(params) == 0
	}
	return false
}
