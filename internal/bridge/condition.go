package bridge

import (
	"math"
	"reflect"

	bc "github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/vm"
)

// maxSearched is the most text that one test of a condition goes through, since
// it counts no steps.
const maxSearched = 1 << 10

// Condition is a [bc.Condition] with the paths of its inputs. It is immutable.
type Condition []branch

type branch struct {
	bc.Branch
	*Path
}

// NewCondition returns nil if the types tell that [Condition.Decide] would give up.
func NewCondition(branches bc.Condition, paths []*Path) Condition {
	var c Condition
	for _, b := range branches {
		p := paths[b.Input]
		if p == nil || p.manner == readAny && p.end.plain == reflect.Invalid ||
			p.test != nil && (b.Accepts != 0 || p.test.steps > maxSearched/vm.BytesPerStep) {
			return nil
		}
		c = append(c, branch{b, p})
	}
	return c
}

// verdict is the outcome of a test, if the value was of a kind that it expects.
type verdict uint8

const (
	fails verdict = iota
	holds
	undecided
)

func verdictOf(truth bool) verdict {
	if truth {
		return holds
	}
	return fails
}

// Decide follows c from env. It gives up at an input that is missing, or is not
// the bool, number or string that its test expects.
func (c Condition) Decide(env Variable) (truth, decided bool) {
	next := int8(len(c) - 1)
	for next >= 0 {
		b, v := &c[next], undecided
		switch p := b.from(env); {
		case p == nil:
		case b.manner == readAnyEntry:
			switch x, _ := b.entryOf(p); x := x.(type) {
			case string:
				v = b.onText(x)
			case int:
				v = b.onInteger(int64(x))
			case float64:
				v = b.onNumber(x)
			case bool:
				v = b.onBool(x)
			case int64:
				v = b.onInteger(x)
			}
		case b.manner == readString:
			v = b.onText(*at[string](p))
		case b.manner == readInt:
			v = b.onInteger(int64(*at[int](p)))
		case b.manner == readFloat:
			v = b.onNumber(*at[float64](p))
		default:
			v = b.onOther(p)
		}
		switch v {
		case holds:
			next = b.Then
		case fails:
			next = b.Else
		default:
			return false, false
		}
	}
	return next == bc.Holds, true
}

func (b *branch) onText(text string) verdict {
	switch {
	case b.Accepts != 0 || b.Boolean || len(text) > maxSearched:
		return undecided
	case b.test != nil:
		return verdictOf(b.test.holds(text))
	}
	return verdictOf(text != "")
}

func (b *branch) onBool(x bool) verdict {
	if b.Accepts != 0 || b.test != nil {
		return undecided
	}
	return verdictOf(x)
}

func (b *branch) onInteger(i int64) verdict {
	if i < -vm.MaxSafeInteger || i > vm.MaxSafeInteger {
		return undecided
	}
	return b.onNumber(float64(i))
}

func (b *branch) onNumber(x float64) verdict {
	if b.test != nil || b.Boolean || math.IsNaN(x) { // a guard may refuse NaN
		return undecided
	}
	return verdictOf(b.Passes(x))
}

func (b *branch) onOther(p address) verdict {
	var entry cell
	kind := b.end.plain
	switch b.manner {
	case readLength:
		return b.onInteger(int64(at[sliceHeader](p).len))
	case readEntry:
		if p, kind = entry.lookUp(b.end.Elem, p, b.name), b.end.Elem.plain; p == nil {
			return undecided
		}
	}
	switch kind {
	case reflect.String:
		return b.onText(*at[string](p))
	case reflect.Bool:
		return b.onBool(*at[bool](p))
	}
	if x, ok := numberAt(kind, p); ok {
		return b.onNumber(x)
	}
	return undecided
}
