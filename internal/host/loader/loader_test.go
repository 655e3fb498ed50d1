package loader

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/pith/pith/internal/bytecode"
)

func TestResolve(t *testing.T) {
	for _, c := range []struct{ importer, specifier, want string }{
		{"", "./a.js", "a.js"},
		{"lib/a.js", "./b.js", "lib/b.js"},
		{"/lib/a.js", "../b.js", "b.js"},
		{"lib/a.js", "/x//./y/../b.js", "x/b.js"},
		{"lib/a.js", "file:///x/a%20b.js", "x/a b.js"},
	} {
		assert.True(t, isPath(c.specifier), c.specifier)
		assert.Equal(t, c.want, resolve(c.importer, c.specifier))
		assert.True(t, isInside(c.want))
	}
}

func TestNoSpecifierLeavesTheRoot(t *testing.T) {
	for _, specifier := range []string{"../../x.js", "./../..", "/../x.js", "file:///%2e%2e/x.js", `./..\..\x.js`, "./a\x00"} {
		assert.False(t, isInside(resolve("lib/a.js", specifier)), specifier)
	}
}

func TestBareNames(t *testing.T) {
	for _, specifier := range []string{"", "db", "host:log", "@scope/x.js", ".hidden/x.js", "https://example.com/x.js"} {
		assert.False(t, isPath(specifier), specifier)
	}
}

func TestURLResolvesToItsModule(t *testing.T) {
	const name = "lib/100% é#.js"
	assert.Equal(t, name, resolve("other.js", new(Loader).URL(&bytecode.Source{Name: name})))
}
