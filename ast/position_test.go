package ast_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/pith/pith/ast"
)

func TestPositionAt(t *testing.T) {
	for src, want := range map[string]string{
		"x": "1:1", "\uFEFFx": "1:1", "é😀\tx": "1:4", "\xED\xA0\x80x": "1:2", "\xED\xFFx": "1:3",
		"a\nx": "2:1", "a\r\n x": "2:2", "\r\r\u2028\u2029x": "5:1",
	} {
		assert.Equal(t, want, ast.PositionAt("", src, strings.Index(src, "x")).String(), src)
	}
	assert.Equal(t, "f.js:1:1", ast.PositionAt("f.js", "ab", -1).String())
	assert.Equal(t, "f.js:1:3", ast.PositionAt("f.js", "ab", 9).String())
	assert.Equal(t, "f.js", ast.Position{File: "f.js"}.String())
}
