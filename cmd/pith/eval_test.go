package main

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/rules"
	"github.com/pith/pith/internal/suite/pithtest"
)

const order = `{"id": 9007199254740993, "total": 120.5, "customer": {"name": "Zoë", "ids": [-9223372036854775808]}}` + "\n"

func TestEval(t *testing.T) {
	for src, want := range map[string]string{
		"6 * 7":                     "42",
		"-1":                        "-1",
		"-total * 2":                "-241",
		"total > 100":               "true",
		"'<' + customer.name + '>'": `"<Zoë>"`,
		"{z: id, a: customer.ids}":  `{"z":9007199254740993,"a":[-9223372036854775808]}`,
		"id + 1n":                   "9007199254740994",
		"customer.missing":          "null",
		"new Date(0)":               `"1970-01-01T00:00:00.000Z"`,
	} {
		assert.Equal(t, outcome{stdout: want + "\n"}, invoke(t, order, "eval", src, "--env", "-"), src)
	}
	assert.Equal(t, outcome{stdout: "-120.5\n"}, invoke(t, order, "--env=-", "eval", "--", "-total"))
	assert.Equal(t, outcome{stdout: `"9007199254740993,1.05,100"` + "\n"}, invoke(t, `{"a": [9007199254740993.00, 1.050, 1.0e2]}`, "eval", "--env=-", "a.join()"))
	assert.Equal(t, outcome{stdout: "2\n", stderr: "1\n"}, invoke(t, "", "eval", "(console.log(1), 2)"))
}

func TestEvalErrors(t *testing.T) {
	for _, c := range []struct{ env, src, want string }{
		{order, "total >", "1:8: SyntaxError"},
		{order, "customer.a.b", "1:11: TypeError"},
		{order, "totl", "ReferenceError"},
		{order, "(() => { for (;;); })()", "--max-steps"},
		{"{\n  \"a\": 1,\n}", "a", "<stdin>:3:1: invalid JSON: there is a trailing comma"},
		{"// why\n{}", "1", "<stdin>:1:1: invalid JSON: JSON has no comments"},
		{"```json\n{}\n```", "1", "<stdin>:1:1: invalid JSON: this is a Markdown code fence"},
		{`{"a": NaN}`, "a", "<stdin>:1:7: invalid JSON: JSON has no NaN"},
		{`{"total": "n/a"}`, "total * 2", "cannot use number NaN in the result: JSON has no such value"},
		{`{"total": "n/a"}`, "({t: total * 2})", "cannot use number NaN in the result: JSON has no such value"},
		{order, "[[-total / 0]]", "cannot use number -Infinity"},
		{`{"a": 1} {"a": 2}`, "a", "<stdin>:1:10: invalid JSON"},
		{"{\"a\": \"caf\xe9\"}\n", "a", "<stdin>:1:11: invalid UTF-8"},
		{" [1]", "1", "<stdin>:1:2: --env needs a JSON object"},
		{"", "1", "--env needs a JSON object"},
	} {
		got := invoke(t, c.env, "eval", "--env", "-", c.src)
		assert.Equal(t, exitFailure, got.status, c.src)
		assert.Contains(t, got.stderr, c.want)
		assert.Empty(t, got.stdout, c.src)
	}
	assert.Contains(t, invoke(t, "", "eval", "--max-steps=0", "--timeout=10ms", "(() => { for (;;); })()").stderr, "--timeout")
}

func TestExplain(t *testing.T) {
	got := invoke(t, order, "eval", "--env", "-", "--explain", "total > 200 && customer.name")
	assert.Equal(t, exitOK, got.status)
	assert.Regexp(t, `(?s)total > 200.*false.*total.*120\.5`, got.stdout)

	got = invoke(t, order, "eval", "--env", "-", "--explain", "total + customer.a.b")
	assert.Equal(t, exitFailure, got.status)
	assert.Contains(t, got.stdout, "120.5")
	assert.Contains(t, got.stderr, "TypeError")
}

func TestEnvAsPeopleSaveIt(t *testing.T) {
	for form, text := range asSaved(t, order) {
		files{"env.json": text}.enter(t)
		assert.Equal(t, outcome{stdout: `[9007199254740993,"Zoë"]` + "\n"}, invoke(t, "", "eval", "--env", "env.json", "[id, customer.name]"), form)
	}
}

const orderSchema = `{
  "properties": {"id": {"type": "integer"}, "total": {"type": "number"}, "age": {"type": ["integer", "null"]},
    "customer": {"properties": {"name": {"type": "string"}}, "required": ["name"]}},
  "required": ["id", "total", "customer"]
}
`

func TestEvalWithASchema(t *testing.T) {
	run := func(args ...string) outcome {
		return invoke(t, order, append([]string{"eval", "--env", "-", "--schema", "schema.json"}, args...)...)
	}
	for form, text := range asSaved(t, orderSchema) {
		files{"schema.json": text}.enter(t)
		assert.Equal(t, outcome{stdout: `[241,"Zoë"]` + "\n"}, run("--strict", "[total * 2, customer.name]"), form)
	}
	for src, want := range map[string]string{"totl > 1": `did you mean "total"`, "customer.nmae": `did you mean "name"`, "1 < total < 2": "&&"} {
		got := run(src)
		assert.Equal(t, outcome{stderr: got.stderr, status: exitFailure}, got, src)
		assert.Contains(t, got.stderr, want)
	}
	lenient := run("age < 18")
	assert.Equal(t, "false\n", lenient.stdout)
	assert.Contains(t, lenient.stderr, ": warning: ")
	assert.Equal(t, exitFailure, run("--strict", "age < 18").status)

	for text, want := range map[string]string{
		"{\n\"type\": \"object\",\n}":            "schema.json:3:1: invalid JSON: there is a trailing comma",
		`{"properties": {"a": {"type": "int"}}}`: "schema.json: #/properties/a/type: ",
		`{"$ref": "other.json"}`:                 "lies outside the schema",
	} {
		files{"schema.json": text}.enter(t)
		assert.Equal(t, exitFailure, run("1").status)
		assert.Contains(t, run("1").stderr, want)
	}
}

func TestEvalRefusesOnlyWhenAsked(t *testing.T) {
	got := invoke(t, order, "eval", "--env", "-", "1 < total < 2")
	assert.Equal(t, outcome{stdout: "true\n", stderr: got.stderr}, got)
	assert.Contains(t, got.stderr, "warning: a host refuses this rule")
	assert.Equal(t, exitFailure, invoke(t, order, "eval", "--strict", "--env", "-", "1 < total < 2").status)

	const text = `{"status": "503"}`
	assert.Equal(t, outcome{stdout: "true\n"}, invoke(t, text, "eval", "--env", "-", "status > 500"))
	assert.Contains(t, invoke(t, text, "eval", "--strict", "--env", "-", "status > 500").stderr, "503")
}

func TestEvalHasTheHelpers(t *testing.T) {
	const env = `{"price": 100.10, "bucket": "logs"}`
	for src, want := range map[string]string{
		`decimal(price).plus("0.2")`: `"100.3"`,
		`["1s"].map(duration)`:       `[1000]`,
		`glob("l*", bucket)`:         `true`,
		`typeof duration`:            `"undefined"`,
	} {
		assert.Equal(t, outcome{stdout: want + "\n"}, invoke(t, env, "eval", "--env", "-", src), src)
	}
	assert.Contains(t, invoke(t, env, "eval", "--env", "-", "duration > 5").stderr, "ReferenceError")

	rt := pith.New(rules.Enable())
	added := slices.DeleteFunc(ownNames(t, rt), func(name string) bool { return slices.Contains(ownNames(t, pith.New()), name) })
	assert.ElementsMatch(t, helpers, added)
}

func ownNames(t *testing.T, rt *pith.Runtime) []string {
	return pithtest.Must(pith.As[[]string](pithtest.EvalOK(t, rt, "Object.getOwnPropertyNames(globalThis)")))
}
