package textfile_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/pith/pith/internal/host/textfile"
)

func TestCheckJSONNamesTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"{\n  \"a\": 1,\n}":    `^f:3:1: .*invalid JSON: .*trailing comma before this }`,
		`[1, 2, ]`:             `^f:1:8: .*trailing comma`,
		"// why\n{}":           `^f:1:1: .*no comments`,
		`{"a": 1 /* why */}`:   `^f:1:9: .*no comments`,
		"{}\n# why":            `^f:2:1: .*no comments`,
		"```json\n{}\n```":     `^f:1:1: .*code fence`,
		`{"a": NaN}`:           `^f:1:7: .*no NaN; write null`,
		`{"a": nan}`:           `no nan`,
		`{"a": -Infinity}`:     `no Infinity`,
		`{"a": None}`:          `no None; write null`,
		`{"a": True}`:          `no True; write true`,
		`{"a": text}`:          `"text" is not a JSON value`,
		`{'a': 1}`:             `straight double quotes`,
		`{“a”: 1}`:             `not in “`,
		`{a: 1}`:               `key needs double quotes, as in "a"`,
		"{\"a\":\u00a01}":      `invisible character, U\+00A0`,
		"{}\n{}":               `^f:2:1: .*JSON Lines`,
		`{};`:                  `more text after`,
		"{\"a\": 1\n\"b\": 2}": `^f:2:1: .*comma is missing`,
		`{"a": "C:\dir"}`:      `backslash`,
		"{\"a\": \"x\ny\"}":    `line break`,
		`{"a": 007}`:           `cannot start with 0`,
		`{"a": [1`:             `cut short`,
		`{"a": €}`:             `invalid character '€'`,
		`{"a" 1}`:              `after object key`,
		" ":                    `nothing but white space`,
	} {
		if fault := textfile.CheckJSON("f", text); assert.NotNil(t, fault, text) {
			assert.Regexp(t, want, fault.Error(), text)
		}
	}
	assert.Nil(t, textfile.CheckJSON("f", ` {"a": ["//", 1e3, null]} `))
}
