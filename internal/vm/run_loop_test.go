package vm

import (
	"maps"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// If the loop grows too large for Go to inline into, it loses a quarter of its speed and nothing else fails.
func TestTheLoopHasItsHelpersInlined(t *testing.T) {
	start, inlined := reflect.ValueOf((*Realm).run).Pointer(), map[string]bool{}
	for pc := start; runtime.FuncForPC(pc) != nil && runtime.FuncForPC(pc).Entry() == start; pc++ {
		frames := runtime.CallersFrames([]uintptr{pc + 1, 0})
		for more := true; more; {
			var frame runtime.Frame
			frame, more = frames.Next()
			inlined[frame.Function[strings.LastIndexByte(frame.Function, '.')+1:]] = true
		}
	}
	if !inlined["following"] || !inlined["isInt"] {
		t.Skip("this build inlines nothing")
	}
	assert.Subset(t, slices.Sorted(maps.Keys(inlined)), []string{"setA", "setFloatA", "toFloat", "outer", "slotIn", "TypeOf"})
}
