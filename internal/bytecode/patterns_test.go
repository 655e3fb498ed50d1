package bytecode

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith/internal/lib/regexp"
)

func TestASourceKeepsPatternsInProportionToItsSize(t *testing.T) {
	program, err := regexp.Compile(strings.Repeat("(a|bc)", 3), "")
	require.NoError(t, err)
	for size, most := range map[int]int{0: 0, 2 << 10: 64 << 10, 1 << 20: 4 << 20} {
		source, kept := &Source{Text: strings.Repeat(" ", size)}, 0
		for i := range 5000 {
			text := PatternText{Source: fmt.Sprintf("%01000d", i)}
			source.KeepPattern(text, program)
			source.KeepPattern(text, program) // as when two realms compile it at once
			if source.Pattern(text) == program {
				kept += program.Size() + len(text.Source)
			}
			require.Nil(t, source.Pattern(PatternText{text.Source, "i"}))
		}
		assert.LessOrEqual(t, kept, most)
		assert.GreaterOrEqual(t, kept, most*3/4)
	}
}
