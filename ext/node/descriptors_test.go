package node_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/node"
	"github.com/pith/pith/internal/suite/pithtest"
)

func TestDescriptors(t *testing.T) {
	var out strings.Builder
	rt := pithtest.RuntimeWith(t, nil, node.Enable(project), pith.WithConsole(&out))
	pithtest.EvalOK(t, rt, `var fs = require("fs"), b = Buffer.alloc(3)`)
	for src, want := range map[string]string{
		`{ const fd = fs.openSync("data.json"); return [fs.readSync(fd, b), "" + b, fs.readSync(fd, b, 0, 3, 7), fs.readFileSync(fd, "utf8"), fs.fstatSync(fd).size] }`: `[3,"{\"n",1,"\": 7}",8]`,
		`{ await using file = await fs.promises.open("data.json"); return [(await file.read(b, 0, 2)).bytesRead, await file.readFile("utf8")] }`:                        `[2,"n\": 7}"]`,
		`{ const fd = fs.openSync("data.json"); fs.closeSync(fd); fs.readSync(fd, b) }`:                                                                                 `"EBADF"`,
		`fs.writeSync(fs.openSync("data.json"), "x")`: `"EBADF"`,
		`{ const s = fs.createReadStream("data.json", {start: 1, end: 3, highWaterMark: 2, encoding: "utf8"}), l = []; s.on("data", c => l.push(c)); await require("events").once(s, "close"); return [l, s.bytesRead] }`: `[["\"n","\""],3]`,
		`fs.openSync("data.json", "w")`:  `"EROFS"`,
		`fs.openSync("out.js")`:          `"EACCES"`,
		`fs.promises.writeFile("x", "")`: `"ERR_NOT_SUPPORTED"`,
		`[fs.readFileSync(0, "utf8"), await new Promise(done => fs.write(1, "é", (_, n) => done(n)))]`: `["",2]`,
	} {
		assert.Equal(t, want, awaited(t, rt, src), src)
	}
	assert.Equal(t, "é", out.String())
}
