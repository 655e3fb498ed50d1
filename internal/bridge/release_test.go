//go:build gc && !pithportable

package bridge

import (
	"go/build"
	"go/build/constraint"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A new Go release gets the fallbacks, which are safe and slower. This test is
// what tells the maintainers.
func TestUnsafeCodeIsKnownToSuitThisGoRelease(t *testing.T) {
	release := regexp.MustCompile(`go1\.\d+`)
	for _, file := range []string{"layout.go", "registers.go", "registers_callback.go", filepath.Join("..", "vm", "run_link.go"), filepath.Join("..", "vm", "snapshot_clone.go")} {
		source, err := os.ReadFile(file)
		require.NoError(t, err)
		fence, _, _ := strings.Cut(string(source), "\n")
		require.True(t, constraint.IsGoBuild(fence), file)
		firstUnknown := release.FindString(fence)
		require.NotEmpty(t, firstUnknown, file)
		assert.False(t, slices.Contains(build.Default.ReleaseTags, firstUnknown),
			"%s is not known to suit %s: check what its comment asks, and raise its build tag and its fallback's", file, firstUnknown)
	}
	assert.True(t, knownLayouts)
}
