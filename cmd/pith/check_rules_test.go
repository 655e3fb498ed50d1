package main

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const noteSchema = `{"required": ["total", "note"], "properties": {"total": {"type": "number"}, "note": {"type": "string"}}}`

func TestCheckPlacesEachFaultInTheFile(t *testing.T) {
	for name, text := range map[string]string{
		"a.yaml": `base: &base
  when: &w totl > 1
rules:
  - when: *w
  - <<: *base
  - when: | # totl
      // é
      total > 1 &&
        totl < 2
  - when: >-
      total > 1

      && totl < 2
  - {é: 1, when: "note === \"\u00e9\\n\" \
      && totl > 1"}
  - when: 'note === ''a'' && totl > 1'
  - when: true
---
rules:
  - when: total > 1
      && totl > 1
`,
		"a.json": `{"rules": [{"when": "note === \"\ud83d\ude00\"\n&& totl > 1"}, {"é": 1, "when": "totl > 1 || totl < 0"}]}`,
		"a.toml": "[[rules]]\nwhen = \"note === \\\"é\\\" && totl > 1\"\n[rules.x]\n[[rules]]\nwhen = '''\n/\\d/.test(note) &&\n totl > 1'''\n" +
			"[[rules]]\nwhen = \"\"\"total > 1 \\\n && totl > 1\"\"\"\n",
	} {
		for _, saved := range []string{text, "\uFEFF" + strings.ReplaceAll(text, "\n", "\r\n")} {
			files{name: saved, "s.json": noteSchema}.enter(t)
			got := invoke(t, "", "check", name, "--rules", "rules.*.when", "--schema", "s.json", "--json")
			assert.Equal(t, exitFailure, got.status)
			var found []finding
			require.NoError(t, json.Unmarshal([]byte(got.stdout), &found), got.stderr)
			assert.Len(t, found, strings.Count(text, "totl")-strings.Count(text, "# totl"), got.stdout)
			for _, f := range found {
				assert.Equal(t, "totl → total", string([]rune(strings.Split(text, "\n")[f.Line-1])[f.Column-1:f.EndColumn-1])+" → "+f.Fix, f)
			}
		}
	}
}

func TestCheckNamesWhatIsWrongWithAFile(t *testing.T) {
	files{
		"good.yml": "rules:\n- when: duration('1s') > total\n  rate: total * 2\n", "tag.yml": "rules:\n- when: ! active\n", "loop.yml": "rules: &a [*a]",
		"bad.yml": "rules:\n- when: a ? b : c\n", "bad.toml": "\na = b\n", "bad.json": "{,}",
		"fence.yml": "```yaml\na: b\n```", "space.toml": "a\u00a0= 1", "s.json": noteSchema, "warn.yml": "rules: {when: note}",
		"space.yml": "rules:\n- when:\u00a0totl > 1\n- when: true\n", "cut.yml": `when: note === "a #1"`, "yes.yml": "when: yes",
		"holes.yml": "a: |\n  ${{ ntoe + totl }} é\n  ${{ null }} ${{ total }} ${{\n  zip }}\n", "alias.yml": "a: 1\nwhen: *nope\n",
		"text.yml": "good: ${{ duration('1s') + total }} ${HOME}\nbad: |\n  Dear\n  ${{ ntoe }}\nopen: a ${{ note\n",
	}.enter(t)
	assert.Equal(t, outcome{}, invoke(t, "", "check", "good.yml", "--rules", "rules.when", "--values", ".rules[].rate", "--schema", "s.json", "--strict"))
	assert.Equal(t, exitOK, invoke(t, "", "check", "warn.yml", "--rules", "rules.when", "--schema", "s.json").status)
	assert.Equal(t, outcome{}, invoke(t, "", "check", "text.yml", "--templates", "good", "--schema", "s.json"))
	assert.Regexp(t, `(?s)^holes.yml:2:7: unknown name "ntoe".*:2:14: unknown name "totl".*:3:7: null gives null.*:4:3: unknown name "zip"`,
		invoke(t, "", "check", "holes.yml", "--templates", "a", "--schema", "s.json").stderr)
	for args, want := range map[string]string{
		"alias.yml --rules when":                   "alias.yml:2:7: invalid YAML: no anchor &nope comes before this",
		"tag.yml --rules rules.when":               `tag.yml:2:9: YAML takes a leading "!" for a tag`,
		"loop.yml --rules rules.when":              "nothing at the path rules.when",
		"good.yml --rules rules":                   "good.yml:2:3: this is a table",
		"bad.yml --rules a":                        "bad.yml:2:1: invalid YAML",
		"bad.toml --rules a":                       "bad.toml:2:5: invalid TOML",
		"fence.yml --rules a":                      "Markdown code fence",
		"space.toml --rules a":                     "no-break space",
		"bad.json --rules a":                       "bad.json:1:2:",
		"space.yml --rules rules.when":             "space.yml:2:3: a no-break space",
		"cut.yml --rules when":                     `YAML takes all from " #" on for a comment`,
		"yes.yml --rules when --schema s.json":     "write true",
		"text.yml --templates open":                "text.yml:5:9:",
		"text.yml --templates bad --schema s.json": `text.yml:4:7: unknown name "ntoe"`,
		"good.yml": "--rules",
		"warn.yml --rules rules.when --schema s.json --strict": "warn.yml:1:15: the result should be true or false",
	} {
		got := invoke(t, "", strings.Fields("check "+args)...)
		assert.NotEqual(t, exitOK, got.status, args)
		assert.Contains(t, got.stderr, want, args)
	}
}

func TestEvalLines(t *testing.T) {
	records := "\uFEFF" + `{"total": 120, "x": {"a": ["},\"", 1]}, "id": 9007199254740993}` + "\r\n\n{}\n[1]\n{\"total\":\n" + `{"tot\u0061l": 5, "id": "\n"}`
	got := invoke(t, records, "eval", "--lines", "[total, id]")
	assert.Equal(t, "[120,9007199254740993]\n[5,\"\\n\"]\n", got.stdout)
	assert.Regexp(t, `^<stdin>:3: in the expression at 1:2: ReferenceError.*\n<stdin>:4: .*JSON object.*\n<stdin>:5: at column .*\n$`, got.stderr)
	assert.Equal(t, exitFailure, got.status)

	nested := `{"a":[],"b":{},"c":[1,{"d\n":[[{"e":[null,true,"]:"]}]]}]}`
	assert.Contains(t, invoke(t, "\x1f\x8b\x08", "eval", "--lines", "x").stderr, "gunzip")
	assert.Contains(t, invoke(t, "{}\n{}", "eval", "--env", "-", "x").stderr, "or add --lines")
	assert.Equal(t, outcome{stdout: nested + "\n"}, invoke(t, `{"x": `+nested+`}`, "eval", "--lines", "x"))

	files{"a.jsonl": "{\"n\": 1}\n{\"n\":  2}\n"}.enter(t)
	assert.Equal(t, outcome{stdout: "{\"n\":  2}\n"}, invoke(t, "", "eval", "--lines", "--filter", "--env", "a.jsonl", "n > 1"))
}
