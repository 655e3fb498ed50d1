package expr_test

import (
	"math/rand/v2"
	"path"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/types/descriptorpb"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/protobuf"
	"github.com/pith/pith/ext/rules"
)

// assertCompletes takes sources with a ¦ for the offset, and for each the source that
// the best completion gives, and its type.
func assertCompletes[E any](t *testing.T, cases map[string]string, opts ...pith.Option) {
	t.Helper()
	for marked, want := range cases {
		src, got := strings.Replace(marked, "¦", "", 1), ""
		if all := pith.Complete[E](src, strings.Index(marked, "¦"), opts...); len(all) > 0 {
			got = src[:all[0].Start] + all[0].Text + src[all[0].End:] + " : " + all[0].Type
		}
		assert.Equal(t, want, got, marked)
	}
}

func TestCompleteInAStruct(t *testing.T) {
	assertCompletes[*job](t, map[string]string{
		"repl¦":                  "replicas : number",
		"dry && REPL¦xx > 1":     "dry && replicas > 1 : number",
		"plica¦":                 "replicas : number",
		"rev¦":                   "reviewer : engineer | null",
		"reviewer?.manager?.te¦": "reviewer?.manager?.teams : string[]",
		"owner.on¦":              "owner.onCall : () => boolean",
		"tasks.some(t => t.¦":    "tasks.some(t => t.cost : cents",
		"tasks.some(t => ¦":      "tasks.some(t => t : task",
		"tasks.some(({ret¦":      "",
		"tasks.map(t => t.needs.map(n => n.sta¦": "tasks.map(t => t.needs.map(n => n.startsWith : (...) => boolean",
		"dry ? `${[started.getFu¦":               "dry ? `${[started.getFullYear : (...) => number",
		"(() => { const o = owner; if (o.lev¦":   "(() => { const o = owner; if (o.level : number | null",
		"nope && dry and Math.ro¦":               "nope && dry and Math.round : (...) => number",
		`owner["na¦"] > 1`:                       `owner["name"] > 1 : string`,
		"weekday === Mo¦":                        "weekday === 1 : number",
		"isHol¦":                                 "isHoliday : () => boolean",
		"load.toLoc¦":                            "load.toLocaleString : (...) => string",
		"zones.toLoc¦":                           "",
		"zones.¦":                                "zones.length : number",
		"name.blin¦":                             "",
		"zones.pus¦":                             "",
		"exprOpt¦":                               "",
		"dry // na¦":                             "",
		"name === 'na¦":                          "",
		"extra.word.¦":                           "",
		"1.¦":                                    "",
	})
	assertCompletes[*job](t, map[string]string{"semv¦": "semver : (any) => Version", "decimal(1).Symb¦": "", "semver(build).maj¦": "semver(build).major : number"}, rules.Enable())
	assertCompletes[*job](t, map[string]string{"here.toUp¦": "here.toUpperCase : (...) => string"}, pith.WithType(func(point) (string, error) { return "", nil }, nil))
	type grade struct {
		Class string `json:"class"`
		Next  *grade
	}
	assertCompletes[*grade](t, map[string]string{"cla¦": "", "next.cla¦": "next.class : string"})
	assert.Empty(t, pith.Complete[*job]("é", 1))
	assert.Empty(t, pith.Complete[*job]("a", 2))
	assert.Empty(t, pith.Complete[int]("", 0))
}

func TestCompleteByASchemaOrADescriptor(t *testing.T) {
	assertCompletes[map[string]any](t, map[string]string{
		"sta¦":                    `status : "new" | "paid"`,
		"status === ¦":            `status === "new" : string`,
		"status !== 'p¦":          `status !== "paid" : string`,
		`status === "p¦" && true`: `status === "paid" && true : string`,
		"labels.ap¦":              `labels["app.name"] : string | undefined`,
		"labels?.ap¦":             `labels?.["app.name"] : string | undefined`,
		"lines.every(l => l?.¦":   "lines.every(l => l?.qty : number | undefined",
	}, pith.WithSchema([]byte(`{"required": ["status"], "properties": {"status": {"enum": ["new", "paid"]},
		"labels": {"properties": {"app.name": {"type": "string"}}}, "lines": {"items": {"properties": {"qty": {"type": "integer"}}}}}}`)))
	assertCompletes[*descriptorpb.DescriptorProto](t, map[string]string{
		`field.some(f => f.type === "TYPE_STR¦`: `field.some(f => f.type === "TYPE_STRING" : string`,
	}, protobuf.Enable())
}

func TestEveryPrefixOfARuleIsAnswered(t *testing.T) {
	inEveryForm(t, everyPrefixOfARuleIsAnswered, everyPrefixOfARuleIsAnswered)
}

func everyPrefixOfARuleIsAnswered[E any](t *testing.T, form jobForm[E]) {
	random := rand.New(rand.NewPCG(20, 0))
	known := map[string][]string{
		"struct": {"replicas", "tasks", "zone", "started", "cpu", "retries", "level", "getTime"}, "schema": {"replicas", "tasks", "zone", "cpu", "retries"},
	}[path.Base(t.Name())]
	for range *generatedRules / 60 {
		src := writeRule(random, 'b', 1+random.IntN(3))
		sound := len(errorsOf(pith.Diagnose[E, bool](src, form.options...))) == 0
		for end := range len(src) + 1 {
			prefix := src[:end]
			_, err := pith.CompileExpr[E, bool](prefix, form.options...)
			require.Equal(t, err == nil, len(errorsOf(pith.Diagnose[E, bool](prefix, form.options...))) == 0, prefix)
			var words []string
			for _, c := range pith.Complete[E](prefix, end, form.options...) {
				require.True(t, c.Start <= end && end == c.End && c.Type != "", prefix)
				words = append(words, c.Name)
			}
			for _, name := range known {
				if sound && strings.HasPrefix(src[end:], name) && !strings.HasSuffix(prefix, `"`) && !strings.HasSuffix(prefix, "limits.") &&
					!strings.HasSuffix(prefix, "extra.when.") {
					require.Contains(t, words, name, prefix)
				}
			}
		}
	}
}
