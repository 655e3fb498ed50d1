package bridge_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestManyHeldElementsMoveLikeAnArrays(t *testing.T) {
	for _, move := range []string{
		`a.reverse()`, `a.sort((p, q) => p.max * 7919 % 1009 - q.max * 7919 % 1009)`, `a.unshift(make())`, `a.length = 10`,
		`a.splice(0)`, `a.splice(0, 4500)`, `a.splice(0, 4500, make())`, `a.splice(100, 4500, make(), make())`, `a.splice(100)`,
		`a[4000] = a[1], a.splice(1, 1)`, `a[4900] = a[101], a.splice(100, 4500)`,
	} {
		run := func(list any, array string) string {
			return outcomeWith(t, list, `var a = `+array+`, n = 0, make = () => ({max: n++, seen: []});
				while (n < 5000) a.push(make());
				var held = [...a];`+move+`;
				held.forEach((h, i) => h.max += 1e4 * i);
				[a, held].map(list => list.reduce((sum, e) => (sum * 31 + e.max) % 1e9, list.length)).join()`)
		}
		want := run(nil, "[]")
		assert.Regexp(t, `^\d+,\d+$`, want)
		assert.Equal(t, want, run(&[]quota{}, "x"), move)
	}
}
