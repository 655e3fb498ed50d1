package host_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/nodetest"
)

// promiseForms are expressions in which each @ is another.
var promiseForms = []string{
	`Promise.resolve(@)`, `Promise.reject(1)`, `Sub.resolve(@)`, `new Promise(f => f(@))`, `({then(f) { f(@) }})`,
	`Promise.resolve(@).then(() => @, () => @)`, `Promise.resolve(@).finally(() => @)`,
	`Promise.all([@, @])`, `Promise.allSettled([@, @])`, `Promise.any([@, @])`, `Promise.race([@, @])`, `Sub.all([@, @])`,
	`(async () => @)()`, `(async () => { try { return await @ } finally { await @ } })()`,
	`(async () => { for await (const x of [@, @]) log("turn") })()`,
	`(async () => { for await (const x of (async function* () { try { yield @ } finally { await @ } })()) break })()`,
	`(g => (g.next().then(log, log), g.next().then(log, log), g.next()))((async function* () { yield @; return @ })())`,
	`(g => (g.next().then(log, log), g.return(@).then(log, log), g.throw(2)))((async function* () { yield @ })())`,
	`(g => (g.next().then(log, log), g.next()))((async function* () { yield* [@] })())`,
	`(g => (g.next().then(log, log), g.throw(3)))((async function* () { yield* (async function* () { yield @ })() })())`,
	`(async function* () {})().return(@)`,
}

func promiseExpression(random *rand.Rand, depth int) string {
	if depth == 0 {
		return `log("leaf")`
	}
	parts := strings.Split(promiseForms[random.IntN(len(promiseForms))], "@")
	for i := range len(parts) - 1 {
		parts[i] += promiseExpression(random, random.IntN(depth))
	}
	return strings.Join(parts, "")
}

func TestJobsRunInNodesOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	programs := make([]string, 600)
	for i := range programs {
		programs[i] = fmt.Sprintf(`var events = [], tick = 0; class Sub extends Promise {}
			function log(v) { events.push(tick + (typeof v === "string" ? v : JSON.stringify(v))); return 0 }
			(async () => { while (tick < 60) { await 0; tick++ } })()
			for (const p of [%s, %s]) Promise.resolve(p).then(log, e => log(["rejected", e]))`,
			promiseExpression(random, 4), promiseExpression(random, 4))
	}
	want := nodetest.Map[string](t, "UTC", `src => {
		const context = {}
		process.removeAllListeners("unhandledRejection").on("unhandledRejection", () => {})
		require("vm").runInNewContext(src, context, {microtaskMode: "afterEvaluate"})
		return context.events.join()
	}`, programs)
	for i, src := range programs {
		rt := pith.New()
		_, err := rt.Eval(src)
		require.NoError(t, err, src)
		got, err := rt.Eval(`events.join()`)
		require.NoError(t, err)
		require.Equal(t, want[i], got.String(), src)
	}
}
