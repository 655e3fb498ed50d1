package bridge

import (
	"iter"
	"reflect"
	"strconv"
	"strings"
)

// IntegerNames yields the small values of the integer type t that have a name. The
// text of any other spells its number, as "Level(7)" does, or is the same for many.
func (t *Type) IntegerNames() iter.Seq2[int64, string] {
	return func(yield func(int64, string) bool) {
		const searched = 64
		if !t.HasText() {
			return
		}
		var names [searched]string
		count, p := map[string]int{}, reflect.New(t.Go)
		for i := range searched {
			if t.signed {
				p.Elem().SetInt(int64(i))
			} else {
				p.Elem().SetUint(uint64(i))
			}
			if text, ok := textAt(p); ok && !strings.Contains(text, strconv.Itoa(i)) && !strings.ContainsAny(text, "(+") {
				names[i] = text
				count[text]++
			}
		}
		for i, name := range names {
			if name != "" && count[name] == 1 && !yield(int64(i), name) {
				return
			}
		}
	}
}
