package expr_test

import (
	"encoding/json"
	"html"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"
	"github.com/go-viper/mapstructure/v2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.yaml.in/yaml/v3"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

func renderJob(t *testing.T, src string, opts ...pith.Option) (string, error) {
	template, err := pith.CompileTemplate[*job](src, opts...)
	if err != nil {
		return "", err
	}
	env := newJob()
	env.Build = "<${{ name }}>"
	return template.Render(t.Context(), env)
}

func TestTemplatesRender(t *testing.T) {
	for src, want := range map[string]string{
		"":                                        "",
		"${HOME} }} {{ x }} $ { `\\n\r\n":         "${HOME} }} {{ x }} $ { `\\n\r\n",
		"é ${{name}}, $${{ replicas * 2 }}}":      "é Build-7, $6}",
		`${{ "}}" }}${{ {a: {b: 1}}.a.b }}`:       "}}1",
		"${{ `${zone}}}` }} ${{ /}}/.test('') }}": "eu-1}} false",
		`${{ "${{" }} name }}`:                    "${{ name }}",
		"${{ build }}":                            "<${{ name }}>",
		"${{ zones }} ${{ owner }} ${{ subnet }} ${{ quota }} ${{ heat }} ${{ err }}": "eu-1,us-2 Ada 10.0.0.0/8 10 21 Error: quota",
		"${{ comment ?? 'none' }} ${{ dry || replicas > 1 }} ${{ 1, 2 }}":             "none true 2",
		"${{ tasks.map(t => t.name).join(' & ') // all\n }}":                          "lint & test",
	} {
		got, err := renderJob(t, src, pith.WithLooseChecks())
		require.NoError(t, err, src)
		assert.Equal(t, want, got, src)
	}
}

func TestTemplateFaults(t *testing.T) {
	for src, want := range map[string]string{
		"a\nb ${{ nam }}":             `2:7: unknown name "nam"; did you mean "name"?`,
		"a ${{ name":                  `1:3: SyntaxError: this "${{" has no "}}"`,
		"a ${{ .Name }}":              "a name has no dot before it",
		"a ${{ }}":                    "1:7: SyntaxError: expected an expression",
		"${{ name } ${{ zone }}":      `1:10: SyntaxError: expected "}}"`,
		"${{ dry and dry }}":          `1:9: SyntaxError: "and" is not an operator`,
		"${{ here }}":                 "1:5: here is an expr_test.point, which has no text form",
		"${{ null }}":                 "has no text form",
		"a\n ${{ reviewer.name }}":    "2:14: TypeError",
		"${{ zone }}\n${{ comment }}": "2:5: TypeError: a hole needs a value that has a text form: comment is null",
		"${{ zones[0] = 'x' }}":       "read-only",
	} {
		_, err := renderJob(t, src)
		assert.ErrorContains(t, err, want, src)
	}
	for _, hole := range []string{
		"extra.missing", "extra.map", "here", "path", "[1, null]", "({})", "new Map()", "healthy", "Symbol()", "Promise.resolve()", "weights",
		"new Date(NaN)", "shards", "raw", "token", "Number(name)",
	} {
		_, err := renderJob(t, "${{ "+hole+" }}", pith.WithLooseChecks())
		assert.ErrorContains(t, err, "a hole needs a value that has a text form", hole)
	}
	assert.ErrorContains(t, pithtest.ErrorOf(pith.CompileTemplate[*job]("${{ comment }}", pith.WithStrictTypes())), "comment may be null")
	assert.ErrorContains(t, pithtest.ErrorOf(renderJob(t, "${{ extra.digits > 5 }}", pith.WithStrictTypes())), "cannot order")
	assert.ErrorContains(t, pithtest.ErrorOf(pith.Template[*job]{}.Render(t.Context(), nil)), "not set")
}

func TestOnlyHolesAreEscaped(t *testing.T) {
	got, err := renderJob(t, `<b>${{ build }}${{ ["&", 1] }}</b>`, pith.WithEscape(html.EscapeString))
	require.NoError(t, err)
	assert.Equal(t, "<b>&lt;${{ name }}&gt;&amp;,1</b>", got)

	_, err = renderJob(t, "${{ name }}", pith.WithEscape(func(string) string { panic("no") }))
	assert.ErrorAs(t, err, new(*pith.PanicError))
}

func TestHolesShareTheLimits(t *testing.T) {
	hole := "${{ 'x'.repeat(1 << 20) }}"
	require.NoError(t, pithtest.ErrorOf(renderJob(t, hole, pith.WithMemoryLimit(4<<20), pith.WithStepLimit(100_000))))
	assert.ErrorIs(t, pithtest.ErrorOf(renderJob(t, strings.Repeat(hole, 8), pith.WithMemoryLimit(4<<20))), pith.ErrMemoryLimit)
	assert.ErrorIs(t, pithtest.ErrorOf(renderJob(t, strings.Repeat(hole, 8), pith.WithStepLimit(100_000))), pith.ErrStepLimit)
	assert.Equal(t, "eu-1", pithtest.Must(renderJob(t, "${{ zone }}")), "nothing is left of those")
}

func TestATemplateIsAConfigField(t *testing.T) {
	type config struct {
		Subject pith.Template[*job] `json:"subject" yaml:"subject" toml:"subject"`
		Port    pith.Template[*job] `json:"port" yaml:"port" toml:"port"`
		Unset   pith.Template[*job] `json:"unset" yaml:"unset" toml:"unset,omitempty"`
	}
	check := func(c config) {
		t.Helper()
		assert.Equal(t, "in eu-1", pithtest.Must(c.Subject.Render(t.Context(), newJob())))
		assert.Equal(t, []string{"zone"}, c.Subject.Refs())
		assert.Equal(t, "80", pithtest.Must(c.Port.Render(t.Context(), newJob())))
		assert.True(t, c.Unset.IsZero())
	}
	for text, format := range map[string]struct {
		unmarshal func([]byte, any) error
		marshal   func(any) ([]byte, error)
	}{
		`{"subject": "in ${{ zone }}", "port": 80}`: {json.Unmarshal, json.Marshal},
		"subject: in ${{ zone }}\nport: 80":         {yaml.Unmarshal, yaml.Marshal},
		"subject = 'in ${{ zone }}'\nport = 80":     {toml.Unmarshal, toml.Marshal},
	} {
		var first, second config
		require.NoError(t, format.unmarshal([]byte(text), &first))
		require.NoError(t, format.unmarshal(pithtest.Must(format.marshal(first)), &second))
		check(second)
		assert.ErrorContains(t, format.unmarshal([]byte(strings.Replace(text, "zone", "zoen", 1)), &first), `unknown name "zoen"`)
	}
	var c config
	require.NoError(t, mapstructure.Decode(map[string]any{"subject": "in ${{ zone }}", "port": 80}, &c))
	check(c)
	assert.ErrorContains(t, yaml.Unmarshal([]byte("port: 1.10"), &c), "put it in quotes")
	require.NoError(t, yaml.Unmarshal([]byte("port: 007"), &c))
	assert.Equal(t, "007", c.Port.String())
}
