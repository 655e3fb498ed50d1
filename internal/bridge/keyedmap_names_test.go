package bridge_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.yaml.in/yaml/v3"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

func statusCodes(t *testing.T) (env map[string]any) {
	require.NoError(t, yaml.Unmarshal([]byte(`codes: {404: missing, default: failed, true: "yes", 1.5: half, size: big, get: read}`), &env))
	require.IsType(t, map[any]any{}, env["codes"])
	return env
}

func TestEntriesOfAMapOfAnyKeysAreProperties(t *testing.T) {
	for src, want := range map[string]string{
		`[x.default, x[404], x["404"], x[true], x[1.5], x.other, x[500]]`:                   "failed,missing,missing,yes,half,,",
		`["default" in x, 404 in x, "other" in x, Object.hasOwn(x, "default")]`:             "true,true,false,true",
		`[x instanceof Map, x.size, x.get("size"), x.get("get"), x.get(404), x.has("404")]`: "true,6,big,read,missing,false",
		`Object.keys(x)`:    "1.5,404,default,true",
		`JSON.stringify(x)`: `{"1.5":"half","404":"missing","default":"failed","get":"read","size":"big","true":"yes"}`,
		`x.default = 1; x[404] = 2; x.added = 3; delete x.true; [x.get("default"), x.get(404), x.get("added"), x.size]`: "1,2,3,6",
		`(x.list ??= []).push(1); x.get("list")`: "1",
		`x[500] = 1`:                             `TypeError: cannot tell whether the new key 500 of map[interface {}]interface {} is a string: call set(key, value)`,
		`x.size = 1`:                             `TypeError: cannot set "size", which a Map has: call set("size", value) on this map[interface {}]interface {}`,
	} {
		assert.Equal(t, want, outcomeWith(t, statusCodes(t)["codes"], src), src)
	}
	checkCrossings(t, []crossing{
		{map[any]int{uint64(1): 1, int64(1 << 60): 2, "3": 3, 3: 4}, `[x[1], x.get(1), x.get(2n ** 60n), x[2n ** 60n], x[3], x.get(3)]`, "1,1,2,2,3,4"},
		{pith.ReadOnly(map[any]any{"a": []int{1}}), `x.a[0] = 2`, `TypeError: cannot set 0: this []int is read-only`},
	})
	var out strings.Builder
	outcomeWith(t, map[any]int{"a": 1}, `console.log(x)`, pith.WithConsole(&out))
	assert.Equal(t, "map[interface {}]int(1) { 'a' => 1 }\n", out.String())
}

func TestARuleReadsAMapThatYAMLGaveANumericKey(t *testing.T) {
	env := statusCodes(t)
	for src, want := range map[string]any{
		`codes.default`: "failed", `codes[500] ?? codes.default`: "failed", `codes[404]`: "missing", `codes.get(404)`: "missing",
		`codes.size`: 6.0, `["size", "get", "has", "constructor"].map(k => codes[k] ?? "none").join()`: "big,read,none,none",
		`["default", 404, "size", "has", "toString"].map(k => k in codes).join()`: "true,true,true,false,false",
	} {
		pithtest.RuleGives(t, src, env, want)
	}
	typed := struct{ Codes map[any]any }{env["codes"].(map[any]any)}
	pithtest.RuleGives(t, `codes.default`, typed, "failed")
}
