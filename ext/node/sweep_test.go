package node_test

import (
	"context"
	"errors"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/node"
	"github.com/pith/pith/internal/suite/pithtest"
)

// sweepScript lists a call of each function of the library with each extreme argument, in several places.
const sweepScript = `
	const crypto = require("crypto"), {privateKey} = crypto.generateKeyPairSync("ed25519");
	const values = [undefined, -1, 2 ** 31, 2 ** 53 - 1, 1e7, "ab/".repeat(2 ** 15), "é\ud800".repeat(2 ** 15), new Uint8Array(2 ** 16),
		new Array(2 ** 32 - 1), {length: 2 ** 53 - 1, modulusLength: 2 ** 30, level: 99, key: {kty: "RSA"}, format: "jwk"}, privateKey];
	const holders = ["buffer", "crypto", "fs", "module", "path", "querystring", "url", "util", "zlib", "process"].map(name => require(name));
	[...holders, Buffer, Buffer.prototype].flatMap(holder => Object.keys(holder)
		.filter(name => typeof holder[name] === "function" && !/^exit$|^(read|write).*(LE|Uint)/.test(name))
		.flatMap(name => values.flatMap((v, i) => [[v, v, v, v], ["sha256", v, v, v, v], ["a", "b", v, v, "sha1"]].map((args, shape) =>
			Object.assign(() => holder[name].apply(holder === Buffer.prototype ? Buffer.alloc(64) : holder, args), {label: [name, i, shape].join()})))))`

func TestEveryFunctionWithExtremeValues(t *testing.T) {
	rt := pithtest.RuntimeWith(t, nil, node.Enable(project), pith.WithMemoryLimit(32<<20), pith.WithCallDepth(100))
	calls := pithtest.Must(pith.As[[]*pith.Object](pithtest.EvalOK(t, rt, sweepScript)))
	require.Greater(t, len(calls), 5000)
	var before, after runtime.MemStats
	for i, call := range calls {
		if testing.Short() && i%7 != 0 {
			continue
		}
		label := pithtest.Must(call.Get("label")).String()
		runtime.ReadMemStats(&before)
		_, err := call.Value().Call(&impatient{t.Context(), 2})
		runtime.ReadMemStats(&after)
		assert.False(t, errors.As(err, new(*pith.PanicError)), "%s: %+v", label, err)
		assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(48<<20), label)
	}
}

// impatient ends after a number of looks, which come every few thousand steps.
type impatient struct {
	context.Context
	looks int
}

func (c *impatient) Err() error {
	if c.looks--; c.looks < 0 {
		return context.Canceled
	}
	return nil
}
